/* A block is one copy, or two blocks side by side, and every guillotine layout is a block (Wang,
 * 1983). A pass goes through levels of rising area. It keeps the most promising joins of a level as
 * blocks, and joins each with every block so far, which feeds the later levels.
 *
 * A join's bound is its value and the most that could lie around it. It is discarded if that cannot
 * beat the best layout, or if a block holds the same copies in no more room and stages. Any other
 * join that is left out raises the pass's bound, so a pass that leaves none out is a proof. */
#include "rect/knapsack/blocks.h"

#include "base/random.h"
#include "geom/tolerance.h"
#include "rect/knapsack/level.h"
#include "rect/knapsack/tally.h"
#include "rect/knapsack/tuning.h"

#include <string.h>

/* The stages that free a block's copies, by the axis of the first. All are 0 without a limit. */
typedef struct stages {
  uint8_t tight[2]; /* from a piece that the block spans across that axis */
  uint8_t loose[2]; /* from any piece; this is more only if there is no trimming */
} stages;

typedef struct block {
  snug_size size;
  double value, used_area;
  double toll;            /* an area that its copies and kept blocks take off its rank */
  uint64_t hash;          /* of its tally */
  uint32_t first, second; /* its halves; for one copy, `first` is the orientation */
  uint32_t next_alike;    /* the block before it in its slot of `alike` */
  stages stages;
  int axis;
} block;

/* Block 0 is empty, and stands for none. */
typedef struct search {
  snug_knapsack *sheet;
  snug_pass pass;
  snug_arena arena;
  snug_tallies tallies;
  uint32_t first, count; /* blocks before the first only make up the kept ones */
  block *blocks;
  uint64_t *words; /* the tallies, by block */
  uint32_t *alike; /* the newest block, by its hash */
  uint64_t *seen;  /* signatures of recent joins, since many lead to the same block */
  size_t slots;    /* of each of those two; a power of two */
  snug_level levels[KNAPSACK_MOST_LEVELS];
  double level_areas[KNAPSACK_MOST_LEVELS]; /* the most of each */
  int level;                                /* the first that still takes joins */
  snug_size least;                          /* the least width and height of any copy */
  double mean_area;                         /* of the kinds */
  double density;                           /* the greatest */
  block best;                               /* its size is 0 until it beats `to_beat` */
  double to_beat, bound;
} search;

static uint64_t *tally_of(const search *self, uint32_t index) {
  return self->words + (size_t)index * self->tallies.words;
}

static snug_size joined_size(snug_size one, snug_size other, int axis) {
  return axis == 0 ? (snug_size){one.width + other.width, snug_larger(one.height, other.height)}
                   : (snug_size){snug_larger(one.width, other.width), one.height + other.height};
}

static uint8_t stages_within(const block *half, const block *whole) {
  int axis = whole->axis;
  bool spans = snug_size_along(half->size, 1 - axis) == snug_size_along(whole->size, 1 - axis);
  return spans ? half->stages.tight[axis] : half->stages.loose[axis];
}

static block joined(const search *self, snug_join join) {
  const block *one = &self->blocks[join.first], *other = &self->blocks[join.second];
  int axis = join.axis;
  block made = {joined_size(one->size, other->size, axis),
                one->value + other->value,
                one->used_area + other->used_area,
                one->toll + other->toll,
                one->hash + other->hash,
                join.first,
                join.second,
                .axis = axis};
  if (self->sheet->rule.stages > 0) {
    stages *own = &made.stages;
    own->tight[axis] = (uint8_t)snug_larger(stages_within(one, &made), stages_within(other, &made));
    own->loose[axis] = (uint8_t)snug_larger(one->stages.loose[axis], other->stages.loose[axis]);
    /* A first stage along the other axis only cuts the block out. */
    own->tight[1 - axis] = own->loose[1 - axis] = (uint8_t)(own->tight[axis] + 1);
  }
  return made;
}

/* Whether the block keeps the rule: alone on the sheet, or else at best within a larger block. */
static bool keeps_stages(const search *self, const block *one, bool is_alone) {
  const snug_knapsack *sheet = self->sheet;
  for (int axis = 0; axis < 2; axis++) {
    bool spans = snug_size_along(one->size, 1 - axis) == snug_size_along(sheet->box, 1 - axis);
    int needed = spans || !is_alone ? one->stages.tight[axis] : one->stages.loose[axis];
    if (sheet->rule.may_start[axis] && needed <= sheet->rule.stages) {
      return true;
    }
  }
  return false;
}

/* The area around a block in the corner, without what is too narrow or too low for any copy. */
static double area_around(const search *self, snug_size size) {
  snug_size rest = {self->sheet->box.width - size.width, self->sheet->box.height - size.height};
  double beside = rest.width < self->least.width ? 0 : (double)rest.width * (double)size.height;
  double above = rest.height < self->least.height ? 0 : (double)size.width * (double)rest.height;
  return beside + above > 0 ? beside + above + snug_size_area(rest) : 0;
}

static int level_of(const search *self, double area) {
  int low = self->level, high = KNAPSACK_MOST_LEVELS;
  while (low < high) {
    int middle = (low + high) / 2;
    if (self->level_areas[middle] < area) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static void leave_out(search *self, double bound) {
  self->bound = snug_max(self->bound, bound);
}

static void try_as_layout(search *self, const block *one, double missing) {
  if (one->value > self->to_beat && missing == 0 && keeps_stages(self, one, true)) {
    self->best = *one;
    self->to_beat = one->value * (1 + SNUG_SAME_COST);
  }
}

static bool is_new(search *self, const block *one) {
  uint32_t needed;
  memcpy(&needed, &one->stages, sizeof needed);
  uint64_t signature = snug_mix(snug_mix(one->hash + needed) + (uint64_t)one->size.width);
  signature = snug_mix(signature + (uint64_t)one->size.height);
  uint64_t *slot = &self->seen[signature & (self->slots - 1)];
  bool was_seen = *slot == signature;
  *slot = signature;
  return !was_seen;
}

/* An area that stands for what the bound overlooks. Small copies are few, and are needed to fill up
 * at the end; and a block that spans the sheet leaves a single rectangle, which is easier to fill.
 */
static double drawbacks(const search *self, const block *one) {
  snug_size box = self->sheet->box, size = one->size;
  double area = snug_size_area(size);
  double least_strip = snug_min(snug_size_area((snug_size){box.width, size.height}),
                                snug_size_area((snug_size){size.width, box.height}));
  return KNAPSACK_WASTE_WEIGHT * (area - one->used_area) + one->toll +
         self->pass.span_weight * (least_strip - area);
}

/* Ranks a join that fits the sheet and the demand, and whose bound so far beats the best layout. */
static void queue_join(search *self, snug_join join, double room) {
  block made = joined(self, join);
  self->sheet->work += KNAPSACK_RANK_WORK / 2;
  if (!keeps_stages(self, &made, false)) {
    return;
  }
  const uint64_t *one = tally_of(self, join.first), *other = tally_of(self, join.second);
  double missing = 0, area = snug_size_area(made.size);
  if (self->sheet->has_required) {
    missing = snug_tallies_missing(&self->tallies, one, other);
    self->sheet->work += KNAPSACK_KIND_WORK * self->tallies.field_count;
  }
  try_as_layout(self, &made, missing);
  if (room == 0 || missing > room * (1 + SNUG_SAME_COST)) {
    return;
  }
  double penalty = self->density * (drawbacks(self, &made) + missing);
  int index = level_of(self, area);
  if (index == KNAPSACK_MOST_LEVELS ||
      !snug_level_admits(&self->levels[index], join.bound - penalty)) {
    leave_out(self, join.bound);
    return;
  }
  self->sheet->work += KNAPSACK_RANK_WORK;
  if (!is_new(self, &made)) {
    return;
  }
  double rest = snug_tallies_rest(&self->tallies, one, other, room, &self->sheet->work);
  join.bound = snug_min(join.bound, made.value + rest);
  join.rank = join.bound - penalty;
  snug_level *level = &self->levels[index];
  level->joins = level->joins ? level->joins : SNUG_NEW(&self->arena, snug_join, level->room);
  if (level->joins && join.bound > self->to_beat) {
    leave_out(self, snug_level_add(level, join));
  }
}

static void try_join(search *self, uint32_t first, uint32_t second, int axis) {
  const block *one = &self->blocks[first], *other = &self->blocks[second];
  snug_size size = joined_size(one->size, other->size, axis);
  double value = one->value + other->value, room = area_around(self, size);
  double bound = value + self->density * room;
  self->sheet->work += KNAPSACK_JOIN_WORK;
  if (bound <= self->to_beat ||
      !snug_tallies_agree(&self->tallies, tally_of(self, first), tally_of(self, second))) {
    return;
  }
  if (self->pass.table) {
    bound = snug_min(bound, value + snug_cut_table_outside(self->pass.table, size));
    self->sheet->work += KNAPSACK_JOIN_WORK;
  }
  if (bound > self->to_beat) {
    queue_join(self, (snug_join){0, bound, first, second, axis}, room);
  }
}

static void join_with_earlier(search *self, uint32_t index) {
  snug_size size = self->blocks[index].size, box = self->sheet->box;
  snug_size rest = {box.width - size.width, box.height - size.height};
  for (uint32_t other = self->first; other <= index; other++) {
    if (self->blocks[other].size.width <= rest.width) {
      try_join(self, index, other, 0);
    }
    if (self->blocks[other].size.height <= rest.height) {
      try_join(self, index, other, 1);
    }
  }
  self->sheet->work += KNAPSACK_PAIR_WORK * (index - self->first);
}

static bool dominates(const block *one, const block *other) {
  bool is_as_good = one->hash == other->hash && snug_size_fits(one->size, other->size);
  for (int axis = 0; axis < 2; axis++) {
    /* A smaller block does not span the pieces that the other spans. */
    bool spans = snug_size_along(one->size, 1 - axis) == snug_size_along(other->size, 1 - axis);
    int tight = spans ? one->stages.tight[axis] : one->stages.loose[axis];
    is_as_good &=
        tight <= other->stages.tight[axis] && one->stages.loose[axis] <= other->stages.loose[axis];
  }
  return is_as_good;
}

/* The join as a block. Its tally is written as that of the next block. */
static block draft_block(const search *self, snug_join join) {
  uint64_t *tally = tally_of(self, self->count);
  for (uint32_t i = 0; i < self->tallies.words; i++) {
    tally[i] = tally_of(self, join.first)[i] + tally_of(self, join.second)[i];
  }
  return joined(self, join);
}

/* Makes the join a block, unless another dominates it. */
static void add_block(search *self, snug_join join) {
  block made = draft_block(self, join);
  const uint64_t *tally = tally_of(self, self->count);
  uint32_t *newest = &self->alike[made.hash & (self->slots - 1)];
  for (uint32_t other = *newest; other != 0; other = self->blocks[other].next_alike) {
    if (dominates(&self->blocks[other], &made) &&
        memcmp(tally, tally_of(self, other), self->tallies.words * sizeof *tally) == 0) {
      return;
    }
  }
  made.next_alike = *newest;
  *newest = self->count;
  self->blocks[self->count++] = made;
}

static void add_best_of_level(search *self, snug_level *level) {
  uint32_t end = self->count + self->pass.breadth;
  snug_level_sort(level);
  self->sheet->work += 2 * KNAPSACK_RANK_WORK * level->count;
  for (uint32_t i = 0; i < level->count; i++) {
    if (self->count == end) {
      leave_out(self, level->joins[i].bound);
    } else if (level->joins[i].bound > self->to_beat) {
      add_block(self, level->joins[i]);
    }
  }
}

static void add_copy(search *self, const snug_tally_field *field, snug_orientation way) {
  const snug_knapsack *sheet = self->sheet;
  double noise = self->pass.random ? KNAPSACK_COPY_NOISE * snug_random_unit(self->pass.random) : 0;
  uint8_t tight = sheet->rule.stages > 0 ? 1 : 0, loose = sheet->rule.trim ? tight : 2;
  tally_of(self, self->count)[field->word] = UINT64_C(1) << field->shift;
  self->blocks[self->count++] = (block){snug_oriented_size(sheet->rects, way),
                                        sheet->values[field->kind],
                                        field->area,
                                        (self->pass.copy_weight + noise) * self->mean_area,
                                        snug_mix(field->kind + 1),
                                        way,
                                        .stages = {{tight, tight}, {loose, loose}},
                                        .axis = SNUG_ONE_COPY};
}

static void add_copies(search *self, const snug_tally_field *field) {
  const snug_rect_instance *rects = self->sheet->rects;
  for (snug_orientation way = 2 * field->kind; way <= snug_last_orientation(rects, field->kind);
       way++) {
    if (snug_size_fits(snug_oriented_size(rects, way), self->sheet->box)) {
      add_copy(self, field, way);
    }
  }
}

/* Makes node i block i + 1, which takes part in no join, and then repeats those that are kept. */
static void add_tree(search *self, const snug_block_tree *tree) {
  for (const snug_block_node *node = tree->nodes; node < tree->nodes + tree->count; node++) {
    if (node->axis == SNUG_ONE_COPY) {
      add_copy(self, &self->tallies.fields[self->tallies.field_of[node->first / 2]], node->first);
    } else {
      self->blocks[self->count] =
          draft_block(self, (snug_join){0, 0, node->first + 1, node->second + 1, node->axis});
      self->count++;
    }
  }
  self->first = self->count;
  for (uint32_t i = 0; i < tree->count; i++) {
    if (tree->nodes[i].is_kept) {
      memcpy(tally_of(self, self->count), tally_of(self, i + 1),
             self->tallies.words * sizeof *self->words);
      block *kept = &self->blocks[self->count++];
      *kept = self->blocks[i + 1];
      /* Its waste is accepted, and must not rank it below blocks of loose copies. */
      kept->toll = kept->used_area - (1 + KNAPSACK_KEPT_BONUS) * snug_size_area(kept->size);
    }
  }
  self->sheet->work += KNAPSACK_RANK_WORK * tree->count;
}

static void add_first_blocks(search *self) {
  for (uint32_t i = 0; i < self->tallies.field_count; i++) {
    self->mean_area += self->tallies.fields[i].area / self->tallies.field_count;
  }
  if (self->pass.free_kinds) {
    add_tree(self, self->pass.tree);
  }
  for (uint32_t i = 0; i < self->tallies.field_count; i++) {
    const snug_tally_field *field = &self->tallies.fields[i];
    self->density = snug_max(self->density, field->density);
    if (!self->pass.free_kinds || self->pass.free_kinds[field->kind]) {
      add_copies(self, field);
    }
  }
  for (uint32_t i = self->first; i < self->count; i++) {
    const block *one = &self->blocks[i];
    self->least.width = snug_lesser(self->least.width, one->size.width);
    self->least.height = snug_lesser(self->least.height, one->size.height);
    try_as_layout(self, one,
                  snug_tallies_missing(&self->tallies, tally_of(self, i), tally_of(self, 0)));
  }
}

static void plan_levels(search *self) {
  double whole = snug_size_area(self->sheet->box), area = whole;
  for (uint32_t i = self->first; i < self->count; i++) {
    area = snug_min(area, 2 * snug_size_area(self->blocks[i].size));
  }
  for (int i = 0; i < KNAPSACK_MOST_LEVELS; i++) {
    area = snug_min(KNAPSACK_LEVEL_GROWTH * area, area + KNAPSACK_LEVEL_SHARE * whole);
    self->level_areas[i] = area;
    self->levels[i].room = KNAPSACK_CANDIDATES * self->pass.breadth;
  }
}

static bool prepare(search *self) {
  if (!snug_tallies_init(&self->arena, self->sheet, &self->tallies)) {
    return false;
  }
  size_t most =
      2 + 2 * (size_t)self->tallies.field_count + (size_t)KNAPSACK_MOST_LEVELS * self->pass.breadth;
  most += self->pass.free_kinds ? 2 * (size_t)self->pass.tree->count : 0;
  while (self->slots < (size_t)KNAPSACK_SEEN_PER_BLOCK * self->pass.breadth) {
    self->slots *= 2;
  }
  self->blocks = SNUG_NEW(&self->arena, block, most);
  self->words = SNUG_NEW(&self->arena, uint64_t, most * self->tallies.words);
  self->alike = SNUG_NEW(&self->arena, uint32_t, self->slots);
  self->seen = SNUG_NEW(&self->arena, uint64_t, self->slots);
  if (self->arena.failed) {
    return false;
  }
  add_first_blocks(self);
  plan_levels(self);
  self->sheet->work += 5000 + 4.0 * (double)most + (double)self->slots;
  return true;
}

/* Returns the block's node. */
static uint32_t write_tree(const search *self, const block *one, snug_block_tree *tree) {
  snug_block_node node = {one->first, 0, one->axis, snug_size_area(one->size), false};
  if (one->axis != SNUG_ONE_COPY) {
    node.first = write_tree(self, &self->blocks[one->first], tree);
    node.second = write_tree(self, &self->blocks[one->second], tree);
  }
  tree->nodes[tree->count] = node;
  return tree->count++;
}

static void lay_block(const search *self, const block *one, int64_t x, int64_t y) {
  if (one->axis == SNUG_ONE_COPY) {
    self->sheet->placements[self->sheet->count++] = (snug_rect_placement){x, y, one->first, 0};
    return;
  }
  const block *first = &self->blocks[one->first];
  lay_block(self, first, x, y);
  lay_block(self, &self->blocks[one->second], one->axis == 0 ? x + first->size.width : x,
            one->axis == 1 ? y + first->size.height : y);
}

static void make_pass(search *self) {
  for (uint32_t next = self->first;; self->level++) {
    for (; next < self->count; next++) {
      join_with_earlier(self, next);
      if (self->arena.failed || !snug_knapsack_continues(self->sheet)) {
        leave_out(self, INFINITY);
        return;
      }
    }
    if (self->level == KNAPSACK_MOST_LEVELS) {
      return;
    }
    add_best_of_level(self, &self->levels[self->level]);
  }
}

static void keep_best(const search *self) {
  snug_block_tree *tree = self->pass.tree;
  if (tree) {
    *tree = (snug_block_tree){tree->nodes, 0, self->best.value};
    write_tree(self, &self->best, tree);
  }
  if (self->best.value > self->sheet->value) {
    self->sheet->count = 0;
    self->sheet->value = self->best.value;
    lay_block(self, &self->best, 0, 0);
  }
}

bool snug_join_blocks(snug_allocator *allocator, snug_knapsack *sheet, snug_pass pass,
                      double *bound) {
  search self = {sheet,
                 pass,
                 snug_arena_make(allocator),
                 .first = 1,
                 .count = 1,
                 .slots = 1,
                 .least = sheet->box,
                 .to_beat = pass.to_beat * (1 + SNUG_SAME_COST),
                 .bound = -1};
  bool done = prepare(&self);
  if (done) {
    make_pass(&self);
    done = !self.arena.failed;
  }
  if (done && self.best.size.width > 0) {
    keep_best(&self);
  }
  *bound = self.bound > self.to_beat ? self.bound : -1;
  snug_arena_release(&self.arena);
  return done;
}
