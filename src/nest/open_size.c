/* The goals "strip", "square" and "area": each attempt has a smaller container than the best. */
#include "geom/tolerance.h"
#include "nest/finish.h"
#include "nest/lane.h"
#include "nest/move.h"

enum { PATIENCE = 35, LATE_PATIENCE = 20, STRIKES = 2 };

/* The share of the cost that an attempt takes off. It halves with each failure. */
static const double FIRST_STEP = 0.02, LEAST_STEP = 0.003, LATE_STEP = 0.001;

/* A failed attempt is the next one's base if its overlap is within this factor of the least. */
static const double TOLERATED = 1.05;

static const snug_container *container_of(const snug_lane *lane) {
  return lane->table.stock->instance->containers;
}

static snug_goal goal_of(const snug_lane *lane) {
  return lane->table.stock->instance->goal;
}

static bool has_best(const snug_lane *lane) {
  return lane->best.lacking == 0;
}

static double cost_of(const snug_lane *lane, snug_vec size) {
  return goal_of(lane) == SNUG_AREA ? size.x * size.y : size.y;
}

static double power_of_two_within(double length) {
  return exp2(floor(log2(snug_max(length, 1))));
}

/* The largest size that the problem allows within `size`. */
static snug_vec allowed(const snug_lane *lane, snug_vec size) {
  const snug_container *container = container_of(lane);
  size = (snug_vec){snug_min(size.x, container->limit.x), snug_min(size.y, container->limit.y)};
  if (container->power_of_two) {
    return (snug_vec){power_of_two_within(size.x), power_of_two_within(size.y)};
  }
  return lane->table.stock->whole
             ? (snug_vec){snug_max(1, floor(size.x + 1e-9)), snug_max(1, floor(size.y + 1e-9))}
             : size;
}

/* Closes the container at a random line or, with `evenly`, all over. */
static void resize(snug_lane *lane, snug_vec size, bool evenly) {
  snug_table *table = &lane->table;
  snug_plan *plan = &table->plan;
  snug_vec old = plan->size, change = snug_sub(size, old);
  double x = snug_chance_at(table) * old.x, y = snug_chance_at(table) * old.y;
  for (snug_spot *spot = plan->spots; spot < plan->spots + table->stock->part_count; spot++) {
    spot->at.x += change.x * (evenly ? spot->at.x / old.x : spot->at.x > x);
    spot->at.y += change.y * (evenly ? spot->at.y / old.y : spot->at.y > y);
  }
  plan->size = size;
  snug_table_load(table, plan);
}

/* For "area", one side takes the cut, and after failures the box may change its shape too. */
static snug_vec smaller_box(snug_lane *lane, double share) {
  snug_table *table = &lane->table;
  snug_vec size = lane->best.plan.size, limit = container_of(lane)->limit;
  double area = share * size.x * size.y, stretch = 1;
  if (container_of(lane)->power_of_two) {
    area = size.x * size.y / 2;
    stretch = exp2(snug_pick(table, 2 + lane->failures / 2));
  } else if (lane->failures > 0) {
    stretch = 1 + pow(snug_chance_at(table), 3) * (1 - lane->progress);
  }
  if (snug_pick(table, 2)) {
    double width = allowed(lane, (snug_vec){snug_max(size.x * stretch, area / limit.y), 1}).x;
    return allowed(lane, (snug_vec){width, area / width});
  }
  double height = allowed(lane, (snug_vec){1, snug_max(size.y * stretch, area / limit.x)}).y;
  return allowed(lane, (snug_vec){area / height, height});
}

static snug_vec smaller_size(snug_lane *lane) {
  snug_vec size = lane->best.plan.size;
  double least = lane->bound / (1 - SNUG_PRECISION) / lane->best.cost;
  double share = snug_max(1 - lane->step, least);
  if (goal_of(lane) == SNUG_AREA) {
    return smaller_box(lane, share);
  }
  return allowed(lane,
                 (snug_vec){goal_of(lane) == SNUG_STRIP ? size.x : share * size.x, share * size.y});
}

/* Without a whole layout, every part goes into a roomy container, which grows with each failure. */
static void start_afresh(snug_lane *lane) {
  snug_table *table = &lane->table;
  const snug_stock *stock = table->stock;
  snug_vec limit = container_of(lane)->limit;
  double area = 0, longest = 0, border = 2 * stock->instance->margin, gap = stock->instance->gap;
  for (int part = 0; part < stock->part_count; part++) {
    const snug_figure *figure = &snug_kind_of(stock, part)->figure;
    snug_vec size = snug_box_size(figure->box);
    area += 1.5 * (size.x + gap) * (size.y + gap);
    longest = snug_max(longest, 2 * figure->span);
  }
  area *= exp2(snug_min(lane->failures, 40));
  double width =
      snug_min(limit.x, snug_max(snug_max(sqrt(area), area / limit.y), longest) + border);
  width = goal_of(lane) == SNUG_STRIP ? limit.x : width;
  double height = goal_of(lane) == SNUG_SQUARE ? width : snug_max(area / width, longest) + border;
  double spare = container_of(lane)->power_of_two ? 2 : 1;
  snug_plan_copy(stock, &table->plan, &lane->best.plan);
  table->plan.size = allowed(lane, (snug_vec){spare * width, spare * height});
  snug_table_load(table, &table->plan);
  snug_table_reset_weights(table);
  for (int part = 0; part < stock->part_count && snug_table_continues(table); part++) {
    if (table->plan.spots[part].sheet == SNUG_LEFT_OUT) {
      snug_move_part(table, part);
    }
  }
}

static int pick_large_part(snug_table *table, int unlike) {
  const snug_stock *stock = table->stock;
  int best = snug_pick(table, stock->part_count);
  for (int i = 0; i < 2; i++) {
    int part = snug_pick(table, stock->part_count);
    bool larger = snug_kind_of(stock, part)->area > snug_kind_of(stock, best)->area;
    best = stock->items[part] != unlike && (larger || stock->items[best] == unlike) ? part : best;
  }
  return best;
}

static void swap_large_parts(snug_table *table) {
  int one = pick_large_part(table, -1), other = pick_large_part(table, table->stock->items[one]);
  snug_spot first = table->plan.spots[one], second = table->plan.spots[other];
  snug_table_place(table, one, (snug_spot){second.at, first.angle, 0});
  snug_table_place(table, other, (snug_spot){first.at, second.angle, 0});
}

static void resume(snug_lane *lane) {
  lane->failures = 0;
  lane->base_overlap = INFINITY;
  lane->step = lane->step > 0 ? lane->step : FIRST_STEP;
}

static bool begin(snug_lane *lane) {
  snug_table *table = &lane->table;
  if (!has_best(lane)) {
    start_afresh(lane);
  } else if (isinf(lane->base_overlap) || snug_lane_is_late(lane) ||
             (goal_of(lane) == SNUG_AREA && snug_pick(table, 2))) {
    snug_plan_copy(table->stock, &table->plan, &lane->best.plan);
    snug_vec size = smaller_size(lane);
    bool reshaped = size.x > table->plan.size.x || size.y > table->plan.size.y;
    resize(lane, size, reshaped);
  } else {
    snug_table_load(table, &lane->base);
    swap_large_parts(table);
  }
  snug_separator_start(&lane->separator, snug_lane_is_late(lane) ? LATE_PATIENCE : PATIENCE,
                       STRIKES);
  return true;
}

/* Lets the open walls give way, as far as would still beat the best. */
static snug_give give_within_best(const snug_lane *lane, double spare) {
  const snug_container *container = container_of(lane);
  snug_vec size = lane->table.plan.size;
  snug_give give = {{goal_of(lane) == SNUG_SQUARE, 1}, lane->best.cost - size.y, spare * size.y};
  if (goal_of(lane) == SNUG_AREA) {
    double growth = sqrt(lane->best.cost / (size.x * size.y));
    bool wider = size.x * growth <= container->limit.x,
         taller = size.y * growth <= container->limit.y;
    give = (snug_give){{wider * size.x / size.y, taller}, (growth - 1) * size.y, spare * size.y};
  }
  give.most = container->power_of_two || lane->table.stock->whole ? 0 : give.most;
  return give;
}

static bool offer_fitted(snug_lane *lane) {
  snug_fit_size(&lane->table);
  return snug_lane_offer(lane);
}

static void end(snug_lane *lane, bool apart) {
  snug_table *table = &lane->table;
  double overlap = lane->separator.least_overlap;
  if (apart && offer_fitted(lane)) {
    resume(lane);
    return;
  }
  lane->failures++;
  double finest = snug_lane_is_late(lane) ? LATE_STEP : LEAST_STEP;
  if (overlap < lane->base_overlap * TOLERATED) {
    snug_plan_copy(table->stock, &lane->base, &table->plan);
    lane->base_overlap = snug_min(overlap, lane->base_overlap);
  }
  lane->base_overlap *= 1.005; /* so that a lucky base is not held for ever */
  if (lane->step > finest) {
    lane->step = snug_max(finest, lane->step / 2);
    lane->base_overlap = INFINITY;
  }
  if (has_best(lane) && snug_settle(&lane->separator.settler, give_within_best(lane, 1e-6))) {
    offer_fitted(lane);
  }
}

void snug_polish(snug_lane *lane) {
  snug_table *table = &lane->table;
  if (!has_best(lane) || container_of(lane)->power_of_two || table->stock->whole) {
    return;
  }
  for (double cut = 1e-3; cut > 1e-6 && snug_table_continues(table); cut /= 10) {
    snug_plan_copy(table->stock, &table->plan, &lane->best.plan);
    snug_vec size = snug_times(table->plan.size, 1 - cut);
    resize(lane, (snug_vec){goal_of(lane) == SNUG_STRIP ? table->plan.size.x : size.x, size.y},
           true);
    if (snug_settle(&lane->separator.settler, give_within_best(lane, 0))) {
      offer_fitted(lane);
    }
  }
  /* An exact fit usually has a round size. */
  snug_plan_copy(table->stock, &table->plan, &lane->best.plan);
  snug_vec size = table->plan.size;
  size = allowed(
      lane, (snug_vec){goal_of(lane) == SNUG_STRIP ? size.x : snug_round_length(size.x, size.x),
                       snug_round_length(size.y, size.y)});
  resize(lane, size, true);
  double cost = lane->best.cost;
  if (cost_of(lane, size) < cost * (1 + SNUG_CONTACT) &&
      snug_settle(&lane->separator.settler, (snug_give){.most = 0})) {
    lane->best.cost = INFINITY;
    lane->best.cost = snug_lane_offer(lane) ? lane->best.cost : cost;
  }
}

snug_strategy snug_shrinking(void) {
  return (snug_strategy){resume, begin, end};
}
