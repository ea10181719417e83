#include "mip/solution.h"

#include <math.h>
#include <string.h>

enum { LINE = 512 };

static bool starts_with(const char *text, const char *start) {
  return strncmp(text, start, strlen(start)) == 0;
}

static bool set_value(const snug_mip *model, double *values, double column, double value) {
  if (!(column >= 0 && column < model->column_count) || isnan(value)) {
    return false;
  }
  values[(int)column] = value;
  return true;
}

/* A status line, then "index name value cost" for each variable that is not zero. */
bool snug_read_cbc_solution(FILE *file, const snug_mip *model, double *values,
                            snug_mip_answer *answer) {
  char line[LINE];
  if (!fgets(line, LINE, file)) {
    return false;
  }
  answer->optimal = starts_with(line, "Optimal");
  answer->infeasible = starts_with(line, "Infeasible") || starts_with(line, "Integer infeasible");
  if (!answer->optimal &&
      (!starts_with(line, "Stopped on") || strstr(line, "no integer solution") || model->relaxed)) {
    return answer->infeasible || starts_with(line, "Stopped on") ||
           starts_with(line, "Status unknown");
  }
  while (fgets(line, LINE, file)) {
    const char *at = strchr(line, 'C');
    if (!at) {
      return false;
    }
    at++;
    double column = snug_read_decimal(&at);
    if (!set_value(model, values, column, snug_read_decimal(&at))) {
      return false;
    }
  }
  answer->values = values;
  return true;
}

static const char *skip_fields(const char *text, int count) {
  while (count-- > 0) {
    text += strcspn(text, " ");
    text += strspn(text, " ");
  }
  return text;
}

/* "s mip ROWS COLUMNS STATUS OBJECTIVE" and "j COLUMN VALUE", with the status o, f, n or u. For a
 * relaxed model, "s bas ROWS COLUMNS PRIMAL DUAL OBJECTIVE" and "j COLUMN STATE VALUE DUAL". */
bool snug_read_glpk_solution(FILE *file, const snug_mip *model, double *values,
                             snug_mip_answer *answer) {
  char line[LINE];
  bool feasible = false, has_status = false;
  while (fgets(line, LINE, file) && line[0] != 'e') {
    if (starts_with(line, model->relaxed ? "s bas " : "s mip ")) {
      char status = *skip_fields(line, 4);
      has_status = true;
      feasible = status == 'o' || status == 'f';
      answer->optimal = model->relaxed ? feasible && *skip_fields(line, 5) == 'f' : status == 'o';
      answer->infeasible = status == 'n';
    } else if (line[0] == 'j') {
      const char *column = skip_fields(line, 1), *value = skip_fields(line, 2 + model->relaxed);
      if (!set_value(model, values, snug_read_decimal(&column) - 1, snug_read_decimal(&value))) {
        return false;
      }
    }
  }
  answer->values = feasible ? values : NULL;
  return has_status && !feof(file);
}

double snug_read_cbc_bound(FILE *log) {
  static const char label[] = "Lower bound:";
  char line[LINE];
  double bound = NAN;
  while (fgets(line, LINE, log)) {
    const char *at = line + sizeof label - 1;
    bound = starts_with(line, label) ? snug_read_decimal(&at) : bound;
  }
  return bound;
}
