/* Starts: the states from which a searcher begins to relax and hop. Bodies are scattered at random
 * or set on a lattice, and for "sparse" each cluster is gathered in a disc of its own. A start may
 * overlap freely, but every body has an angle that its item allows. */
#include "smooth/moves.h"

void snug_smooth_add_all_copies(snug_smooth_world *self, const snug_outcome *outcome) {
  const snug_instance *instance = self->instance;
  for (int32_t cluster = 0; cluster < instance->cluster_count; cluster++) {
    for (int32_t i = 0; i < instance->item_count; i++) {
      bool belongs = instance->goal != SNUG_SPARSE || instance->items[i].cluster == cluster;
      int32_t copies = belongs && !snug_is_misfit(outcome, i) ? instance->items[i].count : 0;
      for (int32_t copy = 0; copy < copies; copy++) {
        self->now.items[self->now.count++] = i;
      }
    }
  }
}

/* Guesses an open size from the bodies' area. For "area" the proportions are random. */
static void size_container(snug_smooth_world *self) {
  const snug_smooth_container *container = self->container;
  snug_goal goal = self->instance->goal;
  double area = 0, largest = 0, border = 2 * self->scaled->margin;
  for (int i = 0; i < self->now.count; i++) {
    const snug_smooth_form *form = snug_smooth_form_of(self, i);
    area += (form->area + SNUG_PI * self->scaled->gap * form->radius) / SMOOTH_FIRST_DENSITY;
    largest = snug_max(largest, form->radius);
  }
  for (int i = 0; i < container->obstacle_count; i++) {
    area += snug_min(container->obstacles[i].form.area, area / container->obstacle_count);
  }
  double stretch = goal == SNUG_AREA ? snug_pow(2, 2 * snug_random_unit(&self->random) - 1) : 1;
  double width = snug_max(sqrt(area) * stretch, area / container->limit.y);
  width = snug_min(width, container->limit.x - border);
  double size = goal == SNUG_STRIP ? area / snug_max(1, container->size.x - border) : width;
  size = goal == SNUG_DISC ? 2 * snug_max(largest, sqrt(area / SNUG_PI)) : size;
  self->now.values[SMOOTH_SIZE] = border + snug_max(largest, size);
  self->now.values[SMOOTH_HEIGHT] = border + snug_max(largest, area / snug_max(1, width));
}

/* Sets the bodies' centres in rows across `inner`, and leaves a random choice of places empty. The
 * odd rows are usually shifted by half a place, and may then be one place shorter. Half the time
 * the rows run upright. */
static void place_on_lattice(snug_smooth_world *self, snug_box inner) {
  snug_random *random = &self->random;
  bool upright = snug_random_chance(random, 0.5);
  bool staggered = snug_random_chance(random, SMOOTH_STAGGER_CHANCE);
  bool short_rows = staggered && snug_random_chance(random, 0.5);
  snug_vec size = snug_box_size(inner), span = upright ? (snug_vec){size.y, size.x} : size;
  int count = self->now.count;
  double row_pitch = staggered ? SMOOTH_STAGGERED_PITCH : 1;
  double ideal_rows = sqrt(count * (span.y + 2) / (span.x + 2) / row_pitch);
  double spread = SMOOTH_ROW_SPREAD * (snug_random_unit(random) - 0.5);
  int rows = (int)snug_max(1, snug_min(count, round(ideal_rows + spread)));
  int lost_places = short_rows ? rows / 2 : 0, columns = (count + lost_places + rows - 1) / rows;
  int places_left = rows * columns - lost_places, placed = 0;
  int first_body = (int)snug_random_below(random, (uint32_t)count);
  double pitch = span.x / snug_max(1, columns - (staggered && !short_rows ? 0.5 : 1));
  for (int row = 0; row < rows; row++) {
    bool shifted = staggered && row % 2 == 1;
    int places = shifted && short_rows ? columns - 1 : columns;
    for (int column = 0; column < places; column++) {
      if (snug_random_unit(random) * places_left < count - placed) {
        double along = pitch * (column + (shifted ? 0.5 : 0));
        double across = span.y * row / snug_max(1, rows - 1);
        snug_vec position = upright ? (snug_vec){across, along} : (snug_vec){along, across};
        position.x = inner.min.x + position.x + SMOOTH_JITTER * snug_random_unit(random);
        position.y = inner.min.y + position.y + SMOOTH_JITTER * snug_random_unit(random);
        snug_smooth_set_position(self, (first_body + placed) % count, position);
        placed++;
      }
      places_left--;
    }
  }
}

void snug_smooth_scatter(snug_smooth_world *self) {
  size_container(self);
  snug_box walls = snug_smooth_walls(self, self->now.values);
  snug_vec half = snug_times(snug_box_size(walls), 0.5);
  double from_wall = self->scaled->margin + 1; /* for the centre of a typical body */
  snug_vec inset = {snug_min(from_wall, half.x), snug_min(from_wall, half.y)};
  snug_box inner = {snug_add(walls.min, inset), snug_sub(walls.max, inset)};
  double smallest = INFINITY, largest = 0;
  for (int i = 0; i < self->now.count; i++) {
    double x = inner.min.x + snug_random_unit(&self->random) * snug_box_size(inner).x;
    double y = inner.min.y + snug_random_unit(&self->random) * snug_box_size(inner).y;
    snug_smooth_set_position(self, i, (snug_vec){x, y});
    snug_smooth_turn_body(self, i);
    smallest = snug_min(smallest, snug_smooth_form_of(self, i)->radius);
    largest = snug_max(largest, snug_smooth_form_of(self, i)->radius);
  }
  if (self->instance->goal == SNUG_DISC) {
    snug_smooth_scatter_in_disc(self, largest < SMOOTH_SIMILAR_RADII * smallest);
    return;
  }
  bool many = self->now.count > SMOOTH_MANY_BODIES;
  double chance = many ? SMOOTH_LATTICE_CHANCE_MANY : SMOOTH_LATTICE_CHANCE_FEW;
  if (largest < SMOOTH_SIMILAR_RADII * smallest && snug_random_chance(&self->random, chance)) {
    place_on_lattice(self, inner);
  }
}

/* Stands for one cluster. */
typedef struct disc {
  snug_vec centre;
  double radius; /* at a scale of 1, where all the discs together have the area of a unit disc */
} disc;

/* Pushes the discs apart and into the container, and grows them while they barely overlap. Returns
 * their scale. */
static double grow_discs(snug_smooth_world *self, disc *discs, int count, int steps) {
  snug_vec size = self->container->size;
  double full_scale = sqrt(size.x * size.y / SNUG_PI), scale = SMOOTH_FIRST_DISC_SCALE * full_scale;
  for (int step = 0; step < steps; step++) {
    double worst = 0;
    for (disc *one = discs; one < discs + count; one++) {
      double radius = scale * one->radius;
      for (disc *other = discs; other < one; other++) {
        snug_vec between = snug_sub(other->centre, one->centre);
        double length = snug_length(between) + SNUG_CONTACT;
        double depth = snug_max(0, radius + scale * other->radius - length);
        one->centre = snug_sub(one->centre, snug_times(between, 0.5 * depth / length));
        other->centre = snug_add(other->centre, snug_times(between, 0.5 * depth / length));
        worst = snug_max(worst, depth / radius);
      }
      snug_vec inset = {snug_min(radius, size.x / 2), snug_min(radius, size.y / 2)};
      one->centre.x = snug_max(inset.x, snug_min(size.x - inset.x, one->centre.x));
      one->centre.y = snug_max(inset.y, snug_min(size.y - inset.y, one->centre.y));
    }
    scale *= worst < SMOOTH_DISC_OVERLAP ? SMOOTH_DISC_GROWTH : SMOOTH_DISC_SHRINKAGE;
    scale = snug_min(full_scale, scale);
  }
  self->work += 10.0 * steps * count * count;
  return scale;
}

/* Sets the variables of the line between two clusters, so that it lies between their discs. */
static void draw_line(const snug_smooth_world *self, disc low, disc high, double *line) {
  snug_vec between = snug_sub(high.centre, low.centre);
  double share = low.radius / (low.radius + high.radius), angle = snug_atan2(between.y, between.x);
  snug_vec point = snug_add(low.centre, snug_times(between, share));
  snug_vec pivot = snug_times(self->container->size, 0.5);
  line[0] = angle * self->lever;
  line[1] = snug_dot(snug_sub(point, pivot), snug_direction(angle));
}

/* Relaxes the bodies at ever larger scales, with no pressure and no clearance. */
static void grow_bodies(snug_smooth_world *self) {
  double pressure = self->pressure;
  self->now.values[SMOOTH_SIZE] = self->now.values[SMOOTH_HEIGHT] = self->pressure = 0;
  for (int stage = 1; stage <= SMOOTH_GROWTH_STAGES; stage++) {
    self->growth = SMOOTH_GROWTH_PER_STAGE * stage;
    snug_smooth_relax(self, 0);
    self->listed = false;
  }
  self->growth = 1;
  self->pressure = pressure;
}

void snug_smooth_start_clusters(snug_smooth_world *self, bool in_full) {
  int count = self->instance->cluster_count, steps = SMOOTH_DISC_STEPS;
  disc discs[SMOOTH_MOST_CLUSTERS] = {0};
  double areas[SMOOTH_MOST_CLUSTERS] = {0}, total_area = 0;
  for (int i = 0; i < self->now.count; i++) {
    areas[snug_smooth_cluster(self, i)] += snug_smooth_form_of(self, i)->area;
    total_area += snug_smooth_form_of(self, i)->area;
  }
  for (int i = 0; i < count; i++) {
    discs[i].radius = sqrt(areas[i] / total_area);
    discs[i].centre.x = snug_random_unit(&self->random) * self->container->size.x;
    discs[i].centre.y = snug_random_unit(&self->random) * self->container->size.y;
  }
  if (!in_full && count <= SMOOTH_FEW_CLUSTERS) {
    steps = 2 + (int)(steps * snug_pow(snug_random_unit(&self->random), 2)); /* mostly few */
  }
  double scale = grow_discs(self, discs, count, steps);
  for (int high = 1; high < count; high++) {
    for (int low = 0; low < high; low++) {
      double *line = self->now.values + snug_smooth_cluster_line(low, high);
      draw_line(self, discs[low], discs[high], line);
    }
  }
  for (int i = 0; i < self->now.count; i++) {
    disc own = discs[snug_smooth_cluster(self, i)];
    double angle = 2 * SNUG_PI * snug_random_unit(&self->random);
    double reach = scale * own.radius * sqrt(snug_random_unit(&self->random));
    snug_vec offset = snug_times(snug_direction(angle), reach);
    snug_smooth_set_position(self, i, snug_add(own.centre, offset));
    snug_smooth_turn_body(self, i);
  }
  grow_bodies(self);
}
