/* Two methods take turns to answer requests. Strips are quick and exact in their way, and do best
 * when many copies of each kind are wanted. The beam finds sheets that no straight cut divides, and
 * minds the demand and obstacles. A sheet's positions are in steps, and its angle is 1 for a kind
 * that is turned. Sheets for guillotine cuts come from rect/knapsack instead. */
#include "rect/sheets/filler.h"

#include "base/sort.h"
#include "rect/beam/repack.h"
#include "rect/knapsack/filler.h"
#include "rect/sheets/strips.h"
#include "rect/sheets/tuning.h"
#include "search/layout.h"

/* What is wanted of the kinds that fit a container. */
typedef struct wanted {
  snug_supply *supply;
  uint32_t kinds;
  double copies, area;
  double most_on_sheet;
} wanted;

static void list_wanted(const snug_rect_instance *rects, const snug_sheet_request *request,
                        wanted *self) {
  snug_size box = rects->containers[request->container].size;
  double least_area = INFINITY;
  for (uint32_t kind = 0; kind < rects->kind_count; kind++) {
    uint32_t count = (uint32_t)request->demand[kind];
    if (count > 0 && snug_kind_fits(&rects->kinds[kind], box)) {
      double area = snug_size_area(rects->kinds[kind].size);
      self->supply[self->kinds++] = (snug_supply){kind, count, request->values[kind]};
      self->copies += count;
      self->area += count * area;
      least_area = snug_min(least_area, area);
    }
  }
  self->most_on_sheet = snug_min(self->copies, ceil(snug_size_area(box) / least_area));
}

static bool uses_strips(const snug_rect_container *container, const wanted *listed, uint64_t turn) {
  if (container->obstacle_count > 0 || listed->copies < SHEETS_COPIES_FOR_STRIPS * listed->kinds) {
    return false;
  }
  double on_sheet = snug_size_area(container->size) * listed->copies / listed->area;
  bool is_crowded = snug_min(on_sheet, listed->copies) > SHEETS_MOST_FOR_BEAM;
  return is_crowded ? (turn + 1) % SHEETS_RARE_TURN != 0 : turn % 2 == 0;
}

/* Both methods slow down with the number of kinds. So where very many are wanted, a sheet is filled
 * from those with most value for their area and a sample of the rest. Returns false when out of
 * memory. */
static bool sample_kinds(const snug_rect_instance *rects, snug_random *random, snug_arena *arena,
                         snug_sheet_request *request) {
  snug_keyed *order = SNUG_NEW(arena, snug_keyed, rects->kind_count);
  int32_t *demand = SNUG_NEW(arena, int32_t, rects->kind_count);
  uint32_t count = 0;
  for (uint32_t kind = 0; !arena->failed && kind < rects->kind_count; kind++) {
    if (request->demand[kind] > 0) {
      double density = request->values[kind] / snug_size_area(rects->kinds[kind].size);
      order[count++] = (snug_keyed){snug_key_of_double(-density), kind};
    }
  }
  if (arena->failed || !snug_sort_keyed(arena->allocator, order, count)) {
    return false;
  }
  for (uint32_t i = 0; i < count; i++) {
    bool takes_part = count <= SHEETS_MOST_KINDS || i < SHEETS_BEST_KINDS ||
                      snug_random_below(random, count) < SHEETS_SAMPLED_KINDS;
    demand[order[i].index] = takes_part ? request->demand[order[i].index] : 0;
  }
  request->demand = demand;
  return true;
}

static bool fill(const void *context, const snug_sheet_request *given, snug_searcher *searcher,
                 snug_arena *arena, snug_layout *sheet) {
  const snug_rect_instance *rects = context;
  snug_sheet_request sampled = *given;
  const snug_sheet_request *request = &sampled;
  const snug_rect_container *container = &rects->containers[request->container];
  wanted listed = {.supply = SNUG_NEW(arena, snug_supply, rects->kind_count)};
  if (!listed.supply || (rects->kind_count > SHEETS_MOST_KINDS &&
                         !sample_kinds(rects, &searcher->random, arena, &sampled))) {
    return false;
  }
  list_wanted(rects, request, &listed);
  if (listed.kinds == 0) {
    return true;
  }
  snug_beam_result result = {
      .placements = SNUG_NEW(arena, snug_rect_placement, (size_t)listed.most_on_sheet)};
  snug_repacking repacking = {rects, *container, .supply = listed.supply,
                              .supply_count = listed.kinds, .work = request->work};
  bool done = result.placements != NULL;
  if (done && rects->instance->guillotine.required) {
    bool prefers_strips = uses_strips(container, &listed, request->number);
    done = snug_fill_with_cuts(rects, request, prefers_strips, searcher, result.placements,
                               &result.count);
  } else if (done && uses_strips(container, &listed, request->number)) {
    snug_strip_form form = {.transposed = request->number / 2 % 2, .stacks = true};
    done = snug_fill_with_strips(rects, request, form, searcher, result.placements, &result.count);
  } else if (done) {
    done = snug_repack(&repacking, searcher, &result);
  }
  done = done && snug_layout_init(arena, result.count, 0, sheet);
  for (uint32_t i = 0; done && i < result.count; i++) {
    snug_rect_placement one = result.placements[i];
    snug_layout_add(sheet, (snug_placement){.item = (int32_t)(one.orientation / 2),
                                            .position = {(double)one.x, (double)one.y},
                                            .angle = one.orientation % 2});
  }
  return done;
}

static bool name_items(const void *context, snug_allocator *allocator, snug_layout *layout) {
  snug_arena scratch = snug_arena_make(allocator);
  snug_rect_placement *placements = SNUG_NEW(&scratch, snug_rect_placement, layout->count);
  for (size_t i = 0; placements && i < layout->count; i++) {
    snug_placement one = layout->placements[i];
    snug_orientation orientation = 2 * (uint32_t)one.item + (uint32_t)one.angle;
    placements[i] = (snug_rect_placement){(int64_t)one.position.x, (int64_t)one.position.y,
                                          orientation, (uint32_t)one.bin};
  }
  snug_layout named = *layout;
  bool done = placements && snug_rect_write_placements(&scratch, context, NULL, placements,
                                                       layout->count, &named);
  for (size_t i = 0; done && i < layout->count; i++) {
    layout->placements[i] = named.placements[i];
  }
  snug_arena_release(&scratch);
  return done;
}

bool snug_rect_filler(snug_arena *arena, const snug_rect_instance *rects, snug_filler *filler) {
  int32_t *demand = SNUG_NEW(arena, int32_t, rects->kind_count);
  double *areas = SNUG_NEW(arena, double, rects->kind_count);
  for (uint32_t kind = 0; !arena->failed && kind < rects->kind_count; kind++) {
    demand[kind] = (int32_t)rects->kinds[kind].count;
    areas[kind] = snug_size_area(rects->kinds[kind].size);
  }
  double on_sheet = snug_size_area(rects->space) * rects->copies / snug_max(1, rects->area);
  double work =
      snug_max(SHEETS_LEAST_WORK, SHEETS_WORK_PER_COPY * snug_min(on_sheet, SHEETS_MOST_FOR_BEAM));
  *filler = (snug_filler){rects, (int)rects->kind_count, demand, areas, work, fill, name_items};
  return !arena->failed;
}
