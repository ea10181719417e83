#include "grid/selection.h"

#include <string.h>

size_t snug_selection_capacity(const snug_lattice *lattice) {
  size_t capacity = 0;
  for (int kind = 0; kind < lattice->kinds; kind++) {
    capacity += (size_t)lattice->most[kind];
  }
  return capacity;
}

bool snug_selection_init(snug_arena *arena, const snug_lattice *lattice, snug_selection *self) {
  size_t sites = (size_t)lattice->kinds * (size_t)lattice->nodes;
  *self = (snug_selection){.lattice = lattice,
                           .blockers = SNUG_NEW(arena, uint32_t, sites),
                           .place = SNUG_NEW(arena, int32_t, sites),
                           .sites = SNUG_NEW(arena, int32_t, snug_selection_capacity(lattice)),
                           .counts = SNUG_NEW(arena, int32_t, (size_t)lattice->kinds)};
  return !arena->failed;
}

void snug_selection_clear(snug_selection *self) {
  const snug_lattice *lattice = self->lattice;
  while (self->count > 0) {
    self->place[self->sites[--self->count]] = 0;
  }
  self->value = self->shortfall = 0;
  for (int kind = 0; kind < lattice->kinds; kind++) {
    self->counts[kind] = 0;
    self->shortfall += lattice->least[kind];
    for (int node = 0; node < lattice->nodes; node++) {
      self->blockers[kind * lattice->nodes + node] = !snug_lattice_allows(lattice, kind, node);
    }
  }
  self->work += (double)lattice->kinds * lattice->nodes;
}

typedef uint32_t four_counts __attribute__((vector_size(16)));

static void add_to_stretch(uint32_t *counts, snug_stretch stretch, uint32_t change) {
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

static void change_blockers(snug_selection *self, int site, uint32_t change) {
  const snug_lattice *lattice = self->lattice;
  int kind = site / lattice->nodes, node = site % lattice->nodes;
  for (int other = 0; other < lattice->kinds; other++) {
    const snug_stencil *stencil = &lattice->conflicts[kind * lattice->kinds + other];
    uint32_t *blockers = self->blockers + (size_t)other * (size_t)lattice->nodes;
    for (int dy = 1 - stencil->rows; dy < stencil->rows; dy++) {
      snug_stretch stretches[2];
      for (int i = snug_stencil_stretches(lattice, stencil, node, dy, stretches); i-- > 0;) {
        add_to_stretch(blockers, stretches[i], change);
      }
    }
    blockers[node] += snug_lattice_centres_clash(lattice, kind, other) ? change : 0;
    self->work += 10 + 8 * stencil->rows + stencil->size / 8;
  }
}

void snug_selection_add(snug_selection *self, int site) {
  int kind = site / self->lattice->nodes;
  self->sites[self->count] = site;
  self->place[site] = ++self->count;
  self->shortfall -= self->counts[kind]++ < self->lattice->least[kind];
  self->value += snug_lattice_value(self->lattice, site);
  change_blockers(self, site, 1);
}

void snug_selection_remove(snug_selection *self, int site) {
  int kind = site / self->lattice->nodes, last = self->sites[--self->count];
  self->sites[self->place[site] - 1] = last;
  self->place[last] = self->place[site];
  self->place[site] = 0;
  self->shortfall += --self->counts[kind] < self->lattice->least[kind];
  self->value -= snug_lattice_value(self->lattice, site);
  change_blockers(self, site, UINT32_MAX);
}
