/* The numbers that tune the packer. */
#pragma once

enum {
  /* The most boxes in a leaf of the index, and children of any other node. */
  SNUG_PACKER_NODE_ENTRIES = 32,
  /* The most sizes with which a node describes what may fit in it. */
  SNUG_PACKER_NODE_SIZES = 16,
  /* A list of boxes starts with room for this many. */
  SNUG_PACKER_FIRST_LIST = 64,
  /* Records of placements are allocated this many at a time, so that no addition copies them. */
  SNUG_PACKER_PAGE = 2048,
};

/* The most units in the container's longer side at first. It leaves room in 64 bits for the growth
 * that lua/snug/util/limits.lua allows. */
#define SNUG_PACKER_SIDE_UNITS 0x1p46
