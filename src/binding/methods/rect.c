/* The solvers for rectangles. `beam` also serves the method `exact`. */
#include "binding/call.h"
#include "binding/module.h"
#include "rect/decoder/randomized.h"
#include "rect/goals/method.h"
#include "rect/knapsack/method.h"
#include "rect/skyline/method.h"
#include "search/boxed.h"

static bool solve_skyline(snug_run *run, const snug_instance *instance, const void *options,
                          snug_outcome *outcome) {
  return snug_skyline_solve(run, instance, *(const snug_skyline_options *)options, outcome);
}

int snug_lua_skyline(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  snug_skyline_options options = {.order = snug_call_order(call)};
  options.improve = snug_boolean_field(L, SNUG_OPTIONS_ARG, "improve");
  return snug_call_solve(call, solve_skyline, &options, sizeof options);
}

static bool solve_randomized(snug_run *run, const snug_instance *instance, const void *options,
                             snug_outcome *outcome) {
  (void)options;
  return snug_randomized_solve(run, instance, outcome);
}

int snug_lua_randomized(lua_State *L) {
  return snug_call_solve(snug_call_begin(L), solve_randomized, "", 1);
}

static bool solve_knapsack(snug_run *run, const snug_instance *instance, const void *options,
                           snug_outcome *outcome) {
  (void)options;
  return snug_knapsack_solve(run, instance, outcome);
}

int snug_lua_knapsack(lua_State *L) {
  return snug_call_solve(snug_call_begin(L), solve_knapsack, "", 1);
}

typedef struct beam_options {
  double proof_share;
  const snug_layout *start;
} beam_options;

static bool solve_beam(snug_run *run, const snug_instance *instance, const void *options,
                       snug_outcome *outcome) {
  const beam_options *given = options;
  return snug_beam_solve(run, instance, given->proof_share, given->start, outcome);
}

/* Packs any shapes by their bounding boxes. */
static bool solve_boxes(snug_run *run, const snug_instance *instance, const void *options,
                        snug_outcome *outcome) {
  const beam_options *given = options;
  snug_instance boxed;
  snug_layout start = {0};
  return snug_box_items(&run->arena, instance, &boxed) &&
         (!given->start || snug_box_layout(&run->arena, instance, given->start, &start)) &&
         snug_beam_solve(run, &boxed, given->proof_share, &start, outcome) &&
         snug_unbox_outcome(&run->arena, instance, outcome);
}

int snug_lua_beam(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  beam_options options = {.start = snug_call_start(call)};
  options.proof_share = snug_number_field(L, SNUG_OPTIONS_ARG, "proof_share", 0);
  bool by_boxes = snug_boolean_field(L, SNUG_OPTIONS_ARG, "by_boxes");
  call->job.convert_draft = by_boxes ? snug_unbox_outcome : NULL;
  return snug_call_solve(call, by_boxes ? solve_boxes : solve_beam, &options, sizeof options);
}
