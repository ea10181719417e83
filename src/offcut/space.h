/* One bin and all that lies in it, as convex pieces in a grid of cells. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

typedef struct snug_offcut_piece {
  snug_convex convex;
  snug_box box;
  const snug_shape *shape;
  double distance; /* that a copy must keep from it */
  bool is_box;     /* it fills its box */
  bool is_copy;
  bool removed;
  uint64_t query; /* the last that met it */
} snug_offcut_piece;

/* Puts a piece in a cell's list. Link 0 ends a list. */
typedef struct snug_offcut_link {
  uint32_t piece, next;
} snug_offcut_link;

typedef struct snug_offcut_space {
  snug_run *run;
  const snug_instance *instance;
  const snug_container *container;
  double touch, precision; /* the tolerances, at the container's size */

  snug_offcut_piece *pieces;
  snug_offcut_link *links;
  uint32_t *cells; /* each one's first link */
  size_t piece_count, piece_room, link_count, link_room, cell_room;
  int side; /* in cells */
  snug_vec cells_a_length;
  uint64_t query;

  double work;                    /* not yet charged */
  double work_limit, deadline;    /* of the stage in hand */
  double kept_work, kept_seconds; /* that no stage may spend */
  bool stage_over;
} snug_offcut_space;

/* Is shown a piece, and returns true to end the query. */
typedef bool snug_offcut_visitor(void *context, const snug_offcut_piece *piece);

/* Keeps this share of what is left of the run's budget from the stages, until the next call. */
void snug_offcut_keep_back(snug_offcut_space *self, double share);

/* Begins a stage that may spend this share of the rest. */
void snug_offcut_begin_stage(snug_offcut_space *self, double share);

/* Adds work, and says whether the stage goes on. It does not once memory has run out. */
bool snug_offcut_spend(snug_offcut_space *self, double work);

/* A piece of a shape that lies at `position`, as a placement gives it. */
snug_offcut_piece snug_offcut_piece_of(const snug_shape *shape, snug_pose pose, snug_vec position,
                                       int index);

/* The first makes the space an empty bin that expects so many copies, and the second adds one. If
 * either returns false, the space lacks some piece and must be opened again before it is used. */
bool snug_offcut_open(snug_offcut_space *self, int container, size_t copies);
bool snug_offcut_add(snug_offcut_space *self, snug_placement placement);

/* Visits the pieces that may meet a box, and returns whether the visitor ended the query. */
bool snug_offcut_query(snug_offcut_space *self, snug_box box, snug_offcut_visitor *visit,
                       void *context);
