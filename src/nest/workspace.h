/* One searcher's working state: a layout whose copies may overlap, their turned colliders, an index
 * of their boxes, and the weight of each pair. `snug_nest_place` and `snug_nest_load` keep the
 * colliders and the index in step with the layout. */
#pragma once

#include "base/random.h"
#include "nest/layout.h"

#include <stddef.h>

/* Weights come in blocks of this many, so that loops over them compile to vector code. */
enum { SNUG_WEIGHT_BLOCK = 8 };

typedef struct snug_nest_body {
  snug_box box; /* where it lies, with its clearance added */
  snug_vec at;
  snug_collider collider;
  double turned_to;           /* the angle that the collider has */
  const snug_shadow *shadows; /* by scale, at about that angle */
  int slabs[2][2];            /* the first and last along each axis */
} snug_nest_body;

/* Two bodies that overlap. A copy that passes a wall collides with itself. */
typedef struct snug_collision {
  int copy, other;
  double amount;
} snug_collision;

/* A copy tried at a place. */
typedef struct snug_nest_trial {
  int copy, bin;
  const snug_collider *collider;
  snug_vec at;
} snug_nest_trial;

enum { SNUG_BATCH = 16 };

/* A copy tried at several places near each other, given as offsets from a middle. In a bin with
 * straight walls, all must be as far within them as the copy can be. */
typedef struct snug_nest_batch {
  snug_nest_trial middle;
  float x[SNUG_BATCH], y[SNUG_BATCH];
} snug_nest_batch;

typedef struct snug_nest_workspace snug_nest_workspace;

typedef struct snug_cell {
  int column, row;
} snug_cell;

/* The cells that a scan works on. Row 0 stays empty, and rows 1 to `rows` show a part of a bin. */
typedef struct snug_window {
  uint16_t *cells;
  int columns, rows, stride;
} snug_window;

enum {
  SNUG_WINDOW_SPARE = 2, /* rows and columns beyond those that the part fills */
  /* No window is longer, with the padding that vector code runs into. */
  SNUG_WINDOW_SIDE = 2 * NEST_LONGEST_SHADOW + NEST_FAR_TRAVEL + 3 * SNUG_SHADOW_BLOCK,
};

/* The hot loops; overlap/kernels.h describes them. */
typedef struct snug_overlap_kernels {
  void (*costs)(snug_nest_workspace *space, const snug_nest_batch *batch, float limit,
                float found[SNUG_BATCH]);
  int (*collisions)(snug_nest_workspace *space, int copy, const bool *skipped,
                    snug_collision *found);
  void (*add_shadow)(const snug_window *window, const snug_shadow *shadow, snug_cell at,
                     uint16_t weight);
  void (*sum_columns)(const snug_window *window);
  int (*best_cell)(const snug_window *window, const snug_shadow *shadow, snug_cell end,
                   snug_cell shunned, snug_cell *found);
} snug_overlap_kernels;

struct snug_nest_workspace {
  const snug_nest_instance *nest;
  snug_run *run;
  int worker;
  snug_random random;
  double steps;      /* counted this round; each piece of code adds about what it takes in time */
  double most_steps; /* past these, whatever is in hand is given up */
  double polled_at;  /* `steps` at the last look at the clock */
  snug_overlap_kernels kernels;

  snug_nest_layout layout;
  snug_nest_body *bodies;
  int body_count;
  uint16_t *window;    /* room for any scan */
  snug_collider spare; /* room for any copy */

  /* The copies that were placed or loaded since the separator last measured them. */
  int *moved, moved_count;
  bool *has_moved; /* by body */

  /* Sets of bodies, as bits in so many `words`. Along each axis the plane is cut into slabs. A body
   * is near a box if it starts no later than the last slab of the box, and ends no sooner than the
   * first. */
  int words;
  uint64_t *starting_by[2], *ending_from[2], *in_bin;
  snug_vec slab_origin, slabs_per_length;

  /* Each copy has a row, in which another body has the column of its number modulo the length. In a
   * large problem several pairs so share a weight, but they seldom collide at the same time. */
  float *weights;
  int weights_per_body;
};

/* Returns false when out of memory. */
bool snug_nest_workspace_init(snug_run *run, snug_arena *arena, const snug_nest_instance *nest,
                              snug_nest_workspace *space);

/* Takes on a layout, which may be the workspace's own after a change. The weights stay. */
void snug_nest_load(snug_nest_workspace *space, const snug_nest_layout *layout);

void snug_nest_place(snug_nest_workspace *space, int copy, snug_nest_placement placement);

void snug_nest_reset_weights(snug_nest_workspace *space);

/* Whether the run goes on, and steps are left. Cheap enough for every move. */
bool snug_nest_continues(snug_nest_workspace *space);

/* Where in a bin copies may lie: the walls' bounding box less the margin. */
static inline snug_box snug_nest_room(const snug_nest_workspace *space, int bin) {
  return snug_box_grown(snug_nest_walls(space->nest, &space->layout, bin), -space->nest->margin);
}

/* Above 0 for a round bin. */
static inline double snug_nest_bin_radius(const snug_nest_workspace *space, int bin) {
  if (space->nest->instance->goal == SNUG_DISC) {
    return space->layout.size.x / 2;
  }
  return space->nest->instance->containers[space->layout.bins[bin]].radius;
}

static inline float *snug_nest_weight(const snug_nest_workspace *space, int one, int other) {
  int low = one < other ? one : other, high = one < other ? other : one;
  int column = high & (space->weights_per_body - 1); /* the length is a power of two */
  return &space->weights[low * space->weights_per_body + column];
}

static inline int snug_slab(double place, double origin, double per_length) {
  return (int)snug_max(0, snug_min((place - origin) * per_length, NEST_SLABS - 1));
}

/* The sets whose intersection holds every body near a box. */
typedef struct snug_vicinity {
  const uint64_t *sets[5];
} snug_vicinity;

static inline snug_vicinity snug_nest_vicinity(const snug_nest_workspace *space, snug_box box,
                                               int bin) {
  snug_vec origin = space->slab_origin, scale = space->slabs_per_length;
  ptrdiff_t words = space->words;
  return (snug_vicinity){{space->starting_by[0] + words * snug_slab(box.max.x, origin.x, scale.x),
                          space->starting_by[1] + words * snug_slab(box.max.y, origin.y, scale.y),
                          space->ending_from[0] + words * snug_slab(box.min.x, origin.x, scale.x),
                          space->ending_from[1] + words * snug_slab(box.min.y, origin.y, scale.y),
                          space->in_bin + words * bin}};
}

static inline uint64_t snug_vicinity_word(const snug_vicinity *near, int word) {
  return near->sets[0][word] & near->sets[1][word] & near->sets[2][word] & near->sets[3][word] &
         near->sets[4][word];
}

/* The body that the lowest bit of a set's word stands for. `bits &= bits - 1` clears that bit. */
static inline int snug_lowest_body(int word, uint64_t bits) {
  return 64 * word + __builtin_ctzll(bits);
}

/* A random number in [0, 1). */
static inline double snug_nest_random(snug_nest_workspace *space) {
  return snug_random_unit(&space->random);
}

/* A random whole number in [0, count). */
static inline int snug_nest_pick(snug_nest_workspace *space, int count) {
  return (int)snug_random_below(&space->random, (uint32_t)count);
}
