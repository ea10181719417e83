#include "objective/whole.h"

#include "search/layout.h"

typedef struct whole_scorer {
  snug_fixed fixed;
  const snug_objective *objective;
  /* The steps on the way from the remainder's numbered layout to the whole's. */
  snug_layout rest, joined;
  int32_t *bin_numbers;
  snug_copies numbered;
} whole_scorer;

static snug_score score_whole(void *context, const snug_copies *layout) {
  whole_scorer *self = context;
  self->rest.count = 0;
  for (int32_t number = 0; number < layout->count; number++) {
    if (snug_copy_is_placed(&layout->copies[number])) {
      self->rest.placements[self->rest.count++] = layout->copies[number].placement;
    }
  }
  self->rest.bins = layout->bins;
  self->rest.bin_count = (size_t)layout->bin_count;
  snug_fixed_join(&self->fixed, &self->rest, self->bin_numbers, &self->joined);
  snug_copies_read(&self->numbered, &self->joined);
  return snug_objective_score(self->objective, &self->numbered);
}

bool snug_whole_term(snug_arena *arena, const snug_instance *whole, snug_fixed fixed,
                     const snug_objective *objective, snug_term *term) {
  whole_scorer *self = SNUG_NEW(arena, whole_scorer, 1);
  if (!self || !snug_copies_init(arena, whole, &self->numbered)) {
    return false;
  }
  size_t copies = (size_t)self->numbered.count, bins = snug_bin_room(&self->numbered);
  self->fixed = fixed;
  self->objective = objective;
  self->bin_numbers = SNUG_NEW(arena, int32_t, bins);
  *term = (snug_term){SNUG_TERM_FUNCTION, .weight = 1, .function = score_whole, .context = self};
  return self->bin_numbers && snug_layout_init(arena, copies, 0, &self->rest) &&
         snug_layout_init(arena, copies, bins, &self->joined);
}
