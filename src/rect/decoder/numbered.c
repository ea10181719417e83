/* Translates between the decoder's numbered copies and a placer's kinds. A placer turns any kind
 * that can turn, so an order that comes with its turns goes to a second placer, for which each
 * orientation is a kind of its own that cannot. */
#include "rect/decoder/numbered.h"

typedef struct translator {
  snug_rect_instance rects;
  snug_rect_placer turning, fixed;
  snug_orientation *orientations; /* as the decoder's `turned`; NO_ORIENTATION if it cannot fit */
  int32_t (*first_turns)[2];      /* by item: its first turn that lies flat, and that is turned */
  int32_t *copy_at_rank;          /* a rank is a position in the placer's sequence */
  /* For each of the placer's kinds, a linked list of its ranks. No walk passes a list's end. */
  uint32_t *first_of_kind, *next_of_kind;
} translator;

static const snug_orientation NO_ORIENTATION = UINT32_MAX;

static snug_orientation orientation_at(const snug_rect_instance *rects, int32_t index, int turn) {
  int quarters = snug_quarter_turns(rects->instance->items[index].angles->degrees[turn]);
  snug_orientation orientation;
  bool fits = snug_find_orientation(rects, index, (unsigned)quarters % 2, &orientation);
  return fits ? orientation : NO_ORIENTATION;
}

static void list_orientations(translator *self, const snug_decoder *decoder) {
  const snug_instance *instance = self->rects.instance;
  for (int32_t item = 0; item < instance->item_count; item++) {
    for (int turn = instance->items[item].angles->count - 1; turn >= 0; turn--) {
      snug_orientation orientation = orientation_at(&self->rects, item, turn);
      self->orientations[decoder->first_turn[item] + (size_t)turn] = orientation;
      if (orientation != NO_ORIENTATION) {
        self->first_turns[item][orientation % 2] = turn;
      }
    }
  }
}

/* The turn that was given, or else the first. If that fits no container, one that does. */
static int32_t turn_of(const translator *self, const snug_decoder *decoder, int32_t copy) {
  int32_t item = snug_decoder_item(decoder, copy);
  int32_t turn = decoder->has_turns ? decoder->turns[copy] : 0;
  bool fits = self->orientations[decoder->first_turn[item] + (size_t)turn] != NO_ORIENTATION;
  return fits ? turn : self->first_turns[item][0];
}

/* Writes the waiting copies that have a kind to the sequence, and returns how many there are. */
static uint32_t write_sequence(const translator *self, const snug_decoder *decoder,
                               snug_orientation *sequence, int32_t *copies) {
  uint32_t count = 0;
  for (int32_t i = 0; i < decoder->waiting_count; i++) {
    int32_t copy = decoder->waiting[i];
    size_t first = decoder->first_turn[snug_decoder_item(decoder, copy)];
    snug_orientation orientation = self->orientations[first + (size_t)turn_of(self, decoder, copy)];
    if (orientation != NO_ORIENTATION) {
      copies[count] = copy;
      sequence[count++] = decoder->has_turns ? 2 * orientation : orientation;
    }
  }
  return count;
}

static void place(void *state, snug_run *run, snug_decoder *decoder, int container) {
  translator *self = state;
  const snug_rect_instance *rects = &self->rects;
  snug_rect_placer *placer = decoder->has_turns ? &self->fixed : &self->turning;
  uint32_t count = write_sequence(self, decoder, placer->sequence, self->copy_at_rank);
  if (count == 0) {
    return;
  }
  for (uint32_t rank = count; rank-- > 0;) {
    uint32_t kind = placer->sequence[rank] / 2;
    self->next_of_kind[rank] = self->first_of_kind[kind];
    self->first_of_kind[kind] = rank;
  }
  snug_rect_place(placer, count, rects->containers[container], run, 0);
  for (uint32_t i = 0; i < placer->placed; i++) {
    snug_rect_placement made = placer->placements[i];
    uint32_t rank = self->first_of_kind[made.orientation / 2];
    self->first_of_kind[made.orientation / 2] = self->next_of_kind[rank];
    int32_t copy = self->copy_at_rank[rank];
    int32_t turn = decoder->has_turns
                       ? turn_of(self, decoder, copy)
                       : self->first_turns[snug_decoder_item(decoder, copy)][made.orientation % 2];
    snug_decoder_put(
        decoder, copy, turn,
        (snug_vec){snug_true_position(rects, made.x), snug_true_position(rects, made.y)});
  }
}

/* The same rectangles, with kind k standing for orientation k. The arena notes a failure. */
static snug_rect_instance with_fixed_turns(snug_arena *arena, snug_rect_instance rects) {
  snug_rect_kind *kinds = SNUG_NEW(arena, snug_rect_kind, 2 * (size_t)rects.kind_count);
  for (uint32_t i = 0; kinds && i < 2 * rects.kind_count; i++) {
    kinds[i] = rects.kinds[i / 2];
    kinds[i].size = kinds[i].turns ? snug_oriented_size(&rects, i) : kinds[i].size;
    kinds[i].turns = false;
  }
  rects.kinds = kinds;
  rects.kind_count *= 2;
  return rects;
}

bool snug_decoder_use_rects(snug_arena *arena, snug_rect_rule rule, snug_decoder *decoder) {
  const snug_instance *instance = decoder->layout.instance;
  translator *self = SNUG_NEW(arena, translator, 1);
  if (!self || !snug_rect_instance_build(arena, instance, &self->rects)) {
    return false;
  }
  snug_rect_instance *rects = &self->rects;
  size_t items = (size_t)instance->item_count;
  rects->copies = (uint32_t)decoder->layout.count;
  self->orientations = SNUG_NEW(arena, snug_orientation, decoder->first_turn[items]);
  self->first_turns = snug_arena_alloc(arena, items, sizeof *self->first_turns);
  self->copy_at_rank = SNUG_NEW(arena, int32_t, rects->copies);
  self->next_of_kind = SNUG_NEW(arena, uint32_t, rects->copies);
  self->first_of_kind = SNUG_NEW(arena, uint32_t, 2 * (size_t)rects->kind_count);
  snug_rect_instance fixed = with_fixed_turns(arena, *rects);
  if (arena->failed) {
    return false;
  }
  list_orientations(self, decoder);
  decoder->place = place;
  decoder->placer_state = self;
  bool ceiling = rects->space.height < SNUG_UNBOUNDED || rects->containers->obstacle_count > 0;
  return snug_rect_placer_init(arena, rects, rule, ceiling, &self->turning) &&
         snug_rect_placer_init(arena, &fixed, rule, ceiling, &self->fixed);
}
