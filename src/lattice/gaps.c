/* A copy in a gap can slide until it touches another, so the search visits each copy on the sheet,
 * the anchor, and slides the new one round the outlines of the anchor's zones. A grid of cells
 * finds the anchor's neighbours. Inside a lattice most anchors have the same neighbours, so those
 * that gave nothing are remembered by a hash, and the time stays linear in the copies. */
#include "lattice/gaps.h"

/* A circle's zone has no sides, so the new copy slides round it on so many tangents. */
enum { TANGENTS = 24 };

typedef struct filler {
  snug_lattice_solver *lattice;
  const snug_lattice_room *room;
  snug_lattice_sheet *sheet;
  const snug_lattice_kind *kind;
  double reach; /* no copy whose place is further from the anchor's, along an axis, matters */
  double radii[LATTICE_MOST_KINDS]; /* how far each kind's forms extend from their places */
  uint32_t *cells, *links; /* each cell's first copy and each copy's next, counted from 1 */
  size_t cell_count;       /* a power of two; cells that hash alike share a list */
  uint64_t *failures;
} filler;

static double radius_of(const snug_lattice_kind *kind) {
  double radius = 0;
  for (int i = 0; i < kind->form_count; i++) {
    snug_box box = kind->forms[i]->box;
    radius =
        snug_max(radius, snug_max(snug_max(box.max.x, box.max.y), -snug_min(box.min.x, box.min.y)));
  }
  return radius;
}

static int64_t cell_of(const filler *self, double coordinate) {
  return (int64_t)floor(coordinate / self->reach);
}

static uint32_t *list_of(const filler *self, int64_t column, int64_t row) {
  return &self->cells[(snug_mix((uint64_t)row) + (uint64_t)column) & (self->cell_count - 1)];
}

static void index_copy(filler *self, size_t index) {
  snug_vec place = snug_sub(self->sheet->copies[index].place, self->room->box.min);
  uint32_t *list = list_of(self, cell_of(self, place.x), cell_of(self, place.y));
  self->links[index] = *list;
  *list = (uint32_t)index + 1;
}

/* Is shown a neighbour, with its place relative to the anchor's. */
typedef void neighbour_visitor(filler *self, void *context, snug_lattice_copy neighbour);

static void visit_neighbours(filler *self, snug_lattice_copy anchor, neighbour_visitor *visit,
                             void *context) {
  double gap = self->lattice->instance->gap, own = self->radii[self->kind - self->lattice->kinds];
  double beyond = self->radii[anchor.form->item] + 2 * (own + gap) + gap;
  snug_vec place = snug_sub(anchor.place, self->room->box.min);
  int64_t column = cell_of(self, place.x), row = cell_of(self, place.y);
  for (int cell = 0; cell < 9; cell++) {
    uint32_t link = *list_of(self, column + cell % 3 - 1, row + cell / 3 - 1);
    for (; link > 0; link = self->links[link - 1]) {
      snug_lattice_copy other = self->sheet->copies[link - 1];
      other.place = snug_sub(other.place, anchor.place);
      self->lattice->field.work += LATTICE_WORK_A_BLOCKER;
      if (snug_max(fabs(other.place.x), fabs(other.place.y)) <=
          beyond + self->radii[other.form->item]) {
        visit(self, context, other);
      }
    }
  }
}

static void add_to_hash(filler *self, void *context, snug_lattice_copy neighbour) {
  snug_vec steps = snug_times(neighbour.place, 1 / (LATTICE_ALIKE * self->reach));
  uint64_t hash = snug_mix((uint64_t)(int64_t)floor(steps.x + 0.5) + 1);
  hash = snug_mix(hash + (uint64_t)(int64_t)floor(steps.y + 0.5));
  *(uint64_t *)context += snug_mix(hash + (uint64_t)neighbour.form->number);
}

/* The form that is to be placed, and the box, about the anchor, in which it is to lie. */
typedef struct probe {
  snug_lattice_form *form;
  snug_box box;
} probe;

static void block_near(filler *self, const probe *sought, snug_lattice_nofit nofit,
                       snug_vec shift) {
  self->lattice->field.work += LATTICE_WORK_A_BOX * nofit.count;
  for (int i = 0; i < nofit.count; i++) {
    if (snug_box_overlap(snug_box_moved(nofit.zones[i].box, shift), sought->box) > 0) {
      snug_lattice_block(&self->lattice->field, &nofit.zones[i], shift);
    }
  }
}

static void block_neighbour(filler *self, void *context, snug_lattice_copy neighbour) {
  const probe *sought = context;
  block_near(self, sought, snug_lattice_nofit_of(self->lattice, neighbour.form, sought->form),
             neighbour.place);
}

static snug_lattice_line side_of(const snug_lattice_zone *zone, int index) {
  if (zone->count > 0) {
    snug_vec from = zone->sides[index].corner;
    return (snug_lattice_line){from, snug_sub(zone->sides[(index + 1) % zone->count].corner, from)};
  }
  double radius = snug_box_size(zone->box).x / 2, half = radius * SNUG_PI / TANGENTS;
  snug_vec out = snug_turn(360.0 * index / TANGENTS), along = {-out.y * half, out.x * half};
  return (snug_lattice_line){snug_sub(snug_times(out, radius), along), snug_times(along, 2)};
}

/* Lowers `best` to a free place for the form that touches the anchor, if there is a lower one. */
static void seek_place(filler *self, snug_lattice_copy anchor, snug_lattice_form *form,
                       snug_lattice_copy *best) {
  snug_lattice_solver *lattice = self->lattice;
  snug_lattice_nofit own = snug_lattice_nofit_of(lattice, anchor.form, form);
  probe sought = {form, snug_box_empty()};
  for (int i = 0; i < own.count; i++) {
    sought.box = snug_box_union(sought.box, own.zones[i].box);
  }
  sought.box = snug_box_grown(sought.box, lattice->field.touch);
  snug_lattice_clear(&lattice->field);
  visit_neighbours(self, anchor, block_neighbour, &sought);
  block_near(self, &sought, snug_lattice_obstacles_of(lattice, self->room->container, form),
             snug_times(anchor.place, -1));
  for (const snug_lattice_zone *zone = own.zones; zone < own.zones + own.count; zone++) {
    for (int i = 0; i < (zone->count > 0 ? zone->count : TANGENTS); i++) {
      snug_lattice_line side = side_of(zone, i);
      snug_lattice_line placed = {snug_add(side.from, anchor.place), side.step};
      snug_lattice_span span =
          snug_lattice_cross_room(lattice, self->room, form, placed, lattice->field.touch / 2);
      span = (snug_lattice_span){snug_max(span.low, 0), snug_min(span.high, 1)};
      double t = snug_lattice_slide(&lattice->field, side, span);
      if (isinf(t)) {
        continue;
      }
      snug_vec place = snug_lattice_along(placed, t);
      bool is_lower =
          !best->form || place.y + form->box.max.y < best->place.y + best->form->box.max.y;
      if (is_lower && snug_lattice_is_on_cells(lattice, form, place)) {
        *best = (snug_lattice_copy){form, place};
      }
    }
  }
}

static bool is_near_wall(const filler *self, snug_vec place) {
  const snug_lattice_room *room = self->room;
  return snug_box_overlap(room->box, (snug_box){place, place}) < self->reach ||
         (room->radius > 0 &&
          snug_length(snug_sub(place, room->centre)) > room->radius - self->reach);
}

/* Whether a wall or an obstacle may bear on the places round this anchor. */
static bool is_on_rim(filler *self, snug_vec place) {
  snug_lattice_nofit nofit =
      snug_lattice_obstacles_of(self->lattice, self->room->container, self->kind->forms[0]);
  self->lattice->field.work += LATTICE_WORK_A_BLOCKER + LATTICE_WORK_A_BOX * nofit.count;
  for (int i = 0; i < nofit.count; i++) {
    if (snug_box_overlap(nofit.zones[i].box, (snug_box){place, place}) < -self->reach) {
      continue;
    }
    self->lattice->field.work += LATTICE_WORK_A_ROW + LATTICE_WORK_A_SIDE * nofit.zones[i].count;
    snug_lattice_span near =
        snug_lattice_cross_zone((snug_lattice_line){place, {1, 0}}, &nofit.zones[i], -self->reach);
    if (near.low <= 0 && near.high >= 0) {
      return true;
    }
  }
  return is_near_wall(self, place);
}

/* Adds one copy that touches the anchor, if there is a place for it. */
static bool add_beside(filler *self, snug_lattice_copy anchor) {
  uint64_t hash = 0, *failure = NULL;
  if (!is_on_rim(self, anchor.place)) {
    /* A kind has no gaps inside its own lattice. */
    if (self->sheet->placed[self->kind - self->lattice->kinds] == (double)self->sheet->count) {
      return false;
    }
    visit_neighbours(self, anchor, add_to_hash, &hash);
    failure = &self->failures[hash % LATTICE_REMEMBERED_FAILURES];
    if (*failure == hash) {
      return false;
    }
  }
  snug_lattice_copy best = {0};
  for (int i = 0; i < self->kind->form_count; i++) {
    seek_place(self, anchor, self->kind->forms[i], &best);
  }
  if (best.form) {
    snug_lattice_put(self->sheet, best);
    index_copy(self, self->sheet->count - 1);
  } else if (failure) {
    *failure = hash;
  }
  return best.form != NULL;
}

static void visit_anchors(filler *self, int item, double target, double work) {
  snug_lattice_solver *lattice = self->lattice;
  snug_lattice_sheet *sheet = self->sheet;
  for (size_t i = 0; i < sheet->count; i++) {
    index_copy(self, i);
  }
  lattice->field.work += LATTICE_WORK_A_COPY * (double)sheet->count;
  double limit = lattice->field.work + work + LATTICE_WORK_A_COPY * (double)sheet->count;
  size_t anchor = 0;
  while (anchor < sheet->count && sheet->count < sheet->capacity && sheet->placed[item] < target &&
         snug_lattice_goes_on(lattice, limit)) {
    anchor += !add_beside(self, sheet->copies[anchor]);
  }
}

void snug_lattice_fill_gaps(snug_lattice_solver *self, const snug_lattice_room *room, int item,
                            double target, double work, snug_lattice_sheet *sheet) {
  if (sheet->count == 0) {
    return;
  }
  filler gaps = {self, room, sheet, .kind = &self->kinds[item]};
  double largest = 0;
  for (int i = 0; i < self->instance->item_count; i++) {
    gaps.radii[i] = radius_of(&self->kinds[i]);
    largest = sheet->placed[i] > 0 || i == item ? snug_max(largest, gaps.radii[i]) : largest;
  }
  gaps.reach = 2 * (largest + gaps.radii[item]) + 3 * self->instance->gap;
  gaps.cell_count = (size_t)snug_power_of_two_from((double)sheet->count + LATTICE_KEPT);
  snug_arena scratch = snug_arena_make(self->arena.allocator);
  gaps.cells = SNUG_NEW(&scratch, uint32_t, gaps.cell_count);
  gaps.links = SNUG_NEW(&scratch, uint32_t, sheet->capacity);
  gaps.failures = SNUG_NEW(&scratch, uint64_t, LATTICE_REMEMBERED_FAILURES);
  if (scratch.failed) {
    self->arena.failed = true;
  } else {
    visit_anchors(&gaps, item, target, work);
  }
  snug_arena_release(&scratch);
}
