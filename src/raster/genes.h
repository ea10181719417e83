/* A print as the GA's variables: its column, its row from the bottom, and its angle's index. All
 * three count from 1, and the angle is left out when the item has only one. */
#pragma once

#include "raster/compact.h"

/* Writes the ranges of an item's genes, and returns how many it has. The item must have stamps. */
int snug_gene_ranges(const snug_stamps *set, int32_t item, snug_gene_range *ranges);

/* Reads one item's genes, and moves `*genes` past them. */
snug_print snug_read_genes(const snug_stamps *set, int32_t item, const int64_t **genes);

/* The metric, and the cells that break the constraints in force. */
snug_fitness snug_score_print(const snug_compact_options *options, const snug_board *board,
                              snug_print print);

/* Whether the print is valid on the board, whichever constraints are in force. */
bool snug_print_is_clear(const snug_board *board, snug_print print);

/* The most work that snug_score_print takes for the item. */
double snug_score_work(const snug_compact_options *options, const snug_stamps *set, int32_t item);
