/* The kernels of kernels.h. The including file defines TARGET, the type `eight` of so many floats,
 * and its functions `load`, `store`, `all`, `plus`, `minus`, `times`, `least`, `most`, `root`,
 * `where_above`, `bits_above` and `smallest`.
 *
 * Finding which pieces meet costs more than measuring them, so a copy is measured at all places of
 * a batch at once. Two convex pieces overlap by the least of their depths behind each other's
 * edges, and each such depth is linear in the copy's offset from the middle of the batch. */

#define INLINE TARGET __attribute__((always_inline)) static inline

enum { HALVES = SNUG_BATCH / 8, MOST_OCTETS = 2 * NEST_MOST_CORNERS / 8 };

/* One number for each place of a batch. */
typedef struct by_place {
  eight half[HALVES];
} by_place;

/* A batch, as seen from one other body. */
typedef struct meeting {
  const snug_collider *own, *other;
  by_place x, y;          /* each place's offset from the middle */
  float span_x, span_y;   /* the greatest of those */
  float shift_x, shift_y; /* the middle, less the other's position */
  float clearance;        /* that the other asks for */
  float tolerance;        /* a depth up to this counts as none */
  int steps;
} meeting;

/* Eight depths behind edges, which fall by `x` and `y` for each unit that the copy moves. */
typedef struct slopes {
  float depth[8], x[8], y[8];
  float lowest[8]; /* the least that each can be within the batch's span */
} slopes;

INLINE eight dot(eight x, eight y, float other_x, float other_y) {
  return plus(times(x, all(other_x)), times(y, all(other_y)));
}

INLINE eight magnitude(eight values) {
  return most(values, minus(all(0), values));
}

INLINE by_place everywhere(float value) {
  return (by_place){{all(value), all(value)}};
}

/* The depths of the corners of `count` octets behind `edges`. `sign` is 1 if the corners are the
 * copy's, and -1 if the edges are. Returns the most that each can be within the span. */
INLINE eight find_slopes(const meeting *self, const snug_octet *edges, const snug_octet *corners,
                         int count, float sign, slopes *found) {
  eight x = load(edges->normal_x), y = load(edges->normal_y), nearest = all(INFINITY);
  for (const snug_octet *of = corners; of < corners + count; of++) {
    eight first = least(least(dot(x, y, of->x[0], of->y[0]), dot(x, y, of->x[1], of->y[1])),
                        least(dot(x, y, of->x[2], of->y[2]), dot(x, y, of->x[3], of->y[3])));
    eight second = least(least(dot(x, y, of->x[4], of->y[4]), dot(x, y, of->x[5], of->y[5])),
                         least(dot(x, y, of->x[6], of->y[6]), dot(x, y, of->x[7], of->y[7])));
    nearest = least(nearest, least(first, second));
  }
  x = times(x, all(sign));
  y = times(y, all(sign));
  eight reach = plus(load(edges->reach), all(self->clearance));
  eight depth = minus(minus(reach, dot(x, y, self->shift_x, self->shift_y)), nearest);
  eight swing = dot(magnitude(x), magnitude(y), self->span_x, self->span_y);
  store(found->depth, depth);
  store(found->x, x);
  store(found->y, y);
  store(found->lowest, minus(depth, swing));
  return plus(depth, swing);
}

/* Writes the depths of two polygons. Returns false if they meet nowhere within the span. */
INLINE bool polygon_depths(meeting *self, const snug_octet *own, int own_count,
                           const snug_octet *its, int its_count, by_place *depths) {
  slopes found[MOST_OCTETS];
  eight highest = all(INFINITY);
  for (int i = 0; i < its_count; i++) {
    highest = least(highest, find_slopes(self, &its[i], own, own_count, 1, &found[i]));
  }
  for (int i = 0; i < own_count; i++) {
    highest = least(highest, find_slopes(self, &own[i], its, its_count, -1, &found[its_count + i]));
  }
  self->steps += 10 + 10 * own_count * its_count;
  float deepest = smallest(highest);
  if (deepest <= self->tolerance) {
    return false;
  }
  /* An edge whose depth is always above that of some other edge never decides. */
  *depths = everywhere(deepest);
  for (int i = 0; i < own_count + its_count; i += 2) {
    unsigned bits = bits_above(all(deepest), load(found[i].lowest));
    if (i + 1 < own_count + its_count) {
      bits |= bits_above(all(deepest), load(found[i + 1].lowest)) << 8;
    }
    for (; bits; bits &= bits - 1) {
      const slopes *of = &found[i + __builtin_ctz(bits) / 8];
      int k = __builtin_ctz(bits) % 8;
#pragma GCC unroll 2
      for (int h = 0; h < HALVES; h++) {
        eight fall = dot(self->x.half[h], self->y.half[h], of->x[k], of->y[k]);
        depths->half[h] = least(depths->half[h], minus(all(of->depth[k]), fall));
      }
      self->steps += 2;
    }
  }
  return true;
}

/* How far points lie outside a piece; negative within it. */
INLINE eight beyond_piece(const snug_collider *collider, const snug_nest_piece *piece, eight x,
                          eight y) {
  const snug_octet *octets = collider->octets + piece->first_octet;
  eight furthest = all(-INFINITY), least_square = all(INFINITY);
  for (int i = 0; i < piece->corners; i++) {
    int next = i + 1 < piece->corners ? i + 1 : 0;
    const snug_octet *from = &octets[i / 8], *to = &octets[next / 8];
    float normal_x = from->normal_x[i % 8], normal_y = from->normal_y[i % 8];
    eight height = minus(dot(x, y, normal_x, normal_y), all(from->reach[i % 8]));
    eight along = dot(x, y, -normal_y, normal_x);
    float start = normal_x * from->y[i % 8] - normal_y * from->x[i % 8];
    float end = normal_x * to->y[next % 8] - normal_y * to->x[next % 8];
    eight past = most(all(0), most(minus(all(start), along), minus(along, all(end))));
    furthest = most(furthest, height);
    least_square = least(least_square, plus(times(height, height), times(past, past)));
  }
  return plus(least(furthest, all(0)), where_above(furthest, all(0), root(least_square)));
}

/* How far two discs are apart, or the smaller one from the rim of the other's hole. */
INLINE eight between_discs(const snug_collider *one, const snug_collider *other, eight x, eight y) {
  eight apart = root(plus(times(x, x), times(y, y)));
  eight outside = minus(apart, all((float)(one->radius + other->radius)));
  if (one->hole < 0 || other->hole < 0 || one->radius == other->radius) {
    return outside;
  }
  double room = one->radius > other->radius ? one->hole - other->radius : other->hole - one->radius;
  return most(outside, minus(all((float)room), apart));
}

/* The depths of two pieces, of which one or both are discs. */
TARGET static by_place disc_depths(const meeting *self, const snug_nest_piece *a,
                                   const snug_nest_piece *b) {
  const snug_collider *own = self->own, *other = self->other;
  by_place depths;
#pragma GCC unroll 2
  for (int h = 0; h < HALVES; h++) {
    eight x = plus(self->x.half[h], all(self->shift_x));
    eight y = plus(self->y.half[h], all(self->shift_y));
    eight distance;
    if (own->radius > 0 && other->radius > 0) {
      distance = between_discs(own, other, x, y);
    } else if (own->radius > 0) {
      distance = minus(beyond_piece(other, b, x, y), all((float)own->radius));
    } else {
      distance = beyond_piece(own, a, minus(all(0), x), minus(all(0), y));
      distance = minus(distance, all((float)other->radius));
    }
    depths.half[h] = minus(all(self->clearance), distance);
  }
  return depths;
}

INLINE void add_pieces(meeting *self, const snug_nest_piece *a, const snug_nest_piece *b,
                       by_place *sums) {
  const snug_octet *own = self->own->octets + a->first_octet,
                   *its = self->other->octets + b->first_octet;
  by_place depths;
  bool meet = true;
  if (self->own->radius > 0 || self->other->radius > 0) {
    depths = disc_depths(self, a, b);
    self->steps += 5 * (a->corners + b->corners);
  } else if (a->corners <= 8 && b->corners <= 8) {
    meet = polygon_depths(self, own, 1, its, 1, &depths); /* the usual case compiles to no loops */
  } else {
    meet = polygon_depths(self, own, snug_octets_for(a->corners), its, snug_octets_for(b->corners),
                          &depths);
  }
  eight thickness = least(all(a->thickness), all(b->thickness));
  if (!meet) {
    return;
  }
#pragma GCC unroll 2
  for (int h = 0; h < HALVES; h++) {
    eight depth = where_above(depths.half[h], all(self->tolerance), depths.half[h]);
    sums->half[h] = plus(sums->half[h], times(depth, thickness));
  }
}

/* The pairs whose boxes may meet, of `count` pieces of the copy and eight of the other. Bit 8i + k
 * stands for piece i of the first and piece k of the second. */
INLINE uint64_t near_pairs(meeting *self, const snug_piece_boxes *own, int count,
                           const snug_piece_boxes *its) {
  float spare = self->clearance - self->tolerance;
  float span_x = self->span_x + spare, span_y = self->span_y + spare;
  eight min_x = minus(load(its->min_x), all(self->shift_x + span_x));
  eight min_y = minus(load(its->min_y), all(self->shift_y + span_y));
  eight max_x = minus(load(its->max_x), all(self->shift_x - span_x));
  eight max_y = minus(load(its->max_y), all(self->shift_y - span_y));
  uint64_t pairs = 0;
  for (int i = 0; i < count; i++) {
    eight along_x = least(minus(all(own->max_x[i]), min_x), minus(max_x, all(own->min_x[i])));
    eight along_y = least(minus(all(own->max_y[i]), min_y), minus(max_y, all(own->min_y[i])));
    pairs |= (uint64_t)bits_above(least(along_x, along_y), all(0)) << 8 * i;
  }
  self->steps += 4 + count;
  return pairs;
}

/* The unweighted overlap with one body, when the batch's middle is at `middle`. */
INLINE by_place body_amounts(meeting *self, const snug_nest_instance *nest, snug_vec middle,
                             const snug_nest_body *body) {
  const snug_collider *own = self->own, *other = &body->collider;
  self->other = other;
  self->clearance = (float)other->clearance;
  self->shift_x = (float)(middle.x - body->at.x);
  self->shift_y = (float)(middle.y - body->at.y);
  self->tolerance =
      (float)(nest->touch +
              SNUG_NEST_FLOAT_ERROR * (own->outer_radius + other->outer_radius + other->clearance));
  by_place sums = everywhere(0);
  for (int a = 0; a < own->piece_count; a += 8) {
    int count = own->piece_count - a < 8 ? own->piece_count - a : 8;
    for (int b = 0; b < other->piece_count; b += 8) {
      uint64_t pairs = near_pairs(self, &own->boxes[a / 8], count, &other->boxes[b / 8]);
      for (; pairs; pairs &= pairs - 1) {
        int bit = __builtin_ctzll(pairs);
        add_pieces(self, &own->pieces[a + bit / 8], &other->pieces[b + bit % 8], &sums);
      }
    }
  }
  eight scale = all((float)(own->size_factor * other->size_factor / nest->size));
  eight least_sum = all((float)(NEST_LEAST_OVERLAP * nest->size * nest->size));
#pragma GCC unroll 2
  for (int h = 0; h < HALVES; h++) {
    eight amount = times(scale, root(plus(sums.half[h], least_sum)));
    sums.half[h] = where_above(sums.half[h], all(0), amount);
  }
  self->steps += 15;
  return sums;
}

INLINE float wall_amount(const snug_nest_workspace *space, const snug_nest_trial *trial) {
  snug_box room = snug_nest_room(space, trial->bin),
           box = snug_box_moved(trial->collider->box, trial->at);
  double depth = snug_nest_bin_radius(space, trial->bin) > 0
                     ? snug_rim_depth(space, trial)
                     : snug_max(snug_max(room.min.x - box.min.x, box.max.x - room.max.x),
                                snug_max(room.min.y - box.min.y, box.max.y - room.max.y));
  return depth > space->nest->touch ? (float)(NEST_WALL_FACTOR * trial->collider->size_factor *
                                              sqrt(depth / space->nest->size + NEST_LEAST_OVERLAP))
                                    : 0;
}

/* A batch's places are all as far within straight walls as the copy can be, so one stands for all.
 */
INLINE by_place wall_amounts(snug_nest_workspace *space, const snug_nest_batch *batch) {
  snug_nest_trial trial = batch->middle;
  if (snug_nest_bin_radius(space, trial.bin) == 0) {
    return everywhere(wall_amount(space, &trial));
  }
  float amounts[SNUG_BATCH];
  for (int i = 0; i < SNUG_BATCH; i++) {
    trial.at = snug_add(batch->middle.at, (snug_vec){batch->x[i], batch->y[i]});
    amounts[i] = wall_amount(space, &trial);
  }
  space->steps += SNUG_BATCH * (6 + trial.collider->quad_count);
  return (by_place){{load(amounts), load(amounts + 8)}};
}

INLINE float greatest_magnitude(by_place values) {
  return -smallest(minus(all(0), most(magnitude(values.half[0]), magnitude(values.half[1]))));
}

INLINE bool any_below(by_place values, float limit) {
  return bits_above(all(limit), least(values.half[0], values.half[1])) != 0;
}

TARGET static void costs(snug_nest_workspace *space, const snug_nest_batch *batch, float limit,
                         float found[SNUG_BATCH]) {
  const snug_nest_trial *trial = &batch->middle;
  meeting self = {trial->collider, .x = {{load(batch->x), load(batch->x + 8)}},
                  .y = {{load(batch->y), load(batch->y + 8)}}};
  self.span_x = greatest_magnitude(self.x);
  self.span_y = greatest_magnitude(self.y);
  snug_vec span = {self.span_x, self.span_y};
  snug_box box = {snug_add(trial->collider->box.min, snug_sub(trial->at, span)),
                  snug_add(trial->collider->box.max, snug_add(trial->at, span))};
  by_place totals = wall_amounts(space, batch);
#pragma GCC unroll 2
  for (int h = 0; h < HALVES; h++) {
    totals.half[h] = times(totals.half[h], all(*snug_nest_weight(space, trial->copy, trial->copy)));
  }
  snug_vicinity near = snug_nest_vicinity(space, box, trial->bin);
  for (int word = 0; word < space->words; word++) {
    uint64_t bits = snug_vicinity_word(&near, word);
    for (; bits && any_below(totals, limit); bits &= bits - 1) {
      int other = snug_lowest_body(word, bits);
      if (other != trial->copy && snug_box_overlap(box, space->bodies[other].box) > 0) {
        by_place amounts = body_amounts(&self, space->nest, trial->at, &space->bodies[other]);
        eight weight = all(*snug_nest_weight(space, trial->copy, other));
#pragma GCC unroll 2
        for (int h = 0; h < HALVES; h++) {
          totals.half[h] = plus(totals.half[h], times(weight, amounts.half[h]));
        }
      }
    }
  }
  store(found, totals.half[0]);
  store(found + 8, totals.half[1]);
  space->steps += 60 + NEST_STEPS_PER_WORD * space->words + self.steps;
}

TARGET static int collisions(snug_nest_workspace *space, int copy, const bool *skipped,
                             snug_collision *found) {
  const snug_nest_body *own = &space->bodies[copy];
  snug_nest_trial trial = {copy, space->layout.placements[copy].bin, &own->collider, own->at};
  found[0] = (snug_collision){copy, copy, wall_amount(space, &trial)};
  int count = found[0].amount > 0;
  meeting self = {&own->collider, .x = everywhere(0), .y = everywhere(0)};
  snug_vicinity near =
      snug_nest_vicinity(space, snug_box_moved(own->collider.box, own->at), trial.bin);
  for (int word = 0; word < space->words; word++) {
    for (uint64_t bits = snug_vicinity_word(&near, word); bits; bits &= bits - 1) {
      int other = snug_lowest_body(word, bits);
      if (other != copy && !skipped[other]) {
        by_place amounts = body_amounts(&self, space->nest, own->at, &space->bodies[other]);
        found[count] = (snug_collision){copy, other, smallest(amounts.half[0])};
        count += found[count].amount > 0;
      }
    }
  }
  space->steps += 25 + NEST_STEPS_PER_WORD * space->words + self.steps;
  return count;
}
