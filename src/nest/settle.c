#include "nest/settle.h"

#include <string.h>

enum { MOST_LISTINGS = 24, MOST_OPENINGS = 12, MOST_STEPS = 2000, STEPS_PER_CHECK = 10 };
static const double FIRST_REACH = 0.1; /* of a typical part's size */
static const double STALLED = 0.7;     /* the share of the energy that a listing may leave */

static double energy(void *context, const double *moves, double *gradient) {
  snug_settler *self = context;
  ptrdiff_t stride = self->stride;
  memset(gradient, 0, (size_t)self->optimiser.size * sizeof *gradient);
  double sum = 0, pressure = 0;
  for (int i = 0; i < self->contacts.count; i++) {
    const snug_contact *contact = &self->contacts.list[i];
    /* What is fixed has the slot before the first part's, which never moves. */
    ptrdiff_t own = stride * (contact->part + 1), its = stride * (contact->other + 1);
    double give = contact->far_wall ? -snug_dot(contact->way, self->opening) : 0;
    double depth = contact->depth - give * self->opened -
                   contact->way.x * (moves[own] - moves[its]) -
                   contact->way.y * (moves[own + 1] - moves[its + 1]);
    if (stride == 3) {
      depth -= contact->lever * moves[own + 2] + contact->other_lever * moves[its + 2];
    }
    if (depth > 0) {
      sum += depth * depth;
      pressure += depth * give;
      gradient[own] -= depth * contact->way.x;
      gradient[own + 1] -= depth * contact->way.y;
      gradient[its] += depth * contact->way.x;
      gradient[its + 1] += depth * contact->way.y;
      if (stride == 3) {
        gradient[own + 2] -= depth * contact->lever;
        gradient[its + 2] -= depth * contact->other_lever;
      }
    }
  }
  gradient[0] = gradient[1] = 0;
  self->pressure = pressure;
  self->table->work += 30 + 3 * self->contacts.count;
  return sum / 2;
}

bool snug_settler_init(snug_arena *arena, snug_table *table, snug_settler *self) {
  const snug_stock *stock = table->stock;
  int capacity = (int)snug_min(2048 + 24 * stock->pieces, 2e6), stride = stock->spins ? 3 : 2;
  size_t size = (size_t)stride * ((size_t)stock->part_count + 1);
  *self = (snug_settler){table,
                         {SNUG_NEW(arena, snug_contact, (size_t)capacity), 0, capacity},
                         {.function = energy, .context = self},
                         SNUG_NEW(arena, double, size),
                         .stride = stride};
  return snug_lbfgs_init(arena, size, &self->optimiser);
}

/* Returns the sum of the squared depths, halved; or NaN when the list is incomplete. */
static double list_all(snug_settler *self, double reach, double *deepest) {
  snug_table *table = self->table;
  self->contacts.count = 0;
  for (int part = 0; part < table->stock->part_count; part++) {
    const snug_body *body = &table->bodies[part];
    snug_trial trial = {part, table->plan.spots[part].sheet, &body->figure, body->at};
    if (!snug_table_continues(table)) {
      return NAN;
    }
    if (trial.sheet != SNUG_LEFT_OUT) {
      snug_list_contacts(table, &trial, reach, part + 1, &self->contacts);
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

/* Goes on while each few steps take off the share `gain` of the energy. */
static void minimise(snug_settler *self, double longest, double enough, double gain) {
  snug_lbfgs *optimiser = &self->optimiser;
  double checked = optimiser->value;
  for (int step = 1; step < MOST_STEPS && optimiser->value > enough &&
                     snug_table_continues(self->table) && snug_lbfgs_step(optimiser, longest);
       step++) {
    if (step % STEPS_PER_CHECK == 0) {
      if (optimiser->value > checked * (1 - gain)) {
        break;
      }
      checked = optimiser->value;
    }
  }
  self->table->work += optimiser->work;
  optimiser->work = 0;
}

/* Solves the linear model. Near a jam the energy is a square in the missing room, so its value and
 * the pressure on the walls say how far they must move. */
static void solve(snug_settler *self, snug_give give, double reach) {
  const snug_stock *stock = self->table->stock;
  snug_lbfgs *optimiser = &self->optimiser;
  int size = self->stride * (stock->part_count + 1);
  double enough = stock->touch * stock->touch / 8;
  memset(self->moves, 0, (size_t)size * sizeof *self->moves);
  self->opened = 0;
  for (int round = 0; round < MOST_OPENINGS; round++) {
    optimiser->size = size;
    snug_lbfgs_restart(optimiser, self->moves, size, round > 0);
    minimise(self, reach, enough, give.most > 0 && give.spare == 0 ? 1e-4 : 0.03);
    if (optimiser->value <= enough || self->opened >= give.most || self->pressure <= 0 ||
        snug_largest_magnitude(self->moves, size) > reach) {
      break;
    }
    self->opened =
        snug_min(give.most, self->opened + 2 * optimiser->value / self->pressure + give.spare);
  }
}

static void apply_moves(snug_settler *self, double share) {
  snug_table *table = self->table;
  snug_plan *plan = &table->plan;
  plan->size = snug_add(plan->size, snug_times(self->opening, share * self->opened));
  for (int part = 0; part < table->stock->part_count; part++) {
    const double *move = self->moves + (ptrdiff_t)self->stride * (part + 1);
    snug_spot spot = plan->spots[part];
    spot.at = snug_add(spot.at, (snug_vec){share * move[0], share * move[1]});
    if (self->stride == 3 && move[2] != 0) {
      double radians = share * move[2] / table->bodies[part].figure.span;
      spot.angle = snug_angle_wrap(spot.angle + radians * 180 / SNUG_PI);
    }
    if (spot.sheet != SNUG_LEFT_OUT) {
      snug_table_place(table, part, spot);
    }
  }
}

bool snug_settle(snug_settler *self, snug_give give) {
  const snug_stock *stock = self->table->stock;
  double reach = FIRST_REACH * stock->size, last = INFINITY, deepest = INFINITY;
  self->opening = give.way;
  for (int listing = 0; listing < MOST_LISTINGS; listing++) {
    double now = list_all(self, reach, &deepest);
    if (isnan(now) || deepest <= 0.9 * stock->touch) {
      return !isnan(now);
    }
    if (now > STALLED * last && give.most <= 0) {
      break;
    }
    last = now;
    solve(self, give, reach);
    /* Contacts further off than the reach are unknown, so no move may be much longer. */
    double longest = snug_largest_magnitude(self->moves, self->optimiser.size);
    double share = snug_min(1, reach / longest);
    apply_moves(self, share);
    give.most -= share * self->opened;
    if (share == 1 && self->opened == 0 && self->optimiser.value > 0.9 * now) {
      break;
    }
    reach = snug_max(reach / 4, snug_min(reach, 4 * longest));
  }
  return false;
}
