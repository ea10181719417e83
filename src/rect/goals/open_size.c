/* The search for "strip", "square" and "area". The start, if there is one, and constructions give a
 * first layout. Then batches of attempts follow, until the best layout meets the kinds' bound or
 * the budget ends. Each attempt picks a box that would be better (choose_box.c), and asks the beam
 * whether every copy fits it. Where that is too much work, it keeps the bottom of a layout and
 * searches the rest. A few attempts squeeze the best layout into their box instead (bin_search.c).
 *
 * The batches take turns with up to four other searches, and those that gain get more of the
 * budget (search/turns.h): packing the large copies first, the skyline's perturbation, the
 * assembly of a perfect packing from blocks, and the exact test.
 *
 * Where the sides are powers of two, several boxes have the least area. Some of the budget that is
 * left at the end goes to batches that try the squarer ones.
 *
 * Attempts only read the search's state, which changes between batches: a layout that was found may
 * become the best, and a box that was proved too small raises the bound. The best layout is always
 * sorted from the bottom. */
#include "rect/assembly/assembly.h"
#include "rect/exact/prover.h"
#include "rect/goals/bin_search.h"
#include "rect/goals/choose_box.h"
#include "rect/goals/goals.h"
#include "rect/goals/large_first.h"
#include "rect/goals/perturbed_strip.h"
#include "rect/goals/start.h"
#include "search/turns.h"

/* One attempt's box, and what came of it. */
typedef struct trial {
  snug_rect_layout layout;
  snug_size box;
  bool found;
  bool raises_bound; /* the box is proved too small, and with it every cheaper one */
} trial;

typedef struct search {
  snug_rect_workspace *workspace;
  const snug_rect_instance *rects;
  snug_best best;
  snug_rect_layout layout; /* the best */
  snug_box_chooser chooser;
  snug_size squarer_box; /* if it has a height, every attempt takes this box */
  snug_batches batches;
  double turn_work; /* planned for the present turn, unless that is a batch */
  snug_rounds large_first;
  uint32_t large_count;
  snug_perturbed_strip perturbed;
  snug_assembly assembly;
  snug_prover prover;
} search;

static trial *trial_of(const search *self, int number) {
  return self->batches.rounds.searchers[number]->state;
}

static bool is_at_bound(const search *self) {
  return self->best.quality.cost <= self->chooser.kinds_bound * (1 + SNUG_ROUNDING);
}

static void raise_bound(search *self, double kinds_bound) {
  if (kinds_bound > self->chooser.kinds_bound) {
    self->chooser.kinds_bound = kinds_bound;
    self->best.outcome->bound = snug_true_box_bound(self->rects, kinds_bound);
  }
}

static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const search *self = source;
  layout->size = snug_box_true_size(self->rects, self->chooser.extent);
  return snug_rect_write_placements(arena, self->rects, NULL, self->layout.placements,
                                    self->layout.count, layout);
}

/* Keeps the layout if it is the best so far. Whole units are exact, so the least gain counts. */
static bool consider(search *self, const snug_rect_layout *layout) {
  snug_size extent = snug_rect_layout_extent(self->rects, layout);
  double cost = snug_box_cost(self->rects, extent), missing = self->rects->copies - layout->count;
  snug_quality quality = {missing, missing > 0 ? INFINITY : cost};
  bool is_better = snug_quality_beats_by(quality, self->best.quality, SNUG_ROUNDING);
  bool wins_tie = missing == 0 && cost == self->best.quality.cost &&
                  snug_is_squarer(self->rects, extent, self->chooser.extent);
  if (isinf(cost) || !(is_better || wins_tie)) {
    return true;
  }
  snug_rect_layout_copy(&self->layout, layout);
  self->chooser.extent = extent;
  if (is_better) {
    snug_best_record(&self->best, quality);
  }
  return snug_sort_from_bottom(self->best.run->arena.allocator, self->layout.placements,
                               self->layout.count);
}

static snug_rect_container container_of(const search *self, snug_size box) {
  snug_rect_container container = self->rects->containers[0];
  container.size = box;
  return container;
}

static bool construct_first_layout(search *self) {
  snug_run *run = self->best.run;
  snug_rect_layout *layout = &trial_of(self, 0)->layout;
  bool one_width = self->chooser.widths.first == self->chooser.widths.last;
  int width_count = one_width ? 1 : BOX_FIRST_WIDTHS;
  double work_limit = run->work_done + (one_width ? BOX_ONE_WIDTH_WORK : BOX_MANY_WIDTHS_WORK);
  bool done = true;
  for (int rule = 0; done && rule < SNUG_SEQUENCE_RULES; rule++) {
    done = snug_workspace_order(self->workspace, rule);
    for (int i = 0; done && i < width_count; i++) {
      int64_t width = snug_first_width(&self->chooser, i);
      snug_size box = {width, snug_height_below_cost(self->rects, width, INFINITY)};
      snug_built built =
          snug_workspace_construct(self->workspace, container_of(self, box), false, layout);
      bool cut_short =
          !built.complete && snug_run_stopped(run) && snug_run_stopped(run) != SNUG_STOP_EFFORT;
      done = cut_short || consider(self, layout);
      if (is_at_bound(self) || run->work_done > work_limit || !snug_run_continues(run, 0)) {
        return done;
      }
    }
  }
  return done;
}

/* Constructs a start of this width and any height, on the searcher's thread. */
static bool construct_start(const search *self, snug_arena *scratch, snug_searcher *searcher,
                            int64_t width, snug_rect_layout *start) {
  snug_constructor constructor;
  if (!snug_constructor_init(scratch, &self->workspace->tables, true, &constructor) ||
      !snug_rect_layout_init(scratch, self->rects, start)) {
    return false;
  }
  snug_construction plan = {.sequence = self->workspace->sequence,
                            .container = container_of(self, (snug_size){width, SNUG_UNBOUNDED}),
                            .target = SNUG_UNBOUNDED,
                            .excess_limit = INFINITY,
                            .placements = start->placements,
                            .run = searcher->run,
                            .worker = searcher->worker};
  snug_built built = snug_construct(&constructor, &plan);
  start->count = built.placed;
  searcher->work += built.work;
  return true;
}

/* Keeps what of the start lies in the repacking's box and below its `top` highest copies. Writes
 * the kept placements to the front of `placements`, and the others behind them. */
static void keep_bottom(const snug_rect_layout *start, uint32_t top, snug_repacking *repacking,
                        snug_rect_placement *placements) {
  snug_size box = repacking->container.size;
  uint32_t below_top = start->count - top, back = start->count;
  repacking->cut_y = snug_lesser(start->placements[below_top].y, box.height);
  for (uint32_t i = 0; i < start->count; i++) {
    snug_rect_placement one = start->placements[i];
    if (i < below_top && one.y <= repacking->cut_y &&
        snug_lies_within(repacking->rects, one, box)) {
      placements[repacking->kept_count++] = one;
    } else {
      placements[--back] = one;
    }
  }
}

/* Asks the beam to place every copy that the repacking does not keep. */
static bool repack_rest(snug_arena *scratch, snug_repacking repacking, snug_searcher *searcher) {
  trial *one = searcher->state;
  const snug_rect_instance *rects = repacking.rects;
  snug_beam_result result = {.placements = one->layout.placements + repacking.kept_count};
  uint32_t rest = rects->copies - repacking.kept_count;
  snug_supply *supply = SNUG_NEW(scratch, snug_supply, BEAM_MOST_KINDS);
  if (!supply || rest > BEAM_MOST_KINDS) {
    return supply != NULL;
  }
  repacking.supply = supply;
  if (repacking.kept_count > 0) {
    repacking.supply_count = snug_add_to_supply(supply, 0, result.placements, rest);
    /* Each new kind is looked for among those before it. */
    searcher->work += 5.0 * rest + 0.25 * repacking.supply_count * repacking.supply_count;
  } else {
    for (uint32_t kind = 0; kind < rects->kind_count; kind++) {
      supply[repacking.supply_count++] = (snug_supply){kind, rects->kinds[kind].count, 0};
    }
  }
  bool done = snug_repack(&repacking, searcher, &result);
  one->layout.count = repacking.kept_count + result.count;
  one->found = result.found;
  one->raises_bound = result.exhaustive && !result.found && rects->instance->goal != SNUG_AREA;
  return done;
}

/* Searches the trial's box: all of it if the work allows, and otherwise the top of a start. That is
 * the best layout if it is about as wide as the box, or else a new construction. */
static bool search_box(const search *self, snug_arena *scratch, snug_searcher *searcher,
                       double work, bool keeps_bottom) {
  trial *one = searcher->state;
  uint32_t copies = self->rects->copies;
  snug_repacking repacking = {self->rects, container_of(self, one->box),
                              .kept = one->layout.placements, .needs_all = true, .work = work};
  uint32_t top = snug_affordable_copies(self->rects, copies, work, &searcher->random);
  if (top == copies && keeps_bottom && copies >= BOX_FEWEST_TO_KEEP_BOTTOM) {
    top = snug_draw_top(copies, &searcher->random);
  }
  if (top == copies) {
    return repack_rest(scratch, repacking, searcher);
  }
  snug_rect_layout start = self->layout;
  int64_t width = one->box.width, best_width = self->chooser.extent.width;
  if (start.count < copies || best_width > width ||
      best_width < width * BOX_LEAST_WIDTH_PERCENT / 100) {
    if (work < BOX_CONSTRUCTION_WORK * copies) {
      return true;
    }
    if (!construct_start(self, scratch, searcher, width, &start)) {
      return false;
    }
  }
  searcher->work += 2.0 * copies; /* for parting the bottom from the top */
  if (start.count < copies) {
    return true;
  }
  keep_bottom(&start, top, &repacking, one->layout.placements);
  return repack_rest(scratch, repacking, searcher);
}

/* The work of choosing a box. For an area, about ten boxes are bounded, unless kinds are many. */
static double choice_work(const search *self) {
  const snug_rect_instance *rects = self->rects;
  bool bounds = rects->instance->goal == SNUG_AREA && rects->kind_count <= BOX_MOST_KINDS_BOUNDED;
  return 2e4 + (bounds ? 1e3 * rects->kind_count : 0);
}

static bool squeezes_now(const search *self, const snug_box_attempt *attempt) {
  uint64_t batch = self->batches.rounds.round + 1;
  return attempt->squeezes_every > 0 && batch % attempt->squeezes_every == 0 &&
         self->best.quality.missing == 0 && self->rects->copies <= BOX_MOST_TO_SQUEEZE;
}

static void run_attempt(const void *context, snug_searcher *searcher) {
  const search *self = context;
  const snug_box_attempt *attempt = &BEAM_BOX_ATTEMPTS[searcher->number];
  trial *one = searcher->state;
  one->found = one->raises_bound = false;
  if (!snug_searcher_continues(searcher)) {
    return;
  }
  bool at_bound = false;
  one->box = self->squarer_box.height > 0
                 ? self->squarer_box
                 : snug_choose_box(&self->chooser, attempt, searcher, &at_bound);
  searcher->work += choice_work(self);
  if (one->box.height == 0) {
    return;
  }
  double work = self->batches.work * attempt->work_share;
  if (squeezes_now(self, attempt)) {
    one->found = snug_squeeze(self->rects, container_of(self, one->box), &self->layout, searcher,
                              work, &one->layout);
  } else {
    snug_arena scratch = snug_arena_make(searcher->run->arena.allocator);
    searcher->out_of_memory =
        !search_box(self, &scratch, searcher, work, attempt->keeps_bottom && !at_bound);
    snug_arena_release(&scratch);
  }
  searcher->ends_round = one->found || one->raises_bound;
}

static bool run_batch(search *self) {
  double cost_before = self->best.quality.cost;
  bool done = snug_batches_run(&self->batches);
  for (int i = 0; done && i < self->batches.rounds.counted; i++) {
    const trial *one = trial_of(self, i);
    done = !one->found || consider(self, &one->layout);
    if (one->raises_bound) {
      raise_bound(self, snug_box_side(self->rects, one->box.height + 1));
    }
  }
  snug_adapt_stride(&self->chooser, self->best.quality.cost < cost_before);
  return done;
}

/* The large copies aim anywhere between the best cost and the bound. The small ones may then use
 * all the height that would still be better. */
static void attempt_large_first(const void *context, snug_searcher *searcher) {
  const search *self = context;
  trial *one = searcher->state;
  snug_box_chooser chooser = self->chooser;
  chooser.stride = 1;
  bool at_bound;
  snug_size box =
      snug_choose_box(&chooser, &BEAM_BOX_ATTEMPTS[searcher->number], searcher, &at_bound);
  searcher->work += choice_work(self);
  one->layout.count = 0;
  if (box.height > 0 && snug_searcher_continues(searcher)) {
    int64_t ceiling = snug_height_below_cost(self->rects, box.width, self->best.quality.cost);
    snug_large_first task = {self->workspace, self->large_count,
                             container_of(self, (snug_size){box.width, ceiling}), box.height,
                             self->turn_work / SNUG_BATCH_SIZE};
    searcher->out_of_memory = !snug_pack_large_first(&task, searcher, &one->layout);
  }
}

static bool run_large_first(search *self) {
  snug_rounds *rounds = &self->large_first;
  double affordable = ceil(self->best.run->work_left / snug_construction_work(self->rects));
  rounds->count = (int)snug_max(1, snug_min(SNUG_BATCH_SIZE, affordable));
  bool done = snug_rounds_run(rounds);
  for (int i = 0; done && i < rounds->count; i++) {
    const snug_rect_layout *layout = &trial_of(self, i)->layout;
    done = layout->count < self->rects->copies || consider(self, layout);
  }
  return done;
}

static bool run_perturbation(search *self) {
  snug_rect_layout *found = &trial_of(self, 0)->layout;
  return snug_perturbed_strip_advance(&self->perturbed, self->workspace, self->turn_work,
                                      self->chooser.kinds_bound, found) &&
         (found->count == 0 || consider(self, found));
}

/* It has nothing to try once the bound has risen past its box. */
static bool run_assembly(search *self) {
  snug_rect_layout *found = &trial_of(self, 0)->layout;
  if (snug_box_at_bound(&self->chooser).height != self->assembly.box.height) {
    return true;
  }
  return snug_assembly_advance(&self->assembly, self->best.run, self->turn_work, found) &&
         (found->count == 0 || consider(self, found));
}

/* The exact test may raise the bound, or find a better layout. */
static bool run_prover(search *self) {
  snug_rect_layout *found = &trial_of(self, 0)->layout;
  double kinds_bound = self->chooser.kinds_bound;
  bool done = snug_prover_advance(&self->prover, self->turn_work, self->best.quality.cost,
                                  &kinds_bound, found);
  raise_bound(self, kinds_bound);
  return done && (found->count == 0 || consider(self, found));
}

enum { BATCHES, LARGE_FIRST, PERTURBATION, ASSEMBLY, PROVER, SEARCH_COUNT };

static bool improve(search *self, double proof_share) {
  static bool (*const take_turn[SEARCH_COUNT])(search *) = {[BATCHES] = run_batch,
                                                            [LARGE_FIRST] = run_large_first,
                                                            [PERTURBATION] = run_perturbation,
                                                            [ASSEMBLY] = run_assembly,
                                                            [PROVER] = run_prover};
  snug_run *run = self->best.run;
  self->prover = snug_prover_make(self->workspace);
  self->assembly = (snug_assembly){self->rects, .box = snug_box_at_bound(&self->chooser)};
  snug_turn_taker takers[SEARCH_COUNT] = {
      [BATCHES] = {.base_weight = 1},
      [LARGE_FIRST] = {.base_weight = self->large_count > 0 ? BOX_LARGE_FIRST_WEIGHT : 0},
      [PERTURBATION] = {.base_weight = snug_perturbed_strip_weight(self->rects)},
      [ASSEMBLY] = {.base_weight = snug_assembly_weight(self->rects, self->assembly.box)},
      [PROVER] = {.base_weight = proof_share / (1 - proof_share)}};
  double work_at_start = run->work_done;
  bool done = true;
  while (done && !is_at_bound(self) && snug_run_continues(run, 0)) {
    double work_before = run->work_done, gap = self->best.quality.cost - self->chooser.kinds_bound;
    self->turn_work = snug_max(BOX_LEAST_TURN_WORK, BOX_TURN_SHARE * (work_before - work_at_start));
    self->turn_work = snug_min(self->turn_work, run->work_left);
    int next = snug_next_turn(takers, SEARCH_COUNT);
    done = take_turn[next](self);
    bool gained = self->best.quality.cost - self->chooser.kinds_bound < gap;
    snug_end_turn(&takers[next], run->work_done - work_before, run->work_done - work_at_start,
                  gained);
    if (run->work_done == work_before) {
      takers[next].base_weight = 0; /* It has nothing left to try. A batch always costs work. */
    }
  }
  snug_prover_release(&self->prover);
  return done;
}

static bool make_squarer(search *self) {
  snug_run *run = self->best.run;
  double work_limit = run->work_done + BOX_SQUARER_WORK;
  bool done = true;
  while (done && self->best.quality.missing == 0 && run->work_done < work_limit) {
    self->squarer_box = snug_squarer_box(self->rects, self->chooser.extent);
    if (self->squarer_box.height == 0 || !snug_run_continues(run, 0)) {
      break;
    }
    done = run_batch(self);
  }
  return done;
}

/* Sets the search up, with its first bound and its first layout. */
static bool begin(search *self, snug_rect_workspace *workspace, snug_outcome *outcome) {
  const snug_rect_instance *rects = &workspace->rects;
  snug_run *run = workspace->run;
  *self = (search){workspace, rects,
                   snug_best_make(run, rects->instance->goal, outcome, write_layout, self),
                   .chooser = {rects, snug_useful_widths(rects), &self->best,
                               .kinds_bound = -INFINITY, .stride = BOX_FIRST_STRIDE}};
  raise_bound(self, snug_least_box_cost(rects));
  bool done = snug_rect_layout_init(&run->arena, rects, &self->layout) &&
              snug_rounds_init(&self->batches.rounds, run, &run->arena, SNUG_BATCH_SIZE,
                               sizeof(trial), run_attempt, self) &&
              snug_rounds_init(&self->large_first, run, &run->arena, SNUG_BATCH_SIZE, sizeof(trial),
                               attempt_large_first, self);
  self->large_count = snug_count_large_copies(rects);
  for (int i = 0; done && i < SNUG_BATCH_SIZE; i++) {
    self->large_first.searchers[i]->state = trial_of(self, i); /* They never run at once. */
    done = snug_rect_layout_init(&run->arena, rects, &trial_of(self, i)->layout);
  }
  if (done && workspace->start) {
    snug_rect_layout *start = &trial_of(self, 0)->layout;
    done = snug_open_size_start(workspace, start) && consider(self, start);
  }
  return done && construct_first_layout(self);
}

bool snug_open_size_first_layout(snug_rect_workspace *workspace, snug_rect_layout *layout,
                                 double *kinds_bound) {
  search self;
  snug_outcome unused = {0};
  bool done = begin(&self, workspace, &unused);
  *layout = self.layout;
  *kinds_bound = self.chooser.kinds_bound;
  return done;
}

bool snug_open_size_outcome(snug_rect_workspace *workspace, const snug_rect_layout *layout,
                            double bound, snug_outcome *outcome) {
  const snug_rect_instance *rects = &workspace->rects;
  snug_size extent = snug_rect_layout_extent(rects, layout);
  snug_quality quality = {rects->copies - layout->count, snug_box_cost(rects, extent)};
  outcome->infeasible |= isinf(bound);
  outcome->bound = isinf(bound) ? NAN : bound;
  outcome->optimal = snug_quality_reaches(quality, bound, SNUG_ROUNDING);
  outcome->found = layout->count > 0 || rects->copies == 0;
  outcome->layout.size = snug_box_true_size(rects, extent);
  return snug_rect_write_placements(&workspace->run->arena, rects, NULL, layout->placements,
                                    layout->count, &outcome->layout);
}

bool snug_solve_open_size(snug_rect_workspace *workspace, double proof_share,
                          snug_outcome *outcome) {
  search self;
  /* The attempts construct their starts with the first ordering rule. */
  return begin(&self, workspace, outcome) && snug_workspace_order(workspace, 0) &&
         improve(&self, proof_share) && make_squarer(&self) &&
         snug_open_size_outcome(workspace, &self.layout, outcome->bound, outcome);
}
