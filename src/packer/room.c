/* The free room is kept as all its maximal boxes: the free boxes that no larger free box contains.
 * They overlap one another, and a rectangle fits somewhere exactly when it fits in one of them.
 * They depend only on what is taken now, so no history of changes leaves a trace.
 *
 * The room has no right or upper wall. The index applies those as a limit, which can then move.
 *
 * A change concerns only the boxes that touch it. It first lists the boxes gained and lost, and
 * then applies both lists or neither. */
#include "packer/room.h"

/* It lies beyond every box that is taken, yet its distance from each fits in 64 bits. */
static const int64_t UNBOUNDED = INT64_C(1) << 62;

typedef enum side { LEFT, RIGHT, BELOW, ABOVE, SIDES } side;

bool snug_packer_room_init(snug_packer_room *room, snug_arena *arena, int64_t margin,
                           int64_t align) {
  snug_packer_box all = {margin, margin, UNBOUNDED, UNBOUNDED};
  *room = (snug_packer_room){.touching = {.count = 0}};
  return snug_packer_index_init(&room->index, arena, align) &&
         snug_packer_index_insert(&room->index, all);
}

static bool begin_change(snug_packer_room *room, snug_packer_box box) {
  room->gained.count = 0;
  room->lost.count = 0;
  return snug_packer_index_touching(&room->index, box, &room->touching);
}

static void erase_first(snug_packer_room *room, const snug_packer_list *list, size_t count) {
  for (size_t i = 0; i < count; i++) {
    snug_packer_index_erase(&room->index, list->boxes[i]);
  }
}

/* Only inserting can fail, so it comes first, and erasing undoes it. */
static bool apply_change(snug_packer_room *room) {
  for (size_t i = 0; i < room->gained.count; i++) {
    if (!snug_packer_index_insert(&room->index, room->gained.boxes[i])) {
      erase_first(room, &room->gained, i);
      return false;
    }
  }
  erase_first(room, &room->lost, room->lost.count);
  return true;
}

/* Gains the parts of a lost box that lie to each side of the taken one, if they are maximal. */
static bool gain_remains(snug_packer_room *room, snug_packer_box lost, snug_packer_box taken) {
  snug_packer_box parts[SIDES] = {lost, lost, lost, lost};
  parts[LEFT].right = taken.left;
  parts[RIGHT].left = taken.right;
  parts[BELOW].top = taken.bottom;
  parts[ABOVE].bottom = taken.top;
  for (int i = 0; i < SIDES; i++) {
    bool exists = parts[i].left < parts[i].right && parts[i].bottom < parts[i].top;
    if (exists && !snug_packer_list_covers(&room->touching, parts[i]) &&
        !snug_packer_keep_maximal(room->index.arena, &room->gained, parts[i])) {
      return false;
    }
  }
  return true;
}

bool snug_packer_take(snug_packer_room *room, snug_packer_box box) {
  bool done = begin_change(room, box);
  size_t kept = 0;
  for (size_t i = 0; done && i < room->touching.count; i++) {
    snug_packer_box other = room->touching.boxes[i];
    if (snug_packer_overlap(other, box)) {
      done = snug_packer_append(room->index.arena, &room->lost, other);
    } else {
      room->touching.boxes[kept++] = other;
    }
  }
  room->touching.count = kept;
  for (size_t i = 0; done && i < room->lost.count; i++) {
    done = gain_remains(room, room->lost.boxes[i], box);
  }
  return done && apply_change(room);
}

static bool borders(snug_packer_box neighbour, snug_packer_box freed, side where) {
  const bool meets[SIDES] = {[LEFT] = neighbour.right == freed.left,
                             [RIGHT] = neighbour.left == freed.right,
                             [BELOW] = neighbour.top == freed.bottom,
                             [ABOVE] = neighbour.bottom == freed.top};
  return meets[where];
}

/* The box that runs through both `box` and its neighbour on one side, as broad as both allow. */
static snug_packer_box run_through(snug_packer_box box, snug_packer_box neighbour, side where) {
  if (where == LEFT || where == RIGHT) {
    box.left = where == LEFT ? neighbour.left : box.left;
    box.right = where == RIGHT ? neighbour.right : box.right;
    box.bottom = snug_packer_larger(box.bottom, neighbour.bottom);
    box.top = snug_packer_lesser(box.top, neighbour.top);
  } else {
    box.bottom = where == BELOW ? neighbour.bottom : box.bottom;
    box.top = where == ABOVE ? neighbour.top : box.top;
    box.left = snug_packer_larger(box.left, neighbour.left);
    box.right = snug_packer_lesser(box.right, neighbour.right);
  }
  return box;
}

/* Extends each gained box that reaches one side of the freed box into each neighbour there. */
static bool extend_gains(snug_packer_room *room, snug_packer_box freed, side where) {
  snug_arena *arena = room->index.arena;
  bool done = true;
  room->joined.count = 0;
  for (size_t i = 0; i < room->touching.count; i++) {
    snug_packer_box neighbour = room->touching.boxes[i];
    for (size_t j = 0; borders(neighbour, freed, where) && j < room->gained.count; j++) {
      snug_packer_box joined = run_through(room->gained.boxes[j], neighbour, where);
      if (borders(neighbour, room->gained.boxes[j], where) && joined.left < joined.right &&
          joined.bottom < joined.top && snug_packer_overlap(joined, freed)) {
        done = done && snug_packer_keep_maximal(arena, &room->joined, joined);
      }
    }
  }
  for (size_t i = 0; done && i < room->joined.count; i++) {
    done = snug_packer_keep_maximal(arena, &room->gained, room->joined.boxes[i]);
  }
  return done;
}

/* A new maximal box overlaps the freed one, and its part beyond each side of that lies in one old
 * maximal box. So extending the freed box to each side in turn finds them all. */
bool snug_packer_give_back(snug_packer_room *room, snug_packer_box box) {
  snug_arena *arena = room->index.arena;
  bool done = begin_change(room, box) && snug_packer_append(arena, &room->gained, box);
  for (side where = LEFT; done && where < SIDES; where++) {
    done = extend_gains(room, box, where);
  }
  for (size_t i = 0; done && i < room->touching.count; i++) {
    if (snug_packer_list_covers(&room->gained, room->touching.boxes[i])) {
      done = snug_packer_append(arena, &room->lost, room->touching.boxes[i]);
    }
  }
  return done && apply_change(room);
}
