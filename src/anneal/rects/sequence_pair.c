#include "anneal/rects/sequence_pair.h"

#include <string.h>

bool snug_sequence_pair_init(snug_sequence_pair *self, snug_arena *arena,
                             const snug_blocks *problem) {
  size_t count = (size_t)problem->count;
  self->problem = problem;
  for (int i = 0; i < 2; i++) {
    self->order[i] = SNUG_NEW(arena, int, count);
    self->rank[i] = SNUG_NEW(arena, int, count);
    self->ends[i] = SNUG_NEW(arena, double, count + 1);
  }
  self->waiting = SNUG_NEW(arena, int, count);
  return !arena->failed;
}

static void set_rank(snug_sequence_pair *self, int which, int block, int rank) {
  self->order[which][rank] = block;
  self->rank[which][block] = rank;
}

/* Whether `a` has to come before `b`. Two blocks that lie diagonally apart are tied in only one of
 * the orders. Blocks that overlap count as apart along the axis on which they overlap less. */
static bool must_precede(int which, const snug_rect_block *a, const snug_rect_block *b) {
  double depth_x = snug_block_depth(a, b, 0), depth_y = snug_block_depth(a, b, 1);
  bool beside = depth_x <= 0 || depth_x <= depth_y, stacked = depth_y <= 0 || depth_y < depth_x;
  bool left = a->at[0] + snug_block_end(a, 0) < b->at[0] + snug_block_end(b, 0);
  bool below = a->at[1] + snug_block_end(a, 1) < b->at[1] + snug_block_end(b, 1);
  return (!beside || left) && (!stacked || below == (which == 1));
}

/* Takes next the block that waits for the fewest others. Without overlap that is always none. */
static void read_order(snug_sequence_pair *self, int which, const snug_rect_block *blocks) {
  int count = self->problem->count, *order = self->order[which], *waiting = self->waiting;
  for (int b = 0; b < count; b++) {
    set_rank(self, which, b, b);
    waiting[b] = 0;
    for (int a = 0; a < count; a++) {
      waiting[b] += a != b && must_precede(which, &blocks[a], &blocks[b]);
    }
  }
  for (int rank = 0; rank < count; rank++) {
    int next = order[rank];
    for (int later = rank + 1; later < count; later++) {
      next = waiting[order[later]] < waiting[next] ? order[later] : next;
    }
    snug_sequence_pair_swap(self, which, order[rank], next);
    for (int later = rank + 1; later < count; later++) {
      waiting[order[later]] -= must_precede(which, &blocks[next], &blocks[order[later]]);
    }
  }
}

void snug_sequence_pair_read(snug_sequence_pair *self, const snug_rect_block *blocks) {
  read_order(self, 0, blocks);
  read_order(self, 1, blocks);
}

/* `ends` is a Fenwick tree of maxima. These two read the greatest end before a rank, and add one.
 */
static double greatest_before(const double *ends, int rank) {
  double greatest = 0;
  for (int node = rank; node > 0; node &= node - 1) {
    greatest = snug_max(greatest, ends[node]);
  }
  return greatest;
}

static void add_end(double *ends, int count, int rank, double end) {
  for (int node = rank + 1; node <= count; node += node & -node) {
    ends[node] = snug_max(ends[node], end);
  }
}

/* Moves a block right or up until it meets no obstacle: the shorter way, if that stays inside. */
static void clear_obstacles(const snug_blocks *problem, snug_rect_block *block) {
  int next = problem->count;
  while (next < problem->total) {
    const snug_rect_block *obstacle = &problem->start[next++];
    if (snug_blocks_overlap(block, obstacle)) {
      double way[2];
      for (int axis = 0; axis < 2; axis++) {
        double end = snug_block_end(obstacle, axis);
        way[axis] =
            end + block->size[axis] > problem->limit[axis] ? INFINITY : end - block->at[axis];
      }
      int axis = way[0] < way[1] ? 0 : 1;
      block->at[axis] = snug_block_end(obstacle, axis);
      next = problem->count;
    }
  }
}

/* In the second order, all that is left of a block or below it comes before it. */
void snug_sequence_pair_pack(snug_sequence_pair *self, snug_rect_block *blocks) {
  int count = self->problem->count;
  memset(self->ends[0], 0, ((size_t)count + 1) * sizeof(double));
  memset(self->ends[1], 0, ((size_t)count + 1) * sizeof(double));
  for (int i = 0; i < count; i++) {
    snug_rect_block *block = &blocks[self->order[1][i]];
    int rank = self->rank[0][self->order[1][i]], rank_from_end = count - 1 - rank;
    block->at[0] = greatest_before(self->ends[0], rank);
    block->at[1] = greatest_before(self->ends[1], rank_from_end);
    clear_obstacles(self->problem, block);
    add_end(self->ends[0], count, rank, snug_block_end(block, 0));
    add_end(self->ends[1], count, rank_from_end, snug_block_end(block, 1));
  }
}

void snug_sequence_pair_swap(snug_sequence_pair *self, int which, int a, int b) {
  int rank_a = self->rank[which][a], rank_b = self->rank[which][b];
  set_rank(self, which, a, rank_b);
  set_rank(self, which, b, rank_a);
}

void snug_sequence_pair_move(snug_sequence_pair *self, int which, int block, int rank) {
  int from = self->rank[which][block], step = rank > from ? 1 : -1;
  for (int i = from; i != rank; i += step) {
    set_rank(self, which, self->order[which][i + step], i);
  }
  set_rank(self, which, block, rank);
}
