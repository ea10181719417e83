/* The lowest free place for a copy in a bin, holes included. */
#pragma once

#include "offcut/space.h"
#include "offcut/tuning.h"

/* The nodes to which placements are held. */
typedef struct snug_offcut_nodes {
  snug_vec origin, spacing;
} snug_offcut_nodes;

/* The edge that counts as the floor. Heights are measured from it, and rows run along it. */
typedef enum snug_offcut_floor { SNUG_BOTTOM_EDGE, SNUG_LEFT_EDGE } snug_offcut_floor;

/* Turns a point of the bin into (along the floor, height), or back. */
static inline snug_vec snug_offcut_view(snug_offcut_floor floor, snug_vec point) {
  return floor == SNUG_LEFT_EDGE ? (snug_vec){point.y, point.x} : point;
}

/* How far the scan for one shape at one angle has come, seen from the floor. */
typedef struct snug_offcut_scan {
  bool begun;
  double angle;
  snug_vec at;
  double next_row;
} snug_offcut_scan;

/* An item's angles are numbered from 0, and the copy's own angle comes after them. */
enum { SNUG_OFFCUT_TURNS = OFFCUT_MOST_ANGLES + 1, SNUG_OFFCUT_ANY_TURN = -1 };

typedef struct snug_offcut_placer {
  snug_offcut_space space;
  const snug_offcut_nodes *nodes; /* by container; NULL if copies may lie anywhere */
  snug_offcut_floor floor;
  snug_offcut_piece *moving; /* room for the pieces of any item */
  const snug_item *scanned;  /* whose scans these are; set it to NULL when room is freed */
  snug_offcut_scan scans[SNUG_OFFCUT_TURNS];
} snug_offcut_placer;

/* The room that `moving` needs. */
size_t snug_offcut_most_pieces(const snug_instance *instance);

/* Opens the space, and forgets the scans. */
bool snug_offcut_start_bin(snug_offcut_placer *self, int container, size_t copies,
                           snug_offcut_floor floor);

/* Gives `copy` the position and angle at which its top is lowest, if that is at most `ceiling`.
 * `turn` picks one angle, or any. The copy is not added to the space. */
bool snug_offcut_place(snug_offcut_placer *self, snug_placement *copy, int turn, double ceiling);
