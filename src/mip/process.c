#include "mip/process.h"

#include "mip/tuning.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <time.h>

extern char **environ; /* NOLINT: POSIX leaves it to the program to declare */

static int start(const char *const *arguments, const char *log, pid_t *child) {
  posix_spawn_file_actions_t files;
  int failure = posix_spawn_file_actions_init(&files);
  if (failure) {
    return failure;
  }
  failure = posix_spawn_file_actions_addopen(&files, 0, "/dev/null", O_RDONLY, 0);
  if (!failure) {
    failure = posix_spawn_file_actions_addopen(&files, 1, log, O_WRONLY | O_CREAT, 0600);
  }
  if (!failure) {
    failure = posix_spawn_file_actions_adddup2(&files, 1, 2);
  }
  if (!failure) {
    failure = posix_spawnp(child, arguments[0], &files, NULL, (char *const *)arguments, environ);
  }
  posix_spawn_file_actions_destroy(&files);
  return failure;
}

/* A host that reaps children itself leaves none to wait for, which also means that it has ended. */
static bool has_ended(pid_t child, int flags) {
  pid_t waited = waitpid(child, NULL, flags);
  return waited == child || (waited < 0 && errno != EINTR);
}

int snug_run_program(snug_run *run, const char *const *arguments, const char *log) {
  pid_t child = 0;
  int failure = start(arguments, log, &child);
  double started = snug_clock();
  while (!failure && !has_ended(child, WNOHANG)) {
    if (!snug_run_continues(run, 0)) {
      kill(child, SIGKILL);
      while (!has_ended(child, 0)) {
      }
      break;
    }
    double pause =
        fmin(MIP_LONGEST_PAUSE, MIP_SHORTEST_PAUSE + MIP_PAUSE_SHARE * (snug_clock() - started));
    nanosleep(&(struct timespec){.tv_nsec = (long)(pause * 1e9)}, NULL);
  }
  return failure;
}
