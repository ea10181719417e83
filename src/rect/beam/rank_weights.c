#include "rect/beam/rank_weights.h"

double snug_draw_jitter(snug_random *random, snug_jitter jitter) {
  return jitter.centre * snug_pow(jitter.spread, 2 * snug_random_unit(random) - 1);
}

/* Long and large copies are hard to place late, so they gain more. In a search for value a copy
 * also gains what it is worth beyond its area, at the density of the last kind that the box has
 * area for.
 */
static void draw_gains(snug_beam_task *task, const snug_weight_ranges *ranges, double total_area,
                       double mean_area, snug_random *random) {
  double power = snug_draw_jitter(random, BEAM_HARDNESS_POWER);
  double hardness = 0, filled = 0, density = 0;
  for (int i = 0; i < task->kind_count; i++) {
    snug_beam_kind *kind = &task->kinds[i];
    double area = snug_size_area(kind->size);
    if (filled < task->free_area && kind->value > 0) {
      density = kind->value / area;
    }
    filled += kind->count * area;
    kind->gain = snug_pow((double)(kind->size.width + kind->size.height), power);
    hardness += kind->count * kind->gain;
  }
  double scale = snug_draw_jitter(random, ranges->eagerness) * total_area / hardness;
  double greed = snug_draw_jitter(random, BEAM_GREED);
  for (int i = 0; i < task->kind_count; i++) {
    snug_beam_kind *kind = &task->kinds[i];
    double area = snug_size_area(kind->size), most = BEAM_MOST_VALUE_GAIN * area + mean_area;
    kind->gain *= snug_draw_jitter(random, (snug_jitter){scale, ranges->gain_spread});
    if (!task->needs_all && density > 0) {
      kind->gain += greed * snug_min(kind->value / density - area, most);
    }
  }
}

double snug_draw_rank_weights(snug_beam_task *task, snug_random *random) {
  double area = 0, copies = 0;
  for (int i = 0; i < task->kind_count; i++) {
    area += task->kinds[i].count * snug_size_area(task->kinds[i].size);
    copies += task->kinds[i].count;
  }
  double mean_area = area / copies, spare = snug_max(0, task->free_area - area);
  const snug_weight_ranges *ranges = &BEAM_FOR_VALUE;
  if (task->needs_all) {
    ranges = spare > 0 ? &BEAM_WITH_SPARE_AREA : &BEAM_WITHOUT_SPARE_AREA;
  }
  draw_gains(task, ranges, area, mean_area, random);
  snug_rank_weights *weights = &task->weights;
  weights->step_cost = mean_area * snug_draw_jitter(random, ranges->step);
  double scarcity = ranges->scarcity * mean_area / (spare + BEAM_LEAST_SPARE * mean_area);
  weights->waste_cost = snug_draw_jitter(random, ranges->waste) * (1 + scarcity);
  double matching = weights->step_cost * snug_draw_jitter(random, ranges->matching);
  weights->width_bonus = BEAM_WIDTH_BONUS * matching;
  weights->rise_bonus = BEAM_RISE_BONUS * matching;
  weights->ceiling_bonus = BEAM_CEILING_BONUS * matching;
  weights->noise = mean_area * ranges->noise;
  double skip_area = mean_area * snug_draw_jitter(random, ranges->skip_area);
  task->skip_area = snug_random_chance(random, ranges->skip_chance) ? skip_area : 0;
  task->both_sides = snug_random_chance(random, ranges->both_sides_chance);
  task->salt = snug_random_bits(random);
  return snug_min(copies, 1 + snug_max(0, task->free_area) / mean_area);
}
