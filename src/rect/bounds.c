#include "rect/bounds.h"

#include "geom/tolerance.h"

static int64_t larger(int64_t a, int64_t b) {
  return a > b ? a : b;
}

static int64_t divide_up(int64_t dividend, int64_t divisor) {
  return (dividend + divisor - 1) / divisor;
}

static int64_t height_by_area(const snug_kinds *set, int64_t width) {
  uint64_t exact = 0; /* may wrap, in which case it is not used */
  for (uint32_t i = 0; i < set->kind_count; i++) {
    snug_kind kind = set->kinds[i];
    exact += (uint64_t)kind.size.width * (uint64_t)kind.size.height * kind.count;
  }
  if (set->area < (double)SNUG_UNBOUNDED) {
    return divide_up((int64_t)exact, width);
  }
  return (int64_t)(set->area / (double)width * (1 - SNUG_ROUNDING * set->copies));
}

int64_t snug_least_height(const snug_kinds *set, int64_t width) {
  int64_t tallest = 0, width_step = 0, height_step = 0;
  /* For k = 1 to 3: the total height of the items too wide for k + 1 to share a level. */
  int64_t stacked[4] = {0};
  for (uint32_t i = 0; i < set->kind_count; i++) {
    snug_kind kind = set->kinds[i];
    int64_t narrowest = kind.turns ? kind.size.height : kind.size.width;
    int64_t lowest = kind.size.width <= width ? kind.size.height : kind.size.width;
    tallest = larger(tallest, lowest);
    for (int k = 1; k <= 3; k++) {
      stacked[k] += (k + 1) * narrowest > width ? lowest * kind.count : 0;
    }
    int64_t shared = kind.turns ? snug_gcd(kind.size.width, kind.size.height) : 0;
    width_step = snug_gcd(snug_gcd(kind.size.width, shared), width_step);
    height_step = snug_gcd(snug_gcd(kind.size.height, shared), height_step);
  }
  if (width_step == 0 || height_step == 0) {
    return 0;
  }
  /* Pushed left and down, a layout's width and height are sums of sides. */
  int64_t least = larger(tallest, height_by_area(set, width - width % width_step));
  for (int k = 1; k <= 3; k++) {
    least = larger(least, divide_up(stacked[k], k));
  }
  return divide_up(least, height_step) * height_step;
}

/* The least width and the least height over the allowed angles at which the item fits. */
static snug_vec least_extent(const snug_instance *instance, const snug_item *item) {
  double room = instance->containers[0].box.max.x * (1 + SNUG_REPRESENTATION);
  snug_vec size = item->shape.size, least = {INFINITY, INFINITY};
  for (int i = 0; i < item->angles->count; i++) {
    snug_vec turn = snug_turn(item->angles->degrees[i]);
    snug_vec extent = {size.x * fabs(turn.x) + size.y * fabs(turn.y),
                       size.x * fabs(turn.y) + size.y * fabs(turn.x)};
    if (extent.x + 2 * instance->margin <= room) {
      least = (snug_vec){snug_min(least.x, extent.x), snug_min(least.y, extent.y)};
    }
  }
  if (item->angles->any && !isinf(least.x)) {
    least.y = snug_min(size.x, size.y);
  }
  return least;
}

bool snug_fits_strip(const snug_instance *instance, const snug_item *item) {
  return !isinf(least_extent(instance, item).x);
}

double snug_strip_bound(const snug_kinds *set, int64_t least) {
  const snug_instance *instance = set->instance;
  bool oblique = false;
  for (int32_t i = 0; i < instance->item_count; i++) {
    oblique |= instance->items[i].angles->oblique;
  }
  double gap = instance->gap, width = instance->containers[0].box.max.x - 2 * instance->margin;
  if (least == 0 || (set->units.exact && gap == 0 && !oblique)) {
    return snug_kinds_length(set, least);
  }
  /* Grown all round by half the gap, which rounds their corners, the items still do not overlap. */
  double area = 0, tallest = 0, stacked = 0;
  double too_wide_for_two =
      gap > 0 ? width : width + SNUG_ROUNDING * (width + 2 * instance->margin);
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    if (set->item_faces[i] / 2 == SNUG_NO_KIND) {
      continue;
    }
    snug_vec size = item->shape.size, extent = least_extent(instance, item);
    area += item->count * ((size.x + gap) * (size.y + gap) - (1 - SNUG_PI / 4) * gap * gap);
    tallest = snug_max(tallest, extent.y + gap);
    if (!item->angles->oblique && 2 * extent.x >= too_wide_for_two) {
      stacked += item->count * (extent.y + gap);
    }
  }
  return snug_max(area / (width + gap), snug_max(tallest, stacked)) - gap + 2 * instance->margin;
}
