/* Submits a model to CBC or GLPK: it writes the model into a private folder, runs the program on
 * it, and reads the solution back. The solver is not trusted, so a solution is passed on only if
 * the model allows it. Whatever happens, the folder is removed and the child has ended. */
#include "mip/solver.h"

#include "mip/objective.h"
#include "mip/process.h"
#include "mip/solution.h"
#include "mip/tuning.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MODEL, START, SOLUTION, LOG, FILE_COUNT };
enum { PATH_LENGTH = 1024, NAME_LENGTH = 16, MESSAGE_LENGTH = 1400 };

/* The most that the programs accept in their arguments. */
static const double CBC_MOST_MILLISECONDS = 1e12, CBC_MOST_THREADS = 99, GLPK_MOST_SECONDS = 2e6;
enum { CBC_SEEDS = 2000000000 };

static const char *const PROGRAMS[] = {[SNUG_CBC] = "cbc", [SNUG_GLPK] = "glpsol"};

typedef struct submission {
  snug_run *run;
  const snug_mip *model;
  const snug_mip_request *request;
  snug_mip_answer *answer;
  char folder[PATH_LENGTH], paths[FILE_COUNT][PATH_LENGTH + NAME_LENGTH];
  snug_guard guard;
  char *message;
  double *values;
  double seconds_left; /* when the solver was started */
} submission;

static void fail(submission *self, const char *what, const char *detail, int error) {
  char reason[200] = "";
  if (error) {
    strerror_r(error, reason, sizeof reason);
  }
  snprintf(self->message, MESSAGE_LENGTH, "%s%s%s%s", what, detail, error ? ": " : "", reason);
  self->answer->failure = self->message;
}

static bool make_folder(submission *self) {
  static const char *const names[] = {"model.mps", "start.txt", "solution.txt", "log.txt"};
  const char *parent = getenv("TMPDIR");
  parent =
      parent && parent[0] == '/' && strlen(parent) < PATH_LENGTH - NAME_LENGTH ? parent : "/tmp";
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

static snug_program_end run_glpk(submission *self) {
  char seconds[32];
  double allowed = floor(MIP_TIME_SHARE * self->seconds_left);
  snprintf(seconds, sizeof seconds, "%.0f", fmin(GLPK_MOST_SECONDS, fmax(1, allowed)));
  const char *arguments[] = {"glpsol", "--freemps", self->paths[MODEL],    "--tmlim",
                             seconds,  "--write",   self->paths[SOLUTION], NULL};
  return snug_run_program(self->run, self->guard, arguments, self->paths[LOG]);
}

static snug_program_end run_cbc(submission *self) {
  snug_run *run = self->run;
  char seconds[32], threads[16], seed[16];
  /* An exponent stands in for the decimal point, which would depend on the locale. */
  double milliseconds = fmax(1, 1000 * MIP_TIME_SHARE * self->seconds_left);
  snprintf(seconds, sizeof seconds, "%.0fe-3", fmin(CBC_MOST_MILLISECONDS, milliseconds));
  snprintf(threads, sizeof threads, "%.0f",
           run->threads > 1 ? fmin(run->threads, CBC_MOST_THREADS) : 0);
  snprintf(seed, sizeof seed, "%u", (unsigned)(run->seed % CBC_SEEDS) + 1);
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
  return snug_run_program(run, self->guard, arguments, self->paths[LOG]);
}

static double logged_bound(const submission *self) {
  const snug_mip *model = self->model;
  bool is_logged =
      self->request->solver == SNUG_CBC && !model->relaxed && !self->answer->infeasible;
  FILE *log = is_logged ? fopen(self->paths[LOG], "re") : NULL;
  if (!log) {
    return NAN;
  }
  double bound = (model->maximise ? -1 : 1) * snug_read_cbc_bound(log);
  fclose(log);
  return bound;
}

static void read_bound(submission *self) {
  const snug_mip *model = self->model;
  snug_mip_answer *answer = self->answer;
  double bound = answer->optimal ? snug_mip_optimum_bound(model, self->values) : logged_bound(self);
  bound = snug_mip_checked_bound(model, bound, model->start);
  answer->bound = snug_mip_checked_bound(model, bound, answer->values);
}

/* A solver that may have been killed is not blamed for a missing or broken answer. */
static void read_answer(submission *self, snug_ending ending) {
  const char *program = PROGRAMS[self->request->solver];
  snug_mip_answer *answer = self->answer;
  FILE *file = fopen(self->paths[SOLUTION], "re");
  bool understood = false;
  if (file) {
    understood = self->request->solver == SNUG_CBC
                     ? snug_read_cbc_solution(file, self->model, self->values, answer)
                     : snug_read_glpk_solution(file, self->model, self->values, answer);
    fclose(file);
  }
  /* A claim that there is no solution is not trusted from a solver that ran into its time limit. */
  bool timed_out = self->run->deadline - snug_clock() < (1 - MIP_TIME_SHARE) * self->seconds_left;
  answer->infeasible &= !timed_out;
  bool allowed = understood && (!answer->values || snug_mip_allows(self->model, answer->values));
  if (ending == SNUG_END_UNKNOWN && !allowed) {
    *answer = (snug_mip_answer){.bound = NAN};
    return;
  }
  if (!understood) {
    fail(self, "got no readable solution from ", program, 0);
  } else if (!allowed) {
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

static void solve(submission *self) {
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
  self->seconds_left = self->run->deadline - snug_clock();
  if (snug_run_stopped(self->run)) {
    return;
  }
  snug_program_end end = self->request->solver == SNUG_CBC ? run_cbc(self) : run_glpk(self);
  if (end.error == ENOENT) {
    fail(self, advice[self->request->solver], "", 0);
  } else if (end.error) {
    fail(self, "cannot start ", PROGRAMS[self->request->solver], end.error);
  } else if (end.ending != SNUG_END_KILLED && !snug_run_stopped(self->run)) {
    read_answer(self, end.ending);
  }
}

static void solve_in_folder(submission *self) {
  if (!make_folder(self)) {
    return;
  }
  self->guard = snug_guard_start(self->folder);
  solve(self);
  for (int i = 0; i < FILE_COUNT; i++) {
    unlink(self->paths[i]);
  }
  rmdir(self->folder);
  snug_guard_end(self->guard);
}

bool snug_mip_submit(snug_run *run, const snug_mip *model, const snug_mip_request *request,
                     snug_mip_answer *answer) {
  *answer = (snug_mip_answer){.bound = NAN};
  snug_mip scaled = *model;
  scaled.cost = SNUG_NEW(&run->arena, double, (size_t)model->column_count);
  submission self = {.run = run, .model = &scaled, .request = request, .answer = answer};
  self.message = SNUG_NEW(&run->arena, char, MESSAGE_LENGTH);
  self.values = SNUG_NEW(&run->arena, double, (size_t)model->column_count);
  if (run->arena.failed) {
    return false;
  }
  if (request->export_path) {
    int error = snug_mip_write(run, model, request->export_format, request->export_path);
    if (error) {
      fail(&self, "cannot write", "", error);
    }
  } else if (model->row_count > 0 && !snug_run_stopped(run)) {
    int exponent = snug_mip_scale_costs(model, scaled.cost);
    solve_in_folder(&self);
    answer->bound = ldexp(answer->bound, -exponent);
  }
  return true;
}
