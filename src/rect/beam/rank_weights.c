#include "rect/beam/rank_weights.h"

/* Ranks are areas, and these are shares of the mean piece's. */
typedef struct style {
  double eagerness, eagerness_spread; /* to place hard pieces early */
  double gain_spread;
  double step, step_spread;
  double foresight; /* the worth of matching lengths, as a share of a step's cost */
  double waste;     /* for each unit of area */
  double scarcity;  /* how much more that is when little area is to spare */
  double noise;
  double skip_chance, skip_area;
  double both_sides_chance;
} style;

/* Tuned on generated instances: perfect packings, random strips and squares, and bins. */
static const style PERFECT = {1, 1, 1.25, 1.8, 2.4, 1, 1, 0, 0.05, 0, 0, 0};
static const style ROOMY = {1, 1, 1.13, 0.95, 2.4, 0.75, 3.8, 1.6, 0.02, 0.9, 0.05, 0.1};
static const style CHOOSY = {0.25, 4, 1.25, 0.1, 4, 1, 1, 0, 0.05, 0.3, 0.3, 0.3};

static const double HARDNESS_POWER = 1.45, HARDNESS_SPREAD = 1.35;
static const double WIDTH_BONUS = 0.28, RISE_BONUS = 0.19, CEILING_BONUS = 0.16;

double snug_jitter(snug_random *random, double centre, double spread) {
  return centre * pow(spread, 2 * snug_random_unit(random) - 1);
}

/* Long and large pieces are hard to place late. When not all can be placed, a piece also gains what
 * its value exceeds that of the area it takes, at the density of the last piece that area allows.
 */
static void set_gains(snug_beam_task *task, const style *chosen, double area, double mean_area,
                      snug_random *random) {
  double power = snug_jitter(random, HARDNESS_POWER, HARDNESS_SPREAD), hardness = 0, filled = 0,
         density = 0;
  for (snug_beam_kind *piece = task->pieces; piece < task->pieces + task->piece_count; piece++) {
    double own = snug_size_area(piece->size);
    density = filled < task->free_area && piece->value > 0 ? piece->value / own : density;
    filled += piece->count * own;
    piece->gain = pow((double)(piece->size.width + piece->size.height), power);
    hardness += piece->count * piece->gain;
  }
  double scale = snug_jitter(random, chosen->eagerness, chosen->eagerness_spread) * area / hardness;
  double greed = snug_jitter(random, 1, 1.5);
  for (snug_beam_kind *piece = task->pieces; piece < task->pieces + task->piece_count; piece++) {
    double own = snug_size_area(piece->size);
    piece->gain *= snug_jitter(random, scale, chosen->gain_spread);
    if (!task->all && density > 0) {
      piece->gain += greed * snug_min(piece->value / density - own, 4 * own + mean_area);
    }
  }
}

double snug_choose_style(snug_beam_task *task, snug_random *random) {
  double area = 0, copies = 0;
  for (int i = 0; i < task->piece_count; i++) {
    area += task->pieces[i].count * snug_size_area(task->pieces[i].size);
    copies += task->pieces[i].count;
  }
  double mean_area = area / copies, spare = snug_max(0, task->free_area - area);
  const style *chosen = !task->all ? &CHOOSY : spare > 0 ? &ROOMY : &PERFECT;
  set_gains(task, chosen, area, mean_area, random);
  task->step_cost = mean_area * snug_jitter(random, chosen->step, chosen->step_spread);
  task->waste_cost = snug_jitter(random, chosen->waste, 2.5) *
                     (1 + chosen->scarcity * mean_area / (spare + 0.1 * mean_area));
  double foresight = task->step_cost * snug_jitter(random, chosen->foresight, 1.5);
  task->width_bonus = WIDTH_BONUS * foresight;
  task->rise_bonus = RISE_BONUS * foresight;
  task->ceiling_bonus = CEILING_BONUS * foresight;
  task->noise = mean_area * chosen->noise;
  task->skip_area = mean_area * snug_jitter(random, chosen->skip_area, 5);
  task->skip_area *= snug_random_unit(random) < chosen->skip_chance;
  task->both_sides = snug_random_unit(random) < chosen->both_sides_chance;
  task->salt = snug_random_bits(random);
  return snug_min(copies, 1 + snug_max(0, task->free_area) / mean_area);
}
