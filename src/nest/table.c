#include "nest/table.h"

#include "nest/overlap.h"

#include <string.h>

enum { MOST_WEIGHTS_PER_BODY = 128 };
static const double WORK_PER_POLL = 2e5;

static snug_overlap_kernels kernels_for(snug_vectors vectors) {
#ifdef __x86_64__
  if (vectors >= SNUG_AVX2) {
    return snug_overlap_avx2();
  }
#endif
  (void)vectors;
  return snug_overlap_portable();
}

static bool make_bodies(snug_arena *arena, snug_table *table) {
  const snug_stock *stock = table->stock;
  snug_figure all;
  if (!snug_figure_reserve(arena, (int)stock->pieces, (int)stock->quads, &all)) {
    return false;
  }
  for (int part = 0; part < stock->part_count; part++) {
    table->bodies[part] = (snug_body){.figure = all, .turned_to = NAN};
    all.pieces += snug_kind_of(stock, part)->figure.piece_count;
    all.quads += snug_kind_of(stock, part)->figure.quad_count;
  }
  for (int i = 0; i < stock->fixture_count; i++) {
    table->bodies[stock->part_count + i] =
        (snug_body){.at = stock->fixtures[i].at, .figure = stock->fixtures[i].figure};
  }
  /* Slabs beyond either end stand for a body that is in no set yet. */
  for (snug_body *body = table->bodies; body < table->bodies + table->body_count; body++) {
    body->slabs[0][0] = body->slabs[1][0] = SNUG_SLABS;
    body->slabs[0][1] = body->slabs[1][1] = -1;
  }
  return true;
}

bool snug_table_init(snug_run *run, snug_arena *arena, const snug_stock *stock, snug_table *table) {
  int count = stock->part_count + stock->fixture_count;
  *table = (snug_table){.stock = stock,
                        .run = run,
                        .kernels = kernels_for(run->vectors),
                        .bodies = SNUG_NEW(arena, snug_body, (size_t)count),
                        .body_count = count,
                        .words = (count + 63) / 64,
                        .weights_per_body = 8};
  while (table->weights_per_body < count && table->weights_per_body < MOST_WEIGHTS_PER_BODY) {
    table->weights_per_body *= 2;
  }
  size_t words = (size_t)table->words;
  for (int axis = 0; axis < 2; axis++) {
    table->starting_by[axis] = SNUG_NEW(arena, uint64_t, SNUG_SLABS * words);
    table->ending_from[axis] = SNUG_NEW(arena, uint64_t, SNUG_SLABS * words);
  }
  table->on_sheet = SNUG_NEW(arena, uint64_t, (size_t)snug_most_sheets(stock) * words);
  table->weights =
      SNUG_NEW(arena, float, (size_t)stock->part_count *(size_t)table->weights_per_body);
  return !arena->failed && snug_plan_init(arena, stock, &table->plan) &&
         snug_figure_reserve(arena, stock->most_pieces, stock->most_quads, &table->spare) &&
         make_bodies(arena, table);
}

static void flip(const snug_table *table, uint64_t *sets, int set, int body) {
  sets[(ptrdiff_t)set * table->words + body / 64] ^= (uint64_t)1 << body % 64;
}

static void flip_between(const snug_table *table, uint64_t *sets, int one, int other, int body) {
  for (int set = one < other ? one : other; set < (one < other ? other : one); set++) {
    flip(table, sets, set, body);
  }
}

static void index_body(snug_table *table, int index) {
  snug_body *body = &table->bodies[index];
  snug_box box = body->box =
      snug_box_grown(snug_box_moved(body->figure.box, body->at), body->figure.clearance);
  snug_vec origin = table->slab_origin, scale = table->slabs_per_length;
  int slabs[2][2] = {
      {snug_slab(box.min.x, origin.x, scale.x), snug_slab(box.max.x, origin.x, scale.x)},
      {snug_slab(box.min.y, origin.y, scale.y), snug_slab(box.max.y, origin.y, scale.y)}};
  for (int axis = 0; axis < 2; axis++) {
    flip_between(table, table->starting_by[axis], body->slabs[axis][0], slabs[axis][0], index);
    flip_between(table, table->ending_from[axis], body->slabs[axis][1] + 1, slabs[axis][1] + 1,
                 index);
  }
  memcpy(body->slabs, slabs, sizeof slabs);
  table->work += 40;
}

static void enter_part(snug_table *table, int part) {
  snug_spot spot = table->plan.spots[part];
  snug_body *body = &table->bodies[part];
  if (body->turned_to != spot.angle) {
    snug_figure_turn(&snug_kind_of(table->stock, part)->figure, spot.angle, &body->figure);
    body->turned_to = spot.angle;
    table->work += 20 + 6 * body->figure.quad_count;
  }
  if (spot.sheet != SNUG_LEFT_OUT) {
    body->at = spot.at;
    index_body(table, part);
    flip(table, table->on_sheet, spot.sheet, part);
  }
}

void snug_table_place(snug_table *table, int part, snug_spot spot) {
  if (table->plan.spots[part].sheet != SNUG_LEFT_OUT) {
    flip(table, table->on_sheet, table->plan.spots[part].sheet, part);
  }
  table->plan.spots[part] = spot;
  enter_part(table, part);
}

void snug_table_load(snug_table *table, const snug_plan *plan) {
  const snug_stock *stock = table->stock;
  if (plan != &table->plan) {
    snug_plan_copy(stock, &table->plan, plan);
  }
  size_t set_bytes = (size_t)table->words * sizeof(uint64_t);
  memset(table->on_sheet, 0, (size_t)plan->sheet_count * set_bytes);
  snug_box all = snug_box_empty();
  for (int sheet = 0; sheet < plan->sheet_count; sheet++) {
    all = snug_box_union(all, snug_plan_walls(stock, plan, sheet));
    for (int i = 0; i < stock->fixture_count; i++) {
      if (stock->fixtures[i].container == plan->sheets[sheet]) {
        flip(table, table->on_sheet, sheet, stock->part_count + i);
      }
    }
  }
  snug_vec size = snug_box_size(all);
  table->slab_origin = plan->sheet_count > 0 ? all.min : (snug_vec){0, 0};
  table->slabs_per_length =
      (snug_vec){size.x > 0 ? SNUG_SLABS / size.x : 0, size.y > 0 ? SNUG_SLABS / size.y : 0};
  for (int index = 0; index < table->body_count; index++) {
    if (index < stock->part_count) {
      enter_part(table, index);
    } else {
      index_body(table, index);
    }
  }
}

void snug_table_reset_weights(snug_table *table) {
  int count = table->stock->part_count * table->weights_per_body;
  for (int i = 0; i < count; i++) {
    table->weights[i] = 1;
  }
  table->work += count >> 2;
}

bool snug_table_continues(snug_table *table) {
  if (fabs(table->work - table->polled_at) < WORK_PER_POLL) {
    return !snug_run_stopped(table->run);
  }
  table->polled_at = table->work;
  return snug_run_continues(table->run, table->worker);
}
