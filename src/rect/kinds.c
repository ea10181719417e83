#include "rect/kinds.h"

#include "base/random.h"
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

static int64_t space_along(const snug_kinds *set, double side) {
  if (isinf(side)) {
    return SNUG_UNBOUNDED;
  }
  int64_t space = snug_units_down(set->units, side) - 2 * set->margin + set->gap;
  return space > 0 ? space : 0;
}

/* A length that truly fits, but not once rounded up, takes the whole space. */
static int64_t grown_length(const snug_kinds *set, double length, double side, int64_t space) {
  int64_t grown = snug_units_up(set->units, length) + set->gap;
  bool truly_fits = length + 2 * set->instance->margin <= side * (1 + SNUG_REPRESENTATION);
  return grown > space && space > 0 && truly_fits ? space : grown;
}

static bool face_fits(const snug_kinds *set, const snug_item *item, unsigned parity,
                      snug_size *size) {
  snug_vec own = item->shape.size, sides = set->instance->containers[0].box.max;
  if (isnan(quarter_angle(item->angles, parity))) {
    return false;
  }
  size->width = grown_length(set, parity ? own.y : own.x, sides.x, set->space.width);
  size->height = grown_length(set, parity ? own.x : own.y, sides.y, set->space.height);
  return size->width <= set->space.width && size->height <= set->space.height;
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
  *kind = (snug_kind){.size = flat, .turns = turns};
  return turned;
}

/* An open-addressed table of kind indices plus one. It starts small to stay in the cache. */
typedef struct kind_table {
  uint32_t *slots;
  size_t size;
} kind_table;

static uint32_t *find_slot(kind_table table, const snug_kind *kinds, const snug_kind *kind) {
  size_t slot = snug_mix(snug_mix((uint64_t)kind->size.width) + (uint64_t)kind->size.height);
  for (;; slot++) {
    uint32_t *entry = &table.slots[slot & (table.size - 1)];
    const snug_kind *known = *entry ? &kinds[*entry - 1] : kind;
    if (known->size.width == kind->size.width && known->size.height == kind->size.height &&
        known->turns == kind->turns) {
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
    set->kinds[*slot - 1].count += (uint32_t)item->count;
    set->copies += (uint32_t)item->count;
    set->area += (double)kind.size.width * (double)kind.size.height * item->count;
    set->item_faces[i] = 2 * (*slot - 1) + (uint32_t)turned;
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
  snug_vec sides = instance->containers[0].box.max;
  set->space = (snug_size){space_along(set, sides.x), space_along(set, sides.y)};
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
  for (int32_t i = 0; i < set->instance->item_count; i++) {
    if (i + 24 < set->instance->item_count) {
      __builtin_prefetch(&set->instance->items[order[i + 24]].angles);
      __builtin_prefetch(&set->item_faces[order[i + 24]]);
    }
    const snug_item *item = &set->instance->items[order[i]];
    snug_face face = set->item_faces[order[i]];
    if (face / 2 == SNUG_NO_KIND) {
      continue;
    }
    claimant entry = {order[i], {(uint16_t)quarter_angle(item->angles, face % 2), 0}};
    if (set->kinds[face / 2].turns) {
      entry.angles[1] = (uint16_t)quarter_angle(item->angles, 1 - face % 2);
    }
    for (int32_t copy = 0; copy < item->count; copy++) {
      queue[next[face / 2]++] = entry;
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
        .position = {snug_units_length(set->units, spots[i].x + set->margin),
                     snug_units_length(set->units, spots[i].y + set->margin)},
        .angle = entry.angles[spots[i].face % 2],
    };
  }
  snug_arena_release(&scratch);
  return done;
}
