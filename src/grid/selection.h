/* A set of sites without conflicts, which knows for every site how many chosen ones block it. */
#pragma once

#include "grid/lattice.h"

typedef struct snug_selection {
  const snug_lattice *lattice;
  uint32_t *blockers; /* by site; a site that walls rule out always has one */
  int32_t *place;     /* by site: its position in `sites` plus one, or 0 */
  int32_t *sites;
  int32_t count;
  int32_t *counts; /* by kind */
  double value;
  double shortfall; /* the required copies that are missing */
  double work;
} snug_selection;

/* Room for any selection's sites. */
size_t snug_selection_capacity(const snug_lattice *lattice);

bool snug_selection_init(snug_arena *arena, const snug_lattice *lattice, snug_selection *self);

void snug_selection_clear(snug_selection *self);

/* The site must be free: no blockers. */
void snug_selection_add(snug_selection *self, int site);

void snug_selection_remove(snug_selection *self, int site);
