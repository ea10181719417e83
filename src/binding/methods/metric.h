/* The `metric` option, and the views that a Lua metric is given. */
#pragma once

#include "binding/call.h"
#include "raster/metric.h"

/* Reads a table of weights or a function. Leaves what a function needs on the stack. */
snug_metric snug_call_metric(snug_call *call);
