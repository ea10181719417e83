#include "nest/stock.h"

#include "geom/tolerance.h"

enum { FITTING_ANGLES = 720, MOST_TILES_TO_FIT = 2000 };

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
  return whole && any_mask;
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

/* NaN when there is none. */
static double fitting_angle(const snug_instance *instance, const snug_item *item) {
  for (int i = 0; i < item->angles->count; i++) {
    if (excess_at(instance, &item->shape, item->angles->degrees[i]) <= 0) {
      return item->angles->degrees[i];
    }
  }
  double best = 0, least = INFINITY, step = 180.0 / FITTING_ANGLES;
  int stride = 1 + snug_shape_piece_count(&item->shape) / MOST_TILES_TO_FIT;
  for (int i = 0; item->angles->any && i < FITTING_ANGLES && least > 0; i += stride) {
    double excess = excess_at(instance, &item->shape, i * step);
    best = excess < least ? i * step : best;
    least = snug_min(least, excess);
  }
  for (int halving = 0; item->angles->any && halving < 80 && least > 0; halving++) {
    step *= halving % 2 ? -1 : -0.5;
    double excess = excess_at(instance, &item->shape, best + step);
    best += excess < least ? step : 0;
    least = snug_min(least, excess);
  }
  return least <= 0 ? snug_angle_wrap(best) : NAN;
}

static void describe_kinds(const snug_instance *instance, const snug_outcome *outcome,
                           snug_kind *kinds) {
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    bool misfit = snug_is_misfit(outcome, i);
    snug_box box = snug_shape_turned_box(&item->shape, 0);
    kinds[i] = (snug_kind){.item = item,
                           .area = snug_shape_area(&item->shape),
                           .centre = snug_times(snug_add(box.min, box.max), 0.5),
                           .spins = item->angles->any && item->shape.kind != SNUG_CIRCLE,
                           .fitting = misfit ? NAN : fitting_angle(instance, item)};
  }
}

/* On entry each kind's `part_count` is what the earlier layout holds of it. */
static double count_parts(const snug_instance *instance, snug_layout earlier, snug_kind *kinds) {
  double total = 0, spare = floor((SNUG_MOST_PARTS - (double)earlier.count) / instance->item_count);
  for (snug_kind *kind = kinds; kind < kinds + instance->item_count; kind++) {
    double count = isnan(kind->fitting) ? 0 : kind->item->count;
    if (instance->goal == SNUG_FILL) {
      double room = floor(instance->containers->area * (1 + SNUG_CONTACT) / kind->area);
      double needed = kind->item->min_count;
      bool endless = kind->item->count == SNUG_ANY_COUNT;
      count = endless && kind->item->value == 0 ? needed : count;
      count = snug_min(snug_min(count, room), snug_max(needed, kind->part_count + spare));
    }
    kind->part_count = (int)snug_max(count, kind->part_count);
    total += kind->part_count;
  }
  return total;
}

/* Errs on the small side of the scale by which layouts are verified. */
static double least_scale(const snug_stock *stock) {
  double scale = INFINITY;
  for (int i = 0; i < stock->instance->container_count; i++) {
    snug_vec size = snug_box_size(stock->instance->containers[i].box);
    double open = stock->instance->nesting ? stock->size : sqrt(stock->area);
    scale = snug_min(scale, snug_max(isinf(size.x) ? open : size.x, isinf(size.y) ? open : size.y));
  }
  return scale;
}

static bool is_too_large(const snug_instance *instance) {
  double fixtures = 0;
  for (int i = 0; i < instance->container_count; i++) {
    fixtures += instance->containers[i].obstacle_count + 1;
  }
  return instance->item_count > SNUG_MOST_PARTS || fixtures > SNUG_MOST_FIXTURES;
}

bool snug_stock_list(snug_arena *arena, const snug_instance *instance, snug_layout earlier,
                     snug_outcome *outcome, snug_stock *stock) {
  static const char *const refusal = "takes at most 20000 copies and 20000 obstacles";
  *stock = (snug_stock){.instance = instance};
  if (is_too_large(instance)) {
    outcome->refusal = refusal;
    return true;
  }
  if (!(stock->kinds = SNUG_NEW(arena, snug_kind, (size_t)instance->item_count))) {
    return false;
  }
  describe_kinds(instance, outcome, stock->kinds);
  for (size_t i = 0; i < earlier.count; i++) {
    stock->kinds[earlier.placements[i].item].part_count++;
  }
  double total = count_parts(instance, earlier, stock->kinds);
  if (total > SNUG_MOST_PARTS) {
    outcome->refusal = refusal;
    return true;
  }
  stock->items = SNUG_NEW(arena, int32_t, (size_t)total);
  for (int32_t item = 0; stock->items && item < instance->item_count; item++) {
    snug_kind *kind = &stock->kinds[item];
    kind->first_part = stock->part_count;
    for (int copy = 0; copy < kind->part_count; copy++) {
      stock->items[stock->part_count++] = item;
      stock->area += kind->area;
      stock->size += sqrt(kind->area) / total;
      stock->spins |= kind->spins;
      stock->has_rects |= kind->item->shape.kind == SNUG_RECT;
    }
  }
  stock->whole = has_only_sprites(instance);
  stock->margin = instance->margin - (stock->whole ? instance->gap / 2 : 0);
  stock->touch = SNUG_TOUCH * least_scale(stock);
  return stock->items != NULL;
}
