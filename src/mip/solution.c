#include "mip/solution.h"

#include "base/elementary.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { LINE_LENGTH = 512 };

/* CBC prints a number of at least this size where it has none. */
static const double CBC_INFINITY = 1e30;

static bool starts_with(const char *text, const char *start) {
  return strncmp(text, start, strlen(start)) == 0;
}

/* Appends the digits at `*text` to `*value`, and moves past them. Returns how many there were. */
static int read_digits(const char **text, double *value) {
  int count = 0;
  for (; isdigit((unsigned char)**text); (*text)++) {
    *value = 10 * *value + (**text - '0');
    count++;
  }
  return count;
}

/* Moves past one character, if it is among these. */
static bool skip_one(const char **text, const char *characters) {
  bool found = strspn(*text, characters) > 0;
  *text += found ? 1 : 0;
  return found;
}

typedef struct decimal {
  double value;      /* NaN if there was no number */
  double last_place; /* what a one in its last digit is worth */
} decimal;

/* Reads a number and moves past it. Unlike strtod, it ignores the locale. */
static decimal read_printed(const char **text) {
  *text += strspn(*text, " \t");
  double sign = **text == '-' ? -1 : 1, value = 0;
  skip_one(text, "+-");
  int digits = read_digits(text, &value);
  int decimals = skip_one(text, ".") ? read_digits(text, &value) : 0;
  double exponent = skip_one(text, "eE") ? read_printed(text).value : 0;
  value = sign * value / snug_pow(10, decimals) * snug_pow(10, exponent);
  return (decimal){digits + decimals > 0 ? value : NAN, snug_pow(10, exponent - decimals)};
}

static double read_decimal(const char **text) {
  return read_printed(text).value;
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
  char line[LINE_LENGTH];
  if (!fgets(line, LINE_LENGTH, file)) {
    return false;
  }
  answer->optimal = starts_with(line, "Optimal");
  answer->infeasible = starts_with(line, "Infeasible") || starts_with(line, "Integer infeasible");
  bool stopped = starts_with(line, "Stopped on");
  bool stopped_with_solution = stopped && !model->relaxed && !strstr(line, "no integer solution");
  if (!answer->optimal && !stopped_with_solution) {
    return answer->infeasible || stopped || starts_with(line, "Status unknown");
  }
  while (fgets(line, LINE_LENGTH, file)) {
    const char *at = strchr(line, 'C');
    if (!at) {
      return false;
    }
    at++;
    double column = read_decimal(&at);
    if (!set_value(model, values, column, read_decimal(&at))) {
      return false;
    }
  }
  answer->values = values;
  return true;
}

static const char *skip_fields(const char *text, int count) {
  for (int i = 0; i < count; i++) {
    text += strcspn(text, " ");
    text += strspn(text, " ");
  }
  return text;
}

/* "s mip ROWS COLUMNS STATUS OBJECTIVE" and "j COLUMN VALUE", with the status o, f, n or u. For a
 * relaxed model, "s bas ROWS COLUMNS PRIMAL DUAL OBJECTIVE" and "j COLUMN STATE VALUE DUAL". */
bool snug_read_glpk_solution(FILE *file, const snug_mip *model, double *values,
                             snug_mip_answer *answer) {
  char line[LINE_LENGTH];
  bool feasible = false, has_status = false;
  while (fgets(line, LINE_LENGTH, file) && line[0] != 'e') {
    if (starts_with(line, model->relaxed ? "s bas " : "s mip ")) {
      char status = *skip_fields(line, 4);
      has_status = true;
      feasible = status == 'o' || status == 'f';
      answer->optimal = model->relaxed ? feasible && *skip_fields(line, 5) == 'f' : status == 'o';
      answer->infeasible = status == 'n';
    } else if (line[0] == 'j') {
      const char *column = skip_fields(line, 1), *value = skip_fields(line, model->relaxed ? 3 : 2);
      if (!set_value(model, values, read_decimal(&column) - 1, read_decimal(&value))) {
        return false;
      }
    }
  }
  answer->values = feasible ? values : NULL;
  return has_status && !feof(file);
}

double snug_read_cbc_bound(FILE *log) {
  static const char label[] = "Lower bound:";
  char line[LINE_LENGTH];
  double bound = NAN;
  while (fgets(line, LINE_LENGTH, log)) {
    if (starts_with(line, label)) {
      const char *at = line + sizeof label - 1;
      decimal printed = read_printed(&at);
      bound = printed.value - printed.last_place;
    }
  }
  return fabs(bound) < CBC_INFINITY ? bound : NAN;
}
