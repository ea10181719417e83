/* One thread's working state: a plan whose parts may overlap, with their turned figures, an index
 * of their boxes, and the weight of each pair. */
#pragma once

#include "base/random.h"
#include "nest/plan.h"

#include <stddef.h>

enum { SNUG_SLABS = 64 };

typedef struct snug_body {
  snug_box box; /* where it lies, with its clearance added */
  snug_vec at;
  snug_figure figure;
  double turned_to;
  int slabs[2][2]; /* the first and last along each axis */
} snug_body;

/* Two bodies that overlap. A part that passes a wall collides with itself. */
typedef struct snug_collision {
  int part, other;
  double amount;
} snug_collision;

/* A part tried at a place. */
typedef struct snug_trial {
  int part, sheet;
  const snug_figure *figure;
  snug_vec at;
} snug_trial;

typedef struct snug_table snug_table;

/* The hot loops; overlap.h describes them. */
typedef struct snug_overlap_kernels {
  double (*cost)(snug_table *table, const snug_trial *trial, double limit);
  int (*collisions)(snug_table *table, int part, snug_collision *collisions);
} snug_overlap_kernels;

struct snug_table {
  const snug_stock *stock;
  snug_run *run;
  int worker;
  snug_random random;
  double work, polled_at;
  snug_overlap_kernels kernels;

  snug_plan plan;
  snug_body *bodies;
  int body_count;
  snug_figure spare; /* room for any part */

  /* Sets of bodies, `words` long. Along each axis the plane is cut into slabs, and the bodies near
   * a box are those that start by its last slab and end from its first. */
  int words;
  uint64_t *starting_by[2], *ending_from[2], *on_sheet;
  snug_vec slab_origin, slabs_per_length;

  /* Past 128 bodies, far-fetched pairs share a weight. */
  float *weights;
  int weights_per_body;
};

/* Returns false when out of memory. */
bool snug_table_init(snug_run *run, snug_arena *arena, const snug_stock *stock, snug_table *table);

/* Lays out a plan, which may be the table's own after a change. The weights stay. */
void snug_table_load(snug_table *table, const snug_plan *plan);

void snug_table_place(snug_table *table, int part, snug_spot spot);

void snug_table_reset_weights(snug_table *table);

/* Whether the run goes on. Cheap enough for every move. */
bool snug_table_continues(snug_table *table);

/* Where on a sheet parts may lie: the walls' bounding box less the margin. */
static inline snug_box snug_table_room(const snug_table *table, int sheet) {
  snug_box box = table->stock->instance->containers[table->plan.sheets[sheet]].box;
  double margin = table->stock->margin;
  return (snug_box){{box.min.x + margin, box.min.y + margin},
                    {(isinf(box.max.x) ? table->plan.size.x : box.max.x) - margin,
                     (isinf(box.max.y) ? table->plan.size.y : box.max.y) - margin}};
}

static inline double snug_table_radius(const snug_table *table, int sheet) {
  return table->stock->instance->containers[table->plan.sheets[sheet]].radius;
}

static inline float *snug_table_weight(const snug_table *table, int one, int other) {
  int low = one < other ? one : other, high = one < other ? other : one;
  return &table->weights[low * table->weights_per_body + (high & (table->weights_per_body - 1))];
}

static inline int snug_slab(double place, double origin, double per_length) {
  return (int)snug_max(0, snug_min((place - origin) * per_length, SNUG_SLABS - 1));
}

/* The sets whose intersection holds every body near a box. */
typedef struct snug_vicinity {
  const uint64_t *sets[5];
} snug_vicinity;

static inline snug_vicinity snug_table_vicinity(const snug_table *table, snug_box box, int sheet) {
  snug_vec origin = table->slab_origin, scale = table->slabs_per_length;
  ptrdiff_t words = table->words;
  return (snug_vicinity){{table->starting_by[0] + words * snug_slab(box.max.x, origin.x, scale.x),
                          table->starting_by[1] + words * snug_slab(box.max.y, origin.y, scale.y),
                          table->ending_from[0] + words * snug_slab(box.min.x, origin.x, scale.x),
                          table->ending_from[1] + words * snug_slab(box.min.y, origin.y, scale.y),
                          table->on_sheet + words * sheet}};
}

static inline uint64_t snug_vicinity_word(const snug_vicinity *near, int word) {
  return near->sets[0][word] & near->sets[1][word] & near->sets[2][word] & near->sets[3][word] &
         near->sets[4][word];
}

static inline double snug_chance_at(snug_table *table) {
  return snug_random_unit(&table->random);
}

static inline int snug_pick(snug_table *table, int count) {
  return (int)snug_random_below(&table->random, (uint32_t)count);
}
