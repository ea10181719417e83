/* Distances that involve a disc. */
#include "nest/overlap.h"

snug_parting snug_discs_parting(const snug_figure *disc, snug_vec centre,
                                const snug_figure *other) {
  double apart = snug_length(centre);
  snug_vec way = apart > 0 ? snug_times(centre, 1 / apart) : (snug_vec){1, 0};
  double outside = apart - disc->radius - other->radius;
  if (disc->hole < 0 || other->hole < 0 || disc->radius == other->radius) {
    return (snug_parting){outside, way};
  }
  double inside = disc->radius > other->radius ? disc->hole - apart - other->radius
                                               : other->hole - apart - disc->radius;
  return inside > outside ? (snug_parting){inside, snug_times(way, -1)}
                          : (snug_parting){outside, way};
}

snug_parting snug_disc_parting(const snug_figure *disc, snug_vec centre, const snug_figure *other,
                               const snug_piece *piece) {
  snug_parting best = {-INFINITY, {1, 0}};
  snug_vec nearest = {0, 0};
  double least = INFINITY;
  for (int i = 0; i < piece->corners; i++) {
    const snug_quad *quad = &other->quads[piece->first_quad + i / 4];
    snug_vec normal = {quad->normal_x[i % 4], quad->normal_y[i % 4]},
             from_corner = snug_sub(centre, snug_piece_corner(other, piece, i));
    double distance = snug_dot(normal, centre) - quad->reach[i % 4];
    best = distance > best.distance ? (snug_parting){distance, normal} : best;
    nearest = snug_dot(from_corner, from_corner) < least ? from_corner : nearest;
    least = snug_dot(nearest, nearest);
  }
  if (best.distance > 0 && least > 0) {
    snug_parting by_corner = {INFINITY, snug_times(nearest, 1 / sqrt(least))};
    for (int i = 0; i < piece->corners; i++) {
      snug_vec from_corner = snug_sub(centre, snug_piece_corner(other, piece, i));
      by_corner.distance = snug_min(by_corner.distance, snug_dot(by_corner.way, from_corner));
    }
    best = by_corner.distance > best.distance ? by_corner : best;
  }
  best.distance -= disc->radius;
  return best;
}

double snug_rim_depth(const snug_table *table, const snug_trial *trial) {
  const snug_figure *figure = trial->figure;
  double radius = snug_table_radius(table, trial->sheet), room = radius - table->stock->margin;
  snug_vec offset = {trial->at.x - radius, trial->at.y - radius};
  if (snug_length(offset) + figure->span <= room) {
    return 0;
  }
  double furthest = 0;
  for (const snug_quad *quad = figure->quads; quad < figure->quads + figure->quad_count; quad++) {
    for (int k = 0; k < 4; k++) {
      snug_vec corner = snug_add(offset, (snug_vec){quad->x[k], quad->y[k]});
      furthest = snug_max(furthest, snug_dot(corner, corner));
    }
  }
  return sqrt(furthest) + figure->radius - room;
}
