/* Every number that tunes the covering of shapes. */
#pragma once

enum {
  COVER_MANY_TILES = 2000,     /* a shape with more is tried at fewer cuts */
  COVER_MOST_TILES = 60000,    /* a shape with more is covered by its box, to save time */
  COVER_ELLIPSE_CORNERS = 128, /* of the polygon round an ellipse */
  COVER_MOST_DENTS = 8,        /* through which cuts are tried */
  COVER_SAMPLED_TILES = 128,   /* about so many are searched for dents */
  COVER_SAMPLED_EDGES = 256,   /* about so many of the hull's measure a dent's depth */
  COVER_DENTS_PER_HULL = 10,   /* a piece may hide a dent of one part in so many of its length */
  COVER_WORK_PER_HULL_CORNER = 800, /* of making the first patch, and a collider of it */
  COVER_WORK_PER_CORNER = 1500,     /* of cutting a patch */
};
