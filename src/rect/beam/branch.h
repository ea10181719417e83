/* Ranks a node's children, and keeps the best of a level's. Private to this folder. */
#pragma once

#include "rect/beam/node.h"

/* Offers the children of the node, which has this index in its level. If leaving its valley empty
 * is worth a try, it makes that node in `skipped`, unless that is NULL, and returns true. */
bool snug_branch(snug_brancher *self, snug_node *node, uint32_t index, snug_node *skipped);

/* Keeps only the best `beam_width` children. */
void snug_cull_children(snug_brancher *self);
