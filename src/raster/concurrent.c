#include "raster/genes.h"
#include "search/bounds.h"

enum { MOST_BOARDS = SNUG_GA_MOST_WORKERS };

typedef struct arrangement {
  const snug_compact_options *options;
  snug_stamps set;
  int32_t *items; /* of each copy that has stamps */
  snug_print *prints;
  size_t count;
  snug_board boards[MOST_BOARDS]; /* by worker */
} arrangement;

/* Each copy scores what it adds to those before it, so the sum is the metric of the whole board. */
static snug_fitness score_genes(void *context, const int64_t *genes, int worker) {
  arrangement *self = context;
  snug_board board = self->boards[worker]; /* a copy, as neighbours share cache lines */
  snug_board_clear(&board);
  snug_fitness sum = {0, 0};
  for (size_t i = 0; i < self->count; i++) {
    snug_print print = snug_read_genes(&self->set, self->items[i], &genes);
    snug_fitness score = snug_score_print(self->options, &board, print);
    sum = (snug_fitness){sum.value + score.value, sum.violation + score.violation};
    snug_board_add(&board, print);
  }
  sum.value = isnan(sum.value) ? -INFINITY : sum.value; /* a callback gave both infinities */
  return sum;
}

static bool read_valid_prints(arrangement *self, const int64_t *genes) {
  snug_board_clear(&self->boards[0]);
  for (size_t i = 0; i < self->count; i++) {
    self->prints[i] = snug_read_genes(&self->set, self->items[i], &genes);
    if (!snug_print_is_clear(&self->boards[0], self->prints[i])) {
      return false;
    }
    snug_board_add(&self->boards[0], self->prints[i]);
  }
  return true;
}

static bool prepare(snug_run *run, arrangement *self, size_t copies, snug_ga_problem *problem) {
  snug_gene_range *ranges = SNUG_NEW(&run->arena, snug_gene_range, 3 * copies);
  self->items = SNUG_NEW(&run->arena, int32_t, copies);
  self->prints = SNUG_NEW(&run->arena, snug_print, copies);
  for (int i = 0; i < run->threads && i < MOST_BOARDS; i++) {
    snug_board_init(&run->arena, &self->set, false, &self->boards[i]);
  }
  *problem = (snug_ga_problem){.ranges = ranges,
                               .evaluate = score_genes,
                               .context = self,
                               .work = 0.2 * (double)snug_bitmap_size(&self->set.walls),
                               .shareable = !self->options->metric.callback};
  for (int32_t item = 0; !run->arena.failed && item < self->set.instance->item_count; item++) {
    for (int32_t copy = 0;
         snug_stamp_count(&self->set, item) > 0 && copy < self->set.instance->items[item].count;
         copy++) {
      self->items[self->count++] = item;
      problem->gene_count += snug_gene_ranges(&self->set, item, ranges + problem->gene_count);
      problem->work += 3 * snug_score_work(self->options, &self->set, item);
    }
  }
  return !run->arena.failed;
}

bool snug_concurrent_solve(snug_run *run, const snug_instance *instance,
                           const snug_compact_options *options, snug_outcome *outcome) {
  size_t copies = 0;
  for (int32_t item = 0; item < instance->item_count; item++) {
    copies += (size_t)instance->items[item].count;
  }
  arrangement self = {.options = options};
  snug_stamps_options wanted = {options->grid, options->ring, !options->containment};
  if (!snug_bound_fill(&run->arena, instance, outcome) ||
      !snug_stamps_build(run, instance, wanted, &self.set, &outcome->refusal)) {
    return false;
  }
  if (outcome->refusal || snug_run_stopped(run)) {
    return true;
  }
  snug_ga_problem problem;
  bool done = prepare(run, &self, copies, &problem), valid = self.count == 0;
  if (done && options->ga.initial_count > 0 && options->ga.initial_width != problem.gene_count) {
    outcome->refusal = "needs each of ga.initial to hold a column and a row for every copy, and an "
                       "angle's index for those that turn";
    return true;
  }
  snug_ga_state state = {.ending = SNUG_GA_RUNNING};

  for (int attempt = 0; done && !valid && attempt <= options->restarts && !snug_run_stopped(run);
       attempt++) {
    snug_arena scratch = snug_arena_make(run->arena.allocator);
    done = snug_ga_evolve(run, &scratch, &problem, options->ga, (uint64_t)attempt, &state);
    valid = done && state.best && read_valid_prints(&self, state.best);
    snug_arena_release(&scratch);
    if (state.ending == SNUG_GA_TOLD) {
      snug_run_stop(run, SNUG_STOP_CALLER);
    }
  }
  return done &&
         (!valid || snug_stamps_finish(&run->arena, &self.set, self.prints, self.count, outcome));
}
