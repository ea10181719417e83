/* The GA's settings, for the methods that use it. */
#pragma once

#include "binding/call.h"
#include "ga/ga.h"

/* Reads the `ga` option. Leaves what its callback needs on the stack. */
snug_ga_settings snug_call_ga_settings(snug_call *call);
