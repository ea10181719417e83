#include "raster/genes.h"

/* With overhang the variables place the sprite's centre anywhere on the board. Otherwise they place
 * its corner, and a sprite that would cross the board's edge is pushed back. */

int snug_gene_ranges(const snug_raster_instance *raster, int32_t item, snug_gene_range *ranges) {
  int narrowest = raster->width, lowest = raster->height, count = snug_sprite_count(raster, item);
  for (uint32_t i = raster->first[item]; i < raster->first[item + 1]; i++) {
    narrowest = (int)snug_min(narrowest, raster->setup.overhang ? 1 : raster->sprites[i].width);
    lowest = (int)snug_min(lowest, raster->setup.overhang ? 1 : raster->sprites[i].height);
  }
  ranges[0] = (snug_gene_range){1, raster->width - narrowest + 1};
  ranges[1] = (snug_gene_range){1, raster->height - lowest + 1};
  if (count <= 1) {
    return 2;
  }
  ranges[2] = (snug_gene_range){1, count};
  return 3;
}

snug_raster_placement snug_read_genes(const snug_raster_instance *raster, int32_t item,
                                      const int64_t **genes) {
  const int64_t *own = *genes;
  bool turns = snug_sprite_count(raster, item) > 1;
  const snug_sprite *sprite = &raster->sprites[raster->first[item] + (turns ? own[2] - 1 : 0)];
  *genes += turns ? 3 : 2;
  int x = (int)own[0] - 1, y = (int)own[1] - 1;
  if (raster->setup.overhang) {
    return (snug_raster_placement){sprite, x - sprite->width / 2, y - sprite->height / 2};
  }
  return (snug_raster_placement){sprite, (int)snug_min(x, raster->width - sprite->width),
                                 (int)snug_min(y, raster->height - sprite->height)};
}

snug_fitness snug_raster_fitness(const snug_paper_options *options, const snug_board *board,
                                 snug_raster_placement placement) {
  snug_effect effect = snug_board_effect(board, placement);
  int violation =
      (options->containment ? effect.outside : 0) + (options->no_overlap ? effect.overlap : 0);
  double score = snug_metric_score(&options->metric, board, placement, effect);
  return isnan(score) ? (snug_fitness){0, violation + placement.sprite->cells}
                      : (snug_fitness){score, violation};
}

bool snug_board_has_room(const snug_board *board, snug_raster_placement placement) {
  snug_effect effect = snug_board_effect(board, placement);
  return effect.outside == 0 && effect.overlap == 0;
}

double snug_raster_fitness_work(const snug_paper_options *options,
                                const snug_raster_instance *raster, int32_t item) {
  double most = 0;
  for (uint32_t i = raster->first[item]; i < raster->first[item + 1]; i++) {
    most = snug_max(most, snug_sprite_work(&raster->sprites[i]));
  }
  return RASTER_EFFECT_PASSES * most + (options->metric.callback ? RASTER_CALLBACK_WORK : 0);
}
