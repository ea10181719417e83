/* The L approach of Lins, Lins and Morabito (2003). A path with at most two bends divides a box or
 * an L into two more such pieces. The search asks whether a piece holds so many copies, and tries
 * only the divisions whose two bounds reach that number, so it is quick when little may be wasted.
 *
 * A hash table remembers, for each piece, the most copies found, the division that holds them, and
 * the most that are not yet ruled out. A piece and its mirror image share an entry. */
#include "rect/pallet/ells.h"

/* A path's shape. The first is for boxes. The others are named for the edges that they join. */
typedef enum path {
  NO_PATH,
  ZIGZAG,
  BACK_UP_TO_NOOK,
  BACK_DOWN_TO_NOOK,
  FLOOR_TO_STEM,
  TOP_TO_TOE
} path;

typedef struct division {
  uint8_t path;
  bool transposed; /* the path applies to the piece with x and y swapped */
  uint8_t x, y;    /* its bend */
  uint8_t far_x;   /* a zigzag's other bend */
} division;

/* One of a division's two pieces. Its origin is a point of the parent, from which it may extend to
 * the left or down. */
typedef struct part {
  snug_ell piece;
  int x, y;
  bool leftward, downward;
} part;

typedef struct entry {
  uint32_t key; /* 0 for an empty slot */
  uint16_t count, most;
  division best;
} entry;

typedef struct search {
  snug_pallet *pallet;
  entry *entries;
  size_t slots, used;
  double copy_area;
} search;

_Static_assert(PALLET_MOST_POINTS_FOR_ELLS <= UINT8_MAX, "a point must fit a byte");

static snug_ell transposed(snug_ell piece) {
  return (snug_ell){piece.height, piece.width, piece.base_height, piece.stem_width};
}

static bool is_box(snug_ell piece) {
  return piece.stem_width == piece.width;
}

/* Gives an L that is really a box the form of one, whose stem and base are both all of it. */
static snug_ell simplified(snug_ell piece) {
  int width = piece.base_height == 0 ? piece.stem_width : piece.width;
  int height = piece.stem_width == 0 ? piece.base_height : piece.height;
  bool is_ell = piece.stem_width > 0 && piece.stem_width < width && piece.base_height > 0 &&
                piece.base_height < height;
  return is_ell ? piece : (snug_ell){width, height, width, height};
}

static bool is_stored_transposed(snug_ell piece) {
  return piece.width < piece.height ||
         (piece.width == piece.height && piece.stem_width < piece.base_height);
}

static double area_of(const snug_pallet *pallet, snug_ell piece) {
  const int64_t *at = pallet->points;
  return (double)at[piece.width] * (double)at[piece.base_height] +
         (double)at[piece.stem_width] * (double)(at[piece.height] - at[piece.base_height]);
}

static inline void divide(const snug_pallet *pallet, snug_ell piece, division by, part *parts) {
  int width = piece.width, height = piece.height, stem = piece.stem_width, base = piece.base_height;
  int x = by.x, y = by.y;
  int right = snug_pallet_minus(pallet, width, x), above = snug_pallet_minus(pallet, height, y);
  int over_base = snug_pallet_minus(pallet, height, base);
  switch (by.path) {
  case ZIGZAG:
    parts[0] = (part){{by.far_x, height, x, above}, 0, height, .downward = true};
    parts[1] = (part){
        {right, height, snug_pallet_minus(pallet, width, by.far_x), y}, width, 0, .leftward = true};
    break;
  case BACK_UP_TO_NOOK:
    parts[0] = (part){{stem, above, x, over_base}, 0, height, .downward = true};
    parts[1] = (part){{width, base, right, y}, width, 0, .leftward = true};
    break;
  case BACK_DOWN_TO_NOOK:
    parts[0] = (part){
        {stem, over_base, snug_pallet_minus(pallet, stem, x), above}, stem, height, true, true};
    parts[1] = (part){.piece = {width, y, x, base}};
    break;
  case FLOOR_TO_STEM:
    parts[0] = (part){{stem, height, x, above}, 0, height, .downward = true};
    parts[1] = (part){{right, y, snug_pallet_minus(pallet, stem, x), base}, .x = x};
    break;
  default:
    parts[0] = (part){.piece = {width, height, x, y}};
    parts[1] = (part){
        {right, above, snug_pallet_minus(pallet, stem, x), snug_pallet_minus(pallet, base, y)},
        .x = x,
        .y = y};
  }
}

/* The copies that the table of boxes puts in the base and in the rest of the stem. */
static int count_on_base(const snug_pallet *pallet, snug_ell piece) {
  int over_base = snug_pallet_minus(pallet, piece.height, piece.base_height);
  return snug_pallet_box_of(pallet, piece.width, piece.base_height)->count +
         snug_pallet_box_of(pallet, piece.stem_width, over_base)->count;
}

/* Finds or makes the entry of a piece, and gives the piece the form that the entry speaks of. */
static entry *entry_of(search *self, snug_ell *piece) {
  *piece = simplified(*piece);
  *piece = is_stored_transposed(*piece) ? transposed(*piece) : *piece;
  uint32_t key = 1 + ((uint32_t)piece->width << 24 | (uint32_t)piece->height << 16 |
                      (uint32_t)piece->stem_width << 8 | (uint32_t)piece->base_height);
  size_t slot = (size_t)((snug_mix(key) >> 32) * self->slots >> 32);
  while (self->entries[slot].key != key && self->entries[slot].key != 0) {
    slot = slot + 1 < self->slots ? slot + 1 : 0;
  }
  entry *found = &self->entries[slot];
  if (found->key == 0) {
    int count = (int)snug_larger(count_on_base(self->pallet, *piece),
                                 count_on_base(self->pallet, transposed(*piece)));
    *found =
        (entry){key, (uint16_t)count, .most = (uint16_t)snug_pallet_most(self->pallet, *piece)};
    self->used++;
  }
  self->pallet->work += 25;
  return found;
}

/* A quarter of the slots stays free, which keeps the look-ups short. */
static bool goes_on(search *self) {
  return 4 * self->used < 3 * self->slots && snug_pallet_continues(self->pallet);
}

static bool holds(search *self, snug_ell piece, entry *own, int count);

/* How many copies the two parts hold, if that is at least `count`; otherwise 0. */
static int count_in_parts(search *self, const part *parts, int count) {
  double areas[2] = {area_of(self->pallet, parts[0].piece), area_of(self->pallet, parts[1].piece)};
  int most[2] = {(int)(areas[0] / self->copy_area), (int)(areas[1] / self->copy_area)};
  if (most[0] + most[1] < count || most[0] == 0 || most[1] == 0 || !goes_on(self)) {
    return 0;
  }
  int lesser = areas[1] < areas[0];
  snug_ell small = parts[lesser].piece, large = parts[1 - lesser].piece;
  entry *in_small = entry_of(self, &small);
  if (in_small->most == 0 || in_small->most + most[1 - lesser] < count) {
    return 0;
  }
  entry *in_large = entry_of(self, &large);
  /* The smaller part is the quicker to settle, and its count says what the larger must hold. */
  for (int share = in_small->most; share > 0 && share + in_large->most >= count; share--) {
    if (holds(self, small, in_small, share)) {
      return holds(self, large, in_large, count - share) ? in_small->count + in_large->count : 0;
    }
  }
  return 0;
}

/* Tries every bend of one path, and notes the first division that holds `count` copies. */
static bool try_path(search *self, snug_ell piece, division by, entry *own, int count) {
  bool bends_in_stem = by.path == BACK_DOWN_TO_NOOK || by.path == FLOOR_TO_STEM;
  int last_x = by.path == ZIGZAG ? by.far_x : piece.stem_width;
  int first_y = bends_in_stem ? piece.base_height : 0;
  int last_y = bends_in_stem ? piece.height : piece.base_height;
  for (int x = 0; x <= last_x && goes_on(self); x++) {
    for (int y = first_y; y <= last_y; y++) {
      part parts[2];
      by.x = (uint8_t)x;
      by.y = (uint8_t)y;
      divide(self->pallet, piece, by, parts);
      int found = count_in_parts(self, parts, count);
      if (found > 0) {
        own->count = (uint16_t)found;
        own->best = by;
        return true;
      }
    }
    self->pallet->work += 9.0 * (last_y - first_y + 1);
  }
  return false;
}

static bool try_paths(search *self, snug_ell piece, bool is_transposed, entry *own, int count) {
  bool found = false;
  for (int x = 1; is_box(piece) && !found && x <= piece.width; x++) {
    found =
        try_path(self, piece, (division){ZIGZAG, is_transposed, .far_x = (uint8_t)x}, own, count);
  }
  /* The last path is its own mirror image. */
  int last = is_transposed ? FLOOR_TO_STEM : TOP_TO_TOE;
  for (int shape = BACK_UP_TO_NOOK; !is_box(piece) && !found && shape <= last; shape++) {
    found =
        try_path(self, piece, (division){(uint8_t)shape, .transposed = is_transposed}, own, count);
  }
  return found;
}

static bool holds(search *self, snug_ell piece, entry *own, int count) {
  if (count > own->count && count <= own->most && !try_paths(self, piece, false, own, count) &&
      !try_paths(self, transposed(piece), true, own, count)) {
    own->most = (uint16_t)(count - 1);
  }
  return count <= own->count;
}

static void lay_boxes(snug_pallet *pallet, snug_pallet_frame frame, snug_ell piece) {
  if (count_on_base(pallet, transposed(piece)) > count_on_base(pallet, piece)) {
    piece = transposed(piece);
    frame = snug_pallet_transposed(frame);
  }
  snug_pallet_lay_box(pallet, frame, piece.width, piece.base_height);
  snug_pallet_lay_box(pallet, snug_pallet_moved(pallet, frame, 0, piece.base_height),
                      piece.stem_width, snug_pallet_minus(pallet, piece.height, piece.base_height));
}

static void lay_piece(search *self, snug_pallet_frame frame, snug_ell piece) {
  frame = is_stored_transposed(simplified(piece)) ? snug_pallet_transposed(frame) : frame;
  division by = entry_of(self, &piece)->best;
  if (by.path == NO_PATH) {
    lay_boxes(self->pallet, frame, piece);
    return;
  }
  part parts[2];
  divide(self->pallet, by.transposed ? transposed(piece) : piece, by, parts);
  frame = by.transposed ? snug_pallet_transposed(frame) : frame;
  for (int i = 0; i < 2; i++) {
    snug_pallet_frame own = snug_pallet_moved(self->pallet, frame, parts[i].x, parts[i].y);
    for (int axis = 0; axis < 2; axis++) {
      own.along_x[axis] *= parts[i].leftward ? -1 : 1;
      own.along_y[axis] *= parts[i].downward ? -1 : 1;
    }
    lay_piece(self, own, parts[i].piece);
  }
}

bool snug_pallet_lay_ells(snug_arena *arena, snug_pallet *pallet, snug_pallet_frame frame,
                          int most) {
  search self = {pallet, .slots = (size_t)pallet->longer * PALLET_SLOTS_PER_POINT,
                 .copy_area = snug_size_area(pallet->size)};
  self.entries = SNUG_NEW(arena, entry, self.slots);
  if (!self.entries) {
    return false;
  }
  snug_ell whole = {pallet->longer, pallet->shorter, pallet->longer, pallet->shorter};
  entry *own = entry_of(&self, &whole);
  bool gains = true;
  while (gains && own->count < most) {
    gains = holds(&self, whole, own, own->count + 1);
  }
  lay_piece(&self, frame, whole);
  return true;
}
