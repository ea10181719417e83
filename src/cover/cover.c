/* Covers a shape with a few convex pieces. It starts with the whole shape as one patch (patch.h),
 * and cuts the patch whose hull wastes most, until all waste little or there are enough. Then it
 * joins patches whose common hull wastes little, and drops short edges from each hull. The hulls
 * together hold the whole shape at every step, so the work may stop at any time. */
#include "cover/cover.h"

#include "base/team.h"
#include "cover/patch.h"
#include "cover/tuning.h"
#include "geom/tolerance.h"

#include <string.h>

typedef struct cutter {
  snug_run *run;
  snug_patch *patches;
  double *excess; /* each one's waste beyond what is allowed */
  int count;
  double slack;
  int worker;
  double work, most_work;
} cutter;

static bool continues(const cutter *self) {
  return self->work < self->most_work && snug_run_continues(self->run, self->worker);
}

/* The area of a dent that is as deep as the slack, along a share of the hull. */
static double allowed_waste(const cutter *self, snug_ring hull) {
  return self->slack * snug_ring_perimeter(hull) / COVER_DENTS_PER_HULL;
}

static void put_patch(cutter *self, int index, snug_patch patch) {
  self->patches[index] = patch;
  self->excess[index] = snug_patch_waste(&patch) - allowed_waste(self, patch.hull);
}

static bool cut_worst_patches(cutter *self, int most) {
  while (self->count < most && continues(self)) {
    int worst = 0;
    for (int i = 1; i < self->count; i++) {
      worst = self->excess[i] > self->excess[worst] ? i : worst;
    }
    if (self->excess[worst] <= 0) {
      break;
    }
    snug_patch *patch = &self->patches[worst], halves[2];
    self->work += (double)COVER_WORK_PER_CORNER * patch->starts[patch->tile_count];
    bool done = snug_patch_split(patch, halves);
    if (done && halves[0].tile_count > 0 && halves[1].tile_count > 0) {
      snug_arena_release(&patch->arena);
      put_patch(self, worst, halves[0]);
      put_patch(self, self->count++, halves[1]);
      continue;
    }
    self->excess[worst] = 0;
    snug_arena_release(&halves[0].arena);
    snug_arena_release(&halves[1].arena);
    if (!done) {
      return false;
    }
  }
  return true;
}

static snug_ring hull_of_both(snug_arena *arena, snug_ring one, snug_ring other) {
  size_t count = (size_t)one.count + (size_t)other.count;
  snug_vec *points = SNUG_NEW(arena, snug_vec, count);
  if (!points) {
    return (snug_ring){NULL, 0};
  }
  memcpy(points, one.corners, (size_t)one.count * sizeof *points);
  memcpy(points + one.count, other.corners, (size_t)other.count * sizeof *points);
  return snug_ring_around(arena, points, count);
}

/* A cut runs right across a patch, and so divides some pieces for no gain. Only the hulls and areas
 * of the patches are kept up. */
static bool rejoin_patches(cutter *self, snug_arena *scratch) {
  for (int i = 0; i < self->count && continues(self); i++) {
    snug_patch *one = &self->patches[i];
    for (int j = i + 1; j < self->count; j++) {
      snug_patch *other = &self->patches[j];
      if (snug_box_overlap(snug_ring_box(one->hull), snug_ring_box(other->hull)) < -self->slack) {
        continue;
      }
      snug_ring both = hull_of_both(scratch, one->hull, other->hull);
      if (!both.corners) {
        return false;
      }
      if (snug_ring_area(both) - one->area - other->area <= allowed_waste(self, both)) {
        one->hull = both;
        one->area += other->area;
        snug_arena_release(&other->arena);
        *other = self->patches[--self->count];
        j = i; /* the larger hull is tried against all the others again */
      }
    }
  }
  return true;
}

/* Where the lines of edges `first` and `last` meet, if that stays near the edges between them. */
static bool bridge(snug_ring ring, int first, int last, double slack, snug_box bounds,
                   snug_vec *corner) {
  snug_vec from = ring.corners[(first + 1) % ring.count], leaving = snug_ring_edge(ring, first),
           arriving = snug_ring_edge(ring, last),
           chord = snug_sub(ring.corners[last % ring.count], from);
  double turn = snug_cross(leaving, arriving);
  if (turn <= 0 || snug_dot(leaving, arriving) < 0) {
    return false;
  }
  snug_vec lead = snug_times(leaving, snug_cross(chord, arriving) / turn),
           meeting = snug_add(from, lead);
  if (snug_dot(lead, leaving) < 0 || snug_cross(lead, chord) > slack * snug_length(chord) ||
      snug_dot(lead, lead) > snug_dot(chord, chord) || meeting.x < bounds.min.x ||
      meeting.x > bounds.max.x || meeting.y < bounds.min.y || meeting.y > bounds.max.y) {
    return false;
  }
  *corner = meeting;
  return true;
}

/* Drops edges by extending their neighbours, never past the shape's own bounding box. */
static int drop_edges(snug_ring ring, double slack, snug_box bounds, snug_vec *corners) {
  int longest = 0, count = 0;
  for (int i = 1; i < ring.count; i++) {
    double length = snug_length(snug_ring_edge(ring, i));
    longest = length > snug_length(snug_ring_edge(ring, longest)) ? i : longest;
  }
  int first = longest, end = longest + ring.count;
  while (first < end) {
    corners[count] = ring.corners[(first + 1) % ring.count];
    int last = first + 1;
    while (last < end && bridge(ring, first, last + 1, slack, bounds, &corners[count])) {
      last++;
    }
    count++;
    first = last;
  }
  return count;
}

static bool write_rings(const cutter *self, snug_arena *arena, snug_box bounds, int most_corners,
                        snug_cover *cover) {
  *cover = (snug_cover){SNUG_NEW(arena, snug_ring, (size_t)self->count), self->count};
  double size = snug_length(snug_box_size(bounds));
  for (int i = 0; cover->rings && i < self->count; i++) {
    snug_ring hull = self->patches[i].hull, *ring = &cover->rings[i];
    ring->corners = SNUG_NEW(arena, snug_vec, (size_t)hull.count);
    double slack = self->slack;
    do {
      ring->count = ring->corners ? drop_edges(hull, slack, bounds, ring->corners) : 0;
      slack = snug_max(2 * slack, SNUG_THINNEST * size);
    } while (ring->count > most_corners && slack < size);
  }
  return !arena->failed;
}

typedef struct job_list {
  snug_run *run;
  snug_cover_job *jobs;
  double most_work; /* for each */
} job_list;

static void do_job(void *context, int number, int worker) {
  const job_list *list = context;
  snug_cover_job *job = &list->jobs[number];
  const snug_shape *shape = job->shape;
  snug_vec centre = job->centre;
  snug_shape boxed = {SNUG_RECT, .size = {0, 0}};
  if (snug_shape_piece_count(shape) > COVER_MOST_TILES) {
    snug_box box = snug_shape_turned_box(shape, 0);
    boxed.size = snug_box_size(box);
    centre = snug_sub(centre, box.min);
    shape = &boxed;
  }
  snug_cover_detail detail = job->detail;
  snug_arena scratch = snug_arena_make(job->arena->allocator);
  cutter self = {.run = list->run,
                 .patches = SNUG_NEW(&scratch, snug_patch, (size_t)detail.most_pieces),
                 .excess = SNUG_NEW(&scratch, double, (size_t)detail.most_pieces),
                 .slack = job->size * snug_max(detail.slack, SNUG_LEAST_SLACK),
                 .worker = worker,
                 .most_work = list->most_work};
  job->done = self.patches && self.excess &&
              snug_patch_of_shape(scratch.allocator, shape, centre, &self.patches[self.count++]);
  if (job->done) {
    snug_box bounds = snug_ring_box(self.patches->hull);
    put_patch(&self, 0, self.patches[0]);
    self.work = (double)COVER_WORK_PER_HULL_CORNER * self.patches->hull.count;
    job->done = cut_worst_patches(&self, detail.most_pieces) && rejoin_patches(&self, &scratch) &&
                write_rings(&self, job->arena, bounds, detail.most_corners, &job->cover);
  }
  for (int i = 0; i < self.count; i++) {
    snug_arena_release(&self.patches[i].arena);
  }
  snug_arena_release(&scratch);
  job->work = self.work;
}

bool snug_cover_shapes(snug_run *run, snug_cover_job *jobs, int count) {
  job_list list = {run, jobs, run->work_left / count};
  snug_parallel(run, count, do_job, &list);
  bool done = true;
  for (int i = 0; i < count; i++) {
    snug_run_charge(run, jobs[i].work);
    done &= jobs[i].done;
  }
  return done;
}

bool snug_cover_shape(snug_run *run, snug_arena *arena, const snug_shape *shape, snug_vec centre,
                      double size, snug_cover_detail detail, snug_cover *cover) {
  snug_cover_job job = {shape, centre, size, detail, .arena = arena};
  bool done = snug_cover_shapes(run, &job, 1);
  *cover = job.cover;
  return done;
}

bool snug_cover_pad(snug_arena *arena, snug_cover *cover, double padding) {
  static const snug_vec SQUARE[] = {{-0.5, -0.5}, {0.5, -0.5}, {-0.5, 0.5}, {0.5, 0.5}};
  for (snug_ring *ring = cover->rings; ring < cover->rings + cover->count; ring++) {
    size_t count = 4 * (size_t)ring->count;
    snug_vec *points = SNUG_NEW(arena, snug_vec, count);
    for (size_t i = 0; points && i < count; i++) {
      points[i] = snug_add(ring->corners[i / 4], snug_times(SQUARE[i % 4], padding));
    }
    if (points) {
      *ring = snug_ring_around(arena, points, count);
    }
  }
  return !arena->failed;
}
