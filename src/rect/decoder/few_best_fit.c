#include "rect/decoder/few_best_fit.h"

#include "rect/decoder/tuning.h"

#include <string.h>

_Static_assert(2 * FEW_BEST_FIT_COPIES <= 64, "each copy has two bits of a word");

/* A waiting copy. One that cannot turn has the same size twice. */
typedef struct waiting_copy {
  snug_size sizes[2]; /* as it stands in the sequence, and turned */
  snug_orientation orientation;
} waiting_copy;

/* Returns twice the position of the earliest copy with the best fit, plus one if it is to turn; or
 * -1 when none fits. Each choice is a bit of three sets, which spares the loop any branch. */
static int choose(const waiting_copy *waiting, int count, snug_valley valley, bool any_turns) {
  uint64_t fits = 0, spans = 0, level = 0;
  for (int choice = 0; choice < 2 * count; choice += any_turns ? 1 : 2) {
    snug_size size = waiting[choice / 2].sizes[choice % 2];
    uint64_t bit = UINT64_C(1) << choice;
    fits |= size.width <= valley.width ? bit : 0;
    spans |= size.width == valley.width ? bit : 0;
    level |= size.height == valley.left || size.height == valley.right ? bit : 0;
  }
  uint64_t both = spans & level, either = spans | (fits & level);
  uint64_t best = both ? both : either;
  best = best ? best : fits;
  return best ? __builtin_ctzll(best) : -1;
}

bool snug_suits_few_best_fit(const snug_rect_instance *rects,
                             const snug_rect_container *container) {
  return rects->copies <= FEW_BEST_FIT_COPIES && container->obstacle_count == 0 &&
         container->size.height == SNUG_UNBOUNDED;
}

snug_built snug_place_few_best_fit(const snug_rect_instance *rects, const snug_construction *plan,
                                   snug_skyline *skyline) {
  waiting_copy waiting[FEW_BEST_FIT_COPIES];
  int count = (int)rects->copies;
  bool any_turns = false;
  for (int i = 0; i < count; i++) {
    snug_size size = snug_oriented_size(rects, plan->sequence[i]);
    bool turns = rects->kinds[plan->sequence[i] / 2].turns;
    waiting[i] = (waiting_copy){{size, turns ? snug_size_turned(size) : size}, plan->sequence[i]};
    any_turns |= turns;
  }
  snug_built built = {.work = snug_construction_work(rects)};
  snug_skyline_reset(skyline, plan->container.size.width);
  while (count > 0) {
    snug_valley valley = snug_skyline_valley(skyline);
    int choice = choose(waiting, count, valley, any_turns);
    if (choice < 0 && valley.width == plan->container.size.width) {
      break;
    }
    if (choice < 0) {
      snug_size waste = {valley.width, snug_lesser(valley.left, valley.right)};
      snug_skyline_cover(skyline, valley.x, waste);
      continue;
    }
    waiting_copy *chosen = &waiting[choice / 2];
    snug_size size = chosen->sizes[choice % 2];
    int64_t x = snug_valley_position(valley, size);
    plan->placements[built.placed++] =
        (snug_rect_placement){x, valley.y, chosen->orientation ^ (uint32_t)(choice % 2), 0};
    snug_skyline_cover(skyline, x, size);
    count--;
    memmove(chosen, chosen + 1, (size_t)(count - choice / 2) * sizeof *chosen);
  }
  return built;
}
