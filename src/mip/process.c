/* A library may not install signal handlers, and no handler sees SIGKILL, so a second process
 * cleans up after a host that dies. This guard reads a pipe that only the host holds open. It leads
 * a process group, which the program joins. So the guard can kill the program without knowing its
 * id, and Ctrl-C at a terminal reaches only the host, which decides what it means. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* NOLINT: glibc declares its way to close all other files only with this */
#endif

#include "mip/process.h"

#include "mip/tuning.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ; /* NOLINT: POSIX leaves it to the program to declare */

/* The folder comes as an argument, never as part of the script. The second try is for a file that
 * the program made during the first. */
static const char GUARD_SCRIPT[] = "trap '' HUP INT TERM; read -r line; "
                                   "command -p rm -rf -- \"$1\" || command -p rm -rf -- \"$1\"; "
                                   "kill -s KILL 0";

/* A script that wraps a program reports its death by a signal as an exit status above this. */
enum { SIGNAL_STATUS = 128 };

typedef struct launch {
  const char *const *arguments;
  char *const *environment;
  int input; /* a descriptor, or -1 for no input */
  const char *output;
  pid_t group; /* 0 for a new one */
} launch;

static int close_other_files(posix_spawn_file_actions_t *files) {
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)
  return posix_spawn_file_actions_addclosefrom_np(files, STDERR_FILENO + 1);
#else
  enum { MOST_DESCRIPTORS = 65536 }; /* The system's own limit may be too high to count up to. */
  int failure = 0;
  for (int descriptor = STDERR_FILENO + 1; !failure && descriptor < MOST_DESCRIPTORS;
       descriptor++) {
    if (fcntl(descriptor, F_GETFD) == 0) {
      failure = posix_spawn_file_actions_addclose(files, descriptor);
    }
  }
  return failure;
#endif
}

static int arrange_files(posix_spawn_file_actions_t *files, const launch *how) {
  int failure = how->input >= 0 ? posix_spawn_file_actions_adddup2(files, how->input, STDIN_FILENO)
                                : posix_spawn_file_actions_addopen(files, STDIN_FILENO, "/dev/null",
                                                                   O_RDONLY, 0);
  if (!failure) {
    failure = posix_spawn_file_actions_addopen(files, STDOUT_FILENO, how->output,
                                               O_WRONLY | O_CREAT, 0600);
  }
  if (!failure) {
    failure = posix_spawn_file_actions_adddup2(files, STDOUT_FILENO, STDERR_FILENO);
  }
  return failure ? failure : close_other_files(files);
}

/* The child would otherwise block and ignore the same signals as the thread that starts it. */
static int spawn_with_files(const launch *how, const posix_spawn_file_actions_t *files,
                            pid_t *child) {
  posix_spawnattr_t attributes;
  int failure = posix_spawnattr_init(&attributes);
  if (failure) {
    return failure;
  }
  sigset_t none, all;
  sigemptyset(&none);
  sigfillset(&all);
  sigdelset(&all, SIGKILL);
  sigdelset(&all, SIGSTOP);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setpgroup(&attributes, how->group);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);
  failure = posix_spawnp(child, how->arguments[0], files, &attributes,
                         (char *const *)how->arguments, how->environment);
  posix_spawnattr_destroy(&attributes);
  return failure;
}

static int start(const launch *how, pid_t *child) {
  posix_spawn_file_actions_t files;
  int failure = posix_spawn_file_actions_init(&files);
  if (failure) {
    return failure;
  }
  failure = arrange_files(&files, how);
  if (!failure) {
    failure = spawn_with_files(how, &files, child);
  }
  posix_spawn_file_actions_destroy(&files);
  return failure;
}

/* A host that reaps children itself leaves none to wait for, which also means that it has ended.
 * How it ended is then unknown. */
static bool has_ended(pid_t child, int flags, snug_ending *ending) {
  int status = 0;
  pid_t waited = waitpid(child, &status, flags);
  bool killed = WIFSIGNALED(status) || WEXITSTATUS(status) > SIGNAL_STATUS;
  *ending = killed ? SNUG_END_KILLED : SNUG_END_EXITED;
  if (waited < 0) {
    *ending = SNUG_END_UNKNOWN;
  }
  return waited == child || (waited < 0 && errno != EINTR);
}

static void wait_for(pid_t child) {
  snug_ending ending = SNUG_END_UNKNOWN;
  while (!has_ended(child, 0, &ending)) {
    /* A signal cut the wait short, so it is tried again. */
  }
}

snug_guard snug_guard_start(const char *folder) {
  int ends[2];
  if (pipe(ends) != 0) {
    return (snug_guard){.id = 0};
  }
  fcntl(ends[1], F_SETFD, FD_CLOEXEC);
  const char *arguments[] = {"/bin/sh", "-c", GUARD_SCRIPT, "snug-guard", folder, NULL};
  char *no_variables[] = {NULL};
  snug_guard guard = {.pipe_end = ends[1]};
  if (start(&(launch){arguments, no_variables, .input = ends[0], .output = "/dev/null"},
            &guard.id)) {
    guard.id = 0;
    close(ends[1]);
  }
  close(ends[0]);
  return guard;
}

void snug_guard_end(snug_guard guard) {
  if (guard.id > 0) {
    kill(-guard.id, SIGKILL);
    wait_for(guard.id);
    close(guard.pipe_end);
  }
}

snug_program_end snug_run_program(snug_run *run, snug_guard guard, const char *const *arguments,
                                  const char *log) {
  pid_t child = 0;
  launch how = {arguments, environ, .input = -1, .output = log, .group = guard.id};
  snug_program_end end = {.error = start(&how, &child)};
  double started = snug_clock();
  while (!end.error && !has_ended(child, WNOHANG, &end.ending)) {
    if (!snug_run_continues(run, 0)) {
      kill(child, SIGKILL);
      wait_for(child);
      end.ending = SNUG_END_KILLED;
      break;
    }
    double pause =
        fmin(MIP_LONGEST_PAUSE, MIP_SHORTEST_PAUSE + MIP_PAUSE_SHARE * (snug_clock() - started));
    nanosleep(&(struct timespec){.tv_nsec = (long)(pause * 1e9)}, NULL);
  }
  return end;
}
