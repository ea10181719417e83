/* What the goals share: the order, the sheet in hand, the best layout, and the planned work. */
#pragma once

#include "lattice/sheet.h"
#include "search/best.h"

typedef struct snug_lattice_planner {
  snug_lattice_solver lattice;
  const snug_instance *instance;
  snug_lattice_order order;
  snug_lattice_sheet sheet;
  snug_layout layout; /* the best */
  snug_best best;
  double copies, area; /* of the order */
  double work;         /* planned for the sheets */
  double end;          /* planned for all */
} snug_lattice_planner;

/* The room in a container whose open sides, if it has any, are closed at `size`. */
snug_lattice_room snug_lattice_room_of(const snug_lattice_planner *self, int number, snug_vec size);

/* Adds the sheet's copies to the layout's newest bin. */
void snug_lattice_write_sheet(snug_lattice_planner *self);

/* Makes the sheet the layout if it beats the best. The caller then records it. */
bool snug_lattice_take_if_better(snug_lattice_planner *self, snug_quality quality);

/* The same, and records it. */
void snug_lattice_offer_sheet(snug_lattice_planner *self, snug_quality quality);

/* Whether the solver may go on, and the best layout is not yet optimal. */
bool snug_lattice_may_improve(snug_lattice_planner *self);

/* Whether another pass is worth making, and its work is left. */
bool snug_lattice_may_retry(snug_lattice_planner *self, int pass);

/* Makes a pass differ from the last, since the best lattice may not leave the best rim. Every other
 * pass parts the `copies` of one kind into two bands, each with a lattice of its own. */
void snug_lattice_vary_order(snug_lattice_planner *self, int pass, double copies,
                             snug_lattice_order *order);

/* One for each goal. */
void snug_lattice_solve_fill(snug_lattice_planner *self);
void snug_lattice_solve_bins(snug_lattice_planner *self);
void snug_lattice_solve_strip(snug_lattice_planner *self);
void snug_lattice_solve_square_or_disc(snug_lattice_planner *self);
void snug_lattice_solve_area(snug_lattice_planner *self);
