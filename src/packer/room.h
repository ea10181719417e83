/* The free room of a container, from which boxes are taken and to which they are given back. */
#pragma once

#include "packer/index.h"

typedef struct snug_packer_room {
  snug_packer_index index;
  snug_packer_list touching, gained, lost, joined; /* scratch for one change */
} snug_packer_room;

/* All is free above and to the right of (margin, margin). */
bool snug_packer_room_init(snug_packer_room *room, snug_arena *arena, int64_t margin,
                           int64_t align);

/* The box need not be free. If memory runs out, the room is as it was. */
bool snug_packer_take(snug_packer_room *room, snug_packer_box box);

/* No part of the box may be free. If memory runs out, the room is as it was. */
bool snug_packer_give_back(snug_packer_room *room, snug_packer_box box);
