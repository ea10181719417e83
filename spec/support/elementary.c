/* Prints, for each function of base/elementary.h, its worst error against the C library's on
 * seeded arguments, in units of DBL_EPSILON. */
#include "base/elementary.h"
#include "base/random.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

enum { SINE, COSINE, ATAN2, EXP, LOG, LOG2, POW, FUNCTIONS, SAMPLES = 200000 };

/* The error is taken as a share of the expected value, or of `least` if that is more. */
static void note(double *worst, double got, double expected, double least) {
  double error = fabs(got - expected) / fmax(fabs(expected), least) / DBL_EPSILON;
  *worst = isnan(error) ? INFINITY : fmax(*worst, error);
}

int main(void) {
  static const char *const names[] = {"sine", "cosine", "atan2", "exp", "log", "log2", "pow"};
  double worst[FUNCTIONS] = {0};
  snug_random random = snug_random_stream(1, 0);
  for (int i = 0; i < SAMPLES; i++) {
    double scale = pow(10, i % 8 - 2);
    double x = (2 * snug_random_unit(&random) - 1) * scale;
    double y = 2 * snug_random_unit(&random) - 1;
    double sine, cosine;
    snug_sine_cosine(x, &sine, &cosine);
    note(&worst[SINE], sine, sin(x), 1);
    note(&worst[COSINE], cosine, cos(x), 1);
    note(&worst[ATAN2], snug_atan2(y, x), atan2(y, x), DBL_MIN);
    note(&worst[EXP], snug_exp(700 * y), exp(700 * y), DBL_MIN);
    note(&worst[LOG], snug_log(fabs(x)), log(fabs(x)), DBL_MIN);
    note(&worst[LOG2], snug_log2(fabs(x)), log2(fabs(x)), DBL_MIN);
    note(&worst[POW], snug_pow(2 + y, y), pow(2 + y, y), DBL_MIN);
    note(&worst[POW], snug_pow(x, i % 7 - 3), pow(x, i % 7 - 3), DBL_MIN);
  }
  for (int i = 0; i < FUNCTIONS; i++) {
    printf("%s %.0f\n", names[i], ceil(worst[i]));
  }
  return 0;
}
