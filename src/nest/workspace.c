/* Keeps a workspace's bodies and index in step with its layout. A body is in the set `starting_by`
 * of every slab from its first on, and in `ending_from` of every slab up to its last. So a move
 * flips its bit only in the sets between its old slabs and its new ones. A copy that is left out
 * stays in those sets, but is in the set of no bin, so no query finds it. */
#include "nest/workspace.h"

#include "nest/overlap/kernels.h"

#include <string.h>

static snug_overlap_kernels kernels_for(snug_vectors vectors) {
#ifdef __x86_64__
  if (vectors >= SNUG_AVX2) {
    return snug_overlap_avx2();
  }
#endif
  (void)vectors;
  return snug_overlap_portable();
}

static bool make_bodies(snug_arena *arena, snug_nest_workspace *space) {
  const snug_nest_instance *nest = space->nest;
  for (int copy = 0; copy < nest->copy_count; copy++) {
    const snug_collider *upright = &snug_nest_kind_of(nest, copy)->collider;
    space->bodies[copy].turned_to = NAN;
    if (!snug_collider_reserve(arena, upright->piece_count, upright->quad_count,
                               upright->octet_count, &space->bodies[copy].collider)) {
      return false;
    }
  }
  for (int i = 0; i < nest->obstacle_count; i++) {
    space->bodies[nest->copy_count + i] = (snug_nest_body){.at = nest->obstacles[i].at,
                                                           .collider = nest->obstacles[i].collider,
                                                           .shadows = nest->obstacles[i].shadows};
  }
  /* Slabs beyond either end stand for a body that is in no set yet. */
  for (snug_nest_body *body = space->bodies; body < space->bodies + space->body_count; body++) {
    body->slabs[0][0] = body->slabs[1][0] = NEST_SLABS;
    body->slabs[0][1] = body->slabs[1][1] = -1;
  }
  return true;
}

bool snug_nest_workspace_init(snug_run *run, snug_arena *arena, const snug_nest_instance *nest,
                              snug_nest_workspace *space) {
  int count = nest->copy_count + nest->obstacle_count;
  *space = (snug_nest_workspace){.nest = nest,
                                 .run = run,
                                 .most_steps = INFINITY,
                                 .kernels = kernels_for(run->vectors),
                                 .bodies = SNUG_NEW(arena, snug_nest_body, (size_t)count),
                                 .body_count = count,
                                 .words = (count + 63) / 64,
                                 .weights_per_body = SNUG_WEIGHT_BLOCK};
  while (space->weights_per_body < count && space->weights_per_body < NEST_WEIGHTS_PER_BODY) {
    space->weights_per_body *= 2;
  }
  space->moved = SNUG_NEW(arena, int, (size_t)count);
  space->has_moved = SNUG_NEW(arena, bool, (size_t)count);
  space->window = SNUG_NEW(arena, uint16_t, (size_t)SNUG_WINDOW_SIDE * SNUG_WINDOW_SIDE);
  size_t words = (size_t)space->words;
  for (int axis = 0; axis < 2; axis++) {
    space->starting_by[axis] = SNUG_NEW(arena, uint64_t, NEST_SLABS * words);
    space->ending_from[axis] = SNUG_NEW(arena, uint64_t, NEST_SLABS * words);
  }
  space->in_bin = SNUG_NEW(arena, uint64_t, (size_t)snug_nest_most_bins(nest) * words);
  space->weights =
      SNUG_NEW(arena, float, (size_t)nest->copy_count *(size_t)space->weights_per_body);
  return !arena->failed && snug_nest_layout_init(arena, nest, &space->layout) &&
         snug_collider_reserve(arena, nest->most_pieces, nest->most_quads, nest->most_octets,
                               &space->spare) &&
         make_bodies(arena, space);
}

static void flip(const snug_nest_workspace *space, uint64_t *sets, int set, int body) {
  sets[(ptrdiff_t)set * space->words + body / 64] ^= (uint64_t)1 << body % 64;
}

static void flip_between(const snug_nest_workspace *space, uint64_t *sets, int one, int other,
                         int body) {
  for (int set = one < other ? one : other; set < (one < other ? other : one); set++) {
    flip(space, sets, set, body);
  }
}

static void index_body(snug_nest_workspace *space, int index) {
  snug_nest_body *body = &space->bodies[index];
  snug_box box =
      snug_box_grown(snug_box_moved(body->collider.box, body->at), body->collider.clearance);
  body->box = box;
  snug_vec origin = space->slab_origin, scale = space->slabs_per_length;
  int slabs[2][2] = {
      {snug_slab(box.min.x, origin.x, scale.x), snug_slab(box.max.x, origin.x, scale.x)},
      {snug_slab(box.min.y, origin.y, scale.y), snug_slab(box.max.y, origin.y, scale.y)}};
  for (int axis = 0; axis < 2; axis++) {
    flip_between(space, space->starting_by[axis], body->slabs[axis][0], slabs[axis][0], index);
    flip_between(space, space->ending_from[axis], body->slabs[axis][1] + 1, slabs[axis][1] + 1,
                 index);
  }
  memcpy(body->slabs, slabs, sizeof slabs);
  space->steps += 40;
}

static void enter_copy(snug_nest_workspace *space, int copy) {
  snug_nest_placement placement = space->layout.placements[copy];
  snug_nest_body *body = &space->bodies[copy];
  if (body->turned_to != placement.angle) {
    const snug_nest_kind *kind = snug_nest_kind_of(space->nest, copy);
    snug_collider_turn(&kind->collider, placement.angle, &body->collider);
    body->turned_to = placement.angle;
    body->shadows = space->nest->has_shadows ? snug_nest_shadows_at(kind, placement.angle) : NULL;
    space->steps += snug_turning_steps(&body->collider);
  }
  if (placement.bin != SNUG_LEFT_OUT) {
    body->at = placement.at;
    index_body(space, copy);
    flip(space, space->in_bin, placement.bin, copy);
  }
}

void snug_nest_place(snug_nest_workspace *space, int copy, snug_nest_placement placement) {
  if (snug_nest_is_placed(&space->layout, copy)) {
    flip(space, space->in_bin, space->layout.placements[copy].bin, copy);
  }
  if (!space->has_moved[copy]) {
    space->has_moved[copy] = true;
    space->moved[space->moved_count++] = copy;
  }
  space->layout.placements[copy] = placement;
  enter_copy(space, copy);
}

void snug_nest_load(snug_nest_workspace *space, const snug_nest_layout *layout) {
  const snug_nest_instance *nest = space->nest;
  if (layout != &space->layout) {
    snug_nest_layout_copy(&space->layout, layout);
  }
  size_t set_bytes = (size_t)space->words * sizeof(uint64_t);
  memset(space->in_bin, 0, (size_t)layout->bin_count * set_bytes);
  snug_box all = snug_box_empty();
  for (int bin = 0; bin < layout->bin_count; bin++) {
    all = snug_box_union(all, snug_nest_walls(nest, layout, bin));
    for (int i = 0; i < nest->obstacle_count; i++) {
      if (nest->obstacles[i].container == layout->bins[bin]) {
        flip(space, space->in_bin, bin, nest->copy_count + i);
      }
    }
  }
  space->moved_count = nest->copy_count;
  snug_vec size = snug_box_size(all);
  space->slab_origin = layout->bin_count > 0 ? all.min : (snug_vec){0, 0};
  space->slabs_per_length =
      (snug_vec){size.x > 0 ? NEST_SLABS / size.x : 0, size.y > 0 ? NEST_SLABS / size.y : 0};
  for (int index = 0; index < space->body_count; index++) {
    if (index < nest->copy_count) {
      enter_copy(space, index);
      space->has_moved[index] = true;
      space->moved[index] = index;
    } else {
      index_body(space, index);
    }
  }
}

void snug_nest_reset_weights(snug_nest_workspace *space) {
  int count = space->nest->copy_count * space->weights_per_body;
  for (int i = 0; i < count; i++) {
    space->weights[i] = 1;
  }
  space->steps += 0.25 * count;
}

bool snug_nest_continues(snug_nest_workspace *space) {
  if (space->steps > space->most_steps) {
    return false;
  }
  if (fabs(space->steps - space->polled_at) < NEST_STEPS_PER_POLL) {
    return !snug_run_stopped(space->run);
  }
  space->polled_at = space->steps;
  return snug_run_continues(space->run, space->worker);
}
