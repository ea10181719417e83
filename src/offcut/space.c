/* Each piece is linked into every cell that its box touches, grown by the distance that others must
 * keep from it, so a query need only read the cells under its own box. This file also keeps each
 * stage within its share of the budget. */
#include "offcut/space.h"

#include "geom/tolerance.h"
#include "offcut/tuning.h"

#include <string.h>

void snug_offcut_keep_back(snug_offcut_space *self, double share) {
  double seconds = self->run->deadline - snug_clock();
  self->kept_work = isfinite(self->run->work_left) ? share * self->run->work_left : 0;
  self->kept_seconds = isfinite(seconds) ? share * seconds : 0;
}

void snug_offcut_begin_stage(snug_offcut_space *self, double share) {
  snug_run *run = self->run;
  snug_run_charge(run, self->work);
  self->work = 0;
  double now = snug_clock();
  self->work_limit = run->work_done + share * (run->work_left - self->kept_work);
  self->deadline = now + share * (run->deadline - self->kept_seconds - now);
  self->stage_over = !snug_run_continues(run, 0) || self->work_limit <= run->work_done;
}

bool snug_offcut_spend(snug_offcut_space *self, double work) {
  self->work += work;
  if (self->work >= OFFCUT_POLL_WORK) {
    snug_run_charge(self->run, self->work);
    self->work = 0;
    self->stage_over = !snug_run_continues(self->run, 0) ||
                       self->run->work_done >= self->work_limit || snug_clock() >= self->deadline;
  }
  return !self->stage_over && !self->run->arena.failed;
}

static bool fills_its_box(const snug_convex *piece) {
  if (piece->curved) {
    return false;
  }
  for (int i = 0; i < 4; i++) {
    snug_vec from = piece->corners[i], to = piece->corners[(i + 1) % 4];
    if (from.x != to.x && from.y != to.y) {
      return false;
    }
  }
  return true;
}

snug_offcut_piece snug_offcut_piece_of(const snug_shape *shape, snug_pose pose, snug_vec position,
                                       int index) {
  snug_offcut_piece piece = {.convex = snug_shape_piece(shape, pose, index), .shape = shape};
  piece.box = snug_convex_box(&piece.convex);
  piece.is_box = fills_its_box(&piece.convex);
  if (shape->kind == SNUG_RECT && piece.is_box) {
    /* Upright rectangles are checked exactly, so their corners must not carry a pose's rounding. */
    snug_vec size = pose.turn.x == 0 ? (snug_vec){shape->size.y, shape->size.x} : shape->size;
    piece.box = (snug_box){position, snug_add(position, size)};
  }
  return piece;
}

/* Returns an array with room for `needed` elements and the contents of `array`, or NULL. */
static void *with_room(snug_arena *arena, void *array, size_t *room, size_t needed, size_t size) {
  if (needed <= *room) {
    return array;
  }
  void *larger = snug_arena_alloc(arena, 2 * needed, size);
  if (larger && array) {
    memcpy(larger, array, *room * size);
  }
  *room = larger ? 2 * needed : 0;
  return larger;
}

typedef struct cell_range {
  int left, right, bottom, top;
} cell_range;

static int cell_at(const snug_offcut_space *self, double cells) {
  return (int)snug_max(0, snug_min(self->side - 1, cells));
}

static cell_range cells_under(const snug_offcut_space *self, snug_box box) {
  snug_vec origin = self->container->box.min, scale = self->cells_a_length;
  snug_vec low = snug_sub(box.min, origin), high = snug_sub(box.max, origin);
  return (cell_range){cell_at(self, low.x * scale.x), cell_at(self, high.x * scale.x),
                      cell_at(self, low.y * scale.y), cell_at(self, high.y * scale.y)};
}

static bool add_piece(snug_offcut_space *self, snug_offcut_piece piece) {
  snug_arena *arena = &self->run->arena;
  cell_range range = cells_under(self, snug_box_grown(piece.box, piece.distance));
  size_t links = (size_t)(range.right - range.left + 1) * (size_t)(range.top - range.bottom + 1);
  if (self->piece_count >= OFFCUT_MOST_PIECES || self->link_count + links > INT32_MAX ||
      !snug_offcut_spend(self, OFFCUT_PIECE_WORK + OFFCUT_LINK_WORK * (double)links)) {
    return false;
  }
  self->pieces =
      with_room(arena, self->pieces, &self->piece_room, self->piece_count + 1, sizeof piece);
  self->links = with_room(arena, self->links, &self->link_room, self->link_count + links,
                          sizeof *self->links);
  if (!self->pieces || !self->links) {
    return false;
  }
  for (int row = range.bottom; row <= range.top; row++) {
    for (int column = range.left; column <= range.right; column++) {
      uint32_t *first = &self->cells[row * self->side + column];
      self->links[self->link_count] = (snug_offcut_link){(uint32_t)self->piece_count, *first};
      *first = (uint32_t)self->link_count++;
    }
  }
  self->pieces[self->piece_count++] = piece;
  return true;
}

static bool add_shape(snug_offcut_space *self, const snug_shape *shape, snug_vec position,
                      double angle, bool is_copy) {
  bool is_wall = shape == &self->container->outside;
  snug_pose pose = snug_shape_pose(shape, position, angle);
  for (int i = 0; i < snug_shape_piece_count(shape); i++) {
    snug_offcut_piece piece = snug_offcut_piece_of(shape, pose, position, i);
    piece.distance = is_wall ? self->instance->margin : self->instance->gap;
    piece.is_copy = is_copy;
    if (!add_piece(self, piece)) {
      return false;
    }
  }
  return true;
}

bool snug_offcut_open(snug_offcut_space *self, int container, size_t copies) {
  const snug_container *bin = &self->instance->containers[container];
  snug_vec size = snug_box_size(bin->box);
  self->container = bin;
  self->touch = SNUG_TOUCH * snug_max(size.x, size.y);
  self->precision = SNUG_PRECISION * snug_max(size.x, size.y);
  self->side = (int)snug_min(OFFCUT_MOST_CELLS, 1 + sqrt((double)copies + bin->obstacle_count));
  self->cells_a_length = (snug_vec){self->side / size.x, self->side / size.y};
  size_t cells = (size_t)self->side * (size_t)self->side;
  self->cells =
      with_room(&self->run->arena, self->cells, &self->cell_room, cells, sizeof *self->cells);
  if (!self->cells || !snug_offcut_spend(self, OFFCUT_COPY_WORK + (double)cells)) {
    return false;
  }
  memset(self->cells, 0, cells * sizeof *self->cells);
  self->piece_count = 0;
  self->link_count = 1;
  for (int i = 0; i < bin->obstacle_count; i++) {
    const snug_obstacle *obstacle = &bin->obstacles[i];
    if (!add_shape(self, &obstacle->shape, obstacle->position, obstacle->angle, false)) {
      return false;
    }
  }
  return !bin->outside.region || add_shape(self, &bin->outside, (snug_vec){0, 0}, 0, false);
}

bool snug_offcut_add(snug_offcut_space *self, snug_placement placement) {
  return add_shape(self, &self->instance->items[placement.item].shape, placement.position,
                   placement.angle, true);
}

bool snug_offcut_query(snug_offcut_space *self, snug_box box, snug_offcut_visitor *visit,
                       void *context) {
  cell_range range = cells_under(self, box);
  self->query++;
  self->work += OFFCUT_QUERY_WORK;
  /* The far corner comes first, since what lies there lets a scan skip the most. */
  for (int row = range.top; row >= range.bottom; row--) {
    for (int column = range.right; column >= range.left; column--) {
      self->work += OFFCUT_LINK_WORK;
      for (uint32_t link = self->cells[row * self->side + column]; link;
           link = self->links[link].next) {
        snug_offcut_piece *piece = &self->pieces[self->links[link].piece];
        bool is_new = piece->query != self->query && !piece->removed;
        piece->query = self->query;
        self->work += OFFCUT_LINK_WORK;
        if (is_new && snug_box_overlap(box, piece->box) > -piece->distance &&
            visit(context, piece)) {
          return true;
        }
      }
    }
  }
  return false;
}
