/* The 0-1 model of Litvinchev and Ozuna. It has a column for each site that the walls allow, rows
 * for the counts of each kind, and rows against conflicts. The same code goes through the rows
 * twice: first it only counts them, so that too large a model is refused before it takes any
 * memory, and then it builds them. A short search gives the solver its start, which is also the
 * result unless the solver does at least as well. */
#include "grid/methods.h"
#include "grid/search.h"
#include "grid/tuning.h"

typedef struct builder {
  snug_run *run;
  const snug_circle_grid *grid;
  snug_grid_rows rows;
  int *column_of; /* by site; -1 where walls rule it out, which is the paper's (4) */
  int *site_of;   /* by column */
  snug_mip_size size;
  snug_mip *model; /* NULL while counting */
  int terms;       /* in the row in hand */
} builder;

static void add_site(builder *self, int site) {
  if (self->column_of[site] >= 0) {
    self->terms++;
    if (self->model) {
      snug_mip_add(self->model, self->column_of[site], 1);
    }
  }
}

static void end_row(builder *self, snug_sense sense, double limit) {
  if (self->model) {
    snug_mip_end_row(self->model, sense, limit);
  } else {
    self->size.rows += self->terms > 0 ? 1 : 0;
    self->size.entries += self->terms;
  }
  self->terms = 0;
}

/* Counting gives up far past the limits, where it would itself take too long. */
static bool continues(builder *self) {
  self->size.at_least |= self->size.entries > 3 * SNUG_MIP_MOST_ENTRIES;
  return !self->size.at_least && snug_run_continues(self->run, 0);
}

static void add_disc(builder *self, int kind, int node) {
  const snug_circle_grid *grid = self->grid;
  const snug_grid_stencil *disc = &grid->discs[kind];
  for (int dy = 1 - disc->rows; dy < disc->rows; dy++) {
    snug_grid_stretch stretches[2];
    if (snug_grid_stretches(grid, disc, node, dy, stretches)) {
      for (int other = stretches[0].first; other < stretches[0].end; other++) {
        add_site(self, kind * grid->nodes + other);
      }
    }
  }
}

static void add_pair(builder *self, int site, int other) {
  if (other > site && self->column_of[other] >= 0) {
    add_site(self, site);
    add_site(self, other);
    end_row(self, SNUG_AT_MOST, 1);
  }
}

/* These rows also keep one centre to a node, the paper's (3). */
static void add_pair_rows(builder *self, int kind, int node) {
  const snug_circle_grid *grid = self->grid;
  int site = kind * grid->nodes + node;
  for (int other = kind; other < grid->kinds && self->column_of[site] >= 0; other++) {
    const snug_grid_stencil *stencil = &grid->conflicts[kind * grid->kinds + other];
    for (int dy = 1 - stencil->rows; dy < stencil->rows; dy++) {
      snug_grid_stretch stretches[2];
      for (int i = snug_grid_stretches(grid, stencil, node, dy, stretches) - 1; i >= 0; i--) {
        for (int near = stretches[i].first; near < stretches[i].end; near++) {
          add_pair(self, site, other * grid->nodes + near);
        }
      }
    }
    if (snug_grid_centres_clash(grid, kind, other)) {
      add_pair(self, site, other * grid->nodes + node);
    }
  }
}

/* A row that gets no terms is dropped when it ends. */
static void add_node_rows(builder *self, int node) {
  const snug_circle_grid *grid = self->grid;
  bool kinds_compete = grid->kinds > 1 && !grid->instance->nesting;
  for (int kind = 0; kind < grid->kinds && kinds_compete; kind++) {
    add_site(self, kind * grid->nodes + node);
  }
  end_row(self, SNUG_AT_MOST, 1);
  for (int kind = 0; kind < grid->kinds && self->rows.points; kind++) {
    add_disc(self, kind, node);
  }
  end_row(self, SNUG_AT_MOST, 1);
  for (int kind = 0; kind < grid->kinds; kind++) {
    /* For a single kind the two families are the same rows. */
    if (self->rows.centres && !(self->rows.points && grid->kinds == 1)) {
      add_disc(self, kind, node);
      end_row(self, SNUG_AT_MOST, 1);
    }
    if (self->rows.pairs) {
      add_pair_rows(self, kind, node);
    }
  }
}

static void add_count_row(builder *self, int kind, snug_sense sense, double limit) {
  for (int node = 0; node < self->grid->nodes; node++) {
    add_site(self, kind * self->grid->nodes + node);
  }
  end_row(self, sense, limit);
}

static void add_rows(builder *self) {
  const snug_circle_grid *grid = self->grid;
  for (int kind = 0; kind < grid->kinds; kind++) {
    add_count_row(self, kind, SNUG_AT_MOST, grid->most[kind]);
    if (grid->least[kind] > 0) {
      add_count_row(self, kind, SNUG_AT_LEAST, grid->least[kind]);
    }
  }
  for (int node = 0; node < grid->nodes && continues(self); node++) {
    add_node_rows(self, node);
  }
}

static bool number_columns(builder *self) {
  const snug_circle_grid *grid = self->grid;
  size_t sites = (size_t)grid->kinds * (size_t)grid->nodes;
  self->column_of = SNUG_NEW(&self->run->arena, int, sites);
  self->site_of = SNUG_NEW(&self->run->arena, int, sites);
  for (int site = 0; !self->run->arena.failed && site < (int)sites; site++) {
    self->column_of[site] = -1;
    if (snug_grid_allows(grid, site / grid->nodes, site % grid->nodes)) {
      self->column_of[site] = (int)self->size.columns++;
      self->site_of[self->column_of[site]] = site;
    }
  }
  return !self->run->arena.failed;
}

static void fill_model(builder *self, snug_mip *model, const snug_grid_choice *start) {
  model->maximise = true;
  model->relaxed = self->rows.relaxed;
  for (int column = 0; column < model->column_count; column++) {
    model->cost[column] = snug_grid_value(self->grid, self->site_of[column]);
  }
  for (int32_t i = 0; i < start->count; i++) {
    model->start[self->column_of[start->sites[i]]] = 1;
  }
  model->start = start->quality.missing == 0 ? model->start : NULL;
  self->model = model;
  add_rows(self);
}

/* The solver's solution replaces the start unless it is worse. Returns false when out of memory. */
static bool take_solution(builder *self, const double *values, snug_grid_choice *start) {
  int columns = self->model->column_count;
  snug_grid_choice found = {self->grid,
                            .sites = SNUG_NEW(&self->run->arena, int32_t, (size_t)columns)};
  for (int column = 0; found.sites && column < columns; column++) {
    if (values[column] > 0.5) {
      found.sites[found.count++] = self->site_of[column];
      found.quality.cost -= self->model->cost[column];
    }
  }
  if (found.count > 0 && !snug_quality_beats(start->quality, found.quality)) {
    *start = found;
  }
  return found.sites != NULL;
}

bool snug_grid_mip(snug_run *run, const snug_instance *instance, snug_grid_options options,
                   snug_grid_rows rows, const snug_mip_request *request, snug_outcome *outcome) {
  snug_circle_grid grid;
  builder self = {.run = run, .grid = &grid, .rows = rows};
  if (!snug_grid_prepare_fill(run, instance, options, &grid, outcome)) {
    return false;
  }
  if (outcome->refusal || !number_columns(&self)) {
    return outcome->refusal != NULL;
  }
  add_rows(&self);
  snug_mip model;
  if (snug_run_stopped(run) || !snug_mip_init(&run->arena, self.size, &model, &outcome->refusal) ||
      outcome->refusal) {
    return !run->arena.failed;
  }
  snug_grid_search search = {&grid, .work = GRID_MIP_START_WORK};
  if (!snug_grid_search_run(run, &run->arena, &search)) {
    return false;
  }
  fill_model(&self, &model, &search.best);
  snug_mip_answer answer;
  if (!snug_mip_submit(run, &model, request, &answer) ||
      (answer.values && !rows.relaxed && !take_solution(&self, answer.values, &search.best))) {
    return false;
  }
  outcome->refusal = answer.failure;
  outcome->grid_bound = model.row_count > 0 ? answer.bound : 0;
  snug_best best = snug_best_make(run, SNUG_FILL, outcome, snug_grid_choice_write, &search.best);
  best.quality = search.best.quality;
  return snug_best_finish(&best);
}
