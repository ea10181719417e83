#include "rect/repack.h"

#include "base/sort.h"

#include <stdlib.h>
#include <string.h>

static double P(const char *n, double d) { const char *v = getenv(n); return v ? atof(v) : d; }

/* A number between `centre` over `spread` and `centre` times `spread`. */
static double jitter(snug_random *random, double centre, double spread) {
  return centre * pow(spread, 2 * snug_random_unit(random) - 1);
}

bool snug_sort_spots(snug_allocator *allocator, snug_spot *spots, uint32_t count) {
  snug_arena scratch = snug_arena_make(allocator);
  snug_keyed *keyed = SNUG_NEW(&scratch, snug_keyed, count);
  snug_spot *copy = SNUG_NEW(&scratch, snug_spot, count);
  for (uint32_t i = 0; !scratch.failed && i < count; i++) {
    keyed[i] = (snug_keyed){(uint64_t)spots[i].y, i};
    copy[i] = spots[i];
  }
  bool done = !scratch.failed && snug_sort_keyed(allocator, keyed, count);
  for (uint32_t i = 0; done && i < count; i++) {
    spots[i] = copy[keyed[i].index];
  }
  snug_arena_release(&scratch);
  return done;
}

uint32_t snug_tail_length(const snug_kinds *set, uint32_t count, double work, snug_random *random) {
  double width = jitter(random, 16, 4), length = snug_min(count, SNUG_MOST_PIECES);
  while (length > 16 && length * width * snug_beam_node_work((int)snug_min(length, set->kind_count), 0) > work) {
    length = floor(0.8 * length);
  }
  return (uint32_t)length;
}

/* The kept spots that cross the floor lie side by side, and make the steps. */
static bool build_floor(snug_arena *arena, const snug_repacking *job, snug_beam_task *task) {
  uint32_t crossing = 0;
  for (uint32_t i = 0; i < job->kept_count; i++) {
    crossing += job->kept[i].y + snug_face_size(job->set, job->kept[i].face).height > job->floor;
  }
  snug_keyed *by_x = SNUG_NEW(arena, snug_keyed, crossing);
  snug_step *steps = SNUG_NEW(arena, snug_step, 2 * (size_t)crossing + 2);
  for (uint32_t i = 0, count = 0; !arena->failed && i < job->kept_count; i++) {
    if (job->kept[i].y + snug_face_size(job->set, job->kept[i].face).height > job->floor) {
      by_x[count++] = (snug_keyed){(uint64_t)job->kept[i].x, i};
    }
  }
  if (arena->failed || !snug_sort_keyed(arena->allocator, by_x, crossing)) {
    return false;
  }
  int count = 0;
  int64_t reached = 0;
  task->free_area = snug_space_area(&job->space, job->space.size, job->floor);
  for (uint32_t i = 0; i <= crossing; i++) {
    const snug_spot *spot = i < crossing ? &job->kept[by_x[i].index] : NULL;
    if ((spot ? spot->x : job->space.size.width) > reached) {
      steps[count++] = (snug_step){reached, job->floor};
    }
    if (spot) {
      snug_size size = snug_face_size(job->set, spot->face);
      if (count == 0 || steps[count - 1].y != spot->y + size.height) {
        steps[count++] = (snug_step){spot->x, spot->y + size.height};
      }
      reached = spot->x + size.width;
      task->free_area -= snug_size_area((snug_size){size.width, spot->y + size.height - job->floor});
    }
  }
  steps[count] = (snug_step){job->space.size.width, 0};
  task->floor = steps;
  task->floor_count = count;
  return true;
}

/* Long and large pieces are hard to place late. */
static double hardness(snug_size size, double power) {
  return pow((double)(size.width + size.height), power);
}

/* Lists what fits, in the order that the search wants. Returns false when out of memory. */
static bool list_pieces(snug_arena *arena, const snug_repacking *job, snug_beam_task *task) {
  snug_keyed *order = SNUG_NEW(arena, snug_keyed, job->stock_count);
  snug_piece *pieces = SNUG_NEW(arena, snug_piece, job->stock_count);
  for (uint32_t i = 0; !arena->failed && i < job->stock_count; i++) {
    snug_size size = job->set->kinds[job->stock[i].kind].size;
    double key = job->all ? (double)(size.width + size.height) : job->stock[i].value / snug_size_area(size);
    order[i] = (snug_keyed){snug_key_of_double(-key), i};
  }
  if (arena->failed || !snug_sort_keyed(arena->allocator, order, job->stock_count)) {
    return false;
  }
  snug_size room = {job->space.size.width, job->space.size.height - job->floor};
  for (uint32_t i = 0; i < job->stock_count; i++) {
    snug_stock stock = job->stock[order[i].index];
    const snug_kind *kind = &job->set->kinds[stock.kind];
    double most = job->all ? stock.count : snug_min(SNUG_MOST_PIECE_COPIES, floor(task->free_area / snug_size_area(kind->size)));
    uint16_t count = (uint16_t)snug_max(0, snug_min(stock.count, most));
    if (count > 0 && (job->all || snug_kind_fits(kind, room))) {
      pieces[task->piece_count++] = (snug_piece){kind->size, kind->turns, count, stock.kind, stock.value, 0};
    }
  }
  task->pieces = pieces;
  return true;
}

/* Ranks are areas. Returns about how many pieces a full box holds. */
static double choose_style(const snug_repacking *job, snug_beam_task *task) {
  snug_piece *pieces = (snug_piece *)task->pieces;
  snug_random *random = job->random;
  double power = jitter(random, P("POW",2), P("POWJ",1.2)), area = 0, hard = 0, copies = 0, density = 0;
  for (int i = 0; i < task->piece_count; i++) {
    double own = snug_size_area(pieces[i].size);
    density = area < task->free_area && pieces[i].value > 0 ? pieces[i].value / own : density;
    pieces[i].gain = hardness(pieces[i].size, power);
    area += pieces[i].count * own;
    hard += pieces[i].count * pieces[i].gain;
    copies += pieces[i].count;
  }
  double mean_area = area / copies, spare = snug_max(0, task->free_area - area);
  double eagerness = job->all ? 1 : jitter(random, P("EAG",0.25), 4), greed = jitter(random, 1, 1.5);
  for (int i = 0; i < task->piece_count; i++) {
    double own = snug_size_area(pieces[i].size);
    pieces[i].gain *= eagerness * area / hard * jitter(random, 1, P("GJ",1.05));
    if (!job->all && density > 0) {
      pieces[i].gain += greed * snug_min(pieces[i].value / density - own, 4 * own + mean_area);
    }
  }
  task->step_cost = mean_area * (job->all ? jitter(random, P("STEP",1.2), P("STEPJ",1.6)) : jitter(random, P("VSTEP",0.1), 4));
  task->waste_cost = job->all ? jitter(random, P("WASTE",2), 3) * (1 + P("TIGHT",1) * mean_area / (spare + 0.1 * mean_area)) : jitter(random, P("VWASTE",1), 2);
  task->noise = mean_area * P("NOISE",0.01);
  task->skip_area = (!job->all || spare > 0) && snug_random_unit(random) < P("SKIP",0.3) ? mean_area * jitter(random, 1, 4) : 0;
  task->salt = snug_random_bits(random);
  return snug_min(copies, 1 + snug_max(0, task->free_area) / mean_area);
}

/* Swaps x and y. A search goes differently across the box, and usually better along its length. */
static bool transpose(snug_arena *arena, snug_beam_task *task) {
  snug_space *space = &task->space;
  snug_obstruction *swapped = SNUG_NEW(arena, snug_obstruction, (size_t)space->obstruction_count);
  snug_step *floor = SNUG_NEW(arena, snug_step, 2);
  if (arena->failed) {
    return false;
  }
  for (int i = 0; i < space->obstruction_count; i++) {
    snug_obstruction one = space->obstructions[i];
    swapped[i] = (snug_obstruction){one.bottom, one.left, one.top, one.right, one.counted};
  }
  *space = (snug_space){{space->size.height, space->size.width}, swapped, space->obstruction_count};
  floor[1].x = space->size.width;
  task->floor = floor;
  for (int i = 0; i < task->piece_count; i++) {
    snug_piece *piece = (snug_piece *)&task->pieces[i];
    piece->size = (snug_size){piece->size.height, piece->size.width};
  }
  return true;
}

static bool pose_and_search(snug_arena *arena, const snug_repacking *job, snug_beam_result *result) {
  snug_beam_task task = {.space = job->space, .all = job->all, .to_beat = job->to_beat, .run = job->run,
                         .worker = job->worker, .cancel_from = job->cancel_from, .number = job->number};
  if (!build_floor(arena, job, &task) || !list_pieces(arena, job, &task)) {
    return false;
  }
  if (task.piece_count == 0) {
    result->found = job->all;
    return true;
  }
  double levels = choose_style(job, &task);
  task.width = (int)snug_min(1e8, 1 + job->work / (levels * snug_beam_node_work(task.piece_count, task.floor_count)));
  bool whole = job->kept_count == 0 && job->floor == 0;
  double across = pow((double)job->space.size.width / (double)job->space.size.height, 2);
  bool transposed = whole && snug_random_unit(job->random) < across / (1 + across);
  if ((transposed && !transpose(arena, &task)) || !snug_beam_search(&task, result)) {
    return false;
  }
  for (uint32_t i = 0; transposed && i < result->count; i++) {
    result->spots[i] = (snug_spot){result->spots[i].y, result->spots[i].x, result->spots[i].face, 0};
  }
  /* Only a layout without any waste must have a piece in the corner of every gap. */
  result->exhaustive &= job->all && whole && job->space.obstruction_count == 0 && task.free_area == job->set->area && task.free_area < 0x1p53;
  return true;
}

bool snug_repack(const snug_repacking *job, snug_beam_result *result) {
  *result = (snug_beam_result){.spots = result->spots};
  snug_arena arena = snug_arena_make(job->run->arena.allocator);
  bool done = pose_and_search(&arena, job, result);
  snug_arena_release(&arena);
  result->work += 2000 + 150.0 * job->stock_count + 4.0 * job->kept_count;
  return done;
}
