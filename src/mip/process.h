/* Runs a program as a child, without a shell. */
#ifndef SNUG_MIP_PROCESS_H
#define SNUG_MIP_PROCESS_H

#include "base/run.h"

/* Finds `arguments[0]` on the PATH, sends its output to the file `log`, and waits. When the run
 * stops, the child is killed; either way it is gone on return. Returns 0, or the errno value of why
 * it could not start. */
int snug_run_program(snug_run *run, const char *const *arguments, const char *log);

#endif
