/* Every bound here compares the area that the copies need with the area that a box has. The first
 * half of the file works on the kinds, in whole units. It sharpens the comparison with dual
 * feasible functions, which make awkward lengths count for more. The second half works on the items
 * as the user gave them, and so holds at any angle and with any gap. Rounding always errs towards
 * the weaker bound. */
#include "rect/bounds/lower_bounds.h"

#include "geom/tolerance.h"
#include "rect/bounds/dual_functions.h"
#include "rect/exact/tuning.h"

/* Takes off what summing in doubles may have added, before rounding up. */
static double whole_above(double sum, const snug_rect_instance *rects) {
  return ceil(sum * (1 - SNUG_ROUNDING * (rects->kind_count + 4)));
}

/* The least height at which the first container's free area is as large as the copies' area. */
static int64_t height_by_area(const snug_rect_instance *rects, int64_t width) {
  int64_t low = (int64_t)whole_above(rects->area / (double)width, rects), high = low;
  const snug_rect_container *container = rects->containers;
  for (int i = 0; i < container->obstacle_count; i++) {
    high = snug_larger(high, snug_lesser(container->obstacles[i].top, SNUG_UNBOUNDED / 2) + low);
  }
  while (low < high) {
    int64_t middle = low + (high - low) / 2;
    if (snug_free_area(container, (snug_size){width, middle}, 0) * (1 + SNUG_PRECISION) >=
        rects->area) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

/* The copies' area once their sides are rescaled, rounded up. Each kind lies the way that takes
 * least. It counts boxes; or, when `upward` is NULL and heights stay as they are, it is a height.
 */
static double rescaled_area(const snug_rect_instance *rects, snug_dual across,
                            const snug_dual *upward) {
  double area = 0;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    double least = INFINITY;
    for (snug_orientation orientation = 2 * i; orientation <= snug_last_orientation(rects, i);
         orientation++) {
      snug_size size = snug_oriented_size(rects, orientation);
      if (size.width <= across.capacity && (!upward || size.height <= upward->capacity)) {
        double height = upward ? snug_dual_share(*upward, size.height) : (double)size.height;
        least = snug_min(least, snug_dual_share(across, size.width) * height);
      }
    }
    area += least * rects->kinds[i].count;
  }
  return whole_above(area, rects);
}

int64_t snug_least_height(const snug_rect_instance *rects, int64_t width) {
  int64_t least = 0, width_step = 0, height_step = 0;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    snug_rect_kind kind = rects->kinds[i];
    least = snug_larger(least, kind.size.width <= width ? kind.size.height : kind.size.width);
    int64_t shared = kind.turns ? snug_gcd(kind.size.width, kind.size.height) : 0;
    width_step = snug_gcd(snug_gcd(kind.size.width, shared), width_step);
    height_step = snug_gcd(snug_gcd(kind.size.height, shared), height_step);
  }
  if (width_step == 0 || height_step == 0) {
    return 0;
  }
  /* Pushed left and down, a layout's width and height are sums of sides, if nothing is in the way.
   */
  int64_t usable = width - width % width_step;
  snug_dual duals[SNUG_MOST_DUALS];
  bool costly = rects->instance->goal == SNUG_AREA || rects->kind_count > SNUG_DUAL_MANY_KINDS;
  int most = costly ? SNUG_DUAL_FEW_FUNCTIONS : SNUG_MOST_DUALS;
  int count = snug_list_duals(rects, 0, usable, most, duals);
  for (int i = 0; i < count; i++) {
    least = snug_larger(least, (int64_t)rescaled_area(rects, duals[i], NULL));
  }
  return snug_larger((least + height_step - 1) / height_step * height_step,
                     height_by_area(rects, width));
}

double snug_least_boxes(const snug_rect_instance *rects, snug_size box) {
  snug_dual across[SNUG_MOST_DUALS], upward[SNUG_MOST_DUALS];
  double affordable = sqrt((double)SNUG_DUAL_MOST_TERMS / (rects->kind_count + 1));
  int most = (int)snug_max(1, snug_min(SNUG_MOST_DUALS, affordable));
  int across_count = snug_list_duals(rects, 0, box.width, most, across);
  int upward_count = snug_list_duals(rects, 1, box.height, most, upward);
  double least = 0;
  for (int i = 0; i < across_count; i++) {
    for (int j = 0; j < upward_count; j++) {
      least = snug_max(least, rescaled_area(rects, across[i], &upward[j]));
    }
  }
  return least;
}

bool snug_box_may_hold(const snug_rect_instance *rects, snug_size box) {
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    if (!snug_kind_fits(&rects->kinds[i], box)) {
      return false;
    }
  }
  return snug_least_height(rects, box.width) <= box.height && snug_least_boxes(rects, box) <= 1;
}

double snug_grown_area(const snug_rect_instance *rects) {
  const snug_instance *instance = rects->instance;
  double area = 0, gap = instance->gap;
  for (int32_t i = 0; i < instance->item_count; i++) {
    snug_vec size = instance->items[i].shape.size;
    area += snug_rect_item_copies(rects, (uint32_t)i) *
            ((size.x + gap) * (size.y + gap) - (1 - SNUG_PI / 4) * gap * gap);
  }
  return area * (1 - SNUG_PRECISION);
}

/* The least width, the least height and the least longer side over the allowed angles at which the
 * item fits the container's width. */
static snug_vec least_extent(const snug_instance *instance, const snug_item *item, double *longer) {
  double room = instance->containers->limit.x * (1 + SNUG_REPRESENTATION);
  snug_vec size = item->shape.size, least = {INFINITY, INFINITY};
  *longer = INFINITY;
  for (int i = 0; i < item->angles->count; i++) {
    snug_vec extent = snug_box_size(snug_shape_turned_box(&item->shape, item->angles->degrees[i]));
    if (extent.x + 2 * instance->margin <= room) {
      least = (snug_vec){snug_min(least.x, extent.x), snug_min(least.y, extent.y)};
      *longer = snug_min(*longer, snug_max(extent.x, extent.y));
    }
  }
  if (item->angles->any) {
    least = (snug_vec){snug_min(size.x, size.y), snug_min(size.x, size.y)};
    *longer = snug_min(*longer, (size.x + size.y) / sqrt(2));
  }
  return least;
}

double snug_loose_box_bound(const snug_rect_instance *rects) {
  const snug_instance *instance = rects->instance;
  double gap = instance->gap, border = 2 * instance->margin;
  double width = instance->containers->limit.x - border;
  double too_wide_for_two = gap > 0 ? width : width + SNUG_ROUNDING * (width + border);
  double area = snug_grown_area(rects), stacked = 0, side = 0;
  snug_vec largest = {0, 0};
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    double longer;
    if (rects->item_orientations[i] / 2 != SNUG_NO_KIND) {
      snug_vec extent = least_extent(instance, item, &longer);
      largest = (snug_vec){snug_max(largest.x, extent.x), snug_max(largest.y, extent.y)};
      side = snug_max(side, longer);
      /* No two copies that take over half the width lie side by side, so their heights add up. */
      if (!item->angles->oblique && 2 * extent.x >= too_wide_for_two) {
        stacked += item->count * (extent.y + gap);
      }
    }
  }
  if (instance->goal == SNUG_SQUARE) {
    return border + snug_max(side, sqrt(area) - gap);
  }
  if (instance->goal != SNUG_AREA) {
    return border + snug_max(largest.y, snug_max(area / (width + gap), stacked) - gap);
  }
  /* Of the boxes whose grown inside has this area, the least is a square or, when the gap outweighs
   * the margins, the thinnest. */
  double thin =
      gap > border ? snug_min(snug_min(largest.x, largest.y) + gap, sqrt(area)) : sqrt(area);
  return snug_max((largest.x + border) * (largest.y + border),
                  (thin - gap + border) * (area / thin - gap + border));
}
