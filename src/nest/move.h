/* The moves of one copy. */
#pragma once

#include "nest/workspace.h"

/* Moves a copy to where its weighted overlap is least, or inserts one that is left out. There must
 * be a bin. Returns that overlap. */
double snug_move_copy(snug_nest_workspace *space, int copy);

/* Lets a placed copy, whose weighted overlap is `cost`, change places with a similar copy of
 * another item, if that lowers the sum of theirs. */
void snug_exchange_copy(snug_nest_workspace *space, int copy, double cost);

/* Moves a placed copy to a random free place close by, if it finds one. Room then wanders through a
 * layout, and may reach the copies that need it. */
void snug_nudge_copy(snug_nest_workspace *space, int copy);
