/* Cuts polygons and masks into trapezoids. A mask gives one for each run of set cells in a row. A
 * polygon is swept upward, stopping at the level of each corner. The edges that cross the level are
 * kept in order from the left. They pair off, first with second and third with fourth, and the
 * polygon's inside always lies between the two of a pair. A piece opens when two edges pair, and
 * closes when they part. */
#include "geom/region.h"

#include "base/sort.h"

#include <string.h>

/* A region of up to this many pieces needs no tree. */
enum { FEW_PIECES = 16 };

typedef struct edge {
  snug_vec low, high;
  int partner;   /* the right side of the open piece whose left side this is, or -1 */
  double opened; /* the level at which that piece began */
} edge;

typedef struct sweep {
  edge *edges;
  int *active; /* the edges that cross the level, from the left */
  int active_count;
  snug_region *region;
} sweep;

static double x_at(const edge *side, double y) {
  if (y >= side->high.y) {
    return side->high.x;
  }
  double share = (y - side->low.y) / (side->high.y - side->low.y);
  return side->low.x + share * (side->high.x - side->low.x);
}

static void add_piece(snug_region *region, snug_convex piece) {
  const snug_vec *c = piece.corners;
  region->area += ((c[1].x - c[0].x) + (c[2].x - c[3].x)) / 2 * (c[3].y - c[0].y);
  region->pieces[region->piece_count++] = piece;
}

static void close_piece(sweep *self, edge *left, double level) {
  if (left->partner < 0) {
    return;
  }
  const edge *right = &self->edges[left->partner];
  double base = left->opened;
  add_piece(self->region, (snug_convex){.corners = {{x_at(left, base), base},
                                                    {x_at(right, base), base},
                                                    {x_at(right, level), level},
                                                    {x_at(left, level), level}}});
  left->partner = -1;
}

static void remove_ended_edges(sweep *self, double level) {
  int kept = 0;
  for (int i = 0; i < self->active_count; i++) {
    edge *side = &self->edges[self->active[i]];
    if (side->high.y > level) {
      self->active[kept++] = self->active[i];
    } else {
      close_piece(self, side, level);
    }
  }
  self->active_count = kept;
}

/* Edges never cross, so the middle of the height that two share decides their order. */
static bool lies_left_of(const edge *one, const edge *other) {
  double y = (snug_max(one->low.y, other->low.y) + snug_min(one->high.y, other->high.y)) / 2;
  return x_at(one, y) < x_at(other, y);
}

static void insert_edge(sweep *self, int index) {
  int low = 0, high = self->active_count;
  while (low < high) {
    int middle = (low + high) / 2;
    if (lies_left_of(&self->edges[self->active[middle]], &self->edges[index])) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  memmove(&self->active[low + 1], &self->active[low],
          (size_t)(self->active_count - low) * sizeof(int));
  self->active_count++;
  self->active[low] = index;
}

static void pair_edges(sweep *self, double level) {
  for (int i = 0; i + 1 < self->active_count; i += 2) {
    edge *left = &self->edges[self->active[i]];
    int right = self->active[i + 1];
    if (left->partner != right) {
      close_piece(self, left, level);
      close_piece(self, &self->edges[right], level);
      left->partner = right;
      left->opened = level;
    }
  }
}

static bool cut_polygon(snug_arena *scratch, const snug_polygon *polygon, snug_region *region) {
  int count = polygon->ring_start[polygon->ring_count];
  sweep self = {.edges = SNUG_NEW(scratch, edge, (size_t)count),
                .active = SNUG_NEW(scratch, int, (size_t)count),
                .region = region};
  /* Each edge has two events: event 2e at its lower end and 2e + 1 at its upper end. */
  snug_keyed *events = SNUG_NEW(scratch, snug_keyed, 2 * (size_t)count);
  if (scratch->failed) {
    return false;
  }
  size_t event_count = 0;
  for (int ring = 0; ring < polygon->ring_count; ring++) {
    for (int i = polygon->ring_start[ring]; i < polygon->ring_start[ring + 1]; i++) {
      snug_vec from = polygon->points[i];
      snug_vec to = polygon->points[snug_polygon_next(polygon, ring, i)];
      region->perimeter += snug_length(snug_sub(to, from));
      bool rises = from.y < to.y;
      edge side = {.low = rises ? from : to, .high = rises ? to : from, .partner = -1};
      self.edges[i] = side;
      if (from.y != to.y) {
        events[event_count++] = (snug_keyed){snug_key_of_double(side.low.y), 2 * (uint32_t)i};
        events[event_count++] = (snug_keyed){snug_key_of_double(side.high.y), 2 * (uint32_t)i + 1};
      }
    }
  }
  if (!snug_sort_keyed(scratch->allocator, events, event_count)) {
    return false;
  }
  size_t next = 0;
  while (next < event_count) {
    snug_keyed first = events[next];
    const edge *side = &self.edges[first.index / 2];
    double level = first.index % 2 == 0 ? side->low.y : side->high.y;
    remove_ended_edges(&self, level);
    for (; next < event_count && events[next].key == first.key; next++) {
      if (events[next].index % 2 == 0) {
        insert_edge(&self, (int)(events[next].index / 2));
      }
    }
    pair_edges(&self, level);
  }
  return true;
}

static snug_region *new_region(snug_arena *arena, size_t most_pieces) {
  snug_region *region = SNUG_NEW(arena, snug_region, 1);
  if (region) {
    region->pieces = SNUG_NEW(arena, snug_convex, most_pieces);
  }
  return region && region->pieces ? region : NULL;
}

static bool build_tree(snug_arena *arena, snug_region *region) {
  if (region->piece_count <= FEW_PIECES) {
    return true;
  }
  snug_entry *entries = SNUG_NEW(arena, snug_entry, (size_t)region->piece_count);
  for (int i = 0; entries && i < region->piece_count; i++) {
    entries[i] = (snug_entry){.box = snug_convex_box(&region->pieces[i]), .part = i};
  }
  return entries && snug_box_tree_build(arena, entries, (size_t)region->piece_count, &region->tree);
}

const snug_region *snug_region_of_polygon(snug_arena *arena, const snug_polygon *polygon) {
  /* A point opens at most two pieces. */
  snug_region *region = new_region(arena, 2 * (size_t)polygon->ring_start[polygon->ring_count]);
  snug_arena scratch = snug_arena_make(arena->allocator);
  bool done = region && cut_polygon(&scratch, polygon, region);
  snug_arena_release(&scratch);
  return done && build_tree(arena, region) ? region : NULL;
}

const snug_region *snug_region_around_polygon(snug_arena *arena, const snug_polygon *polygon) {
  /* The frame takes the first four points, and the polygon becomes a hole in it. */
  int count = polygon->ring_start[1];
  snug_vec *points = SNUG_NEW(arena, snug_vec, 4 + (size_t)count);
  if (!points) {
    return NULL;
  }
  snug_box box = snug_box_empty();
  for (int i = 0; i < count; i++) {
    points[4 + i] = polygon->points[i];
    box = snug_box_with(box, polygon->points[i]);
  }
  points[0] = snug_sub(box.min, snug_box_size(box));
  points[2] = snug_add(box.max, snug_box_size(box));
  points[1] = (snug_vec){points[2].x, points[0].y};
  points[3] = (snug_vec){points[0].x, points[2].y};
  return snug_region_of_polygon(arena, &(snug_polygon){points, (int[]){0, 4, 4 + count}, 2});
}

const snug_region *snug_region_of_mask(snug_arena *arena, const char *cells, int rows,
                                       int columns) {
  /* A run is a stretch of set cells in a row. A set cell right below another is stacked. */
  size_t runs = 0, stacked = 0, width = (size_t)columns;
  for (size_t i = 0; i < (size_t)rows * width; i++) {
    if (cells[i] == '#') {
      runs += i % width == 0 || cells[i - 1] != '#' ? 1 : 0;
      stacked += i >= width && cells[i - width] == '#' ? 1 : 0;
    }
  }
  snug_region *region = new_region(arena, runs);
  if (!region) {
    return NULL;
  }
  for (int row = 0; row < rows; row++) {
    double top = rows - row;
    int start = 0;
    for (int column = 0; column <= columns; column++) {
      if (column == columns || cells[(size_t)row * width + (size_t)column] != '#') {
        if (column > start) {
          add_piece(region, snug_convex_of_box((snug_box){{start, top - 1}, {column, top}}));
        }
        start = column + 1;
      }
    }
  }
  /* Each run has two ends, and each cell a top and a bottom, except where two cells are stacked. */
  region->perimeter = 2 * ((double)runs + region->area - (double)stacked);
  return build_tree(arena, region) ? region : NULL;
}
