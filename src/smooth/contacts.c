#include "smooth/model.h"

enum { COMPASS_POINTS = 8, MOST_EDGES_TRIED = 16 };

/* How far a body may move before its neighbours must be listed again. */
static double skin_of(const snug_form *form) {
  return 0.05 + 0.35 * snug_min(form->radius, 2);
}

static double reach_along(const snug_body *body, snug_vec direction, double scale) {
  return scale * snug_form_reach(body->form, snug_unrotate(direction, body->turn));
}

typedef struct parting {
  snug_vec direction;
  double room, offset;
} parting;

static void try_direction(const snug_model *self, const snug_contact *contact, snug_vec direction,
                          parting *best) {
  const snug_body *one = &self->bodies[contact->one], *other = &self->bodies[contact->other];
  double near = reach_along(one, direction, self->growth);
  double far = snug_dot(snug_sub(other->position, one->position), direction) -
               reach_along(other, snug_times(direction, -1),
                           contact->other < self->now.count ? self->growth : 1);
  *best = far - near > best->room ? (parting){direction, far - near, (near + far) / 2} : *best;
}

/* The best of the way between the centres, the edges' normals and a few others. */
static parting find_parting(snug_model *self, const snug_contact *contact) {
  parting best = {.room = -INFINITY};
  try_direction(self, contact, contact->direction, &best);
  for (int side = 0; side < 2; side++) {
    const snug_body *body = &self->bodies[side ? contact->other : contact->one];
    const snug_form *form = body->form;
    for (int i = 0; i < form->corner_count; i += 1 + form->corner_count / MOST_EDGES_TRIED) {
      snug_vec edge = snug_sub(form->corners[(i + 1) % form->corner_count], form->corners[i]);
      snug_vec normal =
          snug_times((snug_vec){edge.y, -edge.x}, (side ? -1 : 1) / (snug_length(edge) + 1e-300));
      try_direction(self, contact, snug_rotate(normal, body->turn), &best);
    }
    self->work += 100 + 10 * form->corner_count * snug_min(form->corner_count, MOST_EDGES_TRIED);
  }
  for (int i = 0; i < COMPASS_POINTS; i++) {
    try_direction(self, contact,
                  snug_rotate(best.direction, snug_turn(i % 2 ? 30.0 / (i + 1) : -30.0 / (i + 1))),
                  &best);
  }
  return best;
}

static bool add_contact(void *context, const snug_entry *first, const snug_entry *second) {
  snug_model *self = context;
  snug_contact made = {(int32_t)snug_min(first->owner, second->owner),
                       (int32_t)snug_max(first->owner, second->owner),
                       .distance = self->forms->gap};
  int count = self->now.count;
  if (made.one >= count || (made.other < count && snug_body_cluster(self, made.one) !=
                                                      snug_body_cluster(self, made.other))) {
    return true;
  }
  made.distance =
      made.other < count ? made.distance : self->room->fixtures[made.other - count].distance;
  const snug_body *one = &self->bodies[made.one], *other = &self->bodies[made.other];
  snug_vec between = snug_sub(other->position, one->position);
  double length = snug_length(between),
         reach = made.distance + skin_of(one->form) + skin_of(other->form);
  if (length > self->growth * one->form->radius +
                   (made.other < count ? self->growth : 1) * other->form->radius + reach) {
    return true;
  }
  made.direction = length > 0 ? snug_times(between, 1 / length) : (snug_vec){1, 0};
  if (one->form->kind == SNUG_CORNERED || other->form->kind == SNUG_CORNERED) {
    parting best = find_parting(self, &made);
    if (best.room > reach + (made.other < count ? 0 : one->form->radius)) {
      return true;
    }
    made.line = self->variable_count;
    made.direction = best.direction;
    if (self->contact_count < self->contact_capacity) {
      self->now.values[self->variable_count++] = 0;
      self->now.values[self->variable_count++] = best.offset;
    }
  }
  self->overflowed = self->contact_count == self->contact_capacity;
  self->contacts[self->contact_count - self->overflowed] =
      self->overflowed ? self->contacts[self->contact_count - 1] : made;
  self->contact_count += !self->overflowed;
  return !self->overflowed;
}

void snug_model_list_contacts(snug_model *self) {
  int count = self->now.count, all = count + self->room->fixture_count;
  snug_model_pose(self, self->now.values);
  for (int i = 0; i < all; i++) {
    snug_body *body = &self->bodies[i];
    const snug_fixture *fixture = i < count ? NULL : &self->room->fixtures[i - count];
    if (fixture) {
      *body = (snug_body){&fixture->form, fixture->position, .turn = fixture->turn};
    }
    body->listed_at = body->position;
    body->listed_turn = body->turn;
    double reach =
        skin_of(body->form) + (fixture ? body->form->radius + fixture->distance
                                       : self->growth * body->form->radius + self->forms->gap / 2);
    self->entries[i] = (snug_entry){{snug_sub(body->position, (snug_vec){reach, reach}),
                                     snug_add(body->position, (snug_vec){reach, reach})},
                                    i,
                                    0};
  }
  self->contact_count = 0;
  self->variable_count = self->first_body + self->stride * count;
  self->overflowed = false;
  self->out_of_memory |= !snug_visit_near_pairs(self->run->arena.allocator, self->entries,
                                                (size_t)all, 0, add_contact, self);
  self->listed = true;
  self->work += 200.0 * all;
}

bool snug_model_list_is_stale(const snug_model *self) {
  for (const snug_body *body = self->bodies; body < self->bodies + self->now.count; body++) {
    snug_vec moved = snug_sub(body->position, body->listed_at);
    double free = skin_of(body->form) - self->padding;
    if (self->forms->any_cornered || self->room->fixture_count) {
      free -= body->form->radius * snug_length(snug_sub(body->turn, body->listed_turn));
    }
    if (free < 0 || snug_dot(moved, moved) > free * free) {
      return true;
    }
  }
  return false;
}
