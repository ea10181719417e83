/* The `ordered` method places the items one by one in a given order, and never moves a copy again.
 * Each copy goes where the metric is greatest, as found by a scan of all free positions or by a GA.
 *
 * The board always shows the layout so far. That layout is valid and only grows, so it is also the
 * best one. */
#include "base/team.h"
#include "raster/genes.h"
#include "raster/layout.h"
#include "raster/scan.h"

typedef struct placer {
  snug_run *run;
  const snug_paper_options *options;
  snug_raster_instance raster;
  snug_board board;
  snug_raster_layout layout;
  int32_t item; /* the one that is being placed */
  uint64_t ga_runs;
  int scanner_count;
  snug_scanner scanners[RASTER_MOST_SCANNERS];
  snug_raster_candidate candidates[RASTER_MOST_SCANNERS];
} placer;

/* Each share takes every `scanner_count`-th angle of the item. */
static void scan_angles(void *context, int share, int worker) {
  placer *self = context;
  /* Neighbouring scanners share cache lines, so the work is done on a copy. */
  snug_scanner scanner = self->scanners[share];
  scanner.worker = worker;
  snug_raster_candidate best = {.score = 0};
  snug_cell_box all = {0, 0, self->raster.width, self->raster.height};
  for (int i = share;
       i < snug_sprite_count(&self->raster, self->item) && snug_run_continues(self->run, worker);
       i += self->scanner_count) {
    const snug_sprite *sprite = &self->raster.sprites[self->raster.first[self->item] + (uint32_t)i];
    snug_scan(&scanner, &self->board, sprite, all, &self->options->metric, &best);
  }
  self->scanners[share] = scanner;
  self->candidates[share] = best;
}

static snug_raster_placement place_by_scan(placer *self) {
  double work = snug_board_refresh(&self->board);
  int shares = (int)snug_min(self->scanner_count, snug_sprite_count(&self->raster, self->item));
  snug_parallel(self->run, shares, scan_angles, self);
  snug_raster_candidate best = {.score = 0};
  for (int i = 0; i < shares; i++) {
    best = snug_raster_candidate_beats(self->candidates[i], best) ? self->candidates[i] : best;
    work += self->scanners[i].work;
    self->scanners[i].work = 0;
  }
  snug_run_charge(self->run, work);
  return best.placement;
}

static snug_fitness score_genes(void *context, const int64_t *genes, int worker) {
  (void)worker;
  const placer *self = context;
  return snug_raster_fitness(self->options, &self->board,
                             snug_read_genes(&self->raster, self->item, &genes));
}

static bool place_by_ga(placer *self, snug_raster_placement *placement) {
  snug_gene_range ranges[SNUG_MOST_PLACEMENT_GENES];
  snug_ga_problem problem = {.gene_count = snug_gene_ranges(&self->raster, self->item, ranges),
                             .ranges = ranges,
                             .evaluate = score_genes,
                             .context = self,
                             .work =
                                 snug_raster_fitness_work(self->options, &self->raster, self->item),
                             .shareable = !self->options->metric.callback};
  snug_arena scratch = snug_arena_make(self->run->arena.allocator);
  snug_ga_state state;
  bool done =
      snug_ga_evolve(self->run, &scratch, &problem, self->options->ga, self->ga_runs++, &state);
  if (done && state.best && state.score.violation == 0) {
    snug_raster_placement best = snug_read_genes(&self->raster, self->item, &state.best);
    *placement = snug_board_has_room(&self->board, best) ? best : *placement;
  }
  snug_arena_release(&scratch);
  return done;
}

/* A scan that finds no place speaks for all later copies. A GA that finds none may just be unlucky.
 */
static bool place_copies(placer *self, int32_t copies, bool required) {
  snug_raster_layout *layout = &self->layout;
  int failures = 0, most_failures = self->options->scan ? 1 : RASTER_GA_FAILURES;
  for (int32_t copy = 0; copy < copies && failures < most_failures &&
                         layout->count < self->raster.capacity && snug_run_continues(self->run, 0);
       copy++) {
    snug_raster_placement placement = {.sprite = NULL};
    if (self->options->scan) {
      placement = place_by_scan(self);
    } else if (!place_by_ga(self, &placement)) {
      return false;
    }
    failures = placement.sprite ? 0 : failures + 1;
    if (placement.sprite) {
      snug_board_cover(&self->board, placement);
      layout->placements[layout->count++] = placement;
      self->board.placed = layout->placements;
      self->board.placed_count = layout->count;
      layout->quality.missing -= required ? 1 : 0;
      layout->quality.cost -= self->raster.instance->items[self->item].value;
    }
  }
  return true;
}

static bool prepare(placer *self) {
  snug_run *run = self->run;
  const snug_raster_instance *raster = &self->raster;
  bool share = !self->options->metric.callback &&
               (double)raster->width * raster->height > RASTER_CELLS_WORTH_SHARING;
  self->scanner_count = share ? (int)snug_min(run->threads, RASTER_MOST_SCANNERS) : 1;
  for (int i = 0; self->options->scan && i < self->scanner_count; i++) {
    self->scanners[i] = snug_scanner_make(run, raster, 0);
  }
  self->layout = snug_raster_layout_make(&run->arena, raster, raster->capacity);
  self->layout.quality = (snug_quality){.missing = 0, .cost = snug_cost_of(SNUG_FILL, 0)};
  for (int32_t item = 0; item < raster->instance->item_count; item++) {
    self->layout.quality.missing += raster->instance->items[item].min_count;
  }
  return snug_board_init(&run->arena, raster, self->options->scan, &self->board);
}

bool snug_ordered_solve(snug_run *run, const snug_instance *instance,
                        const snug_paper_options *options, snug_outcome *outcome) {
  placer self = {.run = run, .options = options};
  snug_raster_setup setup = {options->grid, options->ring, .overhang = !options->containment};
  const uint32_t *order = snug_order_items(&run->arena, instance, options->order);
  if (!order || !snug_raster_instance_build(run, instance, setup, &self.raster, outcome)) {
    return outcome->refusal != NULL;
  }
  bool done = prepare(&self);
  snug_best best = snug_best_make(run, SNUG_FILL, outcome, snug_raster_write_layout, &self.layout);
  best.quality = self.layout.quality; /* An empty layout counts, but is not worth a report. */
  /* The first pass places the required copies, and the second the rest. */
  for (int pass = 0; pass < 2; pass++) {
    for (int32_t i = 0; done && i < instance->item_count; i++) {
      self.item = (int32_t)order[i];
      int32_t copies = snug_raster_copies(&self.raster, self.item);
      int32_t required = (int32_t)snug_min(copies, instance->items[self.item].min_count);
      size_t before = self.layout.count;
      done = place_copies(&self, pass == 0 ? required : copies - required, pass == 0);
      if (self.layout.count > before && !options->silent) {
        snug_best_record(&best, self.layout.quality);
      }
    }
  }
  snug_raster_end_run(run, &self.raster);
  return done && snug_best_finish(&best);
}
