/* The search for "bins". Constructions give a first layout: they fill bin after bin, and take the
 * containers in the order of their cost for their area, with each in turn put first. Then a few
 * searchers look for a cheaper layout in rounds (bin_search.c). All start again from each cheaper
 * one that is found, and one that has made many moves in vain starts again by itself.
 *
 * A start competes with the constructions. Its missing copies go into its last bin and new ones.
 *
 * Among layouts of equal cost, the best is the one whose emptiest bin holds least. Once the cost
 * meets the kinds' bound, a little more work goes to that alone. */
#include "rect/bounds/bin_bounds.h"
#include "rect/goals/bin_search.h"
#include "rect/goals/block_patterns.h"
#include "rect/goals/goals.h"
#include "rect/goals/start.h"
#include "rect/goals/tuning.h"
#include "rect/pallet/pallet.h"
#include "search/best.h"

typedef struct search {
  snug_rect_workspace *workspace;
  const snug_rect_instance *rects;
  snug_best best;       /* its `missing` is an area */
  snug_bin_lists lists; /* the best layout */
  snug_bin_bounds bounds;

  /* A construction, as bins and as one list of placements. */
  snug_bin_lists trial;
  snug_rect_layout constructed;

  snug_rounds rounds; /* each searcher's state is a snug_bin_search */
  bool all_restart;   /* in the next round */
} search;

static bool is_at_bound(const search *self) {
  return self->best.quality.cost <= self->bounds.kinds_bound * (1 + SNUG_SAME_COST);
}

static double last_bin_area(const snug_bin_lists *lists) {
  return lists->bin_count > 0 ? lists->bins[snug_emptiest_bin(lists)].area : 0;
}

/* The emptiest bin comes last. */
static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const search *self = source;
  const snug_bin_lists *lists = &self->lists;
  snug_arena scratch = snug_arena_make(arena->allocator);
  snug_rect_placement *placements = SNUG_NEW(&scratch, snug_rect_placement, self->rects->copies);
  layout->bins = SNUG_NEW(arena, int32_t, lists->bin_count);
  layout->bin_count = lists->bin_count;
  bool done = placements && layout->bins;
  uint32_t emptiest = snug_emptiest_bin(lists), count = 0;
  for (uint32_t i = 0; done && i < lists->bin_count; i++) {
    uint32_t next_other = i < emptiest ? i : i + 1;
    const snug_bin_list *bin = &lists->bins[next_other < lists->bin_count ? next_other : emptiest];
    layout->bins[i] = bin->container;
    snug_bin_read(lists, bin, placements + count);
    for (uint32_t j = 0; j < bin->count; j++) {
      placements[count++].bin = i;
    }
  }
  done = done && snug_rect_write_placements(arena, self->rects, NULL, placements, count, layout);
  snug_arena_release(&scratch);
  return done;
}

/* Keeps the layout if it is better than the best, or as cheap with an emptier last bin. Only the
 * first is reported. */
static void consider(search *self, const snug_bin_lists *lists) {
  bool complete = lists->missing.count == 0;
  snug_quality quality = {lists->missing.area, complete ? snug_bin_lists_cost(lists) : INFINITY};
  if (snug_quality_beats(quality, self->best.quality)) {
    snug_bin_lists_copy(&self->lists, lists);
    snug_best_record(&self->best, quality);
    self->all_restart = true;
  } else if (complete && !snug_quality_beats(self->best.quality, quality) &&
             last_bin_area(lists) < last_bin_area(&self->lists)) {
    snug_bin_lists_copy(&self->lists, lists);
    self->best.quality = quality;
  }
}

/* Adds the copies that the construction left out to the trial's missing ones. */
static bool list_missing(search *self) {
  snug_arena scratch = snug_arena_make(self->best.run->arena.allocator);
  uint32_t *placed = SNUG_NEW(&scratch, uint32_t, self->rects->kind_count);
  for (uint32_t i = 0; placed && i < self->constructed.count; i++) {
    placed[self->constructed.placements[i].orientation / 2]++;
  }
  for (uint32_t kind = 0; placed && kind < self->rects->kind_count; kind++) {
    snug_bin_add_missing(&self->trial, kind, self->rects->kinds[kind].count - placed[kind]);
  }
  snug_arena_release(&scratch);
  return placed != NULL;
}

/* Fills bins of one container, until they or the copies run out. With `by_blocks`, the first bin
 * gets a block pattern, and each later one repeats the bin before it. */
static bool construct_bins_of(search *self, int index, bool by_blocks) {
  const snug_rect_instance *rects = self->rects;
  const snug_rect_container *container = &rects->containers[index];
  snug_run *run = self->best.run;
  snug_rect_layout *layout = &self->constructed;
  int32_t stock = rects->instance->containers[index].count;
  uint32_t added = 0;
  for (int32_t used = 0; used < stock && layout->count < rects->copies; used++) {
    /* Running out of effort does not cut a construction short. Obstacles make each bin slow. */
    bool polls =
        (used + 1) % BINS_PER_POLL == 0 || (container->obstacle_count > 0 && layout->count > 0);
    if (polls && !snug_run_continues_despite_effort(run)) {
      break;
    }
    uint32_t before = layout->count, left = rects->copies - before;
    if (!by_blocks) {
      snug_workspace_construct(self->workspace, *container, true, layout);
    } else if (used > 0) {
      for (uint32_t i = 0; i < added && i < left; i++) {
        layout->placements[layout->count++] = layout->placements[before - added + i];
      }
    } else if (container->obstacle_count == 0) {
      snug_pack_blocks(run, rects, 0, container->size, left, layout);
      if (!snug_sort_from_bottom(run->arena.allocator, layout->placements + before,
                                 layout->count - before)) {
        return false;
      }
    }
    added = layout->count - before;
    if (added == 0) {
      break;
    }
    snug_bin_push(&self->trial, snug_bin_open(&self->trial, index), layout->placements + before,
                  added);
  }
  return true;
}

/* Uses the container that is at `first` in the order of price, and then the others in that order.
 */
static bool construct(search *self, int first, bool by_blocks) {
  snug_bin_lists_clear(&self->trial);
  self->constructed.count = 0;
  bool done = construct_bins_of(self, (int)self->bounds.by_price[first].index, by_blocks);
  for (int i = 0; done && i < self->rects->instance->container_count; i++) {
    done = i == first || construct_bins_of(self, (int)self->bounds.by_price[i].index, by_blocks);
  }
  if (!done || (self->constructed.count < self->rects->copies && !list_missing(self))) {
    return false;
  }
  consider(self, &self->trial);
  return true;
}

/* Makes the constructed placements from `first` up to `end` a new bin of the trial. */
static bool add_bin(search *self, int container, uint32_t first, uint32_t end) {
  snug_rect_placement *placements = self->constructed.placements + first;
  if (!snug_sort_from_bottom(self->best.run->arena.allocator, placements, end - first)) {
    return false;
  }
  if (end > first) {
    snug_bin_push(&self->trial, snug_bin_open(&self->trial, container), placements, end - first);
  }
  return true;
}

/* Opens bins of one container for the copies that the start lacks, while any of them fits. */
static bool add_bins_for_missing(search *self, int container) {
  snug_rect_layout *layout = &self->constructed;
  bool done = true, added = true;
  while (done && added && snug_bin_may_open(&self->trial, container) &&
         snug_run_continues(self->best.run, 0)) {
    uint32_t first = layout->count;
    done =
        snug_insert_missing(self->workspace, self->rects->containers[container], first, layout) &&
        add_bin(self, container, first, layout->count);
    added = layout->count > first;
  }
  return done;
}

static bool try_start(search *self) {
  snug_rect_layout *layout = &self->constructed;
  if (!self->workspace->start) {
    return true;
  }
  bool done = snug_read_start(self->workspace, layout);
  for (uint32_t first = 0, end = 0; done && first < layout->count; first = end) {
    uint32_t bin = layout->placements[first].bin;
    int container = self->workspace->start->bins[bin];
    while (end < layout->count && layout->placements[end].bin == bin) {
      end++;
    }
    if (end == layout->count) {
      done =
          snug_insert_missing(self->workspace, self->rects->containers[container], first, layout);
      end = layout->count;
    }
    done = done && add_bin(self, container, first, end);
  }
  for (int i = 0; done && i < self->rects->instance->container_count; i++) {
    done = add_bins_for_missing(self, (int)self->bounds.by_price[i].index);
  }
  if (!done || !list_missing(self)) {
    return false;
  }
  consider(self, &self->trial);
  return true;
}

static bool construct_first_layout(search *self) {
  snug_run *run = self->best.run;
  bool suits_blocks = self->rects->kind_count == 1 && self->rects->copies >= BLOCK_FEWEST_COPIES;
  double work_limit = run->work_done + BINS_FIRST_LAYOUT_WORK;
  bool done = true;
  for (int rule = 0; done && rule < SNUG_SEQUENCE_RULES; rule++) {
    done = snug_workspace_order(self->workspace, rule);
    for (int first = 0; done && first < self->rects->instance->container_count; first++) {
      done = construct(self, first, suits_blocks && rule == BINS_BLOCK_RULE);
      if (run->work_done > work_limit || !snug_run_continues(run, 0)) {
        return done;
      }
    }
  }
  return done;
}

/* Repeats the best pallet of the only kind, if the order fills a few. */
static bool construct_pallets(search *self) {
  const snug_rect_instance *rects = self->rects;
  snug_rect_layout *layout = &self->constructed;
  if (is_at_bound(self) || self->lists.bin_count < 2 || !snug_run_continues(self->best.run, 0)) {
    return true;
  }
  layout->count = 0;
  if (!snug_pack_pallet(self->best.run, rects, rects->copies, layout) ||
      !snug_sort_from_bottom(self->best.run->arena.allocator, layout->placements, layout->count)) {
    return false;
  }
  if (layout->count == 0) {
    return true;
  }
  snug_bin_lists_clear(&self->trial);
  uint32_t left = rects->copies;
  for (int32_t used = 0; left > 0 && used < rects->instance->containers->count; used++) {
    uint32_t count = left < layout->count ? left : layout->count;
    snug_bin_push(&self->trial, snug_bin_open(&self->trial, 0), layout->placements, count);
    left -= count;
  }
  snug_bin_add_missing(&self->trial, 0, left);
  consider(self, &self->trial);
  return true;
}

static void run_searcher(const void *context, snug_searcher *searcher) {
  const search *self = context;
  snug_bin_search *own = searcher->state;
  double work_limit = BINS_ROUND_WORK + BINS_ROUND_WORK_PER_COPY * self->rects->copies;
  double patience = BINS_PATIENCE;
  if (self->rects->instance->container_count > 1) {
    patience = BINS_PATIENCE_WITH_CHOICE * sqrt((double)self->rounds.round + 1);
  }
  bool restart = self->all_restart;
  own->has_found = own->is_cheaper = false;
  while (searcher->work < work_limit && !own->is_cheaper && !searcher->out_of_memory &&
         snug_searcher_continues(searcher)) {
    if (restart || own->moves > patience * self->lists.bin_count) {
      snug_bin_search_start(own, searcher, &self->lists, is_at_bound(self));
      restart = false;
    }
    snug_bin_search_run(own, searcher, work_limit);
    searcher->work += 1000;
  }
}

static bool improve(search *self) {
  double last_bin_work =
      snug_min(BINS_MOST_LAST_BIN_WORK, BINS_LAST_BIN_WORK_PER_COPY * self->rects->copies);
  self->all_restart = true;
  for (;;) {
    bool only_last_bin = is_at_bound(self);
    bool may_empty =
        last_bin_work > 0 && self->lists.bin_count > 1 && self->lists.missing.count == 0;
    if ((only_last_bin && !may_empty) || !snug_run_continues(self->best.run, 0)) {
      return true;
    }
    if (!snug_rounds_run(&self->rounds)) {
      return false;
    }
    last_bin_work -= only_last_bin ? self->rounds.work : 0;
    self->all_restart = false;
    for (int i = 0; i < BINS_SEARCHERS; i++) {
      const snug_bin_search *one = self->rounds.searchers[i]->state;
      if (one->has_found) {
        consider(self, &one->found);
      }
      self->all_restart |= one->is_cheaper;
    }
  }
}

/* Makes room for the search. Returns false when out of memory. */
static bool prepare(search *self) {
  const snug_rect_instance *rects = self->rects;
  snug_arena *arena = &self->best.run->arena;
  bool done = snug_bin_lists_init(arena, rects, &self->lists) &&
              snug_bin_lists_init(arena, rects, &self->trial) &&
              snug_rect_layout_init(arena, rects, &self->constructed) &&
              snug_rounds_init(&self->rounds, self->best.run, arena, BINS_SEARCHERS,
                               sizeof(snug_bin_search), run_searcher, self);
  for (int i = 0; done && i < BINS_SEARCHERS; i++) {
    done = snug_bin_search_init(arena, rects, self->rounds.searchers[i]->state);
  }
  return done;
}

bool snug_solve_bins(snug_rect_workspace *workspace, snug_outcome *outcome) {
  const snug_rect_instance *rects = &workspace->rects;
  search self = {workspace, rects,
                 .best = snug_best_make(workspace->run, SNUG_BINS, outcome, write_layout, &self)};
  self.best.tolerance = SNUG_SAME_COST;
  if (!prepare(&self) || !snug_bound_bins(&workspace->run->arena, rects, &self.bounds, outcome)) {
    return false;
  }
  return try_start(&self) && construct_first_layout(&self) && construct_pallets(&self) &&
         improve(&self) && snug_best_finish(&self.best);
}
