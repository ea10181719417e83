/* The search for "fill", where the box is always the container. The start, constructions and block
 * patterns give a first layout. Then batches of attempts follow. Each keeps some of the best
 * layout's bottom, often none, and asks the beam for more value in the rest than the best layout
 * has there.
 *
 * The beam knows only values, so a required copy is offered with a bonus that is more than any
 * layout's value. The best layout is always sorted from the bottom, and changes only between
 * batches. The search is finished when many batches in a row fail though no beam was too narrow.
 * That is no proof, since a beam tries only the corners of valleys. */
#include "base/sort.h"
#include "rect/bounds/capacity.h"
#include "rect/bounds/lower_bounds.h"
#include "rect/goals/block_patterns.h"
#include "rect/goals/goals.h"
#include "rect/goals/start.h"
#include "rect/goals/tuning.h"
#include "rect/pallet/pallet.h"
#include "search/best.h"

#include <string.h>

/* What one attempt leaves behind. */
typedef struct attempt_state {
  snug_rect_layout layout; /* empty if the attempt failed */
  bool lacked_work;        /* more work would have let it try more */
} attempt_state;

typedef struct search {
  snug_rect_workspace *workspace;
  const snug_rect_instance *rects;
  snug_best best;
  snug_rect_layout layout; /* the best */
  double kinds_bound;
  double required_bonus;
  uint32_t *counts;     /* scratch, by kind */
  snug_batches batches; /* each searcher's state is an attempt_state */
  int spent_batches;    /* in a row, in which no attempt succeeded or lacked work */
} search;

static attempt_state *state_of(const search *self, int number) {
  return self->batches.rounds.searchers[number]->state;
}

static snug_rect_layout *trial_of(const search *self, int number) {
  return &state_of(self, number)->layout;
}

static bool is_at_bound(const search *self) {
  return self->layout.count == self->rects->copies ||
         snug_quality_reaches(self->best.quality, -self->kinds_bound, SNUG_AT_BOUND);
}

static void count_kinds(const snug_rect_instance *rects, const snug_rect_placement *placements,
                        uint32_t count, uint32_t *counts) {
  memset(counts, 0, rects->kind_count * sizeof *counts);
  for (uint32_t i = 0; i < count; i++) {
    counts[placements[i].orientation / 2]++;
  }
}

static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const search *self = source;
  return snug_rect_write_placements(arena, self->rects, NULL, self->layout.placements,
                                    self->layout.count, layout);
}

/* Keeps the layout if it is better than the best, or as good with more copies. */
static bool consider(search *self, const snug_rect_layout *layout) {
  count_kinds(self->rects, layout->placements, layout->count, self->counts);
  double value = 0, missing = 0;
  for (uint32_t i = 0; i < self->rects->kind_count; i++) {
    value += self->counts[i] * self->rects->kinds[i].value;
    missing += snug_max(0, (double)self->rects->kinds[i].required - self->counts[i]);
  }
  snug_quality quality = {missing, -value};
  bool as_good = !snug_quality_beats(self->best.quality, quality);
  if (!snug_quality_beats(quality, self->best.quality) &&
      !(as_good && layout->count > self->layout.count)) {
    return true;
  }
  snug_rect_layout_copy(&self->layout, layout);
  snug_best_record(&self->best, quality);
  return snug_sort_from_bottom(self->best.run->arena.allocator, self->layout.placements,
                               self->layout.count);
}

static bool try_start(search *self) {
  snug_rect_layout *layout = trial_of(self, 0);
  return !self->workspace->start ||
         (snug_read_start(self->workspace, layout) &&
          snug_insert_missing(self->workspace, self->rects->containers[0], 0, layout) &&
          consider(self, layout));
}

static bool try_constructions(search *self) {
  snug_run *run = self->best.run;
  snug_rect_layout *layout = trial_of(self, 0);
  double work_limit = run->work_done + FILL_FIRST_LAYOUT_WORK;
  bool done = true;
  for (int rule = 0; done && rule < SNUG_SEQUENCE_RULES; rule++) {
    done = snug_workspace_order(self->workspace, rule);
    snug_workspace_construct(self->workspace, self->rects->containers[0], false, layout);
    done = done && consider(self, layout);
    if (is_at_bound(self) || run->work_done >= work_limit || !snug_run_continues(run, 0)) {
      break;
    }
  }
  return done;
}

/* Fills the container with one kind alone, for the first few kinds that have many copies. */
static bool try_block_patterns(search *self) {
  const snug_rect_instance *rects = self->rects;
  const snug_orientation *sequence = self->workspace->sequence;
  snug_run *run = self->best.run;
  snug_rect_layout *layout = trial_of(self, 0);
  bool done = snug_workspace_order(self->workspace, 0);
  for (uint32_t i = 0, tried = 0; done && i < rects->copies && tried < FILL_BLOCK_KINDS; i++) {
    if (rects->containers->obstacle_count > 0 || is_at_bound(self) || !snug_run_continues(run, 0)) {
      break;
    }
    uint32_t kind = sequence[i] / 2, count = rects->kinds[kind].count;
    if (count >= BLOCK_FEWEST_COPIES && (i == 0 || sequence[i - 1] / 2 != kind)) {
      layout->count = 0;
      snug_pack_blocks(run, rects, kind, rects->containers->size, count, layout);
      done = consider(self, layout);
      tried++;
    }
  }
  return done;
}

static bool try_pallet(search *self) {
  const snug_rect_instance *rects = self->rects;
  snug_rect_layout *layout = trial_of(self, 0);
  if (rects->copies < BLOCK_FEWEST_COPIES || is_at_bound(self) ||
      !snug_run_continues(self->best.run, 0)) {
    return true;
  }
  double by_bound =
      rects->kinds->value > 0 ? round(self->kinds_bound / rects->kinds->value) : INFINITY;
  layout->count = 0;
  return snug_pack_pallet(self->best.run, rects, (uint32_t)snug_min(rects->copies, by_bound),
                          layout) &&
         consider(self, layout);
}

/* Which kinds are offered first when there are too many: those just taken out or still required,
 * then a sample of the others that favours value for area, and last those with no copies left. */
static double priority_of(const snug_rect_kind *kind, uint32_t placed, uint32_t kept,
                          snug_random *random) {
  double luck = 1 + FILL_SAMPLE_NOISE * snug_random_unit(random);
  if (placed > kept || kind->required > kept) {
    return INFINITY;
  }
  return kind->count > kept ? kind->value / snug_size_area(kind->size) * luck : -1;
}

/* Offers the copies that the repacking does not keep, and sets the value to beat: that of the
 * copies taken out. */
static bool list_supply(const search *self, snug_arena *scratch, snug_searcher *searcher,
                        snug_repacking *repacking) {
  const snug_rect_instance *rects = self->rects;
  uint32_t kinds = rects->kind_count, taken_out = self->layout.count - repacking->kept_count;
  /* A kind may need two entries, for its required copies and for the others. */
  uint32_t offered =
      (uint32_t)snug_min(kinds, snug_min(BEAM_MOST_KINDS / 2.0, FILL_SAMPLED_KINDS + taken_out));
  snug_supply *supply = SNUG_NEW(scratch, snug_supply, 2 * (size_t)offered);
  uint32_t *kept = SNUG_NEW(scratch, uint32_t, kinds), *placed = SNUG_NEW(scratch, uint32_t, kinds);
  snug_keyed *order = SNUG_NEW(scratch, snug_keyed, kinds);
  if (scratch->failed) {
    return false;
  }
  count_kinds(rects, self->layout.placements, repacking->kept_count, kept);
  count_kinds(rects, self->layout.placements, self->layout.count, placed);
  for (uint32_t i = 0; i < kinds; i++) {
    double priority = priority_of(&rects->kinds[i], placed[i], kept[i], &searcher->random);
    order[i] = (snug_keyed){offered < kinds ? snug_key_of_double(-priority) : 0, i};
  }
  if (!snug_sort_keyed(scratch->allocator, order, kinds)) {
    return false;
  }
  for (uint32_t i = 0; i < kinds; i++) {
    uint32_t index = order[i].index, taken = placed[index] - kept[index];
    const snug_rect_kind *kind = &rects->kinds[index];
    uint32_t required = (uint32_t)snug_max(0, (double)kind->required - kept[index]);
    uint32_t optional = kind->count - kept[index] - required;
    repacking->value_to_beat +=
        taken * kind->value + snug_min(required, taken) * self->required_bonus;
    if (i < offered && repacking->needs_all) {
      supply[repacking->supply_count++] = (snug_supply){index, kind->count, 0};
    } else if (i < offered) {
      double with_bonus = kind->value + self->required_bonus;
      supply[repacking->supply_count++] = (snug_supply){index, required, with_bonus};
      supply[repacking->supply_count++] = (snug_supply){index, optional, kind->value};
    }
  }
  repacking->supply = supply;
  repacking->value_to_beat *= 1 + SNUG_SAME_COST;
  searcher->work += 5.0 * self->layout.count + (offered < kinds ? 100.0 : 20.0) * kinds;
  return true;
}

/* Whether there is area for every copy, and one search can take them all. */
static bool all_might_fit(const snug_rect_instance *rects) {
  return rects->area <= snug_free_area(rects->containers, rects->space, 0) &&
         rects->copies <= BEAM_MOST_KINDS / 2 && rects->kind_count <= FILL_SAMPLED_KINDS;
}

static void run_attempt(const void *context, snug_searcher *searcher) {
  const search *self = context;
  const snug_fill_attempt *attempt = &BEAM_FILL_ATTEMPTS[searcher->number];
  const snug_rect_layout *best = &self->layout;
  attempt_state *state = searcher->state;
  snug_rect_layout *trial = &state->layout;
  trial->count = 0;
  state->lacked_work = true;
  if (!snug_searcher_continues(searcher)) {
    return;
  }
  double work = self->batches.work * attempt->work_share;
  uint32_t top = snug_affordable_copies(self->rects, best->count, work, &searcher->random);
  bool offers_all = top == best->count && self->rects->kind_count <= FILL_SAMPLED_KINDS;
  if (top == best->count && attempt->keeps_bottom && top >= FILL_FEWEST_TO_KEEP_BOTTOM) {
    top = snug_draw_top(top, &searcher->random);
  }
  uint32_t kept = best->count - top;
  snug_repacking repacking = {.rects = self->rects,
                              .container = self->rects->containers[0],
                              .kept = best->placements,
                              .kept_count = kept,
                              .cut_y = kept > 0 ? best->placements[kept].y : 0,
                              .needs_all =
                                  attempt->seeks_all && kept == 0 && all_might_fit(self->rects),
                              .work = work};
  snug_beam_result result = {.placements = trial->placements + kept};
  snug_arena scratch = snug_arena_make(searcher->run->arena.allocator);
  searcher->out_of_memory = !list_supply(self, &scratch, searcher, &repacking) ||
                            !snug_repack(&repacking, searcher, &result);
  snug_arena_release(&scratch);
  state->lacked_work = !offers_all || result.cut_short;
  if (result.found) {
    memcpy(trial->placements, best->placements, kept * sizeof *trial->placements);
    trial->count = kept + result.count;
    searcher->ends_round = trial->count == self->rects->copies;
  }
}

static bool run_batch(search *self) {
  bool done = snug_batches_run(&self->batches);
  self->spent_batches++;
  for (int i = 0; done && i < self->batches.rounds.counted; i++) {
    const attempt_state *state = state_of(self, i);
    if (state->lacked_work || state->layout.count > 0) {
      self->spent_batches = 0;
    }
    done = state->layout.count == 0 || consider(self, &state->layout);
  }
  return done;
}

/* With one kind, the bound on bins tells how many copies one box can hold, which may beat `bound`.
 */
static double bound_for_kinds(const snug_rect_instance *rects, double bound) {
  if (rects->kind_count != 1 || rects->copies == 0 || rects->copies >= rects->most_copies) {
    return bound;
  }
  snug_rect_kind kind = rects->kinds[0];
  snug_rect_instance fewer = *rects;
  fewer.kinds = &kind;
  uint32_t low = 1, high = kind.count;
  while (low < high) {
    kind.count = high - (high - low) / 2;
    if (snug_least_boxes(&fewer, fewer.space) <= 1) {
      low = kind.count;
    } else {
      high = kind.count - 1;
    }
  }
  return snug_min(bound, low * kind.value);
}

bool snug_solve_fill(snug_rect_workspace *workspace, snug_outcome *outcome) {
  const snug_rect_instance *rects = &workspace->rects;
  snug_run *run = workspace->run;
  search self = {workspace,
                 rects,
                 snug_best_make(run, SNUG_FILL, outcome, write_layout, &self),
                 .kinds_bound = bound_for_kinds(rects, outcome->bound),
                 .required_bonus = outcome->bound + 1,
                 .counts = SNUG_NEW(&run->arena, uint32_t, rects->kind_count)};
  if (!snug_bound_value(run->arena.allocator, rects, &self.kinds_bound)) {
    return false;
  }
  double most_copies = snug_most_true_copies(rects);
  if (rects->equivalent) {
    outcome->bound = self.kinds_bound;
  } else if (isfinite(most_copies)) {
    outcome->bound = snug_min(outcome->bound, most_copies * rects->kinds->value);
  }
  snug_rounds *rounds = &self.batches.rounds;
  bool done = self.counts && snug_rect_layout_init(&run->arena, rects, &self.layout) &&
              snug_rounds_init(rounds, run, &run->arena, SNUG_BATCH_SIZE, sizeof(attempt_state),
                               run_attempt, &self);
  for (int i = 0; done && i < SNUG_BATCH_SIZE; i++) {
    done = snug_rect_layout_init(&run->arena, rects, trial_of(&self, i));
  }
  done = done && try_start(&self) && try_constructions(&self) && try_block_patterns(&self) &&
         try_pallet(&self);
  while (done && !is_at_bound(&self) && self.spent_batches < FILL_SPENT_BATCHES &&
         snug_run_continues(run, 0)) {
    done = run_batch(&self);
  }
  return done && snug_best_finish(&self.best);
}
