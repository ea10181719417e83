/* A placement as the GA's variables: its column, its row from the bottom, and its angle's index.
 * All three count from 1, and the angle is left out when the item has only one. */
#pragma once

#include "raster/methods.h"

enum { SNUG_MOST_PLACEMENT_GENES = 3 };

/* Writes the ranges of an item's genes, and returns how many it has. The item must have sprites. */
int snug_gene_ranges(const snug_raster_instance *raster, int32_t item, snug_gene_range *ranges);

/* Reads one item's genes, and moves `*genes` past them. */
snug_raster_placement snug_read_genes(const snug_raster_instance *raster, int32_t item,
                                      const int64_t **genes);

/* The metric, and the cells that break the constraints in force. At a place that the metric
 * forbids, every cell counts as one more. */
snug_fitness snug_raster_fitness(const snug_paper_options *options, const snug_board *board,
                                 snug_raster_placement placement);

/* Whether the placement is valid on the board, whichever constraints are in force. */
bool snug_board_has_room(const snug_board *board, snug_raster_placement placement);

/* The most work that snug_raster_fitness takes for the item. */
double snug_raster_fitness_work(const snug_paper_options *options,
                                const snug_raster_instance *raster, int32_t item);
