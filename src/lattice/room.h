/* The part of a container that a lattice is to fill, and the copies of a lattice that lie in it. */
#pragma once

#include "lattice/solver.h"

/* Copies lie wholly in the box, and in the disc if there is one. Both allow for the margin. */
typedef struct snug_lattice_room {
  int container; /* whose obstacles count */
  snug_box box;
  snug_vec centre;
  double radius; /* 0 for no disc */
} snug_lattice_room;

typedef struct snug_lattice_copy {
  snug_lattice_form *form;
  snug_vec place;
} snug_lattice_copy;

/* Is shown each copy of a lattice that lies in a room. */
typedef void snug_lattice_visitor(void *context, snug_lattice_copy copy);

/* The places at which a form lies in the room's box. */
static inline snug_box snug_lattice_places(const snug_lattice_room *room,
                                           const snug_lattice_form *form) {
  return (snug_box){snug_sub(room->box.min, form->box.min), snug_sub(room->box.max, form->box.max)};
}

/* The part of a line on which a form reaches at most `slack` past the room's box and disc. */
snug_lattice_span snug_lattice_cross_room(snug_lattice_solver *self, const snug_lattice_room *room,
                                          const snug_lattice_form *form, snug_lattice_line line,
                                          double slack);

/* Counts the copies that lie in the room and clear of its obstacles. Without a visitor, the time
 * follows the rows and not the copies. */
double snug_lattice_count(snug_lattice_solver *self, const snug_lattice_room *room,
                          const snug_lattice *lattice, snug_lattice_visitor *visit, void *context);
