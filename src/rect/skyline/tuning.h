/* The numbers that tune the skyline construction and its improvement. */
#pragma once

enum {
  SNUG_SKYLINE_SEARCHERS = 8,         /* how many perturb the sequence side by side */
  SNUG_SKYLINE_STEPS_PER_POLL = 4096, /* how often a construction asks whether the run goes on */
};

/* What one searcher spends in a round. It is enough to be worth handing to a thread. */
static const double SNUG_SKYLINE_WORK_PER_ROUND = 6e6;

/* How often a move turns a copy that can turn, rather than swapping it with another. */
static const double SNUG_SKYLINE_TURN_CHANCE = 0.25;

/* The search starts afresh after this many fruitless moves, times the copies squared. */
static const double SNUG_SKYLINE_PATIENCE = 20;

/* The weight of a second length in a sort key, where it should only break ties. */
static const double SNUG_SKYLINE_TIE_WEIGHT = 1e-6;

/* The work of a construction. */
static const struct {
  double fixed, per_copy, per_kind; /* to begin, and to fill the index */
  double per_step, per_level;       /* for a valley, and each level of the index's trees */
  double per_obstacle;              /* for a valley too */
} SNUG_SKYLINE_WORK = {
    .fixed = 60, .per_copy = 4, .per_kind = 15, .per_step = 55, .per_level = 15, .per_obstacle = 1};
