/* The goals "fill" and "bins": each attempt brings in parts that were left out, perhaps in place of
 * lesser ones. For "bins", the parts left out are those of a bin that is to be saved. */
#include "nest/lane.h"
#include "nest/move.h"

enum { FAILURES_PER_CHOICE = 200, LEAST_PATIENCE = 10 };
static const double TRADING_SHARE = 0.6;

static bool is_filling(const snug_lane *lane) {
  return lane->table.stock->instance->goal == SNUG_FILL;
}

/* A kind's first copies are the ones that `min_count` asks for. */
static bool is_needed(const snug_stock *stock, int part) {
  const snug_kind *kind = snug_kind_of(stock, part);
  return stock->instance->goal == SNUG_FILL && part - kind->first_part < kind->item->min_count;
}

/* For "bins", large parts count for more than their area, as small ones find room more easily. */
static double worth_of(const snug_stock *stock, int part) {
  const snug_kind *kind = snug_kind_of(stock, part);
  return stock->instance->goal == SNUG_FILL ? kind->item->value
                                            : kind->area * sqrt(sqrt(kind->area) / stock->size);
}

static double worth_placed(const snug_stock *stock, const snug_plan *plan, int *needed) {
  double worth = 0;
  *needed = 0;
  for (int part = 0; part < stock->part_count; part++) {
    bool placed = plan->spots[part].sheet != SNUG_LEFT_OUT;
    worth += placed ? worth_of(stock, part) : 0;
    *needed += !placed && is_needed(stock, part);
  }
  return worth;
}

static void measure_sheets(snug_lane *lane, const snug_plan *plan) {
  const snug_stock *stock = lane->table.stock;
  for (int sheet = 0; sheet < plan->sheet_count; sheet++) {
    lane->filled[sheet] = 0;
  }
  for (int part = 0; part < stock->part_count; part++) {
    if (plan->spots[part].sheet != SNUG_LEFT_OUT) {
      lane->filled[plan->spots[part].sheet] += snug_kind_of(stock, part)->area;
    }
  }
}

/* Swaps its number with the last sheet's. */
static void make_last(const snug_stock *stock, snug_plan *plan, int sheet) {
  int last = plan->sheet_count - 1;
  int32_t container = plan->sheets[sheet];
  plan->sheets[sheet] = plan->sheets[last];
  plan->sheets[last] = container;
  for (snug_spot *spot = plan->spots; spot < plan->spots + stock->part_count; spot++) {
    spot->sheet = spot->sheet == sheet ? last : spot->sheet == last ? sheet : spot->sheet;
  }
}

/* Leaves its parts out. */
static void drop_sheet(const snug_stock *stock, snug_plan *plan, int sheet) {
  make_last(stock, plan, sheet);
  plan->sheet_count--;
  for (snug_spot *spot = plan->spots; spot < plan->spots + stock->part_count; spot++) {
    spot->sheet = spot->sheet == plan->sheet_count ? SNUG_LEFT_OUT : spot->sheet;
  }
}

static double price_of(const snug_stock *stock, const snug_plan *plan, double *area) {
  double price = *area = 0;
  for (int sheet = 0; sheet < plan->sheet_count; sheet++) {
    price += stock->instance->containers[plan->sheets[sheet]].cost;
    *area += stock->instance->containers[plan->sheets[sheet]].area;
  }
  return price;
}

/* Adds a sheet of a random kind, likely a large one, that is in stock and costs under `funds`. */
static bool add_sheet(snug_lane *lane, snug_plan *plan, double funds) {
  const snug_stock *stock = lane->table.stock;
  int chosen = -1;
  double best = -1;
  for (int kind = 0; kind < stock->instance->container_count; kind++) {
    const snug_container *container = &stock->instance->containers[kind];
    int used = 0;
    for (int sheet = 0; sheet < plan->sheet_count; sheet++) {
      used += plan->sheets[sheet] == kind;
    }
    double appeal = container->area * snug_chance_at(&lane->table);
    if (used < container->count && container->cost < funds && appeal > best) {
      chosen = kind;
      best = appeal;
    }
  }
  if (chosen < 0 || plan->sheet_count == snug_most_sheets(stock)) {
    return false;
  }
  plan->sheets[plan->sheet_count++] = chosen;
  return true;
}

static int emptiest_sheet(snug_lane *lane, const snug_plan *plan, double noise) {
  const snug_container *containers = lane->table.stock->instance->containers;
  measure_sheets(lane, plan);
  int emptiest = 0;
  double least = INFINITY;
  for (int sheet = 0; sheet < plan->sheet_count; sheet++) {
    double use = lane->filled[sheet] / containers[plan->sheets[sheet]].cost *
                 (1 + noise * snug_chance_at(&lane->table));
    emptiest = use < least ? sheet : emptiest;
    least = use < least ? use : least;
  }
  return emptiest;
}

/* Gives the base a cheaper set of sheets than the best's: one or two go, and what they cost may buy
 * others. */
static void choose_sheets(snug_lane *lane) {
  const snug_stock *stock = lane->table.stock;
  snug_plan *base = &lane->base;
  for (int tries = 0; tries < 20; tries++) {
    snug_plan_copy(stock, base, &lane->best.plan);
    int drops = 1 + (stock->instance->container_count > 1 && snug_pick(&lane->table, 2));
    for (; drops > 0 && base->sheet_count > 0; drops--) {
      drop_sheet(stock, base, emptiest_sheet(lane, base, lane->failures + tries > 0 ? 0.5 : 0));
    }
    double area, ceiling = lane->best.cost * (1 - 1e-9);
    while (add_sheet(lane, base, ceiling - price_of(stock, base, &area)) &&
           area < 4 * stock->area) {
    }
    price_of(stock, base, &area);
    if (area >= stock->area || stock->instance->nesting) {
      break;
    }
  }
}

static void set_base(snug_lane *lane) {
  int needed;
  if (!is_filling(lane) && lane->best.lacking == 0) {
    choose_sheets(lane);
  } else {
    snug_plan_copy(lane->table.stock, &lane->base, &lane->best.plan);
  }
  lane->base_worth = lane->best_worth = worth_placed(lane->table.stock, &lane->base, &needed);
  lane->base_is_valid = false;
  lane->batch = 1;
}

static void resume(snug_lane *lane) {
  lane->failures = 0;
  set_base(lane);
}

/* A part that is left out, or -1. Needed ones go first; otherwise `bias` leans to great worth when
 * above 0, and to little when below. A kind's copies come in order. */
static int pick_left_out(snug_lane *lane, int bias) {
  snug_table *table = &lane->table;
  const snug_stock *stock = table->stock;
  int best = -1, seen = 0;
  double highest = -1;
  for (int part = 0, last_item = -1; part < stock->part_count; part++) {
    if (table->plan.spots[part].sheet != SNUG_LEFT_OUT || stock->items[part] == last_item) {
      continue;
    }
    last_item = stock->items[part];
    double appeal = pow(worth_of(stock, part), bias) * snug_chance_at(table);
    appeal = is_needed(stock, part) && snug_pick(table, ++seen) == 0 ? INFINITY : appeal;
    best = appeal >= highest ? part : best;
    highest = snug_max(highest, appeal);
  }
  table->work += 3 * stock->part_count;
  return best;
}

/* Takes out a few parts near a random one, together worth less than `funds`, and returns where the
 * first lay. */
static snug_spot make_room(snug_lane *lane, int newcomer, double funds) {
  snug_table *table = &lane->table;
  const snug_stock *stock = table->stock;
  snug_spot first = {.sheet = SNUG_LEFT_OUT};
  for (int removed = 0, most = 1 + snug_pick(table, 3); removed < most; removed++) {
    int chosen = -1;
    double least = INFINITY;
    for (int part = 0; part < stock->part_count; part++) {
      snug_spot spot = table->plan.spots[part];
      if (spot.sheet != SNUG_LEFT_OUT && !is_needed(stock, part) && worth_of(stock, part) < funds &&
          stock->items[part] != stock->items[newcomer] &&
          (removed == 0 || spot.sheet == first.sheet)) {
        double distance = removed ? snug_length(snug_sub(spot.at, first.at)) : 1;
        double key = distance * snug_chance_at(table) / snug_kind_of(stock, part)->area;
        chosen = key < least ? part : chosen;
        least = snug_min(least, key);
      }
    }
    table->work += 8 * stock->part_count;
    if (chosen < 0) {
      break;
    }
    snug_spot spot = table->plan.spots[chosen];
    first = removed ? first : spot;
    funds -= worth_of(stock, chosen);
    snug_table_place(table, chosen, (snug_spot){spot.at, spot.angle, SNUG_LEFT_OUT});
  }
  return first;
}

static void bring_in(snug_lane *lane, int part, bool trading) {
  snug_table *table = &lane->table;
  const snug_stock *stock = table->stock;
  if (trading) {
    /* A trade may lose a little, the less the later it is. */
    double loss = (1 - lane->progress) * snug_chance_at(table) * lane->best_worth /
                  (1 + (double)lane->best.layout.count);
    double funds = worth_of(stock, part) + lane->base_worth - lane->best_worth + loss;
    snug_spot vacancy = make_room(lane, part, is_needed(stock, part) ? INFINITY : funds);
    vacancy.angle = table->plan.spots[part].angle;
    snug_table_place(table, part, vacancy);
  }
  snug_move_part(table, part);
}

static bool begin(snug_lane *lane) {
  snug_table *table = &lane->table;
  if (!is_filling(lane) && lane->best.lacking > 0 &&
      (lane->base.sheet_count == 0 || lane->failures % 2 == 1)) {
    add_sheet(lane, &lane->base, INFINITY);
  }
  if (lane->base.sheet_count == 0) {
    return false;
  }
  snug_table_load(table, &lane->base);
  snug_table_reset_weights(table);
  bool trading = lane->failures > 0 && lane->batch == 1 && snug_chance_at(table) < TRADING_SHARE;
  int brought = 0;
  for (int part; brought < lane->batch && snug_table_continues(table) &&
                 (part = pick_left_out(lane, snug_pick(table, 3) - 1)) >= 0;
       brought++) {
    bring_in(lane, part, trading);
  }
  /* Most attempts are short, and a few long. */
  int patience = LEAST_PATIENCE << __builtin_ctz((unsigned)(lane->failures + 1) | 32U);
  snug_separator_start(&lane->separator, patience, 1);
  return brought > 0 || !lane->base_is_valid;
}

/* Bins that are empty go, and the emptiest of the rest comes last. */
static void tidy_sheets(snug_lane *lane) {
  const snug_stock *stock = lane->table.stock;
  snug_plan *plan = &lane->table.plan;
  measure_sheets(lane, plan);
  for (int sheet = plan->sheet_count - 1; sheet >= 0; sheet--) {
    if (lane->filled[sheet] == 0) {
      drop_sheet(stock, plan, sheet);
    }
  }
  measure_sheets(lane, plan);
  int emptiest = plan->sheet_count - 1;
  for (int sheet = 0; sheet < plan->sheet_count; sheet++) {
    emptiest = lane->filled[sheet] < lane->filled[emptiest] ? sheet : emptiest;
  }
  if (emptiest >= 0) {
    make_last(stock, plan, emptiest);
  }
}

/* The base came from other figures, and may overlap at these. One of its colliding parts goes. */
static void thin_base(snug_lane *lane) {
  snug_table *table = &lane->table;
  snug_table_load(table, &lane->base);
  lane->base_is_valid = snug_separator_survey(&lane->separator) == 0;
  if (lane->separator.collision_count > 0 && lane->failures > 8) {
    int part = lane->separator.collisions[snug_pick(table, lane->separator.collision_count)].part;
    lane->base.spots[part].sheet = SNUG_LEFT_OUT;
    lane->base_worth -= worth_of(table->stock, part);
  }
}

static void end(snug_lane *lane, bool apart) {
  const snug_stock *stock = lane->table.stock;
  if (!apart) {
    lane->batch = 1;
    if (++lane->failures % FAILURES_PER_CHOICE == 0 && stock->instance->container_count > 1) {
      set_base(lane);
    } else if (!lane->base_is_valid) {
      thin_base(lane);
    }
    return;
  }
  int needed;
  double worth = worth_placed(stock, &lane->table.plan, &needed);
  snug_plan_copy(stock, &lane->base, &lane->table.plan);
  lane->base_is_valid = true;
  lane->base_worth = worth;
  if (worth > lane->best_worth) {
    lane->batch += lane->failures == 0 ? 1 + lane->batch / 2 : 0;
    lane->best_worth = worth;
    lane->failures = 0;
  }
  if (!is_filling(lane)) {
    tidy_sheets(lane);
  }
  if (snug_lane_offer(lane) && !is_filling(lane) && lane->best.lacking == 0) {
    resume(lane);
  }
}

snug_strategy snug_loading(void) {
  return (snug_strategy){resume, begin, end};
}
