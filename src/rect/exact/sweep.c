/* The state is one level, whose states have all placed the same number of copies, and what the
 * searchers have made of the next. They divide its fronts between them, and share nothing that
 * changes. As long as no level has been cut, the copies fit the box only if some state's remaining
 * copies fit its staircase. */
#include "rect/exact/sweep.h"

typedef struct searcher_state {
  snug_front_maker maker;
  size_t begun; /* how many of its fronts */
} searcher_state;

static searcher_state *state_of(const snug_sweep *self, int number) {
  return self->rounds.searchers[number]->state;
}

/* The number of the searcher's next front. Neighbouring fronts share much of their bounds, so the
 * searchers take turns with runs of them, unless that would leave some without work. */
static size_t next_front(const snug_sweep *self, int number) {
  size_t searchers = (size_t)self->rounds.count, begun = state_of(self, number)->begun;
  size_t run = 1 + self->fronts.count / (searchers * SNUG_STAIRS_RUNS_PER_SEARCHER);
  return (begun / run * searchers + (size_t)number) * run + begun % run;
}

static bool has_finished(const snug_sweep *self, int number) {
  return snug_front_is_made(&state_of(self, number)->maker) &&
         next_front(self, number) + 1 >= self->fronts.count;
}

static void search_one_round(const void *context, snug_searcher *searcher) {
  const snug_sweep *self = context;
  searcher_state *state = searcher->state;
  snug_front_maker *maker = &state->maker;
  maker->work = SNUG_EXACT_WORK_PER_HANDOVER;
  do {
    if (!snug_front_is_made(maker)) {
      searcher->out_of_memory = !snug_front_step(maker);
    } else if (has_finished(self, searcher->number)) {
      break;
    } else {
      const size_t *front =
          (const size_t *)self->fronts.entries + next_front(self, searcher->number);
      snug_front_begin(maker, (const snug_keyed *)self->sources.entries + front[0],
                       front[1] - front[0]);
      state->begun++;
    }
  } while (!searcher->out_of_memory && maker->work < self->work_per_searcher);
  searcher->work = maker->work;
}

bool snug_sweep_init(snug_sweep *self, snug_run *run, snug_arena *arena,
                     const snug_stair_copies *copies) {
  self->level = snug_states_make(arena->allocator);
  self->sources.arena = self->fronts.arena = self->moves.arena = snug_arena_make(arena->allocator);
  snug_weights_init(&self->weights, copies);
  if (!snug_rounds_init(&self->rounds, run, arena, SNUG_EXACT_SEARCHERS, sizeof(searcher_state),
                        search_one_round, self)) {
    return false;
  }
  self->copies = copies;
  for (int i = 0; i < SNUG_EXACT_SEARCHERS; i++) {
    snug_front_maker_init(&state_of(self, i)->maker, arena->allocator, copies, &self->weights,
                          &self->level);
  }
  snug_run_charge(run, SNUG_STAIRS_SETUP_WORK);
  return true;
}

void snug_sweep_release(snug_sweep *self) {
  /* The searchers exist once `copies` is set. */
  for (int i = 0; self->copies && i < SNUG_EXACT_SEARCHERS; i++) {
    snug_front_maker_release(&state_of(self, i)->maker);
  }
  snug_states_release(&self->level);
  snug_arena_release(&self->sources.arena);
  snug_arena_release(&self->fronts.arena);
  snug_arena_release(&self->moves.arena);
}

size_t snug_sweep_bytes(const snug_sweep *self) {
  size_t bytes = snug_states_bytes(&self->level) + self->sources.bytes + self->fronts.bytes +
                 self->moves.bytes;
  for (int i = 0; i < SNUG_EXACT_SEARCHERS; i++) {
    bytes += snug_front_maker_bytes(&state_of(self, i)->maker);
  }
  return bytes;
}

/* Adds a source for each copy that may come next after the front that begins with this state. */
static bool add_sources(snug_sweep *self, size_t first) {
  snug_copy_set set = snug_state_at(&self->level, first)->remaining;
  for (int copy = 0; copy < self->copies->count; copy++) {
    bool waits = copy > 0 && self->copies->all[copy].waits && (set & snug_set_of(copy - 1));
    if ((set & snug_set_of(copy)) && !waits) {
      snug_keyed *source = snug_growing_extend(&self->sources, 1, sizeof *source);
      if (!source) {
        return false;
      }
      *source = (snug_keyed){set & ~snug_set_of(copy), (uint32_t)first};
    }
  }
  return true;
}

static bool list_fronts(snug_sweep *self) {
  snug_keyed *sources = self->sources.entries;
  size_t count = self->sources.count;
  if (!snug_sort_keyed(self->sources.arena.allocator, sources, count)) {
    return false;
  }
  self->fronts.count = 0;
  for (size_t i = 0; i <= count; i++) {
    if (i == 0 || i == count || sources[i].key != sources[i - 1].key) {
      size_t *front = snug_growing_extend(&self->fronts, 1, sizeof *front);
      if (!front) {
        return false;
      }
      *front = i;
    }
  }
  return true;
}

/* Records the moves of a new level, and hands out the fronts of the next. */
static bool open_level(snug_sweep *self) {
  size_t count = snug_states_count(&self->level), first_parent = self->first_move;
  self->first_move = self->moves.count;
  snug_stair_move *moves = snug_growing_extend(&self->moves, count, sizeof *moves);
  if (!moves) {
    return false;
  }
  self->sources.count = 0;
  for (size_t i = 0; i < count; i++) {
    const snug_stair_state *state = snug_state_at(&self->level, i);
    moves[i] = state->move;
    moves[i].parent += (uint32_t)first_parent;
    if ((i == 0 || state->remaining != state[-1].remaining) && !add_sources(self, i)) {
      return false;
    }
  }
  self->rounds.count = count < SNUG_STAIRS_FEWEST_TO_SHARE ? 1 : SNUG_EXACT_SEARCHERS;
  for (int i = 0; i < SNUG_EXACT_SEARCHERS; i++) {
    state_of(self, i)->begun = 0;
    snug_states_clear(&state_of(self, i)->maker.made);
  }
  snug_run_charge(self->rounds.run,
                  snug_exact_work(SNUG_STAIRS_LEVEL_WORK, (double)(count + self->sources.count)));
  return list_fronts(self);
}

bool snug_sweep_begin(snug_sweep *self, int count, size_t breadth) {
  self->depth = 0;
  self->is_complete = true;
  self->breadth = breadth;
  self->first_move = self->moves.count = 0;
  snug_states_clear(&self->level);
  snug_stair_state first = {.remaining = ~(UINT32_MAX >> count)};
  return snug_states_add(&self->level, first, &self->copies->box, 1) && open_level(self);
}

/* Which states a level keeps: all with a lesser key, and the first `ties` with the same. */
typedef struct cutoff {
  uint64_t key;
  size_t ties;
} cutoff;

/* Finds the cutoff that keeps `breadth` of the `count` states that the searchers have made. */
static bool find_cutoff(const snug_sweep *self, size_t count, cutoff *found) {
  snug_arena scratch = snug_arena_make(self->sources.arena.allocator);
  snug_keyed *keys = SNUG_NEW(&scratch, snug_keyed, count);
  size_t listed = 0;
  for (int i = 0; keys && i < self->rounds.count; i++) {
    const snug_states *made = &state_of(self, i)->maker.made;
    for (size_t j = 0; j < snug_states_count(made); j++) {
      keys[listed++].key = snug_key_of_promise(snug_state_at(made, j));
    }
  }
  bool done = keys && snug_sort_keyed(scratch.allocator, keys, count);
  if (done) {
    *found = (cutoff){keys[self->breadth - 1].key, 0};
    for (size_t i = 0; i < self->breadth; i++) {
      found->ties += keys[i].key == found->key;
    }
  }
  snug_arena_release(&scratch);
  snug_run_charge(self->rounds.run, snug_exact_work(SNUG_STAIRS_LEVEL_WORK, (double)count));
  return done;
}

/* Replaces the level by the states that the searchers have made, or by those with the most promise.
 * A sweep that is still complete may overrun its breadth, since that can spare a broader one. */
static bool take_next_level(snug_sweep *self) {
  size_t count = 0;
  for (int i = 0; i < self->rounds.count; i++) {
    count += snug_states_count(&state_of(self, i)->maker.made);
  }
  cutoff limit = {UINT64_MAX, 0};
  if (count > self->breadth * (self->is_complete ? SNUG_STAIRS_MOST_OVERRUN : 1)) {
    self->is_complete = false;
    if (!find_cutoff(self, count, &limit)) {
      return false;
    }
  }
  snug_states_clear(&self->level);
  for (int i = 0; i < self->rounds.count; i++) {
    const snug_states *made = &state_of(self, i)->maker.made;
    for (size_t j = 0; j < snug_states_count(made); j++) {
      uint64_t key = snug_key_of_promise(snug_state_at(made, j));
      bool is_kept_tie = key == limit.key && limit.ties > 0;
      limit.ties -= is_kept_tie;
      if ((key < limit.key || is_kept_tie) && !snug_states_add_from(&self->level, made, j)) {
        return false;
      }
    }
  }
  self->depth++;
  return open_level(self);
}

bool snug_sweep_advance(snug_sweep *self, double work) {
  self->work_per_searcher = work / SNUG_EXACT_SEARCHERS;
  if (!snug_rounds_run(&self->rounds)) {
    return false;
  }
  for (int i = 0; i < self->rounds.count; i++) {
    if (!has_finished(self, i)) {
      return true;
    }
  }
  return take_next_level(self);
}

void snug_sweep_moves(const snug_sweep *self, snug_stair_move *moves) {
  size_t at = self->first_move;
  for (int depth = self->depth - 1; depth >= 0; depth--) {
    moves[depth] = ((const snug_stair_move *)self->moves.entries)[at];
    at = moves[depth].parent;
  }
}
