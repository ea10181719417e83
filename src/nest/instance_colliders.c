/* Makes the colliders of the copies and obstacles, for one level of detail. */
#include "nest/instance.h"

typedef struct builder {
  snug_run *run;
  snug_arena *arena, scratch;
  snug_cover_detail detail;
  snug_nest_instance *nest;
} builder;

static snug_cover_job job_for(const builder *self, const snug_shape *shape, snug_vec centre,
                              snug_arena *arena) {
  /* The slack follows a mean of this shape's size and the typical one. */
  double size = sqrt(sqrt(snug_shape_area(shape)) * self->nest->size);
  snug_cover_detail detail = self->detail;
  if (shape->kind == SNUG_POLYGON && snug_shape_piece_count(shape) > NEST_MOST_EXACT_TILES) {
    detail.slack = snug_max(detail.slack, NEST_INTRICATE_SLACK);
  }
  return (snug_cover_job){shape, centre, size, detail, .arena = arena};
}

/* `job` has been done, unless its shape is a circle. */
static bool build_shape(builder *self, snug_cover_job *job, snug_collider *collider) {
  const snug_nest_instance *nest = self->nest;
  double gap = nest->instance->gap;
  bool done = job->shape->kind == SNUG_CIRCLE
                  ? snug_collider_of_disc(self->arena, job->shape->radius, collider)
                  : (!nest->whole_cells || snug_cover_pad(job->arena, &job->cover, gap)) &&
                        snug_collider_of_cover(self->arena, job->cover, collider);
  if (done) {
    collider->clearance = nest->whole_cells ? 0 : gap;
    snug_vec sides = snug_box_size(collider->box);
    double size = sqrt((snug_shape_area(job->shape) + sides.x * sides.y) / 2);
    collider->size_factor = snug_pow(size / nest->size, NEST_SIZE_POWER);
  }
  return done;
}

static bool build_kind(builder *self, snug_nest_kind *kind, snug_cover_job *job) {
  snug_nest_instance *nest = self->nest;
  const snug_shape *shape = &kind->item->shape;
  snug_collider *collider = &kind->collider;
  if (!build_shape(self, job, collider)) {
    return false;
  }
  collider->hole = nest->instance->nesting && shape->kind == SNUG_CIRCLE ? shape->inner_radius : -1;
  nest->most_pieces = (int)snug_max(nest->most_pieces, collider->piece_count);
  nest->most_quads = (int)snug_max(nest->most_quads, collider->quad_count);
  nest->most_octets = (int)snug_max(nest->most_octets, collider->octet_count);
  nest->pieces += (double)kind->copy_count * collider->piece_count;
  nest->quads += (double)kind->copy_count * collider->quad_count;
  return true;
}

/* Builds up to NEST_KINDS_AT_ONCE kinds, whose shapes are covered side by side. */
static bool build_kinds(builder *self, snug_nest_kind *kinds, int count) {
  snug_arena arenas[NEST_KINDS_AT_ONCE];
  snug_cover_job jobs[NEST_KINDS_AT_ONCE];
  snug_nest_kind *owners[NEST_KINDS_AT_ONCE];
  int listed = 0;
  bool done = true;
  for (snug_nest_kind *kind = kinds; done && kind < kinds + count; kind++) {
    if (kind->copy_count > 0) {
      arenas[listed] = snug_arena_make(self->arena->allocator);
      jobs[listed] = job_for(self, &kind->item->shape, kind->centre, &arenas[listed]);
      if (kind->item->shape.kind == SNUG_CIRCLE) {
        done = build_kind(self, kind, &jobs[listed]);
      } else {
        owners[listed++] = kind;
      }
    }
  }
  done = done && (listed == 0 || snug_cover_shapes(self->run, jobs, listed));
  for (int i = 0; i < listed; i++) {
    done = done && build_kind(self, owners[i], &jobs[i]);
    snug_arena_release(&arenas[i]);
  }
  return done;
}

static bool turn_obstacle(builder *self, const snug_collider *upright, double angle,
                          snug_nest_obstacle *obstacle) {
  if (!snug_collider_reserve(self->arena, upright->piece_count, upright->quad_count,
                             upright->octet_count, &obstacle->collider)) {
    return false;
  }
  snug_collider_turn(upright, angle, &obstacle->collider);
  return true;
}

static bool build_obstacle(builder *self, const snug_obstacle *given, int container) {
  snug_nest_obstacle *obstacle = &self->nest->obstacles[self->nest->obstacle_count++];
  snug_box box = snug_shape_turned_box(&given->shape, 0);
  snug_vec centre = snug_times(snug_add(box.min, box.max), 0.5);
  snug_collider upright;
  snug_cover_job job = job_for(self, &given->shape, centre, &self->scratch);
  bool done = (given->shape.kind == SNUG_CIRCLE || snug_cover_shapes(self->run, &job, 1)) &&
              build_shape(self, &job, &upright) &&
              turn_obstacle(self, &upright, given->angle, obstacle);
  snug_arena_release(&self->scratch);
  obstacle->collider.size_factor = snug_min(obstacle->collider.size_factor, NEST_WALL_FACTOR);
  obstacle->at = snug_apply(snug_shape_pose(&given->shape, given->position, given->angle), centre);
  obstacle->container = container;
  return done;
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
    snug_collider upright;
    done = snug_collider_of_cover(&self->scratch, (snug_cover){&cover.rings[i], 1}, &upright) &&
           turn_obstacle(self, &upright, 0, obstacle);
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
  nest->obstacle_count = nest->most_pieces = nest->most_quads = nest->most_octets = 0;
  nest->pieces = nest->quads = 0;
  bool done = nest->obstacles != NULL;
  for (int32_t i = 0; done && i < instance->item_count && snug_run_continues(run, 0);
       i += NEST_KINDS_AT_ONCE) {
    int count = (int)snug_min(instance->item_count - i, NEST_KINDS_AT_ONCE);
    done = build_kinds(&self, nest->kinds + i, count);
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
