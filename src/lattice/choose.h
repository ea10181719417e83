/* Chooses the lattice and the offset that suit a room. */
#pragma once

#include "lattice/room.h"

typedef struct snug_lattice_request {
  snug_lattice_room room;
  double wanted;     /* copies */
  bool any_top_does; /* the search may end as soon as they fit */
  double work;
} snug_lattice_request;

typedef struct snug_lattice_choice {
  snug_lattice lattice; /* moved to its offset; it means nothing while `count` is 0 */
  double count;         /* of its copies below `top`, which may be more than are wanted */
  double top;           /* the room's own, unless the wanted copies need less */
  double short_top;     /* just below `top`: too few copies lie below this */
} snug_lattice_choice;

/* Seeks the most copies, up to those wanted, and then the lowest top. `choice` comes in as the
 * kind's last choice, which is tried first, or zeroed. */
void snug_lattice_choose(snug_lattice_solver *self, snug_lattice_kind *kind,
                         snug_lattice_request request, snug_lattice_choice *choice);
