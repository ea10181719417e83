/* Answers "which unplaced copy of this shape comes first in the sequence?" in O(log n). Each table
 * lists the kinds' orientations by size, so every shape that a construction asks for is a range of
 * positions. A binary tree over the table gives the least rank in any range. A leaf always holds
 * the rank of its kind's earliest unplaced copy, or SNUG_NO_RANK, and every other node the lesser
 * of its two children. Node n has the children 2n and 2n + 1, so n ^ 1 is its sibling. */
#include "rect/skyline/item_index.h"

#include "base/sort.h"

#include <string.h>

static uint32_t least_rank(uint32_t a, uint32_t b) {
  return a < b ? a : b;
}

/* `swap` is 0 for the table by width. For the table by height it is 1, which turns each
 * orientation. The sort is stable, so sorting by the minor side and then by the major one orders by
 * both. */
static bool build_table(snug_arena *arena, const snug_rect_instance *rects, unsigned swap,
                        snug_keyed *entries, snug_size_table *table) {
  uint32_t count = 0;
  for (snug_orientation orientation = 0; orientation < 2 * rects->kind_count; orientation++) {
    if (orientation <= snug_last_orientation(rects, orientation / 2)) {
      entries[count++] =
          (snug_keyed){(uint64_t)snug_oriented_size(rects, orientation ^ swap).height, orientation};
    }
  }
  *table = (snug_size_table){
      .majors = SNUG_NEW(arena, int64_t, count),
      .major_start = SNUG_NEW(arena, uint32_t, (size_t)count + 1),
      .minors = SNUG_NEW(arena, int64_t, count),
      .position = SNUG_NEW(arena, uint32_t, 2 * (size_t)rects->kind_count),
      .count = count,
  };
  bool sorted = !arena->failed && snug_sort_keyed(arena->allocator, entries, count);
  for (uint32_t i = 0; i < count; i++) {
    entries[i].key = (uint64_t)snug_oriented_size(rects, entries[i].index ^ swap).width;
  }
  if (!sorted || !snug_sort_keyed(arena->allocator, entries, count)) {
    return false;
  }
  for (uint32_t i = 0; i < count; i++) {
    if (i == 0 || entries[i].key != entries[i - 1].key) {
      table->majors[table->major_count] = (int64_t)entries[i].key;
      table->major_start[table->major_count++] = i;
    }
    table->minors[i] = snug_oriented_size(rects, entries[i].index ^ swap).height;
    table->position[entries[i].index] = i;
  }
  table->major_start[table->major_count] = count;
  return true;
}

bool snug_size_tables_build(snug_arena *arena, const snug_rect_instance *rects,
                            snug_size_tables *tables) {
  tables->rects = rects;
  snug_arena scratch = snug_arena_make(arena->allocator);
  snug_keyed *entries = SNUG_NEW(&scratch, snug_keyed, 2 * (size_t)rects->kind_count);
  bool done = entries && build_table(arena, rects, 0, entries, &tables->by_width) &&
              build_table(arena, rects, 1, entries, &tables->by_height);
  snug_arena_release(&scratch);
  return done;
}

bool snug_item_index_init(snug_arena *arena, const snug_size_tables *tables, bool with_ceiling,
                          snug_item_index *index) {
  size_t nodes = 2 * (size_t)tables->by_width.count;
  *index = (snug_item_index){
      .tables = tables,
      .least_height_tree = with_ceiling ? SNUG_NEW(arena, int64_t, nodes) : NULL,
      .width_tree = SNUG_NEW(arena, uint32_t, nodes),
      .height_tree = SNUG_NEW(arena, uint32_t, nodes),
      .next_of_kind = SNUG_NEW(arena, uint32_t, tables->rects->copies),
      .first_of_kind = SNUG_NEW(arena, uint32_t, tables->rects->kind_count),
  };
  return !arena->failed;
}

static void fill_tree(const snug_item_index *index, const snug_size_table *table, uint32_t *tree) {
  const snug_rect_instance *rects = index->tables->rects;
  uint32_t *leaves = tree + table->count;
  for (uint32_t kind = 0; kind < rects->kind_count; kind++) {
    leaves[table->position[2 * (size_t)kind]] = index->first_of_kind[kind];
    leaves[table->position[snug_last_orientation(rects, kind)]] = index->first_of_kind[kind];
  }
  for (int64_t node = (int64_t)table->count - 1; node > 0; node--) {
    tree[node] = least_rank(tree[2 * node], tree[2 * node + 1]);
  }
}

static void fill_least_height_tree(snug_item_index *index) {
  const snug_size_table *table = &index->tables->by_width;
  int64_t *tree = index->least_height_tree;
  for (size_t i = 0; i < table->count; i++) {
    bool unplaced = index->width_tree[table->count + i] != SNUG_NO_RANK;
    tree[table->count + i] = unplaced ? table->minors[i] : INT64_MAX;
  }
  for (int64_t node = (int64_t)table->count - 1; node > 0; node--) {
    tree[node] = snug_lesser(tree[2 * node], tree[2 * node + 1]);
  }
}

void snug_item_index_reset(snug_item_index *index, const snug_orientation *sequence) {
  const snug_rect_instance *rects = index->tables->rects;
  memset(index->first_of_kind, 0xff, rects->kind_count * sizeof(uint32_t)); /* SNUG_NO_RANK */
  for (int64_t rank = (int64_t)rects->copies - 1; rank >= 0; rank--) {
    index->next_of_kind[rank] = index->first_of_kind[sequence[rank] / 2];
    index->first_of_kind[sequence[rank] / 2] = (uint32_t)rank;
  }
  fill_tree(index, &index->tables->by_width, index->width_tree);
  fill_tree(index, &index->tables->by_height, index->height_tree);
  index->sequence = sequence;
  if (index->least_height_tree) {
    fill_least_height_tree(index);
  }
}

/* How many of the rising `values` are at most `limit`. It is a binary search, written to compile
 * without branches. */
static uint32_t count_up_to(const int64_t *values, uint32_t count, int64_t limit) {
  const int64_t *base = values;
  for (; count > 1; count -= count / 2) {
    base += base[count / 2] <= limit ? count / 2 : 0;
  }
  return (uint32_t)(base - values) + (*base <= limit ? 1 : 0);
}

/* Positions `first` up to `end` - 1 of a table. */
typedef struct range {
  uint32_t first, end;
} range;

/* The orientations with exactly this major side. When there are none, `end` still tells where they
 * would be. */
static range with_major(const snug_size_table *table, int64_t major) {
  uint32_t groups = count_up_to(table->majors, table->major_count, major);
  bool found = groups > 0 && table->majors[groups - 1] == major;
  return (range){table->major_start[found ? groups - 1 : groups], table->major_start[groups]};
}

/* The part of a group whose minor side is at most `minor`. */
static range up_to_minor(const snug_size_table *table, range group, int64_t minor) {
  if (group.first < group.end) {
    group.end =
        group.first + count_up_to(table->minors + group.first, group.end - group.first, minor);
  }
  return group;
}

static uint32_t earliest_in(const snug_size_table *table, const uint32_t *tree, range entries) {
  uint32_t best = SNUG_NO_RANK;
  size_t low = entries.first + table->count, high = entries.end + table->count;
  for (; low < high; low = (low + 1) / 2, high /= 2) {
    /* Both end nodes lie inside the range, so there is no harm in reading them at every level. */
    best = least_rank(best, least_rank(tree[low], tree[high - 1]));
  }
  return best;
}

static uint32_t earliest_of_size(const snug_item_index *index, range as_wide, int64_t height) {
  const snug_size_table *table = &index->tables->by_width;
  range entries = up_to_minor(table, as_wide, height);
  uint32_t best = SNUG_NO_RANK;
  /* A kind that turns and one that does not may share a size. */
  for (uint32_t end = entries.end; end > entries.first && table->minors[end - 1] == height; end--) {
    best = least_rank(best, index->width_tree[table->count + end - 1]);
  }
  return best;
}

/* The earliest copy of exactly this height that fits the room. */
static uint32_t earliest_as_tall(const snug_item_index *index, int64_t height, snug_size room) {
  const snug_size_table *table = &index->tables->by_height;
  if (height > snug_lesser(room.height, table->majors[table->major_count - 1])) {
    return SNUG_NO_RANK;
  }
  return earliest_in(table, index->height_tree,
                     up_to_minor(table, with_major(table, height), room.width));
}

/* The rank of the last of the first `end` orientations by width that is unplaced and low enough. It
 * climbs from both ends of the range to find the rightmost subtree that holds one, and then
 * descends that subtree, keeping to the right. Node 0 stands for none. */
static uint32_t widest_that_fits(const snug_item_index *index, uint32_t end, int64_t height) {
  const int64_t *tree = index->least_height_tree;
  size_t count = index->tables->by_width.count, from_left = 0, from_right = 0;
  for (size_t low = count, high = count + end; low < high && !from_right;
       low = (low + 1) / 2, high /= 2) {
    from_left = low % 2 && tree[low] <= height ? low : from_left;
    from_right = high % 2 && tree[high - 1] <= height ? high - 1 : 0;
  }
  size_t node = from_right ? from_right : from_left;
  while (node && node < count) {
    node = tree[2 * node + 1] <= height ? 2 * node + 1 : 2 * node;
  }
  return node ? index->width_tree[node] : SNUG_NO_RANK;
}

uint32_t snug_item_index_choose(const snug_item_index *index, snug_size room, int64_t left,
                                int64_t right) {
  const snug_size_table *table = &index->tables->by_width;
  range as_wide = with_major(table, room.width);
  range fitting = index->least_height_tree ? up_to_minor(table, as_wide, room.height) : as_wide;
  /* Best is a copy that is as wide as the valley and as high as one of its sides. */
  uint32_t rank = earliest_in(table, index->width_tree, fitting);
  if (rank != SNUG_NO_RANK) {
    uint32_t full_match =
        least_rank(earliest_of_size(index, fitting, left), earliest_of_size(index, fitting, right));
    if (full_match != SNUG_NO_RANK) {
      return full_match;
    }
  }
  /* Next comes one that is either. */
  rank = least_rank(rank, earliest_as_tall(index, left, room));
  if (right != left) {
    rank = least_rank(rank, earliest_as_tall(index, right, room));
  }
  if (rank != SNUG_NO_RANK) {
    return rank;
  }
  /* Failing that, any copy that fits will do. */
  rank = earliest_in(table, index->width_tree, (range){0, as_wide.end});
  bool too_tall = index->least_height_tree && rank != SNUG_NO_RANK &&
                  !snug_kind_fits(&index->tables->rects->kinds[index->sequence[rank] / 2], room);
  return too_tall ? widest_that_fits(index, as_wide.end, room.height) : rank;
}

static void remove_height(snug_item_index *index, snug_orientation orientation) {
  const snug_size_table *table = &index->tables->by_width;
  size_t node = table->count + table->position[orientation];
  index->least_height_tree[node] = INT64_MAX;
  for (; node > 1; node /= 2) {
    index->least_height_tree[node / 2] =
        snug_lesser(index->least_height_tree[node], index->least_height_tree[node ^ 1]);
  }
}

/* Only the nodes that held the old rank can change. */
static void replace_rank(const snug_size_table *table, uint32_t *tree, snug_orientation orientation,
                         uint32_t rank) {
  size_t node = table->count + table->position[orientation];
  uint32_t old = tree[node];
  tree[node] = rank;
  for (; node > 1 && tree[node / 2] == old; node /= 2) {
    rank = least_rank(rank, tree[node ^ 1]);
    tree[node / 2] = rank;
  }
}

void snug_item_index_take(snug_item_index *index, uint32_t rank, uint32_t kind) {
  const snug_size_tables *tables = index->tables;
  uint32_t next = index->next_of_kind[rank];
  for (snug_orientation orientation = 2 * kind;
       orientation <= snug_last_orientation(tables->rects, kind); orientation++) {
    replace_rank(&tables->by_width, index->width_tree, orientation, next);
    replace_rank(&tables->by_height, index->height_tree, orientation, next);
    if (index->least_height_tree && next == SNUG_NO_RANK) {
      remove_height(index, orientation);
    }
  }
}
