#include "base/team.h"
#include "raster/genes.h"
#include "raster/scan.h"
#include "search/bounds.h"

enum { MOST_SCANNERS = 16 };
static const double CELLS_WORTH_SHARING = 2e5;

typedef struct placer {
  snug_run *run;
  const snug_compact_options *options;
  snug_stamps set;
  snug_board board;
  snug_print *prints;
  size_t count, capacity;
  double value;
  int32_t item; /* in hand */
  uint64_t ga_runs;
  int scanner_count;
  snug_scanner scanners[MOST_SCANNERS];
  snug_choice choices[MOST_SCANNERS];
} placer;

static void scan_angles(void *context, int share, int worker) {
  placer *self = context;
  snug_scanner scanner = self->scanners[share]; /* a copy, as neighbours share cache lines */
  scanner.worker = worker;
  snug_choice best = {.score = 0};
  snug_window all = {0, 0, self->set.width, self->set.height};
  for (int i = share;
       i < snug_stamp_count(&self->set, self->item) && snug_run_continues(self->run, worker);
       i += self->scanner_count) {
    const snug_stamp *stamp = &self->set.stamps[self->set.first[self->item] + (uint32_t)i];
    snug_scan(&scanner, &self->board, stamp, all, &self->options->metric, &best);
  }
  self->scanners[share] = scanner;
  self->choices[share] = best;
}

static snug_print place_by_scan(placer *self) {
  double work = snug_board_refresh(&self->board);
  int shares = (int)snug_min(self->scanner_count, snug_stamp_count(&self->set, self->item));
  snug_parallel(self->run, shares, scan_angles, self);
  snug_choice best = {.score = 0};
  for (int i = 0; i < shares; i++) {
    best = snug_choice_beats(self->choices[i], best) ? self->choices[i] : best;
    work += self->scanners[i].work;
    self->scanners[i].work = 0;
  }
  snug_run_charge(self->run, work);
  return best.print;
}

static snug_fitness score_genes(void *context, const int64_t *genes, int worker) {
  (void)worker;
  const placer *self = context;
  return snug_score_print(self->options, &self->board,
                          snug_read_genes(&self->set, self->item, &genes));
}

static bool place_by_ga(placer *self, snug_print *print) {
  snug_gene_range ranges[3];
  snug_ga_problem problem = {.gene_count = snug_gene_ranges(&self->set, self->item, ranges),
                             .ranges = ranges,
                             .evaluate = score_genes,
                             .context = self,
                             .work = snug_score_work(self->options, &self->set, self->item),
                             .shareable = !self->options->metric.callback};
  snug_arena scratch = snug_arena_make(self->run->arena.allocator);
  snug_ga_state state;
  bool done =
      snug_ga_evolve(self->run, &scratch, &problem, self->options->ga, self->ga_runs++, &state);
  if (done && state.best) {
    snug_print best = snug_read_genes(&self->set, self->item, &state.best);
    *print = snug_print_is_clear(&self->board, best) ? best : *print;
  }
  snug_arena_release(&scratch);
  return done;
}

/* A scan that finds no place speaks for all later copies. A GA that finds none may just be unlucky.
 */
static bool place_copies(placer *self, int32_t item, int32_t copies) {
  const int most_failures = self->options->scan ? 1 : 8;
  self->item = item;
  for (int failures = 0; copies > 0 && failures < most_failures && self->count < self->capacity &&
                         snug_run_continues(self->run, 0);
       copies--) {
    snug_print print = {.stamp = NULL};
    if (self->options->scan) {
      print = place_by_scan(self);
    } else if (!place_by_ga(self, &print)) {
      return false;
    }
    failures = print.stamp ? 0 : failures + 1;
    if (print.stamp) {
      snug_board_cover(&self->board, print);
      self->prints[self->count++] = print;
      self->value += self->set.instance->items[item].value;
    }
  }
  return true;
}

static bool prepare(placer *self) {
  snug_run *run = self->run;
  bool share = !self->options->metric.callback &&
               (double)self->set.width * self->set.height > CELLS_WORTH_SHARING;
  self->scanner_count = share ? (int)snug_min(run->threads, MOST_SCANNERS) : 1;
  for (int i = 0; self->options->scan && i < self->scanner_count; i++) {
    snug_scanner_init(run, &self->set, 0, &self->scanners[i]);
  }
  self->capacity = snug_stamps_capacity(&self->set);
  self->prints = SNUG_NEW(&run->arena, snug_print, self->capacity);
  return snug_board_init(&run->arena, &self->set, self->options->scan, &self->board);
}

static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const placer *self = source;
  snug_outcome outcome = {.found = false};
  bool done = snug_stamps_finish(arena, &self->set, self->prints, self->count, &outcome);
  *layout = outcome.layout;
  return done;
}

bool snug_ordered_solve(snug_run *run, const snug_instance *instance,
                        const snug_compact_options *options, snug_outcome *outcome) {
  placer self = {.run = run, .options = options};
  const uint32_t *order = snug_order_items(&run->arena, instance, options->order);
  snug_stamps_options wanted = {options->grid, options->ring, !options->containment};
  if (!order || !snug_bound_fill(&run->arena, instance, outcome) ||
      !snug_stamps_build(run, instance, wanted, &self.set, &outcome->refusal)) {
    return false;
  }
  if (outcome->refusal) {
    return true;
  }
  bool done = prepare(&self);
  /* The copies that must be placed go first. */
  for (int optional = 0; optional < 2; optional++) {
    for (int32_t i = 0; done && i < instance->item_count; i++) {
      int32_t item = (int32_t)order[i], copies = snug_stamps_copies(&self.set, item);
      int32_t required = (int32_t)snug_min(copies, instance->items[item].min_count);
      size_t before = self.count;
      done = place_copies(&self, item, optional ? copies - required : required);
      if (self.count > before) {
        snug_run_report(run, self.value, outcome->bound, write_layout, &self);
      }
    }
  }
  return done && snug_stamps_finish(&run->arena, &self.set, self.prints, self.count, outcome);
}
