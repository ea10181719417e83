#include "rect/skyline/skyline.h"

typedef struct snug_segment {
  int64_t x, y; /* it ends where the next begins */
  uint32_t previous, next;
  uint32_t heap_slot;
} snug_segment;

/* The walls are segments of their own, outside the heap, so no segment lacks a neighbour. */
enum { LEFT_WALL, RIGHT_WALL, FIRST_SEGMENT };

bool snug_skyline_init(snug_arena *arena, int64_t width, uint32_t edge_count,
                       snug_skyline *skyline) {
  size_t capacity = (width < edge_count ? (size_t)width : edge_count) + 4;
  *skyline = (snug_skyline){.segments = SNUG_NEW(arena, snug_segment, capacity),
                            .heap = SNUG_NEW(arena, uint32_t, capacity)};
  return !arena->failed;
}

void snug_skyline_reset(snug_skyline *skyline, int64_t width) {
  skyline->segments[LEFT_WALL] = (snug_segment){.y = INT64_MAX, .next = FIRST_SEGMENT};
  skyline->segments[RIGHT_WALL] =
      (snug_segment){.x = width, .y = INT64_MAX, .previous = FIRST_SEGMENT};
  skyline->segments[FIRST_SEGMENT] = (snug_segment){.previous = LEFT_WALL, .next = RIGHT_WALL};
  skyline->heap[0] = FIRST_SEGMENT;
  skyline->heap_size = 1;
  skyline->used = FIRST_SEGMENT + 1;
  skyline->first_free = 0;
}

snug_valley snug_skyline_valley(const snug_skyline *skyline) {
  const snug_segment *lowest = &skyline->segments[skyline->heap[0]];
  const snug_segment *left = &skyline->segments[lowest->previous];
  const snug_segment *right = &skyline->segments[lowest->next];
  return (snug_valley){lowest->x, lowest->y, right->x - lowest->x, left->y - lowest->y,
                       right->y - lowest->y};
}

static bool comes_first(const snug_skyline *skyline, uint32_t one, uint32_t other) {
  const snug_segment *a = &skyline->segments[one], *b = &skyline->segments[other];
  /* This is "lower, or as low and further left", without a branch that would be hard to predict. */
  return a->y < b->y + (a->x < b->x ? 1 : 0);
}

static void set_slot(snug_skyline *skyline, uint32_t slot, uint32_t segment) {
  skyline->heap[slot] = segment;
  skyline->segments[segment].heap_slot = slot;
}

static void sift_up(snug_skyline *skyline, uint32_t slot, uint32_t segment) {
  while (slot > 0 && comes_first(skyline, segment, skyline->heap[(slot - 1) / 2])) {
    uint32_t parent = (slot - 1) / 2;
    set_slot(skyline, slot, skyline->heap[parent]);
    slot = parent;
  }
  set_slot(skyline, slot, segment);
}

/* Puts `segment` in place of whatever `slot` holds. A raised segment nearly always belongs near the
 * bottom, so the hole goes all the way down first. */
static void refill_slot(snug_skyline *skyline, uint32_t slot, uint32_t segment) {
  while (2 * slot + 1 < skyline->heap_size) {
    uint32_t child = 2 * slot + 1;
    if (child + 1 < skyline->heap_size) {
      child += comes_first(skyline, skyline->heap[child + 1], skyline->heap[child]) ? 1 : 0;
    }
    set_slot(skyline, slot, skyline->heap[child]);
    slot = child;
  }
  sift_up(skyline, slot, segment);
}

static void remove_segment(snug_skyline *skyline, uint32_t index) {
  snug_segment *segment = &skyline->segments[index];
  skyline->segments[segment->previous].next = segment->next;
  skyline->segments[segment->next].previous = segment->previous;
  segment->next = skyline->first_free;
  skyline->first_free = index;
  uint32_t last = skyline->heap[--skyline->heap_size];
  if (last != index) {
    refill_slot(skyline, segment->heap_slot, last);
  }
}

static void insert_segment(snug_skyline *skyline, uint32_t previous, int64_t x, int64_t y) {
  uint32_t index = skyline->first_free;
  if (index) {
    skyline->first_free = skyline->segments[index].next;
  } else {
    index = skyline->used++;
  }
  uint32_t next = skyline->segments[previous].next;
  skyline->segments[index] = (snug_segment){x, y, previous, next, 0};
  skyline->segments[previous].next = index;
  skyline->segments[next].previous = index;
  sift_up(skyline, skyline->heap_size++, index);
}

/* Moving a segment's start within its own or a neighbour's stretch never changes the heap order,
 * since no other segment starts in between. */
void snug_skyline_cover(snug_skyline *skyline, int64_t x, snug_size size) {
  uint32_t index = skyline->heap[0];
  snug_segment *lowest = &skyline->segments[index];
  snug_segment *left = &skyline->segments[lowest->previous];
  snug_segment *right = &skyline->segments[lowest->next];
  int64_t top = lowest->y + size.height;
  if (size.width == right->x - lowest->x) { /* The box spans the valley. */
    if (top == right->y) {
      remove_segment(skyline, lowest->next);
    }
    if (top == left->y) {
      remove_segment(skyline, index);
    } else {
      lowest->y = top;
      refill_slot(skyline, 0, index);
    }
  } else if (x == lowest->x) { /* It stands at the left side. */
    lowest->x += size.width;
    if (top != left->y) {
      insert_segment(skyline, lowest->previous, lowest->x - size.width, top);
    }
  } else if (x + size.width < right->x) { /* It touches neither side. */
    insert_segment(skyline, index, x + size.width, lowest->y);
    insert_segment(skyline, index, x, top);
  } else if (top == right->y) { /* It stands at the right side, and is level with it. */
    right->x -= size.width;
  } else {
    insert_segment(skyline, index, right->x - size.width, top);
  }
}
