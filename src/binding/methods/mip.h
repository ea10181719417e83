/* The options that every 0-1 model shares. */
#pragma once

#include "binding/call.h"
#include "mip/solver.h"

/* Leaves the export path on the stack, which keeps it alive. */
snug_mip_request snug_call_mip_request(snug_call *call);
