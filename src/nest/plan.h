/* Where every part lies, and in which containers. */
#pragma once

#include "nest/stock.h"

enum { SNUG_LEFT_OUT = -1 };

typedef struct snug_spot {
  snug_vec at; /* of the figure's origin */
  double angle;
  int sheet; /* or SNUG_LEFT_OUT */
} snug_spot;

/* A sheet is one container in use. Every goal but "bins" has one. */
typedef struct snug_plan {
  snug_spot *spots; /* by part */
  int32_t *sheets;  /* each one's container */
  int sheet_count;
  snug_vec size; /* closes the sides that the goal leaves open */
} snug_plan;

/* A valid plan with its layout. One is better when it lacks fewer copies, and then by its cost. */
typedef struct snug_record {
  snug_plan plan;
  snug_layout layout;
  double lacking; /* infinite while there is no record */
  double cost;    /* the objective, negated for "fill" */
} snug_record;

/* How many sheets a plan has room for. */
static inline int snug_most_sheets(const snug_stock *stock) {
  return stock->instance->goal == SNUG_BINS ? stock->part_count + 1 : 1;
}

/* Every part starts left out. Each returns false when out of memory. */
bool snug_plan_init(snug_arena *arena, const snug_stock *stock, snug_plan *plan);
bool snug_record_init(snug_arena *arena, const snug_stock *stock, snug_record *record);

void snug_plan_copy(const snug_stock *stock, snug_plan *to, const snug_plan *from);
void snug_record_copy(const snug_stock *stock, snug_record *to, const snug_record *from);

/* The bounding box of a sheet's container, without the margin taken off. */
snug_box snug_plan_walls(const snug_stock *stock, const snug_plan *plan, int sheet);

/* Works out the record's `lacking` and `cost` from its plan. */
void snug_record_score(const snug_stock *stock, snug_record *record);

bool snug_record_beats(const snug_record *one, const snug_record *other);

/* Makes a record of another method's layout. */
void snug_record_read(const snug_stock *stock, const snug_outcome *earlier, snug_record *record);
