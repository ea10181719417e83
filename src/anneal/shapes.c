/* Prepares the outlines once, before the searchers start: each item and obstacle becomes convex
 * pieces that hold it. It also groups the items that have the same shape. */
#include "anneal/shapes.h"

#include "anneal/tuning.h"
#include "base/random.h"
#include "base/sort.h"
#include "geom/tolerance.h"

static bool make_piece(snug_arena *arena, snug_ring ring, snug_anneal_piece *piece) {
  snug_anneal_edge *edges = SNUG_NEW(arena, snug_anneal_edge, (size_t)ring.count);
  snug_box box = snug_ring_box(ring);
  *piece = (snug_anneal_piece){edges, .centre = snug_times(snug_add(box.min, box.max), 0.5)};
  for (int i = 0; edges && i < ring.count; i++) {
    snug_vec along = snug_ring_edge(ring, i), corner = ring.corners[i];
    double length = snug_length(along);
    if (length == 0) {
      continue;
    }
    snug_anneal_edge edge = {corner, {along.y / length, -along.x / length}, -INFINITY};
    /* A short edge has an uncertain direction, so every corner has a say in the reach. */
    for (int j = 0; j < ring.count; j++) {
      edge.reach = snug_max(edge.reach, snug_dot(edge.normal, ring.corners[j]));
    }
    edges[piece->count++] = edge;
    piece->radius = snug_max(piece->radius, snug_length(snug_sub(corner, piece->centre)));
  }
  return edges != NULL;
}

/* `size` is the length that the cover's slack is a share of. Returns NULL when out of memory. */
static const snug_anneal_outline *make_outline(snug_run *run, const snug_shape *shape,
                                               snug_vec origin, double size, int most_pieces) {
  snug_arena scratch = snug_arena_make(run->arena.allocator);
  snug_cover_detail detail = {ANNEAL_DETAIL.slack, most_pieces, ANNEAL_DETAIL.most_corners};
  snug_cover cover = {NULL, 0};
  snug_vec corners[4];
  snug_ring rectangle = {corners, 4};
  bool done = true;
  if (shape->kind == SNUG_RECT) {
    snug_convex piece = snug_convex_of_box((snug_box){.max = shape->size});
    for (int i = 0; i < 4; i++) {
      corners[i] = snug_sub(piece.corners[i], origin);
    }
    cover = (snug_cover){&rectangle, 1};
  } else if (shape->kind != SNUG_CIRCLE) {
    done = snug_cover_shape(run, &scratch, shape, origin, size, detail, &cover);
  }
  snug_anneal_outline *outline = SNUG_NEW(&run->arena, snug_anneal_outline, 1);
  snug_anneal_piece *pieces = SNUG_NEW(&run->arena, snug_anneal_piece, (size_t)cover.count);
  done = done && outline && pieces;
  for (int i = 0; done && i < cover.count; i++) {
    done = make_piece(&run->arena, cover.rings[i], &pieces[i]);
  }
  snug_arena_release(&scratch);
  if (!done) {
    return NULL;
  }
  *outline = (snug_anneal_outline){shape, pieces, cover.count};
  return outline;
}

static const snug_anneal_outline *outline_of(snug_run *run, const snug_shape *shape) {
  return make_outline(run, shape, snug_shape_centroid(shape), sqrt(snug_shape_area(shape)),
                      ANNEAL_DETAIL.most_pieces);
}

static bool has_region(const snug_shape *shape) {
  return shape->kind == SNUG_POLYGON || shape->kind == SNUG_MASK;
}

/* A shape is known by its kind and a list of points: its pieces' corners, or its two lengths. */
static int point_count(const snug_shape *shape) {
  return has_region(shape) ? 4 * shape->region->piece_count : 1;
}

static snug_vec point_of(const snug_shape *shape, int index) {
  return has_region(shape) ? shape->region->pieces[index / 4].corners[index % 4] : shape->size;
}

static uint64_t hash_of(const snug_shape *shape) {
  uint64_t hash = shape->kind;
  for (int i = 0; i < point_count(shape); i++) {
    snug_vec point = point_of(shape, i);
    hash = snug_mix(snug_mix(hash + snug_key_of_double(point.x)) + snug_key_of_double(point.y));
  }
  return hash;
}

static bool are_same(const snug_shape *one, const snug_shape *other) {
  bool same = one->kind == other->kind && point_count(one) == point_count(other);
  for (int i = 0; same && i < point_count(one); i++) {
    snug_vec a = point_of(one, i), b = point_of(other, i);
    same = a.x == b.x && a.y == b.y;
  }
  return same;
}

static double width_of(const snug_item *item) {
  snug_vec size = snug_box_size(snug_shape_turned_box(&item->shape, 0));
  bool tilts = item->angles->oblique && item->shape.kind != SNUG_CIRCLE;
  return tilts ? snug_length(size) : snug_max(size.x, size.y);
}

static bool make_items(snug_run *run, snug_anneal_shapes *self, snug_keyed *sorted) {
  const snug_instance *instance = self->instance;
  for (int32_t i = 0; i < instance->item_count; i++) {
    sorted[i] = (snug_keyed){hash_of(&instance->items[i].shape), (uint32_t)i};
    self->items[i].width = width_of(&instance->items[i]);
  }
  bool done = snug_sort_keyed(run->arena.allocator, sorted, (size_t)instance->item_count);
  const snug_anneal_outline *outline = NULL;
  for (int32_t i = 0; done && i < instance->item_count && snug_run_continues(run, 0); i++) {
    const snug_shape *shape = &instance->items[sorted[i].index].shape;
    if (!outline || !are_same(outline->shape, shape)) {
      outline = outline_of(run, shape);
    }
    self->items[sorted[i].index].outline = outline;
    snug_run_charge(run, ANNEAL_SETUP_WORK);
    done = outline != NULL;
  }
  return done;
}

static bool find_peers(snug_run *run, snug_anneal_shapes *self, snug_keyed *sorted) {
  int32_t count = self->instance->item_count;
  for (int32_t i = 0; i < count; i++) {
    sorted[i] = (snug_keyed){snug_key_of_double(self->instance->items[i].value), (uint32_t)i};
  }
  self->by_value = SNUG_NEW(&run->arena, int32_t, (size_t)count);
  if (!self->by_value || !snug_sort_keyed(run->arena.allocator, sorted, (size_t)count)) {
    return false;
  }
  for (int32_t first = 0, end = 0; first < count; first = end) {
    const snug_item *items = self->instance->items;
    double least = items[sorted[first].index].value;
    while (end < count && items[sorted[end].index].value - least <= SNUG_SAME_VALUE * fabs(least)) {
      end++;
    }
    for (int32_t i = first; i < end; i++) {
      self->by_value[i] = (int32_t)sorted[i].index;
      self->items[sorted[i].index].first_peer = first;
      self->items[sorted[i].index].peer_count = end - first;
    }
  }
  return true;
}

static bool add_obstacle(snug_run *run, const snug_obstacle *given, double gap,
                         snug_anneal_obstacles *obstacles) {
  snug_copy copy = {0};
  snug_copy_turn(&copy, &given->shape, given->angle);
  snug_anneal_body body = {outline_of(run, &given->shape),
                           {snug_turn(given->angle), snug_add(given->position, copy.to_centre)},
                           snug_box_moved(copy.extent, given->position),
                           given->shape.kind == SNUG_RECT && snug_quarter_turns(given->angle) >= 0};
  obstacles->list[obstacles->count++] = (snug_anneal_obstacle){body, gap};
  return body.outline != NULL;
}

/* Each piece of the outside is an obstacle of its own, so that the tree finds the near ones. */
static bool add_outside(snug_run *run, const snug_anneal_shapes *self,
                        const snug_container *container, snug_anneal_obstacles *obstacles) {
  snug_vec origin = container->box.min;
  const snug_anneal_outline *whole =
      make_outline(run, &container->outside, origin, self->typical, ANNEAL_MOST_WALL_PIECES);
  snug_anneal_outline *parts =
      whole ? SNUG_NEW(&run->arena, snug_anneal_outline, (size_t)whole->count) : NULL;
  for (int i = 0; parts && i < whole->count; i++) {
    parts[i] = (snug_anneal_outline){whole->shape, &whole->pieces[i], 1};
    snug_anneal_body body = {&parts[i], {{1, 0}, origin}, .box = snug_box_empty()};
    for (int j = 0; j < whole->pieces[i].count; j++) {
      body.box = snug_box_with(body.box, snug_add(origin, whole->pieces[i].edges[j].corner));
    }
    obstacles->list[obstacles->count++] = (snug_anneal_obstacle){body, self->instance->margin};
  }
  return parts != NULL;
}

static bool make_obstacles(snug_run *run, snug_anneal_shapes *self, int number) {
  const snug_container *container = &self->instance->containers[number];
  snug_anneal_obstacles *obstacles = &self->obstacles[number];
  size_t room =
      (size_t)container->obstacle_count + (container->outside.region ? ANNEAL_MOST_WALL_PIECES : 0);
  if (room == 0 || obstacles->list) {
    return true;
  }
  obstacles->list = SNUG_NEW(&run->arena, snug_anneal_obstacle, room);
  snug_entry *entries = SNUG_NEW(&run->arena, snug_entry, room);
  bool done = obstacles->list && entries &&
              (!container->outside.region || add_outside(run, self, container, obstacles));
  for (int i = 0; done && i < container->obstacle_count && snug_run_continues(run, 0); i++) {
    done = add_obstacle(run, &container->obstacles[i], self->instance->gap, obstacles);
  }
  for (int32_t i = 0; done && i < obstacles->count; i++) {
    const snug_anneal_obstacle *obstacle = &obstacles->list[i];
    entries[i] = (snug_entry){snug_box_grown(obstacle->body.box, obstacle->distance), .owner = i};
  }
  return done &&
         snug_box_tree_build(&run->arena, entries, (size_t)obstacles->count, &obstacles->tree);
}

/* An open side may grow by the length of all copies in one row, unless the problem caps it. */
static double furthest_side(const snug_container *container, double start, double row,
                            double limit) {
  if (container->power_of_two && isfinite(limit)) {
    double power = snug_power_of_two_from(limit);
    limit = power > limit ? power / 2 : power;
  }
  return snug_min(start + row, limit);
}

static void measure(snug_anneal_shapes *self, const snug_copies *start) {
  const snug_instance *instance = self->instance;
  double row = 0, area = 0, placed = 0;
  for (int32_t i = 0; i < start->count; i++) {
    int32_t item = start->copies[i].placement.item;
    if (snug_copy_is_placed(&start->copies[i])) {
      row += self->items[item].width + instance->gap;
      area += snug_shape_area(&instance->items[item].shape);
      placed++;
    }
  }
  self->typical = row / placed;
  /* The verifier's tolerance follows the container, so this one follows the least that can be. */
  double scale = self->is_open ? sqrt(area) : INFINITY;
  for (int32_t bin = 0; bin < start->bin_count; bin++) {
    snug_vec size = snug_box_size(instance->containers[start->bins[bin]].box);
    scale = snug_min(scale, snug_max(size.x, size.y));
  }
  self->touch = SNUG_TOUCH * scale;
  const snug_container *first = instance->containers;
  self->furthest = (snug_vec){furthest_side(first, start->size.x, row, first->limit.x),
                              furthest_side(first, start->size.y, row, first->limit.y)};
}

bool snug_anneal_shapes_init(snug_run *run, const snug_copies *start, snug_anneal_shapes *self) {
  const snug_instance *instance = start->instance;
  size_t items = (size_t)instance->item_count, containers = (size_t)instance->container_count;
  snug_arena scratch = snug_arena_make(run->arena.allocator);
  *self = (snug_anneal_shapes){instance, .is_open = instance->goal != SNUG_FILL &&
                                                    instance->goal != SNUG_BINS &&
                                                    instance->goal != SNUG_DISC};
  self->items = SNUG_NEW(&run->arena, snug_anneal_item, items);
  self->obstacles = SNUG_NEW(&run->arena, snug_anneal_obstacles, containers);
  snug_keyed *sorted = SNUG_NEW(&scratch, snug_keyed, items);
  bool done = self->items && self->obstacles && sorted && make_items(run, self, sorted) &&
              (instance->goal != SNUG_FILL || find_peers(run, self, sorted));
  snug_arena_release(&scratch);
  if (done) {
    measure(self, start);
  }
  for (int32_t bin = 0; done && bin < start->bin_count; bin++) {
    done = make_obstacles(run, self, start->bins[bin]);
  }
  return done;
}
