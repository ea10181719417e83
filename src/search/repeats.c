#include "search/repeats.h"

#include "base/random.h"
#include "base/sort.h"

/* Adding zero makes -0 the same as 0. */
static uint64_t hash_of(snug_placement placement) {
  uint64_t hash = snug_mix((uint64_t)placement.item + 1);
  hash = snug_mix(hash + snug_key_of_double(placement.position.x + 0.0));
  hash = snug_mix(hash + snug_key_of_double(placement.position.y + 0.0));
  return snug_mix(hash + snug_key_of_double(placement.angle + 0.0));
}

bool snug_sort_by_bin(snug_allocator *allocator, const snug_layout *layout,
                      snug_placement *sorted) {
  snug_arena scratch = snug_arena_make(allocator);
  snug_keyed *order = SNUG_NEW(&scratch, snug_keyed, layout->count);
  for (size_t i = 0; order && i < layout->count; i++) {
    /* A bin's number takes 24 bits, and the hash the other 40. */
    snug_placement one = layout->placements[i];
    order[i] = (snug_keyed){(uint64_t)one.bin << 40 | hash_of(one) >> 24, (uint32_t)i};
  }
  bool done = order && snug_sort_keyed(allocator, order, layout->count);
  for (size_t i = 0; done && i < layout->count; i++) {
    sorted[i] = layout->placements[order[i].index];
  }
  snug_arena_release(&scratch);
  return done;
}

typedef struct sheet {
  int32_t container;
  const snug_placement *placements;
  size_t count;
} sheet;

static bool is_same(sheet one, sheet other) {
  bool same = one.container == other.container && one.count == other.count;
  for (size_t i = 0; same && i < one.count; i++) {
    snug_placement a = one.placements[i], b = other.placements[i];
    same = a.item == b.item && a.position.x == b.position.x && a.position.y == b.position.y &&
           a.angle == b.angle;
  }
  return same;
}

bool snug_find_repeats(snug_arena *scratch, const snug_layout *layout, uint32_t *firsts) {
  snug_placement *sorted = SNUG_NEW(scratch, snug_placement, layout->count);
  sheet *sheets = SNUG_NEW(scratch, sheet, layout->bin_count);
  snug_keyed *by_hash = SNUG_NEW(scratch, snug_keyed, layout->bin_count);
  if (scratch->failed || !snug_sort_by_bin(scratch->allocator, layout, sorted)) {
    return false;
  }
  size_t next = 0;
  for (uint32_t bin = 0; bin < layout->bin_count; bin++) {
    sheets[bin] = (sheet){layout->bins[bin], sorted + next, 0};
    by_hash[bin] = (snug_keyed){(uint64_t)layout->bins[bin], bin};
    for (; next < layout->count && (uint32_t)sorted[next].bin == bin; next++) {
      sheets[bin].count++;
      by_hash[bin].key += hash_of(sorted[next]);
    }
  }
  if (!snug_sort_keyed(scratch->allocator, by_hash, layout->bin_count)) {
    return false;
  }
  /* The sort is stable, so equal sheets now follow the first of them. */
  for (size_t i = 0; i < layout->bin_count; i++) {
    uint32_t bin = by_hash[i].index;
    bool repeats = i > 0 && is_same(sheets[by_hash[i - 1].index], sheets[bin]);
    firsts[bin] = repeats ? firsts[by_hash[i - 1].index] : bin;
  }
  return true;
}
