#include "mip/solver.h"

#include "mip/process.h"
#include "mip/solution.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MODEL, START, SOLUTION, LOG, FILE_COUNT, PATH_LENGTH = 1024, MESSAGE_LENGTH = 1400 };

/* A solver looks at its clock only now and then, and needs time to write its answer. */
static const double SOLVERS_SHARE = 0.85;

static const char *const PROGRAMS[] = {"cbc", "glpsol"};

typedef struct errand {
  snug_run *run;
  const snug_mip *model;
  const snug_mip_request *request;
  snug_mip_answer *answer;
  char folder[PATH_LENGTH], paths[FILE_COUNT][PATH_LENGTH + 16];
  char *message;
  double *values;
  double allowed_seconds;
} errand;

static void fail(errand *self, const char *what, const char *detail, int error) {
  char reason[200] = "";
  if (error) {
    strerror_r(error, reason, sizeof reason);
  }
  snprintf(self->message, MESSAGE_LENGTH, "%s%s%s%s", what, detail, error ? ": " : "", reason);
  self->answer->failure = self->message;
}

static bool make_folder(errand *self) {
  static const char *const names[] = {"model.mps", "start.txt", "solution.txt", "log.txt"};
  const char *parent = getenv("TMPDIR");
  parent = parent && parent[0] == '/' && strlen(parent) < PATH_LENGTH - 16 ? parent : "/tmp";
  snprintf(self->folder, PATH_LENGTH, "%s/snug-XXXXXX", parent);
  if (!mkdtemp(self->folder)) {
    fail(self, "cannot make a folder in ", parent, errno);
    return false;
  }
  for (int i = 0; i < FILE_COUNT; i++) {
    snprintf(self->paths[i], sizeof self->paths[i], "%s/%s", self->folder, names[i]);
  }
  return true;
}

static int launch(errand *self) {
  const snug_run *run = self->run;
  char seconds[32], threads[16], seed[16];
  double milliseconds = fmin(1e12, fmax(1, 1000 * SOLVERS_SHARE * (run->deadline - snug_clock())));
  if (self->request->solver == SNUG_GLPK) {
    snprintf(seconds, sizeof seconds, "%.0f", fmin(2e6, fmax(1, floor(milliseconds / 1000))));
    return snug_run_program(self->run,
                            (const char *[]){"glpsol", "--freemps", self->paths[MODEL], "--tmlim",
                                             seconds, "--write", self->paths[SOLUTION], NULL},
                            self->paths[LOG]);
  }
  snprintf(seconds, sizeof seconds, "%.0fe-3", milliseconds);
  snprintf(threads, sizeof threads, "%d", run->threads > 1 ? (int)fmin(run->threads, 99) : 0);
  snprintf(seed, sizeof seed, "%u", (unsigned)(run->seed % 2000000000) + 1);
  const char *arguments[20] = {
      "cbc",   self->paths[MODEL], "-timeMode", "elapsed",        "-seconds",
      seconds, "-threads",         threads,     "-randomCbcSeed", seed};
  int count = 10;
  if (self->model->start && !self->model->relaxed) {
    arguments[count++] = "-mipstart";
    arguments[count++] = self->paths[START];
  }
  arguments[count++] = "-solve";
  arguments[count++] = "-solution";
  arguments[count] = self->paths[SOLUTION];
  return snug_run_program(self->run, arguments, self->paths[LOG]);
}

static void read_bound(errand *self) {
  const snug_mip *model = self->model;
  snug_mip_answer *answer = self->answer;
  if (answer->optimal) {
    answer->bound = 0;
    for (int i = 0; i < model->column_count; i++) {
      answer->bound += model->cost[i] * (model->relaxed ? self->values[i] : round(self->values[i]));
    }
    return;
  }
  FILE *log = self->request->solver == SNUG_CBC && !model->relaxed && !answer->infeasible
                  ? fopen(self->paths[LOG], "re")
                  : NULL;
  if (log) {
    /* It is printed to three decimals. */
    answer->bound = (model->maximise ? -1 : 1) * (snug_read_cbc_bound(log) - 1e-3);
    fclose(log);
  }
}

static void read_answer(errand *self) {
  const char *program = PROGRAMS[self->request->solver];
  snug_mip_answer *answer = self->answer;
  FILE *file = fopen(self->paths[SOLUTION], "re");
  bool understood = file && (self->request->solver == SNUG_CBC ? snug_read_cbc_solution
                                                               : snug_read_glpk_solution)(
                                file, self->model, self->values, answer);
  if (file) {
    fclose(file);
  }
  /* A claim that there is no solution is not trusted from a solver that ran into its time limit. */
  bool hurried = self->run->deadline - snug_clock() < (1 - SOLVERS_SHARE) * self->allowed_seconds;
  answer->infeasible &= !hurried;
  if (!understood) {
    fail(self, "got no readable solution from ", program, 0);
  } else if (answer->values && !snug_mip_allows(self->model, answer->values)) {
    answer->values = NULL;
    if (answer->optimal) {
      fail(self, "got a solution that breaks the model from ", program, 0);
    }
  } else {
    read_bound(self);
  }
  if (!answer->failure && !answer->optimal && !answer->infeasible) {
    snug_run_stop(self->run, SNUG_STOP_TIME);
  }
}

static void solve(errand *self) {
  static const char *const advice[] = {
      "needs the program cbc; install CBC (Debian's coinor-cbc), or choose solver = \"glpk\"",
      "needs the program glpsol; install GLPK (Debian's glpk-utils), or choose solver = \"cbc\""};
  int error = snug_mip_write(self->run, self->model, SNUG_FORMAT_MPS, self->paths[MODEL]);
  if (!error && self->model->start) {
    error = snug_mip_write(self->run, self->model, SNUG_FORMAT_START, self->paths[START]);
  }
  if (error) {
    fail(self, "cannot write its model in ", self->folder, error);
    return;
  }
  self->allowed_seconds = self->run->deadline - snug_clock();
  error = snug_run_stopped(self->run) ? 0 : launch(self);
  if (error == ENOENT) {
    fail(self, advice[self->request->solver], "", 0);
  } else if (error) {
    fail(self, "cannot start ", PROGRAMS[self->request->solver], error);
  } else if (!snug_run_stopped(self->run)) {
    read_answer(self);
  }
}

bool snug_mip_submit(snug_run *run, const snug_mip *model, const snug_mip_request *request,
                     snug_mip_answer *answer) {
  *answer = (snug_mip_answer){.bound = NAN};
  errand self = {run,
                 model,
                 request,
                 answer,
                 .message = SNUG_NEW(&run->arena, char, MESSAGE_LENGTH),
                 .values = SNUG_NEW(&run->arena, double, (size_t)model->column_count)};
  if (run->arena.failed) {
    return false;
  }
  if (request->export_path) {
    int error = snug_mip_write(run, model, request->export_format, request->export_path);
    if (error) {
      fail(&self, "cannot write", "", error);
    }
  } else if (model->row_count > 0 && !snug_run_stopped(run) && make_folder(&self)) {
    solve(&self);
    for (int i = 0; i < FILE_COUNT; i++) {
      unlink(self.paths[i]);
    }
    rmdir(self.folder);
  }
  return true;
}
