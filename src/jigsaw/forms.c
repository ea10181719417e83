/* Lists the forms that the search may place, and indexes their corners so that it can find those
 * that suit a corner of the free region. */
#include "jigsaw/forms.h"

#include "base/sort.h"
#include "geom/tolerance.h"

bool snug_jigsaw_takes_part(const snug_item *item) {
  return item->count > 0 && (item->shape.kind == SNUG_RECT || item->shape.kind == SNUG_POLYGON) &&
         snug_shape_piece_count(&item->shape) <= JIGSAW_MOST_PIECES;
}

static snug_jigsaw_piece make_piece(snug_convex convex, double touch) {
  snug_jigsaw_piece piece = {.box = snug_convex_box(&convex)};
  for (int i = 0; i < 4; i++) {
    snug_vec side = snug_sub(convex.corners[(i + 1) % 4], convex.corners[i]);
    double length = snug_length(side);
    piece.corners[i] = convex.corners[i];
    piece.along[i] = snug_times(side, length > touch ? 1 / length : 0);
  }
  return piece;
}

/* Fills in a form that has its item, its angle and room for its pieces. Returns whether it fits the
 * room and has few enough corners. */
static bool trace_form(const snug_jigsaw_forms *self, snug_jigsaw_form *form) {
  const snug_shape *shape = &self->instance->items[form->item].shape;
  snug_pose pose = snug_shape_pose(shape, (snug_vec){0, 0}, form->angle);
  form->area = snug_shape_area(shape);
  form->box = snug_shape_box(shape, pose);
  snug_vec spare = snug_sub(snug_box_size(self->room), snug_box_size(form->box));
  if (snug_min(spare.x, spare.y) < -self->touch) {
    return false;
  }
  for (int i = 0; i < form->piece_count; i++) {
    form->pieces[i] = make_piece(snug_shape_piece(shape, pose, i), self->touch);
    if (!snug_jigsaw_add_quadrangle(&form->outline, form->pieces[i].corners, self->touch)) {
      return false;
    }
  }
  return form->outline.count <= JIGSAW_MOST_CORNERS;
}

static void add_corners(snug_jigsaw_forms *self, const snug_jigsaw_form *form) {
  snug_jigsaw_corner corners[JIGSAW_MOST_EDGES];
  int count = snug_jigsaw_list_corners(&form->outline, self->touch, corners);
  for (int i = 0; i < count; i++) {
    self->corners[self->corner_count++] =
        (snug_jigsaw_form_corner){.corner = corners[i], .form = form, .item = form->item};
  }
}

/* Adds the forms of an item to `forms`, but none that repeats an earlier one by symmetry. */
static bool add_item(snug_jigsaw_forms *self, snug_run *run, int32_t index,
                     snug_jigsaw_form *forms) {
  const snug_item *item = &self->instance->items[index];
  size_t angles = (size_t)item->angles->count;
  int piece_count = snug_shape_piece_count(&item->shape);
  snug_jigsaw_piece *pieces =
      SNUG_NEW(&run->arena, snug_jigsaw_piece, angles * (size_t)piece_count);
  uint64_t *hashes = SNUG_NEW(&run->arena, uint64_t, angles);
  if (run->arena.failed) {
    return false;
  }
  for (size_t i = 0; i < angles; i++) {
    snug_jigsaw_form *form = &forms[i];
    *form =
        (snug_jigsaw_form){index, item->angles->degrees[i],
                           .pieces = pieces + i * (size_t)piece_count, .piece_count = piece_count};
    if (!trace_form(self, form)) {
      continue;
    }
    hashes[i] = snug_jigsaw_hash_outline(&form->outline, form->box.min, self->step) | 1U;
    size_t first = 0;
    while (hashes[first] != hashes[i]) {
      first++;
    }
    if (first == i) {
      add_corners(self, form);
      self->hashes[index] = (self->hashes[index] + hashes[i] - 1) | 1U;
    }
  }
  snug_run_charge(run, JIGSAW_WORK_PER_PIECE * (double)angles * piece_count);
  return true;
}

static void mark_runs(snug_jigsaw_forms *self) {
  snug_jigsaw_form_corner *corners = self->corners;
  int start = 0;
  while (start < self->corner_count) {
    double last_heading = corners[start].corner.leaving.heading + SNUG_JIGSAW_PARALLEL;
    double shortest = INFINITY;
    int end = start;
    for (; end < self->corner_count && corners[end].corner.leaving.heading <= last_heading; end++) {
      shortest = snug_min(shortest, corners[end].corner.leaving.length);
    }
    for (; start < end; start++) {
      corners[start].run_end = end;
      corners[start].shortest = shortest;
    }
  }
}

static bool sort_corners(snug_jigsaw_forms *self, snug_arena *arena) {
  size_t count = (size_t)self->corner_count;
  snug_keyed *order = SNUG_NEW(arena, snug_keyed, count);
  snug_jigsaw_form_corner *sorted = SNUG_NEW(arena, snug_jigsaw_form_corner, count);
  if (arena->failed) {
    return false;
  }
  for (uint32_t i = 0; i < count; i++) {
    order[i] = (snug_keyed){snug_key_of_double(self->corners[i].corner.leaving.heading), i};
  }
  if (!snug_sort_keyed(arena->allocator, order, count)) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    sorted[i] = self->corners[order[i].index];
  }
  self->corners = sorted;
  mark_runs(self);
  return true;
}

bool snug_jigsaw_forms_init(snug_jigsaw_forms *self, snug_run *run, const snug_instance *instance) {
  snug_box room = snug_box_grown(instance->containers->box, -instance->margin);
  snug_vec size = snug_box_size(room);
  double scale = snug_max(size.x, size.y);
  size_t most = 0, used = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    most +=
        snug_jigsaw_takes_part(&instance->items[i]) ? (size_t)instance->items[i].angles->count : 0;
  }
  most = most < JIGSAW_MOST_FORMS ? most : JIGSAW_MOST_FORMS;
  *self = (snug_jigsaw_forms){instance, room, size.x * size.y, SNUG_TOUCH * scale,
                              .step = SNUG_JIGSAW_HASH_STEP * scale};
  self->hashes = SNUG_NEW(&run->arena, uint64_t, (size_t)instance->item_count);
  self->corners = SNUG_NEW(&run->arena, snug_jigsaw_form_corner, most * JIGSAW_MOST_CORNERS);
  snug_jigsaw_form *forms = SNUG_NEW(&run->arena, snug_jigsaw_form, most);
  if (run->arena.failed) {
    return false;
  }
  for (int32_t i = 0; i < instance->item_count && snug_run_continues(run, 0); i++) {
    size_t angles = (size_t)instance->items[i].angles->count;
    if (snug_jigsaw_takes_part(&instance->items[i]) && used + angles <= most) {
      if (!add_item(self, run, i, forms + used)) {
        return false;
      }
      used += angles;
    }
  }
  return sort_corners(self, &run->arena);
}

int snug_jigsaw_find_heading(const snug_jigsaw_forms *self, double heading) {
  int low = 0, high = self->corner_count;
  while (low < high) {
    int middle = (low + high) / 2;
    if (self->corners[middle].corner.leaving.heading < heading - SNUG_JIGSAW_PARALLEL) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  bool found = low < self->corner_count &&
               self->corners[low].corner.leaving.heading <= heading + SNUG_JIGSAW_PARALLEL;
  return found ? low : -1;
}

/* An edge misses a convex piece if its own line parts the two, or that of one of the sides. */
static bool crosses_piece(const snug_jigsaw_piece *piece, snug_jigsaw_edge edge, double touch) {
  bool has_left = false, has_right = false;
  for (int i = 0; i < 4; i++) {
    snug_vec corner = piece->corners[i], side = piece->along[i];
    double depth = snug_max(snug_cross(side, snug_sub(edge.from, corner)),
                            snug_cross(side, snug_sub(edge.to, corner)));
    if (depth <= touch && snug_dot(side, side) > 0) {
      return false;
    }
    double offset = snug_cross(edge.along, snug_sub(corner, edge.from));
    has_left |= offset > touch;
    has_right |= offset < -touch;
  }
  return has_left && has_right;
}

bool snug_jigsaw_is_crossed(const snug_jigsaw_form *form, snug_vec position,
                            const snug_jigsaw_outline *outline, double touch) {
  for (int i = 0; i < outline->count; i++) {
    snug_jigsaw_edge edge = outline->edges[i];
    edge.from = snug_sub(edge.from, position);
    edge.to = snug_sub(edge.to, position);
    snug_box box = snug_box_with((snug_box){edge.from, edge.from}, edge.to);
    if (snug_box_overlap(box, form->box) <= touch) {
      continue;
    }
    for (int k = 0; k < form->piece_count; k++) {
      const snug_jigsaw_piece *piece = &form->pieces[k];
      if (snug_box_overlap(box, piece->box) > touch && crosses_piece(piece, edge, touch)) {
        return true;
      }
    }
  }
  return false;
}
