rockspec_format = "3.0"
package = "snug"
version = "scm-1"

-- Build from a checkout: luarocks --lua-version 5.4 make rockspec/snug-scm-1.rockspec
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
}
