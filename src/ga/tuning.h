/* The numbers that tune the genetic algorithm. */
#pragma once

/* The defaults of the settings. */
static const double GA_POPULATION_PER_GENE = 10; /* within the next two limits */
static const double GA_LEAST_POPULATION = 40, GA_MOST_POPULATION = 100;
static const double GA_POPULATION_PER_ELITE = 20; /* one in so many passes on unchanged */
static const double GA_CROSSOVER_FRACTION = 0.8;  /* of the other children */
static const double GA_MUTATED_GENES = 2;         /* in a mutant, on average */
static const double GA_GENERATIONS_PER_GENE = 100, GA_MOST_GENERATIONS = 1e9; /* to breed */
enum { GA_TOURNAMENT = 2 }; /* how many compete to be each parent */
enum { GA_STALL = 50 };     /* generations without a better best, after which it ends */

static const double GA_LAPLACE_SCALE = 0.35; /* a crossover's mean step, in the parents' distance */
static const double GA_WORK_PER_GENE = 25;   /* of breeding one child */
static const double GA_PARALLEL_WORK = 4e5;  /* a generation with less is scored on one thread */
static const double GA_POLL_WORK = 1e5;      /* between two looks at the clock */
