/* Places copies one by one on a board, each at the free position that a metric likes best, or else
 * at the lowest. Every container has a board of its own, which is made once and wiped for each bin.
 * An open top becomes a board so high that the copies could stand one on another. Only the rows up
 * to the highest copy are ever scanned or wiped, so the height costs memory but no time. */
#include "raster/decoder.h"

#include "raster/layout.h"
#include "raster/scan.h"

typedef struct snug_decoder_board {
  snug_instance instance; /* a fill of the one container */
  snug_container container;
  snug_raster_instance raster;
  snug_board board;
  snug_scanner scanner;
  snug_raster_placement *placed; /* what the board lists for a metric */
  bool open_top;
  int obstacle_rows; /* no obstacle reaches into the rows from here up */
  int used_rows;     /* nor does a copy, or the gap round it, from here up */
} decoder_board;

/* The sums from which the resolution and the height of an open board are chosen. */
typedef struct totals {
  double copies, area;
  double stack; /* the height of all copies one on another, at their worst angles */
} totals;

static totals add_up(const snug_decoder *decoder) {
  const snug_instance *instance = decoder->layout.instance;
  totals sums = {.copies = decoder->layout.count};
  for (int32_t i = 0; i < instance->item_count; i++) {
    double count = decoder->layout.first[i + 1] - decoder->layout.first[i], height = 0;
    for (size_t turn = decoder->first_turn[i]; turn < decoder->first_turn[i + 1]; turn++) {
      height = snug_max(height, snug_box_size(decoder->turned[turn].extent).y);
    }
    sums.area += count * snug_shape_area(&instance->items[i].shape);
    sums.stack += count * (height + instance->gap);
  }
  return sums;
}

static void close_box(snug_container *container, double height) {
  container->limit.y = height;
  container->box.max = container->limit;
  container->area = container->limit.x * height;
}

/* The raster methods' own choice if it loses nothing or is coarse enough. */
static double choose_resolution(const snug_instance *instance, totals sums) {
  double finest = DECODER_CELLS_ACROSS / sqrt(sums.area / sums.copies), chosen = INFINITY;
  for (int i = 0; i < instance->container_count; i++) {
    snug_container container = instance->containers[i];
    if (isinf(container.area)) {
      close_box(&container, container.limit.x);
    }
    snug_instance one = *instance;
    one.containers = &container;
    one.container_count = 1;
    bool lossless;
    double usual = snug_raster_resolution(&one, &lossless);
    chosen = snug_min(chosen, lossless || !(finest < usual) ? usual : finest);
  }
  return chosen;
}

static void close_open_top(decoder_board *self, double resolution, totals sums) {
  snug_container *container = &self->container;
  double blocked = 0, slack = DECODER_SLACK_CELLS / resolution;
  for (int i = 0; i < container->obstacle_count; i++) {
    const snug_obstacle *obstacle = &container->obstacles[i];
    snug_pose pose = snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle);
    blocked = snug_max(blocked, snug_shape_box(&obstacle->shape, pose).max.y + self->instance.gap);
  }
  double stack = blocked + sums.stack + (sums.copies + 1) * slack + 2 * self->instance.margin;
  double most_rows = snug_min(DECODER_MOST_CELLS / (container->limit.x * resolution + 64),
                              RASTER_LONGEST_SIDE - 1);
  double affordable =
      snug_max(most_rows / resolution, DECODER_LEAST_ROOM * sums.area / container->limit.x);
  close_box(container, snug_min(container->limit.y, snug_min(stack, affordable)));
  self->open_top = true;
  self->obstacle_rows =
      blocked > 0 ? (int)snug_min((blocked + slack) * resolution, RASTER_LONGEST_SIDE) : 0;
}

/* Sets `found` to the lowest free position up to `last_row`, and the leftmost of those, if there is
 * one. */
static void find_lowest(const decoder_board *self, const snug_sprite *sprite, int last_row,
                        snug_raster_placement *found) {
  const snug_bitmap *covered = &self->board.covered;
  int pad = self->raster.pad, last_x = self->raster.width - sprite->width + pad;
  for (int bottom = 0; bottom <= last_row; bottom += SNUG_BLOCK_ROWS) {
    for (int x = pad / 64 * 64; x <= last_x; x += 64) {
      uint64_t free[SNUG_BLOCK_ROWS];
      self->raster.kernels.free_block(snug_bitmap_word(covered, x, bottom + pad),
                                      (size_t)covered->stride, sprite->lookups,
                                      sprite->lookup_count, free);
      /* The first and the last column of words may stick out of the board. */
      uint64_t inside = (x < pad ? UINT64_MAX << (pad - x) : UINT64_MAX) &
                        (x + 63 > last_x ? UINT64_MAX >> (x + 63 - last_x) : UINT64_MAX);
      for (int row = 0; row < SNUG_BLOCK_ROWS && bottom + row <= last_row; row++) {
        if (free[row] & inside) {
          int column = x + __builtin_ctzll(free[row] & inside) - pad;
          *found = (snug_raster_placement){sprite, column, bottom + row};
          last_row = bottom + row - 1;
        }
      }
    }
  }
}

/* Improves `best` with a place for this sprite, if it can. */
static void try_sprite(decoder_board *self, const snug_sprite *sprite, const snug_metric *metric,
                       snug_raster_candidate *best) {
  int last_row = self->raster.height - sprite->height;
  if (metric) {
    /* Under an open top a copy may rest on the highest so far, but not float above it. */
    int top = self->open_top ? (int)snug_max(self->used_rows, self->obstacle_rows) : last_row;
    snug_scan(&self->scanner, &self->board, sprite, (snug_cell_box){0, 0, self->raster.width, top},
              metric, best);
    return;
  }
  if (best->placement.sprite) { /* Another angle wins only if its top is lower. */
    last_row = best->placement.y + best->placement.sprite->height - sprite->height - 1;
  }
  find_lowest(self, sprite, last_row, &best->placement);
}

/* NULL when the item is too large for the board at that angle. */
static const snug_sprite *sprite_at(const decoder_board *self, int32_t item, int32_t turn) {
  for (uint32_t i = self->raster.first[item]; i < self->raster.first[item + 1]; i++) {
    if (self->raster.sprites[i].turn == turn) {
      return &self->raster.sprites[i];
    }
  }
  return NULL;
}

/* Whether the copy was given a turn at which some container holds it. */
static bool keeps_turn(const snug_raster_placer *placer, const snug_decoder *decoder,
                       int32_t copy) {
  for (int i = 0; decoder->has_turns && i < decoder->layout.instance->container_count; i++) {
    if (sprite_at(&placer->boards[i], snug_decoder_item(decoder, copy), decoder->turns[copy])) {
      return true;
    }
  }
  return false;
}

static void place(void *state, snug_run *run, snug_decoder *decoder, int container) {
  const snug_raster_placer *placer = state;
  decoder_board *self = &placer->boards[container];
  self->scanner.run = run;
  snug_board_clear_rows(&self->board, -self->raster.pad, self->used_rows);
  self->used_rows = 0;
  self->board.placed_count = 0;
  if (placer->metric) {
    placer->metric->bin = decoder->layout.bin_count - 1;
  }
  for (int32_t i = 0; i < decoder->waiting_count && snug_run_continues(run, 0); i++) {
    int32_t copy = decoder->waiting[i], item = snug_decoder_item(decoder, copy);
    bool fixed = keeps_turn(placer, decoder, copy);
    snug_raster_candidate best = {.placement.sprite = NULL};
    snug_board_refresh(&self->board);
    for (uint32_t index = self->raster.first[item]; index < self->raster.first[item + 1]; index++) {
      const snug_sprite *sprite = &self->raster.sprites[index];
      if (fixed ? sprite->turn == decoder->turns[copy] : !sprite->repeats) {
        try_sprite(self, sprite, placer->metric, &best);
      }
    }
    const snug_sprite *chosen = best.placement.sprite;
    if (chosen) {
      snug_board_cover(&self->board, best.placement);
      self->placed[self->board.placed_count++] = best.placement;
      self->used_rows =
          (int)snug_max(self->used_rows, best.placement.y + chosen->height + chosen->halo_width);
      snug_decoder_put(decoder, copy, chosen->turn,
                       snug_raster_convert(&self->raster, best.placement).position);
    }
  }
}

snug_raster_placer *snug_decoder_use_raster(snug_run *run, double resolution, snug_decoder *decoder,
                                            const char **refusal) {
  const snug_instance *instance = decoder->layout.instance;
  snug_raster_placer *placer = SNUG_NEW(&run->arena, snug_raster_placer, 1);
  decoder_board *boards = SNUG_NEW(&run->arena, decoder_board, (size_t)instance->container_count);
  if (!placer || !boards) {
    return NULL;
  }
  totals sums = add_up(decoder);
  placer->resolution = resolution > 0 ? resolution : choose_resolution(instance, sums);
  placer->boards = boards;
  snug_raster_setup setup = {
      .grid = {.resolution = placer->resolution}, .ring = true, .keep_repeats = true};
  for (int i = 0; i < instance->container_count; i++) {
    decoder_board *self = &boards[i];
    self->container = instance->containers[i];
    self->instance = *instance;
    self->instance.goal = SNUG_FILL;
    self->instance.containers = &self->container;
    self->instance.container_count = 1;
    if (isinf(self->container.area)) {
      close_open_top(self, placer->resolution, sums);
    }
    snug_outcome outcome = {.refusal = NULL};
    if (!snug_raster_instance_build(run, &self->instance, setup, &self->raster, &outcome) ||
        !snug_board_init(&run->arena, &self->raster, true, &self->board)) {
      *refusal = outcome.refusal;
      return NULL;
    }
    self->scanner = snug_scanner_make(run, &self->raster, 0);
    self->placed = SNUG_NEW(&run->arena, snug_raster_placement, (size_t)decoder->layout.count);
    self->board.placed = self->placed;
  }
  decoder->place = place;
  decoder->placer_state = placer;
  return run->arena.failed ? NULL : placer;
}
