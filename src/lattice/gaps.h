/* Puts single copies where a lattice leaves room: along its rim, and between larger copies. */
#pragma once

#include "lattice/sheet.h"

/* Adds copies of an item, at any of its angles, until the sheet has `target` of them or there is no
 * gap left, with about so much work. */
void snug_lattice_fill_gaps(snug_lattice_solver *self, const snug_lattice_room *room, int item,
                            double target, double work, snug_lattice_sheet *sheet);
