#include "nest/figure.h"

#include "geom/angle.h"

bool snug_figure_reserve(snug_arena *arena, int pieces, int quads, snug_figure *figure) {
  size_t quad_bytes = (size_t)quads * sizeof(snug_quad);
  char *room = SNUG_NEW(arena, char, quad_bytes + (size_t)pieces * sizeof(snug_piece));
  *figure = (snug_figure){.piece_count = pieces, .quad_count = quads, .hole = -1};
  if (room) {
    figure->quads = (snug_quad *)room;
    figure->pieces = (snug_piece *)(room + quad_bytes);
  }
  return room != NULL;
}

static void write_piece(snug_figure *figure, snug_piece *piece, snug_ring ring) {
  for (int slot = 0; slot < (ring.count + 3) / 4 * 4; slot++) {
    int index = slot < ring.count ? slot : ring.count - 1;
    snug_vec corner = ring.corners[index], edge = snug_ring_edge(ring, index);
    double length = snug_length(edge), reach = -INFINITY;
    snug_vec normal = length > 0 ? (snug_vec){edge.y / length, -edge.x / length} : (snug_vec){1, 0};
    /* Over all corners, so that the noisy normal of a very short edge is still a sound test. */
    for (int i = 0; i < ring.count; i++) {
      reach = snug_max(reach, snug_dot(normal, ring.corners[i]));
    }
    snug_quad *quad = &figure->quads[piece->first_quad + slot / 4];
    quad->x[slot % 4] = corner.x;
    quad->y[slot % 4] = corner.y;
    quad->normal_x[slot % 4] = normal.x;
    quad->normal_y[slot % 4] = normal.y;
    quad->reach[slot % 4] = reach;
    figure->span = snug_max(figure->span, snug_length(corner));
  }
}

bool snug_figure_of_cover(snug_arena *arena, snug_cover cover, snug_figure *figure) {
  int quads = 0;
  for (int i = 0; i < cover.count; i++) {
    quads += (cover.rings[i].count + 3) / 4;
  }
  if (!snug_figure_reserve(arena, cover.count, quads, figure)) {
    return false;
  }
  figure->box = snug_box_empty();
  for (int i = 0, first = 0; i < cover.count; first += (cover.rings[i++].count + 3) / 4) {
    snug_ring ring = cover.rings[i];
    double perimeter = snug_ring_perimeter(ring);
    double girth = snug_max(4 * snug_ring_area(ring) / perimeter, 1e-6 * perimeter);
    figure->pieces[i] = (snug_piece){snug_ring_box(ring), first, ring.count, girth};
    figure->box = snug_box_union(figure->box, figure->pieces[i].box);
    write_piece(figure, &figure->pieces[i], ring);
  }
  return true;
}

bool snug_figure_of_disc(snug_arena *arena, double radius, snug_figure *figure) {
  if (!snug_figure_reserve(arena, 1, 1, figure)) {
    return false;
  }
  figure->box = (snug_box){{-radius, -radius}, {radius, radius}};
  figure->pieces[0] = (snug_piece){figure->box, 0, 1, 2 * radius};
  figure->radius = figure->span = radius;
  return true;
}

static snug_box turn_quad(const snug_quad *restrict from, snug_vec turn, snug_quad *restrict to) {
  for (int k = 0; k < 4; k++) {
    to->x[k] = from->x[k] * turn.x - from->y[k] * turn.y;
    to->y[k] = from->x[k] * turn.y + from->y[k] * turn.x;
    to->normal_x[k] = from->normal_x[k] * turn.x - from->normal_y[k] * turn.y;
    to->normal_y[k] = from->normal_x[k] * turn.y + from->normal_y[k] * turn.x;
    to->reach[k] = from->reach[k];
  }
  snug_box box = snug_box_empty();
  for (int k = 0; k < 4; k++) {
    box = snug_box_with(box, (snug_vec){to->x[k], to->y[k]});
  }
  return box;
}

void snug_figure_turn(const snug_figure *upright, double degrees, snug_figure *turned) {
  snug_figure figure = *upright;
  figure.pieces = turned->pieces;
  figure.quads = turned->quads;
  figure.box = snug_box_empty();
  snug_vec turn = snug_turn(degrees);
  for (int i = 0; i < figure.piece_count; i++) {
    snug_piece piece = upright->pieces[i];
    snug_box box = snug_box_empty();
    for (int q = piece.first_quad; q < piece.first_quad + (piece.corners + 3) / 4; q++) {
      box = snug_box_union(box, turn_quad(&upright->quads[q], turn, &figure.quads[q]));
    }
    piece.box = figure.radius > 0 ? piece.box : box;
    figure.pieces[i] = piece;
    figure.box = snug_box_union(figure.box, piece.box);
  }
  *turned = figure;
}
