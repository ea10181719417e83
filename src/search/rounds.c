#include "search/rounds.h"

#include "base/team.h"

bool snug_rounds_init(snug_rounds *self, snug_run *run, snug_arena *arena, int count,
                      size_t state_size, snug_search_step *step, const void *context) {
  *self = (snug_rounds){run, step, context, run->seed, .count = count, .counted = count};
  for (int i = 0; i < count; i++) {
    void *state = snug_arena_alloc(arena, 1, state_size);
    self->searchers[i] = SNUG_NEW(arena, snug_searcher, 1);
    if (!state || !self->searchers[i]) {
      return false;
    }
    *self->searchers[i] = (snug_searcher){run, state, i, .counted = &self->counted};
  }
  return true;
}

static void run_searcher(void *context, int number, int worker) {
  snug_rounds *self = context;
  snug_searcher *searcher = self->searchers[number];
  uint64_t stream = self->round * (uint64_t)self->count + (uint64_t)number;
  *searcher = (snug_searcher){self->run,
                              searcher->state,
                              number,
                              worker,
                              snug_random_stream(self->seed, stream),
                              .counted = &self->counted};
  self->step(self->context, searcher);
  /* Several searchers may end the round at once. The one with the lowest number wins. */
  int counted = atomic_load(&self->counted);
  while (searcher->ends_round && number + 1 < counted &&
         !atomic_compare_exchange_weak(&self->counted, &counted, number + 1)) {
  }
}

bool snug_rounds_run(snug_rounds *self) {
  atomic_store(&self->counted, self->count);
  snug_parallel(self->run, self->count, run_searcher, self);
  bool out_of_memory = false;
  self->work = 0;
  for (int i = 0; i < self->counted; i++) {
    self->work += self->searchers[i]->work;
    out_of_memory |= self->searchers[i]->out_of_memory;
  }
  self->round++;
  snug_run_charge(self->run, self->work);
  return !out_of_memory;
}
