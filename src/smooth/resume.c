/* A start for "sparse" from the caller's layout. A layout has no lines between its clusters, so
 * each is drawn across the direction, out of a few, in which two clusters lie furthest apart. */
#include "smooth/moves.h"

/* How far a cluster's bodies reach in each direction, from the middle of the container. */
typedef struct outline {
  double reach[SMOOTH_LINE_DIRECTIONS];
  snug_vec sum; /* of the positions of the bodies that the layout has */
  int count;
} outline;

static double angle_of(int direction) {
  return 2 * SNUG_PI * direction / SMOOTH_LINE_DIRECTIONS;
}

/* A body counts as the disc of its area, and relaxing puts that right. */
static void add_to_outline(snug_smooth_world *self, int body, outline *cluster) {
  snug_vec at = snug_sub(snug_smooth_position(self, body), snug_times(self->container->size, 0.5));
  double radius = sqrt(snug_smooth_form_of(self, body)->area / SNUG_PI);
  for (int i = 0; i < SMOOTH_LINE_DIRECTIONS; i++) {
    cluster->reach[i] =
        snug_max(cluster->reach[i], snug_dot(at, snug_direction(angle_of(i))) + radius);
  }
  self->work += 20 * SMOOTH_LINE_DIRECTIONS;
}

static void draw_line(snug_smooth_world *self, const outline *low, const outline *high,
                      double *line) {
  double widest = -INFINITY;
  for (int i = 0; i < SMOOTH_LINE_DIRECTIONS; i++) {
    double begins = -high->reach[(i + SMOOTH_LINE_DIRECTIONS / 2) % SMOOTH_LINE_DIRECTIONS];
    if (begins - low->reach[i] > widest) {
      widest = begins - low->reach[i];
      line[0] = angle_of(i) * self->lever;
      line[1] = (begins + low->reach[i]) / 2;
    }
  }
  self->work += 2 * SMOOTH_LINE_DIRECTIONS;
}

/* The first placement of the item at or after `from`, or else the layout's count. */
static size_t find_placement(snug_smooth_world *self, snug_layout layout, int32_t item,
                             size_t from) {
  size_t found = from;
  while (found < layout.count && layout.placements[found].item != item) {
    found++;
  }
  self->work += (double)(found - from);
  return found;
}

/* An item's bodies follow each other. Those that the layout lacks get no position, but NaN. */
static void read_bodies(snug_smooth_world *self, snug_layout layout, outline *clusters) {
  size_t next = 0;
  for (int body = 0; body < self->now.count; body++) {
    int32_t item = self->now.items[body];
    next = find_placement(self, layout, item,
                          body > 0 && item == self->now.items[body - 1] ? next : 0);
    snug_smooth_set_position(self, body, (snug_vec){NAN, NAN});
    if (next == layout.count) {
      continue;
    }
    snug_placement placement = layout.placements[next++];
    snug_smooth_read_placement(self, body, placement);
    if (!snug_angles_allow(self->instance->items[item].angles, placement.angle)) {
      snug_smooth_turn_body(self, body);
    }
    snug_vec at = snug_smooth_position(self, body), size = self->container->size;
    at = (snug_vec){snug_max(0, snug_min(at.x, size.x)), snug_max(0, snug_min(at.y, size.y))};
    snug_smooth_set_position(self, body, at);
    outline *cluster = &clusters[snug_smooth_cluster(self, body)];
    cluster->sum = snug_add(cluster->sum, at);
    cluster->count++;
  }
}

/* A cluster that is all new begins anywhere. */
static void place_new_body(snug_smooth_world *self, int body, outline *cluster) {
  double x = snug_random_unit(&self->random), y = snug_random_unit(&self->random);
  if (cluster->count == 0) {
    cluster->sum = (snug_vec){x * self->container->size.x, y * self->container->size.y};
    cluster->count = 1;
  }
  snug_vec offset =
      snug_times((snug_vec){x - 0.5, y - 0.5}, snug_smooth_form_of(self, body)->radius);
  snug_smooth_set_position(self, body,
                           snug_add(snug_times(cluster->sum, 1.0 / cluster->count), offset));
  snug_smooth_turn_body(self, body);
}

void snug_smooth_resume_clusters(snug_smooth_world *self, snug_layout layout) {
  int count = self->instance->cluster_count;
  outline clusters[SMOOTH_MOST_CLUSTERS] = {0};
  for (int cluster = 0; cluster < count; cluster++) {
    for (int i = 0; i < SMOOTH_LINE_DIRECTIONS; i++) {
      clusters[cluster].reach[i] = -snug_length(self->container->size);
    }
  }
  read_bodies(self, layout, clusters);
  for (int body = 0; body < self->now.count; body++) {
    outline *cluster = &clusters[snug_smooth_cluster(self, body)];
    if (isnan(snug_smooth_position(self, body).x)) {
      place_new_body(self, body, cluster);
    }
    add_to_outline(self, body, cluster);
  }
  for (int high = 1; high < count; high++) {
    for (int low = 0; low < high; low++) {
      double *line = self->now.values + snug_smooth_cluster_line(low, high);
      draw_line(self, &clusters[low], &clusters[high], line);
    }
  }
  self->now.values[SMOOTH_SIZE] = self->now.values[SMOOTH_HEIGHT] = 0;
  self->listed = false;
}
