/* Runs a program as a child, and sees that neither it nor its folder outlives the host. */
#pragma once

#include "base/run.h"

#include <sys/types.h>

/* A process that waits for the host to die, and then removes a folder and kills the programs that
 * were run under it. */
typedef struct snug_guard {
  pid_t id; /* also of its process group; 0 if it could not start, and programs run unguarded */
  int pipe_end;
} snug_guard;

snug_guard snug_guard_start(const char *folder);

/* Ends the guard and whatever its programs left running. The folder is then the caller's again. */
void snug_guard_end(snug_guard guard);

/* How a program ended is unknown in a host that reaps all children itself. */
typedef enum snug_ending { SNUG_END_EXITED, SNUG_END_KILLED, SNUG_END_UNKNOWN } snug_ending;

typedef struct snug_program_end {
  int error; /* the errno value of why it could not start, or 0 */
  snug_ending ending;
} snug_program_end;

/* Finds `arguments[0]` on the PATH, sends its output to the file `log`, and waits. When the run
 * stops, the child is killed; either way it is gone on return. */
snug_program_end snug_run_program(snug_run *run, snug_guard guard, const char *const *arguments,
                                  const char *log);
