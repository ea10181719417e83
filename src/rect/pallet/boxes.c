/* Dynamic programming over boxes. A box holds a plain grid or a pinwheel of five smaller boxes, of
 * which a straight cut is a special case. There are too many pinwheels to try them all, so hill
 * climbs look for good ones. A box always holds at least the `count` that the table states. */
#include "rect/pallet/boxes.h"

#include <stdlib.h>

enum { CUTS = 4, WORK_BETWEEN_POLLS = 200000 };

bool snug_pallet_continues(snug_pallet *self) {
  if (self->work > self->charged + WORK_BETWEEN_POLLS) {
    snug_run_charge(self->run, self->work - self->charged);
    self->charged = self->work;
    self->work_limit = snug_run_continues(self->run, 0) ? self->work_limit : 0;
  }
  return self->work < self->work_limit;
}

/* The unit squares of a box whose x + y is `colour`, modulo `colours`. */
static int64_t squares_of_colour(snug_size box, int64_t colour, int64_t colours) {
  int64_t width = box.width % colours, height = box.height % colours;
  int64_t squares = (box.width * box.height - width * height) / colours;
  for (int64_t sum = colour % colours; sum < width + height - 1; sum += colours) {
    squares +=
        snug_lesser(snug_lesser(sum + 1, width + height - 1 - sum), snug_lesser(width, height));
  }
  return squares;
}

/* Colour the diagonals with as many colours as a copy's side is long. A copy then covers equally
 * many squares of each colour, so the rarest limits the copies. One box stands on the other. */
static int64_t rarest_colour(snug_size lower, snug_size upper, int64_t colours) {
  int64_t least = INT64_MAX;
  for (int64_t colour = 0; colour < colours; colour++) {
    int64_t squares = squares_of_colour(upper, colour, colours) +
                      squares_of_colour(lower, colour + lower.height, colours);
    least = snug_lesser(least, squares);
  }
  return least;
}

int snug_pallet_most(snug_pallet *self, snug_ell piece) {
  const int64_t *points = self->points;
  snug_size base = {points[piece.width], points[piece.base_height]};
  snug_size stem = {points[piece.stem_width], points[piece.height] - base.height};
  double area = snug_size_area(base) + snug_size_area(stem);
  int64_t most = (int64_t)(area / snug_size_area(self->size));
  for (int axis = 0; axis < 2 && self->size.width <= PALLET_MOST_COLOURS; axis++) {
    int64_t colours = snug_size_along(self->size, axis);
    int64_t squares =
        snug_lesser(rarest_colour(base, stem, colours), rarest_colour(stem, base, colours));
    most = snug_lesser(most, squares / snug_size_along(self->size, 1 - axis));
    self->work += 40.0 * (double)colours;
  }
  return (int)most;
}

static int64_t grid_count(const snug_pallet *self, int width, int height, snug_size size) {
  return (self->points[width] / size.width) * (self->points[height] / size.height);
}

static snug_size grid_size(const snug_pallet *self, int width, int height) {
  snug_size turned = snug_size_turned(self->size);
  bool turns =
      grid_count(self, width, height, turned) > grid_count(self, width, height, self->size);
  return turns ? turned : self->size;
}

bool snug_pallet_list_boxes(snug_arena *arena, snug_pallet *self) {
  size_t points = (size_t)self->longer + 1;
  self->differences = SNUG_NEW(arena, uint16_t, points * points);
  self->boxes = SNUG_NEW(arena, snug_pallet_box, points * ((size_t)self->shorter + 1));
  for (int width = 0; !arena->failed && width <= self->longer; width++) {
    for (int part = 0, rest = width; part <= width; part++) {
      while (self->points[rest] > self->points[width] - self->points[part]) {
        rest--;
      }
      self->differences[(size_t)width * points + (size_t)part] = (uint16_t)rest;
    }
    for (int height = 0; height <= width && height <= self->shorter; height++) {
      snug_pallet_box *box = snug_pallet_box_of(self, width, height);
      box->count = (uint16_t)grid_count(self, width, height, grid_size(self, width, height));
      box->most = UINT16_MAX;
      self->work += 30;
    }
  }
  return !arena->failed;
}

static int count_of(const snug_pallet *self, int width, int height) {
  return snug_pallet_box_of(self, width, height)->count;
}

static int pinwheel_count(const snug_pallet *self, int width, int height, const int *cuts) {
  int x1 = cuts[0], x2 = cuts[1], y1 = cuts[2], y2 = cuts[3];
  return count_of(self, x2, y1) + count_of(self, snug_pallet_minus(self, width, x2), y2) +
         count_of(self, snug_pallet_minus(self, width, x1), snug_pallet_minus(self, height, y2)) +
         count_of(self, x1, snug_pallet_minus(self, height, y1)) +
         count_of(self, snug_pallet_minus(self, x2, x1), snug_pallet_minus(self, y2, y1));
}

static void offer(snug_pallet_box *box, int count, const int *cuts) {
  if (count > box->count) {
    box->count = (uint16_t)count;
    for (int i = 0; i < CUTS; i++) {
      box->cuts[i] = (uint16_t)cuts[i];
    }
  }
}

static void try_straight_cuts(snug_pallet *self, int width, int height, snug_pallet_box *box) {
  for (int x = 1; x < width; x++) {
    int count =
        count_of(self, x, height) + count_of(self, snug_pallet_minus(self, width, x), height);
    offer(box, count, (int[CUTS]){x, x, 0, 0});
  }
  for (int y = 1; y < height; y++) {
    int count =
        count_of(self, width, y) + count_of(self, width, snug_pallet_minus(self, height, y));
    offer(box, count, (int[CUTS]){0, 0, y, y});
  }
  self->work += 3.0 * (width + height);
}

/* Moves one cut to its best place between its neighbours. Ties go by chance. */
static int move_cut(snug_pallet *self, int width, int height, int *cuts, int cut) {
  int end = cut < 2 ? width : height;
  int low = cut % 2 ? cuts[cut - 1] + 1 : 1, high = cut % 2 ? end - 1 : cuts[cut + 1] - 1;
  int places = high - low + 1, best = cuts[cut], best_count = -1;
  int place = low + (int)snug_random_below(&self->random, (uint32_t)places);
  for (int i = 0; i < places; i++) {
    cuts[cut] = place;
    int count = pinwheel_count(self, width, height, cuts);
    if (count > best_count) {
      best_count = count;
      best = place;
    }
    place = place < high ? place + 1 : low;
  }
  cuts[cut] = best;
  self->work += 20 + 6.0 * places;
  return best_count;
}

/* Two different points that lie strictly within a side, by chance. */
static void draw_cuts(snug_pallet *self, int side, int *cuts) {
  int one = 1 + (int)snug_random_below(&self->random, (uint32_t)side - 1);
  int other = 1 + (int)snug_random_below(&self->random, (uint32_t)side - 2);
  cuts[0] = other < one ? other : one;
  cuts[1] = other < one ? one : other + 1;
}

static void climb(snug_pallet *self, int width, int height, snug_pallet_box *box) {
  int cuts[CUTS], count = 0;
  draw_cuts(self, width, cuts);
  draw_cuts(self, height, cuts + 2);
  for (int move = 0; move < CUTS * PALLET_SWEEPS; move++) {
    count = move_cut(self, width, height, cuts, move % CUTS);
  }
  offer(box, count, cuts);
}

static void improve_box(snug_pallet *self, int width, int height, int climbs) {
  snug_pallet_box *box = snug_pallet_box_of(self, width, height);
  if (box->most == UINT16_MAX) {
    box->most = (uint16_t)snug_pallet_most(self, (snug_ell){width, height, width, height});
  }
  if (box->count < box->most) {
    try_straight_cuts(self, width, height, box);
  }
  for (int i = 0; i < climbs && height > 2 && box->count < box->most && snug_pallet_continues(self);
       i++) {
    climb(self, width, height, box);
  }
}

void snug_pallet_improve_boxes(snug_pallet *self, int climbs) {
  for (int width = 1; width <= self->longer; width++) {
    for (int height = 1; height <= width && height <= self->shorter; height++) {
      if (!snug_pallet_continues(self)) {
        return;
      }
      improve_box(self, width, height, climbs);
    }
  }
  improve_box(self, self->longer, self->shorter, PALLET_WHOLE_CLIMBS * (climbs + 1));
}

static snug_pallet_frame shifted(snug_pallet_frame frame, int64_t x, int64_t y) {
  for (int axis = 0; axis < 2; axis++) {
    frame.origin[axis] += x * frame.along_x[axis] + y * frame.along_y[axis];
  }
  return frame;
}

snug_pallet_frame snug_pallet_moved(const snug_pallet *self, snug_pallet_frame frame, int x,
                                    int y) {
  return shifted(frame, self->points[x], self->points[y]);
}

snug_pallet_frame snug_pallet_transposed(snug_pallet_frame frame) {
  return (snug_pallet_frame){{frame.origin[0], frame.origin[1]},
                             {frame.along_y[0], frame.along_y[1]},
                             {frame.along_x[0], frame.along_x[1]}};
}

static void lay_grid(snug_pallet *self, snug_pallet_frame frame, int width, int height) {
  snug_size size = grid_size(self, width, height);
  int64_t columns = self->points[width] / size.width, count = grid_count(self, width, height, size);
  for (int64_t i = 0; i < count && self->copies_left > 0; i++, self->copies_left--) {
    snug_pallet_frame near = shifted(frame, i % columns * size.width, i / columns * size.height);
    snug_pallet_frame far = shifted(near, size.width, size.height);
    bool is_turned = llabs(far.origin[0] - near.origin[0]) != self->size.width;
    self->layout->placements[self->layout->count++] =
        (snug_rect_placement){snug_lesser(near.origin[0], far.origin[0]),
                              snug_lesser(near.origin[1], far.origin[1]), is_turned, 0};
  }
}

void snug_pallet_lay_box(snug_pallet *self, snug_pallet_frame frame, int width, int height) {
  if (width < height) {
    snug_pallet_lay_box(self, snug_pallet_transposed(frame), height, width);
    return;
  }
  const uint16_t *cuts = snug_pallet_box_of(self, width, height)->cuts;
  int x1 = cuts[0], x2 = cuts[1], y1 = cuts[2], y2 = cuts[3];
  if (x2 == 0 && y2 == 0) {
    lay_grid(self, frame, width, height);
    return;
  }
  snug_pallet_lay_box(self, frame, x2, y1);
  snug_pallet_lay_box(self, snug_pallet_moved(self, frame, x2, 0),
                      snug_pallet_minus(self, width, x2), y2);
  snug_pallet_lay_box(self, snug_pallet_moved(self, frame, x1, y2),
                      snug_pallet_minus(self, width, x1), snug_pallet_minus(self, height, y2));
  snug_pallet_lay_box(self, snug_pallet_moved(self, frame, 0, y1), x1,
                      snug_pallet_minus(self, height, y1));
  snug_pallet_lay_box(self, snug_pallet_moved(self, frame, x1, y1), snug_pallet_minus(self, x2, x1),
                      snug_pallet_minus(self, y2, y1));
}
