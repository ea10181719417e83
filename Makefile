# `make` builds, and `make install PREFIX=DIR` installs; neither installs system packages.
# `make demo`, `test`, `lint` and `bench` install the Debian packages that they lack.

PREFIX ?= /usr/local

# Homebrew keeps Lua 5.4 in a folder of its own, a keg, and links only its newest Lua into the usual
# folders. SEARCH_ROOT goes before every folder that is searched by default; the specs set it.
HOMEBREW_PREFIXES := $(HOMEBREW_PREFIX) $(SEARCH_ROOT)/opt/homebrew $(SEARCH_ROOT)/usr/local
KEGS := $(foreach prefix,$(HOMEBREW_PREFIXES),$(prefix)/opt/lua@5.4 $(prefix)/opt/lua)
HEADER_FOLDERS := $(SEARCH_ROOT)/usr/include/lua5.4 \
  $(foreach keg,$(KEGS),$(keg)/include/lua5.4 $(keg)/include/lua $(keg)/include) \
  $(addprefix $(SEARCH_ROOT),/usr/local/include/lua5.4 /opt/homebrew/include/lua5.4 /usr/local/include /usr/include)

headers_in = $(wildcard $(addsuffix /lua.h,$1))

# The version that a lua.h states, such as 5.4. From 5.5 on, LUA_VERSION_NUM is a formula.
version_of = $(shell awk '$$2 == "LUA_VERSION_NUM" && $$3 + 0 { print int($$3 / 100) "." $$3 % 100; exit } \
  $$2 == "LUA_VERSION_MAJOR_N" { major = $$3 } $$2 == "LUA_VERSION_MINOR_N" { print major "." $$3; exit }' '$1')

# A header of Lua 5.4 comes first. Failing that, any other is taken, so that its refusal can name it.
ifeq ($(origin LUA_INCDIR),undefined)
  FOUND_HEADERS := $(call headers_in,$(HEADER_FOLDERS))
  RIGHT_HEADERS := $(foreach header,$(FOUND_HEADERS),$(if $(filter 5.4,$(call version_of,$(header))),$(header)))
  LUA_INCDIR := $(patsubst %/lua.h,%,$(firstword $(RIGHT_HEADERS) $(FOUND_HEADERS)))
endif
LUA_HEADER := $(firstword $(call headers_in,$(LUA_INCDIR)))
HEADER_VERSION := $(if $(LUA_HEADER),$(call version_of,$(LUA_HEADER)))

# A header that states no version may only include the real one, so it is left to the compiler.
CURE = Install the headers of Lua 5.4 (liblua5.4-dev on Debian, lua@5.4 in Homebrew), or set LUA_INCDIR to \
  the folder that holds its lua.h
CHECK_HEADER = $(if $(LUA_HEADER),,$(error lua.h is missing$(if $(LUA_INCDIR), from $(LUA_INCDIR)). $(CURE))) \
  $(if $(filter-out 5.4,$(HEADER_VERSION)),$(error $(LUA_HEADER) is from Lua $(HEADER_VERSION), but snug needs \
  Lua 5.4. $(CURE)))

# If the header is in a keg, the interpreter and the library come from the same one.
KEG := $(firstword $(foreach keg,$(KEGS),$(if $(filter $(keg)/%,$(LUA_HEADER)),$(keg))))
ifneq ($(KEG),)
  LUA ?= $(firstword $(wildcard $(KEG)/bin/lua5.4) $(KEG)/bin/lua)
  LUA_LIBS ?= -L$(KEG)/lib $(if $(wildcard $(KEG)/lib/liblua5.4.*),-llua5.4,-llua)
endif
LUA ?= lua5.4
LUA_LIBS ?= $(shell pkg-config --libs lua5.4 2>/dev/null || echo -llua5.4)

# LuaRocks sets these, and LUA_INCDIR.
CFLAGS ?= -O2
LIBFLAG ?= $(if $(filter Darwin,$(shell uname)),-bundle -undefined dynamic_lookup,-shared)
BINDIR ?= $(PREFIX)/bin
LUADIR ?= $(PREFIX)/share/lua/5.4
LIBDIR ?= $(PREFIX)/lib/lua/5.4
DOCDIR ?= $(PREFIX)/share/doc/snug

BUILD ?= build
SPEC_LUA ?= $(LUA)
NEED = LUA_INCDIR='$(dir $(LUA_HEADER))' sh .ci/need

# Fused multiply-add is off so that every machine rounds alike, and so finds the same layouts.
SNUG_CFLAGS = -std=c11 -D_DEFAULT_SOURCE -D_DARWIN_C_SOURCE -fPIC -fvisibility=hidden -pthread \
  -ffp-contract=off -fno-math-errno -Wall -Wextra $(WERROR) -Isrc $(addprefix -I,$(LUA_INCDIR))

SOURCES := $(filter-out src/binding/static/%,$(wildcard src/*/*.c src/*/*/*.c))
OBJECTS := $(SOURCES:src/%.c=$(BUILD)/objects/%.o)
HEADERS := $(wildcard src/*.h src/*/*.h src/*/*/*.h)
C_FILES := $(HEADERS) $(wildcard src/*/*.c src/*/*/*.c src/*/*.inc src/*/*/*.inc examples/*/*.c spec/*/*.c)
LUA_FILES := $(sort $(shell find lua/snug -name '*.lua'))
MODULE := $(BUILD)/snug/core.so

WITH_SNUG = LUA_PATH_5_4='./lua/?.lua;./lua/?/init.lua;;' LUA_CPATH_5_4='$(BUILD)/?.so;;'

.PHONY: all install dist static install-static host demo test lint format bench clean

all: $(MODULE)

$(MODULE): $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LIBFLAG) $(LDFLAGS) -o $@ $(OBJECTS) -pthread -lm

$(BUILD)/objects/%.o: src/%.c Makefile
	@$(CHECK_HEADER) mkdir -p $(@D)
	$(CC) $(SNUG_CFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

-include $(OBJECTS:.o=.d) $(BUILD)/objects/binding/static/open.d

# The command gets the interpreter that was found. Lua files that an earlier release left behind are
# removed, since `require` would take its search.lua in place of search/init.lua.
install: $(MODULE)
	install -d '$(DESTDIR)$(BINDIR)' '$(DESTDIR)$(LIBDIR)/snug'
	install -m 755 lua/bin/snug '$(DESTDIR)$(BINDIR)/snug'
	sed '1s|lua5.4|$(firstword $(LUA))|' lua/bin/snug >'$(DESTDIR)$(BINDIR)/snug'
	install -m 755 $(MODULE) '$(DESTDIR)$(LIBDIR)/snug/core.so'
	@for folder in $$(cd lua && find snug -type d); do \
	  install -d '$(DESTDIR)$(LUADIR)'/$$folder && \
	  install -m 644 lua/$$folder/*.lua '$(DESTDIR)$(LUADIR)'/$$folder || exit 1; \
	done
	@(cd '$(DESTDIR)$(LUADIR)' && find snug -name '*.lua') | while IFS= read -r file; do \
	  [ -e "lua/$$file" ] || rm '$(DESTDIR)$(LUADIR)'/"$$file" || exit 1; \
	done
ifneq ($(DOCDIR),)
	install -d '$(DESTDIR)$(DOCDIR)'
	umask 022 && cp -R README.md LICENSE docs examples instances '$(DESTDIR)$(DOCDIR)'
endif

# The archive of a release, with the rockspec that builds from it; see docs/install.md.
dist:
	@sh rockspec/dist '$(BUILD)'

# For host applications; see docs/reference/embedding.md.
static: $(BUILD)/libsnug.a

$(BUILD)/objects/sources.o: src/binding/static/sources.sh $(LUA_FILES)
	@mkdir -p $(@D)
	@sh $^ > $(@:.o=.c)
	$(CC) $(SNUG_CFLAGS) $(CFLAGS) -c -o $@ $(@:.o=.c)

$(BUILD)/libsnug.a: $(OBJECTS) $(BUILD)/objects/binding/static/open.o $(BUILD)/objects/sources.o
	rm -f $@
	$(AR) qcs $@ $^

install-static: static
	install -d '$(DESTDIR)$(PREFIX)/include' '$(DESTDIR)$(PREFIX)/lib'
	install -m 644 src/snug.h '$(DESTDIR)$(PREFIX)/include/snug.h'
	install -m 644 $(BUILD)/libsnug.a '$(DESTDIR)$(PREFIX)/lib/libsnug.a'

host: $(BUILD)/host

$(BUILD)/host: examples/host/host.c $(BUILD)/libsnug.a
	$(CC) $(CFLAGS) -Wall -Wextra $(WERROR) -Isrc -I$(LUA_INCDIR) $(LDFLAGS) -o $@ $^ $(LUA_LIBS) -pthread -lm

demo:
	@LUA=$(LUA) $(NEED) build
	@$(MAKE) --no-print-directory -s all
	$(LUA) lua/bin/snug solve instances/bookcase.json -o $(BUILD)/demo.svg
	@echo "The picture is $(BUILD)/demo.svg"

test:
	@LUA=$(LUA) $(NEED) build test
	@$(MAKE) --no-print-directory -s all host $(BUILD)/failing.so $(BUILD)/forking.so $(BUILD)/elementary \
	  $(BUILD)/staircases $(BUILD)/overlaps
	$(WITH_SNUG) $(SPEC_LUA) spec/run.lua $(SPECS)

$(BUILD)/failing.so $(BUILD)/forking.so: $(BUILD)/%.so: spec/support/%.c
	$(CC) $(CFLAGS) -fPIC -Wall -Wextra $(WERROR) -I$(LUA_INCDIR) $(LIBFLAG) -o $@ $<

$(BUILD)/elementary: spec/support/elementary.c $(BUILD)/objects/base/elementary.o
	$(CC) $(SNUG_CFLAGS) $(CFLAGS) -o $@ $^ -lm

$(BUILD)/staircases $(BUILD)/overlaps: $(BUILD)/%: spec/support/%.c $(filter-out $(BUILD)/objects/binding/%,$(OBJECTS))
	$(CC) $(SNUG_CFLAGS) $(CFLAGS) -o $@ $^ -lm

# How far clang-tidy follows the paths through one function; this is its own default.
ANALYZER_NODES ?= 225000
TIDY_FLAGS = $(SNUG_CFLAGS) -Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_NODES)

# These round differently from machine to machine; src/base/elementary.h has the ones to use.
INEXACT_CALLS = \b(a?(sin|cos|tan)h?|atan2|exp(2|m1)?|log(2|10|1p)?|pow|hypot|cbrt)f?\(

# All headers are compiled as one file, which fails if a name has two meanings.
lint:
	@LUA=$(LUA) $(NEED) build lint
	printf '#include "%s"\n' $(HEADERS) | $(CC) $(SNUG_CFLAGS) -Werror -fsyntax-only -x c -
	! grep -rnE '$(INEXACT_CALLS)' src
	clang-format --dry-run --Werror $(C_FILES)
	printf '%s\n' $(SOURCES) src/binding/static/open.c examples/host/host.c | xargs -P 2 -n 8 sh -c 'clang-tidy --quiet "$$@" -- $(TIDY_FLAGS)' tidy
	luacheck --quiet lua lua/bin/snug spec examples rockspec/*.rockspec

# make pictures [PICTURES='NAME...'] draws the manual's pictures afresh.
.PHONY: pictures
pictures: $(MODULE)
	$(WITH_SNUG) $(LUA) examples/pictures/draw.lua docs/pictures $(PICTURES)

format:
	clang-format -i $(C_FILES)

# make bench DATA=FOLDER [BENCH=NAME]; docs/benchmarks.md has the names.
bench:
	@LUA=$(LUA) $(NEED) build bench
	@$(MAKE) --no-print-directory -s all $(BUILD)/stb_rect_pack $(BUILD)/adjacent_ones
	$(WITH_SNUG) $(LUA) examples/bench/run.lua '$(BUILD)' '$(DATA)' $(BENCH)

$(BUILD)/stb_rect_pack: examples/bench/stb_rect_pack.c
	$(CC) -O2 -Wall -Wextra $(WERROR) -o $@ $<

$(BUILD)/adjacent_ones: examples/bench/adjacent_ones.c $(filter-out $(BUILD)/objects/binding/%,$(OBJECTS))
	$(CC) $(SNUG_CFLAGS) -O3 -o $@ $^ -lm

clean:
	rm -rf $(BUILD)
