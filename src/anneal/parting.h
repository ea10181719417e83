/* Whether two bodies lie too near each other, and the push that parts them. */
#pragma once

#include "anneal/shapes.h"

typedef struct snug_anneal_parting {
  double distance; /* that the two must keep */
  double touch;
  bool may_nest;
  double work;   /* is added to */
  snug_vec push; /* is set: how to move the first body */
} snug_anneal_parting;

/* It may take two bodies for too near that are not, but never the reverse. The push parts the two
 * pieces that overlap most, so concave bodies may need several. */
bool snug_anneal_too_near(const snug_anneal_body *one, const snug_anneal_body *other,
                          snug_anneal_parting *parting);

/* The point of a body that lies furthest from `point`, as seen from there. */
snug_vec snug_anneal_furthest(const snug_anneal_body *body, snug_vec point, double *work);
