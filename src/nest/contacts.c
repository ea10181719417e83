#include "nest/contacts.h"

#include "nest/overlap.h"

typedef struct lister {
  snug_table *table;
  const snug_trial *trial;
  double reach;
  snug_contacts *contacts;
  bool spins;

  /* What the part is held against. */
  int other;
  bool other_spins, far_wall;
  snug_vec shift; /* the part's position less the other's */
} lister;

/* `point` is where they meet, in the part's coordinates. */
static void add(lister *self, snug_vec way, double depth, snug_vec point) {
  snug_contacts *contacts = self->contacts;
  if (depth <= -self->reach || contacts->count == contacts->capacity) {
    return;
  }
  snug_contact *contact = &contacts->list[contacts->count++];
  *contact = (snug_contact){self->trial->part, self->other, way, depth, 0, 0, self->far_wall};
  if (self->spins) {
    contact->lever = snug_cross(point, way) / self->trial->figure->span;
  }
  if (self->other_spins) {
    contact->other_lever = -snug_cross(snug_add(point, self->shift), way) /
                           self->table->bodies[self->other].figure.span;
  }
}

/* The two corners of a piece that lie least far along `way`. */
static void lowest_corners(const snug_figure *figure, const snug_piece *piece, snug_vec way,
                           snug_vec corners[2]) {
  double heights[2] = {INFINITY, INFINITY};
  corners[0] = corners[1] = snug_piece_corner(figure, piece, 0);
  for (int i = 0; i < piece->corners; i++) {
    snug_vec corner = snug_piece_corner(figure, piece, i);
    double height = snug_dot(way, corner);
    if (height < heights[0]) {
      heights[1] = heights[0];
      corners[1] = corners[0];
      heights[0] = height;
      corners[0] = corner;
    } else if (height < heights[1]) {
      heights[1] = height;
      corners[1] = corner;
    }
  }
}

/* The edge of `piece` that the corners of `other`, moved by `shift`, stay furthest beyond. */
static snug_parting best_edge(const snug_figure *figure, const snug_piece *piece,
                              const snug_figure *other, const snug_piece *its, snug_vec shift) {
  snug_parting best = {-INFINITY, {1, 0}};
  for (int q = 0; 4 * q < piece->corners; q++) {
    const snug_quad *quad = &figure->quads[piece->first_quad + q];
    double nearest[4] = {INFINITY, INFINITY, INFINITY, INFINITY};
    for (int i = 0; i < its->corners; i++) {
      snug_vec corner = snug_add(snug_piece_corner(other, its, i), shift);
      for (int k = 0; k < 4; k++) {
        nearest[k] =
            snug_min(nearest[k], quad->normal_x[k] * corner.x + quad->normal_y[k] * corner.y);
      }
    }
    for (int k = 0; k < 4; k++) {
      if (nearest[k] - quad->reach[k] > best.distance) {
        best = (snug_parting){nearest[k] - quad->reach[k], {quad->normal_x[k], quad->normal_y[k]}};
      }
    }
  }
  return best;
}

static void add_polygons(lister *self, const snug_piece *own, const snug_figure *other,
                         const snug_piece *its) {
  const snug_figure *figure = self->trial->figure;
  snug_parting by_its = best_edge(other, its, figure, own, self->shift);
  if (by_its.distance >= other->clearance + self->reach) {
    return;
  }
  snug_parting by_own = best_edge(figure, own, other, its, snug_times(self->shift, -1));
  bool own_edge = by_own.distance > by_its.distance;
  snug_parting parting = own_edge ? by_own : by_its;
  snug_vec way = own_edge ? snug_times(parting.way, -1) : parting.way, corners[2];
  double depth = other->clearance - parting.distance;
  if (!self->spins && !self->other_spins) {
    add(self, way, depth, (snug_vec){0, 0});
    return;
  }
  /* A turn may bring the next corner down on the edge as well. */
  lowest_corners(own_edge ? other : figure, own_edge ? its : own, parting.way, corners);
  for (int i = 0; i < 2; i++) {
    add(self, way, depth - snug_dot(parting.way, snug_sub(corners[i], corners[0])),
        own_edge ? snug_sub(corners[i], self->shift) : corners[i]);
  }
}

static void add_pieces(lister *self, const snug_piece *own, const snug_figure *other,
                       const snug_piece *its) {
  const snug_figure *figure = self->trial->figure;
  self->table->work += 25 + own->corners * its->corners;
  if (figure->radius > 0) {
    snug_parting parting = other->radius > 0 ? snug_discs_parting(figure, self->shift, other)
                                             : snug_disc_parting(figure, self->shift, other, its);
    add(self, parting.way, other->clearance - parting.distance, (snug_vec){0, 0});
  } else if (other->radius > 0) {
    snug_vec centre = snug_times(self->shift, -1);
    snug_parting parting = snug_disc_parting(other, centre, figure, own);
    add(self, snug_times(parting.way, -1), other->clearance - parting.distance, centre);
  } else {
    add_polygons(self, own, other, its);
  }
}

static void add_body(lister *self, int index) {
  const snug_stock *stock = self->table->stock;
  const snug_body *body = &self->table->bodies[index];
  const snug_figure *figure = self->trial->figure, *other = &body->figure;
  self->other = index < stock->part_count ? index : SNUG_FIXED;
  self->other_spins = self->other != SNUG_FIXED && snug_kind_of(stock, index)->spins;
  self->shift = snug_sub(self->trial->at, body->at);
  for (const snug_piece *own = figure->pieces; own < figure->pieces + figure->piece_count; own++) {
    snug_box box =
        snug_box_grown(snug_box_moved(own->box, self->shift), other->clearance + self->reach);
    int count = snug_box_overlap(box, other->box) > 0 ? other->piece_count : 0;
    self->table->work += 3 + 3 * count;
    for (const snug_piece *its = other->pieces; its < other->pieces + count; its++) {
      if (snug_box_overlap(box, its->box) > 0) {
        add_pieces(self, own, other, its);
      }
    }
  }
}

/* `depth` is that of the whole figure. */
static void add_wall(lister *self, snug_vec way, double depth) {
  const snug_figure *figure = self->trial->figure;
  self->far_wall = way.x + way.y < 0;
  if (!self->spins) {
    add(self, way, depth, (snug_vec){0, 0});
  }
  double lowest = snug_dot(way, self->far_wall ? figure->box.max : figure->box.min);
  for (int i = 0; self->spins && depth > -self->reach && i < figure->piece_count; i++) {
    snug_vec corners[2];
    lowest_corners(figure, &figure->pieces[i], way, corners);
    add(self, way, depth + lowest - snug_dot(way, corners[0]), corners[0]);
    add(self, way, depth + lowest - snug_dot(way, corners[1]), corners[1]);
  }
  self->far_wall = false;
}

static void add_rim(lister *self, double radius) {
  const snug_figure *figure = self->trial->figure;
  snug_vec offset = snug_sub(self->trial->at, (snug_vec){radius, radius});
  double room = radius - self->table->stock->margin - figure->radius;
  for (int i = 0; i < figure->piece_count; i++) {
    for (int k = 0; k < figure->pieces[i].corners; k++) {
      snug_vec corner = snug_piece_corner(figure, &figure->pieces[i], k),
               place = snug_add(offset, corner);
      double distance = snug_length(place);
      if (distance > 0) {
        add(self, snug_times(place, -1 / distance), distance - room, corner);
      }
    }
  }
  self->table->work += 16 * figure->quad_count;
}

void snug_list_contacts(snug_table *table, const snug_trial *trial, double reach, int first_body,
                        snug_contacts *contacts) {
  lister self = {table,
                 trial,
                 reach,
                 contacts,
                 snug_kind_of(table->stock, trial->part)->spins,
                 .other = SNUG_FIXED};
  snug_box box = snug_box_moved(trial->figure->box, trial->at),
           room = snug_table_room(table, trial->sheet);
  if (snug_table_radius(table, trial->sheet) > 0) {
    add_rim(&self, snug_table_radius(table, trial->sheet));
  } else {
    add_wall(&self, (snug_vec){1, 0}, room.min.x - box.min.x);
    add_wall(&self, (snug_vec){0, 1}, room.min.y - box.min.y);
    add_wall(&self, (snug_vec){-1, 0}, box.max.x - room.max.x);
    add_wall(&self, (snug_vec){0, -1}, box.max.y - room.max.y);
  }
  box = snug_box_grown(box, reach);
  snug_vicinity near = snug_table_vicinity(table, box, trial->sheet);
  table->work += 50 + table->words;
  for (int word = first_body / 64; word < table->words; word++) {
    for (uint64_t bits = snug_vicinity_word(&near, word); bits; bits &= bits - 1) {
      int other = 64 * word + __builtin_ctzll(bits);
      if (other >= first_body && other != trial->part &&
          snug_box_overlap(box, table->bodies[other].box) > 0) {
        add_body(&self, other);
      }
    }
  }
}
