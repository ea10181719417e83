/* Makes the colliders of the copies and obstacles, for one level of detail. */
#include "nest/instance.h"

typedef struct builder {
  snug_run *run;
  snug_arena *arena, scratch;
  snug_cover_detail detail;
  snug_nest_instance *nest;
} builder;

static bool build_shape(builder *self, const snug_shape *shape, snug_vec centre,
                        snug_collider *collider) {
  const snug_nest_instance *nest = self->nest;
  double gap = nest->instance->gap, area = snug_shape_area(shape);
  snug_cover cover;
  bool done;
  if (shape->kind == SNUG_CIRCLE) {
    done = snug_collider_of_disc(self->arena, shape->radius, collider);
  } else {
    /* The slack follows a mean of this shape's size and the typical one. */
    double size = sqrt(sqrt(area) * nest->size);
    done = snug_cover_shape(self->run, &self->scratch, shape, centre, size, self->detail, &cover) &&
           (!nest->whole_cells || snug_cover_pad(&self->scratch, &cover, gap)) &&
           snug_collider_of_cover(self->arena, cover, collider);
  }
  snug_arena_release(&self->scratch);
  if (done) {
    collider->clearance = nest->whole_cells ? 0 : gap;
    snug_vec sides = snug_box_size(collider->box);
    collider->size_factor = sqrt(sqrt((area + sides.x * sides.y) / 2) / nest->size);
  }
  return done;
}

static bool build_kind(builder *self, snug_nest_kind *kind) {
  snug_nest_instance *nest = self->nest;
  const snug_shape *shape = &kind->item->shape;
  snug_collider *collider = &kind->collider;
  if (!build_shape(self, shape, kind->centre, collider)) {
    return false;
  }
  collider->hole = nest->instance->nesting && shape->kind == SNUG_CIRCLE ? shape->inner_radius : -1;
  nest->most_pieces = (int)snug_max(nest->most_pieces, collider->piece_count);
  nest->most_quads = (int)snug_max(nest->most_quads, collider->quad_count);
  nest->pieces += (double)kind->copy_count * collider->piece_count;
  nest->quads += (double)kind->copy_count * collider->quad_count;
  return true;
}

static bool build_obstacle(builder *self, const snug_obstacle *given, int container) {
  snug_nest_obstacle *obstacle = &self->nest->obstacles[self->nest->obstacle_count++];
  snug_box box = snug_shape_turned_box(&given->shape, 0);
  snug_vec centre = snug_times(snug_add(box.min, box.max), 0.5);
  snug_collider upright;
  if (!build_shape(self, &given->shape, centre, &upright) ||
      !snug_collider_reserve(self->arena, upright.piece_count, upright.quad_count,
                             &obstacle->collider)) {
    return false;
  }
  snug_collider_turn(&upright, given->angle, &obstacle->collider);
  obstacle->collider.size_factor = snug_min(obstacle->collider.size_factor, NEST_WALL_FACTOR);
  obstacle->at = snug_apply(snug_shape_pose(&given->shape, given->position, given->angle), centre);
  obstacle->container = container;
  return true;
}

/* Each piece of the outside is an obstacle of its own, so that the index finds the near ones. */
static bool build_walls(builder *self, const snug_container *container, int number) {
  snug_nest_instance *nest = self->nest;
  snug_vec centre = snug_times(snug_add(container->box.min, container->box.max), 0.5);
  snug_cover_detail detail = {self->detail.slack / NEST_WALL_FINENESS, NEST_MOST_WALL_PIECES,
                              self->detail.most_corners};
  snug_cover cover;
  bool done = snug_cover_shape(self->run, &self->scratch, &container->outside, centre, nest->size,
                               detail, &cover);
  for (int i = 0; done && i < cover.count; i++) {
    snug_nest_obstacle *obstacle = &nest->obstacles[nest->obstacle_count++];
    *obstacle = (snug_nest_obstacle){.at = centre, .container = number};
    done =
        snug_collider_of_cover(self->arena, (snug_cover){&cover.rings[i], 1}, &obstacle->collider);
    obstacle->collider.clearance = nest->margin;
    obstacle->collider.size_factor = 1;
  }
  snug_arena_release(&self->scratch);
  return done;
}

bool snug_nest_make_colliders(snug_run *run, snug_arena *arena, snug_cover_detail detail,
                              snug_nest_instance *nest) {
  const snug_instance *instance = nest->instance;
  builder self = {run, arena, snug_arena_make(arena->allocator), detail, nest};
  size_t room = 0;
  for (int i = 0; i < instance->container_count; i++) {
    const snug_container *container = &instance->containers[i];
    room +=
        (size_t)container->obstacle_count + (container->outside.region ? NEST_MOST_WALL_PIECES : 0);
  }
  nest->obstacles = SNUG_NEW(arena, snug_nest_obstacle, room);
  nest->obstacle_count = nest->most_pieces = nest->most_quads = 0;
  nest->pieces = nest->quads = 0;
  bool done = nest->obstacles != NULL;
  for (int32_t i = 0; done && i < instance->item_count && snug_run_continues(run, 0); i++) {
    done = nest->kinds[i].copy_count == 0 || build_kind(&self, &nest->kinds[i]);
  }
  for (int i = 0; done && i < instance->container_count; i++) {
    const snug_container *container = &instance->containers[i];
    done = !container->outside.region || build_walls(&self, container, i);
    for (int k = 0; done && k < container->obstacle_count && snug_run_continues(run, 0); k++) {
      done = build_obstacle(&self, &container->obstacles[k], i);
    }
  }
  return done;
}
