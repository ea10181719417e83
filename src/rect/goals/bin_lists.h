/* Copies shared out among bins, as lists that are cheap to take apart and join. */
#pragma once

#include "rect/workspace.h"

#define SNUG_NO_SLOT UINT32_MAX

/* How many bins there may be beyond one for each copy. */
enum { SNUG_SPARE_BINS = 4 };

typedef struct snug_load {
  int container;
  uint32_t first, count; /* its slots, from the top of the bin down */
  double area;
} snug_load;

typedef struct snug_binning {
  const snug_rect_instance *rects;
  snug_rect_placement *slots;
  uint32_t *next; /* by slot */
  uint32_t first_free, used;
  snug_load *bins;
  uint32_t bin_count;
  snug_load loose; /* the copies in no bin; only their faces mean anything */
} snug_binning;

bool snug_binning_init(snug_arena *arena, const snug_rect_instance *rects, snug_binning *self);

void snug_binning_clear(snug_binning *self);

void snug_binning_copy(snug_binning *to, const snug_binning *from);

/* A new, empty bin at the end. */
snug_load *snug_binning_open(snug_binning *self, int container);

/* Adds spots, which must go from the bottom up and lie no lower than those already there. */
void snug_binning_push(snug_binning *self, snug_load *load, const snug_rect_placement *spots,
                       uint32_t count);

/* Takes out the top `count` spots, and writes them from the bottom up. */
void snug_binning_pop(snug_binning *self, snug_load *load, uint32_t count,
                      snug_rect_placement *spots);

/* Writes all of a load's spots from the bottom up. */
void snug_binning_read(const snug_binning *self, const snug_load *load, snug_rect_placement *spots);

/* Makes a bin's copies loose. The last bin takes its place. */
void snug_binning_close(snug_binning *self, uint32_t bin);

double snug_binning_cost(const snug_binning *self);

/* The bin that is least full for its size. There must be one. */
uint32_t snug_binning_emptiest(const snug_binning *self);

/* How many more bins of a container may be opened. */
int64_t snug_binning_spare(const snug_binning *self, int container);
