/* Replays a list of cuts. The pieces of each bin form a tree, in which each cut must split a leaf
 * from edge to edge. In the end each copy must be a leaf, which also shows that no cut crosses it.
 */
#include "geom/verify_guillotine.h"

enum { NO_PIECE = -1, ANY_AXIS = -1 };

typedef struct sawn_piece {
  snug_spans box;
  int32_t bin, parent;
  int32_t halves;  /* the lower of its two halves, which the upper follows; NO_PIECE for a leaf */
  int stage, axis; /* of the cut that made it, and the axis that this divided */
  bool is_copy;
} sawn_piece;

typedef struct replay {
  const snug_claim *claim;
  double slack;
  sawn_piece *pieces; /* the sheets, and then two for each cut */
  int32_t piece_count;
  int32_t *latest; /* by bin: the piece that was cut last */
} replay;

/* A cut among the grown boxes: it divides `axis` at `at`, and runs from `from` to `to`. */
typedef struct cut_line {
  int axis;
  double at, from, to;
} cut_line;

static cut_line line_of(const replay *self, const snug_cut *cut) {
  double gap = self->claim->instance->gap;
  snug_vec low = {snug_min(cut->from.x, cut->to.x), snug_min(cut->from.y, cut->to.y)};
  snug_vec high = {snug_max(cut->from.x, cut->to.x), snug_max(cut->from.y, cut->to.y)};
  if (high.x - low.x < high.y - low.y) {
    return (cut_line){0, low.x + gap / 2, low.y, high.y + gap};
  }
  return (cut_line){1, low.y + gap / 2, low.x, high.x + gap};
}

static bool holds_middle(const sawn_piece *piece, cut_line line) {
  double middle = (line.from + line.to) / 2;
  return piece->box.low[line.axis] <= line.at && line.at < piece->box.high[line.axis] &&
         piece->box.low[1 - line.axis] <= middle && middle < piece->box.high[1 - line.axis];
}

/* The search starts from the piece cut last, since the next cut is mostly near it. */
static int32_t find_leaf(const replay *self, int32_t bin, cut_line line) {
  int32_t at = self->latest[bin];
  while (self->pieces[at].parent != NO_PIECE && !holds_middle(&self->pieces[at], line)) {
    at = self->pieces[at].parent;
  }
  while (self->pieces[at].halves != NO_PIECE) {
    int32_t lower = self->pieces[at].halves;
    at = holds_middle(&self->pieces[lower], line) ? lower : lower + 1;
  }
  return at;
}

static bool runs_edge_to_edge(const replay *self, snug_spans box, cut_line line) {
  return box.low[line.axis] < line.at && line.at < box.high[line.axis] &&
         fabs(box.low[1 - line.axis] - line.from) <= self->slack &&
         fabs(box.high[1 - line.axis] - line.to) <= self->slack;
}

static snug_cut_fault_kind make_cut(replay *self, const snug_cut *cut) {
  if (snug_min(fabs(cut->from.x - cut->to.x), fabs(cut->from.y - cut->to.y)) > self->slack) {
    return SNUG_CUT_SLANTS;
  }
  cut_line line = line_of(self, cut);
  int32_t leaf = find_leaf(self, cut->bin, line);
  sawn_piece *piece = &self->pieces[leaf];
  if (!runs_edge_to_edge(self, piece->box, line)) {
    return SNUG_CUT_NOT_EDGE_TO_EDGE;
  }
  int later = cut->stage - piece->stage;
  if (later < 0 || (piece->axis != ANY_AXIS && later % 2 != (line.axis != piece->axis))) {
    return SNUG_CUT_WRONG_STAGE;
  }
  snug_guillotine rule = self->claim->instance->guillotine;
  bool may_trim = rule.trim && piece->stage <= rule.stages;
  if (rule.stages > 0 && cut->stage > rule.stages + (may_trim ? 1 : 0)) {
    return SNUG_CUT_PAST_STAGES;
  }
  sawn_piece *halves = &self->pieces[self->piece_count];
  halves[0] = halves[1] =
      (sawn_piece){piece->box, cut->bin, leaf, NO_PIECE, cut->stage, line.axis, false};
  halves[0].box.high[line.axis] = halves[1].box.low[line.axis] = line.at;
  piece->halves = self->piece_count;
  self->piece_count += 2;
  self->latest[cut->bin] = leaf;
  return SNUG_CUTS_VALID;
}

/* The leaves and the copies are compared as entries of one list. A copy's number there follows
 * those of all pieces. */
static snug_spans box_of_entry(const replay *self, uint32_t entry) {
  int32_t placement = (int32_t)entry - self->piece_count;
  return placement < 0 ? self->pieces[entry].box : snug_grown_copy(self->claim, placement);
}

static int32_t bin_of_entry(const replay *self, uint32_t entry) {
  int32_t placement = (int32_t)entry - self->piece_count;
  return placement < 0 ? self->pieces[entry].bin : self->claim->layout.placements[placement].bin;
}

static bool sort_by_low_edge(snug_arena *arena, const replay *self, snug_keyed *entries,
                             size_t count, int axis) {
  for (size_t i = 0; i < count; i++) {
    entries[i].key = snug_key_of_double(box_of_entry(self, entries[i].index).low[axis]);
  }
  return snug_sort_keyed(arena->allocator, entries, count);
}

/* Sorts by bin, left edge and bottom edge. Left edges within the slack count as one column, so a
 * copy comes next to the leaf that it is. */
static bool sort_by_corner(snug_arena *arena, const replay *self, snug_keyed *entries,
                           size_t count) {
  uint32_t *columns =
      SNUG_NEW(arena, uint32_t, (size_t)self->piece_count + self->claim->layout.count);
  if (!columns || !sort_by_low_edge(arena, self, entries, count, 0)) {
    return false;
  }
  uint32_t column = 0;
  double previous = -INFINITY;
  for (size_t i = 0; i < count; i++) {
    double left = box_of_entry(self, entries[i].index).low[0];
    column += left - previous > self->slack;
    columns[entries[i].index] = column;
    previous = left;
  }
  if (!sort_by_low_edge(arena, self, entries, count, 1)) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    uint64_t bin = (uint64_t)bin_of_entry(self, entries[i].index);
    entries[i].key = bin << 32 | columns[entries[i].index];
  }
  return snug_sort_keyed(arena->allocator, entries, count);
}

/* Marks `other` as the copy, if it is a leaf with the copy's box. */
static bool claim_leaf(replay *self, snug_keyed copy, snug_keyed other) {
  if (other.key != copy.key || (int32_t)other.index >= self->piece_count) {
    return false;
  }
  sawn_piece *leaf = &self->pieces[other.index];
  snug_spans box = box_of_entry(self, copy.index);
  for (int axis = 0; axis < 2; axis++) {
    if (fabs(box.low[axis] - leaf->box.low[axis]) > self->slack ||
        fabs(box.high[axis] - leaf->box.high[axis]) > self->slack) {
      return false;
    }
  }
  leaf->is_copy = true;
  return true;
}

/* Sets `fault` if some copy is no leaf. */
static bool match_copies(snug_arena *arena, replay *self, snug_cut_fault *fault) {
  size_t most = (size_t)self->piece_count + self->claim->layout.count, count = 0;
  snug_keyed *entries = SNUG_NEW(arena, snug_keyed, most);
  if (!entries) {
    return false;
  }
  for (uint32_t entry = 0; entry < most; entry++) {
    if ((int32_t)entry >= self->piece_count || self->pieces[entry].halves == NO_PIECE) {
      entries[count++].index = entry;
    }
  }
  if (!sort_by_corner(arena, self, entries, count)) {
    return false;
  }
  for (size_t i = 0; i < count && fault->kind == SNUG_CUTS_VALID; i++) {
    int32_t placement = (int32_t)entries[i].index - self->piece_count;
    if (placement >= 0 && !(i > 0 && claim_leaf(self, entries[i], entries[i - 1])) &&
        !(i + 1 < count && claim_leaf(self, entries[i], entries[i + 1]))) {
      *fault = (snug_cut_fault){.kind = SNUG_COPY_NOT_FREED, .placement = placement};
    }
  }
  return true;
}

static bool crosses(const replay *self, const snug_cut *cut, int32_t placement) {
  snug_spans box = snug_grown_copy(self->claim, placement);
  cut_line line = line_of(self, cut);
  int axis = line.axis;
  return cut->bin == self->claim->layout.placements[placement].bin &&
         box.low[axis] + self->slack < line.at && line.at < box.high[axis] - self->slack &&
         box.low[1 - axis] + self->slack < line.to && line.from < box.high[1 - axis] - self->slack;
}

static void lay_sheets(replay *self) {
  const snug_claim *claim = self->claim;
  static const int first_axes[] = {
      [SNUG_CUT_EITHER] = ANY_AXIS, [SNUG_CUT_HORIZONTAL] = 1, [SNUG_CUT_VERTICAL] = 0};
  int axis = first_axes[claim->instance->guillotine.first_cut];
  for (int32_t bin = 0; bin < claim->bin_count; bin++) {
    snug_spans sheet = snug_grown_sheet(claim, &claim->bins[bin]);
    self->pieces[bin] = (sawn_piece){sheet, bin, NO_PIECE, NO_PIECE, 1, axis, false};
    self->latest[bin] = bin;
    /* Lines that count as one may lie a slack to either side of a cut. */
    self->slack = snug_max(self->slack, 2 * snug_cut_slack(claim, &claim->bins[bin]));
  }
  self->piece_count = claim->bin_count;
}

bool snug_replay_cuts(snug_arena *scratch, const snug_claim *claim, const snug_cut *cuts,
                      int32_t cut_count, snug_cut_fault *fault) {
  replay self = {.claim = claim};
  self.pieces = SNUG_NEW(scratch, sawn_piece, (size_t)claim->bin_count + 2 * (size_t)cut_count);
  self.latest = SNUG_NEW(scratch, int32_t, (size_t)claim->bin_count);
  if (!self.pieces || !self.latest) {
    return false;
  }
  lay_sheets(&self);
  *fault = (snug_cut_fault){.kind = SNUG_CUTS_VALID};
  for (int32_t i = 0; i < cut_count; i++) {
    *fault = (snug_cut_fault){.kind = make_cut(&self, &cuts[i]), .cut = i};
    if (fault->kind != SNUG_CUTS_VALID) {
      return true;
    }
  }
  if (!match_copies(scratch, &self, fault)) {
    return false;
  }
  int stages = claim->instance->guillotine.stages;
  for (int32_t i = 0; i < cut_count; i++) {
    const sawn_piece *halves = &self.pieces[claim->bin_count + 2 * i];
    if (fault->kind == SNUG_COPY_NOT_FREED && crosses(&self, &cuts[i], fault->placement)) {
      *fault = (snug_cut_fault){SNUG_CUT_CROSSES_COPY, i, fault->placement};
    } else if (fault->kind == SNUG_CUTS_VALID && stages > 0 && cuts[i].stage > stages &&
               halves[0].is_copy && halves[1].is_copy) {
      *fault = (snug_cut_fault){.kind = SNUG_CUT_NO_TRIM, .cut = i};
    }
  }
  return true;
}
