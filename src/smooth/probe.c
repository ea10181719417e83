/* Times the energy and checks its gradient, for specs and benchmarks. No search uses this. */
#include "smooth/circles.h"
#include "smooth/method.h"
#include "smooth/moves.h"

enum { TIMED_EVALUATIONS = 100, COMPARED_HOPS = 30 };
static const double DIFFERENCE_STEP = 1e-6;
static const double CLEARANCE = 0.3; /* enough for the lines between clusters to bear a load */

/* The gradient leaves out the angle of a body that does not spin, so that it keeps that angle. */
static bool is_fixed_angle(const snug_smooth_world *world, int variable) {
  int index = variable - world->first_body, body = index / world->stride;
  return index >= 0 && body < world->now.count && index % world->stride == SMOOTH_ANGLE &&
         !snug_smooth_form_of(world, body)->spins;
}

static double central_difference(snug_smooth_world *world, int variable) {
  double *values = world->now.values, original = values[variable];
  values[variable] = original + DIFFERENCE_STEP;
  double above = snug_smooth_energy(world, values, world->optimiser.trial_gradient);
  values[variable] = original - DIFFERENCE_STEP;
  double below = snug_smooth_energy(world, values, world->optimiser.trial_gradient);
  values[variable] = original;
  return (above - below) / (2 * DIFFERENCE_STEP);
}

/* The largest share by which the quick energy of circles differs from the plain one, over some
 * hops. */
static double error_of_circles(snug_smooth_world *world) {
  snug_smooth_circles circles;
  snug_smooth_circles_init(world, &circles);
  double error = 0;
  for (int i = 0; i < COMPARED_HOPS && !world->run->arena.failed; i++) {
    snug_smooth_circles_hop(&circles);
    snug_smooth_circles_relax(&circles, INFINITY);
    snug_smooth_list_contacts(world);
    double plain = snug_smooth_energy(world, world->now.values, world->optimiser.gradient);
    error = snug_max(error, fabs(world->now.energy - plain) / plain);
  }
  return error;
}

bool snug_smooth_probe(snug_run *run, const snug_instance *instance, bool with_differences,
                       double *error, double *seconds) {
  double copies = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    copies += instance->items[i].count;
  }
  snug_smooth_instance scaled;
  snug_smooth_world world;
  if (!snug_smooth_scale(&run->arena, instance, &scaled) ||
      !snug_smooth_world_init(run, &scaled, (int)copies, &world)) {
    return false;
  }
  world.random = snug_random_stream(run->seed, 0);
  world.work_limit = INFINITY;
  world.pressure = 1;
  snug_smooth_add_all_copies(&world, &(snug_outcome){.misfit_count = 0});
  if (instance->goal == SNUG_SPARSE) {
    snug_smooth_start_clusters(&world, false);
    world.now.values[SMOOTH_SIZE] = CLEARANCE;
  } else {
    snug_smooth_scatter(&world);
  }
  snug_smooth_list_contacts(&world);
  double *gradient = world.optimiser.gradient, started = snug_clock();
  for (int i = 0; i < TIMED_EVALUATIONS; i++) {
    snug_smooth_energy(&world, world.now.values, gradient);
  }
  *seconds = (snug_clock() - started) / TIMED_EVALUATIONS;
  *error = 0;
  double largest = snug_largest_magnitude(gradient, world.variable_count);
  for (int i = 0; with_differences && i < world.variable_count; i++) {
    if (!is_fixed_angle(&world, i)) {
      *error = snug_max(*error, fabs(central_difference(&world, i) - gradient[i]) / largest);
    }
  }
  if (with_differences && snug_smooth_circles_suit(&world)) {
    *error = snug_max(*error, error_of_circles(&world));
  }
  return !run->arena.failed;
}
