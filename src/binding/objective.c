/* Copies an objective from Lua, where its terms name items, into C, where they name copies. All of
 * the user's functions arrive as one, which has been made to return a finite cost and violation. */
#include "binding/objective.h"

#include "binding/instance.h"
#include "binding/layout.h"
#include "binding/view.h"
#include "objective/whole.h"

/* A Lua function and its view, which lie on the call's stack, and its latest layout and answer. */
typedef struct lua_term {
  snug_call *call;
  int function_slot, view_slot;
  snug_view *view;
  const snug_copies *layout;
  snug_score score;
} lua_term;

/* The view is shown and hidden on Lua's thread, where a script that kept it may look at any time.
 */
static void call_function(void *context) {
  lua_term *self = context;
  lua_State *L = self->call->L;
  lua_pushvalue(L, self->function_slot);
  lua_pushvalue(L, self->view_slot);
  self->view->layout = self->layout;
  bool answered = snug_call_lua(self->call, 1, 2);
  self->view->layout = NULL;
  if (answered) {
    self->score = (snug_score){lua_tonumber(L, -2), lua_tonumber(L, -1)};
    lua_pop(L, 2);
  }
}

static snug_score score_in_lua(void *context, const snug_copies *layout) {
  lua_term *self = context;
  self->layout = layout;
  self->score = (snug_score){INFINITY, INFINITY};
  /* After Ctrl-C has struck one call, the search is only winding down. */
  if (snug_run_stopped(&self->call->run) != SNUG_STOP_INTERRUPT) {
    snug_call_on_host(self->call, call_function, self);
  }
  return self->score;
}

static void *allocate(snug_call *call, size_t count, size_t size) {
  return snug_alloc(call->L, &call->run.arena, count, size);
}

/* The copies of the items that the field `items` of the table on top of the stack lists. */
static const int32_t *read_copies(snug_call *call, const snug_copies *numbers, int32_t *count) {
  lua_State *L = call->L;
  lua_getfield(L, -1, "items");
  lua_Integer length = luaL_len(L, -1);
  *count = 0;
  for (lua_Integer i = 1; i <= length; i++) {
    int32_t item = (int32_t)snug_number_at(L, -1, i, 1) - 1;
    *count += numbers->first[item + 1] - numbers->first[item];
  }
  int32_t *copies = allocate(call, (size_t)*count, sizeof *copies), *next = copies;
  for (lua_Integer i = 1; i <= length; i++) {
    int32_t item = (int32_t)snug_number_at(L, -1, i, 1) - 1;
    for (int32_t copy = numbers->first[item]; copy < numbers->first[item + 1]; copy++) {
      *next++ = copy;
    }
  }
  lua_pop(L, 1);
  return copies;
}

static snug_vec read_point(lua_State *L) {
  double x = snug_number_field(L, -1, "x", NAN);
  return (snug_vec){x, snug_number_field(L, -1, "y", NAN)};
}

static snug_net read_net(snug_call *call, const snug_copies *numbers) {
  lua_State *L = call->L;
  snug_net net = {.fixed = snug_box_empty(), .weight = snug_number_field(L, -1, "weight", 1)};
  net.copies = read_copies(call, numbers, &net.count);
  lua_getfield(L, -1, "points");
  for (lua_Integer i = luaL_len(L, -1); i >= 1; i--) {
    lua_geti(L, -1, i);
    net.fixed = snug_box_with(net.fixed, read_point(L));
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
  return net;
}

/* Lists the nets of each copy, by a counting sort. Copy c is counted in first[c + 2], so that after
 * summing first[c + 1] is where its nets begin. Filling then moves that on to where they end. */
static void index_nets(snug_call *call, int32_t copy_count, snug_term *term) {
  int32_t *first = allocate(call, (size_t)copy_count + 2, sizeof *first);
  for (int32_t net = 0; net < term->net_count; net++) {
    for (int32_t i = 0; i < term->nets[net].count; i++) {
      first[term->nets[net].copies[i] + 2]++;
    }
  }
  for (int32_t i = 2; i < copy_count + 2; i++) {
    first[i] += first[i - 1];
  }
  int32_t *nets_of = allocate(call, (size_t)first[copy_count + 1], sizeof *nets_of);
  for (int32_t net = 0; net < term->net_count; net++) {
    for (int32_t i = 0; i < term->nets[net].count; i++) {
      nets_of[first[term->nets[net].copies[i] + 1]++] = net;
    }
  }
  term->first_net = first;
  term->nets_of = nets_of;
}

static void read_nets(snug_call *call, const snug_copies *numbers, snug_term *term) {
  lua_State *L = call->L;
  lua_getfield(L, -1, "nets");
  term->net_count = (int32_t)luaL_len(L, -1);
  snug_net *nets = allocate(call, (size_t)term->net_count, sizeof *nets);
  for (int32_t i = 0; i < term->net_count; i++) {
    lua_geti(L, -1, i + 1);
    nets[i] = read_net(call, numbers);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
  term->nets = nets;
  index_nets(call, numbers->count, term);
}

static const double *read_masses(snug_call *call) {
  const snug_instance *instance = call->instance;
  double *masses = allocate(call, (size_t)instance->item_count, sizeof *masses);
  lua_getfield(call->L, -1, "masses");
  for (int32_t i = 0; i < instance->item_count; i++) {
    masses[i] = snug_number_at(call->L, -1, i + 1, snug_shape_area(&instance->items[i].shape));
  }
  lua_pop(call->L, 1);
  return masses;
}

snug_copies snug_call_numbered(snug_call *call, int table, const char *key) {
  lua_State *L = call->L;
  snug_copies numbered;
  snug_check_memory(L, snug_copies_init(&call->run.arena, call->instance, &numbered));
  lua_getfield(L, table, key);
  snug_copies_read(&numbered, snug_check_layout(L, lua_gettop(L), call->instance));
  lua_pop(L, 1);
  return numbered;
}

/* Reads the table on top of the stack. */
static snug_term read_term(snug_call *call, const snug_copies *numbers) {
  static const char *const kinds[] = {"width",     "height",     "area",         "wire_length",
                                      "imbalance", "separation", "displacement", NULL};
  lua_State *L = call->L;
  snug_term term = {.kind = (snug_term_kind)snug_choice_field(L, lua_gettop(L), "kind", kinds)};
  term.weight = snug_number_field(L, -1, "weight", 1);
  if (term.kind == SNUG_TERM_WIRE_LENGTH) {
    read_nets(call, numbers, &term);
  } else if (term.kind == SNUG_TERM_IMBALANCE) {
    term.masses = read_masses(call);
    term.point = read_point(L);
  } else if (term.kind == SNUG_TERM_SEPARATION) {
    term.members = read_copies(call, numbers, &term.member_count);
  } else if (term.kind == SNUG_TERM_DISPLACEMENT) {
    term.places = snug_call_numbered(call, lua_gettop(L), "places").copies;
  }
  return term;
}

/* The function is on top of the stack, where it stays, with its view above it. */
static snug_term read_function(snug_call *call, int objective) {
  lua_State *L = call->L;
  lua_term *self = allocate(call, 1, sizeof *self);
  *self = (lua_term){call, .function_slot = lua_gettop(L)};
  lua_getfield(L, objective, "catalogue");
  self->view = snug_push_view(L, -1);
  self->view_slot = lua_gettop(L);
  return (snug_term){SNUG_TERM_FUNCTION, .weight = 1, .function = score_in_lua, .context = self};
}

static bool reads_size(const snug_term *term, const snug_instance *instance) {
  bool is_open = isinf(instance->containers[0].box.max.y);
  switch (term->kind) {
  case SNUG_TERM_IMBALANCE:
    return is_open && (isnan(term->point.x) || isnan(term->point.y));
  case SNUG_TERM_WIRE_LENGTH:
  case SNUG_TERM_SEPARATION:
  case SNUG_TERM_DISPLACEMENT:
    return false;
  default:
    return true;
  }
}

static const snug_objective *read_objective(snug_call *call);

/* Reads the objective on top of the stack, which is for the whole problem, as one term for its
 * remainder. See lua/snug/objective/remainder.lua. */
static snug_term read_whole_term(snug_call *call, int outer) {
  lua_State *L = call->L;
  lua_getfield(L, outer, "remainder");
  snug_fixed fixed = snug_read_fixed(L, lua_gettop(L), &call->run.arena);
  lua_getfield(L, -1, "instance");
  const snug_instance *remainder = call->instance, *whole = snug_check_instance(L, -1);
  lua_pop(L, 2);
  call->instance = whole;
  const snug_objective *objective = read_objective(call);
  call->instance = remainder;
  snug_term term;
  snug_check_memory(L, snug_whole_term(&call->run.arena, whole, fixed, objective, &term));
  return term;
}

/* Reads the table on top of the stack. */
static const snug_objective *read_objective(snug_call *call) {
  lua_State *L = call->L;
  luaL_checkstack(L, SNUG_STACK_ROOM, NULL);
  snug_copies numbers;
  snug_check_memory(L, snug_copies_init(&call->run.arena, call->instance, &numbers));
  int table = lua_gettop(L);
  lua_getfield(L, table, "terms");
  int count = (int)luaL_len(L, -1);
  snug_objective *objective = allocate(call, 1, sizeof *objective);
  snug_term *terms = allocate(call, (size_t)count + 1, sizeof *terms);
  for (int i = 0; i < count; i++) {
    lua_geti(L, -1, i + 1);
    terms[i] = read_term(call, &numbers);
    lua_pop(L, 1);
  }
  if (lua_getfield(L, table, "evaluate") != LUA_TNIL) {
    terms[count++] = read_function(call, table);
    objective->only_worker_0 = call->calls_lua_often = true;
  } else if (lua_getfield(L, table, "on_whole") != LUA_TNIL) {
    terms[count++] = read_whole_term(call, table);
    objective->only_worker_0 = true;
  }
  for (int i = 0; i < count; i++) {
    objective->reads_size |= reads_size(&terms[i], call->instance);
  }
  objective->terms = terms;
  objective->term_count = count;
  return objective;
}

const snug_objective *snug_call_objective(snug_call *call) {
  lua_getfield(call->L, SNUG_OPTIONS_ARG, "objective");
  return read_objective(call);
}
