#include "geom/outcome.h"

bool snug_sketch_outcome(const void *source, snug_arena *arena, snug_outcome *outcome) {
  const snug_outcome *best = source;
  outcome->layout =
      (snug_layout){SNUG_NEW(arena, snug_placement, best->layout.count), best->layout.count};
  outcome->bins = SNUG_NEW(arena, int32_t, best->bin_count);
  outcome->bin_count = best->bin_count;
  outcome->size = best->size;
  if (!outcome->layout.placements || !outcome->bins) {
    return false;
  }
  for (size_t i = 0; i < best->layout.count; i++) {
    outcome->layout.placements[i] = best->layout.placements[i];
  }
  for (size_t i = 0; i < best->bin_count; i++) {
    outcome->bins[i] = best->bins[i];
  }
  return true;
}
