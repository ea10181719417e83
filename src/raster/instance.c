/* Prepares an instance for the board. Each item is rasterized at each of its angles, and becomes a
 * sprite unless it is too large or looks the same as at an earlier angle. A sprite holds its body
 * twice: as slices, for drawing and scoring it, and as lookups, for finding where it is free.
 *
 * The walls are padded so widely that no sprite or halo ever reaches beyond the stored cells. Sizes
 * are estimated first, so that a grid that is too fine is refused before memory is spent on it. */
#include "raster/instance.h"

#include "search/bounds.h"

#include <string.h>

static int angle_count(const snug_item *item) {
  if (item->shape.kind == SNUG_CIRCLE) {
    return 1;
  }
  return item->angles->any ? RASTER_FREE_ANGLES : item->angles->count;
}

/* Free rotation tries the quarter turns first, so that they win ties. */
static double angle_at(const snug_item *item, int index) {
  int step = index / 4;
  return item->angles->any ? 90.0 * (index % 4) + 360.0 / RASTER_FREE_ANGLES * step
                           : item->angles->degrees[index];
}

static bool make_slices(snug_arena *arena, const snug_bitmap *bitmap, snug_slices *slices) {
  *slices = (snug_slices){NULL, bitmap->width / SNUG_SLICE_CELLS + 1, (bitmap->height + 8) / 8 * 8};
  size_t stride = (size_t)slices->rows + 1;
  uint64_t *words = SNUG_NEW(arena, uint64_t, (size_t)slices->count * stride);
  for (int i = 0; words && i < slices->count; i++) {
    for (int y = 0; y < bitmap->height; y++) {
      words[(size_t)i * stride + (size_t)y + 1] =
          snug_bitmap_bits(bitmap, i * SNUG_SLICE_CELLS - 1, y);
    }
  }
  slices->words = words;
  return words != NULL;
}

/* Covers each span of row y with the longest table entries that fit it. Appends them to the `count`
 * lookups so far, and returns the new count. With `lookups` NULL it only counts. */
static int add_row_lookups(const snug_bitmap *walls, const snug_bitmap *body, int y,
                           snug_span_lookup *lookups, int count) {
  for (snug_span span = {0, 0}; snug_bitmap_next_span(body, y, &span);) {
    int table = (int)snug_min(ilogb(span.to - span.from), SNUG_SPAN_TABLES - 1),
        length = 1 << table;
    for (int x = span.from; x < span.to; x += length) {
      int start = x + length <= span.to ? x : span.to - length;
      size_t offset = (size_t)table * snug_bitmap_size(walls) +
                      (size_t)(start / 64) * (size_t)walls->stride + (size_t)y;
      if (lookups) {
        lookups[count] = (snug_span_lookup){(uint32_t)offset, (uint32_t)start % 64};
      }
      count++;
    }
  }
  return count;
}

/* Rows far apart come first, since they rule out the most positions: of eight rows, the order is
 * 0, 4, 2, 6, 1, 3, 5, 7. */
static int list_lookups(const snug_bitmap *walls, const snug_bitmap *body,
                        snug_span_lookup *lookups) {
  int count = add_row_lookups(walls, body, 0, lookups, 0);
  for (int first = 1 << ilogb(body->height); first >= 1; first /= 2) {
    for (int y = first; y < body->height; y += 2 * first) {
      count = add_row_lookups(walls, body, y, lookups, count);
    }
  }
  return count;
}

/* Counts the 2x2 windows whose four cells are all set. */
static int count_own_adjacent(const snug_slices *slices) {
  int windows = 0;
  for (int i = 0; i + 1 < slices->count * (slices->rows + 1); i++) {
    uint64_t both = slices->words[i] & slices->words[i + 1];
    windows += __builtin_popcountll(both & both >> 1);
  }
  return windows;
}

/* As in the paper: a rectangle's own top left corner, and the centre of anything else. */
static snug_vec reference_of(const snug_sprite *sprite, const snug_shape *shape,
                             double resolution) {
  snug_vec centre = {sprite->width / 2.0, sprite->height / 2.0};
  if (shape->kind != SNUG_RECT) {
    return centre;
  }
  snug_vec corner = {-shape->size.x * resolution / 2, shape->size.y * resolution / 2};
  return snug_add(centre, snug_rotate(corner, snug_turn(90 - fmod(450 - sprite->angle, 180))));
}

static bool make_sprite(snug_arena *arena, const snug_raster_instance *raster,
                        const snug_bitmaps *bitmaps, snug_sprite *sprite) {
  const snug_bitmap *body = &bitmaps->body;
  sprite->width = body->width;
  sprite->height = body->height;
  sprite->cells = (int)snug_bitmap_count(body, 0, 0, body->width, body->height);
  sprite->halo_width = bitmaps->halo_width;
  sprite->anchor = bitmaps->anchor;
  sprite->reference = reference_of(sprite, &raster->instance->items[sprite->item].shape,
                                   raster->setup.grid.resolution);
  snug_span_lookup *lookups =
      SNUG_NEW(arena, snug_span_lookup, (size_t)list_lookups(&raster->walls, body, NULL));
  if (!lookups || !make_slices(arena, body, &sprite->body)) {
    return false;
  }
  sprite->lookups = lookups;
  sprite->lookup_count = list_lookups(&raster->walls, body, lookups);
  sprite->own_adjacent = count_own_adjacent(&sprite->body);
  sprite->halo = sprite->body;
  return bitmaps->halo_width == 0 || make_slices(arena, &bitmaps->halo, &sprite->halo);
}

static bool repeats_earlier(const snug_sprite *first, const snug_sprite *sprite) {
  size_t bytes = (size_t)sprite->body.count * ((size_t)sprite->body.rows + 1) * sizeof(uint64_t);
  for (const snug_sprite *other = first; other < sprite; other++) {
    if (other->width == sprite->width && other->height == sprite->height &&
        other->cells == sprite->cells &&
        memcmp(other->body.words, sprite->body.words, bytes) == 0) {
      return true;
    }
  }
  return false;
}

/* The extent is only an estimate, so this allows a cell on each side. */
static bool may_fit(const snug_raster_instance *raster, snug_vec extent) {
  return extent.x <= raster->width + 2 && extent.y <= raster->height + 2;
}

/* Adds to `*work` what that takes. */
static bool add_sprites(snug_run *run, snug_raster_instance *raster, int32_t index, double *work) {
  const snug_item *item = &raster->instance->items[index];
  uint32_t *end = &raster->first[index + 1];
  *end = raster->first[index];
  bool done = true;
  for (int i = 0;
       done && !raster->lacks_items && i < angle_count(item) && snug_run_continues(run, 0); i++) {
    snug_sprite *sprite = &raster->sprites[*end];
    *sprite = (snug_sprite){.item = index, .turn = i, .angle = angle_at(item, i)};
    if (!may_fit(raster, snug_raster_extent(&item->shape, sprite->angle, raster->setup.grid))) {
      continue;
    }
    snug_arena scratch = snug_arena_make(run->arena.allocator);
    snug_bitmaps bitmaps;
    done = snug_rasterize(&scratch, &item->shape, sprite->angle, raster->setup.grid,
                          snug_raster_gap(raster->instance), &bitmaps) &&
           make_sprite(&run->arena, raster, &bitmaps, sprite);
    snug_arena_release(&scratch);
    *work += done ? RASTER_SPRITE_WORK + RASTER_SPRITE_ROW_WORK * sprite->height + bitmaps.work : 0;
    if (done && sprite->width <= raster->width && sprite->height <= raster->height) {
      sprite->repeats = repeats_earlier(&raster->sprites[raster->first[index]], sprite);
      *end += !sprite->repeats || raster->setup.keep_repeats ? 1 : 0;
    }
  }
  return done;
}

/* Sets the padding, and returns how many sprites there may be, or -1 when they would be too large.
 */
static double plan_sprites(snug_raster_instance *raster) {
  double halo = ceil(snug_raster_gap(raster->instance) * raster->setup.grid.resolution) + 3;
  double count = 0, bytes = 0, longest = 0;
  for (int32_t index = 0; index < raster->instance->item_count && bytes <= RASTER_MOST_SPRITE_BYTES;
       index++) {
    const snug_item *item = &raster->instance->items[index];
    for (int i = 0; i < angle_count(item); i++) {
      snug_vec extent = snug_raster_extent(&item->shape, angle_at(item, i), raster->setup.grid);
      if (may_fit(raster, extent)) {
        count++;
        longest = snug_max(longest, snug_max(extent.x, extent.y));
        /* This is a generous estimate of the sprite, its slices and its lookups. */
        bytes += 400 + (extent.y + 2 * halo) * (32 + (extent.x + 2 * halo) / 4);
      }
    }
  }
  double pad = halo + (raster->setup.overhang ? ceil(longest / 2) + 2 : 0);
  if (bytes > RASTER_MOST_SPRITE_BYTES ||
      (raster->width + 2 * pad + 128) * (raster->height + 2 * pad + SNUG_SPARE_ROWS) >
          RASTER_MOST_CELLS) {
    return -1;
  }
  raster->pad = (int)pad;
  return count;
}

static bool build_walls(snug_arena *arena, snug_raster_instance *raster) {
  snug_arena scratch = snug_arena_make(arena->allocator);
  snug_bitmap inner, *walls = &raster->walls;
  int pad = raster->pad;
  bool done = snug_raster_walls(&scratch, raster->instance, raster->setup.grid, &inner) &&
              snug_bitmap_init(arena, raster->width + 2 * pad, raster->height + 2 * pad, walls);
  if (done) {
    for (int y = 0; y < walls->height; y++) {
      snug_bitmap_set_span(walls, y, 0, y < pad || y >= pad + raster->height ? walls->width : pad);
      snug_bitmap_set_span(walls, y, pad + raster->width, walls->width);
    }
    snug_bitmap_paste(walls, &inner, pad, pad);
    raster->free_cells = (int64_t)raster->width * raster->height -
                         snug_bitmap_count(&inner, 0, 0, raster->width, raster->height);
  }
  snug_arena_release(&scratch);
  return done;
}

bool snug_raster_instance_build(snug_run *run, const snug_instance *instance,
                                snug_raster_setup setup, snug_raster_instance *raster,
                                snug_outcome *outcome) {
  if (!snug_bound_fill(&run->arena, instance, outcome)) {
    return false;
  }
  snug_vec cells = snug_raster_cells(instance, setup.grid);
  *raster = (snug_raster_instance){.instance = instance,
                                   .setup = setup,
                                   .kernels = snug_kernels_for(run->vectors),
                                   .width = (int)snug_min(cells.x, RASTER_LONGEST_SIDE),
                                   .height = (int)snug_min(cells.y, RASTER_LONGEST_SIDE)};
  double count = snug_max(cells.x, cells.y) <= RASTER_LONGEST_SIDE ? plan_sprites(raster) : -1;
  if (count < 0) {
    outcome->refusal =
        "needs a lower resolution: the board would pass 2^27 cells, or the bitmaps 512 MB";
    return false;
  }
  raster->sprites = SNUG_NEW(&run->arena, snug_sprite, (size_t)count + 1);
  raster->first = SNUG_NEW(&run->arena, uint32_t, (size_t)instance->item_count + 1);
  bool done = !run->arena.failed && build_walls(&run->arena, raster);
  double copies = 0, work = RASTER_BOARD_WORD_WORK * (double)snug_bitmap_size(&raster->walls);
  for (int32_t item = 0; done && item < instance->item_count; item++) {
    raster->lacks_items = work > snug_max(run->work_left, RASTER_LEAST_SETUP_WORK);
    done = add_sprites(run, raster, item, &work);
    copies += snug_raster_copies(raster, item);
  }
  snug_run_charge_setup(run, work);
  raster->capacity =
      (size_t)snug_min(snug_min(copies, (double)raster->free_cells), SNUG_MOST_COPIES);
  return done;
}

void snug_raster_end_run(snug_run *run, const snug_raster_instance *raster) {
  if (raster->lacks_items) {
    snug_run_stop(run, SNUG_STOP_EFFORT);
  }
}

int32_t snug_raster_copies(const snug_raster_instance *raster, int32_t index) {
  const snug_item *item = &raster->instance->items[index];
  int64_t most = 0;
  for (uint32_t i = raster->first[index]; i < raster->first[index + 1]; i++) {
    int64_t room = raster->free_cells / raster->sprites[i].cells;
    most = room > most ? room : most;
  }
  int32_t wanted =
      item->count == SNUG_ANY_COUNT && item->value == 0 ? item->min_count : item->count;
  return (int32_t)snug_min(snug_min(wanted, (double)most), SNUG_MOST_COPIES);
}
