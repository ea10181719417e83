/* The weights with which a beam search ranks its layouts. No one setting suits every instance, so
 * each search draws its own, from the ranges in tuning.h. */
#pragma once

#include "rect/beam/search.h"
#include "rect/beam/tuning.h"

double snug_draw_jitter(snug_random *random, snug_jitter jitter);

/* Sets the task's weights and its kinds' gains. Returns about how many copies a full box holds. */
double snug_draw_rank_weights(snug_beam_task *task, snug_random *random);
