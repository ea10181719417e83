/* Both moves end in the same greedy fill. A strategy, mostly random, puts the items in an order and
 * gives a metric. Each copy then goes to the free position that the metric likes best, with the
 * required copies first, until nothing more fits.
 *
 * Only free positions are used, so a layout is valid at every moment. During a fill, the board and
 * `placed` always agree with the layout that is being filled. */
#include "raster/refill.h"

#include <string.h>

/* Items go by falling value * area^area_power * length^length_power, times some noise. */
typedef struct strategy {
  snug_metric metric;
  double area_power, length_power, order_noise;
} strategy;

snug_refiller *snug_refiller_new(snug_run *run, const snug_raster_instance *raster, int worker) {
  size_t items = (size_t)raster->instance->item_count;
  snug_refiller *self = SNUG_NEW(&run->arena, snug_refiller, 1);
  if (self) {
    self->placed = SNUG_NEW(&run->arena, int32_t, items);
    self->order = SNUG_NEW(&run->arena, snug_keyed, items);
    self->scanner = snug_scanner_make(run, raster, worker);
    snug_board_init(&run->arena, raster, true, &self->board);
  }
  return self;
}

static double pick(snug_random *random, snug_repair_odds odds) {
  return snug_random_chance(random, odds.chance) ? odds.then : odds.otherwise;
}

static strategy random_strategy(snug_random *random) {
  strategy made = {.metric.salt = snug_random_bits(random)};
  made.metric.contact = pick(random, REPAIR_CONTACT);
  made.metric.noise = snug_random_chance(random, REPAIR_NOISE.chance)
                          ? REPAIR_NOISE.then
                          : REPAIR_NOISE.otherwise * snug_random_unit(random);
  double strength = pick(random, REPAIR_PULL);
  if (snug_random_chance(random, REPAIR_OUTWARD_CHANCE)) {
    made.metric.distance_from_center = strength;
  } else {
    made.metric.pull.x = strength * (2 * snug_random_unit(random) - 1);
    made.metric.pull.y = strength * (2 * snug_random_unit(random) - 1);
  }
  made.area_power = pick(random, REPAIR_AREA_POWER);
  made.area_power += pick(random, REPAIR_AREA_BIAS);
  made.length_power = pick(random, REPAIR_LENGTH_POWER);
  double share = snug_random_unit(random); /* It is squared, so that little noise is common. */
  made.order_noise = REPAIR_ORDER_NOISE * share * share;
  return made;
}

static void order_items(snug_refiller *self, const strategy *how) {
  const double no_value = 1e-300; /* It stands in for 0, which has no logarithm. */
  const snug_raster_instance *raster = self->board.raster;
  int32_t count = raster->instance->item_count;
  for (int32_t i = 0; i < count; i++) {
    const snug_sprite *sprite = &raster->sprites[raster->first[i]];
    double key = -INFINITY;
    if (snug_sprite_count(raster, i) > 0) {
      key = snug_log(raster->instance->items[i].value + no_value) +
            how->area_power * snug_log(sprite->cells) +
            how->length_power * snug_log(snug_length((snug_vec){sprite->width, sprite->height})) +
            how->order_noise * snug_random_unit(&self->random);
    }
    /* Dropping the last bits keeps rounding, and so the unit of length, from deciding ties. */
    self->order[i] = (snug_keyed){snug_key_of_double(-round(key / SNUG_SAME_RANK)), (uint32_t)i};
  }
  self->out_of_memory |=
      !snug_sort_keyed(self->scanner.run->arena.allocator, self->order, (size_t)count);
  self->scanner.work += REPAIR_SORT_WORK + REPAIR_RANK_WORK * count;
}

/* The first and the last cell of the halo's frame. */
static snug_box halo_box(snug_raster_placement placement) {
  const snug_sprite *sprite = placement.sprite;
  int x = placement.x, y = placement.y, halo = sprite->halo_width;
  return (snug_box){{x - halo, y - halo},
                    {x + sprite->width + halo - 1, y + sprite->height + halo - 1}};
}

static void cover(snug_refiller *self, snug_raster_placement placement) {
  snug_board_cover(&self->board, placement);
  self->scanner.work += RASTER_COVER_PASSES * snug_sprite_work(placement.sprite);
}

static void empty_layout(snug_refiller *self, snug_raster_layout *layout) {
  layout->count = 0;
  memset(self->placed, 0, (size_t)layout->raster->instance->item_count * sizeof *self->placed);
}

static void append(snug_refiller *self, snug_raster_layout *layout,
                   snug_raster_placement placement) {
  layout->placements[layout->count++] = placement;
  self->placed[placement.sprite->item]++;
}

/* The best free placement of an item that reaches into `area`. Its sprite is NULL if none does. */
static snug_raster_placement best_placement(snug_refiller *self, int32_t item, snug_cell_box area,
                                            const snug_metric *metric) {
  const snug_raster_instance *raster = self->board.raster;
  snug_raster_candidate best = {.score = 0};
  self->scanner.work += snug_board_refresh(&self->board);
  for (uint32_t i = raster->first[item]; i < raster->first[item + 1]; i++) {
    const snug_sprite *sprite = &raster->sprites[i];
    snug_cell_box corners = {area.left - sprite->width + 1, area.bottom - sprite->height + 1,
                             area.right, area.top};
    snug_scan(&self->scanner, &self->board, sprite, corners, metric, &best);
  }
  return best.placement;
}

/* Works up through `area` in bands of rows, until the layout holds `wanted` copies of the item. */
static void place_copies(snug_refiller *self, snug_raster_layout *layout, int32_t item,
                         int32_t wanted, snug_cell_box area, int band_rows,
                         const snug_metric *metric) {
  while (self->placed[item] < wanted && layout->count < layout->raster->capacity &&
         area.bottom <= area.top && self->scanner.work < self->work_limit &&
         snug_run_continues(self->scanner.run, self->scanner.worker)) {
    snug_cell_box band = area;
    band.top = (int)snug_min(area.top, area.bottom + band_rows);
    snug_raster_placement placement = best_placement(self, item, band, metric);
    if (placement.sprite) {
      cover(self, placement);
      append(self, layout, placement);
      self->changed_low = (int)snug_min(self->changed_low, halo_box(placement).min.y);
      self->changed_high = (int)snug_max(self->changed_high, halo_box(placement).max.y + 1);
    } else {
      area.bottom = band.top + 1;
    }
  }
}

/* Required copies that are missing count by their area. */
static snug_quality quality_of(const snug_instance *instance, const int32_t *placed) {
  double missing = 0, value = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    value += placed[i] * item->value;
    missing += snug_max(0, item->min_count - placed[i]) * snug_shape_area(&item->shape);
  }
  return (snug_quality){missing, snug_cost_of(SNUG_FILL, value)};
}

static void fill_area(snug_refiller *self, snug_raster_layout *layout, snug_cell_box area,
                      int band_rows, const strategy *how) {
  const snug_instance *instance = layout->raster->instance;
  order_items(self, how);
  /* The first pass places the required copies, and the second the rest. */
  for (int pass = 0; pass < 2; pass++) {
    for (int32_t i = 0; i < instance->item_count; i++) {
      int32_t item = (int32_t)self->order[i].index, most = snug_raster_copies(layout->raster, item);
      int32_t required = (int32_t)snug_min(most, instance->items[item].min_count);
      place_copies(self, layout, item, pass == 0 ? required : most, area, band_rows, &how->metric);
    }
  }
  layout->quality = quality_of(instance, self->placed);
}

void snug_refill_board(snug_refiller *self, uint64_t number, snug_raster_layout *layout) {
  const snug_raster_instance *raster = layout->raster;
  strategy how;
  if (number < REPAIR_SEARCHERS) {
    struct snug_repair_first_fill first = REPAIR_FIRST_FILLS[number];
    how =
        (strategy){{.contact = first.contact, .pull = first.pull}, .area_power = first.area_power};
  } else {
    how = random_strategy(&self->random);
  }
  empty_layout(self, layout);
  snug_board_clear(&self->board);
  int band_rows = raster->capacity > REPAIR_MANY_COPIES ? SNUG_BLOCK_ROWS : raster->height;
  fill_area(self, layout, (snug_cell_box){0, 0, raster->width, raster->height}, band_rows, &how);
}

void snug_refiller_redraw_changes(snug_refiller *self, const snug_raster_layout *layout) {
  snug_board_clear_rows(&self->board, self->changed_low, self->changed_high);
  for (size_t i = 0; i < layout->count; i++) {
    snug_box box = halo_box(layout->placements[i]);
    if (box.min.y < self->changed_high && box.max.y >= self->changed_low) {
      cover(self, layout->placements[i]);
    }
  }
  self->scanner.work += REPAIR_REDRAW_WORK * (double)layout->count;
}

void snug_refiller_draw(snug_refiller *self, const snug_raster_layout *layout) {
  self->changed_low = -layout->raster->pad;
  self->changed_high = layout->raster->height + layout->raster->pad;
  snug_refiller_redraw_changes(self, layout);
}

/* Copies `from` to `to`, but for a random placement and most of those whose centres lie near it.
 * Returns the box of the cells that they had. */
static snug_box make_hole(snug_refiller *self, const snug_raster_layout *from,
                          snug_raster_layout *to) {
  snug_random *random = &self->random;
  snug_box hole = halo_box(from->placements[snug_random_below(random, (uint32_t)from->count)]);
  snug_vec centre = snug_times(snug_add(hole.min, hole.max), 0.5), size = snug_box_size(hole);
  double mean_side = sqrt((double)from->raster->free_cells / (double)from->count);
  double reach_x = snug_random_unit(random) * (size.x / 2 + REPAIR_HOLE_REACH * mean_side);
  double reach_y = snug_random_unit(random) * (size.y / 2 + REPAIR_HOLE_REACH * mean_side);
  double spared = pick(random, REPAIR_SPARED);
  empty_layout(self, to);
  for (size_t i = 0; i < from->count; i++) {
    snug_box box = halo_box(from->placements[i]);
    snug_vec away = snug_sub(snug_times(snug_add(box.min, box.max), 0.5), centre);
    bool near = fabs(away.x) <= reach_x && fabs(away.y) <= reach_y;
    if (near && (snug_length(away) == 0 || !snug_random_chance(random, spared))) {
      hole = snug_box_union(hole, box);
    } else {
      append(self, to, from->placements[i]);
    }
  }
  return hole;
}

void snug_refill_hole(snug_refiller *self, const snug_raster_layout *from, snug_raster_layout *to) {
  snug_box hole = make_hole(self, from, to);
  snug_cell_box area = {(int)hole.min.x, (int)hole.min.y, (int)hole.max.x, (int)hole.max.y};
  self->changed_low = area.bottom;
  self->changed_high = area.top + 1;
  snug_refiller_redraw_changes(self, to);
  /* Nothing more fitted before, so whatever fits now reaches into the hole. */
  strategy how = random_strategy(&self->random);
  fill_area(self, to, area, area.top - area.bottom, &how);
}
