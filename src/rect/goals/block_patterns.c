#include "rect/goals/block_patterns.h"

enum { DEPTH = 3, STARTS = 48, MOST_CUTS = 96 };

typedef struct block {
  int64_t x, y;
  snug_size size;
} block;

typedef struct patterner {
  const snug_rect_instance *rects;
  uint32_t kind, left;
  snug_rect_layout *spots;
  snug_random random;
  double work;
} patterner;

static double grid_count(const patterner *self, snug_size box, snug_orientation turned) {
  snug_size size = snug_oriented_size(self->rects, 2 * self->kind + turned);
  return snug_size_area((snug_size){box.width / size.width, box.height / size.height});
}

static double best_grid(const patterner *self, snug_size box) {
  return snug_max(grid_count(self, box, 0),
                  grid_count(self, box, self->rects->kinds[self->kind].turns));
}

/* Two cuts along x and two along y, each pair in either order, make four arms and a centre. */
static void split(block whole, const int64_t *cuts, block *parts) {
  int64_t x1 = snug_lesser(cuts[0], cuts[1]), x2 = snug_larger(cuts[0], cuts[1]),
          width = whole.size.width;
  int64_t y1 = snug_lesser(cuts[2], cuts[3]), y2 = snug_larger(cuts[2], cuts[3]),
          height = whole.size.height;
  parts[0] = (block){whole.x, whole.y, {x2, y1}};
  parts[1] = (block){whole.x + x2, whole.y, {width - x2, y2}};
  parts[2] = (block){whole.x + x1, whole.y + y2, {width - x1, height - y2}};
  parts[3] = (block){whole.x, whole.y + y1, {x1, height - y1}};
  parts[4] = (block){whole.x + x1, whole.y + y1, {x2 - x1, y2 - y1}};
}

static double pinwheel_count(patterner *self, block whole, const int64_t *cuts) {
  block parts[5];
  split(whole, cuts, parts);
  double count = 0;
  for (int i = 0; i < 5; i++) {
    count += best_grid(self, parts[i].size);
  }
  self->work += 80;
  return count;
}

/* A whole number of long or short sides from either end. */
static int64_t random_cut(patterner *self, int64_t length) {
  snug_size size = self->rects->kinds[self->kind].size;
  uint64_t coins = snug_random_bits(&self->random);
  int64_t side = coins & 1 ? size.width : size.height;
  int64_t cut = side * (int64_t)((coins >> 2) % (uint64_t)(length / side + 1));
  return coins & 2 ? cut : length - cut;
}

/* Climbs from random cuts, moving one at a time. Returns the count of the best. */
static double find_cuts(patterner *self, block whole, int starts, int64_t *best_cuts) {
  double best = 0;
  for (int start = 0; start < starts; start++) {
    int64_t cuts[4];
    for (int i = 0; i < 4; i++) {
      cuts[i] = random_cut(self, i < 2 ? whole.size.width : whole.size.height);
    }
    double count = pinwheel_count(self, whole, cuts);
    for (int move = 0; move < 4 * MOST_CUTS; move++) {
      int64_t old = cuts[move % 4];
      cuts[move % 4] = random_cut(self, move % 4 < 2 ? whole.size.width : whole.size.height);
      double moved = pinwheel_count(self, whole, cuts);
      cuts[move % 4] = moved >= count ? cuts[move % 4] : old;
      count = snug_max(count, moved);
    }
    for (int i = 0; i < 4 && count > best; i++) {
      best_cuts[i] = cuts[i];
    }
    best = snug_max(best, count);
  }
  return best;
}

static void lay_grid(patterner *self, block whole) {
  snug_orientation orientation =
      2 * self->kind + (best_grid(self, whole.size) > grid_count(self, whole.size, 0));
  snug_size size = snug_oriented_size(self->rects, orientation);
  for (int64_t y = 0;
       y + size.height <= whole.size.height && size.width <= whole.size.width && self->left;
       y += size.height) {
    for (int64_t x = 0; x + size.width <= whole.size.width && self->left;
         x += size.width, self->left--) {
      self->spots->placements[self->spots->count++] =
          (snug_rect_placement){whole.x + x, whole.y + y, orientation, 0};
      self->work += 5;
    }
  }
}

static void lay_pattern(patterner *self, block whole, int depth) {
  const snug_rect_kind *kind = &self->rects->kinds[self->kind];
  double plain = best_grid(self, whole.size);
  bool has_room =
      floor(snug_size_area(whole.size) / snug_size_area(kind->size)) > plain && plain > 0;
  int64_t cuts[4] = {0};
  if (depth == DEPTH || !kind->turns || !has_room || plain >= self->left ||
      find_cuts(self, whole, STARTS >> (2 * depth), cuts) <= plain) {
    lay_grid(self, whole);
    return;
  }
  block parts[5];
  split(whole, cuts, parts);
  for (int i = 0; i < 5; i++) {
    lay_pattern(self, parts[i], depth + 1);
  }
}

double snug_pack_blocks(const snug_rect_instance *rects, uint32_t kind, snug_size box,
                        uint32_t most, uint64_t seed, snug_rect_layout *spots) {
  patterner self = {rects, kind, most, spots, snug_random_stream(seed, kind), 0};
  lay_pattern(&self, (block){0, 0, box}, 0);
  return self.work;
}
