/* The kernels of kernels.h. The including file defines TARGET, the type `four`, and its functions
 * `load`, `all`, `plus`, `minus`, `times`, `least`, `most` and `greatest`. */

/* How far the corners of `other`, moved by `shift`, stay beyond the best edge of `piece`. */
TARGET static inline double beyond_edges(const snug_quad *quads, int corners,
                                         const snug_quad *other, int other_corners,
                                         snug_vec shift) {
  four best = all(-INFINITY);
  for (const snug_quad *quad = quads; quad < quads + snug_quads_for(corners); quad++) {
    four x = load(quad->normal_x), y = load(quad->normal_y), nearest = all(INFINITY);
    for (const snug_quad *of = other; of < other + snug_quads_for(other_corners); of++) {
      four first = plus(times(x, all(of->x[0])), times(y, all(of->y[0])));
      four second = plus(times(x, all(of->x[1])), times(y, all(of->y[1])));
      four third = plus(times(x, all(of->x[2])), times(y, all(of->y[2])));
      four fourth = plus(times(x, all(of->x[3])), times(y, all(of->y[3])));
      nearest = least(nearest, least(least(first, second), least(third, fourth)));
    }
    four moved = plus(times(x, all(shift.x)), times(y, all(shift.y)));
    best = most(best, plus(nearest, minus(moved, load(quad->reach))));
  }
  return greatest(best);
}

/* `shift` is the position of `one` less that of `other`. */
TARGET static inline double piece_distance(const snug_collider *one, const snug_nest_piece *a,
                                           const snug_collider *other, const snug_nest_piece *b,
                                           snug_vec shift, double enough) {
  snug_vec back = {-shift.x, -shift.y};
  if (one->radius > 0) {
    return other->radius > 0 ? snug_disc_to_disc(one, shift, other).distance
                             : snug_disc_to_piece(one, shift, other, b).distance;
  }
  if (other->radius > 0) {
    return snug_disc_to_piece(other, back, one, a).distance;
  }
  const snug_quad *own = one->quads + a->first_quad, *its = other->quads + b->first_quad;
  double first = beyond_edges(its, b->corners, own, a->corners, shift);
  return first >= enough ? first
                         : snug_max(first, beyond_edges(own, a->corners, its, b->corners, back));
}

/* The unweighted overlap of a trial with one body. It may return early once that reaches `limit`.
 */
TARGET static inline double pair_amount(snug_nest_workspace *space, const snug_nest_trial *trial,
                                        const snug_nest_body *body, double limit) {
  const snug_collider *one = trial->collider, *other = &body->collider;
  snug_vec shift = snug_sub(trial->at, body->at);
  double touch = space->nest->touch, clearance = other->clearance, sum = 0;
  double scale = one->size_factor * other->size_factor / space->nest->size, enough = limit / scale;
  int steps = 8;
  for (const snug_nest_piece *a = one->pieces; a < one->pieces + one->piece_count; a++) {
    snug_box box = snug_box_grown(snug_box_moved(a->box, shift), clearance);
    steps += 2;
    if (snug_box_overlap(box, other->box) <= touch) {
      continue;
    }
    steps += 3 * other->piece_count;
    for (const snug_nest_piece *b = other->pieces; b < other->pieces + other->piece_count; b++) {
      if (snug_box_overlap(box, b->box) > touch) {
        double depth = clearance - piece_distance(one, a, other, b, shift, clearance - touch);
        sum += depth > touch ? depth * snug_min(a->thickness, b->thickness) : 0;
        steps += 12 + (a->corners + 3) * (b->corners + 3) / 8;
      }
    }
    if (sum > enough * enough) {
      break;
    }
  }
  space->steps += steps;
  return sum > 0 ? scale * sqrt(sum + NEST_LEAST_OVERLAP * space->nest->size * space->nest->size)
                 : 0;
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
        total += weight * pair_amount(space, trial, body, (limit - total) / weight);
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
        found[count] = (snug_collision){copy, other, pair_amount(space, &trial, body, INFINITY)};
        count += found[count].amount > 0;
      }
    }
  }
  return count;
}
