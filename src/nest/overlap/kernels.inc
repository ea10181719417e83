/* The kernels of kernels.h. The boxes of eight pieces are compared with those of eight others at
 * once, and each pair whose boxes meet is then measured along the normals of its edges. Both steps
 * use single precision and hardly branch. A depth so near 0 that rounding could change its sign is
 * measured again in double precision, so whether two pieces overlap never depends on the floats.
 *
 * The including file defines TARGET, the type `eight`, and its functions `load`, `all`, `plus`,
 * `minus`, `times`, `least`, `most`, `greatest` and `negative_lanes`. */

/* A trial beside one body. */
typedef struct body_pair {
  const snug_collider *one, *other;
  snug_vec shift; /* the position of `one` less that of `other` */
  double doubt;   /* the most that single precision is out by */
  float x, y;     /* the shift */
  float growth;   /* of the boxes: the clearance and the doubt */
} body_pair;

/* For each edge, how far the corners of another piece, moved by x and y, stay beyond it. */
TARGET static inline eight beyond_edges(const snug_octet *edges, const snug_octet *corners, float x,
                                        float y) {
  eight normal_x = load(edges->normal_x), normal_y = load(edges->normal_y), heights[SNUG_LANES];
#pragma GCC unroll 8
  for (int k = 0; k < SNUG_LANES; k++) {
    heights[k] = plus(times(normal_x, all(corners->x[k])), times(normal_y, all(corners->y[k])));
  }
  eight nearest = least(least(least(heights[0], heights[1]), least(heights[2], heights[3])),
                        least(least(heights[4], heights[5]), least(heights[6], heights[7])));
  eight moved = plus(times(normal_x, all(x)), times(normal_y, all(y)));
  return plus(nearest, minus(moved, load(edges->reach)));
}

/* The same for pieces of several octets. Each lane holds the best of its edges. */
TARGET static inline eight beyond_all_edges(const snug_octet *edges, int edge_octets,
                                            const snug_octet *corners, int corner_octets, float x,
                                            float y) {
  eight best = all(-INFINITY);
  for (int i = 0; i < edge_octets; i++) {
    eight nearest = all(INFINITY);
    for (int k = 0; k < corner_octets; k++) {
      nearest = least(nearest, beyond_edges(edges + i, corners + k, x, y));
    }
    best = most(best, nearest);
  }
  return best;
}

TARGET static inline double rough_depth(const body_pair *pair, const snug_nest_piece *a,
                                        const snug_nest_piece *b) {
  const snug_octet *own = pair->one->octets + a->first_octet,
                   *its = pair->other->octets + b->first_octet;
  float x = pair->x, y = pair->y;
  eight distances = a->octet_count + b->octet_count == 2
                        ? most(beyond_edges(its, own, x, y), beyond_edges(own, its, -x, -y))
                        : most(beyond_all_edges(its, b->octet_count, own, a->octet_count, x, y),
                               beyond_all_edges(own, a->octet_count, its, b->octet_count, -x, -y));
  return pair->other->clearance - greatest(distances);
}

/* 0 for pieces that only touch, or are apart. */
static double exact_depth(snug_nest_workspace *space, const body_pair *pair,
                          const snug_nest_piece *a, const snug_nest_piece *b) {
  snug_box box = snug_box_grown(snug_box_moved(a->box, pair->shift), pair->other->clearance);
  if (snug_box_overlap(box, b->box) <= space->nest->touch) {
    return 0;
  }
  space->steps += 10 + a->corners * b->corners / 2.0;
  double depth = snug_piece_depth(pair->one, a, pair->other, b, pair->shift);
  return depth > space->nest->touch ? depth : 0;
}

/* A bit for each box of the block that meets the given one. */
TARGET static inline unsigned boxes_meeting(const snug_box_block *block, float min_x, float min_y,
                                            float max_x, float max_y) {
  eight along_x =
      most(minus(all(min_x), load(block->max_x)), minus(load(block->min_x), all(max_x)));
  eight along_y =
      most(minus(all(min_y), load(block->max_y)), minus(load(block->min_y), all(max_y)));
  return negative_lanes(most(along_x, along_y));
}

/* Byte i has a bit for each box of `its` that meets box i of `own`, of which there are `count`. */
TARGET static inline uint64_t pairs_meeting(const body_pair *pair, const snug_box_block *own,
                                            int count, const snug_box_block *its) {
  eight min_x = minus(load(its->min_x), all(pair->x + pair->growth)),
        min_y = minus(load(its->min_y), all(pair->y + pair->growth)),
        max_x = minus(load(its->max_x), all(pair->x - pair->growth)),
        max_y = minus(load(its->max_y), all(pair->y - pair->growth));
  uint64_t bits = 0;
  for (int i = 0; i < count; i++) {
    eight along_x = most(minus(all(own->min_x[i]), max_x), minus(min_x, all(own->max_x[i])));
    eight along_y = most(minus(all(own->min_y[i]), max_y), minus(min_y, all(own->max_y[i])));
    bits |= (uint64_t)negative_lanes(most(along_x, along_y)) << SNUG_LANES * i;
  }
  return bits;
}

/* Whether any piece of a block of the trial's comes near the other body's box. */
TARGET static inline bool block_is_near(const body_pair *pair, const snug_box_block *own) {
  snug_box box =
      snug_box_grown(snug_box_moved(pair->other->box, snug_times(pair->shift, -1)), pair->growth);
  return boxes_meeting(own, (float)box.min.x, (float)box.min.y, (float)box.max.x,
                       (float)box.max.y) != 0;
}

/* Sums the depths of the pieces, each times their thickness, until that passes `enough`. */
TARGET static inline double summed_depths(snug_nest_workspace *space, const body_pair *pair,
                                          double enough) {
  const snug_collider *one = pair->one, *other = pair->other;
  if (one->radius > 0 && other->radius > 0) {
    space->steps += NEST_STEPS_PER_BODY;
    double depth = other->clearance - snug_disc_to_disc(one, pair->shift, other).distance;
    return depth > space->nest->touch ? depth * 2 * snug_min(one->radius, other->radius) : 0;
  }
  bool has_disc = one->radius + other->radius > 0;
  double sum = 0;
  int steps = NEST_STEPS_PER_BODY;
  for (int first = 0; first < one->piece_count && sum <= enough; first += SNUG_LANES) {
    const snug_box_block *own = &one->blocks[first / SNUG_LANES];
    if (one->piece_count > SNUG_LANES && !block_is_near(pair, own)) {
      continue;
    }
    int count = one->piece_count - first < SNUG_LANES ? one->piece_count - first : SNUG_LANES;
    for (int its_first = 0; its_first < other->piece_count; its_first += SNUG_LANES) {
      uint64_t bits = pairs_meeting(pair, own, count, &other->blocks[its_first / SNUG_LANES]);
      steps += 2 + count;
      for (; bits; bits &= bits - 1) {
        unsigned bit = (unsigned)__builtin_ctzll(bits);
        const snug_nest_piece *a = one->pieces + first + bit / SNUG_LANES,
                              *b = other->pieces + its_first + bit % SNUG_LANES;
        double depth = has_disc ? 0 : rough_depth(pair, a, b);
        if (fabs(depth) <= pair->doubt) {
          depth = exact_depth(space, pair, a, b);
        }
        /* This is the depth or 0, whichever is more, without a branch to mispredict. */
        sum += (depth + fabs(depth)) / 2 * snug_min(a->thickness, b->thickness);
        steps += 2 + NEST_STEPS_PER_OCTET_PAIR * a->octet_count * b->octet_count;
      }
    }
  }
  space->steps += steps;
  return sum;
}

/* The weighted overlap of a trial with one body. It may return early once that reaches `limit`. */
TARGET static inline double pair_amount(snug_nest_workspace *space, const snug_nest_trial *trial,
                                        const snug_nest_body *body, double weight, double limit) {
  const snug_nest_instance *nest = space->nest;
  const snug_collider *one = trial->collider, *other = &body->collider;
  snug_vec shift = snug_sub(trial->at, body->at);
  double doubt =
      nest->touch + SNUG_NEST_SINGLE * (one->outer_radius + other->outer_radius + other->clearance);
  body_pair pair = {
      one, other, shift, doubt, (float)shift.x, (float)shift.y, (float)(other->clearance + doubt)};
  double scale = weight * one->size_factor * other->size_factor / nest->size,
         enough = limit / scale;
  double sum = summed_depths(space, &pair, enough * enough);
  double amount = scale * sqrt(sum + NEST_LEAST_OVERLAP * nest->size * nest->size);
  return amount * (sum > 0);
}

TARGET static inline double wall_amount(const snug_nest_workspace *space,
                                        const snug_nest_trial *trial, snug_box box) {
  snug_box room = snug_nest_room(space, trial->bin);
  double depth = snug_nest_bin_radius(space, trial->bin) > 0
                     ? snug_rim_depth(space, trial)
                     : snug_max(snug_max(room.min.x - box.min.x, box.max.x - room.max.x),
                                snug_max(room.min.y - box.min.y, box.max.y - room.max.y));
  return depth > space->nest->touch ? NEST_WALL_FACTOR * trial->collider->size_factor *
                                          sqrt(depth / space->nest->size + NEST_LEAST_OVERLAP)
                                    : 0;
}

TARGET static double cost(snug_nest_workspace *space, const snug_nest_trial *trial, double limit) {
  snug_box box = snug_box_moved(trial->collider->box, trial->at);
  double total = wall_amount(space, trial, box);
  total *= *snug_nest_weight(space, trial->copy, trial->copy);
  snug_vicinity near = snug_nest_vicinity(space, box, trial->bin);
  space->steps += 25 + NEST_STEPS_PER_WORD * space->words;
  for (int word = 0; word < space->words && total < limit; word++) {
    for (uint64_t bits = snug_vicinity_word(&near, word); bits && total < limit; bits &= bits - 1) {
      int other = snug_lowest_body(word, bits);
      const snug_nest_body *body = &space->bodies[other];
      if (other != trial->copy && snug_box_overlap(box, body->box) > space->nest->touch) {
        double weight = *snug_nest_weight(space, trial->copy, other);
        total += pair_amount(space, trial, body, weight, limit - total);
      }
    }
  }
  return total;
}

TARGET static int collisions(snug_nest_workspace *space, int copy, snug_collision *found) {
  const snug_nest_body *own = &space->bodies[copy];
  snug_nest_trial trial = {copy, space->layout.placements[copy].bin, &own->collider, own->at};
  snug_box box = snug_box_moved(own->collider.box, own->at);
  found[0] = (snug_collision){copy, copy, wall_amount(space, &trial, box)};
  int count = found[0].amount > 0;
  snug_vicinity near = snug_nest_vicinity(space, box, trial.bin);
  space->steps += 25 + NEST_STEPS_PER_WORD * space->words;
  for (int word = copy / 64; word < space->words; word++) {
    for (uint64_t bits = snug_vicinity_word(&near, word); bits; bits &= bits - 1) {
      int other = snug_lowest_body(word, bits);
      const snug_nest_body *body = &space->bodies[other];
      if (other > copy && snug_box_overlap(box, body->box) > space->nest->touch) {
        found[count] = (snug_collision){copy, other, pair_amount(space, &trial, body, 1, INFINITY)};
        count += found[count].amount > 0;
      }
    }
  }
  return count;
}
