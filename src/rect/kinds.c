#include "rect/kinds.h"

#include "base/random.h"
#include "base/sort.h"
#include "geom/tolerance.h"

/* The first allowed angle that is an even (0) or odd (1) number of quarter turns, or NaN. */
static double quarter_angle(const snug_angles *angles, unsigned parity) {
  for (int i = 0; i < angles->count; i++) {
    int quarters = snug_quarter_turns(angles->degrees[i]);
    if (quarters >= 0 && (unsigned)quarters % 2 == parity) {
      return 90.0 * quarters;
    }
  }
  return NAN;
}

int64_t snug_kinds_extent(const snug_kinds *set, double length) {
  if (!(length < snug_units_length(set->units, SNUG_UNBOUNDED / 2))) {
    return SNUG_UNBOUNDED;
  }
  return snug_larger(0, snug_units_down(set->units, length) - 2 * set->margin + set->gap);
}

static bool overlap(const snug_obstruction *a, const snug_obstruction *b) {
  return a->left < b->right && b->left < a->right && a->bottom < b->top && b->bottom < a->top;
}

static bool build_space(snug_arena *arena, snug_kinds *set, const snug_container *container,
                        snug_space *space) {
  snug_obstruction *list = SNUG_NEW(arena, snug_obstruction, (size_t)container->obstacle_count);
  *space = (snug_space){
      {snug_kinds_extent(set, container->limit.x), snug_kinds_extent(set, container->limit.y)},
      list,
      0};
  for (int i = 0; list && i < container->obstacle_count; i++) {
    const snug_obstacle *obstacle = &container->obstacles[i];
    snug_box box = snug_shape_box(
        &obstacle->shape, snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle));
    set->faithful &= obstacle->shape.kind == SNUG_RECT && snug_quarter_turns(obstacle->angle) >= 0;
    snug_obstruction made = {snug_larger(0, snug_units_down(set->units, box.min.x) - set->margin),
                             snug_larger(0, snug_units_down(set->units, box.min.y) - set->margin),
                             snug_lesser(space->size.width, snug_units_up(set->units, box.max.x) -
                                                                set->margin + set->gap),
                             snug_lesser(space->size.height, snug_units_up(set->units, box.max.y) -
                                                                 set->margin + set->gap),
                             true};
    for (int other = 0; other < space->obstruction_count && made.counted; other++) {
      made.counted = !list[other].counted || !overlap(&made, &list[other]);
    }
    if (made.left < made.right && made.bottom < made.top) {
      list[space->obstruction_count++] = made;
    }
  }
  set->space.width = snug_larger(set->space.width, space->size.width);
  set->space.height = snug_larger(set->space.height, space->size.height);
  return list != NULL;
}

double snug_space_area(const snug_space *space, snug_size size, int64_t floor) {
  double area = snug_size_area((snug_size){size.width, size.height - floor});
  for (int i = 0; i < space->obstruction_count; i++) {
    const snug_obstruction *block = &space->obstructions[i];
    snug_size inside = {
        snug_larger(0, snug_lesser(block->right, size.width) - block->left),
        snug_larger(0, snug_lesser(block->top, size.height) - snug_larger(block->bottom, floor))};
    area -= block->counted * snug_size_area(inside);
  }
  return area;
}

/* A length that truly fits, but not once rounded up, takes the whole space. */
static int64_t grown_length(const snug_kinds *set, double length, double side, int64_t space) {
  int64_t grown = snug_units_up(set->units, length) + set->gap;
  bool truly_fits = length + 2 * set->instance->margin <= side * (1 + SNUG_REPRESENTATION);
  return grown > space && space > 0 && truly_fits && set->instance->container_count == 1 ? space
                                                                                         : grown;
}

static bool face_fits(const snug_kinds *set, const snug_item *item, unsigned parity,
                      snug_size *size) {
  snug_vec own = item->shape.size, sides = set->instance->containers[0].limit;
  if (isnan(quarter_angle(item->angles, parity))) {
    return false;
  }
  size->width = grown_length(set, parity ? own.y : own.x, sides.x, set->space.width);
  size->height = grown_length(set, parity ? own.x : own.y, sides.y, set->space.height);
  for (int i = 0; i < set->instance->container_count; i++) {
    if (size->width <= set->spaces[i].size.width && size->height <= set->spaces[i].size.height) {
      return true;
    }
  }
  return false;
}

/* Fills in the item's kind, and returns 1 when that is the item turned, 0 when not, or -1. */
static int classify(const snug_kinds *set, const snug_item *item, snug_kind *kind) {
  snug_size sizes[2] = {{0, 0}, {0, 0}};
  bool fits[2] = {face_fits(set, item, 0, &sizes[0]), face_fits(set, item, 1, &sizes[1])};
  if (!fits[0] && !fits[1]) {
    return -1;
  }
  bool both = fits[0] && fits[1];
  int turned = both ? sizes[1].height < sizes[0].height : fits[1];
  snug_size flat = sizes[turned], upright = sizes[!turned];
  bool turns = both && flat.width != flat.height && upright.width <= flat.height &&
               upright.height <= flat.width && flat.height <= set->space.width &&
               flat.width <= set->space.height;
  *kind = (snug_kind){
      .size = flat, .turns = turns, .value = set->instance->goal == SNUG_FILL ? item->value : 0};
  return turned;
}

/* An open-addressed table of kind indices plus one. It starts small to stay in the cache. */
typedef struct kind_table {
  uint32_t *slots;
  size_t size;
} kind_table;

static uint32_t *find_slot(kind_table table, const snug_kind *kinds, const snug_kind *kind) {
  size_t slot = snug_mix(snug_mix((uint64_t)kind->size.width) + (uint64_t)kind->size.height +
                         snug_key_of_double(kind->value));
  for (;; slot++) {
    uint32_t *entry = &table.slots[slot & (table.size - 1)];
    const snug_kind *known = *entry ? &kinds[*entry - 1] : kind;
    if (known->size.width == kind->size.width && known->size.height == kind->size.height &&
        known->turns == kind->turns && known->value == kind->value) {
      return entry;
    }
  }
}

static bool grow_table(snug_arena *scratch, const snug_kinds *set, kind_table *table) {
  snug_arena_release(scratch);
  table->size = table->size ? 4 * table->size : 256;
  table->slots = SNUG_NEW(scratch, uint32_t, table->size);
  for (uint32_t i = 0; table->slots && i < set->kind_count; i++) {
    *find_slot(*table, set->kinds, &set->kinds[i]) = i + 1;
  }
  return table->slots != NULL;
}

uint32_t snug_kinds_copies(const snug_kinds *set, uint32_t index) {
  const snug_item *item = &set->instance->items[index];
  uint32_t kind = set->item_faces[index] / 2;
  if (kind == SNUG_NO_KIND || set->instance->goal != SNUG_FILL) {
    return kind == SNUG_NO_KIND ? 0 : (uint32_t)item->count;
  }
  double room = floor(snug_size_area(set->space) / snug_size_area(set->kinds[kind].size));
  double wanted = item->count != SNUG_ANY_COUNT ? item->count
                  : item->value > 0             ? set->most_copies
                                                : 0;
  return (uint32_t)snug_max(item->min_count, snug_min(room, wanted));
}

static uint32_t required_copies(const snug_kinds *set, uint32_t item) {
  bool chooses = set->instance->goal == SNUG_FILL;
  return chooses ? (uint32_t)set->instance->items[item].min_count : snug_kinds_copies(set, item);
}

static bool group_items(snug_arena *scratch, snug_kinds *set) {
  kind_table table = {NULL, 0};
  for (int32_t i = 0; i < set->instance->item_count; i++) {
    const snug_item *item = &set->instance->items[i];
    snug_kind kind;
    int turned = classify(set, item, &kind);
    if (turned < 0) {
      set->item_faces[i] = 2U * SNUG_NO_KIND;
      continue;
    }
    if (set->kind_count >= table.size / 2 && !grow_table(scratch, set, &table)) {
      return false;
    }
    uint32_t *slot = find_slot(table, set->kinds, &kind);
    if (!*slot) {
      set->kinds[set->kind_count] = kind;
      *slot = ++set->kind_count;
    }
    set->item_faces[i] = 2 * (*slot - 1) + (uint32_t)turned;
    uint32_t copies = snug_kinds_copies(set, (uint32_t)i);
    set->kinds[*slot - 1].count += copies;
    set->kinds[*slot - 1].required += required_copies(set, (uint32_t)i);
    set->copies += copies;
    set->area += snug_size_area(kind.size) * copies;
  }
  return true;
}

bool snug_kinds_build(snug_arena *arena, const snug_instance *instance, snug_kinds *set) {
  snug_units units = snug_units_choose(instance);
  *set = (snug_kinds){
      .instance = instance,
      .units = units,
      .gap = snug_units_up(units, instance->gap),
      .margin = snug_units_up(units, instance->margin),
      .kinds = SNUG_NEW(arena, snug_kind, (size_t)instance->item_count),
      .item_faces = SNUG_NEW(arena, snug_face, (size_t)instance->item_count),
  };
  set->faithful = units.exact && instance->gap == 0;
  double endless = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    set->faithful &= !instance->items[i].angles->oblique;
    endless += instance->items[i].count == SNUG_ANY_COUNT;
  }
  set->most_copies = floor(SNUG_MOST_COPIES / snug_max(endless, 1));
  set->spaces = SNUG_NEW(arena, snug_space, (size_t)instance->container_count);
  for (int i = 0; !arena->failed && i < instance->container_count; i++) {
    build_space(arena, set, &instance->containers[i], &set->spaces[i]);
  }
  snug_arena scratch = snug_arena_make(arena->allocator);
  bool done = !arena->failed && group_items(&scratch, set);
  snug_arena_release(&scratch);
  return done;
}

double snug_kinds_length(const snug_kinds *set, int64_t extent) {
  return extent > 0 ? snug_units_length(set->units, extent - set->gap + 2 * set->margin) : 0;
}

/* Hands out, for each kind, one entry per copy: the item, and which way round it is. */
typedef struct claimant {
  uint32_t item;
  uint16_t angles[2]; /* by face parity */
} claimant;

static void line_up(const snug_kinds *set, const uint32_t *order, uint32_t *next, claimant *queue) {
  for (uint32_t kind = 1; kind < set->kind_count; kind++) {
    next[kind] = next[kind - 1] + set->kinds[kind - 1].count;
  }
  for (int optional = 0; optional <= (set->instance->goal == SNUG_FILL); optional++) {
    for (uint32_t i = 0; i < (uint32_t)set->instance->item_count; i++) {
      if (order && i + 24 < (uint32_t)set->instance->item_count) {
        __builtin_prefetch(&set->instance->items[order[i + 24]].angles);
        __builtin_prefetch(&set->item_faces[order[i + 24]]);
      }
      uint32_t item = order ? order[i] : i;
      const snug_angles *angles = set->instance->items[item].angles;
      snug_face face = set->item_faces[item];
      if (face / 2 == SNUG_NO_KIND) {
        continue;
      }
      claimant entry = {item, {(uint16_t)quarter_angle(angles, face % 2), 0}};
      if (set->kinds[face / 2].turns) {
        entry.angles[1] = (uint16_t)quarter_angle(angles, 1 - face % 2);
      }
      uint32_t copies = required_copies(set, item);
      for (copies = optional ? snug_kinds_copies(set, item) - copies : copies; copies > 0;
           copies--) {
        queue[next[face / 2]++] = entry;
      }
    }
  }
  for (uint32_t kind = 0; kind < set->kind_count; kind++) {
    next[kind] -= set->kinds[kind].count;
  }
}

bool snug_kinds_layout(snug_arena *arena, const snug_kinds *set, const uint32_t *order,
                       const snug_spot *spots, size_t count, snug_layout *layout) {
  snug_arena scratch = snug_arena_make(arena->allocator);
  uint32_t *next = SNUG_NEW(&scratch, uint32_t, set->kind_count);
  claimant *queue = SNUG_NEW(&scratch, claimant, set->copies);
  *layout = (snug_layout){SNUG_NEW(arena, snug_placement, count), count};
  bool done = next && queue && layout->placements;
  if (done) {
    line_up(set, order, next, queue);
  }
  for (size_t i = 0; done && i < count; i++) {
    claimant entry = queue[next[spots[i].face / 2]++];
    layout->placements[i] = (snug_placement){
        .item = (int32_t)entry.item,
        .bin = (int32_t)spots[i].bin,
        .position = {snug_units_length(set->units, spots[i].x + set->margin),
                     snug_units_length(set->units, spots[i].y + set->margin)},
        .angle = entry.angles[spots[i].face % 2],
    };
  }
  snug_arena_release(&scratch);
  return done;
}
