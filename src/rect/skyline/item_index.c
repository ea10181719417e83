#include "rect/skyline/item_index.h"

#include "base/sort.h"

#include <string.h>

static uint32_t earlier(uint32_t a, uint32_t b) {
  return a < b ? a : b;
}

/* Swapping the sides of a face gives its size as the table by height sees it. */
static bool fill_table(snug_arena *scratch, const snug_rect_instance *rects, unsigned swap,
                       snug_size_table *table) {
  snug_keyed *faces = SNUG_NEW(scratch, snug_keyed, table->face_count);
  if (!faces) {
    return false;
  }
  uint32_t count = 0;
  for (snug_orientation orientation = 0; orientation < 2 * rects->kind_count; orientation++) {
    if (orientation % 2 == 0 || rects->kinds[orientation / 2].turns) {
      faces[count++] =
          (snug_keyed){(uint64_t)snug_oriented_size(rects, orientation ^ swap).height, orientation};
    }
  }
  bool sorted = snug_sort_keyed(scratch->allocator, faces, count);
  for (uint32_t i = 0; i < count; i++) {
    faces[i].key = (uint64_t)snug_oriented_size(rects, faces[i].index ^ swap).width;
  }
  if (!sorted || !snug_sort_keyed(scratch->allocator, faces, count)) {
    return false;
  }
  for (uint32_t i = 0; i < count; i++) {
    if (i == 0 || faces[i].key != faces[i - 1].key) {
      table->majors[table->major_count] = (int64_t)faces[i].key;
      table->major_start[table->major_count++] = i;
    }
    table->minors[i] = snug_oriented_size(rects, faces[i].index ^ swap).height;
    table->position[faces[i].index] = i;
  }
  table->major_start[table->major_count] = count;
  return true;
}

static bool build_table(snug_arena *arena, const snug_rect_instance *rects, unsigned swap,
                        snug_size_table *table) {
  uint32_t count = 0;
  for (uint32_t kind = 0; kind < rects->kind_count; kind++) {
    count += 1U + rects->kinds[kind].turns;
  }
  *table = (snug_size_table){
      .majors = SNUG_NEW(arena, int64_t, count),
      .major_start = SNUG_NEW(arena, uint32_t, (size_t)count + 1),
      .minors = SNUG_NEW(arena, int64_t, count),
      .position = SNUG_NEW(arena, uint32_t, 2 * (size_t)rects->kind_count),
      .face_count = count,
  };
  snug_arena scratch = snug_arena_make(arena->allocator);
  bool done = !arena->failed && fill_table(&scratch, rects, swap, table);
  snug_arena_release(&scratch);
  return done;
}

bool snug_size_tables_build(snug_arena *arena, const snug_rect_instance *rects,
                            snug_size_tables *tables) {
  tables->rects = rects;
  return build_table(arena, rects, 0, &tables->by_width) &&
         build_table(arena, rects, 1, &tables->by_height);
}

bool snug_item_index_init(snug_arena *arena, const snug_size_tables *tables, bool with_ceiling,
                          snug_item_index *index) {
  size_t nodes = 2 * (size_t)tables->by_width.face_count;
  *index = (snug_item_index){
      .tables = tables,
      .low_tree = with_ceiling ? SNUG_NEW(arena, int64_t, nodes) : NULL,
      .width_tree = SNUG_NEW(arena, uint32_t, nodes),
      .height_tree = SNUG_NEW(arena, uint32_t, nodes),
      .next_of_kind = SNUG_NEW(arena, uint32_t, tables->rects->copies),
      .first_of_kind = SNUG_NEW(arena, uint32_t, tables->rects->kind_count),
  };
  return !arena->failed;
}

static void fill_tree(const snug_item_index *index, const snug_size_table *table, uint32_t *tree) {
  const snug_rect_instance *rects = index->tables->rects;
  uint32_t *leaves = tree + table->face_count;
  for (size_t kind = 0; kind < rects->kind_count; kind++) {
    leaves[table->position[2 * kind]] = index->first_of_kind[kind];
    leaves[table->position[2 * kind + rects->kinds[kind].turns]] = index->first_of_kind[kind];
  }
  for (size_t node = table->face_count; node-- > 1;) {
    tree[node] = earlier(tree[2 * node], tree[2 * node + 1]);
  }
}

void snug_item_index_reset(snug_item_index *index, const snug_orientation *sequence) {
  const snug_rect_instance *rects = index->tables->rects;
  memset(index->first_of_kind, 0xff, rects->kind_count * sizeof(uint32_t));
  for (uint32_t rank = rects->copies; rank-- > 0;) {
    index->next_of_kind[rank] = index->first_of_kind[sequence[rank] / 2];
    index->first_of_kind[sequence[rank] / 2] = rank;
  }
  fill_tree(index, &index->tables->by_width, index->width_tree);
  fill_tree(index, &index->tables->by_height, index->height_tree);
  index->sequence = sequence;
  const snug_size_table *table = &index->tables->by_width;
  for (size_t node = 2 * (size_t)table->face_count; index->low_tree && node-- > 1;) {
    index->low_tree[node] =
        node < table->face_count
            ? snug_lesser(index->low_tree[2 * node], index->low_tree[2 * node + 1])
        : index->width_tree[node] == SNUG_NO_RANK ? INT64_MAX
                                                  : table->minors[node - table->face_count];
  }
}

/* How many of the rising `values` are at most `limit`. Written to compile without branches. */
static uint32_t count_up_to(const int64_t *values, uint32_t count, int64_t limit) {
  const int64_t *base = values;
  for (; count > 1; count -= count / 2) {
    base += base[count / 2] <= limit ? count / 2 : 0;
  }
  return (uint32_t)(base - values) + (*base <= limit);
}

/* Positions `first` up to `end` - 1 of a table. */
typedef struct range {
  uint32_t first, end;
} range;

/* The faces with exactly this major side. When there are none, `end` still tells where they would
 * be. */
static range with_major(const snug_size_table *table, int64_t major) {
  uint32_t groups = count_up_to(table->majors, table->major_count, major);
  bool found = groups > 0 && table->majors[groups - 1] == major;
  return (range){table->major_start[groups - found], table->major_start[groups]};
}

static range up_to_minor(const snug_size_table *table, range group, int64_t minor) {
  if (group.first < group.end) {
    group.end =
        group.first + count_up_to(table->minors + group.first, group.end - group.first, minor);
  }
  return group;
}

static uint32_t earliest_in(const snug_size_table *table, const uint32_t *tree, range faces) {
  uint32_t best = SNUG_NO_RANK;
  size_t low = faces.first + table->face_count, high = faces.end + table->face_count;
  for (; low < high; low = (low + 1) / 2, high /= 2) {
    /* Both end nodes lie inside the range, so there is no harm in reading them at every level. */
    best = earlier(best, earlier(tree[low], tree[high - 1]));
  }
  return best;
}

static uint32_t earliest_of_size(const snug_item_index *index, range as_wide, int64_t height) {
  const snug_size_table *table = &index->tables->by_width;
  range faces = up_to_minor(table, as_wide, height);
  uint32_t best = SNUG_NO_RANK;
  /* A kind that turns and one that does not may share a size. */
  for (uint32_t end = faces.end; end > faces.first && table->minors[end - 1] == height; end--) {
    best = earlier(best, index->width_tree[table->face_count + end - 1]);
  }
  return best;
}

static uint32_t earliest_as_tall(const snug_item_index *index, int64_t height, snug_size room) {
  const snug_size_table *table = &index->tables->by_height;
  if (height > snug_lesser(room.height, table->majors[table->major_count - 1])) {
    return SNUG_NO_RANK;
  }
  return earliest_in(table, index->height_tree,
                     up_to_minor(table, with_major(table, height), room.width));
}

/* The last of the first `end` faces by width that is unplaced and low enough. */
static uint32_t widest_that_fits(const snug_item_index *index, uint32_t end, int64_t height) {
  const int64_t *tree = index->low_tree;
  size_t count = index->tables->by_width.face_count, from_left = 0, from_right = 0;
  for (size_t low = count, high = count + end; low < high && !from_right;
       low = (low + 1) / 2, high /= 2) {
    from_left = low % 2 && tree[low] <= height ? low : from_left;
    from_right = high % 2 && tree[high - 1] <= height ? high - 1 : 0;
  }
  size_t node = from_right ? from_right : from_left;
  while (node && node < count) {
    node = 2 * node + (tree[2 * node + 1] <= height);
  }
  return node ? index->width_tree[node] : SNUG_NO_RANK;
}

uint32_t snug_item_index_choose(const snug_item_index *index, snug_size room, int64_t left,
                                int64_t right) {
  const snug_size_table *table = &index->tables->by_width;
  range as_wide = with_major(table, room.width);
  range fitting = index->low_tree ? up_to_minor(table, as_wide, room.height) : as_wide;
  uint32_t rank = earliest_in(table, index->width_tree, fitting);
  if (rank != SNUG_NO_RANK) {
    uint32_t full_match =
        earlier(earliest_of_size(index, fitting, left), earliest_of_size(index, fitting, right));
    if (full_match != SNUG_NO_RANK) {
      return full_match;
    }
  }
  rank = earlier(rank, earliest_as_tall(index, left, room));
  if (right != left) {
    rank = earlier(rank, earliest_as_tall(index, right, room));
  }
  if (rank != SNUG_NO_RANK) {
    return rank;
  }
  rank = earliest_in(table, index->width_tree, (range){0, as_wide.end});
  bool too_tall = index->low_tree && rank != SNUG_NO_RANK &&
                  !snug_kind_fits(&index->tables->rects->kinds[index->sequence[rank] / 2], room);
  return too_tall ? widest_that_fits(index, as_wide.end, room.height) : rank;
}

static void retire_face(snug_item_index *index, snug_orientation orientation) {
  const snug_size_table *table = &index->tables->by_width;
  size_t node = table->face_count + table->position[orientation];
  for (index->low_tree[node] = INT64_MAX; node > 1; node /= 2) {
    index->low_tree[node / 2] = snug_lesser(index->low_tree[node], index->low_tree[node ^ 1]);
  }
}

/* Only the nodes that held the old rank can change. */
static void replace_rank(const snug_size_table *table, uint32_t *tree, snug_orientation orientation,
                         uint32_t rank) {
  size_t node = table->face_count + table->position[orientation];
  uint32_t old = tree[node];
  for (tree[node] = rank; node > 1 && tree[node / 2] == old; node /= 2) {
    rank = earlier(rank, tree[node ^ 1]);
    tree[node / 2] = rank;
  }
}

void snug_item_index_take(snug_item_index *index, uint32_t rank, uint32_t kind) {
  const snug_size_tables *tables = index->tables;
  uint32_t next = index->next_of_kind[rank];
  for (snug_orientation orientation = 2 * kind;
       orientation <= 2 * kind + tables->rects->kinds[kind].turns; orientation++) {
    replace_rank(&tables->by_width, index->width_tree, orientation, next);
    replace_rank(&tables->by_height, index->height_tree, orientation, next);
    if (index->low_tree && next == SNUG_NO_RANK) {
      retire_face(index, orientation);
    }
  }
}
