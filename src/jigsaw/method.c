/* The search for as many full sheets as the copies can make. A full sheet may still be a wrong one,
 * which takes copies that others need. So each attempt takes a few sheets apart at random, and has
 * the beam (beam.h) fill sheets from the loose copies until it fails. The attempt stands unless it
 * ends with fewer sheets than it began with. Most attempts use a narrow beam, and a few a wide one.
 *
 * Between attempts, the beam's stock is what the current sheets leave of the items' counts. */
#include "jigsaw/method.h"

#include "jigsaw/beam.h"
#include "search/best.h"
#include "search/bounds.h"
#include "search/layout.h"

typedef struct solver {
  snug_run *run;
  const snug_instance *instance;
  snug_jigsaw_beam beam;
  snug_jigsaw_sheet *sheets;
  int sheet_count, most_sheets;
  snug_layout layout; /* the best */
  snug_best best;
  double patience;
} solver;

static const char *refusal_of(const snug_instance *instance) {
  const snug_container *container = instance->containers;
  if (instance->goal != SNUG_BINS && instance->goal != SNUG_FILL) {
    return "takes only the goals \"bins\" and \"fill\"";
  }
  if (instance->gap > 0 || instance->align > 0 || instance->guillotine.required) {
    return "keeps no gap, alignment or guillotine cuts";
  }
  snug_vec size = snug_box_size(container->box);
  if (instance->container_count > 1 || instance->open_bins > 0 || container->radius > 0 ||
      container->outside.region || container->obstacle_count > 0 ||
      snug_min(size.x, size.y) <= 2 * instance->margin) {
    return "needs one plain box as its container";
  }
  return instance->item_count > JIGSAW_MOST_ITEMS ? "has too many items" : NULL;
}

/* How many sheets the area of the copies could fill; 0 if that is too many, or if each sheet would
 * need too many copies. */
static int count_most_sheets(const snug_instance *instance) {
  snug_vec size = snug_box_size(snug_box_grown(instance->containers->box, -instance->margin));
  double room = size.x * size.y, total = 0, largest = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    double area = snug_jigsaw_takes_part(item) ? snug_shape_area(&item->shape) : 0;
    total += area * item->count;
    largest = snug_max(largest, area);
  }
  double stock = instance->goal == SNUG_BINS ? instance->containers->count : 1;
  double sheets = snug_min(stock, floor(total / room * (1 + SNUG_SAME_SUM)));
  return sheets <= JIGSAW_MOST_SHEETS && largest * JIGSAW_MOST_COPIES >= room ? (int)sheets : 0;
}

static void change_stock(solver *self, const snug_jigsaw_sheet *sheet, int change) {
  for (int i = 0; i < sheet->count; i++) {
    self->beam.stock[sheet->placements[i].item] += change;
  }
}

static void add_sheet(solver *self, const snug_jigsaw_sheet *sheet) {
  change_stock(self, sheet, -1);
  self->sheets[self->sheet_count++] = *sheet;
}

static snug_jigsaw_sheet remove_sheet(solver *self, int index) {
  snug_jigsaw_sheet sheet = self->sheets[index];
  change_stock(self, &sheet, 1);
  self->sheets[index] = self->sheets[--self->sheet_count];
  return sheet;
}

/* Adds a sheet as often as the stock allows, since equal sheets are less work to cut. */
static void add_repeats(solver *self, const snug_jigsaw_sheet *sheet) {
  bool in_stock = true;
  while (in_stock && self->sheet_count < self->most_sheets) {
    add_sheet(self, sheet);
    for (int i = 0; i < sheet->count; i++) {
      in_stock &= self->beam.stock[sheet->placements[i].item] >= 0;
    }
  }
  if (!in_stock) {
    remove_sheet(self, self->sheet_count - 1);
  }
}

/* Under "bins", what is missing is counted in sheets, so more sheets are better. */
static snug_quality measure(const solver *self) {
  const snug_instance *instance = self->instance;
  double left_out = 0, required = 0, value = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    int32_t placed = item->count - self->beam.stock[i];
    left_out += self->beam.stock[i];
    required += snug_max(0, item->min_count - placed);
    value += placed * item->value;
  }
  if (instance->goal == SNUG_FILL) {
    return (snug_quality){required, -value};
  }
  return (snug_quality){left_out > 0 ? 1 + self->most_sheets - self->sheet_count : 0,
                        self->sheet_count * instance->containers->cost};
}

static void keep_if_best(solver *self) {
  snug_quality quality = measure(self);
  if (!snug_quality_beats(quality, self->best.quality)) {
    return;
  }
  self->layout.count = self->layout.bin_count = 0;
  for (int i = 0; i < self->sheet_count; i++) {
    if (self->instance->goal == SNUG_BINS) {
      snug_layout_open_bin(&self->layout, 0);
    }
    for (int k = 0; k < self->sheets[i].count; k++) {
      snug_layout_add(&self->layout, self->sheets[i].placements[k]);
    }
  }
  self->beam.give_up_at = self->run->work_done + JIGSAW_PATIENCE_FACTOR * self->patience;
  snug_run_charge(self->run, JIGSAW_WORK_PER_CORNER * (double)self->layout.count);
  snug_best_record(&self->best, quality);
}

/* Every second attempt is wider than the least, every fourth wider again, and so on. */
static int width_of_attempt(uint64_t number) {
  int width = JIGSAW_LEAST_WIDTH;
  for (; number % 2 == 0 && width < JIGSAW_MOST_WIDTH; number /= 2) {
    width *= JIGSAW_WIDENING;
  }
  return width;
}

/* Adds sheets until the beam finds none. Returns false when out of memory. */
static bool add_sheets(solver *self, int most_width) {
  int width = JIGSAW_LEAST_WIDTH;
  while (self->sheet_count < self->most_sheets && snug_jigsaw_continues(&self->beam)) {
    snug_jigsaw_sheet sheet;
    if (!snug_jigsaw_find_sheet(&self->beam, width, &sheet)) {
      return false;
    }
    if (sheet.count > 0) {
      add_repeats(self, &sheet);
      keep_if_best(self);
      width = JIGSAW_LEAST_WIDTH;
    } else if (width < most_width && !self->beam.was_complete) {
      width *= JIGSAW_WIDENING;
    } else {
      break;
    }
  }
  return true;
}

/* Returns false when out of memory. */
static bool attempt(solver *self, int width) {
  snug_jigsaw_sheet undone[JIGSAW_MOST_UNDONE];
  int count = (int)snug_random_below(&self->beam.random, JIGSAW_MOST_UNDONE + 1);
  count = count < self->sheet_count ? count : self->sheet_count;
  for (int i = 0; i < count; i++) {
    uint32_t index = snug_random_below(&self->beam.random, (uint32_t)self->sheet_count);
    undone[i] = remove_sheet(self, (int)index);
  }
  int kept = self->sheet_count;
  if (!add_sheets(self, width)) {
    return false;
  }
  if (self->sheet_count < kept + count) {
    while (self->sheet_count > kept) {
      remove_sheet(self, self->sheet_count - 1);
    }
    for (int i = 0; i < count; i++) {
      add_sheet(self, &undone[i]);
    }
  }
  return true;
}

static bool search(solver *self) {
  self->beam.give_up_at = self->run->work_done + self->patience;
  for (uint64_t number = 1; snug_jigsaw_continues(&self->beam); number++) {
    if (!attempt(self, width_of_attempt(number))) {
      return false;
    }
    bool has_none = self->sheet_count == 0;
    if (self->sheet_count == self->most_sheets || (has_none && self->beam.was_complete)) {
      break;
    }
  }
  return true;
}

bool snug_jigsaw_solve(snug_run *run, const snug_instance *instance, double patience,
                       snug_outcome *outcome) {
  snug_jigsaw_forms forms;
  outcome->refusal = refusal_of(instance);
  if (outcome->refusal) {
    return true;
  }
  solver self = {run,
                 instance,
                 {run, &forms, .random = snug_random_stream(run->seed, 0)},
                 .patience = patience,
                 .most_sheets = count_most_sheets(instance)};
  if (self.most_sheets == 0) {
    outcome->refusal = "cannot fill a sheet with these copies";
    return true;
  }
  size_t sheets = (size_t)self.most_sheets;
  self.sheets = SNUG_NEW(&run->arena, snug_jigsaw_sheet, sheets);
  self.beam.stock = SNUG_NEW(&run->arena, int32_t, (size_t)instance->item_count);
  self.beam.chosen = SNUG_NEW(&run->arena, uint32_t, JIGSAW_REMEMBERED);
  if (run->arena.failed || !snug_jigsaw_forms_init(&forms, run, instance) ||
      !snug_bound_by_area(&run->arena, instance, outcome) ||
      !snug_layout_init(&run->arena, sheets * JIGSAW_MOST_COPIES, sheets, &self.layout)) {
    return false;
  }
  for (int32_t i = 0; i < instance->item_count; i++) {
    self.beam.stock[i] = instance->items[i].count;
  }
  self.best = snug_best_make(run, instance->goal, outcome, snug_write_layout, &self.layout);
  return search(&self) && snug_best_finish(&self.best);
}
