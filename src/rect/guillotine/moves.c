/* Ruin takes parts, or whole groups, out of a few random sheets, and they join the waiting copies.
 * Recreate puts waiting copies back one at a time, opening a sheet only when the stock and the cap
 * on cost allow. The trees keep the rule for cuts throughout. */
#include "rect/guillotine/moves.h"

#include "rect/guillotine/insert.h"
#include "rect/guillotine/positions.h"

double snug_saw_base_weight(const snug_rect_instance *rects, uint32_t kind) {
  return rects->instance->goal == SNUG_FILL ? rects->kinds[kind].value
                                            : snug_size_area(rects->kinds[kind].size);
}

static uint32_t draw_below(snug_saw_mover *self, uint32_t limit) {
  return snug_random_below(&self->searcher->random, limit);
}

static bool happens(snug_saw_mover *self, double chance) {
  return snug_random_chance(&self->searcher->random, chance);
}

static int draw_axis(snug_saw_mover *self) {
  return self->forest.rule.axis < 0 ? (int)draw_below(self, 2) : self->forest.rule.axis;
}

/* Moves a random choice of so many members to the end of a set. */
static void draw_to_end(snug_saw_mover *self, snug_index_set *set, uint32_t count) {
  for (uint32_t i = 0; set->count > count && i < count; i++) {
    snug_index_set_swap(set, set->count - 1 - i, draw_below(self, set->count - i));
  }
}

/* Leaves room in the list for a new sheet. */
static void choose_sheets(snug_saw_mover *self) {
  if (self->keeps_to_limited && self->forest.limited) {
    self->sheets[0] = self->forest.limited;
    self->sheet_count = 1;
    return;
  }
  snug_index_set *all = &self->forest.sheets;
  self->sheet_count = all->count < SAW_SHEETS_IN_A_MOVE ? all->count : SAW_SHEETS_IN_A_MOVE - 1;
  draw_to_end(self, all, self->sheet_count);
  for (uint32_t i = 0; i < self->sheet_count; i++) {
    self->sheets[i] = all->members[all->count - 1 - i];
  }
  self->forest.work += SAW_SHEET_WORK * self->sheet_count;
}

static bool may_buy(const snug_saw_mover *self, uint32_t container, double refund) {
  const snug_container *stock = &self->forest.rects->instance->containers[container];
  return self->forest.opened[container] < stock->count &&
         self->forest.totals.cost - refund + stock->cost < self->cost_cap;
}

static void change_container(snug_saw_mover *self, uint32_t sheet) {
  snug_forest *forest = &self->forest;
  const snug_instance *instance = forest->rects->instance;
  uint32_t container = draw_below(self, (uint32_t)instance->container_count);
  if (may_buy(self, container, instance->containers[forest->nodes[sheet].content].cost)) {
    /* A single stage without a trim ties parts to their sheet's width, and rows among defects are
     * not sorted. */
    if ((forest->rule.exact && forest->rule.stages == 1) || snug_sheet_has_defects(forest, sheet)) {
      snug_forest_remove(forest, sheet, sheet);
    }
    snug_forest_set_container(forest, sheet, container);
  }
}

/* A part, a group or the whole sheet, with at most so many parts. */
static uint32_t draw_node(snug_saw_mover *self, uint32_t sheet, uint32_t most_parts) {
  const snug_cut_node *nodes = self->forest.nodes;
  uint32_t index = sheet;
  while (nodes[index].first &&
         !(nodes[index].parts <= most_parts && happens(self, SAW_WHOLE_GROUP_CHANCE))) {
    uint32_t part = draw_below(self, nodes[index].parts);
    for (index = nodes[index].first; part >= nodes[index].parts; index = nodes[index].next) {
      part -= nodes[index].parts;
    }
    self->forest.work += SAW_NODE_WORK;
  }
  return index;
}

static double free_area(const snug_forest *forest, uint32_t sheet) {
  return snug_size_area(snug_sheet_room(forest, sheet)) - forest->nodes[sheet].area;
}

/* Sheets with more free room are drawn more often. Returns a place in `sheets`. */
static uint32_t draw_sheet(snug_saw_mover *self) {
  uint32_t one = draw_below(self, self->sheet_count);
  uint32_t other = draw_below(self, self->sheet_count);
  return happens(self, SAW_EMPTIER_SHEET_CHANCE) && free_area(&self->forest, self->sheets[other]) >
                                                        free_area(&self->forest, self->sheets[one])
             ? other
             : one;
}

static void ruin_sheet(snug_saw_mover *self, uint32_t place, uint32_t wanted) {
  snug_forest *forest = &self->forest;
  uint32_t sheet = self->sheets[place], before = forest->nodes[sheet].parts;
  bool has_choice = !self->keeps_sheets && forest->rects->instance->container_count > 1;
  while (forest->nodes[sheet].parts > 0 && before - forest->nodes[sheet].parts < wanted) {
    snug_forest_remove(forest, sheet, draw_node(self, sheet, SAW_MOST_REMOVED_AT_ONCE));
  }
  if (has_choice && happens(self, SAW_OTHER_CONTAINER_CHANCE)) {
    change_container(self, sheet);
  }
  snug_make_sheet_fit(forest, sheet, self->searcher->run, self->searcher->worker);
  if (forest->nodes[sheet].parts > 0) {
    return;
  }
  if (has_choice) {
    snug_forest_close(forest, sheet);
    self->sheets[place] = self->sheets[--self->sheet_count];
  } else {
    snug_forest_edit(forest, sheet)->axis = (uint8_t)draw_axis(self);
  }
}

void snug_saw_ruin(snug_saw_mover *self) {
  choose_sheets(self);
  draw_to_end(self, &self->forest.waiting_kinds, SAW_OLD_KINDS_IN_A_MOVE);
  uint32_t parts = SAW_FEWEST_REMOVED + draw_below(self, SAW_MOST_REMOVED - SAW_FEWEST_REMOVED + 1);
  uint32_t sheets = 1 + draw_below(self, SAW_MOST_SHEETS_RUINED);
  for (uint32_t i = 0; i < sheets && self->sheet_count > 0; i++) {
    ruin_sheet(self, draw_sheet(self), (parts + i) / sheets);
  }
}

/* Opens a sheet for a copy of the kind, of any container that the stock and the cap allow. */
static bool place_on_new_sheet(snug_saw_mover *self, uint32_t kind) {
  snug_forest *forest = &self->forest;
  uint32_t containers = (uint32_t)forest->rects->instance->container_count;
  uint32_t first = draw_below(self, containers);
  for (uint32_t i = 0; i < containers; i++) {
    uint32_t container = (first + i) % containers;
    forest->work += SAW_SHEET_WORK;
    if (!may_buy(self, container, 0) ||
        !snug_kind_fits(&forest->rects->kinds[kind], forest->rects->containers[container].size) ||
        forest->sheets.count >= forest->rects->copies) {
      continue;
    }
    uint32_t sheet = snug_forest_new_sheet(forest, container, draw_axis(self));
    if (snug_insert_part(forest, &self->searcher->random, kind, &sheet, 1)) {
      bool is_full = self->sheet_count == SAW_SHEETS_IN_A_MOVE;
      self->sheets[is_full ? draw_below(self, self->sheet_count) : self->sheet_count++] = sheet;
      return true;
    }
    snug_forest_close(forest, sheet);
  }
  return false;
}

static bool place(snug_saw_mover *self, uint32_t kind, const uint32_t *sheets, uint32_t count) {
  return snug_insert_part(&self->forest, &self->searcher->random, kind, sheets, count) ||
         (!self->keeps_sheets && place_on_new_sheet(self, kind));
}

static bool lacks_required(const snug_forest *forest, uint32_t kind) {
  const snug_rect_kind *own = &forest->rects->kinds[kind];
  return own->count - forest->waiting[kind] < own->required;
}

typedef struct candidate {
  double priority;
  uint32_t kind;
} candidate;

/* Lists the kinds that came to wait last, the first to be placed first. Returns their number. */
static uint32_t list_candidates(snug_saw_mover *self, candidate *list) {
  const snug_forest *forest = &self->forest;
  const snug_index_set *waiting = &forest->waiting_kinds;
  uint32_t count = waiting->count < SAW_KINDS_IN_A_MOVE ? waiting->count : SAW_KINDS_IN_A_MOVE;
  double noise = SAW_ORDER_NOISE * snug_random_unit(&self->searcher->random);
  for (uint32_t i = 0; i < count; i++) {
    uint32_t kind = waiting->members[waiting->count - 1 - i], at = i;
    double priority =
        forest->weights[kind] * (1 + noise * snug_random_unit(&self->searcher->random));
    if (forest->rects->instance->goal == SNUG_FILL && lacks_required(forest, kind)) {
      priority = INFINITY;
    }
    for (; at > 0 && list[at - 1].priority < priority; at--) {
      list[at] = list[at - 1];
    }
    list[at] = (candidate){priority, kind};
  }
  self->forest.work += SAW_PLACE_WORK * count + count * count;
  return count;
}

bool snug_saw_recreate(snug_saw_mover *self, double most_loss) {
  snug_forest *forest = &self->forest;
  candidate list[SAW_KINDS_IN_A_MOVE];
  uint32_t count = list_candidates(self, list);
  double to_come = 0;
  for (uint32_t i = 0; i < count; i++) {
    to_come += forest->weights[list[i].kind] * forest->waiting[list[i].kind];
  }
  for (uint32_t i = 0; i < count; i++) {
    if (forest->totals.weight_left_out - to_come > most_loss) {
      return false;
    }
    uint32_t kind = list[i].kind;
    to_come -= forest->weights[kind] * forest->waiting[kind];
    for (int copy = 0; copy < SAW_MOST_COPIES_IN_A_MOVE && forest->waiting[kind] > 0; copy++) {
      if ((!lacks_required(forest, kind) && happens(self, SAW_ENOUGH_COPIES_CHANCE)) ||
          !place(self, kind, self->sheets, self->sheet_count)) {
        break;
      }
    }
  }
  return true;
}

void snug_saw_place_all(snug_saw_mover *self, const uint32_t *order) {
  snug_forest *forest = &self->forest;
  snug_run *run = self->searcher->run;
  double next_poll = 0;
  self->sheet_count = 0;
  /* Required copies go first, in a pass of their own. */
  for (uint32_t i = 0; i < 2 * forest->rects->kind_count; i++) {
    bool takes_any = i >= forest->rects->kind_count;
    uint32_t kind = order[takes_any ? i - forest->rects->kind_count : i];
    while (takes_any ? forest->waiting[kind] > 0 : lacks_required(forest, kind)) {
      uint32_t count = (uint32_t)snug_lesser(forest->sheets.count, SAW_SHEETS_TO_PLACE_ALL);
      if (!place(self, kind, forest->sheets.members + forest->sheets.count - count, count)) {
        break;
      }
      if (forest->work > next_poll) {
        next_poll = forest->work + SAW_WORK_PER_POLL;
        if (!snug_run_continues(run, self->searcher->worker) &&
            snug_run_stopped(run) != SNUG_STOP_EFFORT) {
          return;
        }
      }
    }
  }
}
