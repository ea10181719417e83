/* Runs a program as a child, without a shell. */
#pragma once

#include "base/run.h"

/* Finds `arguments[0]` on the PATH, sends its output to the file `log`, and waits. When the run
 * stops, the child is killed; either way it is gone on return. Returns 0, or the errno value of why
 * it could not start. */
int snug_run_program(snug_run *run, const char *const *arguments, const char *log);
