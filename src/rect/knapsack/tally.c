#include "rect/knapsack/tally.h"

#include "base/sort.h"
#include "rect/knapsack/tuning.h"

enum { WORD_BITS = 64 };

static void add_field(snug_tallies *self, const snug_knapsack *sheet, uint32_t kind,
                      uint32_t *bits_used) {
  uint32_t copies = snug_knapsack_copies(sheet, kind), bits = 1;
  while (copies >> bits) {
    bits++;
  }
  if (*bits_used + bits + 1 > WORD_BITS) {
    self->words++;
    *bits_used = 0;
  }
  double area = snug_size_area(sheet->rects->kinds[kind].size);
  snug_tally_field field = {kind,
                            copies,
                            .word = self->words - 1,
                            .shift = *bits_used,
                            .mask = (UINT64_C(1) << bits) - 1,
                            .area = area,
                            .density = sheet->values[kind] / area};
  field.required = sheet->has_required ? sheet->rects->kinds[kind].required : 0;
  self->headroom[field.word] |= (field.mask - copies) << field.shift;
  self->spare_bits[field.word] |= (field.mask + 1) << field.shift;
  self->field_of[kind] = self->field_count;
  self->fields[self->field_count++] = field;
  *bits_used += bits + 1;
}

bool snug_tallies_init(snug_arena *arena, const snug_knapsack *sheet, snug_tallies *self) {
  uint32_t kinds = sheet->rects->kind_count, count = 0, bits_used = 0;
  *self = (snug_tallies){.fields = SNUG_NEW(arena, snug_tally_field, kinds), .words = 1};
  self->field_of = SNUG_NEW(arena, uint32_t, kinds);
  self->headroom = SNUG_NEW(arena, uint64_t, kinds + 1);
  self->spare_bits = SNUG_NEW(arena, uint64_t, kinds + 1);
  snug_keyed *order = SNUG_NEW(arena, snug_keyed, kinds);
  for (uint32_t kind = 0; !arena->failed && kind < kinds; kind++) {
    if (snug_knapsack_copies(sheet, kind) > 0) {
      double density = sheet->values[kind] / snug_size_area(sheet->rects->kinds[kind].size);
      order[count++] = (snug_keyed){snug_key_of_double(-density), kind};
    }
  }
  if (arena->failed || !snug_sort_keyed(arena->allocator, order, count)) {
    return false;
  }
  for (uint32_t i = 0; i < count; i++) {
    add_field(self, sheet, order[i].index, &bits_used);
  }
  return true;
}

static uint32_t held(const snug_tally_field *field, const uint64_t *one, const uint64_t *other) {
  return (uint32_t)((one[field->word] + other[field->word]) >> field->shift & field->mask);
}

double snug_tallies_rest(const snug_tallies *self, const uint64_t *one, const uint64_t *other,
                         double area, double *work) {
  double value = 0;
  uint32_t i = 0;
  for (; i < self->field_count && area > 0; i++) {
    const snug_tally_field *field = &self->fields[i];
    double taken = snug_min(area, field->area * (field->copies - held(field, one, other)));
    value += taken * field->density;
    area -= taken;
  }
  *work += KNAPSACK_KIND_WORK * i;
  return value;
}

double snug_tallies_missing(const snug_tallies *self, const uint64_t *one, const uint64_t *other) {
  double area = 0;
  for (uint32_t i = 0; i < self->field_count; i++) {
    const snug_tally_field *field = &self->fields[i];
    area += field->area * snug_max(0, (double)field->required - held(field, one, other));
  }
  return area;
}
