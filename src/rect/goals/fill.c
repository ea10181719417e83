#include "base/sort.h"
#include "rect/beam/batch.h"
#include "rect/bounds/lower_bounds.h"
#include "rect/goals/block_patterns.h"
#include "rect/goals/goals.h"
#include "search/bounds.h"

#include <string.h>

/* Constructions and block patterns give a first layout. Then each attempt keeps some of its bottom,
 * often none, and asks the beam for more value in the rest. */

static const double WORK_FOR_CONSTRUCTIONS = 5e7;
enum { BLOCK_KINDS = 4, FEWEST_BLOCK_COPIES = 8, MOST_OFFERED = 300 };

typedef struct search {
  snug_rect_workspace *workspace;
  const snug_rect_instance *rects;
  double bound, floor; /* on the value: for the instance, and for the kinds */
  double bonus;        /* a required copy's worth beyond its value; more than any layout's value */
  snug_rect_layout best; /* sorted from the bottom */
  double value, missing;
  uint32_t *counts; /* scratch, by kind */
  snug_rect_layout trials[SNUG_BATCH_SIZE];
} search;

static bool is_settled(const search *self) {
  return self->best.count == self->rects->copies ||
         (self->missing == 0 && snug_fill_reaches(self->value, self->floor));
}

static void count_kinds(const snug_rect_instance *rects, const snug_rect_placement *spots,
                        uint32_t count, uint32_t *counts) {
  memset(counts, 0, rects->kind_count * sizeof *counts);
  for (uint32_t i = 0; i < count; i++) {
    counts[spots[i].orientation / 2]++;
  }
}

static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const search *self = source;
  return snug_rect_write_placements(arena, self->rects, NULL, self->best.placements,
                                    self->best.count, layout);
}

static bool consider(search *self, const snug_rect_layout *spots) {
  count_kinds(self->rects, spots->placements, spots->count, self->counts);
  double value = 0, missing = 0;
  for (uint32_t i = 0; i < self->rects->kind_count; i++) {
    value += self->counts[i] * self->rects->kinds[i].value;
    missing += snug_max(0, (double)self->rects->kinds[i].required - self->counts[i]);
  }
  bool as_good = value >= self->value * (1 - 1e-12) && spots->count > self->best.count;
  if (missing != self->missing ? missing > self->missing
                               : value <= self->value * (1 + 1e-12) && !as_good) {
    return true;
  }
  snug_rect_layout_copy(&self->best, spots);
  self->value = value;
  self->missing = missing;
  if (missing == 0) {
    snug_run_report(self->workspace->run, value, self->bound, write_layout, self);
  }
  return snug_sort_from_bottom(self->workspace->run->arena.allocator, self->best.placements,
                               self->best.count);
}

static bool construct_first(search *self) {
  snug_rect_workspace *workspace = self->workspace;
  snug_run *run = workspace->run;
  const snug_rect_container *space = self->rects->containers;
  snug_rect_layout *spots = &self->trials[0];
  bool done = true;
  for (int rule = 0; done && rule < SNUG_SEQUENCE_RULES &&
                     (rule == 0 || (!is_settled(self) && run->work_done < WORK_FOR_CONSTRUCTIONS &&
                                    snug_run_continues(run, 0)));
       rule++) {
    done = snug_workspace_order(workspace, rule);
    snug_workspace_construct(workspace, *space, false, spots);
    done = done && consider(self, spots);
  }
  done = done && snug_workspace_order(workspace, 0);
  for (uint32_t rank = 0, tried = 0;
       done && rank < self->rects->copies && tried < BLOCK_KINDS && !space->obstacle_count &&
       !is_settled(self) && snug_run_continues(run, 0);
       rank++) {
    uint32_t kind = workspace->sequence[rank] / 2, count = self->rects->kinds[kind].count;
    if (count >= FEWEST_BLOCK_COPIES && (rank == 0 || workspace->sequence[rank - 1] / 2 != kind)) {
      spots->count = 0;
      snug_run_charge(run,
                      snug_pack_blocks(self->rects, kind, space->size, count, run->seed, spots));
      done = consider(self, spots);
      tried++;
    }
  }
  return done;
}

/* Lists what is not kept. Of very many kinds it offers those just taken out, and a sample of the
 * others that favours value for area. */
static bool list_stock(const search *self, snug_arena *scratch, snug_attempt *attempt,
                       snug_repacking *job) {
  const snug_rect_instance *rects = self->rects;
  uint32_t *kept = SNUG_NEW(scratch, uint32_t, rects->kind_count),
           *placed = SNUG_NEW(scratch, uint32_t, rects->kind_count);
  snug_keyed *order = SNUG_NEW(scratch, snug_keyed, rects->kind_count);
  uint32_t offered = (uint32_t)snug_min(
      rects->kind_count,
      snug_min(SNUG_MOST_PIECES / 2.0, MOST_OFFERED + self->best.count - job->kept_count));
  snug_supply *stock = SNUG_NEW(scratch, snug_supply, 2 * (size_t)offered);
  if (scratch->failed) {
    return false;
  }
  count_kinds(rects, self->best.placements, job->kept_count, kept);
  count_kinds(rects, self->best.placements, self->best.count, placed);
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    const snug_rect_kind *kind = &rects->kinds[i];
    double appeal =
        kind->value / snug_size_area(kind->size) * (1 + 0.2 * snug_random_unit(&attempt->random));
    appeal = placed[i] > kept[i] || kind->required > kept[i] ? INFINITY
             : kind->count > kept[i]                         ? appeal
                                                             : -1;
    order[i] = (snug_keyed){offered < rects->kind_count ? snug_key_of_double(-appeal) : 0, i};
  }
  if (!snug_sort_keyed(scratch->allocator, order, rects->kind_count)) {
    return false;
  }
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    uint32_t index = order[i].index;
    const snug_rect_kind *kind = &rects->kinds[index];
    uint32_t owed = (uint32_t)snug_max(0, (double)kind->required - kept[index]);
    job->to_beat += (placed[index] - kept[index]) * kind->value +
                    snug_min(owed, placed[index] - kept[index]) * self->bonus;
    if (i < offered && job->all) {
      stock[job->stock_count++] = (snug_supply){index, kind->count, 0};
    } else if (i < offered) {
      stock[job->stock_count++] = (snug_supply){index, owed, kind->value + self->bonus};
      stock[job->stock_count++] =
          (snug_supply){index, kind->count - kept[index] - owed, kind->value};
    }
  }
  job->stock = stock;
  job->to_beat *= 1 + 1e-12;
  attempt->spent +=
      5.0 * self->best.count + (offered < rects->kind_count ? 100.0 : 20.0) * rects->kind_count;
  return true;
}

static void attempt_fill(void *context, snug_attempt *attempt) {
  search *self = context;
  const snug_rect_instance *rects = self->rects;
  const snug_rect_layout *best = &self->best;
  uint32_t tail = snug_tail_length(rects, best->count, attempt->work, &attempt->random);
  if (tail == best->count && attempt->number >= SNUG_BATCH_SIZE / 2 && best->count > 12) {
    tail = (uint32_t)(tail * (0.2 + 0.6 * snug_random_unit(&attempt->random)));
  }
  uint32_t kept = best->count - tail;
  bool may_all_fit = rects->area <= snug_free_area(rects->containers, rects->space, 0) &&
                     rects->copies <= SNUG_MOST_PIECES / 2;
  snug_repacking job = {.rects = rects,
                        .space = rects->containers[0],
                        .kept = best->placements,
                        .kept_count = kept,
                        .floor = kept ? best->placements[kept].y : 0,
                        .all = kept == 0 && may_all_fit && rects->kind_count <= MOST_OFFERED &&
                               attempt->number % 2,
                        .work = attempt->work,
                        .random = &attempt->random,
                        .run = self->workspace->run,
                        .worker = attempt->worker,
                        .cancel_from = attempt->cancel_from,
                        .number = attempt->number};
  snug_rect_layout *spots = &self->trials[attempt->number];
  snug_beam_result result = {.spots = spots->placements + kept};
  snug_arena scratch = snug_arena_make(job.run->arena.allocator);
  attempt->out_of_memory =
      !list_stock(self, &scratch, attempt, &job) || !snug_repack(&job, &result);
  snug_arena_release(&scratch);
  attempt->spent += result.work;
  if (result.found) {
    memcpy(spots->placements, best->placements, kept * sizeof *spots->placements);
    spots->count = kept + result.count;
    attempt->settles = spots->count == rects->copies;
  }
}

/* With one kind, the bounds on boxes tell how many copies one box can hold. */
static double value_floor(const search *self) {
  snug_rect_instance fewer = *self->rects;
  if (fewer.kind_count != 1 || fewer.copies == 0 || fewer.copies >= fewer.most_copies) {
    return self->bound;
  }
  snug_rect_kind kind = fewer.kinds[0];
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
  return snug_min(self->bound, low * kind.value);
}

bool snug_solve_fill(snug_rect_workspace *workspace, snug_outcome *outcome) {
  const snug_rect_instance *rects = &workspace->rects;
  snug_run *run = workspace->run;
  search self = {.workspace = workspace,
                 .rects = rects,
                 .bound = outcome->bound,
                 .bonus = outcome->bound + 1,
                 .missing = INFINITY,
                 .counts = SNUG_NEW(&run->arena, uint32_t, rects->kind_count)};
  self.floor = value_floor(&self);
  outcome->bound = self.bound = rects->equivalent ? self.floor : self.bound;
  snug_rect_layout_init(&run->arena, rects, &self.best);
  for (int i = 0; i < SNUG_BATCH_SIZE; i++) {
    snug_rect_layout_init(&run->arena, rects, &self.trials[i]);
  }
  bool done = !run->arena.failed && construct_first(&self);
  snug_batcher batcher = {.run = run, .search = attempt_fill, .context = &self};
  while (done && !is_settled(&self) && snug_run_continues(run, 0)) {
    for (int i = 0; i < SNUG_BATCH_SIZE; i++) {
      self.trials[i].count = 0;
    }
    int counted = snug_batch_run(&batcher);
    done = counted >= 0;
    for (int i = 0; done && i < counted; i++) {
      done = self.trials[i].count == 0 || consider(&self, &self.trials[i]);
    }
  }
  outcome->found = true;
  outcome->optimal = snug_fill_reaches(self.value, self.bound);
  return done && write_layout(&self, &run->arena, &outcome->layout);
}
