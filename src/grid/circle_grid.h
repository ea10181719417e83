/* The nodes on which circles may be centred, and which pairs of them conflict. Each item is a kind.
 * Conflicts depend only on the offset between two nodes, so a stencil holds them, never a graph. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

#include <stdlib.h>

/* Offsets in nodes. For each |dy| below `rows`, those with `hole[|dy|]` < |dx| <= `reach[|dy|]`. A
 * row without a hole has -1. */
typedef struct snug_grid_stencil {
  int rows;
  int *reach, *hole;
  double size; /* at most this many offsets */
} snug_grid_stencil;

typedef struct snug_grid_options {
  int columns, rows; /* 0 to have them chosen */
  /* The value of a kind at a point, on worker 0; NULL for the items' own values. */
  double (*value)(void *context, int32_t item, snug_vec centre);
  void *context;
} snug_grid_options;

/* A site is a kind at a node: kind * nodes + row * columns + column. */
typedef struct snug_circle_grid {
  const snug_instance *instance;
  int columns, rows, nodes, kinds;
  snug_vec origin, spacing;
  double tolerance;             /* distances may fall short by this */
  double *room;                 /* by node: the largest radius that walls and obstacles allow */
  double *site_values;          /* by site, or NULL */
  double *values;               /* by kind; with site values, the greatest */
  int32_t *site_counts;         /* by kind: the nodes that have room for it */
  int32_t *least, *most;        /* copies, by kind */
  snug_grid_stencil *conflicts; /* by kind * kinds + other kind */
  snug_grid_stencil *discs;     /* by kind: the nodes strictly inside it, gap included */
} snug_circle_grid;

/* A grid that has only its nodes: their numbers, origin and spacing. */
snug_circle_grid snug_grid_of_nodes(const snug_instance *instance, int container,
                                    snug_grid_options options);

/* Sets `*refusal` instead when the grid is too large. Returns false when out of memory. */
bool snug_grid_build(snug_run *run, const snug_instance *instance, int container,
                     snug_grid_options options, snug_circle_grid *self, const char **refusal);

static inline double snug_grid_radius(const snug_circle_grid *self, int kind) {
  return self->instance->items[kind].shape.radius;
}

static inline bool snug_grid_allows(const snug_circle_grid *self, int kind, int node) {
  return self->room[node] >= snug_grid_radius(self, kind) - self->tolerance;
}

static inline double snug_grid_value(const snug_circle_grid *self, int site) {
  return self->site_values ? self->site_values[site] : self->values[site / self->nodes];
}

static inline snug_vec snug_grid_point(const snug_circle_grid *self, int node) {
  int row = node / self->columns;
  return (snug_vec){self->origin.x + node % self->columns * self->spacing.x,
                    self->origin.y + row * self->spacing.y};
}

/* The most circles that any selection can hold. */
size_t snug_grid_most_circles(const snug_circle_grid *self);

/* How far apart the centres of two kinds may be while one lies inside the other. It is negative if
 * neither can. */
double snug_grid_nesting_reach(const snug_circle_grid *self, int kind, int other);

/* A stretch of one row of nodes, from node `first` up to `end` - 1. */
typedef struct snug_grid_stretch {
  int first, end;
} snug_grid_stretch;

/* The one or two stretches of a stencil's row `dy` about a node, cut to the grid. Returns how many.
 */
static inline int snug_grid_stretches(const snug_circle_grid *self,
                                      const snug_grid_stencil *stencil, int node, int dy,
                                      snug_grid_stretch *stretches) {
  int row = node / self->columns + dy, column = node % self->columns;
  if (row < 0 || row >= self->rows) {
    return 0;
  }
  int reach = stencil->reach[abs(dy)], hole = stencil->hole[abs(dy)], base = row * self->columns;
  int first = column > reach ? column - reach : 0;
  int end = column + reach < self->columns ? column + reach + 1 : self->columns;
  stretches[0] = (snug_grid_stretch){base + first, base + (hole < 0 ? end : column - hole)};
  stretches[1] = (snug_grid_stretch){base + column + hole + 1, base + end};
  return hole < 0 ? 1 : 2;
}

/* Whether two kinds, of which one fits inside the other, still may not share a node. The paper
 * never lets them. We make an exception for a pipe, which is a circle with an inner radius. */
static inline bool snug_grid_centres_clash(const snug_circle_grid *self, int kind, int other) {
  const snug_shape *a = &self->instance->items[kind].shape,
                   *b = &self->instance->items[other].shape;
  const snug_shape *outer = a->radius > b->radius ? a : b;
  return self->conflicts[kind * self->kinds + other].hole[0] >= 0 &&
         outer->inner_radius == outer->radius;
}
