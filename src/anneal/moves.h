/* The kinds of move. Each changes the trial's layout at random, and says what is left to do. */
#pragma once

#include "anneal/trial.h"

typedef enum snug_anneal_proposal {
  SNUG_ANNEAL_NO_MOVE,  /* the kind does not apply to the copy that it drew */
  SNUG_ANNEAL_VALID,    /* the layout is known to be valid */
  SNUG_ANNEAL_GIVE_WAY, /* the moved copies must give way to the others */
  SNUG_ANNEAL_PUSH,     /* they must push the others aside */
} snug_anneal_proposal;

/* `length` is about how far to go, for the kinds that have a choice. */
typedef snug_anneal_proposal snug_anneal_move(snug_anneal_trial *trial, double length);

/* Steps of one copy (steps.c). */
snug_anneal_move snug_anneal_slide;  /* in any direction, up to a contact */
snug_anneal_move snug_anneal_shove;  /* the same, pushing others aside */
snug_anneal_move snug_anneal_pull;   /* towards where a term wants it */
snug_anneal_move snug_anneal_swivel; /* by a small angle, if it turns freely */

/* Leaps of one or two copies (leaps.c). */
snug_anneal_move snug_anneal_swap_near;
snug_anneal_move snug_anneal_swap_any;
snug_anneal_move snug_anneal_dock;   /* to the side of another copy, swapping with what is there */
snug_anneal_move snug_anneal_jump;   /* to anywhere in any bin */
snug_anneal_move snug_anneal_rotate; /* to another allowed angle */
snug_anneal_move snug_anneal_trade;  /* for left-out copies of equal value */

/* Moves of all the copies in a window (groups.c). */
snug_anneal_move snug_anneal_shift_group;
snug_anneal_move snug_anneal_mirror_group;
snug_anneal_move snug_anneal_roll_group; /* its two parts change places */
snug_anneal_move snug_anneal_squeeze;    /* the open walls close in */

/* What the moves share (steps.c). */

/* A vector of this length, often along an axis. */
snug_vec snug_anneal_random_step(snug_anneal_trial *trial, double length);

/* Where a random term would like a copy to be, and the copy that lies there or else -1. Returns
 * false if that term has no wish. */
bool snug_anneal_aim(snug_anneal_trial *trial, int32_t number, snug_vec *point, int32_t *mate);

/* The part of a bin that is in use: its box, with open sides at the layout's size. */
snug_box snug_anneal_bin_box(const snug_anneal_trial *trial, int32_t bin);

/* A random point of the box. */
snug_vec snug_anneal_point_in(snug_anneal_trial *trial, snug_box box);
