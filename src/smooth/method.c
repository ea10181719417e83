#include "smooth/method.h"

#include "search/bounds.h"

static double count_copies(const snug_instance *instance) {
  double copies = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    copies += instance->items[i].count;
  }
  return copies;
}

void snug_model_begin_round(snug_model *self, uint64_t round, int number, int worker) {
  self->worker = worker;
  self->random =
      snug_random_stream(self->run->seed, round * SNUG_SMOOTH_WALKERS + (uint64_t)number);
  self->work_limit = snug_max(self->run->work_left / 2, 4 * SNUG_SMOOTH_ROUND);
}

void snug_list_bodies(snug_model *self, const snug_outcome *outcome) {
  const snug_instance *instance = self->forms->instance;
  self->now.count = 0;
  for (int32_t cluster = 0; cluster < instance->cluster_count; cluster++) {
    for (int32_t i = 0; i < instance->item_count; i++) {
      bool misfit = snug_is_misfit(outcome, i);
      bool belongs = instance->goal != SNUG_SPARSE || instance->items[i].cluster == cluster;
      for (int32_t copy = 0; belongs && !misfit && copy < instance->items[i].count; copy++) {
        self->now.items[self->now.count++] = i;
      }
    }
  }
}

bool snug_smooth_solve(snug_run *run, const snug_instance *instance, snug_smooth_options options,
                       snug_outcome *outcome) {
  if ((instance->goal != SNUG_FILL && count_copies(instance) > SNUG_MOST_BODIES) ||
      instance->cluster_count > SNUG_MOST_CLUSTERS) {
    outcome->refusal = "takes at most 20000 copies, in at most 100 clusters";
    return true;
  }
  snug_forms forms;
  if (!snug_bound_by_area(&run->arena, instance, outcome) ||
      !snug_forms_build(&run->arena, instance, &forms)) {
    return false;
  }
  bool loads = instance->goal == SNUG_FILL || instance->goal == SNUG_BINS;
  return (loads ? snug_smooth_load : snug_smooth_arrange)(run, &forms, options, outcome);
}

bool snug_smooth_probe(snug_run *run, const snug_instance *instance, bool with_differences,
                       double *error, double *seconds) {
  const double step = 1e-6;
  snug_forms forms;
  snug_model model;
  if (!snug_forms_build(&run->arena, instance, &forms) ||
      !snug_model_init(run, &forms, (int)count_copies(instance), &model)) {
    return false;
  }
  model.random = snug_random_stream(run->seed, 0);
  model.work_limit = INFINITY;
  model.pressure = 1;
  snug_list_bodies(&model, &(snug_outcome){.misfit_count = 0});
  if (instance->goal == SNUG_SPARSE) {
    snug_start_clusters(&model, false);
    model.now.values[0] = 0.3;
  } else {
    snug_scatter(&model);
  }
  snug_model_list_contacts(&model);
  double *values = model.now.values, *gradient = model.optimiser.gradient,
         *ignored = model.optimiser.trial, started = snug_clock();
  for (int i = 0; i < 100; i++) {
    snug_model_energy(&model, values, gradient);
  }
  *seconds = (snug_clock() - started) / 100;
  *error = 0;
  for (int i = 0; with_differences && i < model.variable_count; i++) {
    int body = (i - model.first_body) / model.stride;
    bool is_fixed_angle = i >= model.first_body && body < model.now.count &&
                          (i - model.first_body) % model.stride == 2 &&
                          !snug_body_form(&model, body)->spins;
    double original = values[i];
    values[i] = original + step;
    double above = snug_model_energy(&model, values, ignored);
    values[i] = original - step;
    double slope = (above - snug_model_energy(&model, values, ignored)) / (2 * step);
    values[i] = original;
    *error = is_fixed_angle
                 ? *error
                 : snug_max(*error, fabs(slope - gradient[i]) /
                                        snug_largest_magnitude(gradient, model.variable_count));
  }
  return true;
}
