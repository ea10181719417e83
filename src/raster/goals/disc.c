/* The goal "circle" is a series of attempts, each of which fills one disc from empty. A disc that
 * proves too small grows by the area that it left out. Once one holds all copies, further attempts
 * bisect between the two. */
#include "geom/disc.h"

#include "geom/measure.h"
#include "raster/goals/builder.h"

bool snug_raster_pack_disc(snug_raster_builder *builder) {
  const snug_instance *instance = builder->instance;
  snug_layout trial, *best = &builder->outcome->layout;
  if (!snug_layout_init(&builder->run->arena, (size_t)builder->copies, 0, &trial)) {
    return false;
  }
  double area = (builder->area + builder->box_area) / 2 / GOALS_DENSITY;
  double failed = builder->outcome->bound, enough = INFINITY;
  double radius = instance->margin + snug_max(sqrt(area / SNUG_PI), builder->longest / 2);
  for (int attempt = 0; attempt < GOALS_MOST_DISCS && enough > failed * (1 + GOALS_CLOSE_ENOUGH);
       attempt++) {
    snug_container disc;
    snug_with_fixed_disc(instance, radius, &disc);
    trial.count = 0;
    trial.size = disc.box.max;
    if (!snug_raster_fill(builder, disc, &trial)) {
      return false;
    }
    if (trial.count >= best->count && !builder->outcome->refusal) {
      snug_layout_copy(best, &trial);
    }
    if (builder->outcome->refusal || !snug_run_continues(builder->run, 0)) {
      break;
    }
    if ((double)trial.count == builder->copies) {
      enough = radius;
      radius = (failed + enough) / 2;
    } else {
      double placed = snug_max(snug_layout_totals(instance, trial).area, builder->area / 4);
      failed = radius;
      radius = snug_min(GOALS_SPARE_RADIUS * radius * sqrt(builder->area / placed),
                        (failed + enough) / 2);
    }
  }
  return true;
}
