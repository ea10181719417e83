/* The `concurrent` method has one GA place every copy at once. An individual holds the genes of all
 * copies, and is scored by adding them to an empty board in order. Copies may overlap during the
 * search, so the GA's best becomes the layout only if it is valid. Otherwise the GA may run again.
 */
#include "raster/genes.h"
#include "raster/layout.h"

typedef struct search {
  const snug_paper_options *options;
  snug_raster_instance raster;
  int32_t *items;                          /* the item of each copy that has sprites */
  snug_raster_layout layout;               /* it has a placement for each of those copies */
  snug_board boards[SNUG_GA_MOST_WORKERS]; /* one for each worker */
} search;

/* Each copy scores what it adds to those before it, so the sum is the metric of the whole board. */
static snug_fitness score_genes(void *context, const int64_t *genes, int worker) {
  search *self = context;
  /* Neighbouring boards share cache lines, so the work is done on a copy. */
  snug_board board = self->boards[worker];
  snug_board_clear(&board);
  board.placed = self->layout.placements;
  snug_fitness sum = {0, 0};
  for (size_t i = 0; i < self->layout.count; i++) {
    snug_raster_placement placement = snug_read_genes(&self->raster, self->items[i], &genes);
    snug_fitness own = snug_raster_fitness(self->options, &board, placement);
    sum = (snug_fitness){sum.value + own.value, sum.violation + own.violation};
    snug_board_add(&board, placement);
    if (self->options->metric.callback) { /* Only one worker runs then, so it may use the layout. */
      self->layout.placements[board.placed_count++] = placement;
    }
  }
  sum.value = isnan(sum.value) ? -INFINITY : sum.value; /* A callback gave both infinities. */
  return sum;
}

static bool read_valid_layout(search *self, const int64_t *genes) {
  snug_board_clear(&self->boards[0]);
  for (size_t i = 0; i < self->layout.count; i++) {
    self->layout.placements[i] = snug_read_genes(&self->raster, self->items[i], &genes);
    if (!snug_board_has_room(&self->boards[0], self->layout.placements[i])) {
      return false;
    }
    snug_board_add(&self->boards[0], self->layout.placements[i]);
  }
  return true;
}

static bool prepare(snug_run *run, search *self, snug_ga_problem *problem) {
  const snug_raster_instance *raster = &self->raster;
  const snug_instance *instance = raster->instance;
  size_t copies = 0;
  for (int32_t item = 0; item < instance->item_count; item++) {
    copies += (size_t)instance->items[item].count;
  }
  snug_gene_range *ranges =
      SNUG_NEW(&run->arena, snug_gene_range, SNUG_MOST_PLACEMENT_GENES * copies);
  self->items = SNUG_NEW(&run->arena, int32_t, copies);
  self->layout = snug_raster_layout_make(&run->arena, raster, copies);
  self->layout.quality = (snug_quality){.missing = 0, .cost = snug_cost_of(SNUG_FILL, 0)};
  for (int i = 0; i < run->threads && i < SNUG_GA_MOST_WORKERS; i++) {
    snug_board_init(&run->arena, raster, false, &self->boards[i]);
  }
  *problem = (snug_ga_problem){.ranges = ranges,
                               .evaluate = score_genes,
                               .context = self,
                               .work = RASTER_CLEAR_WORK * (double)snug_bitmap_size(&raster->walls),
                               .shareable = !self->options->metric.callback};
  for (int32_t item = 0; !run->arena.failed && item < instance->item_count; item++) {
    int32_t count = snug_sprite_count(raster, item) > 0 ? instance->items[item].count : 0;
    self->layout.quality.missing += snug_max(0, instance->items[item].min_count - count);
    for (int32_t copy = 0; copy < count; copy++) {
      self->items[self->layout.count++] = item;
      self->layout.quality.cost -= instance->items[item].value;
      problem->gene_count += snug_gene_ranges(raster, item, ranges + problem->gene_count);
      /* A copy is scored once and drawn twice, and each of the three takes about as long. */
      problem->work += 3 * snug_raster_fitness_work(self->options, raster, item);
    }
  }
  return !run->arena.failed;
}

bool snug_concurrent_solve(snug_run *run, const snug_instance *instance,
                           const snug_paper_options *options, snug_outcome *outcome) {
  search self = {.options = options};
  snug_raster_setup setup = {options->grid, options->ring, .overhang = !options->containment};
  if (!snug_raster_instance_build(run, instance, setup, &self.raster, outcome)) {
    return outcome->refusal != NULL;
  }
  snug_raster_end_run(run, &self.raster);
  if (snug_run_stopped(run)) {
    return true;
  }
  snug_ga_problem problem;
  bool done = prepare(run, &self, &problem), valid = self.layout.count == 0;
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
    valid =
        done && state.best && state.score.violation == 0 && read_valid_layout(&self, state.best);
    snug_arena_release(&scratch);
    if (state.ending == SNUG_GA_TOLD) {
      snug_run_stop(run, SNUG_STOP_CALLER);
    }
  }
  snug_best best = snug_best_make(run, SNUG_FILL, outcome, snug_raster_write_layout, &self.layout);
  if (done && valid) {
    snug_best_record(&best, self.layout.quality);
  }
  return done && snug_best_finish(&best);
}
