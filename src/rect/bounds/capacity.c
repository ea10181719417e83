/* Any layout can be pushed left and down until its width and its height are sums of the copies'
 * sides. So the box may shrink to the longest such sums, and the area that it loses is sure to be
 * wasted. For copies of one kind, Barnes's argument about bars finds more waste. */
#include "rect/bounds/capacity.h"

#include "base/sort.h"
#include "geom/tolerance.h"
#include "rect/normal_coordinates.h"

enum {
  MOST_SUMS = 2048,       /* listed along one side of a box */
  MOST_KINDS_SUMMED = 64, /* with more, nearly every length is a sum */
  MOST_ROWS_TRIED = 4096, /* along one side, for one kind */
  FINER_UNITS = 1000      /* in one unit, where a share of the gap is needed */
};

bool snug_shrink_box(snug_allocator *allocator, const snug_rect_instance *rects, snug_size *box) {
  snug_arena scratch = snug_arena_make(allocator);
  int64_t *sides[] = {&box->width, &box->height};
  bool done = true;
  for (int axis = 0; done && axis < 2 && rects->kind_count <= MOST_KINDS_SUMMED; axis++) {
    snug_coordinates sums;
    done = snug_normal_coordinates(&scratch, rects, axis, SNUG_NO_KIND, *sides[axis], MOST_SUMS,
                                   &sums);
    if (done && sums.values) {
      *sides[axis] = sums.values[sums.count - 1];
    }
  }
  snug_arena_release(&scratch);
  return done;
}

/* The longest sum of any number of both sides that is at most `limit`, or else `limit` itself. */
static int64_t longest_row(snug_size size, int64_t limit) {
  int64_t longer = snug_larger(size.width, size.height);
  int64_t shorter = snug_lesser(size.width, size.height);
  int64_t least_rest = limit;
  for (int64_t count = 0; count * longer <= limit && least_rest > 0; count++) {
    if (count == MOST_ROWS_TRIED) {
      return limit - limit % snug_gcd(longer, shorter);
    }
    least_rest = snug_lesser(least_rest, (limit - count * longer) % shorter);
  }
  return limit - least_rest;
}

/* The area that bars of this length, one unit thick, must leave empty in the box (Barnes, 1979).
 * Colour the diagonals of cells with as many colours in turn. A bar covers one cell of each colour,
 * so the rarest colour limits the bars. */
static double waste_of_bars(snug_size box, int64_t length) {
  snug_size rest = {box.width % length, box.height % length};
  return snug_min(snug_size_area(rest),
                  snug_size_area((snug_size){length - rest.width, length - rest.height}));
}

double snug_most_in_box(const snug_rect_kind *kind, snug_size box) {
  snug_size size = kind->size;
  if (!kind->turns) {
    return snug_size_area((snug_size){box.width / size.width, box.height / size.height});
  }
  /* A copy can be cut into bars as long as either of its sides. */
  snug_size shrunk = {longest_row(size, box.width), longest_row(size, box.height)};
  double waste = snug_max(waste_of_bars(shrunk, size.width), waste_of_bars(shrunk, size.height));
  return floor((snug_size_area(shrunk) * (1 + SNUG_PRECISION) - waste) / snug_size_area(size));
}

/* A length that was grown by the whole gap, in finer units and grown by `kept_gap` of those. */
static int64_t with_less_gap(const snug_rect_instance *rects, int64_t length, int64_t kept_gap) {
  return (length - rects->gap) * FINER_UNITS + kept_gap;
}

/* Two items that are a gap apart are at least the gap over the root of two apart along x or y.
 * Grown by that much, they do not overlap. */
double snug_most_true_copies(const snug_rect_instance *rects) {
  bool known = rects->units.exact && rects->kind_count == 1 && rects->step == 1;
  for (int32_t i = 0; known && i < rects->instance->item_count; i++) {
    known = !rects->instance->items[i].angles->oblique;
  }
  if (!known) {
    return INFINITY;
  }
  int64_t kept_gap = (int64_t)((double)rects->gap * FINER_UNITS / sqrt(2) * (1 - SNUG_PRECISION));
  snug_rect_kind kind = rects->kinds[0];
  snug_size box = rects->containers->size;
  kind.size = (snug_size){with_less_gap(rects, kind.size.width, kept_gap),
                          with_less_gap(rects, kind.size.height, kept_gap)};
  return snug_most_in_box(&kind, (snug_size){with_less_gap(rects, box.width, kept_gap),
                                             with_less_gap(rects, box.height, kept_gap)});
}

/* Takes copies from the kinds in this order until `area` is full, and cuts the last. If all values
 * are whole, every layout's value is a multiple of their greatest common divisor. */
static double value_of_area(const snug_rect_instance *rects, const snug_keyed *order, snug_size box,
                            double area) {
  double value = 0;
  int64_t step = 0;
  bool whole = true;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    const snug_rect_kind *kind = &rects->kinds[order[i].index];
    double most = snug_min(kind->count, snug_most_in_box(kind, box));
    double taken = snug_min(most, snug_max(0, area) / snug_size_area(kind->size));
    area -= taken * snug_size_area(kind->size);
    value += taken * kind->value;
    whole &= kind->value == floor(kind->value) && kind->value < (double)SNUG_UNBOUNDED;
    step = whole ? snug_gcd((int64_t)kind->value, step) : 0;
  }
  return step > 0 ? floor(value * (1 + SNUG_PRECISION) / (double)step) * (double)step : value;
}

bool snug_bound_value(snug_allocator *allocator, const snug_rect_instance *rects, double *bound) {
  if (rects->kind_count > MOST_KINDS_SUMMED) {
    return true;
  }
  snug_keyed by_density[MOST_KINDS_SUMMED];
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    const snug_rect_kind *kind = &rects->kinds[i];
    if (kind->count >= rects->most_copies) {
      return true; /* The count may stand for "any", and then is not all that there are. */
    }
    by_density[i] = (snug_keyed){snug_key_of_double(-kind->value / snug_size_area(kind->size)), i};
  }
  snug_size box = rects->containers->size;
  if (!snug_sort_keyed(allocator, by_density, rects->kind_count) ||
      !snug_shrink_box(allocator, rects, &box)) {
    return false;
  }
  double free_area = snug_free_area(rects->containers, rects->containers->size, 0);
  double area = snug_min(free_area, snug_size_area(box));
  *bound = snug_min(*bound, value_of_area(rects, by_density, box, area));
  return true;
}
