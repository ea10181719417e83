/* The densest lattice is seldom the best in a given room. The candidates are the kind's dense
 * lattices, and lattices whose rows run along a wall and are stretched to end at the next. Each is
 * tried at some offsets, and the better half goes on to a round with more offsets.
 *
 * Once the wanted copies fit, the room's top comes down to just below the best layout's, so a
 * count always answers the one question: is this better than the best so far? */
#include "lattice/choose.h"

#include "lattice/lattices.h"

typedef struct candidate {
  snug_lattice lattice;
  double count; /* the most in this round */
} candidate;

typedef struct chooser {
  snug_lattice_solver *lattice;
  snug_lattice_kind *kind;
  snug_lattice_request request;
  snug_lattice_choice best;
  candidate *candidates;
  int count;
} chooser;

static bool goes_on(chooser *self, double limit) {
  return snug_lattice_goes_on(self->lattice, limit) &&
         !(self->request.any_top_does && self->best.count >= self->request.wanted);
}

/* Lowers the best choice's top as far as the wanted copies allow. */
static void lower_top(chooser *self) {
  snug_lattice_choice *best = &self->best;
  snug_lattice_room room = self->request.room;
  best->short_top = room.box.min.y;
  for (int i = 0; i < LATTICE_TOP_BISECTIONS; i++) {
    room.box.max.y = (best->short_top + best->top) / 2;
    double count = snug_lattice_count(self->lattice, &room, &best->lattice, NULL, NULL);
    if (count >= self->request.wanted) {
      best->top = room.box.max.y;
      best->count = count;
    } else {
      best->short_top = room.box.max.y;
    }
  }
  self->request.room.box.max.y = best->short_top - self->lattice->field.touch;
}

static double try_lattice(chooser *self, const snug_lattice *lattice) {
  const snug_lattice_room *room = &self->request.room;
  double count = snug_lattice_count(self->lattice, room, lattice, NULL, NULL);
  if (count > self->best.count || count >= self->request.wanted) {
    self->best = (snug_lattice_choice){*lattice, count, room->box.max.y, room->box.max.y};
    if (count >= self->request.wanted) {
      lower_top(self);
    }
  }
  return count;
}

/* A layout in a box can slide until one copy meets the left wall and one the floor, so only such
 * offsets are tried there. In the first few, both copies belong to the same motif. */
static snug_vec offset_for(chooser *self, const snug_lattice *lattice, int number) {
  const snug_lattice_room *room = &self->request.room;
  snug_random *random = &self->lattice->random;
  int left = number % lattice->motif.count, low = number / 2 % lattice->motif.count;
  snug_box places = snug_lattice_places(room, lattice->motif.forms[low]);
  snug_vec flush = {snug_lattice_places(room, lattice->motif.forms[left]).min.x -
                        lattice->places[left].x,
                    places.min.y - lattice->places[low].y};
  if (number < LATTICE_FLUSH_OFFSETS) {
    /* In a disc, the centre lies on a copy or halfway between two. */
    snug_vec halves =
        snug_add(snug_times(lattice->period, number % 2), snug_times(lattice->rise, number >= 2));
    return room->radius > 0 ? snug_add(room->centre, snug_times(halves, 0.5)) : flush;
  }
  double i = snug_random_unit(random);
  double j = snug_random_unit(random);
  bool is_plain = room->radius == 0 && self->lattice->obstacle_counts[room->container] == 0;
  if (is_plain || snug_random_chance(random, 0.5)) {
    double reach =
        sqrt(fabs(snug_box_size(room->box).x * snug_box_size(room->box).y) / lattice->area_a_copy);
    flush.y -= floor(i * reach) * lattice->period.y + floor(j * reach) * lattice->rise.y;
    return flush;
  }
  return snug_add(flush, snug_add(snug_times(lattice->period, i), snug_times(lattice->rise, j)));
}

static double try_offset(chooser *self, snug_lattice lattice, int number) {
  snug_vec offset = offset_for(self, &lattice, number);
  if (self->kind->whole_cells) {
    snug_vec to_position = lattice.motif.forms[0]->to_position;
    snug_vec position = snug_add(offset, to_position);
    double touch = self->lattice->field.touch;
    offset = snug_sub((snug_vec){ceil(position.x - touch), ceil(position.y - touch)}, to_position);
  }
  lattice.places[0] = snug_add(lattice.places[0], offset);
  lattice.places[1] = snug_add(lattice.places[1], offset);
  return try_lattice(self, &lattice);
}

/* Whether the lattice is so loose that even a room wider by one copy each way would hold too few.
 */
static bool is_hopeless(const chooser *self, const snug_lattice *lattice) {
  snug_vec size = snug_box_size(self->request.room.box);
  double most = (size.x + self->kind->size) * (size.y + self->kind->size) / lattice->area_a_copy;
  return most < snug_min(self->best.count, self->request.wanted);
}

static void add_candidate(chooser *self, const snug_lattice *lattice) {
  if (self->count < LATTICE_MOST_CANDIDATES) {
    self->candidates[self->count++].lattice = *lattice;
  }
}

/* The period for rows along an axis: the least that is free, then those that leave room for a
 * whole or a half number of periods, and then any. */
static snug_vec stretched_period(chooser *self, snug_lattice_motif motif, snug_vec axis, int step) {
  snug_lattice_solver *lattice = self->lattice;
  snug_vec least = snug_lattice_free_period(lattice, motif, snug_times(axis, lattice->field.touch));
  if (step == 0 || snug_length(least) == 0) {
    return least;
  }
  if (step > LATTICE_STRETCHES) {
    double stretch = LATTICE_MOST_STRETCH * snug_pow(snug_random_unit(&lattice->random), 3);
    return snug_times(least, 1 + stretch);
  }
  snug_box places = snug_lattice_places(&self->request.room, motif.forms[0]);
  double length = fabs(snug_dot(snug_box_size(places), axis));
  double periods = (floor(2 * length / snug_length(least)) - (step - 1)) / 2;
  return snug_times(axis, periods > 0 ? length / periods : 0);
}

static void add_stretched_rows(chooser *self, double limit) {
  for (int step = 0; step <= LATTICE_STRETCHES + LATTICE_RANDOM_STRETCHES; step++) {
    for (int m = 0; m < self->kind->motif_count; m++) {
      snug_lattice_motif motif = self->kind->motifs[m];
      /* A row of pairs differs from its reverse in the side on which the second form lies. */
      for (int quarter = 0; quarter < 2 * motif.count && goes_on(self, limit); quarter++) {
        snug_lattice lattices[SNUG_LATTICE_STACKINGS];
        snug_vec period = stretched_period(self, motif, snug_turn(90.0 * quarter), step);
        int count = snug_lattice_stack_rows(self->lattice, motif, period, lattices);
        for (int i = 0; i < count; i++) {
          add_candidate(self, &lattices[i]);
        }
      }
    }
  }
}

/* Tries offsets on all candidates in turn, and then sorts them, the best first. */
static void run_round(chooser *self, bool is_first, double limit) {
  int first = is_first ? 0 : LATTICE_FLUSH_OFFSETS;
  int offsets = LATTICE_FLUSH_OFFSETS + LATTICE_OFFSETS_A_ROUND / self->count;
  for (int number = first; number < first + offsets; number++) {
    for (int i = 0; i < self->count; i++) {
      /* The densest lattice is tried on any budget. */
      if (!goes_on(self, is_first && number == 0 && i == 0 ? INFINITY : limit)) {
        break;
      }
      candidate *tried = &self->candidates[i];
      self->lattice->field.work += LATTICE_WORK_A_BLOCKER;
      double count =
          is_hopeless(self, &tried->lattice) ? 0 : try_offset(self, tried->lattice, number);
      tried->count = number == first ? count : snug_max(tried->count, count);
    }
  }
  for (int i = 1; i < self->count; i++) {
    candidate moved = self->candidates[i];
    int place = i;
    for (; place > 0 && self->candidates[place - 1].count < moved.count; place--) {
      self->candidates[place] = self->candidates[place - 1];
    }
    self->candidates[place] = moved;
    self->lattice->field.work += LATTICE_WORK_A_BOX * (i - place);
  }
}

void snug_lattice_choose(snug_lattice_solver *self, snug_lattice_kind *kind,
                         snug_lattice_request request, snug_lattice_choice *choice) {
  snug_arena scratch = snug_arena_make(self->arena.allocator);
  chooser search = {self, kind, request,
                    .candidates = SNUG_NEW(&scratch, candidate, LATTICE_MOST_CANDIDATES)};
  double end = self->field.work + request.work;
  if (!search.candidates) {
    self->arena.failed = true;
    choice->count = 0;
    return;
  }
  if (choice->count > 0) {
    try_lattice(&search, &choice->lattice);
  }
  for (int i = 0; i < kind->lattice_count; i++) {
    add_candidate(&search, &kind->lattices[i]);
  }
  add_stretched_rows(&search, self->field.work + LATTICE_STRETCH_SHARE * request.work);
  for (int round = 0; round < LATTICE_HALVINGS && search.count > 0; round++) {
    /* The first round, which must see every candidate, may take half of the work. */
    double share = round == 0 ? 0.5 : 1.0 / (LATTICE_HALVINGS - round);
    run_round(&search, round == 0, self->field.work + share * (end - self->field.work));
    search.count = (search.count + 1) / 2;
    while (search.count > 1 && search.candidates[search.count - 1].count == 0) {
      search.count--;
    }
  }
  *choice = search.best;
  snug_arena_release(&scratch);
}
