/* Makes the stock's figures. */
#include "nest/stock.h"

enum { MOST_WALL_PIECES = 512 };

typedef struct artist {
  snug_run *run;
  snug_arena *arena, scratch;
  snug_detail detail;
  snug_stock *stock;
} artist;

static void set_heft(const snug_stock *stock, snug_figure *figure, double area) {
  snug_vec size = snug_box_size(figure->box);
  figure->heft = sqrt(sqrt((area + size.x * size.y) / 2) / stock->size);
}

static bool draw_shape(artist *self, const snug_shape *shape, snug_vec centre,
                       snug_figure *figure) {
  const snug_stock *stock = self->stock;
  double gap = stock->instance->gap, area = snug_shape_area(shape);
  snug_cover cover;
  bool done = shape->kind == SNUG_CIRCLE
                  ? snug_figure_of_disc(self->arena, shape->radius, figure)
                  : snug_cover_shape(self->run, &self->scratch, shape, centre,
                                     sqrt(sqrt(area) * stock->size), self->detail, &cover) &&
                        (!stock->whole || snug_cover_pad(&self->scratch, &cover, gap)) &&
                        snug_figure_of_cover(self->arena, cover, figure);
  snug_arena_release(&self->scratch);
  if (done) {
    figure->clearance = stock->whole ? 0 : gap;
    set_heft(stock, figure, area);
  }
  return done;
}

static bool draw_kind(artist *self, snug_kind *kind) {
  snug_stock *stock = self->stock;
  const snug_shape *shape = &kind->item->shape;
  snug_figure *figure = &kind->figure;
  if (!draw_shape(self, shape, kind->centre, figure)) {
    return false;
  }
  figure->hole = stock->instance->nesting && shape->kind == SNUG_CIRCLE ? shape->inner_radius : -1;
  stock->most_pieces = (int)snug_max(stock->most_pieces, figure->piece_count);
  stock->most_quads = (int)snug_max(stock->most_quads, figure->quad_count);
  stock->pieces += (double)kind->part_count * figure->piece_count;
  stock->quads += (double)kind->part_count * figure->quad_count;
  return true;
}

static bool draw_obstacle(artist *self, const snug_obstacle *obstacle, int container) {
  snug_fixture *fixture = &self->stock->fixtures[self->stock->fixture_count++];
  snug_box box = snug_shape_turned_box(&obstacle->shape, 0);
  snug_vec centre = snug_times(snug_add(box.min, box.max), 0.5);
  snug_figure upright;
  if (!draw_shape(self, &obstacle->shape, centre, &upright) ||
      !snug_figure_reserve(self->arena, upright.piece_count, upright.quad_count,
                           &fixture->figure)) {
    return false;
  }
  snug_figure_turn(&upright, obstacle->angle, &fixture->figure);
  fixture->figure.heft = snug_min(fixture->figure.heft, 2);
  fixture->at =
      snug_apply(snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle), centre);
  fixture->container = container;
  return true;
}

/* Each piece of the outside is a fixture of its own, so that the index finds the near ones. */
static bool draw_walls(artist *self, const snug_container *container, int number) {
  snug_stock *stock = self->stock;
  snug_vec centre = snug_times(snug_add(container->box.min, container->box.max), 0.5);
  snug_detail detail = {self->detail.slack / 4, MOST_WALL_PIECES, self->detail.most_corners};
  snug_cover cover;
  bool done = snug_cover_shape(self->run, &self->scratch, &container->outside, centre, stock->size,
                               detail, &cover);
  for (int i = 0; done && i < cover.count; i++) {
    snug_fixture *fixture = &stock->fixtures[stock->fixture_count++];
    *fixture = (snug_fixture){.at = centre, .container = number};
    done = snug_figure_of_cover(self->arena, (snug_cover){&cover.rings[i], 1}, &fixture->figure);
    fixture->figure.clearance = stock->margin;
    fixture->figure.heft = 1;
  }
  snug_arena_release(&self->scratch);
  return done;
}

bool snug_stock_draw(snug_run *run, snug_arena *arena, snug_detail detail, snug_stock *stock) {
  const snug_instance *instance = stock->instance;
  artist self = {run, arena, snug_arena_make(arena->allocator), detail, stock};
  size_t room = 0;
  for (int i = 0; i < instance->container_count; i++) {
    const snug_container *container = &instance->containers[i];
    room += (size_t)container->obstacle_count + (container->outside.region ? MOST_WALL_PIECES : 0);
  }
  stock->fixtures = SNUG_NEW(arena, snug_fixture, room);
  stock->fixture_count = stock->most_pieces = stock->most_quads = 0;
  stock->pieces = stock->quads = 0;
  bool done = stock->fixtures != NULL;
  for (int32_t i = 0; done && i < instance->item_count && snug_run_continues(run, 0); i++) {
    done = stock->kinds[i].part_count == 0 || draw_kind(&self, &stock->kinds[i]);
  }
  for (int i = 0; done && i < instance->container_count; i++) {
    const snug_container *container = &instance->containers[i];
    done = !container->outside.region || draw_walls(&self, container, i);
    for (int k = 0; done && k < container->obstacle_count && snug_run_continues(run, 0); k++) {
      done = draw_obstacle(&self, &container->obstacles[k], i);
    }
  }
  return done;
}
