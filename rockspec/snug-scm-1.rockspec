rockspec_format = "3.0"
package = "snug"
version = "scm-1"

-- `luarocks make`, run at the root of a checkout, ignores this URL. `luarocks build` and `pack` need
-- an absolute one, and rockspec/locate prints this file with that filled in.
source = { url = "git+file://." }

description = {
  summary = "Two-dimensional packing for Lua, with solver cores in C",
  license = "MIT",
}

supported_platforms = { "unix" }

dependencies = {
  "lua >= 5.4, < 5.5",
  "lpeg >= 1.0",
  "dkjson >= 2.5",
  "argparse >= 0.7",
}

-- The Makefile is the only build, so there is no second list of files to keep up.
build = {
  type = "make",
  variables = {
    BUILD = "build/rock",
    CFLAGS = "$(CFLAGS)",
    LIBFLAG = "$(LIBFLAG)",
    LUA_INCDIR = "$(LUA_INCDIR)",
    BINDIR = "$(BINDIR)",
    LUADIR = "$(LUADIR)",
    LIBDIR = "$(LIBDIR)",
  },
  -- With no folder named, LuaRocks keeps the README and the licence; naming one would drop them.
  copy_directories = {},
}
