/* Decides whether the copies in one bin can be parted by cuts from edge to edge.
 *
 * Making a cut that is possible never spoils a later one, so each stage makes all that it can and
 * there is no search. A group of copies is kept in four linked lists, sorted inwards from each of
 * its sides. The lists are walked in step until a cut fits behind the copies passed. Those leave
 * the lists, and are checked as a group of their own. They are at most half of the group, so a copy
 * is sorted at most log n times, however deeply the cuts nest. */
#include "geom/verify_guillotine.h"

#include "geom/tolerance.h"

/* A side is twice its axis, plus 1 for the high side. */
enum { SIDES = 4, NO_COPY = -1 };

typedef struct linked_copy {
  snug_spans box;
  int32_t next[SIDES], previous[SIDES];
} linked_copy;

typedef struct copy_group {
  int32_t first[SIDES], count;
  int stage, axis; /* its next cuts belong to this stage, and divide this axis */
} copy_group;

typedef struct guillotine_check {
  snug_arena *arena;
  snug_guillotine rule;
  snug_spans sheet;
  double slack;
  linked_copy *copies;
  snug_keyed *members; /* of the group that is about to be linked */
  snug_violation violation;
} guillotine_check;

snug_spans snug_grown_copy(const snug_claim *claim, int32_t placement) {
  const snug_placement *place = &claim->layout.placements[placement];
  snug_vec size = snug_placed_item(claim->instance, claim->layout, (size_t)placement)->shape.size;
  if (place->angle != 0 && fmod(round(place->angle / 90), 2) != 0) {
    size = (snug_vec){size.y, size.x};
  }
  snug_vec at = place->position;
  double gap = claim->instance->gap;
  return (snug_spans){{at.x, at.y}, {at.x + size.x + gap, at.y + size.y + gap}};
}

static snug_vec sheet_size(const snug_claim *claim, const snug_bin *bin) {
  snug_vec own = claim->instance->containers[bin->container].box.max;
  return (snug_vec){isinf(own.x) ? bin->size.x : own.x, isinf(own.y) ? bin->size.y : own.y};
}

snug_spans snug_grown_sheet(const snug_claim *claim, const snug_bin *bin) {
  double margin = claim->instance->margin, gap = claim->instance->gap;
  snug_vec size = sheet_size(claim, bin);
  return (snug_spans){{margin, margin}, {size.x - margin + gap, size.y - margin + gap}};
}

double snug_cut_slack(const snug_claim *claim, const snug_bin *bin) {
  snug_vec size = sheet_size(claim, bin);
  double scale = snug_max(size.x, size.y);
  return claim->tolerance * scale + SNUG_SAME_CUT * (scale + claim->instance->gap);
}

/* Where a copy begins and ends, counted inwards from a side. */
static double near_edge(const linked_copy *copy, int side) {
  return side % 2 ? -copy->box.high[side / 2] : copy->box.low[side / 2];
}

static double far_edge(const linked_copy *copy, int side) {
  return -near_edge(copy, side ^ 1);
}

static bool link_members(guillotine_check *self, copy_group *group) {
  snug_keyed *members = self->members;
  for (int side = 0; side < SIDES; side++) {
    for (int32_t i = 0; i < group->count; i++) {
      members[i].key = snug_key_of_double(near_edge(&self->copies[members[i].index], side));
    }
    if (!snug_sort_keyed(self->arena->allocator, members, (size_t)group->count)) {
      return false;
    }
    group->first[side] = (int32_t)members[0].index;
    for (int32_t i = 0; i < group->count; i++) {
      linked_copy *copy = &self->copies[members[i].index];
      copy->previous[side] = i > 0 ? (int32_t)members[i - 1].index : NO_COPY;
      copy->next[side] = i + 1 < group->count ? (int32_t)members[i + 1].index : NO_COPY;
    }
  }
  return true;
}

/* Moves the first so many copies on one side from the group to `members`. */
static void take_members(guillotine_check *self, copy_group *group, int from_side, int32_t count) {
  for (int32_t i = 0; i < count; i++) {
    self->members[i].index = (uint32_t)group->first[from_side];
    const linked_copy *copy = &self->copies[group->first[from_side]];
    for (int side = 0; side < SIDES; side++) {
      if (copy->previous[side] == NO_COPY) {
        group->first[side] = copy->next[side];
      } else {
        self->copies[copy->previous[side]].next[side] = copy->next[side];
      }
      if (copy->next[side] != NO_COPY) {
        self->copies[copy->next[side]].previous[side] = copy->previous[side];
      }
    }
  }
  group->count -= count;
}

/* Returns the fewest copies that one cut parts from the group, and their side; or 0. Without a
 * limit on the stages, the cut may run either way. */
static int32_t find_cut(const guillotine_check *self, const copy_group *group, int *found_side) {
  int first_side = self->rule.stages ? 2 * group->axis : 0;
  int last_side = self->rule.stages ? first_side + 1 : SIDES - 1;
  int32_t at[SIDES];
  double reach[SIDES];
  for (int side = 0; side < SIDES; side++) {
    at[side] = group->first[side];
    reach[side] = -INFINITY;
  }
  for (int32_t passed = 1; passed <= group->count / 2; passed++) {
    for (int side = first_side; side <= last_side; side++) {
      reach[side] = snug_max(reach[side], far_edge(&self->copies[at[side]], side));
      at[side] = self->copies[at[side]].next[side];
      if (reach[side] <= near_edge(&self->copies[at[side]], side) + self->slack) {
        *found_side = side;
        return passed;
      }
    }
  }
  return 0;
}

static void blame(guillotine_check *self, snug_violation_kind kind, int32_t copy, int32_t count) {
  self->violation = (snug_violation){.kind = kind, .placement = copy, .other = count - 1};
}

/* The last stage cuts a strip across. Each copy must then reach both edges of the strip, or one of
 * them if it may be trimmed. The stage before has cut the strip as narrow as its copies allow. */
static void check_last_stage(guillotine_check *self, const copy_group *group) {
  int across = 1 - group->axis, side = 2 * across;
  double low = self->copies[group->first[side]].box.low[across];
  double high = self->copies[group->first[side + 1]].box.high[across];
  if (group->stage == 1) {
    low = self->sheet.low[across];
    high = self->sheet.high[across];
  }
  for (int32_t at = group->first[side]; at != NO_COPY; at = self->copies[at].next[side]) {
    const snug_spans *box = &self->copies[at].box;
    int trims = (box->low[across] > low + self->slack) + (box->high[across] < high - self->slack);
    if (trims > (self->rule.trim ? 1 : 0)) {
      blame(self, SNUG_TOO_MANY_STAGES, at, 1);
      return;
    }
  }
}

/* Checks the group that is in `members`. The recursion halves the count each time. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool check_group(guillotine_check *self, copy_group group) {
  if (group.count == 1 && group.stage > 1) {
    return true;
  }
  if (!link_members(self, &group)) {
    return false;
  }
  int stages = self->rule.stages, idle_stages = 0;
  if (group.stage == stages) {
    check_last_stage(self, &group);
  }
  while (group.count > 1 && self->violation.kind == SNUG_VALID) {
    int side = 0;
    int32_t count = find_cut(self, &group, &side);
    if (count > 1 && group.stage == stages) {
      blame(self, SNUG_TOO_MANY_STAGES, group.first[side], count);
    } else if (count > 0) {
      idle_stages = 0;
      take_members(self, &group, side, count);
      copy_group parted = {.count = count, .stage = group.stage + 1, .axis = 1 - group.axis};
      if (!check_group(self, parted)) {
        return false;
      }
    } else if (stages == 0 || ++idle_stages == 2) {
      blame(self, SNUG_NOT_GUILLOTINE, group.first[0], group.count);
    } else if (group.stage == stages) {
      blame(self, SNUG_TOO_MANY_STAGES, group.first[0], group.count);
    } else {
      group.axis = 1 - group.axis;
      if (++group.stage == stages) {
        check_last_stage(self, &group);
      }
    }
  }
  return true;
}

static bool check_from_axis(guillotine_check *self, int32_t count, int axis) {
  for (int32_t i = 0; i < count; i++) {
    self->members[i].index = (uint32_t)i;
  }
  self->violation.kind = SNUG_VALID;
  return check_group(self, (copy_group){.count = count, .stage = 1, .axis = axis});
}

bool snug_verify_guillotine(snug_arena *scratch, const snug_claim *claim,
                            snug_bin_contents contents, snug_violation *violation) {
  snug_guillotine rule = claim->instance->guillotine;
  if (!rule.required) {
    return true;
  }
  guillotine_check self = {.arena = scratch,
                           .rule = rule,
                           .sheet = snug_grown_sheet(claim, contents.bin),
                           .slack = snug_cut_slack(claim, contents.bin)};
  self.copies = SNUG_NEW(scratch, linked_copy, (size_t)contents.count);
  self.members = SNUG_NEW(scratch, snug_keyed, (size_t)contents.count);
  if (!self.copies || !self.members) {
    return false;
  }
  for (int32_t i = 0; i < contents.count; i++) {
    self.copies[i].box = snug_grown_copy(claim, snug_placement_in_bin(contents, i));
  }
  bool done = check_from_axis(&self, contents.count, rule.first_cut == SNUG_CUT_VERTICAL ? 0 : 1);
  if (done && self.violation.kind == SNUG_TOO_MANY_STAGES && rule.first_cut == SNUG_CUT_EITHER) {
    done = check_from_axis(&self, contents.count, 0);
  }
  if (self.violation.kind != SNUG_VALID) {
    *violation = self.violation;
    violation->placement = snug_placement_in_bin(contents, self.violation.placement);
  }
  return done;
}
