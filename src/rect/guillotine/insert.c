/* A node's room is the most that it could grow to while all others keep their sizes. A part can go
 * at the end of a row, or beside the row's last and narrowest children, or beside one part. The
 * last two make a new group, and so need further stages.
 *
 * Free room is worth the square of its area, so that one large piece counts for more than two small
 * ones. The best place is the one that loses least of that worth. */
#include "rect/guillotine/insert.h"

#include "geom/tolerance.h"
#include "rect/guillotine/positions.h"
#include "rect/guillotine/tuning.h"

typedef enum place_type { AT_END, BESIDE_PART, BESIDE_TAIL } place_type;

typedef struct place {
  place_type type;
  uint32_t sheet, node; /* the row, the part, or the first child of the tail */
  snug_orientation orientation;
  double loss;
} place;

/* On a sheet with defects a place may fail, so a few are kept to fall back on. */
enum { MOST_PLACES = 6 };

typedef struct finder {
  snug_forest *forest;
  snug_random *random;
  snug_orientation first_orientation;
  int orientations;
  int64_t sizes[2][2]; /* by orientation and axis */
  int64_t shorter_side;
  double area;
  uint32_t sheet;
  place best[MOST_PLACES]; /* the least loss first */
  int count, wanted;
} finder;

/* A free piece that continues a row. */
typedef struct opening {
  int axis;
  int64_t along, across; /* the most that a part may measure */
  int64_t row_length, row_width;
  bool is_exact; /* a part must be as wide as the row */
} opening;

static double loss_in(opening free, const int64_t size[2]) {
  double length = (double)size[free.axis], width = (double)size[!free.axis];
  double growth = width - (double)free.row_width;
  double along = (double)free.along, across = (double)(growth > 0 ? free.across : free.row_width);
  double whole = along * across;
  double end = (along - length) * across, side = length * (across - width);
  double long_side = along * (across - width), short_end = (along - length) * width;
  double kept = snug_max(end * end + side * side, long_side * long_side + short_end * short_end);
  double wasted = growth > 0 ? growth * (double)free.row_length : 0;
  return whole * whole - kept + SAW_GROWTH_PENALTY * whole * wasted;
}

static void keep_place(finder *self, place found) {
  int at = self->count < self->wanted ? self->count++ : self->count - 1;
  for (; at > 0 && self->best[at - 1].loss > found.loss; at--) {
    self->best[at] = self->best[at - 1];
  }
  self->best[at] = found;
}

static inline void rate(finder *self, place_type type, uint32_t node, opening free) {
  for (int turned = 0; turned < self->orientations; turned++) {
    const int64_t *size = self->sizes[turned];
    if (size[free.axis] > free.along || size[!free.axis] > free.across ||
        (free.is_exact && size[!free.axis] != free.row_width)) {
      continue;
    }
    self->forest->work += SAW_PLACE_WORK;
    double loss =
        snug_random_chance(self->random, SAW_SKIP_CHANCE) ? INFINITY : loss_in(free, size);
    if (self->count < self->wanted || loss < self->best[self->count - 1].loss) {
      keep_place(
          self, (place){type, self->sheet, node, self->first_orientation + (unsigned)turned, loss});
    }
  }
}

static int deepest_from(const snug_cut_node *nodes, uint32_t child) {
  int levels = 0;
  for (; child; child = nodes[child].next) {
    levels = nodes[child].levels > levels ? nodes[child].levels : levels;
  }
  return levels;
}

/* Whether the children from this one on, which a cut of `stage` frees, may move two stages down. */
static bool may_group_tail(const finder *self, uint32_t child, int stage) {
  const snug_cut_node *nodes = self->forest->nodes;
  int spare = self->forest->rule.stages - self->forest->rule.exact - stage - 2;
  return spare >= 0 &&
         (nodes[nodes[child].parent].levels <= spare + 1 || deepest_from(nodes, child) <= spare);
}

/* Rates the places in and below a row, whose children are separated by cuts of this stage. */
static void visit(finder *self, uint32_t index, int stage, int64_t along, int64_t across) {
  const snug_cut_node *nodes = self->forest->nodes, *row = &nodes[index];
  snug_saw_rule rule = self->forest->rule;
  int axis = row->axis;
  int64_t spare = along - row->size[axis], tail = row->size[axis];
  rate(self, AT_END, index,
       (opening){axis, spare, across, tail, stage == 1 ? across : row->size[!axis],
                 rule.exact && stage == rule.stages});
  if (stage == rule.stages) {
    return;
  }
  /* A place beside all of a group is one in its parent. */
  int64_t previous_width = stage == 1 ? across : 0;
  for (uint32_t i = row->first; i; i = nodes[i].next) {
    const snug_cut_node *child = &nodes[i];
    int64_t length = child->size[axis], width = child->size[!axis];
    bool has_side = across - width >= self->shorter_side;
    self->forest->work += SAW_NODE_WORK;
    if (child->role == SNUG_CUT_GROUP) {
      if ((double)(length + spare) * (double)across - child->area >= self->area) {
        visit(self, i, stage + 1, across, length + spare);
      }
    } else if (has_side) {
      rate(self, BESIDE_PART, i,
           (opening){!axis, across - width, length + spare, width, length,
                     rule.exact && stage + 1 == rule.stages});
    }
    if (has_side && child->next && width < previous_width && may_group_tail(self, i, stage)) {
      rate(self, BESIDE_TAIL, i,
           (opening){!axis, across - width, tail + spare, width, tail, false});
    }
    previous_width = width;
    tail -= length;
  }
}

/* Takes the children from `first` on out of their row, and returns a new group of them. */
static uint32_t group_tail(snug_forest *forest, uint32_t first, uint32_t *before) {
  uint32_t group = snug_forest_new_group(forest, forest->nodes[forest->nodes[first].parent].axis);
  uint32_t rest = forest->nodes[first].next;
  snug_forest_edit(forest, first)->next = SNUG_NO_NODE;
  *before = snug_forest_unlink(forest, first);
  snug_forest_link(forest, group, SNUG_NO_NODE, first);
  snug_forest_edit(forest, first)->next = rest;
  for (uint32_t child = rest; child; child = forest->nodes[child].next) {
    snug_forest_edit(forest, child)->parent = group;
  }
  snug_forest_measure(forest, group);
  return group;
}

/* The child that a new one follows: the last, or among defects sometimes any. */
static uint32_t choose_neighbour(const finder *self, uint32_t sheet, uint32_t row) {
  const snug_cut_node *nodes = self->forest->nodes;
  bool any = snug_sheet_has_defects(self->forest, sheet) && snug_random_chance(self->random, 0.5);
  uint32_t chosen = SNUG_NO_NODE, choices = 1;
  for (uint32_t child = nodes[row].first; child; child = nodes[child].next) {
    chosen = !any || snug_random_below(self->random, ++choices) == 0 ? child : chosen;
  }
  return chosen;
}

/* Returns the new part. */
static uint32_t put(const finder *self, place chosen) {
  snug_forest *forest = self->forest;
  uint32_t row = chosen.node;
  if (chosen.type != AT_END) {
    uint32_t parent = forest->nodes[chosen.node].parent, moved = chosen.node, before;
    if (chosen.type == BESIDE_TAIL) {
      moved = group_tail(forest, chosen.node, &before);
    } else {
      before = snug_forest_unlink(forest, chosen.node);
    }
    row = snug_forest_new_group(forest, !forest->nodes[parent].axis);
    snug_forest_link(forest, parent, before, row);
    snug_forest_link(forest, row, SNUG_NO_NODE, moved);
  }
  uint32_t part = snug_forest_new_part(forest, chosen.orientation);
  snug_forest_link(forest, row, choose_neighbour(self, chosen.sheet, row), part);
  snug_forest_settle(forest, chosen.sheet, row);
  return part;
}

bool snug_insert_part(snug_forest *forest, snug_random *random, uint32_t kind,
                      const uint32_t *sheets, uint32_t sheet_count) {
  snug_size size = forest->rects->kinds[kind].size;
  finder self = {forest,
                 random,
                 2 * kind,
                 forest->rects->kinds[kind].turns ? 2 : 1,
                 {{size.width, size.height}, {size.height, size.width}},
                 snug_lesser(size.width, size.height),
                 snug_size_area(size),
                 .wanted = 1};
  forest->work += SAW_SHEET_WORK * sheet_count + SAW_PLACE_WORK;
  for (uint32_t i = 0; i < sheet_count; i++) {
    self.sheet = sheets[i];
    const snug_cut_node *root = &forest->nodes[self.sheet];
    snug_size room = snug_sheet_room(forest, self.sheet);
    if (snug_size_area(room) - root->area >= self.area * (1 - SNUG_PRECISION)) {
      self.wanted = snug_sheet_has_defects(forest, self.sheet) ? MOST_PLACES : self.wanted;
      visit(&self, self.sheet, 1, snug_size_along(room, root->axis),
            snug_size_along(room, !root->axis));
    }
  }
  for (int i = 0; i < self.count; i++) {
    uint32_t sheet = self.best[i].sheet, part = put(&self, self.best[i]);
    if (!snug_position_parts(forest, sheet, NULL)) {
      return true;
    }
    /* This leaves the tree as it was, so the other places still hold. */
    snug_forest_remove(forest, sheet, part);
  }
  return false;
}
