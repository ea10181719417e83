/* The decoder's placer for any shapes. */
#pragma once

#include "raster/metric.h"
#include "search/decoder.h"

typedef struct snug_raster_placer {
  double resolution;
  snug_metric *metric;               /* set before each decoding; NULL for the lowest place */
  struct snug_decoder_board *boards; /* by container */
} snug_raster_placer;

/* Gives the decoder its placer, in the run's arena. With `resolution` at 0 it chooses one. Every
 * container needs a limit on its width. Returns NULL when out of memory, or with `refusal` set when
 * the grid is too fine. */
snug_raster_placer *snug_decoder_use_raster(snug_run *run, double resolution, snug_decoder *decoder,
                                            const char **refusal);
