/* The list of contacts, which spares the energy a look at every pair of bodies. Each body has a
 * skin around it, and two bodies are listed when their skins come within the distance that they
 * must keep. So the list holds every pair that overlaps until some body has moved further than its
 * skin. A contact with a polygon also gets a separating line, whose two variables are added to the
 * state. */
#include "smooth/world.h"

static double skin_of(const snug_smooth_form *form) {
  return SMOOTH_LEAST_SKIN + SMOOTH_SKIN_PER_RADIUS * snug_min(form->radius, SMOOTH_SKIN_RADIUS);
}

/* How far a body reaches from its centre along a unit vector: its support function. */
static double reach_along(const snug_smooth_body *body, snug_vec direction) {
  const snug_smooth_form *form = body->form;
  snug_vec own = snug_unrotate(direction, body->turn), axes = form->semi_axes;
  if (form->kind != SMOOTH_POLYGON) {
    return body->scale * snug_length((snug_vec){axes.x * own.x, axes.y * own.y});
  }
  double reach = -INFINITY;
  for (int i = 0; i < form->corner_count; i++) {
    reach = snug_max(reach, snug_dot(form->corners[i], own));
  }
  return body->scale * reach;
}

/* The search for a line between two bodies, and the best line so far. */
typedef struct separator {
  const snug_smooth_body *one, *other;
  snug_vec normal;
  double offset; /* from the centre of `one` */
  double space;  /* between the bodies along the normal; negative where they overlap */
} separator;

static void try_normal(separator *best, snug_vec normal) {
  double near = reach_along(best->one, normal);
  double far = snug_dot(snug_sub(best->other->position, best->one->position), normal) -
               reach_along(best->other, snug_times(normal, -1));
  if (far - near > best->space) {
    *best = (separator){best->one, best->other, normal, (near + far) / 2, far - near};
  }
}

/* `sign` is 1 for the outward normals of the body's edges, and -1 for the inward ones. */
static void try_edges(snug_smooth_world *self, separator *best, const snug_smooth_body *body,
                      double sign) {
  int corners = body->form->corner_count;
  for (int i = 0; i < corners; i += 1 + corners / SMOOTH_EDGES_TRIED) {
    snug_vec edge = snug_smooth_edge(body->form, i);
    double factor = sign / (snug_length(edge) + SNUG_TINY);
    try_normal(best, snug_rotate(snug_times((snug_vec){edge.y, -edge.x}, factor), body->turn));
  }
  self->work += 100 + 10 * corners * snug_min(corners, SMOOTH_EDGES_TRIED);
}

/* Tries the direction between the centres, the edges' normals, and small turns of the best. */
static separator find_separator(snug_smooth_world *self, const snug_smooth_contact *contact) {
  separator best = {&self->bodies[contact->one], &self->bodies[contact->other], .space = -INFINITY};
  try_normal(&best, contact->direction);
  try_edges(self, &best, best.one, 1);
  try_edges(self, &best, best.other, -1);
  for (int i = 0; i < SMOOTH_TILTS_TRIED; i++) {
    double tilt = SMOOTH_FIRST_TILT / (i + 1);
    try_normal(&best, snug_rotate(best.normal, snug_turn(i % 2 == 1 ? tilt : -tilt)));
  }
  return best;
}

/* Hears of two bodies whose boxes meet. Returns false when the list is full, or the work spent. */
static bool add_contact(void *context, const snug_entry *first, const snug_entry *second) {
  snug_smooth_world *self = context;
  int low = (int)snug_min(first->owner, second->owner);
  int high = (int)snug_max(first->owner, second->owner), copies = self->now.count;
  bool with_obstacle = high >= copies;
  /* Obstacles need not avoid each other, and clusters have lines of their own. */
  if (low >= copies ||
      (!with_obstacle && snug_smooth_cluster(self, low) != snug_smooth_cluster(self, high))) {
    return true;
  }
  if (self->work >= self->work_limit) {
    self->overflowed = true;
    return false;
  }
  self->work += 40;
  snug_smooth_contact contact = {low, high, .distance = self->scaled->gap};
  if (with_obstacle) {
    contact.distance = self->container->obstacles[high - copies].distance;
  }
  const snug_smooth_body *one = &self->bodies[low], *other = &self->bodies[high];
  snug_vec between = snug_sub(other->position, one->position);
  double length = snug_length(between);
  double reach = contact.distance + skin_of(one->form) + skin_of(other->form);
  if (length > one->scale * one->form->radius + other->scale * other->form->radius + reach) {
    return true;
  }
  contact.direction = length > 0 ? snug_times(between, 1 / length) : (snug_vec){1, 0};
  separator line = {0};
  if (one->form->kind == SMOOTH_POLYGON || other->form->kind == SMOOTH_POLYGON) {
    line = find_separator(self, &contact);
    if (line.space > reach + (with_obstacle ? one->form->radius : 0)) {
      return true;
    }
    contact.line = self->variable_count;
    contact.direction = line.normal;
  }
  if (self->contact_count == self->contact_capacity) {
    self->overflowed = true;
    return false;
  }
  if (contact.line > 0) {
    self->now.values[self->variable_count++] = 0;
    self->now.values[self->variable_count++] = line.offset;
  }
  self->contacts[self->contact_count++] = contact;
  return true;
}

void snug_smooth_list_contacts(snug_smooth_world *self) {
  int copies = self->now.count, bodies = copies + self->container->obstacle_count;
  snug_smooth_pose_bodies(self, self->now.values);
  for (int i = 0; i < bodies; i++) {
    snug_smooth_body *body = &self->bodies[i];
    double distance = self->scaled->gap / 2;
    if (i >= copies) {
      const snug_smooth_obstacle *obstacle = &self->container->obstacles[i - copies];
      *body = (snug_smooth_body){&obstacle->form, obstacle->position, obstacle->turn, .scale = 1};
      distance = obstacle->distance;
    }
    body->listed_at = body->position;
    body->listed_turn = body->turn;
    double reach = skin_of(body->form) + (body->scale * body->form->radius + distance);
    snug_box centre = {body->position, body->position};
    self->entries[i] = (snug_entry){snug_box_grown(centre, reach), .owner = i};
  }
  self->contact_count = 0;
  self->variable_count = self->first_body + self->stride * copies;
  self->overflowed = false;
  self->out_of_memory |= !snug_visit_near_pairs(self->run->arena.allocator, self->entries,
                                                (size_t)bodies, 0, add_contact, self);
  self->listed = true;
  self->work += 200.0 * bodies;
}

bool snug_smooth_contacts_are_stale(const snug_smooth_world *self) {
  for (int i = 0; i < self->now.count; i++) {
    const snug_smooth_body *body = &self->bodies[i];
    snug_vec moved = snug_sub(body->position, body->listed_at);
    double allowed = skin_of(body->form) - self->padding;
    /* Curved pairs are listed by their enclosing circles, so only other pairs mind a turn. */
    if (self->scaled->any_polygon || self->container->obstacle_count > 0) {
      allowed -= body->form->radius * snug_length(snug_sub(body->turn, body->listed_turn));
    }
    if (allowed < 0 || snug_dot(moved, moved) > allowed * allowed) {
      return true;
    }
  }
  return false;
}
