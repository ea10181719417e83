/* Bins are filled one after another, each with the copies that those before it left over. A bin is
 * never opened again. The layout grows in the outcome, and is always valid. */
#include "raster/goals/builder.h"

/* The container in stock that gives the most room for its cost, or -1 if none is of any use. */
static int next_container(const snug_instance *instance, const snug_layout *layout,
                          const bool *useless) {
  const snug_container *all = instance->containers;
  int best = -1;
  for (int i = 0; i < instance->container_count; i++) {
    bool better = best < 0 || all[i].area * all[best].cost > all[best].area * all[i].cost;
    if (better && !useless[i] &&
        snug_container_in_stock(instance, layout->bins, layout->bin_count, i)) {
      best = i;
    }
  }
  return best;
}

/* Sprites are made anew for each bin, so a quick layout offers it only a few times what it holds.
 * If none of those items fits, it is offered all. */
static bool fill_bin(snug_raster_builder *self, snug_container container, double area_left) {
  snug_layout *layout = &self->outcome->layout;
  size_t before = layout->count;
  int stride = (int)snug_max(1, snug_min(area_left / FIRST_LAYOUT_BINS_OFFERED / container.area,
                                         self->instance->item_count / FIRST_LAYOUT_FEWEST_OFFERED));
  stride = self->quick ? stride : 1;
  snug_raster_offer(self, stride);
  bool done = snug_raster_fill(self, container, layout);
  if (done && stride > 1 && layout->count == before) {
    snug_raster_offer(self, 1);
    done = snug_raster_fill(self, container, layout);
  }
  return done;
}

bool snug_raster_pack_bins(snug_raster_builder *self) {
  snug_outcome *outcome = self->outcome;
  const snug_instance *instance = self->instance;
  snug_layout *layout = &outcome->layout;
  bool *useless = SNUG_NEW(&self->run->arena, bool, (size_t)instance->container_count);
  bool done = useless != NULL;
  double area_left = self->area;
  while (done && (double)layout->count < self->copies && !outcome->refusal &&
         snug_run_continues(self->run, 0)) {
    int container = next_container(instance, layout, useless);
    if (container < 0) {
      break;
    }
    size_t before = layout->count;
    snug_layout_open_bin(layout, container);
    done = fill_bin(self, instance->containers[container], area_left);
    for (size_t i = before; i < layout->count; i++) {
      snug_item *item = &self->left[layout->placements[i].item];
      item->count--;
      area_left -= snug_shape_area(&item->shape);
    }
    if (layout->count == before) {
      useless[container] = true;
      layout->bin_count--;
    }
  }
  if (done && !self->quick && (double)layout->count == self->copies) {
    snug_run_report(self->run, snug_bins_cost(instance, layout->bins, layout->bin_count),
                    outcome->bound, snug_write_layout, layout);
  }
  return done;
}
