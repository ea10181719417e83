/* Each generation keeps the best parents unchanged, and makes the other children by crossover or by
 * mutation of parents that won a tournament. The children are scored, ranked, and become the
 * parents. Every gene always lies in its range, and an order is always a permutation.
 *
 * The state is those two populations and a copy of the best individual so far. Only the scoring
 * runs in parallel, and it draws no random numbers, so the threads do not change the result. */
#include "ga/ga.h"
#include "base/elementary.h"

#include "base/random.h"
#include "base/sort.h"
#include "base/team.h"
#include "ga/tuning.h"
#include "geom/plane.h"

#include <math.h>
#include <string.h>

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
  int first_unscored;  /* the children before it are the elite, which keep their scores */
  int task_count;      /* that share the scoring */
  bool *kept;          /* room for the order crossover */
} evolution;

static double or_default(double setting, double usual) {
  return setting < 0 ? usual : setting;
}

static void fill_defaults(snug_ga_settings *s, int genes) {
  double usual =
      fmin(GA_MOST_POPULATION, fmax(GA_LEAST_POPULATION, GA_POPULATION_PER_GENE * genes));
  s->population = (int)or_default(s->population, fmax(usual, fmax(s->initial_count, s->elite + 1)));
  s->elite = (int)or_default(s->elite, ceil(s->population / GA_POPULATION_PER_ELITE));
  s->crossover_fraction = or_default(s->crossover_fraction, GA_CROSSOVER_FRACTION);
  s->mutation = or_default(s->mutation, fmin(1, GA_MUTATED_GENES / genes));
  s->tournament = (int)or_default(s->tournament, GA_TOURNAMENT);
  s->generations =
      (int)or_default(s->generations, fmin(GA_GENERATIONS_PER_GENE * genes, GA_MOST_GENERATIONS));
  s->stall = (int)or_default(s->stall, GA_STALL);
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
  if (whole != real) {
    whole += (double)(snug_random_bits(&self->random) % 2);
  }
  return (int64_t)snug_max((double)range.low, snug_min((double)range.high, whole));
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
static void cross_integers(evolution *self, int64_t *child, const int64_t *first,
                           const int64_t *second) {
  for (int i = self->problem->order_count; i < self->problem->gene_count; i++) {
    if (first[i] != second[i]) {
      uint64_t bits = snug_random_bits(&self->random);
      bool near_second = bits & 1, towards_second = bits & 2;
      double share = -GA_LAPLACE_SCALE * snug_log(1 - snug_random_unit(&self->random));
      double step = (towards_second ? share : -share) * (double)(second[i] - first[i]);
      child[i] = to_gene(self, (double)(near_second ? second[i] : first[i]) + step,
                         self->problem->ranges[i]);
    }
  }
}

/* A gene moves towards an end of its range, more often the further one. It goes a share of the way
 * that is the fourth power of a random number, and so mostly small. */
static void mutate_integers(evolution *self, int64_t *child) {
  for (int i = self->problem->order_count; i < self->problem->gene_count; i++) {
    if (snug_random_chance(&self->random, self->settings.mutation)) {
      snug_gene_range range = self->problem->ranges[i];
      double below = (double)(child[i] - range.low), above = (double)(range.high - child[i]);
      double draw = snug_random_unit(&self->random);
      double share = (draw * draw) * (draw * draw);
      bool down = snug_random_unit(&self->random) * (below + above) < below;
      child[i] = to_gene(self, (double)child[i] + share * (down ? -below : above), range);
    }
  }
}

static size_t individual_size(const evolution *self) {
  return (size_t)self->problem->gene_count * sizeof(int64_t);
}

/* A caller's operator may take any time at all, so the clock is read before each use. */
static void apply_own(evolution *self, snug_ga_operator own, int64_t *child,
                      const int64_t *second) {
  if (snug_run_continues(self->run, 0)) {
    own.apply(own.context, child, second);
  }
}

static void mutate(evolution *self, int64_t *child) {
  const snug_ga_settings *s = &self->settings;
  int order_count = self->problem->order_count;
  if (s->own_mutation.apply) {
    apply_own(self, s->own_mutation, child, NULL);
  } else if (order_count > 0) {
    snug_permutation_mutate(&self->random, child, order_count, s->move, s->mutation);
  }
  if (order_count > 0 || !s->own_mutation.apply) {
    mutate_integers(self, child);
  }
}

static void cross(evolution *self, int64_t *child, const int64_t *first, const int64_t *second) {
  const snug_ga_settings *s = &self->settings;
  int order_count = self->problem->order_count;
  if (s->own_crossover.apply) {
    apply_own(self, s->own_crossover, child, second);
  } else if (order_count > 0) {
    snug_permutation_cross(&self->random, child, second, order_count, self->kept);
  }
  if (order_count > 0 || !s->own_crossover.apply) {
    cross_integers(self, child, first, second);
  }
  /* Similar orders often cross to a copy of a parent, and copies would soon fill the population. */
  size_t size = individual_size(self);
  if (order_count > 0 && (memcmp(child, first, size) == 0 || memcmp(child, second, size) == 0)) {
    mutate(self, child);
  }
}

static void make_first_population(evolution *self) {
  const snug_ga_settings *s = &self->settings;
  int order_count = self->problem->order_count;
  for (int index = 0; index < s->population; index++) {
    int64_t *genes = individual(self, self->children, index);
    if (order_count > 0 && index < s->initial_count) {
      memcpy(genes, s->initial + (size_t)index * (size_t)s->initial_width,
             (size_t)order_count * sizeof *genes);
    } else {
      snug_permutation_draw(&self->random, genes, order_count);
    }
    for (int i = order_count; i < self->problem->gene_count; i++) {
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
      memcpy(child, individual(self, self->parents, parent), individual_size(self));
      self->children.scores[index] = self->parents.scores[parent];
      continue;
    }
    const int64_t *first = select_parent(self);
    memcpy(child, first, individual_size(self));
    if (index < crossed) {
      cross(self, child, first, select_parent(self));
    } else {
      mutate(self, child);
    }
  }
  self->first_unscored = s->elite;
}

/* A child that a stop leaves unscored gets a violation of NaN. */
static void score_task(void *context, int task, int worker) {
  evolution *self = context;
  const snug_ga_problem *problem = self->problem;
  double unpolled = GA_POLL_WORK;
  for (int i = self->first_unscored + task; i < self->settings.population; i += self->task_count) {
    unpolled += problem->work;
    /* An evaluation that is tied to the caller's thread may take any time at all. */
    if (!problem->shareable || unpolled >= GA_POLL_WORK) {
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
  self->task_count =
      problem->shareable && count * problem->work > GA_PARALLEL_WORK ? SNUG_GA_MOST_WORKERS : 1;
  snug_parallel(self->run, self->task_count, score_task, self);
  snug_run_charge(self->run,
                  (count + 1) * (problem->work + GA_WORK_PER_GENE * problem->gene_count));
  for (int i = self->first_unscored; i < self->settings.population; i++) {
    snug_fitness score = self->children.scores[i];
    if (isnan(score.violation)) {
      continue;
    }
    state->evaluations++;
    if (!state->best || is_better(score, state->score)) {
      memcpy(best, individual(self, self->children, i), individual_size(self));
      state->best = best;
      state->score = score;
    }
  }
}

/* The children become the parents. Among equals the newer rank first, so that the elite drifts. The
 * sort is stable, so sorting by value and then by violation orders by both. */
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
                    .ranking = SNUG_NEW(arena, snug_keyed, (size_t)settings.population),
                    .kept = SNUG_NEW(arena, bool, (size_t)problem->order_count)};
  int64_t *best = SNUG_NEW(arena, int64_t, (size_t)problem->gene_count);
  if (arena->failed) {
    return false;
  }
  *state = (snug_ga_state){.gene_count = problem->gene_count, .order_count = problem->order_count};
  make_first_population(&self);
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
