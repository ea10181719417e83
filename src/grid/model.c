#include "grid/methods.h"
#include "search/bounds.h"

/* The model is walked twice: once to count it, and once to build it. */

static const double START_WORK = 1e7;

typedef struct builder {
  snug_run *run;
  const snug_lattice *lattice;
  snug_circle_rows rows;
  int *column_of; /* by site; -1 where walls rule it out, which is the paper's (4) */
  int *site_of;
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
    self->size.rows += self->terms > 0;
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
  const snug_lattice *lattice = self->lattice;
  const snug_stencil *disc = &lattice->discs[kind];
  for (int dy = 1 - disc->rows; dy < disc->rows; dy++) {
    snug_stretch stretches[2];
    if (snug_stencil_stretches(lattice, disc, node, dy, stretches)) {
      for (int other = stretches[0].first; other < stretches[0].end; other++) {
        add_site(self, kind * lattice->nodes + other);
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
  const snug_lattice *lattice = self->lattice;
  int site = kind * lattice->nodes + node;
  for (int other = kind; other < lattice->kinds && self->column_of[site] >= 0; other++) {
    const snug_stencil *stencil = &lattice->conflicts[kind * lattice->kinds + other];
    for (int dy = 1 - stencil->rows; dy < stencil->rows; dy++) {
      snug_stretch stretches[2];
      for (int i = snug_stencil_stretches(lattice, stencil, node, dy, stretches); i-- > 0;) {
        for (int near = stretches[i].first; near < stretches[i].end; near++) {
          add_pair(self, site, other * lattice->nodes + near);
        }
      }
    }
    if (snug_lattice_centres_clash(lattice, kind, other)) {
      add_pair(self, site, other * lattice->nodes + node);
    }
  }
}

static void add_node_rows(builder *self, int node) {
  const snug_lattice *lattice = self->lattice;
  for (int kind = 0; kind < lattice->kinds && lattice->kinds > 1 && !lattice->instance->nesting;
       kind++) {
    add_site(self, kind * lattice->nodes + node);
  }
  end_row(self, SNUG_AT_MOST, 1);
  for (int kind = 0; kind < lattice->kinds && self->rows.points; kind++) {
    add_disc(self, kind, node);
  }
  end_row(self, SNUG_AT_MOST, 1);
  for (int kind = 0; kind < lattice->kinds; kind++) {
    /* For a single kind the two families are the same rows. */
    if (self->rows.centres && !(self->rows.points && lattice->kinds == 1)) {
      add_disc(self, kind, node);
      end_row(self, SNUG_AT_MOST, 1);
    }
    if (self->rows.pairs) {
      add_pair_rows(self, kind, node);
    }
  }
}

static void add_rows(builder *self) {
  const snug_lattice *lattice = self->lattice;
  for (int kind = 0; kind < lattice->kinds; kind++) {
    for (int at_least = 0; at_least <= (lattice->least[kind] > 0); at_least++) {
      for (int node = 0; node < lattice->nodes; node++) {
        add_site(self, kind * lattice->nodes + node);
      }
      end_row(self, at_least ? SNUG_AT_LEAST : SNUG_AT_MOST,
              at_least ? lattice->least[kind] : lattice->most[kind]);
    }
  }
  for (int node = 0; node < lattice->nodes && continues(self); node++) {
    add_node_rows(self, node);
  }
}

static bool number_columns(builder *self) {
  const snug_lattice *lattice = self->lattice;
  size_t sites = (size_t)lattice->kinds * (size_t)lattice->nodes;
  self->column_of = SNUG_NEW(&self->run->arena, int, sites);
  self->site_of = SNUG_NEW(&self->run->arena, int, sites);
  for (int site = 0; !self->run->arena.failed && site < (int)sites; site++) {
    self->column_of[site] = -1;
    if (snug_lattice_allows(lattice, site / lattice->nodes, site % lattice->nodes)) {
      self->site_of[self->column_of[site] = (int)self->size.columns++] = site;
    }
  }
  return !self->run->arena.failed;
}

static void fill_model(builder *self, snug_mip *model, const snug_chosen *start) {
  model->maximise = true;
  model->relaxed = self->rows.relaxed;
  for (int column = 0; column < model->column_count; column++) {
    model->cost[column] = snug_lattice_value(self->lattice, self->site_of[column]);
  }
  for (int32_t i = 0; i < start->count; i++) {
    model->start[self->column_of[start->sites[i]]] = 1;
  }
  model->start = start->shortfall == 0 ? model->start : NULL;
  self->model = model;
  add_rows(self);
}

/* A solver's solution replaces the start unless it is worse. */
static bool take_answer(builder *self, const snug_mip_answer *answer, snug_chosen *chosen) {
  snug_chosen found = {SNUG_NEW(&self->run->arena, int32_t, (size_t)self->model->column_count), 0,
                       0, 0};
  for (int column = 0;
       found.sites && answer->values && !self->rows.relaxed && column < self->model->column_count;
       column++) {
    if (answer->values[column] > 0.5) {
      found.sites[found.count++] = self->site_of[column];
      found.value += self->model->cost[column];
    }
  }
  *chosen = found.count > 0 && !snug_chosen_beats(chosen, found.value, 0) ? found : *chosen;
  return found.sites != NULL;
}

bool snug_grid_mip(snug_run *run, const snug_instance *instance, snug_lattice_options options,
                   snug_circle_rows rows, const snug_mip_request *request, snug_outcome *outcome) {
  snug_lattice lattice;
  builder self = {.run = run, .lattice = &lattice, .rows = rows};
  if (!snug_bound_fill(&run->arena, instance, outcome) ||
      !snug_lattice_build(run, instance, 0, options, &lattice, &outcome->refusal)) {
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
  snug_grid_search search = {&lattice, START_WORK, .enough = INFINITY};
  if (!snug_search_grid(run, &run->arena, &search)) {
    return false;
  }
  fill_model(&self, &model, &search.best);
  snug_mip_answer answer;
  if (!snug_mip_submit(run, &model, request, &answer) ||
      !take_answer(&self, &answer, &search.best)) {
    return false;
  }
  outcome->refusal = answer.failure;
  outcome->grid_bound = model.row_count > 0 ? answer.bound : 0;
  return snug_grid_finish(&run->arena, &lattice, &search.best, outcome);
}
