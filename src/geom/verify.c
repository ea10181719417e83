/* The verifier's geometric half checks where shapes lie, and stops at the first rule broken. Counts
 * and stated figures are checked in lua/snug/result/verify.lua. The verifier trusts nothing but the
 * instance and the placements, and shares no logic with any solver.
 *
 * A rule is about either one placement or the copies in one bin. docs/architecture.md says how to
 * add one. */
#include "geom/verify.h"

#include "geom/tolerance.h"
#include "geom/verify_guillotine.h"
#include "geom/verify_spacing.h"

/* Whether one placement, a copy of `item`, keeps the rule. */
typedef bool placement_rule(const snug_claim *claim, const snug_item *item,
                            const snug_placement *placement);

/* Sets `violation` if the bin breaks the rule. Returns false when out of memory. */
typedef bool bin_rule(snug_arena *scratch, const snug_claim *claim, snug_bin_contents contents,
                      snug_violation *violation);

static bool has_allowed_angle(const snug_claim *claim, const snug_item *item,
                              const snug_placement *placement) {
  (void)claim;
  return item->shape.kind == SNUG_CIRCLE || snug_angles_allow(item->angles, placement->angle);
}

static bool is_multiple(double length, double step) {
  return fabs(length - round(length / step) * step) <= SNUG_ROUNDING * fabs(length);
}

static bool is_aligned(const snug_claim *claim, const snug_item *item,
                       const snug_placement *placement) {
  double align = claim->instance->align;
  return align == 0 || !snug_shape_placed_by_corner(&item->shape) ||
         (is_multiple(placement->position.x, align) && is_multiple(placement->position.y, align));
}

/* The rules are checked in this order, so each may rely on those before it. */
static const struct {
  placement_rule *is_kept;
  snug_violation_kind violation;
} PLACEMENT_RULES[] = {
    {has_allowed_angle, SNUG_BAD_ANGLE},
    {is_aligned, SNUG_NOT_ALIGNED},
};

static bin_rule *const BIN_RULES[] = {
    snug_verify_spacing,
    snug_verify_guillotine,
};

static snug_violation check_placements(const snug_claim *claim) {
  for (size_t i = 0; i < claim->layout.count; i++) {
    const snug_item *item = snug_placed_item(claim->instance, claim->layout, i);
    for (size_t rule = 0; rule < sizeof PLACEMENT_RULES / sizeof *PLACEMENT_RULES; rule++) {
      if (PLACEMENT_RULES[rule].is_kept(claim, item, &claim->layout.placements[i])) {
        continue;
      }
      if (!claim->standings) {
        return (snug_violation){.kind = PLACEMENT_RULES[rule].violation, .placement = (int32_t)i};
      }
      claim->standings[i] = SNUG_FAULTY;
    }
  }
  return (snug_violation){.kind = SNUG_VALID};
}

static bool check_bin(snug_allocator *allocator, const snug_claim *claim,
                      snug_bin_contents contents, snug_violation *violation) {
  size_t rule_count = sizeof BIN_RULES / sizeof *BIN_RULES;
  bool done = true;
  for (size_t rule = 0; rule < rule_count && done && violation->kind == SNUG_VALID; rule++) {
    snug_arena scratch = snug_arena_make(allocator);
    done = BIN_RULES[rule](&scratch, claim, contents, violation);
    snug_arena_release(&scratch);
  }
  if (claim->standings && violation->kind != SNUG_VALID) {
    /* A rule that cannot tell which copies to blame has stopped, so none in the bin is cleared. */
    for (int32_t copy = 0; copy < contents.count; copy++) {
      claim->standings[snug_placement_in_bin(contents, copy)] = SNUG_FAULTY;
    }
    violation->kind = SNUG_VALID;
  }
  return done;
}

/* Sorts the placements by bin, and checks each bin that holds any. */
static bool check_bins(snug_arena *arena, const snug_claim *claim, snug_violation *violation) {
  snug_layout layout = claim->layout;
  if (claim->bin_count == 1 && layout.count > 0) {
    snug_bin_contents everything = {.bin = claim->bins, .count = (int32_t)layout.count};
    return check_bin(arena->allocator, claim, everything, violation);
  }
  snug_keyed *by_bin = SNUG_NEW(arena, snug_keyed, layout.count);
  if (!by_bin) {
    return false;
  }
  for (size_t i = 0; i < layout.count; i++) {
    by_bin[i] = (snug_keyed){(uint64_t)layout.placements[i].bin, (uint32_t)i};
  }
  bool done = snug_sort_keyed(arena->allocator, by_bin, layout.count);
  size_t next = 0;
  while (next < layout.count && done && violation->kind == SNUG_VALID) {
    uint64_t bin = by_bin[next].key;
    snug_bin_contents contents = {.bin = &claim->bins[bin], .copies = &by_bin[next]};
    for (; next < layout.count && by_bin[next].key == bin; next++) {
      contents.count++;
    }
    done = check_bin(arena->allocator, claim, contents, violation);
  }
  return done;
}

bool snug_verify(snug_allocator *allocator, const snug_claim *claim, snug_violation *violation) {
  *violation = check_placements(claim);
  snug_arena arena = snug_arena_make(allocator);
  bool done = check_bins(&arena, claim, violation);
  snug_arena_release(&arena);
  return done;
}

bool snug_find_faulty(snug_allocator *allocator, snug_claim claim, snug_standing *standings) {
  snug_violation violation;
  claim.standings = standings;
  return snug_verify(allocator, &claim, &violation);
}
