/* The C half of `snug.decoder`. The userdata owns the decoder's memory. Its user value is the view
 * of the layout, which sees nothing from the reading of an order until its decoding has ended. */
#include "raster/decoder.h"
#include "binding/instance.h"
#include "binding/layout.h"
#include "binding/methods/metric.h"
#include "binding/module.h"
#include "binding/view.h"
#include "rect/decoder/numbered.h"

#include <string.h>

#define DECODER_TYPE "snug.decoder"

typedef struct decoder_userdata {
  snug_run run; /* it has no limits and no listener, and holds the memory */
  snug_decoder decoder;
  snug_raster_placer *raster; /* NULL for the placers of rectangles */
  snug_view *view;
  bool *listed; /* by copy, while an order is read */
  bool open;
  bool busy; /* a decoding is under way, and may be calling a metric */
} decoder_userdata;

static decoder_userdata *check_idle(lua_State *L, int index) {
  decoder_userdata *self = luaL_checkudata(L, index, DECODER_TYPE);
  if (self->busy) {
    lua_pushliteral(L, "decoder: cannot be used from its own metric");
    lua_error(L);
  }
  return self;
}

static decoder_userdata *check_open(lua_State *L, int index) {
  decoder_userdata *self = check_idle(L, index);
  if (!self->open) {
    lua_pushliteral(L, "decoder: is closed");
    lua_error(L);
  }
  return self;
}

static int release_decoder(lua_State *L) {
  decoder_userdata *self = check_idle(L, 1);
  if (self->view) {
    self->view->layout = NULL;
  }
  self->open = false;
  snug_arena_release(&self->run.arena);
  return 0;
}

static bool is_list_of(lua_State *L, int list, int32_t count) {
  return lua_type(L, list) == LUA_TTABLE && lua_rawlen(L, list) == (lua_Unsigned)count;
}

/* The entry after `skipped` others, less one. It is -1 unless that is whole and below `limit`. */
static int32_t read_index(lua_State *L, int list, int32_t skipped, int32_t limit) {
  lua_Integer value = lua_rawgeti(L, list, skipped + 1) == LUA_TNUMBER ? lua_tointeger(L, -1) : 0;
  lua_pop(L, 1);
  return value >= 1 && value <= limit ? (int32_t)value - 1 : -1;
}

static bool read_order(lua_State *L, int list, decoder_userdata *self) {
  int32_t count = self->decoder.layout.count;
  if (!is_list_of(L, list, count)) {
    return false;
  }
  memset(self->listed, 0, (size_t)count * sizeof *self->listed);
  for (int32_t i = 0; i < count; i++) {
    int32_t copy = read_index(L, list, i, count);
    if (copy < 0 || self->listed[copy]) {
      return false;
    }
    self->listed[copy] = true;
    self->decoder.waiting[i] = copy;
  }
  return true;
}

static bool read_turns(lua_State *L, int list, snug_decoder *decoder) {
  decoder->has_turns = !lua_isnoneornil(L, list);
  if (decoder->has_turns && !is_list_of(L, list, decoder->layout.count)) {
    return false;
  }
  for (int32_t copy = 0; decoder->has_turns && copy < decoder->layout.count; copy++) {
    const snug_item *item = &decoder->layout.instance->items[snug_decoder_item(decoder, copy)];
    decoder->turns[copy] = read_index(L, list, copy, item->angles->count);
    if (decoder->turns[copy] < 0) {
      return false;
    }
  }
  return true;
}

/* decoder:read(order, turns) -> whether they are valid, and so ready to be decoded once */
static int decoder_read(lua_State *L) {
  decoder_userdata *self = check_open(L, 1);
  self->view->layout = NULL;
  lua_pushboolean(L, read_order(L, 2, self) && read_turns(L, 3, &self->decoder));
  return 1;
}

/* decoder:decode() is the quick way, which has no metric and does not see Ctrl-C. */
static int decoder_decode(lua_State *L) {
  decoder_userdata *self = check_open(L, 1);
  snug_decode(&self->decoder, &self->run);
  self->view->layout = &self->decoder.layout;
  return 0;
}

/* decode(instance, budget, {decoder, metric}) is the other way. */
int snug_lua_decode(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  bool has_metric = snug_boolean_field(L, SNUG_OPTIONS_ARG, "metric");
  snug_metric metric = has_metric ? snug_call_metric(call) : (snug_metric){.callback = NULL};
  lua_getfield(L, SNUG_OPTIONS_ARG, "decoder");
  decoder_userdata *self = check_open(L, -1);
  if (self->raster) {
    self->raster->metric = has_metric ? &metric : NULL;
  }
  self->busy = true;
  snug_decode(&self->decoder, &call->run);
  self->busy = false;
  if (self->raster) {
    self->raster->metric = NULL;
  }
  snug_call_settle(call, true);
  self->view->layout = &self->decoder.layout;
  return 0;
}

/* decoder:layout() -> the layout of the last decoding */
static int decoder_layout(lua_State *L) {
  decoder_userdata *self = check_open(L, 1);
  snug_layout layout = {.count = 0};
  snug_check_memory(L, snug_write_copies(&self->decoder.layout, snug_push_scratch(L), &layout));
  snug_push_layout(L, layout);
  return 1;
}

/* decoder:items() -> a list of each copy's item */
static int decoder_items(lua_State *L) {
  const snug_decoder *decoder = &check_open(L, 1)->decoder;
  lua_createtable(L, decoder->layout.count, 0);
  for (int32_t copy = 0; copy < decoder->layout.count; copy++) {
    lua_pushinteger(L, snug_decoder_item(decoder, copy) + 1);
    lua_rawseti(L, -2, copy + 1);
  }
  return 1;
}

/* decoder(instance, {placer, resolution}, catalogue) -> decoder, view, resolution; or nil and a
 * refusal. The instance must stay open for as long as the decoder does. */
int snug_lua_decoder(lua_State *L) {
  static const luaL_Reg methods[] = {{"read", decoder_read},     {"decode", decoder_decode},
                                     {"layout", decoder_layout}, {"items", decoder_items},
                                     {"close", release_decoder}, {NULL, NULL}};
  static const char *const placers[] = {"bottom_left", "skyline", "raster", NULL};
  enum { BOTTOM_LEFT, SKYLINE, RASTER };
  const snug_instance *instance = snug_check_instance(L, 1);
  int placer = snug_choice_field(L, 2, "placer", placers);
  double resolution = snug_number_field(L, 2, "resolution", 0);
  decoder_userdata *self = snug_new_object(L, DECODER_TYPE, sizeof *self, release_decoder, methods);
  snug_run_init(&self->run, snug_allocator_of(L));
  snug_view *view = snug_push_view(L, 3);
  lua_pushvalue(L, -1);
  lua_setiuservalue(L, -3, 1);
  self->view = view;

  snug_arena *arena = &self->run.arena;
  const char *refusal = NULL;
  bool done = snug_decoder_init(arena, instance, &self->decoder);
  self->listed = SNUG_NEW(arena, bool, (size_t)self->decoder.layout.count);
  if (done && placer == RASTER) {
    self->raster = snug_decoder_use_raster(&self->run, resolution, &self->decoder, &refusal);
    done = self->raster != NULL;
  } else if (done) {
    snug_rect_rule rule = placer == SKYLINE ? SNUG_BEST_FIT : SNUG_BOTTOM_LEFT;
    done = snug_decoder_use_rects(arena, rule, &self->decoder);
  }
  self->open = done && !arena->failed;
  if (!self->open) {
    snug_arena_release(arena);
    snug_check_memory(L, refusal != NULL);
    lua_pushnil(L);
    lua_pushstring(L, refusal);
    return 2;
  }
  snug_push_number(L, self->raster ? self->raster->resolution : NAN);
  return 3;
}
