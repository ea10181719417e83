/* Convex bodies in one container, as a smooth function: the sum of squared violations, plus a
 * pressure times the objective. Lowering the pressure towards 0 removes the violations.
 *
 * Two bodies are apart when a line has each on its own side, which their support functions decide.
 * For two curved bodies the best line is found on the spot. Any other pair, and any two clusters,
 * have a line among the variables, as the quasi-phi-functions of Romanova et al. (2019) do. */
#pragma once

#include "base/lbfgs.h"
#include "base/random.h"
#include "base/run.h"
#include "geom/pairs.h"
#include "smooth/forms.h"

/* The variables are the size, or else the clearance and a spare; an angle and an offset for each
 * two clusters; each body's x, y and, unless all are round, its angle times its radius; and last an
 * angle and an offset for each close pair that needs them. */
typedef struct snug_state {
  int count;
  int32_t *items;
  double *values;
  double energy; /* when last relaxed */
} snug_state;

typedef struct snug_body {
  const snug_form *form;
  snug_vec position, turn, force;
  double torque, stress;
  snug_vec listed_at, listed_turn; /* its pose when its neighbours were listed */
} snug_body;

typedef struct snug_contact {
  int32_t one, other; /* `other` may be a fixture; those follow the bodies */
  int32_t line;       /* its first variable, or 0 */
  double distance;
  snug_vec direction; /* from one to the other, when last found */
} snug_contact;

typedef struct snug_model {
  const snug_forms *forms;
  const snug_room *room;
  snug_state now;
  double pressure;
  double padding; /* added to every distance, so that small violations are none */
  double growth;  /* the bodies' scale; below 1 only while starting */
  double worst;   /* the largest violation in the last evaluation */
  snug_run *run;
  int worker;
  snug_random random;
  double work, work_limit;
  bool out_of_memory;

  int stride, first_body, capacity;
  double lever;    /* a cluster line's angle is its variable over this */
  double centring; /* 0.5 when an open container is centred on the origin, else 0 */
  snug_body *bodies;
  snug_entry *entries;
  snug_contact *contacts;
  int contact_count, contact_capacity, variable_count;
  bool listed, overflowed;
  double polled_at;
  snug_lbfgs optimiser;
} snug_model;

/* For up to `capacity` bodies. */
bool snug_model_init(snug_run *run, const snug_forms *forms, int capacity, snug_model *self);

bool snug_state_init(snug_arena *arena, const snug_model *model, snug_state *state);

void snug_state_copy(const snug_model *model, snug_state *to, const snug_state *from);

/* Makes a saved state the model's own. */
void snug_model_restore(snug_model *self, const snug_state *state);

static inline double *snug_body_values(const snug_model *self, int body) {
  return self->now.values + self->first_body + (ptrdiff_t)self->stride * body;
}

static inline const snug_form *snug_body_form(const snug_model *self, int body) {
  return &self->forms->items[self->now.items[body]];
}

static inline int snug_body_cluster(const snug_model *self, int body) {
  const snug_instance *instance = self->forms->instance;
  return instance->goal == SNUG_SPARSE ? instance->items[self->now.items[body]].cluster : 0;
}

/* The first of the two variables of the line between clusters `low` < `high`. */
static inline int snug_cluster_line(int low, int high) {
  return 2 + high * (high - 1) + 2 * low;
}

/* The container at these variables. */
snug_box snug_model_walls(const snug_model *self, const double *values);

/* What the pressure pushes down: a size, or minus the clearance. */
double snug_model_cost(const snug_model *self, const double *values);

/* Sets the bodies' positions and turns from the variables. */
void snug_model_pose(snug_model *self, const double *values);

/* A snug_function. It takes time in proportion to the bodies and their listed contacts. */
double snug_model_energy(void *context, const double *values, double *gradient);

/* Lists the pairs that are close, and sets up their lines. */
void snug_model_list_contacts(snug_model *self);

/* Whether some body has moved so far that the list may lack a pair. */
bool snug_model_list_is_stale(const snug_model *self);

/* Writes the state's placements, in the instance's own unit and coordinates. */
void snug_model_placements(const snug_model *self, int32_t bin, snug_placement *placements);

/* Makes a layout in the model's container its state. */
void snug_model_adopt(snug_model *self, snug_layout layout);
