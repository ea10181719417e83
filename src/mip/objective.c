/* The solvers' tolerances are absolute, so they take a cost of 1e-8 for zero, and fail on one of
 * 1e25. Costs are therefore scaled, by a power of two so that none is rounded. A gain is a cost as
 * the objective wants it: itself when maximising, and negated when minimising. */
#include "mip/objective.h"

#include "geom/tolerance.h"
#include "mip/tuning.h"

#include <math.h>

static double direction(const snug_mip *model) {
  return model->maximise ? 1 : -1;
}

/* The greatest gain, or the greatest loss if nothing gains. */
static double leading_cost(const snug_mip *model) {
  double gain = 0, size = 0;
  for (int i = 0; i < model->column_count; i++) {
    gain = fmax(gain, direction(model) * model->cost[i]);
    size = fmax(size, fabs(model->cost[i]));
  }
  return gain > 0 ? gain : size;
}

int snug_mip_scale_costs(const snug_mip *model, double *costs) {
  double leading = leading_cost(model);
  int exponent = leading > 0 ? MIP_COST_EXPONENT - ilogb(leading) : 0;
  for (int i = 0; i < model->column_count; i++) {
    double gain = ldexp(direction(model) * model->cost[i], exponent);
    costs[i] = direction(model) * fmax(gain, -MIP_GREATEST_LOSS);
  }
  return exponent;
}

static double objective_of(const snug_mip *model, const double *values) {
  double sum = 0;
  for (int i = 0; i < model->column_count; i++) {
    sum += model->cost[i] * (model->relaxed ? values[i] : round(values[i]));
  }
  return sum;
}

static double resolution(const snug_mip *model, double objective) {
  return SNUG_MIP_RESOLUTION * fmax(leading_cost(model), fabs(objective));
}

/* The solver may have overlooked gains that are tiny beside the rest, so all of them are added. */
double snug_mip_optimum_bound(const snug_mip *model, const double *values) {
  double bound = objective_of(model, values), tiny = resolution(model, bound);
  for (int i = 0; i < model->column_count; i++) {
    double gain = direction(model) * model->cost[i];
    if (gain > 0 && gain < tiny) {
      bound += model->cost[i] * (model->upper[i] - values[i]);
    }
  }
  return bound;
}

double snug_mip_checked_bound(const snug_mip *model, double bound, const double *values) {
  if (!values || isnan(bound)) {
    return bound;
  }
  double objective = objective_of(model, values);
  double shortfall = direction(model) * (objective - bound);
  if (shortfall > resolution(model, objective)) {
    return NAN;
  }
  return shortfall > 0 ? objective : bound;
}
