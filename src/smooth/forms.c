#include "smooth/forms.h"

#include "geom/ring.h"

/* The form of pieces `first` up to `end` - 1 of a shape. */
static bool make_form(snug_arena *arena, const snug_shape *shape, int first, int end, double unit,
                      snug_form *form) {
  const snug_pose in_place = {.turn = {1, 0}};
  snug_convex piece = snug_shape_piece(shape, in_place, first);
  if (piece.curved) {
    snug_vec axes = snug_times(piece.semi_axes, 1 / unit);
    *form = (snug_form){axes.x == axes.y ? SNUG_ROUND : SNUG_OVAL, false, snug_max(axes.x, axes.y),
                        SNUG_PI * axes.x * axes.y, .axes = axes};
    return true;
  }
  size_t count = 4 * (size_t)(end - first);
  snug_arena scratch = snug_arena_make(arena->allocator);
  snug_vec *points = SNUG_NEW(&scratch, snug_vec, count);
  for (size_t i = 0; points && i < count; i++) {
    points[i] = snug_shape_piece(shape, in_place, first + (int)(i / 4)).corners[i % 4];
  }
  snug_ring ring = points ? snug_ring_around(&scratch, points, count) : (snug_ring){NULL, 0};
  const snug_vec *hull = ring.corners;
  int size = ring.count;
  snug_vec *corners = size > 0 ? SNUG_NEW(arena, snug_vec, (size_t)size) : NULL;
  *form = (snug_form){.kind = SNUG_CORNERED, .corners = corners, .corner_count = size};
  for (int i = 0; corners && i < size; i++) {
    form->centre = snug_add(form->centre, snug_times(hull[i], 1.0 / size));
  }
  for (int i = 0; corners && i < size; i++) {
    corners[i] = snug_times(snug_sub(hull[i], form->centre), 1 / unit);
    form->radius = snug_max(form->radius, snug_length(corners[i]));
    form->area += snug_cross(corners[i],
                             snug_times(snug_sub(hull[(i + 1) % size], form->centre), 0.5 / unit));
  }
  snug_arena_release(&scratch);
  return corners != NULL;
}

static bool add_fixtures(snug_arena *arena, const snug_forms *self, snug_room *room,
                         const snug_shape *shape, snug_pose pose, double distance) {
  for (int i = 0; i < snug_shape_piece_count(shape); i++) {
    snug_fixture *fixture = &room->fixtures[room->fixture_count++];
    if (!make_form(arena, shape, i, i + 1, self->unit, &fixture->form)) {
      return false;
    }
    fixture->position =
        snug_times(snug_sub(snug_apply(pose, fixture->form.centre), room->origin), 1 / self->unit);
    fixture->turn = pose.turn;
    fixture->distance = distance;
  }
  return true;
}

static bool make_room(snug_arena *arena, const snug_forms *self, const snug_container *container,
                      snug_room *room) {
  size_t pieces = container->outside.region ? (size_t)container->outside.region->piece_count : 0;
  for (int i = 0; i < container->obstacle_count; i++) {
    pieces += (size_t)snug_shape_piece_count(&container->obstacles[i].shape);
  }
  *room = (snug_room){snug_times(snug_box_size(container->box), 1 / self->unit),
                      snug_times(snug_sub(container->limit, container->box.min), 1 / self->unit),
                      container->radius / self->unit,
                      SNUG_NEW(arena, snug_fixture, pieces),
                      0,
                      container->box.min};
  bool done = room->fixtures && (!container->outside.region ||
                                 add_fixtures(arena, self, room, &container->outside,
                                              (snug_pose){.turn = {1, 0}}, self->margin));
  for (int i = 0; done && i < container->obstacle_count; i++) {
    const snug_obstacle *obstacle = &container->obstacles[i];
    done = add_fixtures(arena, self, room, &obstacle->shape,
                        snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle),
                        self->gap);
  }
  return done;
}

bool snug_forms_build(snug_arena *arena, const snug_instance *instance, snug_forms *self) {
  double area = 0, copies = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    double count = instance->items[i].count == SNUG_ANY_COUNT ? 1 : instance->items[i].count;
    area += count * snug_shape_area(&instance->items[i].shape);
    copies += count;
  }
  double unit = copies > 0 ? sqrt(area / copies / SNUG_PI) + instance->gap / 2 : 1;
  *self = (snug_forms){instance,
                       unit,
                       instance->gap / unit,
                       instance->margin / unit,
                       SNUG_NEW(arena, snug_form, (size_t)instance->item_count),
                       SNUG_NEW(arena, snug_room, (size_t)instance->container_count),
                       .all_round = true};
  bool done = !arena->failed;
  for (int32_t i = 0; done && i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    snug_form *form = &self->items[i];
    done = make_form(arena, &item->shape, 0, snug_shape_piece_count(&item->shape), unit, form);
    form->spins = item->angles->any && form->kind != SNUG_ROUND;
    self->all_round &= form->kind == SNUG_ROUND;
    self->any_cornered |= form->kind == SNUG_CORNERED;
  }
  for (int i = 0; done && i < instance->container_count; i++) {
    done = make_room(arena, self, &instance->containers[i], &self->rooms[i]);
    self->most_fixtures = (int)snug_max(self->most_fixtures, self->rooms[i].fixture_count);
  }
  return done;
}

double snug_form_reach(const snug_form *form, snug_vec direction) {
  double reach =
      form->kind == SNUG_CORNERED
          ? -INFINITY
          : snug_length((snug_vec){form->axes.x * direction.x, form->axes.y * direction.y});
  for (int i = 0; i < form->corner_count; i++) {
    reach = snug_max(reach, snug_dot(form->corners[i], direction));
  }
  return reach;
}
