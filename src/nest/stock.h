/* What there is to nest, at one level of detail. Threads share it.
 *
 * A body is a part, which is one copy of an item, or a fixture: an obstacle, or a piece of what
 * lies outside a polygonal container. Parts come first. */
#pragma once

#include "geom/instance.h"
#include "nest/figure.h"

enum { SNUG_MOST_PARTS = 20000, SNUG_MOST_FIXTURES = 20000 };

typedef struct snug_kind {
  const snug_item *item;
  int first_part, part_count; /* none for an item that fits nowhere */
  double area;
  snug_vec centre; /* the figure's origin in the shape's own coordinates */
  bool spins;      /* it may take any angle */
  double fitting;  /* an angle at which it fits a container */
  snug_figure figure;
} snug_kind;

typedef struct snug_fixture {
  snug_figure figure; /* turned */
  snug_vec at;
  int container;
} snug_fixture;

typedef struct snug_stock {
  const snug_instance *instance;
  snug_kind *kinds; /* by item */
  int32_t *items;   /* by part */
  int part_count;
  double area;  /* of all parts */
  double size;  /* of a typical part */
  double touch; /* an overlap this small is contact */
  bool whole;   /* sprites: positions are whole numbers, and the gap is built into the figures */
  bool spins, has_rects;
  double margin; /* between a figure and a wall */

  /* By level of detail. */
  snug_fixture *fixtures;
  int fixture_count;
  int most_pieces, most_quads; /* of any part */
  double pieces, quads;        /* of all parts */
} snug_stock;

static inline const snug_kind *snug_kind_of(const snug_stock *stock, int part) {
  return &stock->kinds[stock->items[part]];
}

/* Lists the parts. For "fill" it lists no more than could fit, and at least those of `earlier`.
 * Sets the outcome's refusal when there are too many. Returns false when out of memory. */
bool snug_stock_list(snug_arena *arena, const snug_instance *instance, snug_layout earlier,
                     snug_outcome *outcome, snug_stock *stock);

/* Makes the figures. They are incomplete if the run stops. Returns false when out of memory. */
bool snug_stock_draw(snug_run *run, snug_arena *arena, snug_detail detail, snug_stock *stock);
