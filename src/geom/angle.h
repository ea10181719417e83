/* Angles, in degrees counter-clockwise, and the sets of them that an item allows. */
#pragma once

#include "geom/plane.h"

typedef struct snug_angles {
  bool any;     /* free rotation; `degrees` then lists the quarter turns */
  bool oblique; /* some allowed angle is not a quarter turn */
  int count;
  double degrees[]; /* in [0, 360) */
} snug_angles;

/* The same angle in [0, 360). */
double snug_angle_wrap(double degrees);

/* 0 to 3 for an angle that is a whole number of quarter turns, else -1. */
int snug_quarter_turns(double degrees);

/* (cos, sin), exact at quarter turns. */
snug_vec snug_turn(double degrees);

bool snug_angles_allow(const snug_angles *angles, double degrees);
