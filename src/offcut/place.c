/* A scan moves a shape along rows, from the floor up. When a piece blocks it, it skips to where it
 * has passed that piece. The next row is the lowest at which one of this row's blockers ends, so
 * among upright boxes no place is missed. Slanted and curved edges call for rows at small steps as
 * well, and a copy then slides down from its row. A bin only fills up, so the scan for the next
 * copy of an item goes on from where the last one ended. */
#include "offcut/place.h"

#include "geom/tolerance.h"
#include "offcut/apart.h"

/* A shape at one angle. All but its pieces is seen from the floor. */
typedef struct probe {
  snug_offcut_placer *placer;
  const snug_shape *shape;
  snug_box box;   /* about its position */
  snug_box range; /* the positions that keep it inside the walls' box */
  double step;
  double align; /* that its position must keep, or 0 */
  bool met_slant;

  /* The test in hand, and if it fails, the next position and row that are worth one. */
  snug_vec at, past;
  bool wants_past;
  const snug_offcut_piece *piece;
} probe;

static snug_vec view(const probe *self, snug_vec point) {
  return snug_offcut_view(self->placer->floor, point);
}

static snug_box view_box(const probe *self, snug_box box) {
  return (snug_box){view(self, box.min), view(self, box.max)};
}

static snug_convex piece_at(const probe *self, snug_vec at) {
  snug_convex piece = self->piece->convex;
  snug_vec shift = view(self, at);
  if (piece.curved) {
    piece.centre = snug_add(piece.centre, shift);
    return piece;
  }
  for (int i = 0; i < 4; i++) {
    piece.corners[i] = snug_add(piece.corners[i], shift);
  }
  return piece;
}

/* The most by which all of `other` lies beyond an edge of `one`. Corners run counter-clockwise. */
static double beyond_an_edge(const snug_convex *one, const snug_convex *other, double shortest) {
  double most = -INFINITY;
  for (int i = 0; i < 4; i++) {
    snug_vec edge = snug_sub(one->corners[(i + 1) % 4], one->corners[i]);
    double length = snug_length(edge), least = INFINITY;
    for (int j = 0; j < 4; j++) {
      least = snug_min(least, snug_cross(snug_sub(other->corners[j], one->corners[i]), edge));
    }
    most = length > shortest ? snug_max(most, least / length) : most;
  }
  return most;
}

static bool is_too_near(const probe *self, snug_vec at, const snug_offcut_piece *other) {
  snug_offcut_space *space = &self->placer->space;
  snug_convex piece = piece_at(self, at);
  double needed = other->distance - space->touch;
  if (!piece.curved && !other->convex.curved) {
    /* The edges settle most pairs. Only corners that lie near each other need the true distance. */
    double shortest = SNUG_OFFCUT_SHORTEST_EDGE * space->touch;
    double apart = snug_max(beyond_an_edge(&piece, &other->convex, shortest),
                            beyond_an_edge(&other->convex, &piece, shortest));
    space->work += OFFCUT_EDGES_WORK;
    if (apart >= needed || apart <= 0) {
      return apart < needed;
    }
  }
  return !snug_offcut_are_apart(&piece, &other->convex, needed, &space->work);
}

static void rise_by_a_step(probe *self) {
  self->past.y = snug_min(self->past.y, self->at.y + self->step);
  self->met_slant = true;
}

/* Whether `high` is above `low` by more than rounding. */
static bool exceeds(double high, double low) {
  return high - low > SNUG_REPRESENTATION * snug_max(fabs(high), fabs(low));
}

static bool box_blocks(const probe *self, const snug_offcut_piece *other) {
  snug_box own = snug_box_moved(self->piece->box, view(self, self->at)), box = other->box;
  bool exact = self->shape->kind == SNUG_RECT && other->shape->kind == SNUG_RECT;
  double apart = other->distance - (exact ? 0 : self->placer->space.touch);
  return exceeds(own.max.x + apart, box.min.x) && exceeds(box.max.x + apart, own.min.x) &&
         exceeds(own.max.y + apart, box.min.y) && exceeds(box.max.y + apart, own.min.y);
}

static double half_chord(double radius, double offset) {
  return sqrt(snug_max(0, radius * radius - offset * offset));
}

static bool circle_blocks(probe *self, const snug_offcut_piece *other) {
  const snug_offcut_space *space = &self->placer->space;
  const snug_shape *outer = self->shape->radius > other->shape->radius ? self->shape : other->shape;
  const snug_shape *inner = outer == self->shape ? other->shape : self->shape;
  snug_vec centre = view(self, other->convex.centre), offset = snug_sub(self->at, centre);
  double apart = snug_length(offset), outside = outer->radius + inner->radius + other->distance;
  double inside = outer->inner_radius - inner->radius - other->distance;
  bool may_nest = space->instance->nesting && other->is_copy && outer->radius > inner->radius &&
                  inside >= -space->touch;
  /* On a grid, only a pipe may hold a circle at its own node. */
  bool shares_node =
      self->placer->nodes && apart <= space->touch && outer->inner_radius == outer->radius;
  if (apart >= outside - space->touch ||
      (may_nest && apart <= inside + space->touch && !shares_node)) {
    return false;
  }
  double hole_start = centre.x - half_chord(inside, offset.y), hole_bottom = centre.y - inside;
  bool hole_ahead = may_nest && fabs(offset.y) <= inside + space->touch && self->at.x < hole_start;
  self->past.x = hole_ahead ? hole_start : centre.x + half_chord(outside, offset.y);
  if (shares_node) {
    self->past.x = self->at.x;
  }
  if (may_nest && self->at.y < hole_bottom) {
    self->past.y = hole_bottom;
  }
  rise_by_a_step(self);
  return true;
}

static bool blocks(void *context, const snug_offcut_piece *other) {
  probe *self = context;
  snug_vec end = snug_add(other->box.max, (snug_vec){other->distance, other->distance});
  self->past = view(self, snug_sub(end, self->piece->box.min));
  if (self->piece->is_box && other->is_box) {
    return box_blocks(self, other);
  }
  if (self->shape->kind == SNUG_CIRCLE && other->shape->kind == SNUG_CIRCLE) {
    self->placer->space.work += OFFCUT_QUERY_WORK;
    return circle_blocks(self, other);
  }
  if (!is_too_near(self, self->at, other)) {
    return false;
  }
  /* Both pieces are convex, so they are too near along a single stretch of the row. */
  double blocked = self->at.x;
  for (int i = 0; self->wants_past && i < OFFCUT_BISECTIONS; i++) {
    double middle = (blocked + self->past.x) / 2;
    if (is_too_near(self, (snug_vec){middle, self->at.y}, other)) {
      blocked = middle;
    } else {
      self->past.x = middle;
    }
  }
  rise_by_a_step(self);
  return true;
}

static bool leaves_disc(probe *self) {
  snug_offcut_space *space = &self->placer->space;
  double radius = space->container->radius;
  if (radius == 0) {
    return false;
  }
  snug_convex piece = piece_at(self, self->at);
  space->work += piece.curved ? OFFCUT_CURVED_WORK : OFFCUT_EDGES_WORK;
  double excess = snug_convex_furthest(&piece, (snug_vec){radius, radius}, space->precision) -
                  (radius - space->instance->margin);
  if (excess <= space->touch) {
    return false;
  }
  double least_move = self->placer->nodes ? 0 : self->step / OFFCUT_ROWS;
  self->past = (snug_vec){self->at.x + snug_max(excess, least_move), INFINITY};
  rise_by_a_step(self);
  return true;
}

/* Once the stage is over, every position counts as blocked. */
static bool is_blocked(probe *self, snug_vec at, bool wants_past) {
  snug_offcut_space *space = &self->placer->space;
  self->at = self->past = at;
  self->wants_past = wants_past;
  for (int i = 0; i < snug_shape_piece_count(self->shape); i++) {
    self->piece = &self->placer->moving[i];
    snug_box box = snug_box_moved(self->piece->box, view(self, at));
    if (!snug_offcut_spend(space, 0) || snug_offcut_query(space, box, blocks, self) ||
        leaves_disc(self)) {
      return true;
    }
  }
  return false;
}

static double node_from(double position, double origin, double spacing, double touch) {
  if (position <= origin + touch) {
    return origin;
  }
  return spacing > 0 ? origin + ceil((position - touch - origin) / spacing) * spacing : INFINITY;
}

/* The first allowed position that is at or past `at` in both directions. */
static snug_vec allowed_from(const probe *self, snug_vec at) {
  const snug_offcut_space *space = &self->placer->space;
  if (self->align > 0) {
    /* Adding 0 turns -0 into 0. */
    return (snug_vec){ceil((at.x - space->touch) / self->align) * self->align + 0,
                      ceil((at.y - space->touch) / self->align) * self->align + 0};
  }
  if (!self->placer->nodes) {
    return at;
  }
  snug_offcut_nodes nodes = self->placer->nodes[space->container - space->instance->containers];
  snug_vec origin = view(self, nodes.origin), spacing = view(self, nodes.spacing);
  return (snug_vec){node_from(at.x, origin.x, spacing.x, space->touch),
                    node_from(at.y, origin.y, spacing.y, space->touch)};
}

/* Whether a shape that reaches `end` passes a wall, or the ceiling, at `limit`. */
static bool passes(const probe *self, double end, double limit) {
  double slack = self->shape->kind == SNUG_RECT ? 0 : self->placer->space.touch;
  return exceeds(end, limit + slack);
}

/* Moves the scan on to a free position, if there is one below `ceiling`. */
static bool advance(probe *self, snug_offcut_scan *scan, double ceiling) {
  snug_offcut_space *space = &self->placer->space;
  double wall = view(self, space->container->box.max).x - space->instance->margin;
  /* Each move must outrun the tolerance by which a position counts as a node. */
  double least_move = 2 * space->touch;
  while (isfinite(scan->at.y) && !passes(self, scan->at.y + self->box.max.y, ceiling) &&
         snug_offcut_spend(space, OFFCUT_LINK_WORK)) {
    if (isinf(scan->at.x) || passes(self, scan->at.x + self->box.max.x, wall)) {
      double row = snug_max(scan->next_row, scan->at.y + least_move);
      scan->at = allowed_from(self, (snug_vec){self->range.min.x, row});
      scan->next_row = INFINITY;
    } else if (is_blocked(self, scan->at, true)) {
      double along = snug_max(self->past.x, scan->at.x + least_move);
      scan->at.x = allowed_from(self, (snug_vec){along, scan->at.y}).x;
      scan->next_row = snug_min(scan->next_row, self->placer->nodes ? scan->at.y : self->past.y);
    } else {
      return true;
    }
  }
  return false;
}

/* Slides from a free position towards the floor and the start of the row, in ever smaller steps. */
static snug_vec slide(probe *self, snug_vec at) {
  static const snug_vec moves[] = {{0, -1}, {-1, -0.5}, {1, -0.5}, {-1, 0}};
  double step = self->step;
  for (int halving = 0; halving < OFFCUT_HALVINGS; halving++) {
    for (size_t i = 0; i < sizeof moves / sizeof *moves; i++) {
      snug_vec to = snug_add(at, snug_times(moves[i], step));
      to = (snug_vec){snug_max(to.x, self->range.min.x), snug_max(to.y, self->range.min.y)};
      bool gains = to.y < at.y || to.x < at.x;
      if (gains && to.x <= self->range.max.x && !is_blocked(self, to, false)) {
        at = to;
      }
    }
    step /= 2;
  }
  return at;
}

static probe make_probe(snug_offcut_placer *placer, const snug_shape *shape, double angle) {
  probe self = {placer, shape, .box = snug_box_empty()};
  snug_pose pose = snug_shape_pose(shape, (snug_vec){0, 0}, angle);
  for (int i = 0; i < snug_shape_piece_count(shape); i++) {
    placer->moving[i] = snug_offcut_piece_of(shape, pose, (snug_vec){0, 0}, i);
    self.box = snug_box_union(self.box, view_box(&self, placer->moving[i].box));
    placer->space.work += OFFCUT_PIECE_WORK;
  }
  snug_box walls = view_box(&self, placer->space.container->box);
  walls = snug_box_grown(walls, -placer->space.instance->margin);
  self.range = (snug_box){snug_sub(walls.min, self.box.min), snug_sub(walls.max, self.box.max)};
  snug_vec size = snug_box_size(self.box);
  self.align = snug_shape_placed_by_corner(shape) ? placer->space.instance->align : 0;
  self.step = snug_min(size.x, size.y) / OFFCUT_ROWS;
  return self;
}

/* The angle that a turn stands for, or NaN if an earlier turn gives the same shape. */
static double angle_of_turn(const snug_item *item, double own, int turn) {
  const snug_angles *angles = item->angles;
  snug_shape_kind kind = item->shape.kind;
  if (kind == SNUG_CIRCLE) {
    return turn == 0 ? own : NAN;
  }
  int listed = angles->count < OFFCUT_MOST_ANGLES ? angles->count : OFFCUT_MOST_ANGLES;
  if (turn > listed) {
    return NAN;
  }
  double period = kind == SNUG_RECT || kind == SNUG_ELLIPSE ? 180 : 360;
  double angle = turn < listed ? angles->degrees[turn * angles->count / listed] : own;
  for (int earlier = 0; earlier < turn; earlier++) {
    double difference = fabs(angles->degrees[earlier * angles->count / listed] - angle);
    if (difference == 0 || difference == period) {
      return NAN;
    }
  }
  /* A rectangle that was packed upright stays so, since it may have to be sawn. */
  bool tilts = kind == SNUG_RECT && snug_quarter_turns(own) >= 0 && snug_quarter_turns(angle) < 0;
  return tilts ? NAN : angle;
}

static bool are_alike(const snug_item *one, const snug_item *other) {
  return one == other ||
         (one && one->shape.kind == SNUG_RECT && other->shape.kind == SNUG_RECT &&
          one->shape.size.x == other->shape.size.x && one->shape.size.y == other->shape.size.y);
}

size_t snug_offcut_most_pieces(const snug_instance *instance) {
  int most = 1;
  for (int32_t i = 0; i < instance->item_count; i++) {
    int pieces = snug_shape_piece_count(&instance->items[i].shape);
    most = pieces > most ? pieces : most;
  }
  return (size_t)most;
}

bool snug_offcut_start_bin(snug_offcut_placer *self, int container, size_t copies,
                           snug_offcut_floor floor) {
  self->floor = floor;
  self->scanned = NULL;
  return snug_offcut_open(&self->space, container, copies);
}

bool snug_offcut_place(snug_offcut_placer *self, snug_placement *copy, int turn, double ceiling) {
  const snug_offcut_space *space = &self->space;
  const snug_item *item = &space->instance->items[copy->item];
  for (int i = 0; i < SNUG_OFFCUT_TURNS && !are_alike(self->scanned, item); i++) {
    self->scans[i].begun = false;
  }
  self->scanned = item;
  double own = copy->angle, wall = snug_offcut_view(self->floor, space->container->box.max).y;
  ceiling = snug_min(ceiling, wall - space->instance->margin);
  bool only_one = turn != SNUG_OFFCUT_ANY_TURN && !isnan(angle_of_turn(item, own, turn));
  bool found = false;
  for (int i = 0; i < SNUG_OFFCUT_TURNS; i++) {
    double angle = only_one && i != turn ? NAN : angle_of_turn(item, own, i);
    if (isnan(angle)) {
      continue;
    }
    probe shape = make_probe(self, &item->shape, angle);
    snug_offcut_scan *scan = &self->scans[i];
    if (!scan->begun || scan->angle != angle) {
      *scan = (snug_offcut_scan){true, angle, allowed_from(&shape, shape.range.min), INFINITY};
    }
    if (advance(&shape, scan, ceiling)) {
      bool slides = shape.met_slant && !self->nodes && shape.align == 0;
      snug_vec at = slides ? slide(&shape, scan->at) : scan->at;
      copy->position = view(&shape, at);
      copy->angle = angle;
      /* A later angle must be plainly lower. */
      ceiling = at.y + shape.box.max.y - 2 * space->touch;
      found = true;
    }
  }
  return found;
}
