/* The options that every 0-1 model shares. */
#ifndef SNUG_BINDING_MIP_H
#define SNUG_BINDING_MIP_H

#include "binding/call.h"
#include "mip/solver.h"

/* Leaves the export path on the stack, which keeps it alive. */
snug_mip_request snug_call_mip_request(snug_call *call);

#endif
