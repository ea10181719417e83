/* The places where a part touches, or nearly touches, something else, as linear constraints. */
#pragma once

#include "nest/table.h"

enum { SNUG_FIXED = -1 };

/* The depth falls as `part` moves along `way`, as `other` moves against it, and as either turns by
 * its lever. A turn is measured by how far it moves the figure's furthest point. */
typedef struct snug_contact {
  int part, other; /* `other` may be SNUG_FIXED */
  snug_vec way;
  double depth; /* negative while there is room */
  double lever, other_lever;
  bool far_wall; /* the right or top one, which an open goal may move */
} snug_contact;

typedef struct snug_contacts {
  snug_contact *list;
  int count, capacity; /* those past the capacity are dropped */
} snug_contacts;

/* Adds the trial's contacts that have less than `reach` of room, with bodies from `first_body`. */
void snug_list_contacts(snug_table *table, const snug_trial *trial, double reach, int first_body,
                        snug_contacts *contacts);
