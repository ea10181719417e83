/* A set of sites without conflicts, which knows for every site how many chosen ones block it. */
#pragma once

#include "grid/circle_grid.h"
#include "search/quality.h"

/* The chosen sites alone, which is all that a layout needs. */
typedef struct snug_grid_choice {
  const snug_circle_grid *grid;
  int32_t *sites;
  int32_t count;
  snug_quality quality; /* the required copies that are missing, and the negated value */
} snug_grid_choice;

typedef struct snug_grid_selection {
  snug_grid_choice chosen;
  uint32_t *blockers; /* by site; a site that walls rule out always has one */
  int32_t *position;  /* by site: its index in `chosen.sites` plus one, or 0 */
  int32_t *counts;    /* by kind */
  double work;
} snug_grid_selection;

/* Makes a choice with room for any selection. It has no layout yet. Check `arena->failed`. */
snug_grid_choice snug_grid_choice_make(snug_arena *arena, const snug_circle_grid *grid);

/* Adds the chosen circles to the layout's newest bin. */
void snug_grid_choice_place(const snug_grid_choice *self, snug_layout *layout);

/* The snug_layout_writer whose source is a choice. */
bool snug_grid_choice_write(const void *source, snug_arena *arena, snug_layout *layout);

/* Check `arena->failed`, and clear the selection before its first use. */
snug_grid_selection snug_grid_selection_make(snug_arena *arena, const snug_circle_grid *grid);

void snug_grid_selection_clear(snug_grid_selection *self);

/* The site must have no blockers. */
void snug_grid_selection_add(snug_grid_selection *self, int site);

void snug_grid_selection_remove(snug_grid_selection *self, int site);
