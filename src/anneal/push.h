/* Makes a move valid, by pushing apart whatever it has brought too near. */
#pragma once

#include "anneal/trial.h"

/* Brings a moved copy inside the box of its bin's walls, if it fits there. */
void snug_anneal_confine(snug_anneal_trial *trial, int32_t number);

/* If `gives_way`, the moved copies are pushed back by the others, which stay. Otherwise they push
 * the others aside. Returns whether the layout is now valid, with a copy in every bin. */
bool snug_anneal_push_apart(snug_anneal_trial *trial, bool gives_way);
