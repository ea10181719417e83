/* Prepares the kinds, with their forms and motifs, and the obstacles. The no-fit zones of a pair of
 * forms are made when they are first asked for. */
#include "lattice/solver.h"

#include "cover/cover.h"
#include "geom/tolerance.h"

static snug_lattice_outline moved_outline(snug_arena *arena, snug_lattice_outline from,
                                          snug_pose pose) {
  snug_lattice_outline to = {SNUG_NEW(arena, snug_ring, (size_t)from.count), 0, from.radius};
  for (int i = 0; to.rings && i < from.count; i++) {
    snug_ring ring = {SNUG_NEW(arena, snug_vec, (size_t)from.rings[i].count), from.rings[i].count};
    if (!ring.corners) {
      break;
    }
    for (int j = 0; j < ring.count; j++) {
      ring.corners[j] = snug_apply(pose, from.rings[i].corners[j]);
    }
    to.rings[to.count++] = ring;
  }
  return to;
}

/* The outline of a shape in its own coordinates. */
static bool cover_shape(snug_lattice_solver *self, const snug_shape *shape, int most_pieces,
                        double size, snug_lattice_outline *outline) {
  snug_pose unmoved = {{1, 0}, {0, 0}};
  if (shape->kind == SNUG_CIRCLE) {
    snug_lattice_outline centre = {&(snug_ring){&unmoved.shift, 1}, 1, shape->radius};
    *outline = moved_outline(&self->arena, centre, unmoved);
    return !self->arena.failed;
  }
  snug_cover_detail detail = {
      snug_shape_piece_count(shape) > LATTICE_MOST_EXACT_TILES ? LATTICE_SLACK : 0, most_pieces,
      shape->kind == SNUG_ELLIPSE ? LATTICE_ELLIPSE_CORNERS : LATTICE_MOST_CORNERS};
  snug_cover cover;
  if (!snug_cover_shape(self->run, &self->arena, shape, unmoved.shift, size, detail, &cover)) {
    return false;
  }
  *outline = (snug_lattice_outline){cover.rings, cover.count, 0};
  return true;
}

static snug_vec centroid_of(snug_lattice_outline outline) {
  snug_vec base = outline.rings[0].corners[0], sum = {0, 0};
  double weight = 0;
  for (const snug_ring *ring = outline.rings; ring < outline.rings + outline.count; ring++) {
    snug_vec first = snug_sub(ring->corners[0], base);
    for (int i = 2; i < ring->count; i++) {
      snug_vec b = snug_sub(ring->corners[i - 1], base), c = snug_sub(ring->corners[i], base);
      double area = snug_cross(snug_sub(b, first), snug_sub(c, first));
      sum = snug_add(sum, snug_times(snug_add(first, snug_add(b, c)), area / 3));
      weight += area;
    }
  }
  return weight > 0 ? snug_add(base, snug_times(sum, 1 / weight)) : base;
}

static snug_ring hull_of(snug_arena *arena, snug_lattice_outline outline) {
  if (outline.count == 1) {
    return outline.rings[0];
  }
  size_t count = 0;
  for (int i = 0; i < outline.count; i++) {
    count += (size_t)outline.rings[i].count;
  }
  snug_vec *points = SNUG_NEW(arena, snug_vec, count), *next = points;
  for (int i = 0; points && i < outline.count; i++) {
    for (int j = 0; j < outline.rings[i].count; j++) {
      *next++ = outline.rings[i].corners[j];
    }
  }
  return points ? snug_ring_around(arena, points, count) : (snug_ring){NULL, 0};
}

static bool is_turned_by(const snug_lattice_form *form, double degrees, double turn) {
  return fabs(snug_angle_wrap(degrees - form->angle - turn + 180) - 180) <= SNUG_SAME_ANGLE;
}

static void add_motif(snug_lattice_kind *kind, snug_lattice_form *one, snug_lattice_form *other) {
  if (kind->motif_count < LATTICE_MOST_MOTIFS) {
    kind->motifs[kind->motif_count++] = (snug_lattice_motif){{one, other}, other ? 2 : 1};
  }
}

/* A form pairs with its half turn, whose own lattices are only its own upside down. If the kind
 * allows no half turn of it, it pairs with every earlier form. */
static void add_motifs(snug_lattice_kind *kind, snug_lattice_form *form) {
  for (int i = 0; i < kind->form_count; i++) {
    if (is_turned_by(kind->forms[i], form->angle, 180)) {
      add_motif(kind, kind->forms[i], form);
      return;
    }
  }
  add_motif(kind, form, NULL);
  if (!snug_angles_allow(kind->item->angles, snug_angle_wrap(form->angle + 180))) {
    for (int i = 0; i < kind->form_count; i++) {
      add_motif(kind, kind->forms[i], form);
    }
  }
}

static void add_form(snug_lattice_solver *self, snug_lattice_kind *kind, double degrees) {
  for (int i = 0; i < kind->form_count; i++) {
    if (is_turned_by(kind->forms[i], degrees, 0)) {
      return;
    }
  }
  snug_lattice_form *form = SNUG_NEW(&self->arena, snug_lattice_form, 1);
  if (!form) {
    return;
  }
  form->item = (int)(kind - self->kinds);
  form->number = form->item * LATTICE_MOST_FORMS + kind->form_count;
  form->angle = degrees;
  form->outline =
      moved_outline(&self->arena, kind->outline, (snug_pose){.turn = snug_turn(degrees)});
  if (!self->arena.failed) {
    form->hull = hull_of(&self->arena, form->outline);
  }
  if (!form->hull.corners) {
    self->arena.failed = true;
    return;
  }
  form->box = snug_box_grown(snug_ring_box(form->hull), form->outline.radius);
  snug_pose pose = snug_shape_pose(&kind->item->shape, (snug_vec){0, 0}, degrees);
  form->to_position = snug_times(snug_apply(pose, kind->centroid), -1);
  add_motifs(kind, form);
  kind->forms[kind->form_count++] = form;
}

void snug_lattice_add_forms(snug_lattice_solver *self, snug_lattice_kind *kind, double degrees) {
  static const double TURNS[] = {0, 180, 90, 270};
  for (size_t i = 0; i < sizeof TURNS / sizeof *TURNS; i++) {
    double angle = snug_angle_wrap(degrees + TURNS[i]);
    if (kind->form_count < LATTICE_MOST_FORMS && snug_angles_allow(kind->item->angles, angle)) {
      add_form(self, kind, angle);
    }
  }
}

static bool init_kind(snug_lattice_solver *self, snug_lattice_kind *kind) {
  const snug_shape *shape = &kind->item->shape;
  snug_lattice_outline outline;
  if (!cover_shape(self, shape, LATTICE_MOST_PIECES, sqrt(kind->area), &outline)) {
    return false;
  }
  if (shape->kind == SNUG_RECT) {
    outline.radius = SNUG_LATTICE_RECT_PADDING * self->largest;
  }
  kind->centroid = centroid_of(outline);
  kind->outline =
      moved_outline(&self->arena, outline, (snug_pose){{1, 0}, snug_times(kind->centroid, -1)});
  kind->whole_cells = shape->kind == SNUG_MASK && !kind->item->angles->oblique;
  if (shape->kind == SNUG_CIRCLE) {
    add_form(self, kind, 0);
    return !self->arena.failed;
  }
  for (int i = 0; i < kind->item->angles->count; i++) {
    snug_lattice_add_forms(self, kind, kind->item->angles->degrees[i]);
  }
  return !self->arena.failed;
}

/* The outside of a polygon: its own trapezoids, unless they are many. */
static bool cover_outside(snug_lattice_solver *self, const snug_shape *outside,
                          snug_lattice_outline *outline) {
  int count = snug_shape_piece_count(outside);
  if (count > LATTICE_MOST_WALL_TILES) {
    return cover_shape(self, outside, LATTICE_WALL_PIECES, self->largest, outline);
  }
  *outline = (snug_lattice_outline){SNUG_NEW(&self->arena, snug_ring, (size_t)count), count, 0};
  for (int i = 0; outline->rings && i < count; i++) {
    outline->rings[i] = (snug_ring){outside->region->pieces[i].corners, 4};
  }
  return outline->rings != NULL;
}

static bool init_obstacles(snug_lattice_solver *self, int number) {
  const snug_container *container = &self->instance->containers[number];
  int count = container->obstacle_count;
  snug_lattice_obstacle *obstacles =
      SNUG_NEW(&self->arena, snug_lattice_obstacle, (size_t)count + 1);
  if (!obstacles) {
    return false;
  }
  for (int i = 0; i < count; i++) {
    const snug_obstacle *given = &container->obstacles[i];
    snug_lattice_outline outline;
    if (!cover_shape(self, &given->shape, LATTICE_MOST_PIECES, self->largest, &outline)) {
      return false;
    }
    snug_pose pose = snug_shape_pose(&given->shape, given->position, given->angle);
    obstacles[i] =
        (snug_lattice_obstacle){moved_outline(&self->arena, outline, pose), self->instance->gap};
  }
  if (container->outside.region) {
    obstacles[count].distance = self->instance->margin;
    if (!cover_outside(self, &container->outside, &obstacles[count++].outline)) {
      return false;
    }
  }
  self->obstacles[number] = obstacles;
  self->obstacle_counts[number] = count;
  return !self->arena.failed;
}

bool snug_lattice_init(snug_lattice_solver *self) {
  const snug_instance *instance = self->instance;
  self->kinds = SNUG_NEW(&self->arena, snug_lattice_kind, (size_t)instance->item_count);
  self->field.blockers = SNUG_NEW(&self->arena, snug_lattice_blocker, LATTICE_MOST_BLOCKERS);
  if (self->arena.failed) {
    return false;
  }
  double smallest = INFINITY;
  for (int i = 0; i < instance->item_count; i++) {
    snug_lattice_kind *kind = &self->kinds[i];
    kind->item = &instance->items[i];
    kind->area = snug_shape_area(&kind->item->shape);
    snug_vec size = snug_box_size(snug_shape_turned_box(&kind->item->shape, 0));
    kind->size = snug_max(size.x, size.y) + instance->gap;
    self->largest = snug_max(self->largest, kind->size);
    smallest = snug_min(smallest, snug_max(size.x, size.y));
  }
  self->field.touch = SNUG_TOUCH * smallest;
  bool done = true;
  for (int i = 0; done && i < instance->item_count; i++) {
    done = init_kind(self, &self->kinds[i]);
  }
  for (int i = 0; done && i < instance->container_count; i++) {
    done = init_obstacles(self, i);
  }
  return done;
}

/* Fills `nofit` with the zones round some obstacles, unless that has been done. */
static snug_lattice_nofit zones_round(snug_lattice_solver *self,
                                      const snug_lattice_obstacle *obstacles, int count,
                                      const snug_lattice_form *moving, snug_lattice_nofit *nofit) {
  if (nofit->zones || count == 0 || self->arena.failed) {
    return *nofit;
  }
  size_t room = 0;
  for (int i = 0; i < count; i++) {
    room += (size_t)obstacles[i].outline.count * (size_t)moving->outline.count;
  }
  nofit->zones = SNUG_NEW(&self->arena, snug_lattice_zone, room);
  bool done = nofit->zones != NULL;
  for (int i = 0; done && i < count; i++) {
    done = snug_lattice_add_zones(&self->arena, obstacles[i].outline, moving->outline,
                                  obstacles[i].distance, nofit, &self->field.work);
  }
  if (!done) {
    self->arena.failed = true;
    *nofit = (snug_lattice_nofit){0};
  }
  return *nofit;
}

snug_lattice_nofit snug_lattice_nofit_of(snug_lattice_solver *self, snug_lattice_form *fixed,
                                         const snug_lattice_form *moving) {
  snug_lattice_obstacle obstacle = {fixed->outline, self->instance->gap};
  return zones_round(self, &obstacle, 1, moving, &fixed->nofits[moving->number]);
}

snug_lattice_nofit snug_lattice_obstacles_of(snug_lattice_solver *self, int container,
                                             snug_lattice_form *moving) {
  return zones_round(self, self->obstacles[container], self->obstacle_counts[container], moving,
                     &moving->obstacles[container]);
}

bool snug_lattice_goes_on(snug_lattice_solver *self, double limit) {
  if (self->field.work - self->charged >= LATTICE_WORK_A_CHARGE) {
    snug_run_charge(self->run, self->field.work - self->charged);
    self->charged = self->field.work;
    self->stopped = self->stopped || !snug_run_continues_despite_effort(self->run);
  }
  return !self->stopped && !self->arena.failed && self->field.work < limit;
}

bool snug_lattice_is_on_cells(const snug_lattice_solver *self, const snug_lattice_form *form,
                              snug_vec place) {
  snug_vec position = snug_add(place, form->to_position);
  return !self->kinds[form->item].whole_cells ||
         (fabs(position.x - round(position.x)) <= self->field.touch &&
          fabs(position.y - round(position.y)) <= self->field.touch);
}
