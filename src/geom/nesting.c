#include "geom/nesting.h"

#include "geom/pairs.h"

typedef struct holder_search {
  const snug_instance *instance;
  snug_layout layout;
  int32_t *holders;
} holder_search;

static double radius_of(const holder_search *self, int32_t placement) {
  return self->instance->items[self->layout.placements[placement].item].shape.radius;
}

/* In a valid layout, a circle whose centre lies in a larger one is inside it. */
static bool note_pair(void *context, const snug_entry *one, const snug_entry *other) {
  holder_search *self = context;
  bool one_is_larger = radius_of(self, one->owner) > radius_of(self, other->owner);
  int32_t outer = one_is_larger ? one->owner : other->owner,
          inner = one_is_larger ? other->owner : one->owner;
  const snug_placement *placements = self->layout.placements;
  double apart = snug_length(snug_sub(placements[outer].position, placements[inner].position));
  bool holds = placements[outer].bin == placements[inner].bin && apart < radius_of(self, outer);
  int32_t known = self->holders[inner] - 1;
  if (holds && (known < 0 || radius_of(self, outer) < radius_of(self, known))) {
    self->holders[inner] = outer + 1;
  }
  return true;
}

int32_t *snug_find_holders(snug_arena *arena, const snug_instance *instance, snug_layout layout) {
  holder_search self = {instance, layout, SNUG_NEW(arena, int32_t, layout.count)};
  snug_entry *entries = SNUG_NEW(arena, snug_entry, layout.count);
  if (arena->failed) {
    return NULL;
  }
  /* The bins are laid side by side, well apart, so that few pairs span two of them. */
  double bin_stride = 0;
  for (size_t i = 0; i < layout.count; i++) {
    bin_stride = snug_max(bin_stride, 4 * fabs(layout.placements[i].position.x));
  }
  size_t count = 0;
  for (size_t i = 0; i < layout.count; i++) {
    const snug_placement *placement = &layout.placements[i];
    if (instance->items[placement->item].shape.kind == SNUG_CIRCLE) {
      snug_vec centre = {placement->position.x + placement->bin * bin_stride,
                         placement->position.y};
      snug_box box = snug_box_grown((snug_box){centre, centre}, radius_of(&self, (int32_t)i));
      entries[count++] = (snug_entry){.box = box, .owner = (int32_t)i};
    }
  }
  bool done = snug_visit_near_pairs(arena->allocator, entries, count, 0, note_pair, &self);
  return done ? self.holders : NULL;
}
