/* The kernels of overlap.h. The including file defines TARGET, the type `four`, and its functions
 * `load`, `all`, `plus`, `minus`, `times`, `least`, `most` and `greatest`. */

/* Added to every overlap, so that a contact that is almost clear still costs something. */
#define FLOOR 0.002

/* How far the corners of `other`, moved by `shift`, stay beyond the best edge of `piece`. */
TARGET static inline double beyond_edges(const snug_quad *quads, int corners,
                                         const snug_quad *other, int other_corners,
                                         snug_vec shift) {
  four best = all(-INFINITY);
  for (const snug_quad *quad = quads; quad < quads + (corners + 3) / 4; quad++) {
    four x = load(quad->normal_x), y = load(quad->normal_y), nearest = all(INFINITY);
    for (const snug_quad *of = other; of < other + (other_corners + 3) / 4; of++) {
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
TARGET static inline double piece_distance(const snug_figure *one, const snug_piece *a,
                                           const snug_figure *other, const snug_piece *b,
                                           snug_vec shift, double enough) {
  snug_vec back = {-shift.x, -shift.y};
  if (one->radius > 0) {
    return other->radius > 0 ? snug_discs_parting(one, shift, other).distance
                             : snug_disc_parting(one, shift, other, b).distance;
  }
  if (other->radius > 0) {
    return snug_disc_parting(other, back, one, a).distance;
  }
  const snug_quad *own = one->quads + a->first_quad, *its = other->quads + b->first_quad;
  double first = beyond_edges(its, b->corners, own, a->corners, shift);
  return first >= enough ? first
                         : snug_max(first, beyond_edges(own, a->corners, its, b->corners, back));
}

/* Without the weight. Any amount that reaches `limit` may stand for the whole. */
TARGET static inline double pair_amount(snug_table *table, const snug_trial *trial,
                                        const snug_body *body, double limit) {
  const snug_figure *one = trial->figure, *other = &body->figure;
  snug_vec shift = snug_sub(trial->at, body->at);
  double touch = table->stock->touch, clearance = other->clearance, sum = 0;
  double scale = one->heft * other->heft / table->stock->size, enough = limit / scale;
  int work = 8;
  for (const snug_piece *a = one->pieces; a < one->pieces + one->piece_count; a++) {
    snug_box box = snug_box_grown(snug_box_moved(a->box, shift), clearance);
    work += 2;
    if (snug_box_overlap(box, other->box) <= touch) {
      continue;
    }
    work += 3 * other->piece_count;
    for (const snug_piece *b = other->pieces; b < other->pieces + other->piece_count; b++) {
      if (snug_box_overlap(box, b->box) > touch) {
        double depth = clearance - piece_distance(one, a, other, b, shift, clearance - touch);
        sum += depth > touch ? depth * snug_min(a->girth, b->girth) : 0;
        work += 12 + (a->corners + 3) * (b->corners + 3) / 8;
      }
    }
    if (sum > enough * enough) {
      break;
    }
  }
  table->work += work;
  return sum > 0 ? scale * sqrt(sum + FLOOR * table->stock->size * table->stock->size) : 0;
}

TARGET static inline double wall_amount(const snug_table *table, const snug_trial *trial,
                                        snug_box box) {
  snug_box room = snug_table_room(table, trial->sheet);
  double depth = snug_table_radius(table, trial->sheet) > 0
                     ? snug_rim_depth(table, trial)
                     : snug_max(snug_max(room.min.x - box.min.x, box.max.x - room.max.x),
                                snug_max(room.min.y - box.min.y, box.max.y - room.max.y));
  return depth > table->stock->touch
             ? 2 * trial->figure->heft * sqrt(depth / table->stock->size + FLOOR)
             : 0;
}

TARGET static double cost(snug_table *table, const snug_trial *trial, double limit) {
  snug_box box = snug_box_moved(trial->figure->box, trial->at);
  double total = wall_amount(table, trial, box);
  total *= *snug_table_weight(table, trial->part, trial->part);
  snug_vicinity near = snug_table_vicinity(table, box, trial->sheet);
  table->work += 25 + table->words;
  for (int word = 0; word < table->words && total < limit; word++) {
    for (uint64_t bits = snug_vicinity_word(&near, word); bits && total < limit; bits &= bits - 1) {
      int other = 64 * word + __builtin_ctzll(bits);
      const snug_body *body = &table->bodies[other];
      if (other != trial->part && snug_box_overlap(box, body->box) > table->stock->touch) {
        double weight = *snug_table_weight(table, trial->part, other);
        total += weight * pair_amount(table, trial, body, (limit - total) / weight);
      }
    }
  }
  return total;
}

TARGET static int collisions(snug_table *table, int part, snug_collision *found) {
  const snug_body *own = &table->bodies[part];
  snug_trial trial = {part, table->plan.spots[part].sheet, &own->figure, own->at};
  snug_box box = snug_box_moved(own->figure.box, own->at);
  found[0] = (snug_collision){part, part, wall_amount(table, &trial, box)};
  int count = found[0].amount > 0;
  snug_vicinity near = snug_table_vicinity(table, box, trial.sheet);
  table->work += 25 + table->words;
  for (int word = part / 64; word < table->words; word++) {
    for (uint64_t bits = snug_vicinity_word(&near, word); bits; bits &= bits - 1) {
      int other = 64 * word + __builtin_ctzll(bits);
      const snug_body *body = &table->bodies[other];
      if (other > part && snug_box_overlap(box, body->box) > table->stock->touch) {
        found[count] = (snug_collision){part, other, pair_amount(table, &trial, body, INFINITY)};
        count += found[count].amount > 0;
      }
    }
  }
  return count;
}
