#include "raster/stamps.h"

#include "geom/tolerance.h"
#include "search/bounds.h"

#include <string.h>

enum { FREE_ANGLES = 24 };
static const double MOST_BOARD_CELLS = 0x1p27, LONGEST_BOARD = 0x1p20, MOST_STAMP_BYTES = 0x1p29;

static int angle_count(const snug_item *item) {
  return item->shape.kind == SNUG_CIRCLE ? 1
         : item->angles->any             ? FREE_ANGLES
                                         : item->angles->count;
}

/* Free rotation tries the quarter turns first, so that they win ties. */
static double angle_at(const snug_item *item, int index) {
  int step = index / 4;
  return item->angles->any ? 90.0 * (index % 4) + 360.0 / FREE_ANGLES * step
                           : item->angles->degrees[index];
}

static bool make_strips(snug_arena *arena, const snug_bitmap *bitmap, snug_strips *strips) {
  *strips = (snug_strips){NULL, bitmap->width / SNUG_STRIP_CELLS + 1, (bitmap->height + 8) / 8 * 8};
  size_t stride = (size_t)strips->rows + 1;
  uint64_t *words = SNUG_NEW(arena, uint64_t, (size_t)strips->count * stride);
  for (int i = 0; words && i < strips->count; i++) {
    for (int y = 0; y < bitmap->height; y++) {
      words[(size_t)i * stride + (size_t)y + 1] =
          snug_bitmap_bits(bitmap, i * SNUG_STRIP_CELLS - 1, y);
    }
  }
  strips->words = words;
  return words != NULL;
}

/* Covers each run with the longest table entries that fit it; with `terms` NULL it only counts. */
static int list_terms(const snug_stamps *set, const snug_bitmap *body, snug_term *terms) {
  int count = 0, jump = 1;
  while (jump < body->height) {
    jump *= 2;
  }
  /* Rows far apart come first, since they rule out the most positions. */
  for (int first = 0; jump >= 1; first = first ? first / 2 : jump / 2, jump = 2 * first) {
    for (int y = first; y < body->height; y += jump) {
      for (int from = 0, to; (to = snug_bitmap_next_run(body, y, &from)); from = to) {
        int level =
            to - from >= 64 ? SNUG_RUN_TABLES - 1 : 31 - __builtin_clz((unsigned)(to - from));
        for (int x = from, length = 1 << level; x < to; x += length, count++) {
          int start = x + length <= to ? x : to - length;
          size_t offset = (size_t)level * snug_bitmap_size(&set->walls) +
                          (size_t)(start / 64) * (size_t)set->walls.stride + (size_t)y;
          if (terms) {
            terms[count] = (snug_term){(uint32_t)offset, (uint32_t)start % 64};
          }
        }
      }
    }
  }
  return count;
}

static int count_own_windows(const snug_strips *strips) {
  int windows = 0;
  for (int i = 0; i + 1 < strips->count * (strips->rows + 1); i++) {
    uint64_t both = strips->words[i] & strips->words[i + 1];
    windows += __builtin_popcountll(both & both >> 1);
  }
  return windows;
}

/* As in the paper: a rectangle's own top left corner, and the centre of anything else. */
static snug_vec reference_of(const snug_stamp *stamp, const snug_shape *shape, double resolution) {
  snug_vec centre = {stamp->width / 2.0, stamp->height / 2.0};
  if (shape->kind != SNUG_RECT) {
    return centre;
  }
  snug_vec corner = {-shape->size.x * resolution / 2, shape->size.y * resolution / 2};
  return snug_add(centre, snug_rotate(corner, snug_turn(90 - fmod(450 - stamp->angle, 180))));
}

static bool make_stamp(snug_arena *arena, const snug_stamps *set, const snug_sprite *sprite,
                       snug_stamp *stamp) {
  const snug_bitmap *body = &sprite->body;
  stamp->width = body->width;
  stamp->height = body->height;
  stamp->cells = (int)snug_bitmap_count(body, 0, 0, body->width, body->height);
  stamp->reach = sprite->reach;
  stamp->anchor = sprite->anchor;
  stamp->reference =
      reference_of(stamp, &set->instance->items[stamp->item].shape, set->options.grid.resolution);
  snug_term *terms = SNUG_NEW(arena, snug_term, (size_t)list_terms(set, body, NULL));
  if (!terms || !make_strips(arena, body, &stamp->body)) {
    return false;
  }
  stamp->terms = terms;
  stamp->term_count = list_terms(set, body, terms);
  stamp->own_windows = count_own_windows(&stamp->body);
  stamp->halo = stamp->body;
  return sprite->reach == 0 || make_strips(arena, &sprite->halo, &stamp->halo);
}

static bool repeats_earlier(const snug_stamp *first, const snug_stamp *stamp) {
  size_t bytes = (size_t)stamp->body.count * ((size_t)stamp->body.rows + 1) * sizeof(uint64_t);
  for (const snug_stamp *other = first; other < stamp; other++) {
    if (other->width == stamp->width && other->height == stamp->height &&
        other->cells == stamp->cells && memcmp(other->body.words, stamp->body.words, bytes) == 0) {
      return true;
    }
  }
  return false;
}

static bool may_fit(const snug_stamps *set, snug_vec extent) {
  return extent.x <= set->width + 2 && extent.y <= set->height + 2;
}

static bool add_stamps(snug_run *run, snug_stamps *set, int32_t index) {
  const snug_item *item = &set->instance->items[index];
  uint32_t *end = &set->first[index + 1];
  *end = set->first[index];
  bool done = true;
  for (int i = 0; done && i < angle_count(item) && snug_run_continues(run, 0); i++) {
    snug_stamp *stamp = &set->stamps[*end];
    *stamp = (snug_stamp){.item = index, .angle = angle_at(item, i)};
    if (!may_fit(set, snug_sprite_extent(&item->shape, stamp->angle, set->options.grid))) {
      continue;
    }
    snug_arena scratch = snug_arena_make(run->arena.allocator);
    snug_sprite sprite;
    done = snug_sprite_make(&scratch, &item->shape, stamp->angle, set->options.grid,
                            snug_grid_gap(set->instance), &sprite) &&
           make_stamp(&run->arena, set, &sprite, stamp);
    snug_arena_release(&scratch);
    *end += done && stamp->width <= set->width && stamp->height <= set->height &&
            !repeats_earlier(&set->stamps[set->first[index]], stamp);
  }
  return done;
}

/* Sets the padding, and returns how many stamps there may be, or -1 when they would be too large.
 */
static double plan_stamps(snug_stamps *set) {
  double halo = ceil(snug_grid_gap(set->instance) * set->options.grid.resolution) + 3;
  double count = 0, bytes = 0, longest = 0;
  for (int32_t index = 0; index < set->instance->item_count && bytes <= MOST_STAMP_BYTES; index++) {
    const snug_item *item = &set->instance->items[index];
    for (int i = 0; i < angle_count(item); i++) {
      snug_vec extent = snug_sprite_extent(&item->shape, angle_at(item, i), set->options.grid);
      if (may_fit(set, extent)) {
        count++;
        longest = snug_max(longest, snug_max(extent.x, extent.y));
        bytes += 400 + (extent.y + 2 * halo) * (32 + (extent.x + 2 * halo) / 4);
      }
    }
  }
  double pad = halo + (set->options.overhang ? ceil(longest / 2) + 2 : 0);
  if (bytes > MOST_STAMP_BYTES ||
      (set->width + 2 * pad + 128) * (set->height + 2 * pad + SNUG_SPARE_ROWS) > MOST_BOARD_CELLS) {
    return -1;
  }
  set->pad = (int)pad;
  return count;
}

static bool build_walls(snug_arena *arena, snug_stamps *set) {
  snug_arena scratch = snug_arena_make(arena->allocator);
  snug_bitmap inner, *walls = &set->walls;
  int pad = set->pad;
  bool done = snug_grid_walls(&scratch, set->instance, set->options.grid, &inner) &&
              snug_bitmap_init(arena, set->width + 2 * pad, set->height + 2 * pad, walls);
  if (done) {
    for (int y = 0; y < walls->height; y++) {
      snug_bitmap_set_run(walls, y, 0, y < pad || y >= pad + set->height ? walls->width : pad);
      snug_bitmap_set_run(walls, y, pad + set->width, walls->width);
    }
    snug_bitmap_paste(walls, &inner, pad, pad);
    set->free_cells = (int64_t)set->width * set->height -
                      snug_bitmap_count(&inner, 0, 0, set->width, set->height);
  }
  snug_arena_release(&scratch);
  return done;
}

bool snug_stamps_build(snug_run *run, const snug_instance *instance, snug_stamps_options options,
                       snug_stamps *set, const char **refusal) {
  snug_vec cells = snug_grid_cells(instance, options.grid);
  *set = (snug_stamps){.instance = instance,
                       .options = options,
                       .kernels = snug_kernels_for(run->vectors),
                       .width = (int)snug_min(cells.x, LONGEST_BOARD),
                       .height = (int)snug_min(cells.y, LONGEST_BOARD)};
  double count = snug_max(cells.x, cells.y) <= LONGEST_BOARD ? plan_stamps(set) : -1;
  if (count < 0) {
    *refusal = "needs a lower resolution: the board would pass 2^27 cells, or the bitmaps 512 MB";
    return true;
  }
  set->stamps = SNUG_NEW(&run->arena, snug_stamp, (size_t)count + 1);
  set->first = SNUG_NEW(&run->arena, uint32_t, (size_t)instance->item_count + 1);
  bool done = !run->arena.failed && build_walls(&run->arena, set);
  for (int32_t item = 0; done && item < instance->item_count; item++) {
    done = add_stamps(run, set, item);
  }
  return done;
}

int32_t snug_stamps_copies(const snug_stamps *set, int32_t index) {
  const snug_item *item = &set->instance->items[index];
  int64_t most = 0;
  for (uint32_t i = set->first[index]; i < set->first[index + 1]; i++) {
    int64_t room = set->free_cells / set->stamps[i].cells;
    most = room > most ? room : most;
  }
  int32_t wanted =
      item->count == SNUG_ANY_COUNT && item->value == 0 ? item->min_count : item->count;
  return (int32_t)snug_min(snug_min(wanted, (double)most), SNUG_MOST_COPIES);
}

size_t snug_stamps_capacity(const snug_stamps *set) {
  double copies = 0;
  for (int32_t item = 0; item < set->instance->item_count; item++) {
    copies += snug_stamps_copies(set, item);
  }
  return (size_t)snug_min(snug_min(copies, (double)set->free_cells), SNUG_MOST_COPIES);
}

/* Gives 30 for 3 / 0.1. */
static double tidy(double length) {
  double rounded = round(length * 1e6) / 1e6;
  return fabs(rounded - length) <= DBL_EPSILON * fabs(length) ? rounded : length;
}

snug_placement snug_print_placement(const snug_stamps *set, snug_print print) {
  snug_vec origin = snug_grid_origin(set->instance), anchor = print.stamp->anchor;
  double resolution = set->options.grid.resolution;
  return (snug_placement){.item = print.stamp->item,
                          .position = {tidy(origin.x + (print.x + anchor.x) / resolution),
                                       tidy(origin.y + (print.y + anchor.y) / resolution)},
                          .angle = print.stamp->angle};
}

bool snug_stamps_finish(snug_arena *arena, const snug_stamps *set, const snug_print *prints,
                        size_t count, snug_outcome *outcome) {
  outcome->layout = (snug_layout){SNUG_NEW(arena, snug_placement, count), .count = count};
  outcome->found = outcome->layout.placements != NULL;
  double value = 0;
  for (size_t i = 0; outcome->found && i < count; i++) {
    outcome->layout.placements[i] = snug_print_placement(set, prints[i]);
    value += set->instance->items[prints[i].stamp->item].value;
  }
  outcome->optimal = snug_fill_reaches(value, outcome->bound);
  return outcome->found;
}
