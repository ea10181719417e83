/* What each term means, written plainly. The score of a result comes from here. */
#include "objective/terms.h"

double snug_net_length(const snug_net *net, const snug_copies *layout) {
  snug_box box = net->fixed;
  for (int32_t i = 0; i < net->count; i++) {
    const snug_copy *copy = &layout->copies[net->copies[i]];
    if (snug_copy_is_placed(copy)) {
      box = snug_box_with(box, copy->centre);
    }
  }
  snug_vec size = snug_box_size(box);
  return size.x < 0 ? 0 : net->weight * (size.x + size.y);
}

static double wire_length(const snug_term *term, const snug_copies *layout) {
  double length = 0;
  for (int32_t net = 0; net < term->net_count; net++) {
    length += snug_net_length(&term->nets[net], layout);
  }
  return length;
}

snug_vec snug_balance_point(const snug_term *term, const snug_copies *layout, int32_t bin) {
  snug_box box = layout->instance->containers[layout->bins[bin]].box;
  if (isinf(box.max.y)) {
    box.max = layout->size;
  }
  snug_vec centre = snug_times(snug_add(box.min, box.max), 0.5);
  return (snug_vec){isnan(term->point.x) ? centre.x : term->point.x,
                    isnan(term->point.y) ? centre.y : term->point.y};
}

double snug_load_imbalance(const snug_term *term, const snug_copies *layout, int32_t bin,
                           snug_load load) {
  snug_vec centre = {load.moment.x / load.mass, load.moment.y / load.mass};
  return snug_length(snug_sub(centre, snug_balance_point(term, layout, bin)));
}

/* It may not allocate, so it weighs this many bins in each pass over the copies. */
enum { BINS_A_PASS = 512 };

static double imbalance(const snug_term *term, const snug_copies *layout) {
  double sum = 0;
  for (int32_t first = 0; first < layout->bin_count; first += BINS_A_PASS) {
    snug_load loads[BINS_A_PASS] = {{.mass = 0}};
    for (int32_t number = 0; number < layout->count; number++) {
      const snug_copy *copy = &layout->copies[number];
      int32_t index = copy->placement.bin - first;
      if (index >= 0 && index < BINS_A_PASS) {
        double mass = term->masses[copy->placement.item];
        loads[index].mass += mass;
        loads[index].moment = snug_add(loads[index].moment, snug_times(copy->centre, mass));
      }
    }
    for (int32_t index = 0; index < BINS_A_PASS; index++) {
      if (loads[index].mass > 0) {
        sum += snug_load_imbalance(term, layout, first + index, loads[index]);
      }
    }
  }
  return sum;
}

/* How far apart two bins count as being: the longest diagonal of a container, or of the box used
 * where the size is open. No two points of one bin are further apart. */
static double distance_between_bins(const snug_copies *layout) {
  double longest = 0;
  for (int i = 0; i < layout->instance->container_count; i++) {
    longest = snug_max(longest, snug_length(snug_box_size(layout->instance->containers[i].box)));
  }
  return isinf(longest) ? snug_length(layout->size) : longest;
}

void snug_find_closer_pair(const snug_term *term, const snug_copies *layout, int32_t copy,
                           int32_t count, snug_closest_pair *pair) {
  const snug_copy *own = &layout->copies[copy];
  for (int32_t i = 0; i < count && snug_copy_is_placed(own); i++) {
    const snug_copy *other = &layout->copies[term->members[i]];
    snug_vec between = snug_sub(other->centre, own->centre);
    if (other != own && other->placement.bin == own->placement.bin &&
        snug_dot(between, between) < pair->distance * pair->distance) {
      *pair = (snug_closest_pair){copy, term->members[i], snug_length(between)};
    }
  }
}

snug_closest_pair snug_find_closest_pair(const snug_term *term, const snug_copies *layout) {
  snug_closest_pair pair = {-1, -1, INFINITY};
  for (int32_t i = 1; i < term->member_count; i++) {
    snug_find_closer_pair(term, layout, term->members[i], i, &pair);
  }
  return pair;
}

double snug_pair_separation(snug_closest_pair pair, const snug_copies *layout) {
  return pair.one < 0 ? distance_between_bins(layout) : pair.distance;
}

double snug_copy_displacement(const snug_term *term, const snug_copies *layout, int32_t copy) {
  const snug_copy *now = &layout->copies[copy], *before = &term->places[copy];
  if (!snug_copy_is_placed(now) || !snug_copy_is_placed(before)) {
    return 0;
  }
  double distance = snug_length(snug_sub(now->centre, before->centre));
  bool same_bin = now->placement.bin == before->placement.bin;
  return same_bin ? distance : distance + distance_between_bins(layout);
}

static double displacement(const snug_term *term, const snug_copies *layout) {
  double sum = 0;
  for (int32_t copy = 0; copy < layout->count; copy++) {
    sum += snug_copy_displacement(term, layout, copy);
  }
  return sum;
}

snug_score snug_term_score(const snug_term *term, const snug_copies *layout) {
  switch (term->kind) {
  case SNUG_TERM_WIDTH:
    return (snug_score){.cost = layout->size.x};
  case SNUG_TERM_HEIGHT:
    return (snug_score){.cost = layout->size.y};
  case SNUG_TERM_AREA:
    return (snug_score){.cost = layout->size.x * layout->size.y};
  case SNUG_TERM_WIRE_LENGTH:
    return (snug_score){.cost = wire_length(term, layout)};
  case SNUG_TERM_IMBALANCE:
    return (snug_score){.cost = imbalance(term, layout)};
  case SNUG_TERM_SEPARATION:
    return (snug_score){.cost = snug_pair_separation(snug_find_closest_pair(term, layout), layout)};
  case SNUG_TERM_DISPLACEMENT:
    return (snug_score){.cost = displacement(term, layout)};
  default:
    return term->function(term->context, layout);
  }
}

snug_score snug_objective_score(const snug_objective *objective, const snug_copies *layout) {
  snug_score sum = {0, 0};
  for (int i = 0; i < objective->term_count; i++) {
    snug_score score = snug_term_score(&objective->terms[i], layout);
    sum.cost += objective->terms[i].weight * score.cost;
    sum.violation += score.violation;
  }
  return sum;
}
