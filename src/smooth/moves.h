/* Where searches start, and how they hop from one basin to another. */
#pragma once

#include "smooth/relax.h"

enum { SNUG_MOST_CLUSTERS = 100 };

static inline double snug_chance(snug_model *self) {
  return snug_random_unit(&self->random);
}

/* Gives a body one of its allowed angles at random. */
void snug_turn_body(snug_model *self, int body);

/* Moves a body to the roomiest of some random points; among clusters, near one of its own. */
void snug_move_to_vacancy(snug_model *self, int body);

/* Disturbs a relaxed state: swaps two bodies, moves or turns one, or shakes some. */
void snug_hop(snug_model *self);

/* Places the state's bodies afresh, at random or on a lattice, and sizes an open container. */
void snug_scatter(snug_model *self);

/* The start of Romanova et al.: one disc for each cluster is grown in the container, lines are
 * drawn between the discs, and the bodies are scaled up inside them. The discs follow the clusters'
 * areas. Unless `in_full`, as in the paper, they may stop growing early, which varies the start.
 * The state must hold its bodies cluster by cluster. */
void snug_start_clusters(snug_model *self, bool in_full);
