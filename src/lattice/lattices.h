/* Finds the lattices in which a kind can fill the plane. */
#pragma once

#include "lattice/solver.h"

/* The next row lies as low as it can, straight above, or half a period along. */
enum { SNUG_LATTICE_STACKINGS = 3 };

/* The first period at or beyond this one, in its direction, at which each form's row is free. It is
 * zero if none was found. */
snug_vec snug_lattice_free_period(snug_lattice_solver *self, snug_lattice_motif motif,
                                  snug_vec period);

/* Writes the lattices whose period is the first free one from `period`, the densest first, and
 * returns how many there are. */
int snug_lattice_stack_rows(snug_lattice_solver *self, snug_lattice_motif motif, snug_vec period,
                            snug_lattice lattices[SNUG_LATTICE_STACKINGS]);

/* Fills the kind's list of dense lattices, with about so much work. */
void snug_find_lattices(snug_lattice_solver *self, snug_lattice_kind *kind, double work);
