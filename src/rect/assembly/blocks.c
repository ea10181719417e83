#include "rect/assembly/blocks.h"

void snug_start_blocks(snug_assembly_blocks *self, const snug_rect_instance *rects) {
  self->score = 0;
  self->loose_count = self->unused_count = 0;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    const snug_rect_kind *kind = &rects->kinds[i];
    bool either_way = kind->turns || kind->size.width == kind->size.height;
    for (uint32_t copy = 0; copy < kind->count; copy++) {
      int index = self->loose_count++;
      self->all[index] =
          (snug_assembly_block){.sides = {(int32_t)kind->size.width, (int32_t)kind->size.height},
                                .holder = SNUG_NO_BLOCK,
                                .ways = SNUG_UNTURNED | (either_way ? SNUG_TURNED : 0)};
      self->loose[index] = (int16_t)index;
      self->unused[self->unused_count++] = (int16_t)(rects->copies + (uint32_t)index);
    }
  }
}

static void remove_loose(snug_assembly_blocks *self, int index) {
  int at = 0;
  while (self->loose[at] != index) {
    at++;
  }
  self->loose[at] = self->loose[--self->loose_count];
}

int snug_join_block(snug_assembly_blocks *self, const snug_assembly_block *block) {
  int16_t index = self->unused[--self->unused_count];
  self->all[index] = *block;
  self->all[index].holder = SNUG_NO_BLOCK;
  for (int i = 0; i < block->part_count; i++) {
    remove_loose(self, block->parts[i] / 2);
    self->all[block->parts[i] / 2].holder = index;
  }
  self->loose[self->loose_count++] = index;
  self->score += block->gain;
  return index;
}

void snug_split_block(snug_assembly_blocks *self, int index, bool *freed) {
  const snug_assembly_block *block = &self->all[index];
  if (block->holder != SNUG_NO_BLOCK) {
    snug_split_block(self, block->holder, freed);
  }
  remove_loose(self, index);
  for (int i = 0; i < block->part_count; i++) {
    int part = block->parts[i] / 2;
    self->all[part].holder = SNUG_NO_BLOCK;
    self->loose[self->loose_count++] = (int16_t)part;
    freed[part] = true;
  }
  self->unused[self->unused_count++] = (int16_t)index;
  self->score -= block->gain;
}

/* The lower left corner of a part, in its unturned block. */
static snug_size offset_of(const snug_assembly_blocks *self, const snug_assembly_block *block,
                           int part) {
  snug_size first = snug_block_size(self, block->parts[0]);
  if (block->part_count == SNUG_PAIR_PARTS) {
    return (snug_size){part == 0 ? 0 : first.width, 0};
  }
  int64_t left = snug_block_size(self, block->parts[1]).width;
  int64_t top = snug_block_size(self, block->parts[3]).height;
  snug_size offsets[SNUG_PINWHEEL_PARTS] = {
      {0, 0}, {0, first.height}, {left, top}, {first.width, 0}, {left, first.height}};
  return offsets[part];
}

/* Places each copy of the block at the copy's own index, still with the block's orientation. */
static void place(const snug_assembly_blocks *self, snug_rect_placement at,
                  snug_rect_placement *placements) {
  const snug_assembly_block *block = &self->all[at.orientation / 2];
  snug_orientation turned = at.orientation % 2;
  if (block->part_count == 0) {
    placements[at.orientation / 2] = at;
  }
  for (int i = 0; i < block->part_count; i++) {
    snug_size offset = offset_of(self, block, i);
    offset = turned ? snug_size_turned(offset) : offset;
    snug_rect_placement part = {at.x + offset.width, at.y + offset.height,
                                .orientation = (snug_orientation)block->parts[i] ^ turned};
    place(self, part, placements);
  }
}

void snug_write_blocks(const snug_assembly_blocks *self, const snug_rect_instance *rects,
                       snug_rect_layout *layout) {
  const snug_assembly_block *whole = &self->all[self->loose[0]];
  bool unturned = whole->ways & SNUG_UNTURNED;
  snug_orientation orientation = 2 * (snug_orientation)self->loose[0] + (unturned ? 0 : 1);
  place(self, (snug_rect_placement){.orientation = orientation}, layout->placements);
  layout->count = 0;
  for (uint32_t kind = 0; kind < rects->kind_count; kind++) {
    for (uint32_t copy = 0; copy < rects->kinds[kind].count; copy++) {
      snug_rect_placement *one = &layout->placements[layout->count++];
      one->orientation = 2 * kind + (rects->kinds[kind].turns ? one->orientation % 2 : 0);
    }
  }
}
