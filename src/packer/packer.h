/* A container that is filled and emptied one rectangle at a time. A call that runs out of memory
 * returns false and changes nothing. */
#pragma once

#include "geom/units.h"
#include "packer/room.h"
#include "packer/tuning.h"

/* A rectangle to add. Its angles are those at which it lies flat and turned, NaN if it may not. */
typedef struct snug_packer_item {
  snug_vec size;
  double angles[2];
} snug_packer_item;

typedef struct snug_packer_record {
  snug_packer_box box; /* grown by the gap, upwards and to the right */
  snug_vec size;       /* of the item, before it is turned */
  double angle;
  int32_t next_key; /* in the list of free keys */
  bool in_use;
} snug_packer_record;

typedef struct snug_packer {
  snug_arena arena;
  snug_packer_room room;
  snug_units units;
  int64_t gap, margin;
  int32_t next_key;  /* that the next rectangle gets; freed keys are used again */
  int32_t key_count; /* how many have ever been used */
  snug_packer_record *pages[SNUG_MOST_COPIES / SNUG_PACKER_PAGE + 1];
} snug_packer;

/* Starts a zeroed packer on the instance's container, a box, and keeps nothing of the instance.
 * `align` is 0 for none. The caller releases the arena, whether or not this succeeds. */
bool snug_packer_init(snug_packer *packer, snug_allocator *allocator, const snug_instance *instance,
                      double align);

/* Neither side may shrink. */
void snug_packer_grow(snug_packer *packer, snug_vec size);

/* If there is room, the item gets the key `next_key`, which must be below SNUG_MOST_COPIES. */
bool snug_packer_add(snug_packer *packer, snug_packer_item item, bool *placed);

/* The record of a key, or NULL if that is not in use. */
const snug_packer_record *snug_packer_record_of(const snug_packer *packer, int64_t key);

/* The key must be in use. */
bool snug_packer_remove(snug_packer *packer, int32_t key);

/* Whether a length is a whole number of the packer's units. */
bool snug_packer_is_exact(const snug_packer *packer, double length);
