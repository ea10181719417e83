/* A world is one container with convex bodies in it, one for each copy, which may overlap. Its
 * energy is a smooth function: the sum of the squared violations, plus a pressure times the cost.
 * Lowering the pressure towards 0 removes the violations. Each searcher has a world of its own.
 *
 * Two bodies are apart when some line has each on its own side. For two curved bodies the best line
 * is found afresh in each evaluation. Any other pair, and any two clusters, have their line among
 * the variables, as in the quasi-phi-functions of Romanova et al. (2019). */
#pragma once

#include "base/lbfgs.h"
#include "base/random.h"
#include "base/run.h"
#include "geom/pairs.h"
#include "geom/tolerance.h"
#include "smooth/instance.h"
#include "smooth/tuning.h"

/* The variables come in this order:
 * - SMOOTH_SIZE: the open size, which is the width for "area", the diameter for "circle" and
 *   the clearance for "sparse";
 * - SMOOTH_HEIGHT: the height for "area", and otherwise unused;
 * - for "sparse", an angle and an offset for the line between each two clusters;
 * - each body's x, y and, unless all are circles, its angle times its radius;
 * - a slant and an offset for each contact that has a line. Saved states leave these out. */
enum { SMOOTH_SIZE, SMOOTH_HEIGHT, SMOOTH_FIRST_LINE };
enum { SMOOTH_X, SMOOTH_Y, SMOOTH_ANGLE };

typedef struct snug_smooth_state {
  int count;      /* of bodies; for "sparse" they are listed cluster by cluster */
  int32_t *items; /* each body's item */
  double *values; /* of the variables */
  double energy;  /* when it was last relaxed */
} snug_smooth_state;

/* A copy or an obstacle, as it lies during one evaluation of the energy. */
typedef struct snug_smooth_body {
  const snug_smooth_form *form;
  snug_vec position, turn;
  double scale;
  snug_vec force; /* with `torque`, its share of the gradient */
  double torque;
  snug_vec listed_at, listed_turn; /* its pose when the contacts were listed */
} snug_smooth_body;

/* Two bodies that are close enough to touch soon. */
typedef struct snug_smooth_contact {
  int32_t one, other; /* only `other` may be an obstacle */
  int32_t line;       /* its line's first variable, or 0 between curved bodies */
  double distance;    /* that they must keep */
  snug_vec direction; /* from one to the other, when last found */
} snug_smooth_contact;

typedef struct snug_smooth_world {
  const snug_instance *instance;
  const snug_smooth_instance *scaled;
  const snug_smooth_container *container;
  snug_smooth_state now;
  double pressure;
  double padding; /* added to every distance, so that a violation below it is no real overlap */
  double growth;  /* the scale of the copies, which is below 1 only during a start */
  double worst;   /* the largest violation in the last evaluation */

  /* The searcher's share of the run, in this round. */
  snug_run *run;
  int worker;
  snug_random random;
  double work, work_limit, polled_at;
  bool out_of_memory;

  int capacity;             /* the most copies */
  int first_body, stride;   /* the first body's first variable, and how many each body has */
  int height_variable;      /* the one that holds an open height */
  double lever;             /* the angle of a line between clusters is its variable over this */
  double centring;          /* 0.5 when an open container is centred on the origin, else 0 */
  snug_smooth_body *bodies; /* the copies, and then the obstacles */
  snug_entry *entries;      /* their boxes, for finding contacts */
  snug_smooth_contact *contacts;
  int contact_count, contact_capacity, variable_count;
  bool listed;     /* whether the contacts belong to `now`; whoever moves a body clears it */
  bool overflowed; /* whether there were more contacts than the list holds */
  snug_lbfgs optimiser;
} snug_smooth_world;

/* Makes an empty world for up to `capacity` copies. Returns false when out of memory. */
bool snug_smooth_world_init(snug_run *run, const snug_smooth_instance *scaled, int capacity,
                            snug_smooth_world *self);

/* Makes room to save the world's state. A failure shows in the run's arena. */
snug_smooth_state snug_smooth_new_state(const snug_smooth_world *self);

void snug_smooth_save(const snug_smooth_world *self, snug_smooth_state *state);
void snug_smooth_restore(snug_smooth_world *self, const snug_smooth_state *state);

static inline double *snug_smooth_values(const snug_smooth_world *self, int body) {
  return self->now.values + self->first_body + (ptrdiff_t)self->stride * body;
}

static inline snug_vec snug_smooth_position(const snug_smooth_world *self, int body) {
  const double *values = snug_smooth_values(self, body);
  return (snug_vec){values[SMOOTH_X], values[SMOOTH_Y]};
}

static inline const snug_smooth_form *snug_smooth_form_of(const snug_smooth_world *self, int body) {
  return &self->scaled->forms[self->now.items[body]];
}

static inline int snug_smooth_cluster(const snug_smooth_world *self, int body) {
  const snug_item *item = &self->instance->items[self->now.items[body]];
  return self->instance->goal == SNUG_SPARSE ? item->cluster : 0;
}

/* The first of the two variables of the line between clusters `low` < `high`. */
static inline int snug_smooth_cluster_line(int low, int high) {
  return SMOOTH_FIRST_LINE + high * (high - 1) + 2 * low;
}

void snug_smooth_set_position(snug_smooth_world *self, int body, snug_vec position);
void snug_smooth_set_angle(snug_smooth_world *self, int body, double degrees);

/* The container's box at these values of the variables. */
snug_box snug_smooth_walls(const snug_smooth_world *self, const double *values);

/* The radius of a round container at these values of the variables. */
static inline double snug_smooth_radius(const snug_smooth_world *self, const double *values) {
  return self->instance->goal == SNUG_DISC ? values[SMOOTH_SIZE] / 2 : self->container->radius;
}

static inline bool snug_smooth_is_round(const snug_smooth_world *self) {
  return self->instance->goal == SNUG_DISC || self->container->radius > 0;
}

/* What the pressure pushes down. It is a length: the open size, the root of the area, or minus the
 * clearance. */
double snug_smooth_cost(const snug_smooth_world *self, const double *values);

/* Sets the bodies' poses from the variables, and clears their forces. */
void snug_smooth_pose_bodies(snug_smooth_world *self, const double *values);

/* The snug_function of a world. Its time is in proportion to the bodies and their contacts. */
double snug_smooth_energy(void *context, const double *values, double *gradient);

/* Lists the pairs that are close, and sets up their lines. */
void snug_smooth_list_contacts(snug_smooth_world *self);

/* Whether some body has moved so far that the list may lack a pair. */
bool snug_smooth_contacts_are_stale(const snug_smooth_world *self);

/* Adds the bodies to the layout's newest bin, in the user's unit and coordinates. */
void snug_smooth_add_to_layout(const snug_smooth_world *self, snug_layout *layout);

/* Makes a body the copy that a placement describes. */
void snug_smooth_read_placement(snug_smooth_world *self, int body, snug_placement placement);

/* Replaces the bodies with the copies of a layout for the same container. */
void snug_smooth_read_layout(snug_smooth_world *self, snug_layout layout);
