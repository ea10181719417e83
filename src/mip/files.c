/* Writes a model as an MPS or LP file, and its start as CBC reads it. Numbers are written
 * with a decimal point whatever the host's locale, because that is what the solvers use. */
#include "mip/files.h"

#include "mip/tuning.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MPS_FIELD = 12, TERMS_PER_LINE = 6 };

typedef struct numeral {
  char text[40];
} numeral;

static numeral with_digits(double value, int digits) {
  numeral made = {""};
  char local[sizeof made.text], *out = made.text;
  snprintf(local, sizeof local, "%.*g", digits, value == 0 ? 0 : value); /* never "-0" */
  for (const char *in = local; *in; in++) {
    if (strchr("0123456789e+-", *in)) {
      *out++ = *in;
    } else if (out > made.text && out[-1] != '.') {
      *out++ = '.'; /* The locale's own mark may be several bytes long. */
    }
  }
  return made;
}

/* As many digits as an MPS field holds. Most numbers in a model are 1, which needs no printing. */
static numeral numeral_of(double value) {
  numeral made = value == 1 ? (numeral){"1"} : with_digits(value, MPS_FIELD);
  for (int digits = MPS_FIELD - 1; strlen(made.text) > MPS_FIELD; digits--) {
    made = with_digits(value, digits);
  }
  return made;
}

static bool continues(snug_run *run, int line) {
  return line % MIP_POLL_LINES != 0 || snug_run_continues(run, 0);
}

/* MPS lists the entries by column, so a counting sort orders them first. While it places them,
 * `start[c + 1]` is the next place for column c; afterwards `start[c]` is where column c begins. */
static bool write_columns(snug_run *run, const snug_mip *model, FILE *file) {
  snug_arena scratch = snug_arena_make(run->arena.allocator);
  size_t *start = SNUG_NEW(&scratch, size_t, (size_t)model->column_count + 2);
  int *rows = SNUG_NEW(&scratch, int, model->entry_count);
  double *values = SNUG_NEW(&scratch, double, model->entry_count);
  bool done = !scratch.failed;
  for (size_t i = 0; done && i < model->entry_count; i++) {
    start[model->entry_column[i] + 2]++;
  }
  for (int column = 0; done && column < model->column_count; column++) {
    start[column + 2] += start[column + 1];
  }
  for (int row = 0; done && row < model->row_count && continues(run, row); row++) {
    for (size_t i = snug_mip_row_start(model, row); i < model->rows[row].end; i++) {
      size_t place = start[model->entry_column[i] + 1]++;
      rows[place] = row;
      values[place] = model->entry_value[i];
    }
  }
  for (int column = 0; done && column < model->column_count && snug_run_continues(run, 0);
       column++) {
    fprintf(file, "    C%-7d  COST      %s\n", column,
            numeral_of(model->maximise ? -model->cost[column] : model->cost[column]).text);
    for (size_t i = start[column]; i < start[column + 1]; i++) {
      fprintf(file, "    C%-7d  R%-7d  %s\n", column, rows[i], numeral_of(values[i]).text);
    }
  }
  snug_arena_release(&scratch);
  return done;
}

static bool write_mps(snug_run *run, const snug_mip *model, FILE *file) {
  static const char senses[] = {[SNUG_AT_MOST] = 'L', [SNUG_AT_LEAST] = 'G', [SNUG_EQUAL] = 'E'};
  fputs("NAME          SNUG\nROWS\n N  COST\n", file);
  for (int row = 0; row < model->row_count && continues(run, row); row++) {
    fprintf(file, " %c  R%d\n", senses[model->rows[row].sense], row);
  }
  fputs("COLUMNS\n", file);
  fputs(model->relaxed ? "" : "    MARKER    'MARKER'                 'INTORG'\n", file);
  bool done = write_columns(run, model, file);
  fputs(model->relaxed ? "RHS\n" : "    MARKER    'MARKER'                 'INTEND'\nRHS\n", file);
  for (int row = 0; row < model->row_count && continues(run, row); row++) {
    fprintf(file, "    RHS       R%-7d  %s\n", row, numeral_of(model->rows[row].limit).text);
  }
  fputs("BOUNDS\n", file);
  for (int column = 0; column < model->column_count && continues(run, column); column++) {
    fprintf(file, " UP BOUND     C%-7d  %s\n", column, numeral_of(model->upper[column]).text);
  }
  fputs("ENDATA\n", file);
  return done;
}

static void write_term(FILE *file, size_t place, double value, int column) {
  fprintf(file, "%s %c %s C%d", place > 0 && place % TERMS_PER_LINE == 0 ? "\n  " : "",
          value < 0 ? '-' : '+', numeral_of(fabs(value)).text, column);
}

static void write_lp(snug_run *run, const snug_mip *model, FILE *file) {
  static const char *const senses[] = {
      [SNUG_AT_MOST] = "<=", [SNUG_AT_LEAST] = ">=", [SNUG_EQUAL] = "="};
  fputs(model->maximise ? "Maximize\n COST:" : "Minimize\n COST:", file);
  for (int column = 0; column < model->column_count; column++) {
    write_term(file, (size_t)column, model->cost[column], column);
  }
  fputs("\nSubject To\n", file);
  for (int row = 0; row < model->row_count && continues(run, row); row++) {
    fprintf(file, " R%d:", row);
    for (size_t first = snug_mip_row_start(model, row), i = first; i < model->rows[row].end; i++) {
      write_term(file, i - first, model->entry_value[i], model->entry_column[i]);
    }
    fprintf(file, " %s %s\n", senses[model->rows[row].sense],
            numeral_of(model->rows[row].limit).text);
  }
  fputs("Bounds\n", file);
  for (int column = 0; column < model->column_count; column++) {
    fprintf(file, " 0 <= C%d <= %s\n", column, numeral_of(model->upper[column]).text);
  }
  for (int column = 0; column < model->column_count && !model->relaxed; column++) {
    fprintf(file, "%s C%d\n", column == 0 ? "General\n" : "", column);
  }
  fputs("End\n", file);
}

static void write_start(const snug_mip *model, FILE *file) {
  for (int column = 0; column < model->column_count; column++) {
    fprintf(file, "%d C%d %s\n", column, column, numeral_of(model->start[column]).text);
  }
}

int snug_mip_write(snug_run *run, const snug_mip *model, snug_mip_format format, const char *path) {
  FILE *file = fopen(path, "we");
  if (!file) {
    return errno;
  }
  int failure = 0;
  if (format == SNUG_FORMAT_MPS) {
    failure = write_mps(run, model, file) ? 0 : ENOMEM;
  } else if (format == SNUG_FORMAT_LP) {
    write_lp(run, model, file);
  } else {
    write_start(model, file);
  }
  failure = ferror(file) ? errno : failure;
  return fclose(file) != 0 && !failure ? errno : failure;
}
