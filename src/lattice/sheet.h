/* One container's copies, and how they get there: a band of lattice for each kind, from the floor
 * up, and then single copies in the gaps. */
#pragma once

#include "lattice/choose.h"

typedef struct snug_lattice_sheet {
  snug_lattice_copy *copies;
  size_t count, capacity;
  double placed[LATTICE_MOST_KINDS];
  snug_lattice_choice choices[LATTICE_MOST_KINDS]; /* each kind's latest */
} snug_lattice_sheet;

/* What a sheet should hold. The kinds get their bands in the order of `items`: first for the copies
 * `required`, and then for the rest of those `wanted`. Both are indexed by item. */
typedef struct snug_lattice_order {
  int items[LATTICE_MOST_KINDS];
  double required[LATTICE_MOST_KINDS], wanted[LATTICE_MOST_KINDS];
  bool any_top_does; /* nothing is gained by keeping the last band low */
  double work;       /* for choosing the lattices, and as much again for the gaps */
} snug_lattice_order;

static inline void snug_lattice_put(snug_lattice_sheet *sheet, snug_lattice_copy copy) {
  if (sheet->count < sheet->capacity) {
    sheet->copies[sheet->count++] = copy;
    sheet->placed[copy.form->item]++;
  }
}

/* Empties the sheet, and packs it anew. */
void snug_lattice_pack(snug_lattice_solver *self, snug_lattice_room room,
                       const snug_lattice_order *order, snug_lattice_sheet *sheet);
