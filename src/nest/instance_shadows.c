/* Draws the shadows of the kinds and obstacles. A copy is scanned at the scale whose cells suit its
 * own size, so every body needs a shadow at each scale that any kind uses. */
#include "nest/instance.h"

/* The scale for a kind's scans, or SNUG_NO_SCALE if it is too large for all. */
static int scale_for(const snug_nest_instance *nest, const snug_nest_kind *kind) {
  double length = 2 * kind->collider.outer_radius + kind->collider.clearance;
  double least = snug_max(sqrt(kind->area) / NEST_CELLS_PER_COPY, length / NEST_LONGEST_SHADOW);
  for (int scale = 0; scale < NEST_SCALE_COUNT; scale++) {
    if (nest->cell_sides[scale] >= least) {
      return scale;
    }
  }
  return SNUG_NO_SCALE;
}

static bool has_few_angles(const snug_nest_kind *kind) {
  return !kind->spins && kind->item->angles->count <= NEST_SHADOW_ANGLES;
}

static double shadow_angle(const snug_nest_kind *kind, int index) {
  return has_few_angles(kind) ? kind->item->angles->degrees[index]
                              : 360.0 * index / NEST_SHADOW_ANGLES;
}

static int shadow_angle_count(const snug_nest_kind *kind) {
  if (kind->collider.radius > 0) {
    return 1;
  }
  return has_few_angles(kind) ? kind->item->angles->count : NEST_SHADOW_ANGLES;
}

const snug_shadow *snug_nest_shadows_at(const snug_nest_kind *kind, double angle) {
  int count = shadow_angle_count(kind), index = 0;
  if (has_few_angles(kind)) {
    while (index < count - 1 && kind->item->angles->degrees[index] != angle) {
      index++;
    }
  } else {
    index = (int)round(snug_angle_wrap(angle) / 360 * count) % count;
  }
  return kind->shadows + (ptrdiff_t)index * kind->shadows_per_angle;
}

/* About the work of drawing a collider at every scale, which is also about the bytes it takes. */
static double drawing_work(const snug_nest_instance *nest, const snug_collider *collider,
                           bool is_oblique) {
  snug_vec size = snug_box_size(snug_box_grown(collider->box, collider->clearance / 2));
  if (is_oblique) {
    size.x = size.y = snug_length(size);
  }
  double work = 0;
  for (int scale = 0; scale < NEST_SCALE_COUNT; scale++) {
    double side = nest->cell_sides[scale], across = size.x / side + 1, up = size.y / side + 1;
    double lines = (across + up) / 2 * NEST_LINES_PER_COLUMN;
    work += nest->uses_scale[scale] ? NEST_WORK_PER_SHADOW + NEST_WORK_PER_CELL * across * up +
                                          NEST_WORK_PER_CROSSING * lines * collider->quad_count
                                    : 0;
  }
  return work;
}

/* Returns the work of drawing all shadows. */
static double choose_scales(snug_nest_instance *nest) {
  double side = sqrt(nest->area / nest->copy_count) / NEST_FINEST_CELLS, work = 0;
  for (int scale = 0; scale < NEST_SCALE_COUNT; scale++) {
    nest->cell_sides[scale] = side;
    nest->uses_scale[scale] = false;
    side *= NEST_SCALE_RATIO;
  }
  const snug_nest_kind *end = nest->kinds + nest->instance->item_count;
  for (snug_nest_kind *kind = nest->kinds; kind < end; kind++) {
    kind->scale = kind->copy_count > 0 ? scale_for(nest, kind) : SNUG_NO_SCALE;
    if (kind->scale != SNUG_NO_SCALE) {
      nest->uses_scale[kind->scale] = true;
    }
  }
  for (const snug_nest_kind *kind = nest->kinds; kind < end; kind++) {
    if (kind->copy_count > 0) {
      bool is_oblique = kind->collider.radius == 0 && (kind->spins || kind->item->angles->oblique);
      work += shadow_angle_count(kind) * drawing_work(nest, &kind->collider, is_oblique);
    }
  }
  for (int i = 0; i < nest->obstacle_count; i++) {
    work += drawing_work(nest, &nest->obstacles[i].collider, false);
  }
  return work;
}

static int scales_needed(const snug_nest_instance *nest) {
  int count = NEST_SCALE_COUNT;
  while (count > 0 && !nest->uses_scale[count - 1]) {
    count--;
  }
  return count;
}

static bool draw_scales(snug_arena *arena, const snug_nest_instance *nest,
                        const snug_collider *collider, snug_shadow *shadows) {
  bool done = shadows != NULL;
  for (int scale = 0; done && scale < NEST_SCALE_COUNT; scale++) {
    done = !nest->uses_scale[scale] ||
           snug_shadow_draw(arena, collider, nest->cell_sides[scale], &shadows[scale]);
  }
  return done;
}

static bool draw_kind(snug_arena *arena, const snug_nest_instance *nest, snug_nest_kind *kind,
                      snug_collider *turned) {
  int count = shadow_angle_count(kind);
  kind->shadows_per_angle = scales_needed(nest);
  kind->shadows = SNUG_NEW(arena, snug_shadow, (size_t)count * (size_t)kind->shadows_per_angle);
  bool done = kind->shadows != NULL;
  for (int i = 0; done && i < count; i++) {
    snug_collider_turn(&kind->collider, shadow_angle(kind, i), turned);
    done = draw_scales(arena, nest, turned, kind->shadows + (ptrdiff_t)i * kind->shadows_per_angle);
  }
  return done;
}

bool snug_nest_make_shadows(snug_run *run, snug_arena *arena, double most_work,
                            snug_nest_instance *nest) {
  double work = choose_scales(nest);
  /* Shadows cannot show that a circle may lie inside another. */
  nest->has_shadows = work <= most_work && !nest->instance->nesting;
  if (!nest->has_shadows) {
    return true;
  }
  snug_collider turned;
  bool done =
      snug_collider_reserve(arena, nest->most_pieces, nest->most_quads, nest->most_octets, &turned);
  for (int32_t i = 0; done && i < nest->instance->item_count && snug_run_continues(run, 0); i++) {
    done = nest->kinds[i].copy_count == 0 || draw_kind(arena, nest, &nest->kinds[i], &turned);
  }
  for (int i = 0; done && i < nest->obstacle_count && snug_run_continues(run, 0); i++) {
    snug_nest_obstacle *obstacle = &nest->obstacles[i];
    obstacle->shadows = SNUG_NEW(arena, snug_shadow, (size_t)scales_needed(nest));
    done = draw_scales(arena, nest, &obstacle->collider, obstacle->shadows);
  }
  snug_run_charge(run, work);
  return done;
}
