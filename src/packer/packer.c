/* Turns lengths into whole units, and keeps a record of each rectangle. A rectangle takes the
 * lowest place that is free. Rectangles and obstacles are grown by the gap, upwards and to the
 * right, and so is the container, so that boxes which do not overlap keep the gap. */
#include "packer/packer.h"

/* Longer lengths are cut to this, which no container reaches, so that sums stay within 64 bits. */
static const int64_t MOST_UNITS = INT64_C(1) << 60;
static const double DIVISIBLE_UP_TO_16 = 720720;

/* The items are not known yet, so the unit is as fine as it can be. It divides decimals and, unless
 * the container is huge, common fractions. */
static snug_units choose_units(double side) {
  double parts = side * DIVISIBLE_UP_TO_16 <= SNUG_PACKER_SIDE_UNITS ? DIVISIBLE_UP_TO_16 : 1;
  while (side * parts * 10 <= SNUG_PACKER_SIDE_UNITS) {
    parts *= 10;
  }
  return (snug_units){.whole = 1, .parts = parts, .step = 1};
}

static double within_reach(const snug_packer *packer, double length) {
  double reach = (double)MOST_UNITS / packer->units.parts;
  return snug_max(-reach, snug_min(reach, length));
}

static int64_t units_up(const snug_packer *packer, double length) {
  return snug_units_up(packer->units, within_reach(packer, length));
}

static int64_t units_down(const snug_packer *packer, double length) {
  return snug_units_down(packer->units, within_reach(packer, length));
}

static bool take_obstacle(snug_packer *packer, const snug_obstacle *obstacle) {
  snug_box box = snug_shape_box(
      &obstacle->shape, snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle));
  return snug_packer_take(&packer->room,
                          (snug_packer_box){.left = units_down(packer, box.min.x),
                                            .bottom = units_down(packer, box.min.y),
                                            .right = units_up(packer, box.max.x) + packer->gap,
                                            .top = units_up(packer, box.max.y) + packer->gap});
}

bool snug_packer_init(snug_packer *packer, snug_allocator *allocator, const snug_instance *instance,
                      double align) {
  const snug_container *container = &instance->containers[0];
  packer->arena = snug_arena_make(allocator);
  packer->units = choose_units(snug_max(container->limit.x, container->limit.y));
  packer->gap = units_up(packer, instance->gap);
  packer->margin = units_up(packer, instance->margin);
  if (!snug_packer_room_init(&packer->room, &packer->arena, packer->margin,
                             align > 0 ? units_up(packer, align) : 1)) {
    return false;
  }
  snug_packer_grow(packer, container->limit);
  bool done = true;
  for (int i = 0; done && i < container->obstacle_count; i++) {
    done = take_obstacle(packer, &container->obstacles[i]);
  }
  return done;
}

void snug_packer_grow(snug_packer *packer, snug_vec size) {
  int64_t extra = packer->gap - packer->margin;
  snug_packer_size limit = {units_down(packer, size.x) + extra, units_down(packer, size.y) + extra};
  snug_packer_index_set_limit(&packer->room.index, limit);
}

static snug_packer_record *record_at(const snug_packer *packer, int64_t key) {
  return &packer->pages[key / SNUG_PACKER_PAGE][key % SNUG_PACKER_PAGE];
}

const snug_packer_record *snug_packer_record_of(const snug_packer *packer, int64_t key) {
  bool in_use = key >= 0 && key < packer->key_count && record_at(packer, key)->in_use;
  return in_use ? record_at(packer, key) : NULL;
}

/* An item that may turn lies the way that leaves its top lower, and flat if both are level. */
static snug_packer_record choose_place(snug_packer *packer, snug_packer_item item) {
  int64_t width = units_up(packer, item.size.x) + packer->gap;
  int64_t height = units_up(packer, item.size.y) + packer->gap;
  const snug_packer_size sizes[2] = {{width, height}, {height, width}};
  snug_packer_record best = {.size = item.size};
  for (int i = 0; i < 2; i++) {
    snug_packer_box box;
    if (!isnan(item.angles[i]) && snug_packer_index_find(&packer->room.index, sizes[i], &box) &&
        (!best.in_use || box.top < best.box.top)) {
      best.box = box;
      best.angle = item.angles[i];
      best.in_use = true;
    }
  }
  return best;
}

bool snug_packer_add(snug_packer *packer, snug_packer_item item, bool *placed) {
  snug_packer_record chosen = choose_place(packer, item);
  *placed = chosen.in_use;
  if (!*placed) {
    return true;
  }
  int32_t key = packer->next_key;
  snug_packer_record **page = &packer->pages[key / SNUG_PACKER_PAGE];
  if (!*page) {
    *page = SNUG_NEW(&packer->arena, snug_packer_record, SNUG_PACKER_PAGE);
  }
  if (!*page || !snug_packer_take(&packer->room, chosen.box)) {
    return false;
  }
  snug_packer_record *record = record_at(packer, key);
  packer->next_key = key == packer->key_count ? ++packer->key_count : record->next_key;
  *record = chosen;
  return true;
}

bool snug_packer_remove(snug_packer *packer, int32_t key) {
  snug_packer_record *record = record_at(packer, key);
  if (!snug_packer_give_back(&packer->room, record->box)) {
    return false;
  }
  record->in_use = false;
  record->next_key = packer->next_key;
  packer->next_key = key;
  return true;
}

bool snug_packer_is_exact(const snug_packer *packer, double length) {
  return units_up(packer, length) == units_down(packer, length);
}
