#include "rect/construct.h"

enum { PLACEMENTS_PER_POLL = 4096 };

bool snug_constructor_init(snug_arena *arena, const snug_face_tables *tables,
                           snug_constructor *constructor) {
  return snug_item_index_init(arena, tables, &constructor->index) &&
         snug_skyline_init(arena, tables->set->space.width, tables->set->copies,
                           &constructor->skyline);
}

/* The number of the gap's three edges that the face lines up with, or -1 when it is too wide. A
 * narrower face touches one side only, and a wall matches nothing. */
static int fitness(snug_gap gap, snug_size size) {
  int sides = (size.height == gap.left) + (size.height == gap.right);
  if (size.width == gap.width) {
    return 1 + sides;
  }
  return size.width < gap.width ? sides > 0 : -1;
}

static snug_face fitter_face(const snug_kinds *set, snug_gap gap, snug_face preferred) {
  bool turn = set->kinds[preferred / 2].turns && fitness(gap, snug_face_size(set, preferred ^ 1)) >
                                                     fitness(gap, snug_face_size(set, preferred));
  return preferred ^ turn;
}

/* Against the side that it matches, or else the taller one. */
static bool goes_left(snug_gap gap, snug_size size) {
  return size.height == gap.left || (size.height != gap.right && gap.left >= gap.right);
}

static int64_t lesser(int64_t a, int64_t b) {
  return a < b ? a : b;
}

snug_built snug_construct(snug_constructor *constructor, const snug_construction *plan) {
  snug_item_index *index = &constructor->index;
  snug_skyline *skyline = &constructor->skyline;
  const snug_kinds *set = index->tables->set;
  snug_item_index_reset(index, plan->sequence);
  snug_skyline_reset(skyline, set->space.width);

  /* Item area beyond the free room below the target must end up above it. */
  double least_excess = set->area - (double)set->space.width * (double)plan->target;
  snug_built built = {.complete = false};
  while (built.placed < set->copies) {
    snug_gap gap = snug_skyline_gap(skyline);
    uint32_t rank = SNUG_NO_RANK;
    if (gap.width >= index->tables->by_width.majors[0]) {
      rank = snug_item_index_choose(index, gap.width, gap.left, gap.right);
    }
    if (rank == SNUG_NO_RANK) {
      int64_t rise = lesser(gap.left, gap.right);
      snug_skyline_cover(skyline, (snug_size){gap.width, rise}, true);
      least_excess += (double)gap.width *
                      (double)(lesser(gap.y + rise, plan->target) - lesser(gap.y, plan->target));
      if (least_excess > plan->excess_limit) {
        return built;
      }
      continue;
    }
    snug_face face = fitter_face(set, gap, plan->sequence[rank]);
    snug_size size = snug_face_size(set, face);
    bool at_left = goes_left(gap, size);
    snug_item_index_take(index, rank, face / 2);
    snug_skyline_cover(skyline, size, at_left);
    if (plan->spots) {
      plan->spots[built.placed] =
          (snug_spot){at_left ? gap.x : gap.x + gap.width - size.width, gap.y, face};
    }
    built.placed++;
    int64_t top = gap.y + size.height;
    built.height = top > built.height ? top : built.height;
    if (top > plan->target) {
      built.excess += (double)size.width * (double)lesser(top - plan->target, size.height);
    }
    if (built.excess > plan->excess_limit ||
        (built.placed % PLACEMENTS_PER_POLL == 0 && plan->run &&
         !snug_run_continues(plan->run, plan->worker))) {
      return built;
    }
  }
  built.complete = true;
  return built;
}
