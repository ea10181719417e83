#include "ga/ga.h"

#include "base/random.h"
#include "base/sort.h"
#include "base/team.h"

#include <math.h>
#include <string.h>

static const double LAPLACE_SCALE = 0.35;
static const double WORK_PER_GENE = 25;
static const double WORK_WORTH_SHARING = 4e5, WORK_PER_POLL = 1e5;

typedef struct population {
  int64_t *genes;
  snug_fitness *scores;
} population;

typedef struct evolution {
  snug_run *run;
  const snug_ga_problem *problem;
  snug_ga_settings settings;
  snug_random random;
  population parents, children;
  snug_keyed *ranking; /* of the parents, best first */
  int first_unscored, share_count;
} evolution;

static void fill_defaults(snug_ga_settings *s, int genes) {
  if (s->population < 0) {
    int wanted = genes > 10 ? 100 : genes < 4 ? 40 : 10 * genes;
    wanted = wanted > s->initial_count ? wanted : s->initial_count;
    s->population = wanted > s->elite ? wanted : s->elite + 1;
  }
  s->elite = s->elite < 0 ? (s->population + 19) / 20 : s->elite;
  s->crossover_fraction = s->crossover_fraction < 0 ? 0.8 : s->crossover_fraction;
  s->mutation = s->mutation < 0 ? fmin(1, 2.0 / genes) : s->mutation;
  s->tournament = s->tournament < 0 ? 2 : s->tournament;
  s->generations = s->generations < 0 ? (int)fmin(100.0 * genes, 1e9) : s->generations;
  s->stall = s->stall < 0 ? 50 : s->stall;
}

static int64_t *individual(const evolution *self, population group, int index) {
  return group.genes + (size_t)index * (size_t)self->problem->gene_count;
}

static bool is_better(snug_fitness one, snug_fitness other) {
  return one.violation != other.violation ? one.violation < other.violation
                                          : one.value > other.value;
}

/* Rounds up or down at random, and keeps the gene in its range. */
static int64_t to_gene(evolution *self, double real, snug_gene_range range) {
  double whole = floor(real);
  whole += whole != real && (snug_random_bits(&self->random) & 1);
  return whole < (double)range.low    ? range.low
         : whole > (double)range.high ? range.high
                                      : (int64_t)whole;
}

static const int64_t *select_parent(evolution *self) {
  uint32_t best = UINT32_MAX;
  for (int i = 0; i < self->settings.tournament; i++) {
    uint32_t rank = snug_random_below(&self->random, (uint32_t)self->settings.population);
    best = rank < best ? rank : best;
  }
  return individual(self, self->parents, (int)self->ranking[best].index);
}

/* Each gene lands near one parent's, at a Laplace-distributed share of the parents' distance. */
static void cross(evolution *self, int64_t *child) {
  const int64_t *parents[2];
  parents[0] = select_parent(self);
  parents[1] = select_parent(self);
  for (int i = 0; i < self->problem->gene_count; i++) {
    child[i] = parents[0][i];
    if (parents[0][i] != parents[1][i]) {
      uint64_t coins = snug_random_bits(&self->random);
      double share = LAPLACE_SCALE * log(1 - snug_random_unit(&self->random));
      double step = (coins & 2 ? share : -share) * (double)(parents[0][i] - parents[1][i]);
      child[i] = to_gene(self, (double)parents[coins & 1][i] + step, self->problem->ranges[i]);
    }
  }
}

/* A gene moves towards a bound, more often the further one, by a share that is mostly small. */
static void mutate(evolution *self, int64_t *child) {
  const int64_t *parent = select_parent(self);
  for (int i = 0; i < self->problem->gene_count; i++) {
    child[i] = parent[i];
    if (snug_random_unit(&self->random) < self->settings.mutation) {
      snug_gene_range range = self->problem->ranges[i];
      double below = (double)(parent[i] - range.low), above = (double)(range.high - parent[i]);
      double share = snug_random_unit(&self->random);
      share *= share;
      bool down = snug_random_unit(&self->random) * (below + above) < below;
      child[i] = to_gene(self, (double)parent[i] + share * share * (down ? -below : above), range);
    }
  }
}

static void seed_population(evolution *self) {
  const snug_ga_settings *s = &self->settings;
  for (int index = 0; index < s->population; index++) {
    int64_t *genes = individual(self, self->children, index);
    for (int i = 0; i < self->problem->gene_count; i++) {
      snug_gene_range range = self->problem->ranges[i];
      double span = (double)(range.high - range.low) + 1;
      double gene = index < s->initial_count && i < s->initial_width
                        ? (double)s->initial[(size_t)index * (size_t)s->initial_width + (size_t)i]
                        : (double)range.low + floor(snug_random_unit(&self->random) * span);
      genes[i] = to_gene(self, gene, range);
    }
  }
  self->first_unscored = 0;
}

static void breed(evolution *self) {
  const snug_ga_settings *s = &self->settings;
  int crossed = s->elite + (int)lround(s->crossover_fraction * (s->population - s->elite));
  for (int index = 0; index < s->population; index++) {
    int64_t *child = individual(self, self->children, index);
    if (index < s->elite) {
      int parent = (int)self->ranking[index].index;
      memcpy(child, individual(self, self->parents, parent),
             (size_t)self->problem->gene_count * sizeof *child);
      self->children.scores[index] = self->parents.scores[parent];
    } else if (index < crossed) {
      cross(self, child);
    } else {
      mutate(self, child);
    }
  }
  self->first_unscored = s->elite;
}

/* A child that a stop leaves unscored gets a violation of NaN. */
static void score_share(void *context, int share, int worker) {
  evolution *self = context;
  const snug_ga_problem *problem = self->problem;
  double unpolled = WORK_PER_POLL;
  for (int i = self->first_unscored + share; i < self->settings.population;
       i += self->share_count) {
    /* An evaluation that is tied to the caller's thread may take any time at all. */
    if (!problem->shareable || (unpolled += problem->work) >= WORK_PER_POLL) {
      unpolled = 0;
      snug_run_continues(self->run, worker);
    }
    self->children.scores[i] =
        snug_run_stopped(self->run)
            ? (snug_fitness){0, NAN}
            : problem->evaluate(problem->context, individual(self, self->children, i), worker);
  }
}

static void score_children(evolution *self, snug_ga_state *state, int64_t *best) {
  const snug_ga_problem *problem = self->problem;
  int count = self->settings.population - self->first_unscored;
  self->share_count =
      problem->shareable && count * problem->work > WORK_WORTH_SHARING ? SNUG_GA_MOST_WORKERS : 1;
  snug_parallel(self->run, self->share_count, score_share, self);
  snug_run_charge(self->run, (count + 1) * (problem->work + WORK_PER_GENE * problem->gene_count));
  for (int i = self->first_unscored; i < self->settings.population; i++) {
    snug_fitness score = self->children.scores[i];
    state->evaluations += !isnan(score.violation);
    if (!isnan(score.violation) && (!state->best || is_better(score, state->score))) {
      memcpy(best, individual(self, self->children, i), (size_t)problem->gene_count * sizeof *best);
      state->best = best;
      state->score = score;
    }
  }
}

/* The children become the parents. Among equals the newer rank first, so that the elite drifts. */
static bool rank_children(evolution *self) {
  population ranked = self->children;
  self->children = self->parents;
  self->parents = ranked;
  uint32_t count = (uint32_t)self->settings.population;
  for (uint32_t i = 0; i < count; i++) {
    self->ranking[i] =
        (snug_keyed){snug_key_of_double(-ranked.scores[count - 1 - i].value), count - 1 - i};
  }
  bool sorted = snug_sort_keyed(self->run->arena.allocator, self->ranking, count);
  for (uint32_t i = 0; i < count; i++) {
    self->ranking[i].key = snug_key_of_double(ranked.scores[self->ranking[i].index].violation);
  }
  return sorted && snug_sort_keyed(self->run->arena.allocator, self->ranking, count);
}

static population new_population(snug_arena *arena, int size, int genes) {
  return (population){SNUG_NEW(arena, int64_t, (size_t)size * (size_t)genes),
                      SNUG_NEW(arena, snug_fitness, (size_t)size)};
}

bool snug_ga_evolve(snug_run *run, snug_arena *arena, const snug_ga_problem *problem,
                    snug_ga_settings settings, uint64_t stream, snug_ga_state *state) {
  fill_defaults(&settings, problem->gene_count);
  evolution self = {.run = run,
                    .problem = problem,
                    .settings = settings,
                    .random = snug_random_stream(run->seed, stream),
                    .parents = new_population(arena, settings.population, problem->gene_count),
                    .children = new_population(arena, settings.population, problem->gene_count),
                    .ranking = SNUG_NEW(arena, snug_keyed, (size_t)settings.population)};
  int64_t *best = SNUG_NEW(arena, int64_t, (size_t)problem->gene_count);
  if (arena->failed) {
    return false;
  }
  *state = (snug_ga_state){.gene_count = problem->gene_count};
  seed_population(&self);
  for (int improved_at = 0;; state->generation++) {
    snug_fitness before = state->score;
    score_children(&self, state, best);
    improved_at = is_better(state->score, before) ? state->generation : improved_at;
    if (snug_run_stopped(run)) {
      return true;
    }
    if (settings.on_generation && !settings.on_generation(settings.context, state)) {
      state->ending = SNUG_GA_TOLD;
    } else if (state->generation >= settings.generations) {
      state->ending = SNUG_GA_GENERATIONS;
    } else if (state->generation - improved_at >= settings.stall) {
      state->ending = SNUG_GA_STALL;
    }
    if (state->ending) {
      return true;
    }
    if (!rank_children(&self)) {
      return false;
    }
    breed(&self);
  }
}
