/* The places where a copy touches, or nearly touches, something else, as linear constraints. */
#pragma once

#include "nest/workspace.h"

enum { SNUG_FIXED = -1 };

/* The depth falls as `copy` moves along `direction`, as `other` moves against it, and as either
 * turns by its lever. A turn is measured by how far it moves the collider's furthest point. */
typedef struct snug_nest_contact {
  int copy, other; /* `other` may be SNUG_FIXED */
  snug_vec direction;
  double depth; /* negative while there is room */
  double lever, other_lever;
  bool far_wall; /* the right or top one, which a goal with an open size may move */
} snug_nest_contact;

typedef struct snug_nest_contacts {
  snug_nest_contact *list;
  int count, capacity; /* those past the capacity are dropped */
} snug_nest_contacts;

/* Adds the trial's contacts that have less than `reach` of room, with bodies from `first_body`. */
void snug_nest_list_contacts(snug_nest_workspace *space, const snug_nest_trial *trial, double reach,
                             int first_body, snug_nest_contacts *contacts);
