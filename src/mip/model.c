#include "mip/model.h"

#include "geom/tolerance.h"

#include <math.h>
#include <stdio.h>

static const char *describe_size(snug_arena *arena, snug_mip_size size) {
  enum { LENGTH = 400 };
  char *text = SNUG_NEW(arena, char, LENGTH);
  if (text) {
    snprintf(text, LENGTH,
             "would need a model of %s%.0f variables, %.0f rows and %.0f coefficients; the limits "
             "are %.0f, %.0f and %.0f",
             size.at_least ? "more than " : "", size.columns, size.rows, size.entries,
             SNUG_MIP_MOST_LINES, SNUG_MIP_MOST_LINES, SNUG_MIP_MOST_ENTRIES);
  }
  return text;
}

bool snug_mip_init(snug_arena *arena, snug_mip_size size, snug_mip *model, const char **refusal) {
  if (size.at_least || fmax(size.columns, size.rows) > SNUG_MIP_MOST_LINES ||
      size.entries > SNUG_MIP_MOST_ENTRIES) {
    *refusal = describe_size(arena, size);
    return *refusal != NULL;
  }
  *model = (snug_mip){.column_count = (int)size.columns,
                      .cost = SNUG_NEW(arena, double, (size_t)size.columns),
                      .upper = SNUG_NEW(arena, double, (size_t)size.columns),
                      .start = SNUG_NEW(arena, double, (size_t)size.columns),
                      .rows = SNUG_NEW(arena, snug_mip_row, (size_t)size.rows),
                      .entry_column = SNUG_NEW(arena, int, (size_t)size.entries + 1),
                      .entry_value = SNUG_NEW(arena, double, (size_t)size.entries + 1)};
  for (int i = 0; !arena->failed && i < model->column_count; i++) {
    model->upper[i] = 1;
  }
  return !arena->failed;
}

void snug_mip_end_row(snug_mip *model, snug_sense sense, double limit) {
  if (model->entry_count > snug_mip_row_start(model, model->row_count)) {
    model->rows[model->row_count++] = (snug_mip_row){model->entry_count, sense, limit};
  }
}

bool snug_mip_allows(const snug_mip *model, const double *values) {
  for (int i = 0; i < model->column_count; i++) {
    if (!(values[i] >= -SNUG_MIP_FEASIBILITY &&
          values[i] <= model->upper[i] + SNUG_MIP_FEASIBILITY) ||
        (!model->relaxed && fabs(values[i] - round(values[i])) > SNUG_MIP_FEASIBILITY)) {
      return false;
    }
  }
  for (int row = 0; row < model->row_count; row++) {
    double excess = -model->rows[row].limit;
    for (size_t i = snug_mip_row_start(model, row); i < model->rows[row].end; i++) {
      double value = values[model->entry_column[i]];
      excess += model->entry_value[i] * (model->relaxed ? value : round(value));
    }
    snug_sense sense = model->rows[row].sense;
    if ((sense != SNUG_AT_LEAST && excess > SNUG_MIP_FEASIBILITY) ||
        (sense != SNUG_AT_MOST && excess < -SNUG_MIP_FEASIBILITY)) {
      return false;
    }
  }
  return true;
}
