#include "raster/layout.h"

#include "search/layout.h"

snug_raster_layout snug_raster_layout_make(snug_arena *arena, const snug_raster_instance *raster,
                                           size_t capacity) {
  return (snug_raster_layout){raster, SNUG_NEW(arena, snug_raster_placement, capacity), 0,
                              SNUG_NO_LAYOUT};
}

/* Rounds to six decimals where that moves only the last bit, so that 3 / 0.1 gives 30. */
static double tidy(double length) {
  const double million = 1e6;
  double rounded = round(length * million) / million;
  return fabs(rounded - length) <= DBL_EPSILON * fabs(length) ? rounded : length;
}

snug_placement snug_raster_convert(const snug_raster_instance *raster,
                                   snug_raster_placement placement) {
  const snug_sprite *sprite = placement.sprite;
  snug_vec origin = snug_raster_origin(raster->instance);
  double resolution = raster->setup.grid.resolution;
  snug_vec position = {tidy(origin.x + (placement.x + sprite->anchor.x) / resolution),
                       tidy(origin.y + (placement.y + sprite->anchor.y) / resolution)};
  return (snug_placement){.item = sprite->item, .position = position, .angle = sprite->angle};
}

bool snug_raster_write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const snug_raster_layout *from = source;
  if (!snug_layout_init(arena, from->count, 0, layout)) {
    return false;
  }
  for (size_t i = 0; i < from->count; i++) {
    snug_layout_add(layout, snug_raster_convert(from->raster, from->placements[i]));
  }
  return true;
}
