/* A genetic algorithm over bounded integers: tournament selection, Laplace crossover and power
 * mutation, with feasible individuals always ahead of infeasible ones. An individual may begin with
 * an order, which has the operators of permutation.h. */
#pragma once

#include "base/run.h"
#include "ga/permutation.h"

enum { SNUG_GA_MOST_WORKERS = 16 };

/* Feasible when `violation` is 0. Less violation is better, and then more value. */
typedef struct snug_fitness {
  double value, violation;
} snug_fitness;

typedef struct snug_gene_range {
  int64_t low, high; /* both included; within 2^52 of zero */
} snug_gene_range;

typedef struct snug_ga_problem {
  int gene_count;
  const snug_gene_range *ranges;
  snug_fitness (*evaluate)(void *context, const int64_t *genes, int worker);
  void *context;
  double work;     /* of one evaluation */
  bool shareable;  /* `evaluate` may run on any worker; otherwise only on worker 0 */
  int order_count; /* so many of the genes, the first, are an order; their ranges are not read */
} snug_ga_problem;

typedef struct snug_ga_state {
  int generation; /* 0 for the starting population */
  int64_t evaluations;
  int gene_count, order_count;
  const int64_t *best; /* NULL when the run stopped before any evaluation */
  snug_fitness score;
  /* Why it ended. SNUG_GA_TOLD means that `on_generation` returned false. */
  enum { SNUG_GA_RUNNING, SNUG_GA_GENERATIONS, SNUG_GA_STALL, SNUG_GA_TOLD } ending;
} snug_ga_state;

/* A caller's own crossover or mutation, of the order if there is one, and otherwise of all genes.
 * `child` holds the first parent, and must be left valid. `second` is NULL for a mutation. */
typedef struct snug_ga_operator {
  void (*apply)(void *context, int64_t *child, const int64_t *second); /* on worker 0, or NULL */
  void *context;
} snug_ga_operator;

/* A negative number asks for the default, which is in tuning.h. */
typedef struct snug_ga_settings {
  int population;            /* the individuals in a generation */
  int elite;                 /* the best, which pass on unchanged */
  double crossover_fraction; /* the share of the other children; the rest are mutants */
  double mutation;           /* the chance that a mutant's gene changes */
  int tournament;            /* how many compete to be each parent */
  int generations;           /* the most to breed */
  int stall;                 /* it ends after so many generations without a better best */
  /* Starting individuals, `initial_width` genes each. They are clamped to the ranges, but an
   * order must be valid. */
  const int64_t *initial;
  int initial_count, initial_width;
  snug_permutation_move move;
  snug_ga_operator own_crossover, own_mutation;
  /* Called on worker 0 after each generation; may be NULL. Returning false ends this GA run. */
  bool (*on_generation)(void *context, const snug_ga_state *state);
  void *context;
} snug_ga_settings;

/* Evolves until a limit is met or the run stops. The result lives in `arena`, and depends on the
 * run's seed and on `stream`, but not on the threads. Returns false when out of memory. */
bool snug_ga_evolve(snug_run *run, snug_arena *arena, const snug_ga_problem *problem,
                    snug_ga_settings settings, uint64_t stream, snug_ga_state *state);
