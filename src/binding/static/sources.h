/* The Lua files of a static build. sources.sh writes the list. */
#pragma once

#include <stddef.h>

typedef struct snug_source {
  const char *module;
  const unsigned char *text;
  size_t length;
} snug_source;

/* Ends with a NULL module. */
extern const snug_source snug_sources[];
