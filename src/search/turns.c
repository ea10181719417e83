#include "search/turns.h"

/* The weight that a gain adds. Half is left when the total work has doubled. */
static const double GAIN_BONUS = 2;

int snug_next_turn(const snug_turn_taker *takers, int count) {
  int next = -1;
  for (int i = 0; i < count; i++) {
    if (takers[i].base_weight > 0 && (next < 0 || takers[i].debt < takers[next].debt)) {
      next = i;
    }
  }
  return next;
}

void snug_end_turn(snug_turn_taker *taker, double work, double total_work, bool gained) {
  if (gained) {
    taker->gained_at = total_work;
  }
  double bonus = total_work > 0 ? GAIN_BONUS * taker->gained_at / total_work : 0;
  taker->debt += work / (taker->base_weight + bonus);
}
