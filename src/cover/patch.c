/* Cuts a patch in two. The cuts that it tries pass through the deepest dents, which are the corners
 * furthest inside the hull, and it takes the one whose halves waste least. A straight cut leaves
 * each tile convex, and the halves together always have all of the patch's area. */
#include "cover/patch.h"

#include "cover/tuning.h"
#include "geom/angle.h"
#include "geom/tolerance.h"

#include <string.h>

typedef struct line {
  snug_vec point, normal;
  double tolerance; /* points this near lie on it */
} line;

/* A corner that lies inside the hull, with the edges that meet there. */
typedef struct dent {
  double depth;
  snug_vec point, before, after, outward;
} dent;

static snug_ring tile_of(const snug_patch *patch, int tile) {
  return (snug_ring){patch->points + patch->starts[tile],
                     patch->starts[tile + 1] - patch->starts[tile]};
}

static bool make_room(snug_allocator *allocator, int tiles, int points, snug_patch *patch) {
  *patch = (snug_patch){.arena = snug_arena_make(allocator)};
  patch->points = SNUG_NEW(&patch->arena, snug_vec, (size_t)points);
  patch->starts = SNUG_NEW(&patch->arena, int, (size_t)tiles + 1);
  return !patch->arena.failed;
}

static void add_tile(snug_patch *patch, int corners) {
  patch->starts[patch->tile_count + 1] = patch->starts[patch->tile_count] + corners;
  patch->area += snug_ring_area(tile_of(patch, patch->tile_count++));
}

static bool find_hull(snug_patch *patch) {
  size_t count = (size_t)patch->starts[patch->tile_count];
  patch->sorted = SNUG_NEW(&patch->arena, snug_vec, count);
  if (patch->sorted) {
    memcpy(patch->sorted, patch->points, count * sizeof(snug_vec));
    patch->hull = snug_ring_around(&patch->arena, patch->sorted, count);
  }
  return patch->hull.corners != NULL;
}

static void add_ellipse(snug_patch *patch, snug_vec axes) {
  double step = 360.0 / COVER_ELLIPSE_CORNERS, stretch = 1 / snug_turn(step / 2).x;
  for (int i = 0; i < COVER_ELLIPSE_CORNERS; i++) {
    snug_vec direction = snug_times(snug_turn((i + 0.5) * step), stretch);
    patch->points[i] = (snug_vec){direction.x * axes.x, direction.y * axes.y};
  }
  add_tile(patch, COVER_ELLIPSE_CORNERS);
}

bool snug_patch_of_shape(snug_allocator *allocator, const snug_shape *shape, snug_vec centre,
                         snug_patch *patch) {
  int tiles = snug_shape_piece_count(shape);
  if (!make_room(allocator, tiles, 4 * tiles + COVER_ELLIPSE_CORNERS, patch)) {
    return false;
  }
  for (int i = 0; i < tiles; i++) {
    snug_convex tile = snug_shape_piece(shape, (snug_pose){{1, 0}, snug_times(centre, -1)}, i);
    if (tile.curved) {
      add_ellipse(patch, tile.semi_axes);
    } else {
      memcpy(patch->points + patch->starts[i], tile.corners, sizeof tile.corners);
      add_tile(patch, 4);
    }
  }
  return find_hull(patch);
}

static double height_over(line cut, snug_vec point) {
  double height = snug_dot(cut.normal, snug_sub(point, cut.point));
  return fabs(height) <= cut.tolerance ? 0 : height;
}

/* Writes what of a tile lies above the line, at most one corner more than it had. A tile that only
 * touches the line from below leaves nothing. */
static int clip(snug_ring tile, line cut, bool keep_flat, snug_vec *corners) {
  int count = 0, above = 0, below = 0;
  for (int i = 0; i < tile.count; i++) {
    snug_vec from = tile.corners[i], to = tile.corners[i + 1 < tile.count ? i + 1 : 0];
    double start = height_over(cut, from), end = height_over(cut, to);
    above += start > 0;
    below += start < 0;
    if (start >= 0) {
      corners[count++] = from;
    }
    if ((start > 0 && end < 0) || (start < 0 && end > 0)) {
      corners[count++] = snug_add(from, snug_times(snug_sub(to, from), start / (start - end)));
    }
  }
  return above > 0 || (keep_flat && below == 0) ? count : 0;
}

static line flipped(line cut) {
  return (line){cut.point, snug_times(cut.normal, -1), cut.tolerance};
}

static bool precedes(snug_vec a, snug_vec b) {
  return a.x < b.x || (a.x == b.x && a.y < b.y);
}

/* The waste of what lies above the line, or NaN when nothing does. Of the points on the line only
 * the two ends matter, so the sorted points serve for every line. */
static double waste_above(const snug_patch *patch, line cut, snug_vec *scratch) {
  snug_vec along = {-cut.normal.y, cut.normal.x}, ends[2] = {cut.point, cut.point};
  double area = 0, least = INFINITY, most = -INFINITY;
  for (int tile = 0; tile < patch->tile_count; tile++) {
    snug_ring clipped = {scratch, clip(tile_of(patch, tile), cut, false, scratch)};
    area += snug_ring_area(clipped);
    for (int i = 0; i < clipped.count; i++) {
      if (height_over(cut, scratch[i]) == 0) {
        double place = snug_dot(along, scratch[i]);
        ends[0] = place < least ? scratch[i] : ends[0];
        ends[1] = place > most ? scratch[i] : ends[1];
        least = snug_min(least, place);
        most = snug_max(most, place);
      }
    }
  }
  size_t count = 0;
  for (int i = 0; i < patch->starts[patch->tile_count]; i++) {
    scratch[count] = patch->sorted[i];
    count += height_over(cut, patch->sorted[i]) > 0;
  }
  for (int end = 0; end < 2 && least <= most; end++) {
    size_t at = count++;
    for (; at > 0 && precedes(ends[end], scratch[at - 1]); at--) {
      scratch[at] = scratch[at - 1];
    }
    scratch[at] = ends[end];
  }
  return area > 0 ? snug_ring_area(snug_ring_of_sorted(scratch, count, scratch + count)) - area
                  : NAN;
}

static dent measure_dent(snug_ring hull, snug_ring tile, int corner) {
  dent found = {.depth = INFINITY,
                .point = tile.corners[corner],
                .before = snug_ring_edge(tile, corner + tile.count - 1),
                .after = snug_ring_edge(tile, corner)};
  for (int i = 0; i < hull.count; i += 1 + hull.count / COVER_SAMPLED_EDGES) {
    snug_vec edge = snug_ring_edge(hull, i);
    double depth = snug_cross(edge, snug_sub(found.point, hull.corners[i])) / snug_length(edge);
    if (depth < found.depth) {
      found.depth = depth;
      found.outward = (snug_vec){edge.y, -edge.x};
    }
  }
  return found;
}

/* The deepest first. */
static int find_dents(const snug_patch *patch, int most, dent *dents) {
  int count = 0;
  for (int t = 0; t < patch->tile_count; t += 1 + patch->tile_count / COVER_SAMPLED_TILES) {
    snug_ring tile = tile_of(patch, t);
    for (int corner = 0; corner < tile.count; corner++) {
      dent found = measure_dent(patch->hull, tile, corner);
      int at = count; /* `dents` has one slot to spare, for the one that drops out */
      count = count < most ? count + 1 : most;
      for (; at > 0 && found.depth > dents[at - 1].depth; at--) {
        dents[at] = dents[at - 1];
      }
      dents[at] = found;
    }
  }
  return count;
}

typedef struct choice {
  const snug_patch *patch;
  snug_vec *scratch;
  double tolerance, score;
  line best;
} choice;

static void consider(choice *self, snug_vec point, snug_vec direction) {
  double length = snug_length(direction);
  if (length <= self->tolerance) {
    return;
  }
  line cut = {point, {-direction.y / length, direction.x / length}, self->tolerance};
  double above = waste_above(self->patch, cut, self->scratch);
  double below = above < self->score ? waste_above(self->patch, flipped(cut), self->scratch) : NAN;
  /* The root of the squares, not the sum: a cut across a hole saves nothing until the next one. */
  double score = sqrt(above * above + below * below);
  if (score < self->score) {
    self->score = score;
    self->best = cut;
  }
}

static bool choose_cut(choice *self) {
  const snug_patch *patch = self->patch;
  snug_arena arena = snug_arena_make(patch->arena.allocator);
  self->scratch = SNUG_NEW(&arena, snug_vec, 3 * ((size_t)patch->starts[patch->tile_count] + 2));
  dent dents[COVER_MOST_DENTS + 1];
  int count = find_dents(patch, patch->tile_count > COVER_MANY_TILES ? 1 : COVER_MOST_DENTS, dents);
  for (int i = 0; self->scratch && i < count; i++) {
    consider(self, dents[i].point, dents[i].before);
    consider(self, dents[i].point, dents[i].after);
    consider(self, dents[i].point, dents[i].outward);
    if (i > 0) {
      consider(self, dents[i].point, snug_sub(dents[0].point, dents[i].point));
    }
  }
  bool done = !arena.failed;
  snug_arena_release(&arena);
  return done;
}

bool snug_patch_split(const snug_patch *patch, snug_patch halves[2]) {
  snug_allocator *allocator = patch->arena.allocator;
  snug_box box = snug_ring_box(patch->hull);
  choice chosen = {patch,
                   .tolerance = SNUG_STRAIGHT * (snug_length(box.min) + snug_length(box.max)),
                   .score = INFINITY};
  halves[0] = halves[1] = (snug_patch){.arena = snug_arena_make(allocator)};
  bool done = choose_cut(&chosen);
  for (int side = 0; done && side < 2 && !isinf(chosen.score); side++) {
    snug_patch *half = &halves[side];
    line cut = side == 0 ? chosen.best : flipped(chosen.best);
    done = make_room(allocator, patch->tile_count, 2 * patch->starts[patch->tile_count], half);
    for (int tile = 0; done && tile < patch->tile_count; tile++) {
      int corners =
          clip(tile_of(patch, tile), cut, side == 1, half->points + half->starts[half->tile_count]);
      if (corners > 0) {
        add_tile(half, corners);
      }
    }
    done = done && find_hull(half);
  }
  return done;
}
