/* Turns shapes and containers into bitmaps. In the exact model a shape sets every cell that it
 * enters, and a wall every cell that is not wholly usable, so bitmaps that do not meet stand for a
 * valid layout. The paper's model rounds to the nearest cell instead, and may let shapes meet. */
#include "raster/rasterize.h"

#include "geom/tolerance.h"
#include "geom/units.h"
#include "raster/paint.h"
#include "raster/tuning.h"

static double nearest(double number) {
  return floor(number + 0.5 + SNUG_CONTACT);
}

/* The paper's rectangle, in rows i that grow downward and columns j, with its own top left corner
 * at (0, 0). Four rounded lines bound it: two through that corner and two through the opposite. */
typedef struct paper_rectangle {
  double slope, far_i, far_j;
} paper_rectangle;

static bool paper_covers(paper_rectangle r, int i, int j) {
  return nearest(-r.slope * j) <= i && i < nearest(r.far_i - r.slope * (j - r.far_j)) &&
         nearest(r.slope * i) <= j && j < nearest(r.far_j + r.slope * (i - r.far_i));
}

static bool make_paper_rectangle(snug_arena *arena, snug_vec size, double degrees,
                                 snug_bitmap *body) {
  double angle = fmod(snug_angle_wrap(degrees) + 90, 180) - 90;
  int quarters = snug_quarter_turns(degrees);
  size = quarters % 2 == 1 ? (snug_vec){size.y, size.x} : size;
  snug_vec turn = snug_turn(quarters >= 0 ? 0 : angle);
  paper_rectangle r = {turn.y / turn.x, nearest(size.y * turn.x - size.x * turn.y),
                       nearest(size.y * turn.y + size.x * turn.x)};
  int top = (int)snug_min(0, -size.x * turn.y) - 2, left = (int)snug_min(0, size.y * turn.y) - 2;
  int bottom = (int)snug_max(size.y * turn.x, r.far_i) + 2,
      right = (int)snug_max(size.x * turn.x, r.far_j) + 2;
  snug_box used = snug_box_empty();
  for (int i = top; i <= bottom; i++) {
    for (int j = left; j <= right; j++) {
      used = paper_covers(r, i, j) ? snug_box_with(used, (snug_vec){j, i}) : used;
    }
  }
  used = used.min.x <= used.max.x ? used : (snug_box){{0, 0}, {0, 0}};
  if (!snug_bitmap_init(arena, (int)snug_box_size(used).x + 1, (int)snug_box_size(used).y + 1,
                        body)) {
    return false;
  }
  for (int y = 0; y < body->height; y++) {
    for (int x = 0; x < body->width; x++) {
      if (paper_covers(r, (int)used.max.y - y, (int)used.min.x + x)) {
        snug_bitmap_set_span(body, y, x, x + 1);
      }
    }
  }
  return true;
}

static bool is_upright_block(const snug_shape *shape, double degrees) {
  return snug_shape_placed_by_corner(shape) && snug_quarter_turns(degrees) >= 0;
}

static double cells_for(double extent, const snug_shape *shape, double degrees,
                        snug_raster_grid grid) {
  if (grid.paper_model && (shape->kind == SNUG_CIRCLE || shape->kind == SNUG_ELLIPSE)) {
    return 2 * floor(extent / 2 + SNUG_CONTACT) + 1; /* the centre is that of a cell */
  }
  double forgiven = is_upright_block(shape, degrees) ? SNUG_REPRESENTATION : SNUG_PRECISION;
  return snug_max(1, ceil(extent * (1 - forgiven)));
}

snug_vec snug_raster_extent(const snug_shape *shape, double degrees, snug_raster_grid grid) {
  return snug_times(snug_box_size(snug_shape_turned_box(shape, degrees)), grid.resolution);
}

/* The pose that puts the shape's bounding box at `corner`, in cells. */
static snug_pose pose_at(const snug_shape *shape, double degrees, snug_raster_grid grid,
                         snug_vec corner) {
  snug_vec place = {corner.x / grid.resolution, corner.y / grid.resolution};
  return (snug_pose){snug_turn(degrees),
                     snug_sub(place, snug_shape_turned_box(shape, degrees).min)};
}

static bool make_halo(snug_arena *arena, const snug_shape *shape, double degrees,
                      snug_raster_grid grid, double gap, snug_vec inset, snug_bitmaps *bitmaps) {
  const snug_bitmap *body = &bitmaps->body;
  double overhang = grid.paper_model ? 1 : 0; /* There a true shape may poke out of its cells. */
  int halo_width = (int)ceil(gap * grid.resolution + overhang);
  bitmaps->halo_width = halo_width;
  if (!snug_bitmap_init(arena, body->width + 2 * halo_width, body->height + 2 * halo_width,
                        &bitmaps->halo)) {
    return false;
  }
  snug_pose pose =
      pose_at(shape, degrees, grid, snug_add(inset, (snug_vec){halo_width, halo_width}));
  bitmaps->work +=
      snug_paint(&bitmaps->halo, shape, pose, (snug_brush){grid.resolution, gap, false});
  snug_bitmap_paste(&bitmaps->halo, body, halo_width, halo_width);
  return true;
}

bool snug_rasterize(snug_arena *arena, const snug_shape *shape, double degrees,
                    snug_raster_grid grid, double gap, snug_bitmaps *bitmaps) {
  snug_bitmap *body = &bitmaps->body;
  snug_vec extent = snug_raster_extent(shape, degrees, grid);
  bool by_formula = grid.paper_model && shape->kind == SNUG_RECT;
  int width = (int)cells_for(extent.x, shape, degrees, grid),
      height = (int)cells_for(extent.y, shape, degrees, grid);
  bool made = by_formula ? make_paper_rectangle(arena, snug_times(shape->size, grid.resolution),
                                                degrees, body)
                         : snug_bitmap_init(arena, width, height, body);
  if (!made) {
    return false;
  }
  /* Centring a shape in its cells keeps its symmetries, and with them the tight fits. */
  snug_vec inset = {(body->width - extent.x) / 2, (body->height - extent.y) / 2};
  inset = is_upright_block(shape, degrees) ? (snug_vec){0, 0} : inset;
  snug_pose pose = pose_at(shape, degrees, grid, inset);
  bitmaps->work = 0;
  if (!by_formula) {
    bitmaps->work +=
        snug_paint(body, shape, pose, (snug_brush){grid.resolution, 0, grid.paper_model});
  }
  /* A shape that is too thin to set any cell takes its whole frame. */
  if (snug_bitmap_count(body, 0, 0, body->width, body->height) == 0) {
    for (int y = 0; y < body->height; y++) {
      snug_bitmap_set_span(body, y, 0, body->width);
    }
  }
  bitmaps->anchor =
      snug_shape_placed_by_corner(shape) ? inset : snug_times(pose.shift, grid.resolution);
  bitmaps->halo = *body;
  bitmaps->halo_width = 0;
  return gap == 0 || make_halo(arena, shape, degrees, grid, gap, inset, bitmaps);
}

snug_vec snug_raster_origin(const snug_instance *instance) {
  return snug_add(instance->containers->box.min, (snug_vec){instance->margin, instance->margin});
}

double snug_raster_gap(const snug_instance *instance) {
  return snug_min(instance->gap, snug_length(snug_box_size(instance->containers->box)));
}

snug_vec snug_raster_cells(const snug_instance *instance, snug_raster_grid grid) {
  snug_vec size = snug_times(snug_box_size(instance->containers->box), 1 + SNUG_REPRESENTATION);
  return (snug_vec){snug_max(0, floor((size.x - 2 * instance->margin) * grid.resolution)),
                    snug_max(0, floor((size.y - 2 * instance->margin) * grid.resolution))};
}

static void paint_around_disc(snug_bitmap *walls, double radius) {
  for (int y = 0; y < walls->height; y++) {
    double away = snug_max(fabs(y - radius), fabs(y + 1 - radius));
    double half = sqrt(snug_max(0, radius * radius * (1 + SNUG_PRECISION) - away * away));
    snug_bitmap_set_span(walls, y, 0, (int)ceil(radius - half));
    snug_bitmap_set_span(walls, y, (int)floor(radius + half), walls->width);
  }
}

bool snug_raster_walls(snug_arena *arena, const snug_instance *instance, snug_raster_grid grid,
                       snug_bitmap *walls) {
  const snug_container *container = instance->containers;
  snug_vec cells = snug_raster_cells(instance, grid), origin = snug_raster_origin(instance);
  if (!snug_bitmap_init(arena, (int)cells.x, (int)cells.y, walls)) {
    return false;
  }
  if (container->radius > 0) {
    paint_around_disc(walls, (container->radius - instance->margin) * grid.resolution);
  } else if (container->outside.region) {
    snug_paint(walls, &container->outside, (snug_pose){{1, 0}, snug_times(origin, -1)},
               (snug_brush){grid.resolution, instance->margin, false});
  }
  for (int i = 0; i < container->obstacle_count; i++) {
    const snug_obstacle *obstacle = &container->obstacles[i];
    snug_pose pose =
        snug_shape_pose(&obstacle->shape, snug_sub(obstacle->position, origin), obstacle->angle);
    snug_paint(walls, &obstacle->shape, pose, (snug_brush){grid.resolution, instance->gap, false});
  }
  return true;
}

double snug_raster_resolution(const snug_instance *instance, bool *lossless) {
  const snug_container *container = instance->containers;
  snug_vec size = snug_box_size(container->box);
  double length = snug_max(size.x, size.y), thinnest = length;
  bool only_blocks =
      container->radius == 0 && !container->outside.region && container->obstacle_count == 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    snug_vec own = snug_box_size(snug_shape_turned_box(&item->shape, 0));
    thinnest = snug_min(thinnest, snug_min(own.x, own.y));
    only_blocks &= snug_shape_placed_by_corner(&item->shape) && !item->angles->oblique;
  }
  double wanted =
      snug_min(RASTER_MOST_CHOSEN_CELLS, nearest(RASTER_CELLS_ACROSS_ITEM * length / thinnest));
  snug_units units = snug_units_choose(instance);
  double aligned = (double)snug_units_up(units, length);
  bool aligns = units.exact && aligned <= RASTER_MOST_ALIGNED_CELLS;
  *lossless = aligns && only_blocks;
  wanted = snug_max(RASTER_FEWEST_CELLS, *lossless ? 0 : wanted);
  return aligns ? ceil(wanted / aligned) * units.parts / units.step : 2 * wanted / length;
}
