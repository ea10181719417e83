/* Where searches start (starts.c), and how they hop from one minimum to another (hops.c). */
#pragma once

#include "smooth/relax.h"

/* Gives the world a body for every copy that is not a misfit, cluster by cluster. */
void snug_smooth_add_all_copies(snug_smooth_world *self, const snug_outcome *outcome);

/* Places the bodies afresh, at random or on a lattice, and sizes an open container. */
void snug_smooth_scatter(snug_smooth_world *self);

/* The part of that for the goal "circle" (disc_starts.c), once the disc has a size. */
void snug_smooth_scatter_in_disc(snug_smooth_world *self, bool are_similar);

/* The start of Romanova et al.: one disc for each cluster is grown in the container, lines are
 * drawn between the discs, and the bodies are scaled up inside them. The discs follow the clusters'
 * areas. Unless `in_full`, as in the paper, they may stop growing early, which varies the start. */
void snug_smooth_start_clusters(snug_smooth_world *self, bool in_full);

/* For "sparse": puts the bodies where a layout has their items' copies, and the lines between its
 * clusters. A body that it lacks goes to the middle of its cluster. The layout may overlap. */
void snug_smooth_resume_clusters(snug_smooth_world *self, snug_layout layout);

/* Gives a body one of its allowed angles at random. */
void snug_smooth_turn_body(snug_smooth_world *self, int body);

/* Moves a body to the emptiest of some random points. For "sparse" they lie in its cluster. */
void snug_smooth_move_to_vacancy(snug_smooth_world *self, int body);

/* Disturbs a relaxed state: swaps two bodies, moves or turns one, or shakes some. */
void snug_smooth_hop(snug_smooth_world *self);
