/* A beam builds a layout from the bottom up, and learns only at the top that it chose wrongly at
 * the start. But a perfect packing often consists of smaller ones, and those can be found without
 * knowing where they lie. So this search joins copies into blocks, and blocks into larger ones,
 * until one block is left. That one has the box's area and fits it, so it is the layout.
 *
 * Each searcher keeps a set of blocks in which every copy occurs once. A step takes a few blocks
 * apart and joins the loose ones again, greedily but with noise (joiner.c). It is kept by the rule
 * of annealing, at a fixed temperature. A failure proves nothing, because not every perfect packing
 * is made of pairs and pinwheels. */
#include "rect/assembly/assembly.h"

#include "base/elementary.h"
#include "rect/assembly/joiner.h"

#include <string.h>

typedef struct state {
  snug_joiner joiner;
  snug_assembly_blocks kept, trial;
} state;

/* In how many ways a copy of each kind can stand side by side, or one on the other. */
static int equal_sides(const snug_rect_kind *one, const snug_rect_kind *other) {
  snug_size a = one->size, b = other->size;
  int crosswise = (a.width == b.height) + (a.height == b.width);
  return (a.width == b.width) + (a.height == b.height) +
         (one->turns || other->turns ? crosswise : 0);
}

/* The pairs that the copies can form, for each copy. */
static double crowding_of(const snug_rect_instance *rects) {
  double pairs = 0;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    const snug_rect_kind *kind = &rects->kinds[i];
    pairs += kind->count * (kind->count - 1.0) / 2 * equal_sides(kind, kind);
    for (uint32_t j = 0; j < i; j++) {
      pairs += (double)kind->count * rects->kinds[j].count * equal_sides(kind, &rects->kinds[j]);
    }
  }
  return pairs / rects->copies;
}

double snug_assembly_weight(const snug_rect_instance *rects, snug_size box) {
  if (rects->copies < 2 || rects->copies > ASSEMBLY_MOST_COPIES ||
      rects->containers->obstacle_count > 0 || snug_size_area(box) != rects->area ||
      snug_larger(box.width, box.height) > INT32_MAX) {
    return 0;
  }
  double share = (ASSEMBLY_MOST_CROWDING - crowding_of(rects)) /
                 (ASSEMBLY_MOST_CROWDING - ASSEMBLY_EASY_CROWDING);
  return ASSEMBLY_MOST_WEIGHT * snug_max(0, snug_min(1, share));
}

/* Leaves out the blocks at the end, which so few copies never use. */
static void copy_blocks(snug_assembly_blocks *to, const snug_assembly_blocks *from,
                        uint32_t copies) {
  memcpy(to, from, offsetof(snug_assembly_blocks, all) + 2 * (size_t)copies * sizeof *from->all);
}

/* Takes apart one of the blocks round a random copy. */
static void split_one(state *own, uint32_t copies, snug_random *random, bool *freed) {
  const snug_assembly_block *all = own->trial.all;
  int index = SNUG_NO_BLOCK;
  for (int draw = 0; draw < ASSEMBLY_COPY_DRAWS && index == SNUG_NO_BLOCK; draw++) {
    index = all[snug_random_below(random, copies)].holder;
  }
  if (index == SNUG_NO_BLOCK) {
    return;
  }
  while (all[index].holder != SNUG_NO_BLOCK &&
         snug_random_chance(random, own->joiner.weights->climb_chance)) {
    index = all[index].holder;
  }
  snug_split_block(&own->trial, index, freed);
}

/* Returns the work done. */
static double step(state *own, uint32_t copies, snug_random *random) {
  const snug_assembly_weights *weights = own->joiner.weights;
  copy_blocks(&own->trial, &own->kept, copies);
  bool reviews =
      own->kept.loose_count == (int)copies || snug_random_chance(random, weights->review_chance);
  bool freed[SNUG_MOST_BLOCKS];
  memset(freed, reviews, sizeof freed);
  int splits = 1 + (int)(weights->most_splits * snug_random_unit(random));
  for (int i = 0; i < splits; i++) {
    split_one(own, copies, random, freed);
  }
  double work = snug_join_loose(&own->joiner, &own->trial, freed, random);
  double bearable_loss = -weights->temperature * snug_log(1 - snug_random_unit(random));
  if (own->trial.loose_count == 1 || own->trial.score >= own->kept.score - bearable_loss) {
    copy_blocks(&own->kept, &own->trial, copies);
  }
  return work + 50 + 2.0 * copies + 60.0 * splits;
}

static void run_searcher(const void *context, snug_searcher *searcher) {
  const snug_assembly *self = context;
  state *own = searcher->state;
  double next_poll = 0;
  while (searcher->work < self->work_each && !searcher->ends_round) {
    if (searcher->work >= next_poll) {
      if (!snug_searcher_continues(searcher)) {
        return;
      }
      next_poll = searcher->work + ASSEMBLY_WORK_PER_POLL;
    }
    searcher->work += step(own, self->rects->copies, &searcher->random);
    searcher->ends_round = own->kept.loose_count == 1;
  }
}

static bool start(snug_assembly *self, snug_run *run) {
  if (!snug_rounds_init(&self->rounds, run, &run->arena, ASSEMBLY_SEARCHERS, sizeof(state),
                        run_searcher, self)) {
    return false;
  }
  for (int i = 0; i < ASSEMBLY_SEARCHERS; i++) {
    state *own = self->rounds.searchers[i]->state;
    snug_joiner_init(&own->joiner, &ASSEMBLY_WEIGHTS[i % ASSEMBLY_WEIGHT_ROWS], self->rects,
                     self->box, &own->kept);
  }
  snug_run_charge(run, 2e4 * ASSEMBLY_SEARCHERS);
  return true;
}

bool snug_assembly_advance(snug_assembly *self, snug_run *run, double work,
                           snug_rect_layout *layout) {
  layout->count = 0;
  double doublings = self->rects->copies / ASSEMBLY_COPIES_PER_DOUBLING;
  if (self->work_done >= ASSEMBLY_LEAST_PATIENCE * snug_pow(2, doublings)) {
    return true;
  }
  self->work_each = work / ASSEMBLY_SEARCHERS;
  if ((self->rounds.count == 0 && !start(self, run)) || !snug_rounds_run(&self->rounds)) {
    return false;
  }
  self->work_done += self->rounds.work;
  const snug_searcher *last = self->rounds.searchers[self->rounds.counted - 1];
  if (last->ends_round) {
    snug_write_blocks(&((const state *)last->state)->kept, self->rects, layout);
  }
  return true;
}
