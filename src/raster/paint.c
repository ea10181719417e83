/* Each convex piece of the shape is painted row by row. A row is a band of heights, and the
 * piece's reach is the interval of x that it takes up within that band. All lengths here are in
 * cells. */
#include "raster/paint.h"

#include "geom/tolerance.h"
#include "raster/tuning.h"

typedef struct interval {
  double low, high;
} interval;

static void widen(interval *reach, double x) {
  *reach = (interval){snug_min(reach->low, x), snug_max(reach->high, x)};
}

static void reach_of_segment(interval *reach, snug_vec from, snug_vec to, interval band) {
  if (from.y > to.y) {
    reach_of_segment(reach, to, from, band);
  } else if (from.y <= band.high && to.y >= band.low) {
    double advance = to.x - from.x, rise = to.y - from.y;
    widen(reach, from.y >= band.low ? from.x : from.x + advance * (band.low - from.y) / rise);
    widen(reach, to.y <= band.high ? to.x : from.x + advance * (band.high - from.y) / rise);
  }
}

static void reach_of_disc(interval *reach, snug_vec centre, double radius, interval band) {
  double away = snug_max(0, snug_max(band.low - centre.y, centre.y - band.high));
  if (away <= radius) {
    double half = away > 0 ? sqrt((radius - away) * (radius + away)) : radius;
    widen(reach, centre.x - half);
    widen(reach, centre.x + half);
  }
}

/* The grown outline is made of the edges pushed outward and of discs at the corners. */
static void reach_of_corners(interval *reach, const snug_vec *corners, double grow, interval band) {
  for (int i = 0; i < 4; i++) {
    snug_vec from = corners[i], to = corners[(i + 1) % 4], along = snug_sub(to, from);
    double length = snug_length(along);
    if (length > 0) {
      snug_vec out = {along.y / length * grow, -along.x / length * grow};
      reach_of_segment(reach, snug_add(from, out), snug_add(to, out), band);
    }
    if (grow > 0) {
      reach_of_disc(reach, from, grow, band);
    }
  }
}

/* A point on the left (-1) or right (1) half of the grown outline. It rises with `lift`, -1 to 1.
 */
static snug_vec ellipse_point(const snug_convex *piece, double grow, double side, double lift) {
  snug_vec direction = {side * (1 - lift * lift), 2 * lift};
  return snug_add(snug_convex_support(piece, direction),
                  snug_times(direction, grow / (1 + lift * lift)));
}

static void reach_of_ellipse(interval *reach, const snug_convex *piece, double grow,
                             interval band) {
  if (ellipse_point(piece, grow, 1, -1).y > band.high ||
      ellipse_point(piece, grow, 1, 1).y < band.low) {
    return;
  }
  for (int side = -1; side <= 1; side += 2) {
    /* From the widest point, close in on the band's edge while staying on the wider side of it. */
    snug_vec outer = ellipse_point(piece, grow, side, 0);
    bool below = outer.y < band.low;
    bool above = outer.y > band.high;
    double near = 0, far = below ? 1 : -1;
    for (int step = 0; step < DBL_MANT_DIG && (below || above); step++) {
      double lift = (near + far) / 2;
      snug_vec point = ellipse_point(piece, grow, side, lift);
      if (below ? point.y < band.low : point.y > band.high) {
        near = lift;
        outer = point;
      } else {
        far = lift;
      }
    }
    widen(reach, outer.x);
  }
}

static interval reach_in_band(const snug_convex *piece, double grow, interval band) {
  interval reach = {INFINITY, -INFINITY};
  if (!piece->curved) {
    reach_of_corners(&reach, piece->corners, grow, band);
  } else if (piece->semi_axes.x == piece->semi_axes.y) {
    reach_of_disc(&reach, piece->centre, piece->semi_axes.x + grow, band);
  } else {
    reach_of_ellipse(&reach, piece, grow, band);
  }
  return reach;
}

static int clamp_cell(double cell, int limit) {
  return (int)snug_max(0, snug_min(cell, limit));
}

/* `blur` is how far rounding may have moved the outline, beside the rounding of each coordinate.
 * Returns the work done. */
static double paint_piece(snug_bitmap *bitmap, const snug_convex *piece, snug_brush brush,
                          double blur) {
  const double up = 1 + SNUG_REPRESENTATION, down = 1 - SNUG_REPRESENTATION;
  double grow = brush.grow * brush.resolution;
  snug_box box = snug_convex_box(piece);
  int end = clamp_cell(ceil(box.max.y + grow), bitmap->height);
  int first = clamp_cell(floor(box.min.y - grow), bitmap->height);
  for (int y = first; y < end; y++) {
    interval cells;
    if (brush.by_centres) {
      interval reach = reach_in_band(piece, grow, (interval){y + 0.5 - blur, y + 0.5 + blur});
      cells = (interval){ceil(reach.low - 0.5 - blur), floor(reach.high + 0.5 + blur)};
    } else {
      interval reach = reach_in_band(piece, grow, (interval){y * up + blur, (y + 1) * down - blur});
      cells = (interval){floor(reach.low * up + blur), ceil(reach.high * down - blur)};
    }
    snug_bitmap_set_span(bitmap, y, clamp_cell(cells.low, bitmap->width),
                         clamp_cell(cells.high, bitmap->width));
  }
  bool is_ellipse = piece->curved && piece->semi_axes.x != piece->semi_axes.y;
  return RASTER_PIECE_WORK +
         (end - first) * (is_ellipse ? RASTER_ELLIPSE_ROW_WORK : RASTER_PAINT_ROW_WORK);
}

static snug_convex scaled(snug_convex piece, double factor) {
  if (piece.curved) {
    piece.centre = snug_times(piece.centre, factor);
    piece.semi_axes = snug_times(piece.semi_axes, factor);
    return piece;
  }
  for (int i = 0; i < 4; i++) {
    piece.corners[i] = snug_times(piece.corners[i], factor);
  }
  return piece;
}

double snug_paint(snug_bitmap *bitmap, const snug_shape *shape, snug_pose pose, snug_brush brush) {
  /* The verifier forgives upright rectangles nothing, so neither may painting. */
  bool strict = shape->kind == SNUG_RECT && pose.turn.x * pose.turn.y == 0 && !brush.by_centres;
  double blur = strict ? DBL_MIN : SNUG_PRECISION * snug_max(bitmap->width, bitmap->height);
  double work = 0;
  for (int i = 0; i < snug_shape_piece_count(shape); i++) {
    snug_convex piece = scaled(snug_shape_piece(shape, pose, i), brush.resolution);
    work += paint_piece(bitmap, &piece, brush, blur);
  }
  return work;
}
