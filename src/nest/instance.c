/* Lists the kinds and copies, which stay the same at every level of detail. An item has no copies
 * if no angle is found at which it fits a container, unless the start holds some. This file also
 * decides whether the problem is one of sprites, and how deep an overlap still counts as a touch.
 */
#include "nest/instance.h"

static bool is_whole(double length) {
  return length == floor(length);
}

static bool is_sprite(const snug_shape *shape) {
  return shape->kind == SNUG_MASK ||
         (shape->kind == SNUG_RECT && is_whole(shape->size.x) && is_whole(shape->size.y));
}

static bool holds_sprites(const snug_container *container) {
  bool whole = container->radius == 0 && !container->outside.region &&
               is_whole(container->limit.x) && is_whole(container->limit.y);
  for (int i = 0; whole && i < container->obstacle_count; i++) {
    const snug_obstacle *obstacle = &container->obstacles[i];
    whole = is_sprite(&obstacle->shape) && snug_quarter_turns(obstacle->angle) >= 0 &&
            is_whole(obstacle->position.x) && is_whole(obstacle->position.y);
  }
  return whole;
}

static bool has_only_sprites(const snug_instance *instance) {
  bool whole = is_whole(instance->gap) && is_whole(instance->margin), any_mask = false;
  for (int i = 0; i < instance->container_count; i++) {
    whole &= holds_sprites(&instance->containers[i]);
  }
  for (int32_t i = 0; whole && i < instance->item_count; i++) {
    whole = is_sprite(&instance->items[i].shape) && !instance->items[i].angles->oblique;
    any_mask |= instance->items[i].shape.kind == SNUG_MASK;
  }
  return whole && any_mask && instance->goal != SNUG_DISC;
}

/* How far the shape's box passes the container that suits it best. */
static double excess_at(const snug_instance *instance, const snug_shape *shape, double angle) {
  snug_vec size = snug_box_size(snug_shape_turned_box(shape, angle));
  double least = INFINITY;
  for (int i = 0; i < instance->container_count; i++) {
    const snug_container *container = &instance->containers[i];
    snug_vec over = snug_sub(size, snug_sub(container->limit, container->box.min));
    least = snug_min(least, snug_max(over.x, over.y) + 2 * instance->margin);
  }
  return least - SNUG_PRECISION * snug_max(size.x, size.y);
}

/* An angle at which the item fits some container, or NaN when none is found. */
static double find_fitting_angle(const snug_instance *instance, const snug_item *item) {
  for (int i = 0; i < item->angles->count; i++) {
    if (excess_at(instance, &item->shape, item->angles->degrees[i]) <= 0) {
      return item->angles->degrees[i];
    }
  }
  double best = 0, least = INFINITY, step = 180.0 / NEST_FITTING_ANGLES;
  int stride = 1 + snug_shape_piece_count(&item->shape) / NEST_MANY_TILES;
  for (int i = 0; item->angles->any && i < NEST_FITTING_ANGLES && least > 0; i += stride) {
    double excess = excess_at(instance, &item->shape, i * step);
    best = excess < least ? i * step : best;
    least = snug_min(least, excess);
  }
  for (int i = 0; item->angles->any && i < NEST_FITTING_REFINEMENTS && least > 0; i++) {
    step *= i % 2 == 0 ? -0.5 : -1; /* each length of step is tried both ways */
    double excess = excess_at(instance, &item->shape, best + step);
    best += excess < least ? step : 0;
    least = snug_min(least, excess);
  }
  return least <= 0 ? snug_angle_wrap(best) : NAN;
}

static void describe_kinds(const snug_instance *instance, const snug_outcome *outcome,
                           snug_nest_kind *kinds) {
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    bool misfit = snug_is_misfit(outcome, i);
    snug_box box = snug_shape_turned_box(&item->shape, 0);
    kinds[i] = (snug_nest_kind){.item = item,
                                .area = snug_shape_area(&item->shape),
                                .centre = snug_times(snug_add(box.min, box.max), 0.5),
                                .spins = item->angles->any && item->shape.kind != SNUG_CIRCLE,
                                .fitting_angle = misfit ? NAN : find_fitting_angle(instance, item)};
  }
}

/* On entry each kind's `copy_count` is what the start holds of it. Returns the total. */
static double count_copies(const snug_instance *instance, snug_layout start,
                           snug_nest_kind *kinds) {
  double total = 0, spare = floor((NEST_MOST_COPIES - (double)start.count) / instance->item_count);
  for (snug_nest_kind *kind = kinds; kind < kinds + instance->item_count; kind++) {
    double count = isnan(kind->fitting_angle) ? 0 : kind->item->count;
    if (instance->goal == SNUG_FILL) {
      double room = floor(instance->containers->area * (1 + SNUG_CONTACT) / kind->area);
      double needed = kind->item->min_count;
      bool endless = kind->item->count == SNUG_ANY_COUNT;
      count = endless && kind->item->value == 0 ? needed : count;
      count = snug_min(snug_min(count, room), snug_max(needed, kind->copy_count + spare));
    }
    kind->copy_count = (int)snug_max(count, kind->copy_count);
    total += kind->copy_count;
  }
  return total;
}

/* Errs on the small side of the scale by which layouts are verified. */
static double least_scale(const snug_nest_instance *nest) {
  double scale = INFINITY;
  for (int i = 0; i < nest->instance->container_count; i++) {
    snug_vec size = snug_box_size(nest->instance->containers[i].box);
    double open = nest->instance->nesting ? nest->size : sqrt(nest->area);
    scale = snug_min(scale, snug_max(isinf(size.x) ? open : size.x, isinf(size.y) ? open : size.y));
  }
  return scale;
}

static bool is_too_large(const snug_instance *instance) {
  double obstacles = 0;
  for (int i = 0; i < instance->container_count; i++) {
    obstacles += instance->containers[i].obstacle_count + 1;
  }
  return instance->item_count > NEST_MOST_COPIES || obstacles > NEST_MOST_OBSTACLES;
}

bool snug_nest_instance_init(snug_arena *arena, const snug_instance *instance, snug_layout start,
                             snug_outcome *outcome, snug_nest_instance *nest) {
  static const char *const refusal = "takes at most 20000 copies and 20000 obstacles";
  *nest = (snug_nest_instance){.instance = instance};
  if (is_too_large(instance)) {
    outcome->refusal = refusal;
    return true;
  }
  nest->kinds = SNUG_NEW(arena, snug_nest_kind, (size_t)instance->item_count);
  if (!nest->kinds) {
    return false;
  }
  describe_kinds(instance, outcome, nest->kinds);
  for (size_t i = 0; i < start.count; i++) {
    nest->kinds[start.placements[i].item].copy_count++;
  }
  double total = count_copies(instance, start, nest->kinds);
  if (total > NEST_MOST_COPIES) {
    outcome->refusal = refusal;
    return true;
  }
  nest->items = SNUG_NEW(arena, int32_t, (size_t)total);
  for (int32_t item = 0; nest->items && item < instance->item_count; item++) {
    snug_nest_kind *kind = &nest->kinds[item];
    kind->first_copy = nest->copy_count;
    for (int copy = 0; copy < kind->copy_count; copy++) {
      nest->items[nest->copy_count++] = item;
      nest->area += kind->area;
      nest->size += sqrt(kind->area) / total;
      nest->spins |= kind->spins;
      nest->has_rects |= kind->item->shape.kind == SNUG_RECT;
    }
  }
  nest->whole_cells = has_only_sprites(instance);
  nest->margin = instance->margin - (nest->whole_cells ? instance->gap / 2 : 0);
  nest->touch = SNUG_TOUCH * least_scale(nest);
  return nest->items != NULL;
}
