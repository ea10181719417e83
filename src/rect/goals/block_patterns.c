/* Two cuts along x and two along y split a block into four arms and a centre. A hill climb moves
 * the cuts so that plain grids in the five hold the most copies. If that beats one grid, each of
 * the five is treated in the same way. So a pattern never holds fewer copies than a plain grid. */
#include "rect/goals/block_patterns.h"

#include "rect/goals/tuning.h"

enum { CUTS = 4, BLOCKS = 5 };

typedef struct block {
  int64_t x, y;
  snug_size size;
} block;

/* Two x and then two y, each pair in either order. */
typedef struct cuts {
  int64_t at[CUTS];
} cuts;

typedef struct search {
  const snug_rect_kind *kind;
  snug_orientation unturned;
  uint32_t copies_left;
  snug_rect_layout *layout;
  snug_random random;
  double work;
} search;

static double grid_count(snug_size box, snug_size size) {
  return snug_size_area((snug_size){box.width / size.width, box.height / size.height});
}

static double best_grid_count(const search *self, snug_size box) {
  double turned = self->kind->turns ? grid_count(box, snug_size_turned(self->kind->size)) : 0;
  return snug_max(grid_count(box, self->kind->size), turned);
}

static void split(block whole, cuts by, block *blocks) {
  int64_t x1 = snug_lesser(by.at[0], by.at[1]), x2 = snug_larger(by.at[0], by.at[1]);
  int64_t y1 = snug_lesser(by.at[2], by.at[3]), y2 = snug_larger(by.at[2], by.at[3]);
  int64_t width = whole.size.width, height = whole.size.height;
  blocks[0] = (block){whole.x, whole.y, {x2, y1}};
  blocks[1] = (block){whole.x + x2, whole.y, {width - x2, y2}};
  blocks[2] = (block){whole.x + x1, whole.y + y2, {width - x1, height - y2}};
  blocks[3] = (block){whole.x, whole.y + y1, {x1, height - y1}};
  blocks[4] = (block){whole.x + x1, whole.y + y1, {x2 - x1, y2 - y1}};
}

static double pinwheel_count(search *self, block whole, cuts by) {
  block blocks[BLOCKS];
  split(whole, by, blocks);
  double count = 0;
  for (int i = 0; i < BLOCKS; i++) {
    count += best_grid_count(self, blocks[i].size);
  }
  self->work += 80;
  return count;
}

/* A place for one of the cuts: a whole number of long or short sides from either end. One random
 * number makes all three choices. */
static int64_t draw_cut(search *self, block whole, int cut) {
  int64_t length = cut < 2 ? whole.size.width : whole.size.height;
  uint64_t bits = snug_random_bits(&self->random);
  bool by_width = bits % 2, from_start = bits / 2 % 2;
  int64_t side = by_width ? self->kind->size.width : self->kind->size.height;
  int64_t distance = side * (int64_t)(bits / 4 % (uint64_t)(length / side + 1));
  return from_start ? distance : length - distance;
}

/* Climbs from random cuts, moving one at a time. Returns how many copies the best cuts hold. */
static double find_cuts(search *self, block whole, int starts, cuts *best) {
  double best_count = 0;
  for (int start = 0; start < starts; start++) {
    cuts current;
    for (int cut = 0; cut < CUTS; cut++) {
      current.at[cut] = draw_cut(self, whole, cut);
    }
    double count = pinwheel_count(self, whole, current);
    for (int move = 0; move < CUTS * BLOCK_MOVES; move++) {
      cuts moved = current;
      moved.at[move % CUTS] = draw_cut(self, whole, move % CUTS);
      double moved_count = pinwheel_count(self, whole, moved);
      if (moved_count >= count) {
        current = moved;
        count = moved_count;
      }
    }
    if (count > best_count) {
      *best = current;
      best_count = count;
    }
  }
  return best_count;
}

static void lay_grid(search *self, block whole) {
  bool turned = best_grid_count(self, whole.size) > grid_count(whole.size, self->kind->size);
  snug_size size = turned ? snug_size_turned(self->kind->size) : self->kind->size;
  int64_t columns = whole.size.width / size.width;
  uint32_t count = (uint32_t)snug_min(self->copies_left, grid_count(whole.size, size));
  for (uint32_t i = 0; i < count; i++) {
    int64_t x = whole.x + i % columns * size.width, y = whole.y + i / columns * size.height;
    self->layout->placements[self->layout->count++] =
        (snug_rect_placement){x, y, self->unturned + turned, 0};
  }
  self->copies_left -= count;
  self->work += 5.0 * count;
}

static void lay_pattern(search *self, block whole, int depth, int starts) {
  double in_grid = best_grid_count(self, whole.size);
  double by_area = floor(snug_size_area(whole.size) / snug_size_area(self->kind->size));
  bool may_gain =
      self->kind->turns && in_grid > 0 && in_grid < snug_min(by_area, self->copies_left);
  cuts best = {{0}};
  if (depth == BLOCK_DEPTH || !may_gain || find_cuts(self, whole, starts, &best) <= in_grid) {
    lay_grid(self, whole);
    return;
  }
  block blocks[BLOCKS];
  split(whole, best, blocks);
  for (int i = 0; i < BLOCKS; i++) {
    lay_pattern(self, blocks[i], depth + 1, starts / BLOCK_STARTS_DIVISOR);
  }
}

void snug_pack_blocks(snug_run *run, const snug_rect_instance *rects, uint32_t kind, snug_size box,
                      uint32_t most, snug_rect_layout *layout) {
  search self = {&rects->kinds[kind], .unturned = 2 * kind, .copies_left = most, .layout = layout,
                 .random = snug_random_stream(run->seed, kind)};
  lay_pattern(&self, (block){0, 0, box}, 0, BLOCK_STARTS);
  snug_run_charge(run, self.work);
}
