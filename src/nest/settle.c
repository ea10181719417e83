/* Settling lists the contacts within some reach, and treats the depth of each as linear in the
 * moves of its two copies. L-BFGS minimises the energy, which is half the sum of the squared
 * depths. The copies then move, and the contacts are listed anew. No move is longer than the reach,
 * since contacts beyond it are unknown. Success is only ever judged by a fresh, complete listing.
 */
#include "nest/settle.h"

#include <string.h>

static double energy(void *context, const double *moves, double *gradient) {
  snug_settler *self = context;
  ptrdiff_t stride = self->stride;
  memset(gradient, 0, (size_t)self->optimiser.size * sizeof *gradient);
  double sum = 0, pressure = 0;
  bool is_disc = self->space->nest->instance->goal == SNUG_DISC;
  for (int i = 0; i < self->contacts.count; i++) {
    const snug_nest_contact *contact = &self->contacts.list[i];
    /* What is fixed has the slot before the first copy's, which never moves. */
    ptrdiff_t own = stride * (contact->copy + 1), its = stride * (contact->other + 1);
    double yield = contact->far_wall ? -snug_dot(contact->direction, self->wall_direction) : 0;
    /* Half of a disc's growth moves its centre, and half adds to its radius. */
    yield = is_disc && contact->other == SNUG_FIXED
                ? (1 - contact->direction.x - contact->direction.y) / 2
                : yield;
    double depth = contact->depth - yield * self->expanded -
                   contact->direction.x * (moves[own] - moves[its]) -
                   contact->direction.y * (moves[own + 1] - moves[its + 1]);
    if (stride == 3) {
      depth -= contact->lever * moves[own + 2] + contact->other_lever * moves[its + 2];
    }
    if (depth > 0) {
      sum += depth * depth;
      pressure += depth * yield;
      gradient[own] -= depth * contact->direction.x;
      gradient[own + 1] -= depth * contact->direction.y;
      gradient[its] += depth * contact->direction.x;
      gradient[its + 1] += depth * contact->direction.y;
      if (stride == 3) {
        gradient[own + 2] -= depth * contact->lever;
        gradient[its + 2] -= depth * contact->other_lever;
      }
    }
  }
  gradient[0] = gradient[1] = 0;
  self->pressure = pressure;
  self->space->steps += 30 + 3 * self->contacts.count;
  return sum / 2;
}

bool snug_settler_init(snug_arena *arena, snug_nest_workspace *space, snug_settler *self) {
  const snug_nest_instance *nest = space->nest;
  int capacity = (int)snug_min(NEST_BASE_CONTACTS + NEST_CONTACTS_PER_PIECE * nest->pieces,
                               NEST_MOST_CONTACTS);
  int stride = nest->spins ? 3 : 2;
  size_t size = (size_t)stride * ((size_t)nest->copy_count + 1);
  *self = (snug_settler){
      .space = space,
      .contacts = {SNUG_NEW(arena, snug_nest_contact, (size_t)capacity), 0, capacity},
      .optimiser = {.function = energy, .context = self},
      .moves = SNUG_NEW(arena, double, size),
      .stride = stride};
  return snug_lbfgs_init(arena, size, &self->optimiser);
}

/* Lists the contacts. Returns their energy, or NaN when the list is incomplete. */
static double list_all(snug_settler *self, double reach, double *deepest) {
  snug_nest_workspace *space = self->space;
  self->contacts.count = 0;
  for (int copy = 0; copy < space->nest->copy_count; copy++) {
    const snug_nest_body *body = &space->bodies[copy];
    snug_nest_trial trial = {copy, space->layout.placements[copy].bin, &body->collider, body->at};
    if (!snug_nest_continues(space)) {
      return NAN;
    }
    if (trial.bin != SNUG_LEFT_OUT) {
      snug_nest_list_contacts(space, &trial, reach, copy + 1, &self->contacts);
    }
  }
  double sum = *deepest = 0;
  for (int i = 0; i < self->contacts.count; i++) {
    double depth = snug_max(0, self->contacts.list[i].depth);
    sum += depth * depth;
    *deepest = snug_max(*deepest, depth);
  }
  return self->contacts.count < self->contacts.capacity ? sum / 2 : NAN;
}

bool snug_is_settled(snug_settler *self) {
  double deepest = 0;
  return !isnan(list_all(self, -self->space->nest->touch, &deepest)) && self->contacts.count == 0;
}

/* Goes on while each few steps take off the share `gain` of the energy. */
static void minimise(snug_settler *self, double longest, double enough, double gain) {
  snug_lbfgs *optimiser = &self->optimiser;
  double checked = optimiser->value;
  for (int step = 1; step < NEST_MOST_STEPS && optimiser->value > enough &&
                     snug_nest_continues(self->space) && snug_lbfgs_step(optimiser, longest);
       step++) {
    if (step % NEST_STEPS_PER_CHECK == 0) {
      if (optimiser->value > checked * (1 - gain)) {
        break;
      }
      checked = optimiser->value;
    }
  }
  self->space->steps += optimiser->work;
  optimiser->work = 0;
}

/* Finds the moves for the listed contacts. When the copies are jammed, the energy grows as the
 * square of the missing room, so its value and the pressure say how far the walls must give way. */
static void solve(snug_settler *self, snug_expansion expansion, double reach) {
  const snug_nest_instance *nest = self->space->nest;
  snug_lbfgs *optimiser = &self->optimiser;
  int size = self->stride * (nest->copy_count + 1);
  double enough = nest->touch * nest->touch / 8; /* one depth of half a touch */
  memset(self->moves, 0, (size_t)size * sizeof *self->moves);
  self->expanded = 0;
  for (int tries = 0; tries < NEST_MOST_EXPANSIONS; tries++) {
    optimiser->size = size;
    snug_lbfgs_restart(optimiser, self->moves, size, tries > 0);
    bool exact = expansion.most > 0 && expansion.extra == 0;
    minimise(self, reach, enough, exact ? NEST_LEAST_EXACT_GAIN : NEST_LEAST_GAIN);
    if (optimiser->value <= enough || self->expanded >= expansion.most || self->pressure <= 0 ||
        snug_largest_magnitude(self->moves, size) > reach) {
      break;
    }
    self->expanded = snug_min(
        expansion.most, self->expanded + 2 * optimiser->value / self->pressure + expansion.extra);
  }
}

static void apply_moves(snug_settler *self, double share) {
  snug_nest_workspace *space = self->space;
  snug_nest_layout *layout = &space->layout;
  layout->size = snug_add(layout->size, snug_times(self->wall_direction, share * self->expanded));
  for (int copy = 0; copy < space->nest->copy_count; copy++) {
    const double *move = self->moves + (ptrdiff_t)self->stride * (copy + 1);
    snug_nest_placement placement = layout->placements[copy];
    placement.at = snug_add(placement.at, (snug_vec){share * move[0], share * move[1]});
    if (self->stride == 3 && move[2] != 0) {
      double radians = share * move[2] / space->bodies[copy].collider.outer_radius;
      placement.angle = snug_angle_wrap(placement.angle + radians * 180 / SNUG_PI);
    }
    if (placement.bin != SNUG_LEFT_OUT) {
      snug_nest_place(space, copy, placement);
    }
  }
}

bool snug_settle(snug_settler *self, snug_expansion expansion) {
  const snug_nest_instance *nest = self->space->nest;
  double reach = NEST_FIRST_REACH * nest->size, last = INFINITY, deepest = INFINITY;
  self->wall_direction = expansion.direction;
  for (int listing = 0; listing < NEST_MOST_LISTINGS; listing++) {
    double now = list_all(self, reach, &deepest);
    if (isnan(now) || deepest <= SNUG_NEST_SETTLED * nest->touch) {
      return !isnan(now);
    }
    if (now > NEST_STALLED * last && expansion.most <= 0) {
      break;
    }
    last = now;
    solve(self, expansion, reach);
    /* Contacts further off than the reach are unknown, so no move may be much longer. */
    double longest = snug_largest_magnitude(self->moves, self->optimiser.size);
    double share = snug_min(1, reach / longest);
    apply_moves(self, share);
    expansion.most -= share * self->expanded;
    if (share == 1 && self->expanded == 0 && self->optimiser.value > NEST_MODEL_STALLED * now) {
      break;
    }
    reach = snug_max(reach / NEST_REACH_RATIO, snug_min(reach, NEST_REACH_RATIO * longest));
  }
  return false;
}
