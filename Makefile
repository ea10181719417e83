# `make` builds, and `make install PREFIX=DIR` installs; neither installs system packages.
# `make demo`, `test`, `lint` and `bench` install the Debian packages that they lack.

LUA ?= lua5.4
PREFIX ?= /usr/local

# LuaRocks sets these.
CFLAGS ?= -O2
LIBFLAG ?= $(if $(filter Darwin,$(shell uname)),-bundle -undefined dynamic_lookup,-shared)
LUA_INCDIR ?= $(patsubst %/lua.h,%,$(firstword $(wildcard $(addsuffix /lua.h, \
  /usr/include/lua5.4 /usr/local/include/lua5.4 /opt/homebrew/include/lua5.4 \
  /usr/local/include /usr/include))))
LUA_LIBS ?= $(shell pkg-config --libs lua5.4 2>/dev/null || echo -llua5.4)
BINDIR ?= $(PREFIX)/bin
LUADIR ?= $(PREFIX)/share/lua/5.4
LIBDIR ?= $(PREFIX)/lib/lua/5.4

BUILD ?= build
SPEC_LUA ?= $(LUA)
NEED = sh .ci/need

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

.PHONY: all install static install-static host demo test lint format bench clean

all: $(MODULE)

$(MODULE): $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LIBFLAG) $(LDFLAGS) -o $@ $(OBJECTS) -pthread -lm

$(BUILD)/objects/%.o: src/%.c Makefile
	$(if $(LUA_INCDIR),,$(error lua.h is missing: install the Lua 5.4 headers (liblua5.4-dev on \
	  Debian) or set LUA_INCDIR))
	@mkdir -p $(@D)
	$(CC) $(SNUG_CFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

-include $(OBJECTS:.o=.d) $(BUILD)/objects/binding/static/open.d

install: $(MODULE)
	install -d '$(DESTDIR)$(BINDIR)' '$(DESTDIR)$(LIBDIR)/snug'
	install -m 755 lua/bin/snug '$(DESTDIR)$(BINDIR)/snug'
	install -m 755 $(MODULE) '$(DESTDIR)$(LIBDIR)/snug/core.so'
	@for folder in $$(cd lua && find snug -type d); do \
	  install -d '$(DESTDIR)$(LUADIR)'/$$folder && \
	  install -m 644 lua/$$folder/*.lua '$(DESTDIR)$(LUADIR)'/$$folder || exit 1; \
	done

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
