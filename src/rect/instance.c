/* Translates between the user's instance and the one that the rectangle searches see. On the way
 * in, lengths become whole units, and items of equal size and value become one kind. On the way
 * out, each placement of a kind is handed to one of the kind's items. Items are rounded up and
 * containers down, so a layout of the kinds is always a valid layout of the items. */
#include "rect/instance.h"

#include "base/random.h"
#include "base/sort.h"
#include "geom/tolerance.h"

enum { FIRST_TABLE_SIZE = 256, TABLE_GROWTH = 4, PREFETCH_DISTANCE = 24 };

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

static int64_t steps_down(const snug_rect_instance *rects, int64_t units) {
  return units <= 0 ? 0 : rects->step == 1 ? units : units / rects->step;
}

static int64_t steps_up(const snug_rect_instance *rects, int64_t units) {
  return steps_down(rects, units + rects->step - 1);
}

/* Whether the slack of some item would let it reach a further step than `least_slack` allows,
 * before something that is so many units from the origin. */
static bool slack_matters(const snug_rect_instance *rects, int64_t units, int64_t least_slack) {
  return steps_down(rects, units + least_slack) != steps_down(rects, units + rects->most_slack);
}

/* The units that a side of this true length has for grown items. */
static int64_t room_within(const snug_rect_instance *rects, double length) {
  if (!(length < snug_units_length(rects->units, SNUG_UNBOUNDED / 2))) {
    return SNUG_UNBOUNDED;
  }
  return snug_units_down(rects->units, length) - rects->origin - rects->margin + rects->gap;
}

int64_t snug_extent_within(const snug_rect_instance *rects, double length) {
  int64_t room = room_within(rects, length);
  return room == SNUG_UNBOUNDED ? room : steps_down(rects, room + rects->least_slack);
}

/* A container's side in steps. The only container keeps one step for the items that truly fit. */
static int64_t side_in_steps(snug_rect_instance *rects, double length) {
  int64_t room = room_within(rects, length), steps = snug_extent_within(rects, length);
  rects->equivalent &= room == SNUG_UNBOUNDED || !slack_matters(rects, room, rects->least_slack);
  return steps == 0 && room > 0 && rects->instance->container_count == 1 ? 1 : steps;
}

/* The first step that an obstacle blocks, along a side of this true length and so many steps. */
static int64_t first_blocked(snug_rect_instance *rects, double start, double side, int64_t steps) {
  int64_t units = snug_units_down(rects->units, start) - rects->origin;
  int64_t first = steps_down(rects, units);
  rects->equivalent &= !slack_matters(rects, units, 0);
  /* An item that takes the whole side may reach into the part of a step that is left over. */
  if (first >= steps && steps > 0 && units < room_within(rects, side)) {
    rects->equivalent = false;
    return steps - 1;
  }
  return first;
}

static bool overlap(const snug_rect_obstacle *a, const snug_rect_obstacle *b) {
  return a->left < b->right && b->left < a->right && a->bottom < b->top && b->bottom < a->top;
}

/* The obstacle's bounding box, grown like an item and cut to a container of this size. */
static snug_rect_obstacle obstacle_in_units(snug_rect_instance *rects,
                                            const snug_obstacle *obstacle, snug_vec limit,
                                            snug_size size) {
  snug_box box = snug_shape_box(
      &obstacle->shape, snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle));
  int64_t shift = rects->gap - rects->origin;
  return (snug_rect_obstacle){
      .left = first_blocked(rects, box.min.x, limit.x, size.width),
      .bottom = first_blocked(rects, box.min.y, limit.y, size.height),
      .right =
          snug_lesser(size.width, steps_up(rects, snug_units_up(rects->units, box.max.x) + shift)),
      .top =
          snug_lesser(size.height, steps_up(rects, snug_units_up(rects->units, box.max.y) + shift)),
      .counted = true};
}

/* Running out of memory shows in the arena. */
static snug_rect_container build_container(snug_arena *arena, snug_rect_instance *rects,
                                           const snug_container *container) {
  snug_size size = {side_in_steps(rects, container->limit.x),
                    side_in_steps(rects, container->limit.y)};
  snug_rect_obstacle *list = SNUG_NEW(arena, snug_rect_obstacle, (size_t)container->obstacle_count);
  int count = 0;
  for (int i = 0; list && i < container->obstacle_count; i++) {
    const snug_obstacle *obstacle = &container->obstacles[i];
    rects->equivalent &=
        obstacle->shape.kind == SNUG_RECT && snug_quarter_turns(obstacle->angle) >= 0;
    snug_rect_obstacle made = obstacle_in_units(rects, obstacle, container->limit, size);
    for (int other = 0; other < count && made.counted; other++) {
      made.counted = !list[other].counted || !overlap(&made, &list[other]);
    }
    if (made.left < made.right && made.bottom < made.top) {
      list[count++] = made;
    }
  }
  rects->space.width = snug_larger(rects->space.width, size.width);
  rects->space.height = snug_larger(rects->space.height, size.height);
  return (snug_rect_container){size, list, count};
}

double snug_free_area(const snug_rect_container *container, snug_size size, int64_t bottom) {
  double area = snug_size_area((snug_size){size.width, size.height - bottom});
  for (int i = 0; i < container->obstacle_count; i++) {
    snug_rect_obstacle obstacle = container->obstacles[i];
    snug_size inside = {snug_lesser(obstacle.right, size.width) - obstacle.left,
                        snug_lesser(obstacle.top, size.height) -
                            snug_larger(obstacle.bottom, bottom)};
    if (obstacle.counted && inside.width > 0 && inside.height > 0) {
      area -= snug_size_area(inside);
    }
  }
  return area;
}

/* A length that truly fits, but not once rounded up, takes the whole space. */
static int64_t grown_length(const snug_rect_instance *rects, double length, double side,
                            int64_t space) {
  int64_t units = snug_units_up(rects->units, length) + rects->gap, grown = steps_up(rects, units);
  if (rects->instance->align > 0 && grown >= space && rects->instance->container_count == 1) {
    return units <= room_within(rects, side) && space > 0 ? space : space + 1;
  }
  bool truly_fits = length + 2 * rects->instance->margin <= side * (1 + SNUG_REPRESENTATION);
  bool takes_all =
      truly_fits && grown > space && space > 0 && rects->instance->container_count == 1;
  return takes_all ? space : grown;
}

/* Whether the item may take an even (0) or odd (1) number of quarter turns and then fits some
 * container. If so, `size` is its size at that angle. */
static bool fits_at_parity(const snug_rect_instance *rects, const snug_item *item, unsigned parity,
                           snug_size *size) {
  snug_vec own = item->shape.size, sides = rects->instance->containers[0].limit;
  if (isnan(quarter_angle(item->angles, parity))) {
    return false;
  }
  size->width = grown_length(rects, parity ? own.y : own.x, sides.x, rects->space.width);
  size->height = grown_length(rects, parity ? own.x : own.y, sides.y, rects->space.height);
  for (int i = 0; i < rects->instance->container_count; i++) {
    if (snug_size_fits(*size, rects->containers[i].size)) {
      return true;
    }
  }
  return false;
}

bool snug_find_orientation(const snug_rect_instance *rects, int32_t item, unsigned parity,
                           snug_orientation *orientation) {
  uint32_t kind = rects->item_orientations[item] / 2;
  snug_size size;
  if (kind == SNUG_NO_KIND ||
      !fits_at_parity(rects, &rects->instance->items[item], parity, &size)) {
    return false;
  }
  for (*orientation = 2 * kind; *orientation <= snug_last_orientation(rects, kind);
       ++*orientation) {
    snug_size oriented = snug_oriented_size(rects, *orientation);
    if (oriented.width == size.width && oriented.height == size.height) {
      return true;
    }
  }
  return false;
}

/* Fills in the item's kind. Returns 1 when the kind is the item turned, 0 when it is the item as it
 * stands, and -1 when the item fits no container. */
static int classify(const snug_rect_instance *rects, const snug_item *item, snug_rect_kind *kind) {
  snug_size sizes[2] = {{0, 0}, {0, 0}};
  bool fits[2] = {fits_at_parity(rects, item, 0, &sizes[0]),
                  fits_at_parity(rects, item, 1, &sizes[1])};
  if (!fits[0] && !fits[1]) {
    return -1;
  }
  bool both = fits[0] && fits[1];
  bool turned = both ? sizes[1].height < sizes[0].height : fits[1];
  snug_size flat = sizes[turned ? 1 : 0], upright = sizes[turned ? 0 : 1];
  bool turns = both && flat.width != flat.height && upright.width <= flat.height &&
               upright.height <= flat.width && flat.height <= rects->space.width &&
               flat.width <= rects->space.height;
  *kind = (snug_rect_kind){
      .size = flat, .turns = turns, .value = rects->instance->goal == SNUG_FILL ? item->value : 0};
  return turned ? 1 : 0;
}

/* An open-addressed table of kind indices plus one. It starts small to stay in the cache. */
typedef struct kind_table {
  uint32_t *slots;
  size_t size;
} kind_table;

/* The slot that holds this kind, or else the empty one where it belongs. */
static uint32_t *find_slot(kind_table table, const snug_rect_kind *kinds,
                           const snug_rect_kind *kind) {
  size_t slot = snug_mix(snug_mix((uint64_t)kind->size.width) + (uint64_t)kind->size.height +
                         snug_key_of_double(kind->value));
  for (;; slot++) {
    uint32_t *entry = &table.slots[slot & (table.size - 1)];
    const snug_rect_kind *known = *entry ? &kinds[*entry - 1] : kind;
    if (known->size.width == kind->size.width && known->size.height == kind->size.height &&
        known->turns == kind->turns && known->value == kind->value) {
      return entry;
    }
  }
}

static bool grow_table(snug_arena *scratch, const snug_rect_instance *rects, kind_table *table) {
  snug_arena_release(scratch);
  table->size = table->size ? TABLE_GROWTH * table->size : FIRST_TABLE_SIZE;
  table->slots = SNUG_NEW(scratch, uint32_t, table->size);
  for (uint32_t i = 0; table->slots && i < rects->kind_count; i++) {
    *find_slot(*table, rects->kinds, &rects->kinds[i]) = i + 1;
  }
  return table->slots != NULL;
}

uint32_t snug_rect_item_copies(const snug_rect_instance *rects, uint32_t index) {
  const snug_item *item = &rects->instance->items[index];
  uint32_t kind = rects->item_orientations[index] / 2;
  if (kind == SNUG_NO_KIND) {
    return 0;
  }
  if (rects->instance->goal != SNUG_FILL) {
    return (uint32_t)item->count;
  }
  double room = floor(snug_size_area(rects->space) / snug_size_area(rects->kinds[kind].size));
  double any_count = item->value > 0 ? rects->most_copies : 0;
  double wanted = item->count == SNUG_ANY_COUNT ? any_count : item->count;
  return (uint32_t)snug_max(item->min_count, snug_min(room, wanted));
}

static uint32_t required_copies(const snug_rect_instance *rects, uint32_t item) {
  bool chooses = rects->instance->goal == SNUG_FILL;
  return chooses ? (uint32_t)rects->instance->items[item].min_count
                 : snug_rect_item_copies(rects, item);
}

static bool group_items(snug_arena *scratch, snug_rect_instance *rects) {
  kind_table table = {NULL, 0};
  for (int32_t i = 0; i < rects->instance->item_count; i++) {
    const snug_item *item = &rects->instance->items[i];
    snug_rect_kind kind;
    int turned = classify(rects, item, &kind);
    if (turned < 0) {
      rects->item_orientations[i] = 2U * SNUG_NO_KIND;
      continue;
    }
    if (rects->kind_count >= table.size / 2 && !grow_table(scratch, rects, &table)) {
      return false;
    }
    uint32_t *slot = find_slot(table, rects->kinds, &kind);
    if (!*slot) {
      rects->kinds[rects->kind_count++] = kind;
      *slot = rects->kind_count;
    }
    rects->item_orientations[i] = 2 * (*slot - 1) + (uint32_t)turned;
    uint32_t copies = snug_rect_item_copies(rects, (uint32_t)i);
    rects->kinds[*slot - 1].count += copies;
    rects->kinds[*slot - 1].required += required_copies(rects, (uint32_t)i);
    rects->copies += copies;
    rects->area += snug_size_area(kind.size) * copies;
  }
  return true;
}

static void choose_steps(snug_rect_instance *rects) {
  const snug_instance *instance = rects->instance;
  rects->step = snug_larger(1, snug_units_up(rects->units, instance->align));
  rects->origin = steps_up(rects, rects->margin) * rects->step;
  rects->least_slack = rects->step - 1;
  for (int32_t i = 0; rects->step > 1 && i < instance->item_count; i++) {
    const double sides[2] = {instance->items[i].shape.size.x, instance->items[i].shape.size.y};
    for (int axis = 0; axis < 2; axis++) {
      int64_t grown = snug_units_up(rects->units, sides[axis]) + rects->gap;
      int64_t slack = steps_up(rects, grown) * rects->step - grown;
      rects->least_slack = snug_lesser(rects->least_slack, slack);
      rects->most_slack = snug_larger(rects->most_slack, slack);
    }
  }
}

bool snug_rect_instance_build(snug_arena *arena, const snug_instance *instance,
                              snug_rect_instance *rects) {
  snug_units units = snug_units_choose(instance);
  *rects = (snug_rect_instance){
      .instance = instance,
      .units = units,
      .gap = snug_units_up(units, instance->gap),
      .margin = snug_units_up(units, instance->margin),
      .kinds = SNUG_NEW(arena, snug_rect_kind, (size_t)instance->item_count),
      .item_orientations = SNUG_NEW(arena, snug_orientation, (size_t)instance->item_count),
  };
  choose_steps(rects);
  rects->equivalent = units.exact && instance->gap == 0;
  double unlimited_items = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    rects->equivalent &= !instance->items[i].angles->oblique;
    unlimited_items += instance->items[i].count == SNUG_ANY_COUNT ? 1 : 0;
  }
  rects->most_copies = floor(SNUG_MOST_COPIES / snug_max(unlimited_items, 1));
  rects->containers = SNUG_NEW(arena, snug_rect_container, (size_t)instance->container_count);
  for (int i = 0; !arena->failed && i < instance->container_count; i++) {
    rects->containers[i] = build_container(arena, rects, &instance->containers[i]);
  }
  bool is_open = instance->goal != SNUG_FILL && instance->goal != SNUG_BINS;
  if (is_open && rects->least_slack < rects->most_slack) {
    rects->equivalent_but_for_open_sides = rects->equivalent;
    rects->equivalent = false;
  }
  snug_arena scratch = snug_arena_make(arena->allocator);
  bool done = !arena->failed && group_items(&scratch, rects);
  snug_arena_release(&scratch);
  return done;
}

double snug_true_length(const snug_rect_instance *rects, int64_t extent) {
  int64_t filled = snug_lesser(extent, SNUG_UNBOUNDED / rects->step) * rects->step;
  int64_t border = rects->origin + rects->margin - rects->gap - rects->least_slack;
  return extent > 0 ? snug_units_length(rects->units, filled + border) : 0;
}

double snug_true_position(const snug_rect_instance *rects, int64_t position) {
  return snug_units_length(rects->units, position * rects->step + rects->origin);
}

/* One copy of an item, waiting for a placement of its kind. */
typedef struct waiting_copy {
  uint32_t item;
  uint16_t angles[2]; /* for the kind lying flat, and turned */
} waiting_copy;

/* Lists all copies in `queue`, kind by kind, and points `next` at the first of each kind. */
static void queue_copies(const snug_rect_instance *rects, const uint32_t *order, uint32_t *next,
                         waiting_copy *queue) {
  for (uint32_t kind = 1; kind < rects->kind_count; kind++) {
    next[kind] = next[kind - 1] + rects->kinds[kind - 1].count;
  }
  /* The first pass lists required copies. Only "fill" has others, for a second pass. */
  int passes = rects->instance->goal == SNUG_FILL ? 2 : 1;
  for (int pass = 0; pass < passes; pass++) {
    for (uint32_t i = 0; i < (uint32_t)rects->instance->item_count; i++) {
      if (order && i + PREFETCH_DISTANCE < (uint32_t)rects->instance->item_count) {
        __builtin_prefetch(&rects->instance->items[order[i + PREFETCH_DISTANCE]].angles);
        __builtin_prefetch(&rects->item_orientations[order[i + PREFETCH_DISTANCE]]);
      }
      uint32_t item = order ? order[i] : i;
      const snug_angles *angles = rects->instance->items[item].angles;
      snug_orientation orientation = rects->item_orientations[item];
      if (orientation / 2 == SNUG_NO_KIND) {
        continue;
      }
      waiting_copy entry = {item, {(uint16_t)quarter_angle(angles, orientation % 2), 0}};
      if (rects->kinds[orientation / 2].turns) {
        entry.angles[1] = (uint16_t)quarter_angle(angles, 1 - orientation % 2);
      }
      uint32_t required = required_copies(rects, item);
      uint32_t copies = pass == 0 ? required : snug_rect_item_copies(rects, item) - required;
      for (uint32_t copy = 0; copy < copies; copy++) {
        queue[next[orientation / 2]++] = entry;
      }
    }
  }
  for (uint32_t kind = 0; kind < rects->kind_count; kind++) {
    next[kind] -= rects->kinds[kind].count;
  }
}

bool snug_rect_write_placements(snug_arena *arena, const snug_rect_instance *rects,
                                const uint32_t *order, const snug_rect_placement *placements,
                                size_t count, snug_layout *layout) {
  snug_arena scratch = snug_arena_make(arena->allocator);
  uint32_t *next = SNUG_NEW(&scratch, uint32_t, rects->kind_count);
  waiting_copy *queue = SNUG_NEW(&scratch, waiting_copy, rects->copies);
  layout->placements = SNUG_NEW(arena, snug_placement, count);
  layout->count = count;
  if (rects->least_slack < rects->most_slack) {
    /* The copies at an open side may have more than the least slack, and so need less room. */
    layout->size = (snug_vec){NAN, NAN};
  }
  bool done = next && queue && layout->placements;
  if (done) {
    queue_copies(rects, order, next, queue);
  }
  for (size_t i = 0; done && i < count; i++) {
    waiting_copy entry = queue[next[placements[i].orientation / 2]++];
    layout->placements[i] = (snug_placement){
        .item = (int32_t)entry.item,
        .bin = (int32_t)placements[i].bin,
        .position = {snug_true_position(rects, placements[i].x),
                     snug_true_position(rects, placements[i].y)},
        .angle = entry.angles[placements[i].orientation % 2],
    };
  }
  snug_arena_release(&scratch);
  return done;
}
