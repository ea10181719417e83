/* The C instance of a validated problem, as a Lua value. */
#ifndef SNUG_BINDING_INSTANCE_H
#define SNUG_BINDING_INSTANCE_H

#include "binding/values.h"
#include "geom/instance.h"

const snug_instance *snug_check_instance(lua_State *L, int index);

#endif
