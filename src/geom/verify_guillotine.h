/* The verifier's checks of the rule `guillotine`.
 *
 * Both grow each copy, and the sheet within its margin, by the gap to the right and to the top. A
 * cut is then a line without width. */
#pragma once

#include "geom/verify.h"

/* Decides from the placements alone whether the bin can be cut within the stages. Sets `violation`
 * if not. Returns false when out of memory. */
bool snug_verify_guillotine(snug_arena *scratch, const snug_claim *claim,
                            snug_bin_contents contents, snug_violation *violation);

typedef enum snug_cut_fault_kind {
  SNUG_CUTS_VALID,
  SNUG_CUT_SLANTS,
  SNUG_CUT_NOT_EDGE_TO_EDGE,
  SNUG_CUT_WRONG_STAGE,
  SNUG_CUT_PAST_STAGES,
  SNUG_CUT_NO_TRIM, /* it is beyond the last stage, and parts two copies */
  SNUG_CUT_CROSSES_COPY,
  SNUG_COPY_NOT_FREED,
} snug_cut_fault_kind;

typedef struct snug_cut_fault {
  snug_cut_fault_kind kind;
  int32_t cut, placement; /* those that the kind is about */
} snug_cut_fault;

/* Makes the cuts in order, and finds one fault if there is any. Every bin that they name must
 * exist. Returns false when out of memory. */
bool snug_replay_cuts(snug_arena *scratch, const snug_claim *claim, const snug_cut *cuts,
                      int32_t cut_count, snug_cut_fault *fault);

/* A box whose sides can be chosen by axis: 0 for x, and 1 for y. */
typedef struct snug_spans {
  double low[2], high[2];
} snug_spans;

snug_spans snug_grown_copy(const snug_claim *claim, int32_t placement);
snug_spans snug_grown_sheet(const snug_claim *claim, const snug_bin *bin);

/* How far apart two lines in a bin may be, and yet count as one. */
double snug_cut_slack(const snug_claim *claim, const snug_bin *bin);
