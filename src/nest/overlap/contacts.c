/* Lists the contacts of one trial: with the walls of its bin, and then piece by piece with each
 * body near it. Two polygons meet along the edge that separates them best. Where either may turn,
 * the two corners nearest to that edge each give a contact, so that a turn cannot push one in
 * unseen. The lister holds the trial, and the body or wall that it is being compared with. */
#include "nest/overlap/contacts.h"

#include "nest/overlap/kernels.h"

typedef struct lister {
  snug_nest_workspace *space;
  const snug_nest_trial *trial;
  double reach;
  snug_nest_contacts *contacts;
  bool spins;

  /* What the copy is held against. */
  int other;
  bool other_spins, far_wall;
  snug_vec shift; /* the copy's position less the other's */
} lister;

/* `point` is where they meet, in the copy's coordinates. */
static void add(lister *self, snug_vec direction, double depth, snug_vec point) {
  snug_nest_contacts *contacts = self->contacts;
  if (depth <= -self->reach || contacts->count == contacts->capacity) {
    return;
  }
  snug_nest_contact *contact = &contacts->list[contacts->count++];
  *contact = (snug_nest_contact){self->trial->copy, self->other, direction, depth,
                                 .far_wall = self->far_wall};
  if (self->spins) {
    contact->lever = snug_cross(point, direction) / self->trial->collider->outer_radius;
  }
  if (self->other_spins) {
    contact->other_lever = -snug_cross(snug_add(point, self->shift), direction) /
                           self->space->bodies[self->other].collider.outer_radius;
  }
}

/* The two corners of a piece that lie least far along `direction`. */
static void lowest_corners(const snug_collider *collider, const snug_nest_piece *piece,
                           snug_vec direction, snug_vec corners[2]) {
  double heights[2] = {INFINITY, INFINITY};
  corners[0] = corners[1] = snug_piece_corner(collider, piece, 0);
  for (int i = 0; i < piece->corners; i++) {
    snug_vec corner = snug_piece_corner(collider, piece, i);
    double height = snug_dot(direction, corner);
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
static snug_separation best_edge(const snug_collider *collider, const snug_nest_piece *piece,
                                 const snug_collider *other, const snug_nest_piece *its,
                                 snug_vec shift) {
  snug_separation best = {-INFINITY, {1, 0}};
  for (int q = 0; 4 * q < piece->corners; q++) {
    const snug_quad *quad = &collider->quads[piece->first_quad + q];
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
        best =
            (snug_separation){nearest[k] - quad->reach[k], {quad->normal_x[k], quad->normal_y[k]}};
      }
    }
  }
  return best;
}

static void add_polygons(lister *self, const snug_nest_piece *own, const snug_collider *other,
                         const snug_nest_piece *its) {
  const snug_collider *collider = self->trial->collider;
  snug_separation by_its = best_edge(other, its, collider, own, self->shift);
  if (by_its.distance >= other->clearance + self->reach) {
    return;
  }
  snug_separation by_own = best_edge(collider, own, other, its, snug_times(self->shift, -1));
  bool own_edge = by_own.distance > by_its.distance;
  snug_separation separation = own_edge ? by_own : by_its;
  snug_vec direction = own_edge ? snug_times(separation.direction, -1) : separation.direction,
           corners[2];
  double depth = other->clearance - separation.distance;
  if (!self->spins && !self->other_spins) {
    add(self, direction, depth, (snug_vec){0, 0});
    return;
  }
  /* A turn may bring the next corner down on the edge as well. */
  lowest_corners(own_edge ? other : collider, own_edge ? its : own, separation.direction, corners);
  for (int i = 0; i < 2; i++) {
    add(self, direction, depth - snug_dot(separation.direction, snug_sub(corners[i], corners[0])),
        own_edge ? snug_sub(corners[i], self->shift) : corners[i]);
  }
}

static void add_pieces(lister *self, const snug_nest_piece *own, const snug_collider *other,
                       const snug_nest_piece *its) {
  const snug_collider *collider = self->trial->collider;
  self->space->steps += 25 + own->corners * its->corners;
  if (collider->radius > 0) {
    snug_separation separation = other->radius > 0
                                     ? snug_disc_to_disc(collider, self->shift, other)
                                     : snug_disc_to_piece(collider, self->shift, other, its);
    add(self, separation.direction, other->clearance - separation.distance, (snug_vec){0, 0});
  } else if (other->radius > 0) {
    snug_vec centre = snug_times(self->shift, -1);
    snug_separation separation = snug_disc_to_piece(other, centre, collider, own);
    add(self, snug_times(separation.direction, -1), other->clearance - separation.distance, centre);
  } else {
    add_polygons(self, own, other, its);
  }
}

static void add_body(lister *self, int index) {
  const snug_nest_instance *nest = self->space->nest;
  const snug_nest_body *body = &self->space->bodies[index];
  const snug_collider *collider = self->trial->collider, *other = &body->collider;
  self->other = index < nest->copy_count ? index : SNUG_FIXED;
  self->other_spins = self->other != SNUG_FIXED && snug_nest_kind_of(nest, index)->spins;
  self->shift = snug_sub(self->trial->at, body->at);
  for (const snug_nest_piece *own = collider->pieces;
       own < collider->pieces + collider->piece_count; own++) {
    snug_box box =
        snug_box_grown(snug_box_moved(own->box, self->shift), other->clearance + self->reach);
    int count = snug_box_overlap(box, other->box) > 0 ? other->piece_count : 0;
    self->space->steps += 3 + 3 * count;
    for (const snug_nest_piece *its = other->pieces; its < other->pieces + count; its++) {
      if (snug_box_overlap(box, its->box) > 0) {
        add_pieces(self, own, other, its);
      }
    }
  }
}

/* `depth` is that of the whole collider. */
static void add_wall(lister *self, snug_vec direction, double depth) {
  const snug_collider *collider = self->trial->collider;
  self->far_wall = direction.x + direction.y < 0;
  if (!self->spins) {
    add(self, direction, depth, (snug_vec){0, 0});
  }
  double lowest = snug_dot(direction, self->far_wall ? collider->box.max : collider->box.min);
  for (int i = 0; self->spins && depth > -self->reach && i < collider->piece_count; i++) {
    snug_vec corners[2];
    lowest_corners(collider, &collider->pieces[i], direction, corners);
    add(self, direction, depth + lowest - snug_dot(direction, corners[0]), corners[0]);
    add(self, direction, depth + lowest - snug_dot(direction, corners[1]), corners[1]);
  }
  self->far_wall = false;
}

static void add_rim(lister *self, double radius) {
  const snug_collider *collider = self->trial->collider;
  snug_vec offset = snug_sub(self->trial->at, (snug_vec){radius, radius});
  double room = radius - self->space->nest->margin - collider->radius;
  for (int i = 0; i < collider->piece_count; i++) {
    for (int k = 0; k < collider->pieces[i].corners; k++) {
      snug_vec corner = snug_piece_corner(collider, &collider->pieces[i], k),
               place = snug_add(offset, corner);
      double distance = snug_length(place);
      if (distance > 0) {
        add(self, snug_times(place, -1 / distance), distance - room, corner);
      }
    }
  }
  self->space->steps += 16 * collider->quad_count;
}

void snug_nest_list_contacts(snug_nest_workspace *space, const snug_nest_trial *trial, double reach,
                             int first_body, snug_nest_contacts *contacts) {
  lister self = {space, trial, reach, contacts, .other = SNUG_FIXED};
  self.spins = snug_nest_kind_of(space->nest, trial->copy)->spins;
  snug_box box = snug_box_moved(trial->collider->box, trial->at),
           room = snug_nest_room(space, trial->bin);
  if (snug_nest_bin_radius(space, trial->bin) > 0) {
    add_rim(&self, snug_nest_bin_radius(space, trial->bin));
  } else {
    add_wall(&self, (snug_vec){1, 0}, room.min.x - box.min.x);
    add_wall(&self, (snug_vec){0, 1}, room.min.y - box.min.y);
    add_wall(&self, (snug_vec){-1, 0}, box.max.x - room.max.x);
    add_wall(&self, (snug_vec){0, -1}, box.max.y - room.max.y);
  }
  box = snug_box_grown(box, reach);
  snug_vicinity near = snug_nest_vicinity(space, box, trial->bin);
  space->steps += 50 + NEST_STEPS_PER_WORD * space->words;
  for (int word = first_body / 64; word < space->words; word++) {
    for (uint64_t bits = snug_vicinity_word(&near, word); bits; bits &= bits - 1) {
      int other = snug_lowest_body(word, bits);
      if (other >= first_body && other != trial->copy &&
          snug_box_overlap(box, space->bodies[other].box) > 0) {
        add_body(&self, other);
      }
    }
  }
}
