/* The search for one sheet without any waste. */
#pragma once

#include "base/random.h"
#include "jigsaw/forms.h"

typedef struct snug_jigsaw_sheet {
  int count;     /* 0 for no sheet */
  uint64_t hash; /* of which shapes it holds, wherever they lie */
  snug_placement placements[JIGSAW_MOST_COPIES];
} snug_jigsaw_sheet;

typedef struct snug_jigsaw_beam {
  snug_run *run;
  const snug_jigsaw_forms *forms;
  snug_random random;
  int32_t *stock;    /* by item: the copies that a sheet may use, which the caller sets */
  uint32_t *chosen;  /* by hash: how often a sheet was the answer */
  double give_up_at; /* the work done by the run at which a search ends, which the caller sets */
  bool was_complete; /* the last search had room for every partial sheet */
} snug_jigsaw_beam;

static inline bool snug_jigsaw_continues(const snug_jigsaw_beam *beam) {
  return beam->run->work_done < beam->give_up_at && snug_run_continues(beam->run, 0);
}

/* Sets `sheet` to a full sheet that the verifier accepts, or to none. Of several, it takes the one
 * that it has given least often. Returns false when out of memory. */
bool snug_jigsaw_find_sheet(snug_jigsaw_beam *beam, int width, snug_jigsaw_sheet *sheet);
