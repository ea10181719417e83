/* What all parts of the solver `lattice` share: the kinds, their forms, and the count of work.
 *
 * A form is a kind at one angle, and its place is that of its centroid. A motif is one form, or a
 * pair. A lattice repeats a motif along rows, and the rows one above another. */
#pragma once

#include "base/random.h"
#include "geom/instance.h"
#include "lattice/tuning.h"
#include "lattice/zones.h"

enum { SNUG_LATTICE_ALL_FORMS = LATTICE_MOST_KINDS * LATTICE_MOST_FORMS };

typedef struct snug_lattice_form {
  int item, number; /* the latter among all forms */
  double angle;
  snug_lattice_outline outline;
  snug_ring hull; /* of the outline's corners */
  snug_box box;
  snug_vec to_position; /* from its place to a placement's x and y */
  /* These are made on demand. The first is indexed by the number of the form that moves. */
  snug_lattice_nofit nofits[SNUG_LATTICE_ALL_FORMS];
  snug_lattice_nofit obstacles[LATTICE_MOST_CONTAINERS];
} snug_lattice_form;

typedef struct snug_lattice_motif {
  snug_lattice_form *forms[2];
  int count;
} snug_lattice_motif;

/* Form f lies at `places[f]` + i `period` + j `rise`, for all whole i and j. */
typedef struct snug_lattice {
  snug_lattice_motif motif;
  snug_vec places[2], period, rise;
  double area_a_copy;
} snug_lattice;

typedef struct snug_lattice_kind {
  const snug_item *item;
  double area, size;            /* the latter is its box's longer side, with the gap */
  bool whole_cells;             /* a mask, whose placements should be whole numbers */
  snug_lattice_outline outline; /* unturned, about its centroid */
  snug_vec centroid;
  snug_lattice_form *forms[LATTICE_MOST_FORMS];
  snug_lattice_motif motifs[LATTICE_MOST_MOTIFS];
  snug_lattice lattices[LATTICE_KEPT]; /* the densest first */
  int form_count, motif_count, lattice_count;
} snug_lattice_kind;

typedef struct snug_lattice_obstacle {
  snug_lattice_outline outline;
  double distance;
} snug_lattice_obstacle;

typedef struct snug_lattice_solver {
  snug_run *run;
  snug_arena arena;
  const snug_instance *instance;
  snug_lattice_kind *kinds;                                  /* one for each item */
  snug_lattice_obstacle *obstacles[LATTICE_MOST_CONTAINERS]; /* a polygon's outside comes last */
  int obstacle_counts[LATTICE_MOST_CONTAINERS];
  double largest; /* of the kinds' sizes */
  snug_lattice_field field;
  snug_random random;
  double charged; /* of the field's work */
  bool stopped;
} snug_lattice_solver;

/* Covers the items and the obstacles, and makes the forms. Returns false when out of memory. */
bool snug_lattice_init(snug_lattice_solver *self);

/* Gives a kind the forms at this angle and at its quarter turns, if it allows them and has room. */
void snug_lattice_add_forms(snug_lattice_solver *self, snug_lattice_kind *kind, double degrees);

/* Where `moving` may not lie: beside `fixed` at the origin, and in a container. When memory runs
 * out these have no zones, and `arena.failed` makes the solver drop all that it found. */
snug_lattice_nofit snug_lattice_nofit_of(snug_lattice_solver *self, snug_lattice_form *fixed,
                                         const snug_lattice_form *moving);
snug_lattice_nofit snug_lattice_obstacles_of(snug_lattice_solver *self, int container,
                                             snug_lattice_form *moving);

/* Charges the work done, and says whether it is still below `limit` and the solver may go on. Only
 * the deadline, the caller or a lack of memory stop the solver; effort acts through the limits. */
bool snug_lattice_goes_on(snug_lattice_solver *self, double limit);

/* Whether a copy at this place keeps to whole cells, if its kind should. */
bool snug_lattice_is_on_cells(const snug_lattice_solver *self, const snug_lattice_form *form,
                              snug_vec place);
