/* A broad pass favours blocks without waste, which tend to need the same few kinds and so cannot
 * lie on one sheet together. A move settles part of the sheet instead: it keeps some blocks of a
 * layout whole, and a narrow pass joins them with the copies that they leave. The outcome is gone
 * on from if it is nearly as good as the record. When the record stands for long, a move starts
 * afresh. */
#include "rect/knapsack/moves.h"

#include "rect/knapsack/tuning.h"

#include <string.h>

static void take_copies(snug_block_moves *self, const snug_block_node *node) {
  if (node->axis == SNUG_ONE_COPY) {
    self->left[node->first / 2]--;
  } else {
    take_copies(self, &self->tree.nodes[node->first]);
    take_copies(self, &self->tree.nodes[node->second]);
  }
}

/* Splits the node into blocks of at most this area, or smaller by chance, and keeps some of them.
 */
static void choose_kept(snug_block_moves *self, snug_block_node *node, double most_area) {
  if (node->axis != SNUG_ONE_COPY &&
      (node->area > most_area || snug_random_chance(&self->random, KNAPSACK_SPLIT_CHANCE))) {
    choose_kept(self, &self->tree.nodes[node->first], most_area);
    choose_kept(self, &self->tree.nodes[node->second], most_area);
  } else if (snug_random_chance(&self->random, KNAPSACK_KEEP_CHANCE)) {
    node->is_kept = true;
    take_copies(self, node);
  }
}

bool snug_move_blocks(snug_block_moves *self, snug_knapsack *sheet, const snug_cut_table *table) {
  snug_block_tree *tree = &self->tree;
  memcpy(self->left, sheet->demand, sheet->rects->kind_count * sizeof *self->left);
  for (uint32_t i = 0; i < tree->count; i++) {
    tree->nodes[i].is_kept = false;
  }
  double share = KNAPSACK_LEAST_KEPT + KNAPSACK_KEPT_RANGE * snug_random_unit(&self->random);
  choose_kept(self, &tree->nodes[tree->count - 1], share * snug_size_area(sheet->box));
  for (uint32_t kind = 0; kind < sheet->rects->kind_count; kind++) {
    self->free_kinds[kind] =
        self->left[kind] > 0 && !snug_random_chance(&self->random, KNAPSACK_BAN_CHANCE);
  }
  self->idle = tree->value > self->record ? 0 : self->idle + 1;
  self->record = snug_max(self->record, tree->value);
  snug_pass pass = {table, KNAPSACK_MOVE_BREADTH,          self->record * (1 - KNAPSACK_DEVIATION),
                    tree,  .free_kinds = self->free_kinds, .random = &self->random};
  pass.copy_weight = 2 * KNAPSACK_COPY_WEIGHT * snug_random_unit(&self->random);
  pass.span_weight = 2 * KNAPSACK_SPAN_WEIGHT * snug_random_unit(&self->random);
  if (self->idle > KNAPSACK_IDLE_MOVES) {
    pass.free_kinds = NULL;
    pass.to_beat = self->record = -1;
  }
  double bound = 0;
  return snug_join_blocks(sheet->run->arena.allocator, sheet, pass, &bound);
}
