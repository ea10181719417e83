#include "smooth/instance.h"

#include "geom/ring.h"

static const snug_pose IN_PLACE = {.turn = {1, 0}};

static bool make_polygon(snug_arena *arena, snug_ring hull, double unit, snug_smooth_form *form) {
  snug_vec *corners = SNUG_NEW(arena, snug_vec, (size_t)hull.count);
  if (!corners) {
    return false;
  }
  *form = (snug_smooth_form){SMOOTH_POLYGON, .corners = corners, .corner_count = hull.count};
  for (int i = 0; i < hull.count; i++) {
    form->centre = snug_add(form->centre, snug_times(hull.corners[i], 1.0 / hull.count));
  }
  for (int i = 0; i < hull.count; i++) {
    snug_vec next = snug_sub(hull.corners[(i + 1) % hull.count], form->centre);
    corners[i] = snug_times(snug_sub(hull.corners[i], form->centre), 1 / unit);
    form->radius = snug_max(form->radius, snug_length(corners[i]));
    form->area += snug_cross(corners[i], snug_times(next, 0.5 / unit));
  }
  return true;
}

/* Makes the form of a shape's pieces from `first` up to, but without, `end`. */
static bool make_form(snug_arena *arena, const snug_shape *shape, int first, int end, double unit,
                      snug_smooth_form *form) {
  snug_convex piece = snug_shape_piece(shape, IN_PLACE, first);
  if (piece.curved) {
    snug_vec axes = snug_times(piece.semi_axes, 1 / unit);
    *form = (snug_smooth_form){.kind = axes.x == axes.y ? SMOOTH_CIRCLE : SMOOTH_ELLIPSE,
                               .radius = snug_max(axes.x, axes.y),
                               .area = SNUG_PI * axes.x * axes.y,
                               .semi_axes = axes};
    return true;
  }
  size_t count = 4 * (size_t)(end - first); /* every piece that is not curved has four corners */
  snug_arena scratch = snug_arena_make(arena->allocator);
  snug_vec *points = SNUG_NEW(&scratch, snug_vec, count);
  if (!points) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    points[i] = snug_shape_piece(shape, IN_PLACE, first + (int)(i / 4)).corners[i % 4];
  }
  snug_ring hull = snug_ring_around(&scratch, points, count);
  bool done = hull.count > 0 && make_polygon(arena, hull, unit, form);
  snug_arena_release(&scratch);
  return done;
}

static bool add_obstacle(snug_arena *arena, double unit, snug_smooth_container *container,
                         const snug_shape *shape, snug_pose pose, double distance) {
  for (int i = 0; i < snug_shape_piece_count(shape); i++) {
    snug_smooth_form form;
    if (!make_form(arena, shape, i, i + 1, unit, &form)) {
      return false;
    }
    snug_vec centre = snug_sub(snug_apply(pose, form.centre), container->origin);
    container->obstacles[container->obstacle_count++] =
        (snug_smooth_obstacle){form, snug_times(centre, 1 / unit), pose.turn, distance};
  }
  return true;
}

static bool scale_container(snug_arena *arena, const snug_smooth_instance *self,
                            const snug_container *from, snug_smooth_container *to) {
  size_t pieces = from->outside.region ? (size_t)from->outside.region->piece_count : 0;
  for (int i = 0; i < from->obstacle_count; i++) {
    pieces += (size_t)snug_shape_piece_count(&from->obstacles[i].shape);
  }
  to->size = snug_times(snug_box_size(from->box), 1 / self->unit);
  to->limit = snug_times(snug_sub(from->limit, from->box.min), 1 / self->unit);
  to->radius = from->radius / self->unit;
  to->origin = from->box.min;
  to->obstacles = SNUG_NEW(arena, snug_smooth_obstacle, pieces);
  bool done = to->obstacles != NULL;
  if (done && from->outside.region) {
    done = add_obstacle(arena, self->unit, to, &from->outside, IN_PLACE, self->margin);
  }
  for (int i = 0; done && i < from->obstacle_count; i++) {
    const snug_obstacle *obstacle = &from->obstacles[i];
    snug_pose pose = snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle);
    done = add_obstacle(arena, self->unit, to, &obstacle->shape, pose, self->gap);
  }
  return done;
}

bool snug_smooth_scale(snug_arena *arena, const snug_instance *instance,
                       snug_smooth_instance *self) {
  double area = 0, copies = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    double count = instance->items[i].count == SNUG_ANY_COUNT ? 1 : instance->items[i].count;
    area += count * snug_shape_area(&instance->items[i].shape);
    copies += count;
  }
  double unit = copies > 0 ? sqrt(area / copies / SNUG_PI) + instance->gap / 2 : 1;
  *self = (snug_smooth_instance){.instance = instance, .unit = unit, .all_circles = true};
  self->gap = instance->gap / unit;
  self->margin = instance->margin / unit;
  self->forms = SNUG_NEW(arena, snug_smooth_form, (size_t)instance->item_count);
  self->containers = SNUG_NEW(arena, snug_smooth_container, (size_t)instance->container_count);
  bool done = !arena->failed;
  for (int32_t i = 0; done && i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    snug_smooth_form *form = &self->forms[i];
    done = make_form(arena, &item->shape, 0, snug_shape_piece_count(&item->shape), unit, form);
    form->spins = item->angles->any && form->kind != SMOOTH_CIRCLE;
    self->all_circles &= form->kind == SMOOTH_CIRCLE;
    self->any_polygon |= form->kind == SMOOTH_POLYGON;
  }
  for (int i = 0; done && i < instance->container_count; i++) {
    done = scale_container(arena, self, &instance->containers[i], &self->containers[i]);
    self->most_obstacles = (int)snug_max(self->most_obstacles, self->containers[i].obstacle_count);
  }
  return done;
}
