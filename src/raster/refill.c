#include "raster/refill.h"

#include <string.h>

/* Past this many items, a fresh fill looks only at the lowest rows that have room. */
enum { MANY_ITEMS = 60 };

typedef struct recipe {
  snug_metric metric;
  double value_power; /* items go by value^value_power * area^area_power, times some noise */
  double area_power, length_power, order_noise;
} recipe;

bool snug_refiller_init(snug_run *run, const snug_stamps *set, int worker,
                        snug_refiller *refiller) {
  size_t items = (size_t)set->instance->item_count;
  *refiller = (snug_refiller){.capacity = snug_stamps_capacity(set),
                              .placed = SNUG_NEW(&run->arena, int32_t, items),
                              .order = SNUG_NEW(&run->arena, snug_keyed, items)};
  return snug_scanner_init(run, set, worker, &refiller->scanner) &&
         snug_board_init(&run->arena, set, true, &refiller->board);
}

static double chance(snug_refiller *self) {
  return snug_random_unit(&self->random);
}

static recipe random_recipe(snug_refiller *self) {
  recipe made = {.value_power = 1};
  made.metric.salt = snug_random_bits(&self->random);
  made.metric.contact = chance(self) < 0.7;
  made.metric.noise = chance(self) < 0.7 ? 0.01 : 6 * chance(self);
  double strength = chance(self) < 0.5 ? 0.02 : 0.5;
  if (chance(self) < 0.3) {
    made.metric.distance_from_center = strength;
  } else {
    made.metric.pull.x = strength * (2 * chance(self) - 1);
    made.metric.pull.y = strength * (2 * chance(self) - 1);
  }
  made.area_power = chance(self) < 0.6 ? 0 : -1;
  made.area_power += chance(self) < 0.9 ? 0.2 : -0.5;
  made.length_power = chance(self) < 0.3 ? 2 : 0;
  made.order_noise = 2 * chance(self);
  made.order_noise *= made.order_noise;
  return made;
}

static recipe proven_recipe(uint64_t attempt) {
  recipe made = {.value_power = 1, .area_power = attempt % 2 ? -0.9 : 0};
  made.metric.contact = attempt < 2;
  made.metric.pull = attempt < 2 ? (snug_vec){-0.001, -0.1} : (snug_vec){-0.001, -1};
  return made;
}

static void order_items(snug_refiller *self, const recipe *how) {
  const snug_stamps *set = self->board.set;
  for (int32_t i = 0; i < set->instance->item_count; i++) {
    const snug_item *item = &set->instance->items[i];
    const snug_stamp *stamp = &set->stamps[set->first[i]];
    double key = -INFINITY;
    if (snug_stamp_count(set, i) > 0) {
      key = how->value_power * log(item->value + 1e-300) + how->area_power * log(stamp->cells) +
            how->length_power * log(hypot(stamp->width, stamp->height)) +
            how->order_noise * chance(self);
    }
    /* Dropping the last bits keeps rounding, and so the unit of length, from deciding ties. */
    self->order[i] = (snug_keyed){snug_key_of_double(-round(key * 1e9)), (uint32_t)i};
  }
  self->out_of_memory |= !snug_sort_keyed(self->scanner.run->arena.allocator, self->order,
                                          (size_t)set->instance->item_count);
  self->scanner.work += 1000 + 100.0 * set->instance->item_count;
}

static void note_rows(snug_refiller *self, snug_print print) {
  self->changed_low = (int)snug_min(self->changed_low, print.y - print.stamp->reach);
  self->changed_high =
      (int)snug_max(self->changed_high, print.y + print.stamp->height + print.stamp->reach);
}

static void cover(snug_refiller *self, snug_print print) {
  snug_board_cover(&self->board, print);
  self->scanner.work += 6 * snug_stamp_work(print.stamp);
}

static void place(snug_refiller *self, snug_filling *filling, snug_print print) {
  cover(self, print);
  note_rows(self, print);
  filling->prints[filling->count++] = print;
  self->placed[print.stamp->item]++;
}

/* The best print of an item that reaches into the cells `area`. */
static snug_print best_print(snug_refiller *self, int32_t item, snug_window area,
                             snug_metric metric) {
  const snug_stamps *set = self->board.set;
  snug_choice best = {.score = 0};
  self->scanner.work += snug_board_refresh(&self->board);
  for (uint32_t i = set->first[item]; i < set->first[item + 1]; i++) {
    const snug_stamp *stamp = &set->stamps[i];
    snug_window window = {area.left - stamp->width + 1, area.bottom - stamp->height + 1, area.right,
                          area.top};
    snug_scan(&self->scanner, &self->board, stamp, window, &metric, &best);
  }
  return best.print;
}

static void place_copies(snug_refiller *self, snug_filling *filling, int32_t item, int32_t wanted,
                         snug_window area, int band, const snug_metric *metric) {
  while (self->placed[item] < wanted && filling->count < self->capacity &&
         area.bottom <= area.top && self->scanner.work < self->work_limit &&
         snug_run_continues(self->scanner.run, self->scanner.worker)) {
    snug_window part = {area.left, area.bottom, area.right,
                        (int)snug_min(area.top, area.bottom + band)};
    snug_print print = best_print(self, item, part, *metric);
    if (print.stamp) {
      place(self, filling, print);
    } else {
      area.bottom = part.top + 1;
    }
  }
}

static void total_up(snug_refiller *self, snug_filling *filling) {
  const snug_instance *instance = self->board.set->instance;
  filling->value = filling->shortfall = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    filling->value += self->placed[i] * item->value;
    filling->shortfall +=
        snug_max(0, item->min_count - self->placed[i]) * snug_shape_area(&item->shape);
  }
}

static void fill_area(snug_refiller *self, snug_filling *filling, snug_window area, int band,
                      const recipe *how) {
  const snug_stamps *set = self->board.set;
  order_items(self, how);
  for (int optional = 0; optional < 2; optional++) {
    for (int32_t i = 0; i < set->instance->item_count; i++) {
      int32_t item = (int32_t)self->order[i].index, most = snug_stamps_copies(set, item);
      int32_t wanted =
          optional ? most : (int32_t)snug_min(most, set->instance->items[item].min_count);
      place_copies(self, filling, item, wanted, area, band, &how->metric);
    }
  }
  total_up(self, filling);
}

void snug_fill_afresh(snug_refiller *self, uint64_t attempt, snug_filling *filling) {
  const snug_stamps *set = self->board.set;
  recipe how = attempt < 4 ? proven_recipe(attempt) : random_recipe(self);
  filling->count = 0;
  memset(self->placed, 0, (size_t)set->instance->item_count * sizeof *self->placed);
  snug_board_clear(&self->board);
  int band = self->capacity > MANY_ITEMS ? SNUG_BLOCK_ROWS : set->height;
  fill_area(self, filling, (snug_window){0, 0, set->width, set->height}, band, &how);
}

void snug_refiller_show(snug_refiller *self, const snug_filling *filling, bool whole) {
  const snug_stamps *set = self->board.set;
  int low = whole ? -set->pad : self->changed_low,
      high = whole ? set->height + set->pad : self->changed_high;
  snug_board_clear_rows(&self->board, low, high);
  for (size_t i = 0; i < filling->count; i++) {
    snug_print print = filling->prints[i];
    if (print.y - print.stamp->reach < high &&
        print.y + print.stamp->height + print.stamp->reach > low) {
      cover(self, print);
    }
  }
  self->scanner.work += 5.0 * (double)filling->count;
}

static snug_box halo_box(snug_print print) {
  const snug_stamp *stamp = print.stamp;
  return (snug_box){
      {print.x - stamp->reach, print.y - stamp->reach},
      {print.x + stamp->width + stamp->reach - 1, print.y + stamp->height + stamp->reach - 1}};
}

/* Tears out the prints whose centres lie near a random one's, and returns the cells they had. */
static snug_box tear(snug_refiller *self, const snug_filling *from, snug_filling *to) {
  const snug_stamps *set = self->board.set;
  snug_box chosen = halo_box(from->prints[snug_random_below(&self->random, (uint32_t)from->count)]);
  snug_vec centre = snug_times(snug_add(chosen.min, chosen.max), 0.5), size = snug_box_size(chosen);
  double typical = sqrt((double)set->free_cells / (double)from->count);
  snug_vec reach = {chance(self), 0};
  reach.y = chance(self);
  reach = (snug_vec){reach.x * (size.x / 2 + 2 * typical), reach.y * (size.y / 2 + 2 * typical)};
  double spared = chance(self) < 0.5 ? 0 : 0.3;
  snug_box hole = chosen;
  memset(self->placed, 0, (size_t)set->instance->item_count * sizeof *self->placed);
  to->count = 0;
  for (size_t i = 0; i < from->count; i++) {
    snug_box box = halo_box(from->prints[i]);
    snug_vec away = snug_sub(snug_times(snug_add(box.min, box.max), 0.5), centre);
    if (fabs(away.x) <= reach.x && fabs(away.y) <= reach.y &&
        (snug_length(away) == 0 || chance(self) >= spared)) {
      hole = snug_box_union(hole, box);
    } else {
      to->prints[to->count++] = from->prints[i];
      self->placed[from->prints[i].stamp->item]++;
    }
  }
  return hole;
}

void snug_refill(snug_refiller *self, const snug_filling *from, snug_filling *to) {
  snug_box hole = tear(self, from, to);
  self->changed_low = (int)hole.min.y;
  self->changed_high = (int)hole.max.y + 1;
  snug_refiller_show(self, to, false);
  /* Nothing more fitted before, so whatever fits now reaches into the hole. */
  snug_window area = {(int)hole.min.x, (int)hole.min.y, (int)hole.max.x, (int)hole.max.y};
  recipe how = random_recipe(self);
  fill_area(self, to, area, area.top - area.bottom, &how);
}
