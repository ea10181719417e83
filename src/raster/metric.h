/* How good a candidate is on a board; greater is better. */
#pragma once

#include "base/random.h"
#include "raster/board.h"

struct snug_metric;

/* It runs on worker 0 only. It returns NaN to forbid the place. */
typedef double snug_metric_callback(const struct snug_metric *metric, const snug_board *board,
                                    snug_raster_placement candidate);

/* A metric is a callback, or else a weighted sum with these weights. */
typedef struct snug_metric {
  double total_ones, distance_from_center, bottom_left, adjacent_ones;

  /* These are not in the paper. */
  double contact; /* the adjacent ones shared with what is already there */
  snug_vec pull;  /* for each cell that the centre moves along x and y */
  double noise;   /* times a number in [0, 1) that `salt` and the candidate fix */
  uint64_t salt;

  snug_metric_callback *callback;
  void *context;

  /* For a callback, when the board is a step to another goal than "fill". */
  const int32_t *origins; /* the user's index of each of the board's items; NULL for the same */
  int32_t bin;
} snug_metric;

static inline double snug_distance_from_center(const snug_raster_instance *raster,
                                               snug_raster_placement placement) {
  return fabs(placement.x + (placement.sprite->width - raster->width) / 2.0) +
         fabs(placement.y + (placement.sprite->height - raster->height) / 2.0);
}

/* The paper's row less its column, for the sprite's reference point. */
static inline double snug_bottom_left(const snug_raster_instance *raster,
                                      snug_raster_placement placement) {
  return (raster->height - placement.y - placement.x) -
         (placement.sprite->reference.y + placement.sprite->reference.x);
}

static inline double snug_metric_score(const snug_metric *metric, const snug_board *board,
                                       snug_raster_placement placement, snug_effect effect) {
  if (metric->callback) {
    return metric->callback(metric, board, placement);
  }
  const snug_sprite *sprite = placement.sprite;
  double score =
      metric->total_ones * effect.ones + metric->adjacent_ones * effect.adjacent +
      metric->distance_from_center * snug_distance_from_center(board->raster, placement) +
      metric->bottom_left * snug_bottom_left(board->raster, placement) +
      metric->contact * (effect.adjacent - sprite->own_adjacent) +
      metric->pull.x * (placement.x + sprite->width / 2.0) +
      metric->pull.y * (placement.y + sprite->height / 2.0);
  if (metric->noise != 0) {
    /* A side has at most 2^20 cells, so every placement gets a number of its own. */
    uint64_t index = (uint64_t)(sprite - board->raster->sprites);
    uint64_t number = index << 40 ^ (uint64_t)placement.y << 20 ^ (uint64_t)placement.x;
    score += metric->noise * (double)(int64_t)(snug_mix(metric->salt + number) >> 11) * 0x1p-53;
  }
  return score;
}
