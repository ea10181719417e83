/* Distances that involve a disc, or the rim of a round bin. */
#include "nest/overlap/kernels.h"

snug_separation snug_disc_to_disc(const snug_collider *disc, snug_vec centre,
                                  const snug_collider *other) {
  double apart = snug_length(centre);
  snug_vec direction = apart > 0 ? snug_times(centre, 1 / apart) : (snug_vec){1, 0};
  double outside = apart - disc->radius - other->radius;
  if (disc->hole < 0 || other->hole < 0 || disc->radius == other->radius) {
    return (snug_separation){outside, direction};
  }
  double inside = disc->radius > other->radius ? disc->hole - apart - other->radius
                                               : other->hole - apart - disc->radius;
  return inside > outside ? (snug_separation){inside, snug_times(direction, -1)}
                          : (snug_separation){outside, direction};
}

snug_separation snug_disc_to_piece(const snug_collider *disc, snug_vec centre,
                                   const snug_collider *other, const snug_nest_piece *piece) {
  snug_separation best = {-INFINITY, {1, 0}};
  snug_vec nearest = {0, 0};
  double least = INFINITY;
  for (int i = 0; i < piece->corners; i++) {
    const snug_quad *quad = &other->quads[piece->first_quad + i / 4];
    snug_vec normal = {quad->normal_x[i % 4], quad->normal_y[i % 4]},
             from_corner = snug_sub(centre, snug_piece_corner(other, piece, i));
    double distance = snug_dot(normal, centre) - quad->reach[i % 4];
    best = distance > best.distance ? (snug_separation){distance, normal} : best;
    nearest = snug_dot(from_corner, from_corner) < least ? from_corner : nearest;
    least = snug_dot(nearest, nearest);
  }
  if (best.distance > 0 && least > 0) {
    snug_separation by_corner = {INFINITY, snug_times(nearest, 1 / sqrt(least))};
    for (int i = 0; i < piece->corners; i++) {
      snug_vec from_corner = snug_sub(centre, snug_piece_corner(other, piece, i));
      by_corner.distance = snug_min(by_corner.distance, snug_dot(by_corner.direction, from_corner));
    }
    best = by_corner.distance > best.distance ? by_corner : best;
  }
  best.distance -= disc->radius;
  return best;
}

double snug_rim_depth(const snug_nest_workspace *space, const snug_nest_trial *trial) {
  const snug_collider *collider = trial->collider;
  double radius = snug_nest_bin_radius(space, trial->bin), room = radius - space->nest->margin;
  snug_vec offset = {trial->at.x - radius, trial->at.y - radius};
  if (snug_length(offset) + collider->outer_radius <= room) {
    return 0;
  }
  double furthest = 0;
  for (const snug_quad *quad = collider->quads; quad < collider->quads + collider->quad_count;
       quad++) {
    for (int k = 0; k < 4; k++) {
      snug_vec corner = snug_add(offset, (snug_vec){quad->x[k], quad->y[k]});
      furthest = snug_max(furthest, snug_dot(corner, corner));
    }
  }
  return sqrt(furthest) + collider->radius - room;
}
