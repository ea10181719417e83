/* Turns a table without overlaps into a layout. */
#pragma once

#include "nest/table.h"

/* Writes the record. Sprites move to whole numbers, and upright rectangles, which may not overlap
 * by even a touch, are pushed apart. Returns false when that fails, or, with `*out_of_memory` set,
 * for want of memory. */
bool snug_finish(snug_table *table, snug_record *record, bool *out_of_memory);

/* Sets the plan's size to the least that holds the parts. */
void snug_fit_size(snug_table *table);

/* To the seventh digit of `scale`. */
double snug_round_length(double length, double scale);
