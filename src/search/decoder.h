/* Turns an order of the copies into a numbered layout. This is the part that all placers share: the
 * list of copies that wait, the bins, and the layout that they write. A copy's turn is an index
 * into its item's list of angles. */
#pragma once

#include "base/run.h"
#include "objective/copies.h"

typedef struct snug_decoder snug_decoder;

/* Places what it can of the waiting copies in one empty container, through snug_decoder_put. A long
 * call ends early when the run stops. */
typedef void snug_placer(void *state, snug_run *run, snug_decoder *decoder, int container);

struct snug_decoder {
  snug_copies layout;
  snug_placer *place;
  void *placer_state;

  /* The caller sets these before each decoding, which uses `waiting` up. */
  int32_t *waiting; /* every copy once, in the order in which to place them */
  int32_t *turns;   /* by copy */
  bool has_turns;   /* without them the placer chooses */

  int32_t waiting_count;
  size_t *first_turn; /* by item: where its turns begin in `turned`; one more entry ends the last */
  snug_copy *turned;  /* a copy of each item at each of its angles */
  int32_t *stock;     /* by container: how many more bins of it are worth opening */
};

/* Leaves the placer to be set. Returns false when out of memory. */
bool snug_decoder_init(snug_arena *arena, const snug_instance *instance, snug_decoder *self);

/* Makes the layout. Bins are filled one after another, each from all the copies that still wait. */
void snug_decode(snug_decoder *self, snug_run *run);

static inline int32_t snug_decoder_item(const snug_decoder *self, int32_t copy) {
  return self->layout.copies[copy].placement.item;
}

/* Puts a copy in the newest bin. */
static inline void snug_decoder_put(snug_decoder *self, int32_t number, int32_t turn,
                                    snug_vec position) {
  snug_copy *copy = &self->layout.copies[number];
  *copy = self->turned[self->first_turn[copy->placement.item] + (size_t)turn];
  snug_copies_place(&self->layout, number, position, copy->placement.angle,
                    self->layout.bin_count - 1);
}
