/* Reads the GA's settings, and runs it on a Lua objective for `snug.ga`. Building a table for a
 * callback may raise an error, so that happens inside the protected call, in a `pass_` function. */
#include "binding/methods/ga.h"

#include "binding/module.h"

/* What one call of a Lua objective is charged. */
static const double OBJECTIVE_WORK = 500;

/* The random streams of the GA itself, and of Lua operators. */
enum { GA_STREAM, OPERATOR_STREAM };

/* A Lua function on the call's stack, and what to pass it next. */
typedef struct hook {
  snug_call *call;
  int slot;
  const snug_ga_state *state;
  bool carry_on; /* the answer of `on_generation` */
} hook;

static void push_genes(lua_State *L, const int64_t *genes, int count) {
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++) {
    lua_pushinteger(L, genes[i]);
    lua_rawseti(L, -2, i + 1);
  }
}

/* Pushes the order and then the integers, if there are any of each. Returns how many lists. */
static int push_individual(lua_State *L, const snug_ga_state *state) {
  int orders = state->order_count, integers = state->gene_count - orders;
  if (orders == 0) {
    push_genes(L, state->best, integers);
    return 1;
  }
  push_genes(L, state->best, orders);
  if (integers == 0) {
    return 1;
  }
  push_genes(L, state->best + orders, integers);
  return 2;
}

/* Fills in the table on top of the stack. */
static void set_state(lua_State *L, const snug_ga_state *state) {
  snug_set_number(L, "generation", state->generation);
  snug_set_number(L, "evaluations", (double)state->evaluations);
  if (state->best) {
    if (push_individual(L, state) == 2) {
      lua_setfield(L, -2, "turns");
    }
    lua_setfield(L, -2, "best");
    snug_set_number(L, "value", state->score.value);
    snug_set_number(L, "violation", state->score.violation);
  }
}

static int pass_state(lua_State *L) {
  const hook *self = lua_touserdata(L, 1);
  lua_newtable(L);
  set_state(L, self->state);
  lua_call(L, 1, 1);
  return 1;
}

static int pass_genes(lua_State *L) {
  const hook *self = lua_touserdata(L, 1);
  lua_call(L, push_individual(L, self->state), 2);
  return 2;
}

static bool call_hook(hook *self, lua_CFunction pass, const snug_ga_state *state, int results) {
  lua_State *L = self->call->L;
  self->state = state;
  lua_pushcfunction(L, pass);
  lua_pushlightuserdata(L, self);
  lua_pushvalue(L, self->slot);
  return snug_call_lua(self->call, 2, results);
}

static void call_on_generation(void *context) {
  hook *self = context;
  lua_State *L = self->call->L;
  if (call_hook(self, pass_state, self->state, 1)) {
    self->carry_on = !lua_isboolean(L, -1) || lua_toboolean(L, -1);
    lua_pop(L, 1);
  }
}

static bool tell_generation(void *context, const snug_ga_state *state) {
  hook *self = context;
  self->state = state;
  self->carry_on = false;
  snug_call_on_host(self->call, call_on_generation, self);
  return self->carry_on;
}

static hook *new_hook(snug_call *call) {
  hook *self = snug_alloc(call->L, &call->run.arena, 1, sizeof *self);
  *self = (hook){call, .slot = lua_gettop(call->L)};
  return self;
}

/* Reads the list of equally long lists on top of the stack. */
static int64_t *read_rows(snug_call *call, int *count, int *width) {
  lua_State *L = call->L;
  *count = (int)luaL_len(L, -1);
  *width = lua_geti(L, -1, 1) == LUA_TNIL ? 0 : (int)luaL_len(L, -1);
  lua_pop(L, 1);
  int64_t *cells = snug_alloc(L, &call->run.arena, (size_t)*count * (size_t)*width, sizeof *cells);
  int64_t *cell = cells;
  for (int row = 1; row <= *count; row++) {
    lua_geti(L, -1, row);
    for (int i = 1; i <= *width; i++) {
      *cell++ = (int64_t)snug_number_at(L, -1, i, 0);
    }
    lua_pop(L, 1);
  }
  return cells;
}

snug_ga_settings snug_call_ga_settings(snug_call *call) {
  lua_State *L = call->L;
  lua_getfield(L, SNUG_OPTIONS_ARG, "ga");
  int table = lua_gettop(L);
  snug_ga_settings settings = {.initial = NULL};
  settings.population = (int)snug_number_field(L, table, "population", -1);
  settings.elite = (int)snug_number_field(L, table, "elite", -1);
  settings.crossover_fraction = snug_number_field(L, table, "crossover_fraction", -1);
  settings.mutation = snug_number_field(L, table, "mutation", -1);
  settings.tournament = (int)snug_number_field(L, table, "tournament", -1);
  settings.generations = (int)snug_number_field(L, table, "generations", -1);
  settings.stall = (int)snug_number_field(L, table, "stall", -1);
  if (lua_getfield(L, table, "initial") != LUA_TNIL) {
    settings.initial = read_rows(call, &settings.initial_count, &settings.initial_width);
  }
  if (lua_getfield(L, table, "on_generation") != LUA_TNIL) {
    settings.on_generation = tell_generation;
    settings.context = new_hook(call);
  }
  return settings;
}

typedef struct objective {
  hook *function;
  int gene_count, order_count;
} objective;

static snug_fitness evaluate(void *context, const int64_t *genes, int worker) {
  (void)worker;
  const objective *self = context;
  snug_ga_state individual = {
      .best = genes, .gene_count = self->gene_count, .order_count = self->order_count};
  if (!call_hook(self->function, pass_genes, &individual, 2)) {
    return (snug_fitness){0, NAN};
  }
  lua_State *L = self->function->call->L;
  snug_fitness score = {lua_tonumber(L, -2), lua_tonumber(L, -1)};
  lua_pop(L, 2);
  return score;
}

/* A Lua crossover or mutation, and what to pass it next. */
typedef struct own_operator {
  snug_call *call;
  int slot, random_slot;
  int count; /* of the genes that it works on */
  int64_t *child;
  const int64_t *second;
} own_operator;

static int pass_parents(lua_State *L) {
  const own_operator *self = lua_touserdata(L, 1);
  push_genes(L, self->child, self->count);
  if (self->second) {
    push_genes(L, self->second, self->count);
  }
  lua_rotate(L, 3, -1); /* `random` comes last */
  lua_call(L, self->second ? 3 : 2, 1);
  for (int i = 0; i < self->count; i++) {
    self->child[i] = (int64_t)snug_number_at(L, -1, i + 1, 0);
  }
  return 0;
}

static void apply_operator(void *context, int64_t *child, const int64_t *second) {
  own_operator *self = context;
  lua_State *L = self->call->L;
  self->child = child;
  self->second = second;
  lua_pushcfunction(L, pass_parents);
  lua_pushlightuserdata(L, self);
  lua_pushvalue(L, self->slot);
  lua_pushvalue(L, self->random_slot);
  snug_call_lua(self->call, 3, 0);
}

/* Leaves the function, or nil, on the stack. */
static snug_ga_operator read_operator(snug_call *call, const char *key, int random_slot,
                                      int count) {
  if (lua_getfield(call->L, SNUG_OPTIONS_ARG, key) == LUA_TNIL) {
    return (snug_ga_operator){NULL, NULL};
  }
  own_operator *self = snug_alloc(call->L, &call->run.arena, 1, sizeof *self);
  *self = (own_operator){call, lua_gettop(call->L), random_slot, .count = count};
  return (snug_ga_operator){apply_operator, self};
}

/* random(), random(high) or random(low, high), as math.random. */
static int draw_random(lua_State *L) {
  snug_random *random = lua_touserdata(L, lua_upvalueindex(1));
  int arguments = lua_gettop(L);
  if (arguments == 0) {
    lua_pushnumber(L, snug_random_unit(random));
    return 1;
  }
  luaL_argcheck(L, arguments <= 2, 3, "expected at most a low and a high");
  lua_Integer low = arguments == 2 ? luaL_checkinteger(L, 1) : 1;
  lua_Integer high = luaL_checkinteger(L, arguments);
  luaL_argcheck(L, low <= high, arguments, "interval is empty");
  uint64_t span = (uint64_t)high - (uint64_t)low + 1; /* 0 for all 2^64 integers */
  uint64_t bits = snug_random_bits(random);
  uint64_t drawn = (uint64_t)low + (span ? bits % span : bits);
  lua_pushinteger(L, (lua_Integer)drawn);
  return 1;
}

/* Lua owns the generator, since an operator may keep the function after the GA has ended. */
static int push_random(lua_State *L, uint64_t seed) {
  snug_random *random = lua_newuserdatauv(L, sizeof *random, 0);
  *random = snug_random_stream(seed, OPERATOR_STREAM);
  lua_pushcclosure(L, draw_random, 1);
  return lua_gettop(L);
}

/* Gives the ranges of all genes, of which the first `order_count` are left unset. */
static const snug_gene_range *read_ranges(snug_call *call, int order_count, int *gene_count) {
  lua_State *L = call->L;
  int count, width;
  lua_getfield(L, SNUG_OPTIONS_ARG, "bounds");
  const int64_t *bounds = read_rows(call, &count, &width);
  luaL_argcheck(L, count == 0 || width == 2, SNUG_OPTIONS_ARG, "bounds are not pairs");
  lua_pop(L, 1);
  *gene_count = order_count + count;
  snug_gene_range *ranges = snug_alloc(L, &call->run.arena, (size_t)*gene_count, sizeof *ranges);
  for (size_t i = 0; i < (size_t)count; i++) {
    ranges[(size_t)order_count + i] = (snug_gene_range){bounds[2 * i], bounds[2 * i + 1]};
  }
  return ranges;
}

/* ga(nil, budget, {permutation, bounds, objective, move, crossover, mutate, ga}) -> the final
 * state. `objective` has been made to return a value and a violation, neither of them NaN, and the
 * operators to return a valid list. */
int snug_lua_ga(lua_State *L) {
  static const char *const endings[] = {NULL, "generations", "stall", "callback"};
  static const char *const moves[] = {"both", "swap", "insert", NULL};
  snug_call *call = snug_call_begin(L);
  luaL_checkstack(L, SNUG_STACK_ROOM, NULL);
  snug_ga_settings settings = snug_call_ga_settings(call);
  int gene_count, order_count = (int)snug_number_field(L, SNUG_OPTIONS_ARG, "permutation", 0);
  const snug_gene_range *ranges = read_ranges(call, order_count, &gene_count);
  int random_slot = push_random(L, call->run.seed);
  int operated = order_count > 0 ? order_count : gene_count;
  settings.move = (snug_permutation_move)snug_choice_field(L, SNUG_OPTIONS_ARG, "move", moves);
  settings.own_crossover = read_operator(call, "crossover", random_slot, operated);
  settings.own_mutation = read_operator(call, "mutate", random_slot, operated);
  lua_getfield(L, SNUG_OPTIONS_ARG, "objective");
  objective function = {new_hook(call), gene_count, order_count};
  snug_ga_problem problem = {
      gene_count, ranges, evaluate, &function, .work = OBJECTIVE_WORK, .order_count = order_count};
  snug_ga_state state = {.best = NULL};
  snug_call_settle(
      call, snug_ga_evolve(&call->run, &call->run.arena, &problem, settings, GA_STREAM, &state));
  set_state(L, &state);
  snug_set_text(L, "ending", endings[state.ending]);
  return 1;
}
