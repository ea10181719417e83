/* The weights with which a beam search ranks its layouts. No one setting suits every instance, so
 * each search draws its own. */
#pragma once

#include "base/random.h"
#include "rect/beam/search.h"

/* A number between `centre` over `spread` and `centre` times `spread`. */
double snug_jitter(snug_random *random, double centre, double spread);

/* Sets the task's weights and its pieces' gains. Returns about how many pieces a full box holds. */
double snug_choose_style(snug_beam_task *task, snug_random *random);
