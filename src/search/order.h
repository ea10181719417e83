/* The sequence in which a constructive method considers the items. */
#pragma once

#include "geom/instance.h"

typedef enum snug_order_rule {
  SNUG_ORDER_DIAGONAL, /* of the bounding box; the longest diameter of a circle or an ellipse */
  SNUG_ORDER_AREA,
  SNUG_ORDER_PERIMETER,
  SNUG_ORDER_GIVEN,
  SNUG_ORDER_KEYS,
} snug_order_rule;

typedef struct snug_order {
  snug_order_rule rule;
  const double *keys; /* one for each item, for SNUG_ORDER_KEYS */
  bool reverse;
} snug_order;

/* The item indices, greatest key first, or least first in reverse. Ties break by index. */
uint32_t *snug_order_items(snug_arena *arena, const snug_instance *instance, snug_order order);
