/* Each function moves its argument into a short range, and sums a Taylor series there. */
#include "base/elementary.h"

#include <math.h>

/* Each constant is split in two. The high part has so few bits that whole multiples of it are
 * exact, and the low part is the rest. */
static const double HALF_PI_HIGH = 0x1.921fb544p0, HALF_PI_LOW = 0x1.0b4611a626331p-34;
static const double LOG_2_HIGH = 0x1.62e42feep-1, LOG_2_LOW = 0x1.a39ef35793c76p-33;

/* Beyond this, an exponential is 0 or infinite. */
static const double LARGEST_EXPONENT = 750;

enum { MOST_MULTIPLIED = 1024, ARC_HALVINGS = 2 };

/* 1 / n!, from n = 0. */
static const double INVERSE_FACTORIALS[] = {1,
                                            1,
                                            1 / 2.0,
                                            1 / 6.0,
                                            1 / 24.0,
                                            1 / 120.0,
                                            1 / 720.0,
                                            1 / 5040.0,
                                            1 / 40320.0,
                                            1 / 362880.0,
                                            1 / 3628800.0,
                                            1 / 39916800.0,
                                            1 / 479001600.0,
                                            1 / 6227020800.0,
                                            1 / 87178291200.0,
                                            1 / 1307674368000.0,
                                            1 / 20922789888000.0,
                                            1 / 355687428096000.0};
enum { LAST_FACTORIAL = sizeof INVERSE_FACTORIALS / sizeof *INVERSE_FACTORIALS - 1 };

/* 1 / (2n + 1), from n = 0. */
static const double INVERSE_ODDS[] = {1,        1 / 3.0,  1 / 5.0,  1 / 7.0,  1 / 9.0,  1 / 11.0,
                                      1 / 13.0, 1 / 15.0, 1 / 17.0, 1 / 19.0, 1 / 21.0, 1 / 23.0};

void snug_sine_cosine(double radians, double *sine, double *cosine) {
  long long quarters = llrint(radians * (2 / SNUG_PI));
  double x = radians - (double)quarters * HALF_PI_HIGH - (double)quarters * HALF_PI_LOW;
  double step = -x * x, odd = 0, even = 0;
#pragma GCC unroll 8
  for (int n = LAST_FACTORIAL; n > 1; n -= 2) {
    odd = (odd + INVERSE_FACTORIALS[n]) * step;
    even = (even + INVERSE_FACTORIALS[n - 1]) * step;
  }
  /* Each quarter turn makes a sine the next in this list, and the cosine is the one after that. */
  const double sines[] = {x + x * odd, 1 + even, -(x + x * odd), -(1 + even)};
  *sine = sines[quarters & 3];
  *cosine = sines[(quarters + 1) & 3];
}

/* 1 + x / 3 + x^2 / 5 and so on, for x within 0.04 of zero. */
static double odd_series(double x) {
  double sum = 0;
  for (int n = sizeof INVERSE_ODDS / sizeof *INVERSE_ODDS - 1; n >= 0; n--) {
    sum = sum * x + INVERSE_ODDS[n];
  }
  return sum;
}

/* For a slope from 0 to 1. */
static double arc_tangent(double slope) {
  for (int i = 0; i < ARC_HALVINGS; i++) {
    slope /= 1 + sqrt(1 + slope * slope);
  }
  return ldexp(slope * odd_series(-slope * slope), ARC_HALVINGS);
}

double snug_atan2(double y, double x) {
  double across = fabs(x), up = fabs(y), angle = 0;
  if (up > across) {
    angle = SNUG_PI / 2 - arc_tangent(across / up);
  } else if (up > 0) {
    angle = arc_tangent(up / across);
  }
  return copysign(x < 0 ? SNUG_PI - angle : angle, y);
}

double snug_exp(double x) {
  if (!(fabs(x) < LARGEST_EXPONENT)) {
    return x < 0 ? 0 : x * INFINITY; /* NaN stays NaN */
  }
  double doublings = rint(x / (LOG_2_HIGH + LOG_2_LOW));
  double rest = x - doublings * LOG_2_HIGH - doublings * LOG_2_LOW, sum = 0;
  for (int n = LAST_FACTORIAL; n >= 0; n--) {
    sum = sum * rest + INVERSE_FACTORIALS[n];
  }
  return ldexp(sum, (int)doublings);
}

/* Splits `x` into a power of two and a factor near 1, and returns the factor's logarithm. */
static double log_of_factor(double x, int *doublings) {
  *doublings = 0;
  if (x <= 0 || !isfinite(x)) {
    return x == 0 ? -INFINITY : sqrt(x); /* infinity stays, and the rest have no logarithm */
  }
  double factor = frexp(x, doublings);
  if (factor * factor < 0.5) {
    factor *= 2;
    --*doublings;
  }
  double ratio = (factor - 1) / (factor + 1);
  return 2 * ratio * odd_series(ratio * ratio);
}

double snug_log(double x) {
  int doublings;
  double rest = log_of_factor(x, &doublings);
  return doublings * LOG_2_HIGH + (doublings * LOG_2_LOW + rest);
}

double snug_log2(double x) {
  int doublings;
  double rest = log_of_factor(x, &doublings);
  return doublings + rest / (LOG_2_HIGH + LOG_2_LOW);
}

double snug_pow(double base, double exponent) {
  if (!(fabs(exponent) <= MOST_MULTIPLIED) || exponent != (int)exponent) {
    return snug_exp(exponent * snug_log(base));
  }
  double power = 1;
  for (int left = (int)fabs(exponent); left > 0; left /= 2) {
    power *= left % 2 == 1 ? base : 1;
    base *= base;
  }
  return exponent < 0 ? 1 / power : power;
}
