#include "grid/selection.h"

#include "grid/tuning.h"

#include "search/layout.h"

#include <string.h>

snug_grid_choice snug_grid_choice_make(snug_arena *arena, const snug_circle_grid *grid) {
  return (snug_grid_choice){grid, SNUG_NEW(arena, int32_t, snug_grid_most_circles(grid)), 0,
                            SNUG_NO_LAYOUT};
}

void snug_grid_choice_place(const snug_grid_choice *self, snug_layout *layout) {
  for (int32_t i = 0; i < self->count; i++) {
    int item = self->sites[i] / self->grid->nodes, node = self->sites[i] % self->grid->nodes;
    snug_layout_add(layout, (snug_placement){item, .position = snug_grid_point(self->grid, node)});
  }
}

bool snug_grid_choice_write(const void *source, snug_arena *arena, snug_layout *layout) {
  const snug_grid_choice *self = source;
  if (!snug_layout_init(arena, (size_t)self->count, 0, layout)) {
    return false;
  }
  snug_grid_choice_place(self, layout);
  return true;
}

snug_grid_selection snug_grid_selection_make(snug_arena *arena, const snug_circle_grid *grid) {
  size_t sites = (size_t)grid->kinds * (size_t)grid->nodes;
  return (snug_grid_selection){.chosen = snug_grid_choice_make(arena, grid),
                               .blockers = SNUG_NEW(arena, uint32_t, sites),
                               .position = SNUG_NEW(arena, int32_t, sites),
                               .counts = SNUG_NEW(arena, int32_t, (size_t)grid->kinds)};
}

void snug_grid_selection_clear(snug_grid_selection *self) {
  const snug_circle_grid *grid = self->chosen.grid;
  for (int32_t i = 0; i < self->chosen.count; i++) {
    self->position[self->chosen.sites[i]] = 0;
  }
  self->chosen = (snug_grid_choice){grid, self->chosen.sites, .count = 0};
  for (int kind = 0; kind < grid->kinds; kind++) {
    self->counts[kind] = 0;
    self->chosen.quality.missing += grid->least[kind];
    for (int node = 0; node < grid->nodes; node++) {
      self->blockers[kind * grid->nodes + node] = snug_grid_allows(grid, kind, node) ? 0 : 1;
    }
  }
  self->work += GRID_CLEAR_WORK * grid->kinds * grid->nodes;
}

typedef uint32_t four_counts __attribute__((vector_size(16)));

/* The search spends most of its time here, so this takes four nodes at a time. */
static void add_to_stretch(uint32_t *counts, snug_grid_stretch stretch, uint32_t change) {
  int node = stretch.first;
  for (four_counts four; node + 4 <= stretch.end; node += 4) {
    memcpy(&four, counts + node, sizeof four);
    four += change;
    memcpy(counts + node, &four, sizeof four);
  }
  for (; node < stretch.end; node++) {
    counts[node] += change;
  }
}

/* Counts a site in or out, for a `change` of 1 or -1: among its kind, in the quality, and as a
 * blocker of every site that conflicts with it. */
static void count_site(snug_grid_selection *self, int site, int change) {
  const snug_circle_grid *grid = self->chosen.grid;
  int kind = site / grid->nodes, node = site % grid->nodes;
  self->chosen.quality.missing -= snug_max(0, grid->least[kind] - self->counts[kind]);
  self->counts[kind] += change;
  self->chosen.quality.missing += snug_max(0, grid->least[kind] - self->counts[kind]);
  self->chosen.quality.cost -= change * snug_grid_value(grid, site);
  for (int other = 0; other < grid->kinds; other++) {
    const snug_grid_stencil *stencil = &grid->conflicts[kind * grid->kinds + other];
    uint32_t *blockers = self->blockers + (size_t)other * (size_t)grid->nodes;
    for (int dy = 1 - stencil->rows; dy < stencil->rows; dy++) {
      snug_grid_stretch stretches[2];
      for (int i = snug_grid_stretches(grid, stencil, node, dy, stretches) - 1; i >= 0; i--) {
        add_to_stretch(blockers, stretches[i], (uint32_t)change);
      }
    }
    blockers[node] += snug_grid_centres_clash(grid, kind, other) ? (uint32_t)change : 0;
    self->work += 10 + 8 * stencil->rows + stencil->size / 8;
  }
}

void snug_grid_selection_add(snug_grid_selection *self, int site) {
  self->chosen.sites[self->chosen.count++] = site;
  self->position[site] = self->chosen.count;
  count_site(self, site, 1);
}

void snug_grid_selection_remove(snug_grid_selection *self, int site) {
  int last = self->chosen.sites[--self->chosen.count];
  self->chosen.sites[self->position[site] - 1] = last;
  self->position[last] = self->position[site];
  self->position[site] = 0;
  count_site(self, site, -1);
}
