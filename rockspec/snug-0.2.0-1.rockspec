rockspec_format = "3.0"
package = "snug"
version = "0.2.0-1"

-- `make dist` writes this archive. LuaRocks looks for it in the current folder.
source = { url = "file://snug-0.2.0.tar.gz", dir = "snug-0.2.0" }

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
    DOCDIR = "$(PREFIX)",
  },
  -- The Makefile puts the README, the licence, docs, examples and instances in the rock's own folder. Unless
  -- one is named here, LuaRocks adds a folder with only the README, and `luarocks doc` shows that instead.
  copy_directories = { "docs" },
}
