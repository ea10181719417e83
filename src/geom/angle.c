#include "geom/angle.h"

#include "geom/tolerance.h"

double snug_angle_wrap(double degrees) {
  if (degrees >= 0 && degrees < 360) {
    return degrees;
  }
  double wrapped = fmod(degrees, 360);
  wrapped += wrapped < 0 ? 360 : 0;
  /* A tiny negative angle has now been rounded up to 360. */
  return wrapped < 360 ? wrapped : 0;
}

int snug_quarter_turns(double degrees) {
  if (degrees == 0 || degrees == 90) { /* These are by far the most common. */
    return degrees == 0 ? 0 : 1;
  }
  double wrapped = snug_angle_wrap(degrees);
  int quarters = (int)((wrapped + 45) / 90);
  return fabs(wrapped - 90 * quarters) <= SNUG_SAME_ANGLE ? quarters % 4 : -1;
}

snug_vec snug_turn(double degrees) {
  static const snug_vec exact[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  int quarters = snug_quarter_turns(degrees);
  if (quarters >= 0) {
    return exact[quarters];
  }
  double radians = snug_angle_wrap(degrees) * (SNUG_PI / 180);
  return snug_direction(radians);
}

bool snug_angles_allow(const snug_angles *angles, double degrees) {
  double wrapped = snug_angle_wrap(degrees);
  for (int i = 0; i < angles->count; i++) {
    double apart = fabs(wrapped - angles->degrees[i]);
    if (snug_min(apart, 360 - apart) <= SNUG_SAME_ANGLE) {
      return true;
    }
  }
  return angles->any;
}
