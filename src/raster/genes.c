#include "raster/genes.h"

/* With overhang the variables place the stamp's centre anywhere on the board. Otherwise they place
 * its corner, and a stamp that would cross the board's edge is pushed back. */

int snug_gene_ranges(const snug_stamps *set, int32_t item, snug_gene_range *ranges) {
  int narrowest = set->width, lowest = set->height, count = snug_stamp_count(set, item);
  for (uint32_t i = set->first[item]; i < set->first[item + 1]; i++) {
    narrowest = (int)snug_min(narrowest, set->options.overhang ? 1 : set->stamps[i].width);
    lowest = (int)snug_min(lowest, set->options.overhang ? 1 : set->stamps[i].height);
  }
  ranges[0] = (snug_gene_range){1, set->width - narrowest + 1};
  ranges[1] = (snug_gene_range){1, set->height - lowest + 1};
  if (count > 1) {
    ranges[2] = (snug_gene_range){1, count};
  }
  return 2 + (count > 1);
}

snug_print snug_read_genes(const snug_stamps *set, int32_t item, const int64_t **genes) {
  const int64_t *own = *genes;
  bool turns = snug_stamp_count(set, item) > 1;
  const snug_stamp *stamp = &set->stamps[set->first[item] + (turns ? own[2] - 1 : 0)];
  *genes += 2 + turns;
  int x = (int)own[0] - 1, y = (int)own[1] - 1;
  if (set->options.overhang) {
    return (snug_print){stamp, x - stamp->width / 2, y - stamp->height / 2};
  }
  return (snug_print){stamp, (int)snug_min(x, set->width - stamp->width),
                      (int)snug_min(y, set->height - stamp->height)};
}

snug_fitness snug_score_print(const snug_compact_options *options, const snug_board *board,
                              snug_print print) {
  snug_effect effect = snug_board_effect(board, print);
  return (snug_fitness){snug_metric_score(&options->metric, board, print, effect),
                        options->containment * effect.outside +
                            options->no_overlap * effect.overlap};
}

bool snug_print_is_clear(const snug_board *board, snug_print print) {
  snug_effect effect = snug_board_effect(board, print);
  return effect.outside == 0 && effect.overlap == 0;
}

double snug_score_work(const snug_compact_options *options, const snug_stamps *set, int32_t item) {
  double most = 0;
  for (uint32_t i = set->first[item]; i < set->first[item + 1]; i++) {
    most = snug_max(most, snug_stamp_work(&set->stamps[i]));
  }
  return 3 * most + (options->metric.callback ? SNUG_CALLBACK_WORK : 0);
}
