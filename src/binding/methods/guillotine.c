/* The solver for rectangles that a saw must cut. */
#include "binding/call.h"
#include "binding/module.h"
#include "rect/guillotine/method.h"

typedef struct guillotine_options {
  snug_saw_task task;
  const snug_layout *start;
} guillotine_options;

static bool solve(snug_run *run, const snug_instance *instance, const void *options,
                  snug_outcome *outcome) {
  const guillotine_options *given = options;
  return snug_guillotine_solve(run, instance, given->task, given->start, outcome);
}

/* guillotine(instance, budget, {start, mends, tidies, keeps_repeats}) */
int snug_lua_guillotine(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  guillotine_options options = {SNUG_SAW_SEARCH, snug_call_start(call)};
  if (snug_boolean_field(L, SNUG_OPTIONS_ARG, "mends")) {
    options.task = SNUG_SAW_MEND;
  } else if (snug_boolean_field(L, SNUG_OPTIONS_ARG, "tidies")) {
    bool keeps_repeats = snug_boolean_field(L, SNUG_OPTIONS_ARG, "keeps_repeats");
    options.task = keeps_repeats ? SNUG_SAW_TIDY_LAST : SNUG_SAW_TIDY;
  }
  return snug_call_solve(call, solve, &options, sizeof options);
}
