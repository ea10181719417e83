/* Makes an upright collider from a cover, and turns it. Turning also writes the floats that the
 * kernels read, so those always agree with the exact pieces. */
#include "nest/shapes/collider.h"

#include "geom/angle.h"
#include "geom/tolerance.h"
#include "nest/tuning.h"

bool snug_collider_reserve(snug_arena *arena, int pieces, int quads, int octets,
                           snug_collider *collider) {
  size_t quad_bytes = (size_t)quads * sizeof(snug_quad);
  size_t octet_bytes = (size_t)octets * sizeof(snug_octet);
  size_t box_bytes = octets > 0 ? (size_t)snug_octets_for(pieces) * sizeof(snug_piece_boxes) : 0;
  char *room = SNUG_NEW(
      arena, char, quad_bytes + octet_bytes + box_bytes + (size_t)pieces * sizeof(snug_nest_piece));
  *collider = (snug_collider){.piece_count = pieces, .quad_count = quads, .hole = -1};
  if (room) {
    collider->quads = (snug_quad *)room;
    collider->octets = (snug_octet *)(room + quad_bytes);
    collider->boxes = (snug_piece_boxes *)(room + quad_bytes + octet_bytes);
    collider->pieces = (snug_nest_piece *)(room + quad_bytes + octet_bytes + box_bytes);
  }
  return room != NULL;
}

static void write_piece(snug_collider *collider, snug_nest_piece *piece, snug_ring ring) {
  for (int slot = 0; slot < snug_quads_for(ring.count) * 4; slot++) {
    int index = slot < ring.count ? slot : ring.count - 1;
    snug_vec corner = ring.corners[index], edge = snug_ring_edge(ring, index);
    double length = snug_length(edge), reach = -INFINITY;
    snug_vec normal = length > 0 ? (snug_vec){edge.y / length, -edge.x / length} : (snug_vec){1, 0};
    /* Over all corners, so that the noisy normal of a very short edge is still a sound test. */
    for (int i = 0; i < ring.count; i++) {
      reach = snug_max(reach, snug_dot(normal, ring.corners[i]));
    }
    snug_quad *quad = &collider->quads[piece->first_quad + slot / 4];
    quad->x[slot % 4] = corner.x;
    quad->y[slot % 4] = corner.y;
    quad->normal_x[slot % 4] = normal.x;
    quad->normal_y[slot % 4] = normal.y;
    quad->reach[slot % 4] = reach;
    collider->outer_radius = snug_max(collider->outer_radius, snug_length(corner));
  }
}

/* The kernels have room for only so many corners. A piece with more becomes its box. */
static void limit_corners(snug_ring *ring) {
  if (ring->count > NEST_MOST_CORNERS) {
    snug_box box = snug_ring_box(*ring);
    ring->corners[0] = box.min;
    ring->corners[1] = (snug_vec){box.max.x, box.min.y};
    ring->corners[2] = box.max;
    ring->corners[3] = (snug_vec){box.min.x, box.max.y};
    ring->count = 4;
  }
}

bool snug_collider_of_cover(snug_arena *arena, snug_cover cover, snug_collider *collider) {
  int quads = 0;
  for (int i = 0; i < cover.count; i++) {
    limit_corners(&cover.rings[i]);
    quads += snug_quads_for(cover.rings[i].count);
  }
  if (!snug_collider_reserve(arena, cover.count, quads, 0, collider)) {
    return false;
  }
  collider->box = snug_box_empty();
  for (int i = 0, first = 0; i < cover.count; i++) {
    snug_ring ring = cover.rings[i];
    double perimeter = snug_ring_perimeter(ring);
    double thickness = snug_max(4 * snug_ring_area(ring) / perimeter, SNUG_THINNEST * perimeter);
    collider->pieces[i] = (snug_nest_piece){snug_ring_box(ring), first, collider->octet_count,
                                            ring.count, (float)thickness};
    collider->octet_count += snug_octets_for(ring.count);
    collider->box = snug_box_union(collider->box, collider->pieces[i].box);
    write_piece(collider, &collider->pieces[i], ring);
    first += snug_quads_for(ring.count);
  }
  return true;
}

bool snug_collider_of_disc(snug_arena *arena, double radius, snug_collider *collider) {
  if (!snug_collider_reserve(arena, 1, 1, 0, collider)) {
    return false;
  }
  collider->box = (snug_box){{-radius, -radius}, {radius, radius}};
  collider->pieces[0] = (snug_nest_piece){collider->box, 0, 0, 1, (float)(2 * radius)};
  collider->octet_count = 1;
  collider->radius = collider->outer_radius = radius;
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

static void write_octets(const snug_collider *collider, const snug_nest_piece *piece) {
  const snug_quad *quads = collider->quads + piece->first_quad;
  snug_octet *octets = collider->octets + piece->first_octet;
  int last = snug_quads_for(piece->corners) - 1;
  for (int q = 0; q < 2 * snug_octets_for(piece->corners); q++) {
    const snug_quad *from = &quads[q < last ? q : last];
    snug_octet *to = &octets[q / 2];
    for (int k = 0, slot = 4 * (q % 2); k < 4; k++) {
      to->x[slot + k] = (float)from->x[k];
      to->y[slot + k] = (float)from->y[k];
      to->normal_x[slot + k] = (float)from->normal_x[k];
      to->normal_y[slot + k] = (float)from->normal_y[k];
      to->reach[slot + k] = (float)from->reach[k] + (4 * q + k < piece->corners ? 0 : INFINITY);
    }
  }
}

static void write_boxes(const snug_collider *collider) {
  for (int i = 0; i < 8 * snug_octets_for(collider->piece_count); i++) {
    snug_box box = i < collider->piece_count ? collider->pieces[i].box : snug_box_empty();
    snug_piece_boxes *boxes = &collider->boxes[i / 8];
    boxes->min_x[i % 8] = (float)box.min.x;
    boxes->min_y[i % 8] = (float)box.min.y;
    boxes->max_x[i % 8] = (float)box.max.x;
    boxes->max_y[i % 8] = (float)box.max.y;
  }
}

void snug_collider_turn(const snug_collider *upright, double degrees, snug_collider *turned) {
  snug_collider collider = *upright;
  collider.pieces = turned->pieces;
  collider.quads = turned->quads;
  collider.octets = turned->octets;
  collider.boxes = turned->boxes;
  collider.box = snug_box_empty();
  snug_vec turn = snug_turn(degrees);
  for (int i = 0; i < collider.piece_count; i++) {
    snug_nest_piece piece = upright->pieces[i];
    snug_box box = snug_box_empty();
    for (int q = piece.first_quad; q < piece.first_quad + snug_quads_for(piece.corners); q++) {
      box = snug_box_union(box, turn_quad(&upright->quads[q], turn, &collider.quads[q]));
    }
    piece.box = collider.radius > 0 ? piece.box : box;
    collider.pieces[i] = piece;
    collider.box = snug_box_union(collider.box, piece.box);
    write_octets(&collider, &piece);
  }
  write_boxes(&collider);
  *turned = collider;
}
