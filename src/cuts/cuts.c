/* Each stage divides a piece into slices: wherever no copy is in the way, with the waste between
 * copies as slices of its own. The slices go on to the next stage, which cuts the other way.
 *
 * Making every such cut takes the fewest stages, but chops up the waste. So neighbouring slices
 * stay joined where that lets the next stage take one larger offcut from them all, provided that a
 * rehearsal without joins still frees their copies within the stages. A sheet is tried with each
 * first cut that the rule allows, and the largest offcut decides, and then the fewest cuts.
 *
 * Copies and sheets are grown by the gap to the right and to the top, so cuts have no width. */
#include "cuts/cuts.h"

#include "cuts/peel.h"
#include "geom/tolerance.h"

#include <string.h>

enum {
  DEEP_STAGE = 24,          /* without a limit, a piece past this stage is peeled */
  FEWEST_PEELED = 256,      /* if it has so many copies */
  JOIN_ROUNDS = 6,          /* how often the slices beside a joined run are searched for another */
  LAST_REHEARSED_STAGE = 16 /* under a limit, later stages join nothing, which saves rehearsals */
};

typedef struct uncut_piece {
  snug_grown_box box;
  int32_t first, count; /* its copies, in the bench's `order` */
  int stage, axis;      /* of its next cuts, and the axis that they divide */
  bool idle;            /* the stage before made no cut in it */
} uncut_piece;

typedef struct slice {
  double low, high;
  double spare; /* the depth of waste beyond its copies, across the axis */
  int32_t first, count;
  bool joins_next;
} slice;

/* What one way of cutting a sheet achieves. */
typedef struct tally {
  double largest_waste;
  int64_t cuts, stage_sum;
  bool stuck;
} tally;

/* The memory and the state for cutting up one piece. */
typedef struct bench {
  snug_keyed *order;
  uncut_piece *pending;
  int32_t pending_count;
  slice *slices;
  int32_t *open_runs;
  struct bench *rehearsal;           /* NULL in a rehearsal, which joins nothing */
  const snug_saw_listener *listener; /* NULL in a trial */
  tally tally;
} bench;

typedef struct sawing {
  snug_allocator *allocator;
  snug_guillotine rule;
  double gap, slack;
  int32_t bin;
  const snug_grown_box *copies; /* by placement */
  snug_peeler peeler;
  bool out_of_memory;
} sawing;

/* The slices from `first` up to but not including `end`. */
typedef struct slice_run {
  int32_t first, end;
} slice_run;

static void cut_up(sawing *self, bench *work, uncut_piece whole);

/* Fills the bench's slices, and returns their number. */
static int32_t find_slices(sawing *self, bench *work, const uncut_piece *piece) {
  int axis = piece->axis, across = 1 - axis;
  snug_keyed *order = &work->order[piece->first];
  for (int32_t i = 0; i < piece->count; i++) {
    order[i].key = snug_key_of_double(self->copies[order[i].index].low[axis]);
  }
  if (piece->count > 1 && !snug_sort_keyed(self->allocator, order, (size_t)piece->count)) {
    self->out_of_memory = true;
  }
  double reached = piece->box.low[axis], end = piece->box.high[axis];
  double depth = piece->box.high[across] - piece->box.low[across];
  int32_t count = 0;
  for (int32_t i = 0; i < piece->count; i++) {
    const snug_grown_box *copy = &self->copies[order[i].index];
    if (copy->low[axis] > reached + self->slack) {
      work->slices[count++] = (slice){reached, copy->low[axis], depth, piece->first + i, 0, false};
      reached = copy->low[axis];
    }
    if (count == 0 || copy->low[axis] + self->slack >= reached) {
      work->slices[count++] = (slice){reached, reached, depth, piece->first + i, 0, false};
    }
    slice *last = &work->slices[count - 1];
    last->high = reached = snug_max(reached, copy->high[axis]);
    last->spare = snug_min(last->spare, piece->box.high[across] - copy->high[across]);
    last->count++;
  }
  if (count == 0 || end > reached + self->slack) {
    work->slices[count++] = (slice){reached, end, depth, piece->first + piece->count, 0, false};
  }
  work->slices[count - 1].high = end;
  return count;
}

/* What a run of slices hands on to the next stage. */
static uncut_piece piece_of_run(const bench *work, const uncut_piece *from, slice_run run) {
  const slice *first = &work->slices[run.first], *last = &work->slices[run.end - 1];
  uncut_piece piece = {.box = from->box,
                       .first = first->first,
                       .count = last->first + last->count - first->first,
                       .stage = from->stage + 1,
                       .axis = 1 - from->axis};
  piece.box.low[from->axis] = first->low;
  piece.box.high[from->axis] = last->high;
  return piece;
}

/* The run whose shared waste is largest, or an empty one. This is the largest rectangle under a
 * histogram: `open_runs` holds the slices, of rising spare depth, whose rectangles have not ended.
 */
static slice_run run_of_most_waste(const sawing *self, const bench *work, slice_run within) {
  const slice *slices = work->slices;
  slice_run best = {0, 0};
  double most = 0;
  int32_t open = 0;
  for (int32_t end = within.first; end <= within.end; end++) {
    while (open > 0 &&
           (end == within.end || slices[work->open_runs[open - 1]].spare >= slices[end].spare)) {
      double spare = slices[work->open_runs[--open]].spare;
      int32_t first = open > 0 ? work->open_runs[open - 1] + 1 : within.first;
      double length = slices[end - 1].high - slices[first].low;
      double area = (spare - self->gap) * (length - self->gap);
      if (spare > self->gap + self->slack && area > most) {
        most = area;
        best = (slice_run){first, end};
      }
    }
    work->open_runs[open++] = end;
  }
  return best;
}

/* The recursion below is shallow: a rehearsal joins nothing, and the rounds are few. */
/* NOLINTBEGIN(misc-no-recursion) */
static bool fits_stages(sawing *self, const bench *work, uncut_piece piece) {
  if (self->rule.stages == 0) {
    return true;
  }
  if (piece.stage > self->rule.stages || piece.stage > LAST_REHEARSED_STAGE) {
    return false;
  }
  memcpy(&work->rehearsal->order[piece.first], &work->order[piece.first],
         (size_t)piece.count * sizeof *work->order);
  cut_up(self, work->rehearsal, piece);
  return !work->rehearsal->tally.stuck;
}

static void join_slices(sawing *self, bench *work, const uncut_piece *piece, slice_run within,
                        int rounds) {
  if (rounds == 0 || within.end - within.first < 2) {
    return;
  }
  slice_run run = run_of_most_waste(self, work, within);
  if (run.first == run.end) {
    return;
  }
  /* Two stages in a row must not both leave the whole piece to the next. */
  bool stalls = piece->idle && rounds == JOIN_ROUNDS && run.first == 0 && run.end == within.end;
  if (run.end - run.first > 1 && !stalls &&
      fits_stages(self, work, piece_of_run(work, piece, run))) {
    for (int32_t i = run.first; i + 1 < run.end; i++) {
      work->slices[i].joins_next = true;
    }
  }
  join_slices(self, work, piece, (slice_run){within.first, run.first}, rounds - 1);
  join_slices(self, work, piece, (slice_run){run.end, within.end}, rounds - 1);
}

static void add_cut(const sawing *self, bench *work, const uncut_piece *piece, double at) {
  work->tally.cuts++;
  work->tally.stage_sum += piece->stage;
  if (work->listener) {
    snug_vec from = {piece->box.low[0], piece->box.low[1]};
    snug_vec to = {piece->box.high[0] - self->gap, piece->box.high[1] - self->gap};
    if (piece->axis == 0) {
      from.x = to.x = at - self->gap / 2;
    } else {
      from.y = to.y = at - self->gap / 2;
    }
    work->listener->cut(work->listener->context, (snug_cut){self->bin, piece->stage, from, to});
  }
}

static void add_waste(const sawing *self, bench *work, snug_grown_box grown) {
  snug_box box = {{grown.low[0], grown.low[1]},
                  {grown.high[0] - self->gap, grown.high[1] - self->gap}};
  snug_vec size = snug_sub(box.max, box.min);
  if (size.x <= self->slack || size.y <= self->slack) {
    return; /* The saw turns it to dust. */
  }
  work->tally.largest_waste = snug_max(work->tally.largest_waste, size.x * size.y);
  if (work->listener) {
    work->listener->waste(work->listener->context, self->bin, box);
  }
}

static bool may_cut(snug_guillotine rule, const uncut_piece *piece, int32_t slice_count) {
  bool trims = piece->stage == rule.stages + 1 && piece->count == 1 && slice_count == 2;
  return rule.stages == 0 || piece->stage <= rule.stages || (rule.trim && trims);
}

/* Makes one stage's cuts in a piece, and leaves the slices pending, with the lowest on top. */
static void cut_stage(sawing *self, bench *work, const uncut_piece *piece) {
  int32_t count = find_slices(self, work, piece);
  if (count == 1 && piece->idle) {
    work->tally.stuck = piece->count > 1;
    return;
  }
  if (count > 1 && !may_cut(self->rule, piece, count)) {
    work->tally.stuck = true;
    return;
  }
  if (work->rehearsal) {
    join_slices(self, work, piece, (slice_run){0, count}, JOIN_ROUNDS);
  }
  for (int32_t i = 0; i + 1 < count; i++) {
    if (!work->slices[i].joins_next) {
      add_cut(self, work, piece, work->slices[i].high);
    }
  }
  for (int32_t first = count - 1, end = count; first >= 0; first--) {
    if (first > 0 && work->slices[first - 1].joins_next) {
      continue;
    }
    uncut_piece next = piece_of_run(work, piece, (slice_run){first, end});
    next.idle = end - first == count;
    if (next.count == 0) {
      add_waste(self, work, next.box);
    } else {
      work->pending[work->pending_count++] = next;
    }
    end = first;
  }
}

/* Cuts groups off a piece until half of its copies are left, and leaves all of them pending. */
static void peel_half(sawing *self, bench *work, uncut_piece rest) {
  snug_peeler *peeler = &self->peeler;
  if (!snug_peel_begin(peeler, self->allocator, &work->order[rest.first], rest.count)) {
    self->out_of_memory = true;
    return;
  }
  for (int32_t half = rest.count / 2; rest.count > half;) {
    snug_peeled cut = snug_peel(peeler, self->slack, &work->order[rest.first]);
    if (cut.count == 0) {
      work->tally.stuck = true;
      break;
    }
    rest.stage += cut.axis != rest.axis;
    rest.axis = cut.axis;
    add_cut(self, work, &rest, cut.at);
    uncut_piece group = {rest.box, rest.first, cut.count, rest.stage + 1, 1 - cut.axis, false};
    (cut.is_high ? group.box.low : group.box.high)[cut.axis] = cut.at;
    (cut.is_high ? rest.box.high : rest.box.low)[cut.axis] = cut.at;
    work->pending[work->pending_count++] = group;
    rest.first += cut.count;
    rest.count -= cut.count;
  }
  snug_peel_end(peeler, &work->order[rest.first]);
  rest.idle = false;
  work->pending[work->pending_count++] = rest;
}

static void cut_up(sawing *self, bench *work, uncut_piece whole) {
  work->tally = (tally){0};
  work->pending[0] = whole;
  work->pending_count = 1;
  while (work->pending_count > 0 && !work->tally.stuck && !self->out_of_memory) {
    uncut_piece piece = work->pending[--work->pending_count];
    if (self->rule.stages == 0 && piece.stage > DEEP_STAGE && piece.count >= FEWEST_PEELED) {
      peel_half(self, work, piece);
    } else {
      cut_stage(self, work, &piece);
    }
  }
}
/* NOLINTEND(misc-no-recursion) */

static bool is_better(tally one, tally other) {
  if (one.stuck || other.stuck) {
    return other.stuck;
  }
  if (fabs(one.largest_waste - other.largest_waste) > SNUG_SAME_SUM * one.largest_waste) {
    return one.largest_waste > other.largest_waste;
  }
  return one.cuts != other.cuts ? one.cuts < other.cuts : one.stage_sum < other.stage_sum;
}

static int choose_first_axis(sawing *self, bench *work, uncut_piece sheet) {
  if (self->rule.first_cut != SNUG_CUT_EITHER) {
    return self->rule.first_cut == SNUG_CUT_VERTICAL ? 0 : 1;
  }
  tally tallies[2];
  work->listener = NULL;
  for (sheet.axis = 0; sheet.axis < 2; sheet.axis++) {
    cut_up(self, work, sheet);
    tallies[sheet.axis] = work->tally;
  }
  return is_better(tallies[0], tallies[1]) ? 0 : 1;
}

static bench new_bench(snug_arena *arena, size_t most_copies) {
  bench work = {.order = SNUG_NEW(arena, snug_keyed, most_copies + 1)};
  work.pending = SNUG_NEW(arena, uncut_piece, most_copies + 1);
  work.slices = SNUG_NEW(arena, slice, 2 * most_copies + 1);
  work.open_runs = SNUG_NEW(arena, int32_t, 2 * most_copies + 2);
  return work;
}

static snug_grown_box grow_copy(const snug_instance *instance, const snug_placement *placement) {
  snug_box turned = snug_shape_turned_box(&instance->items[placement->item].shape,
                                          90 * round(placement->angle / 90));
  snug_vec at = placement->position, far = snug_add(at, snug_sub(turned.max, turned.min));
  return (snug_grown_box){{at.x, at.y}, {far.x + instance->gap, far.y + instance->gap}};
}

bool snug_list_cuts(snug_arena *arena, const snug_instance *instance, snug_layout layout,
                    const snug_vec *sizes, int32_t bin_count, snug_saw_listener listener,
                    bool *cuttable) {
  snug_grown_box *copies = SNUG_NEW(arena, snug_grown_box, layout.count);
  snug_keyed *by_bin = SNUG_NEW(arena, snug_keyed, layout.count);
  int32_t *counts = SNUG_NEW(arena, int32_t, (size_t)bin_count), most = 0;
  if (!copies || !by_bin || !counts) {
    return false;
  }
  for (size_t i = 0; i < layout.count; i++) {
    int32_t bin = layout.placements[i].bin;
    copies[i] = grow_copy(instance, &layout.placements[i]);
    by_bin[i] = (snug_keyed){(uint64_t)bin, (uint32_t)i};
    most = ++counts[bin] > most ? counts[bin] : most;
  }
  bench work = new_bench(arena, (size_t)most);
  bench rehearsal = new_bench(arena, instance->guillotine.stages ? (size_t)most : 0);
  work.rehearsal = &rehearsal;
  snug_peeler peeler = snug_peeler_make(arena, copies, layout.count, (size_t)most);
  if (arena->failed || !snug_sort_keyed(arena->allocator, by_bin, layout.count)) {
    return false;
  }
  double gap = instance->gap, margin = instance->margin;
  sawing self = {arena->allocator, instance->guillotine, gap, .copies = copies, .peeler = peeler};
  for (; self.bin < bin_count && !work.tally.stuck && !self.out_of_memory; self.bin++) {
    snug_vec size = sizes[self.bin];
    self.slack = SNUG_SAME_CUT * (snug_max(size.x, size.y) + gap);
    uncut_piece sheet = {.box = {{margin, margin}, {size.x - margin + gap, size.y - margin + gap}},
                         .count = counts[self.bin],
                         .stage = 1};
    memcpy(work.order, by_bin, (size_t)sheet.count * sizeof *by_bin);
    by_bin += sheet.count;
    sheet.axis = choose_first_axis(&self, &work, sheet);
    work.listener = &listener;
    cut_up(&self, &work, sheet);
  }
  *cuttable = !work.tally.stuck;
  return !self.out_of_memory;
}
