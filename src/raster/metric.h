/* How good a candidate is on a board; greater is better. */
#pragma once

#include "base/random.h"
#include "raster/board.h"

/* Runs on worker 0 only. */
typedef double snug_metric_callback(void *context, const snug_board *board, snug_print candidate);

/* A callback, or else a weighted sum. */
typedef struct snug_metric {
  double total_ones, distance_from_center, bottom_left, adjacent_ones;

  /* Beyond the paper. */
  double contact; /* the adjacent ones shared with what is already there */
  snug_vec pull;  /* for each cell that the centre moves along x and y */
  double noise;   /* times a number in [0, 1) that `salt` and the candidate fix */
  uint64_t salt;

  snug_metric_callback *callback;
  void *context;
} snug_metric;

#define SNUG_CALLBACK_WORK 150.0

static inline double snug_distance_from_center(const snug_stamps *set, snug_print print) {
  return fabs(print.x + (print.stamp->width - set->width) / 2.0) +
         fabs(print.y + (print.stamp->height - set->height) / 2.0);
}

/* The paper's row less its column, for the stamp's reference point. */
static inline double snug_bottom_left(const snug_stamps *set, snug_print print) {
  return (set->height - print.y - print.x) - (print.stamp->reference.y + print.stamp->reference.x);
}

static inline double snug_metric_score(const snug_metric *metric, const snug_board *board,
                                       snug_print print, snug_effect effect) {
  if (metric->callback) {
    return metric->callback(metric->context, board, print);
  }
  const snug_stamp *stamp = print.stamp;
  double score = metric->total_ones * effect.ones + metric->adjacent_ones * effect.adjacent +
                 metric->distance_from_center * snug_distance_from_center(board->set, print) +
                 metric->bottom_left * snug_bottom_left(board->set, print) +
                 metric->contact * (effect.adjacent - stamp->own_windows) +
                 metric->pull.x * (print.x + stamp->width / 2.0) +
                 metric->pull.y * (print.y + stamp->height / 2.0);
  if (metric->noise != 0) {
    uint64_t place =
        (uint64_t)(stamp - board->set->stamps) << 40 ^ (uint64_t)print.y << 20 ^ (uint64_t)print.x;
    score += metric->noise * (double)(int64_t)(snug_mix(metric->salt + place) >> 11) * 0x1p-53;
  }
  return score;
}
