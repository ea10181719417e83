/* `ordered` itself only fills a container. Every other goal is turned into a series of such fills,
 * and this is what those series share: the copies that are still to place, and the step that fills
 * one container with them. */
#pragma once

#include "raster/methods.h"
#include "search/layout.h"

typedef struct snug_raster_builder {
  snug_run *run;
  const snug_instance *instance;
  snug_paper_options options; /* with a resolution of 0, one is chosen for each container */
  bool quick;                 /* for a first layout, which takes short cuts and reports nothing */
  snug_outcome *outcome;

  snug_item *left; /* the items, with the copies that are still to place */
  const uint32_t *order;

  /* What the next container may take: some of `left`, and where each stands there. */
  snug_item *offered;
  int32_t *origins, offered_count;

  double copies, area, box_area, longest; /* of the copies that can fit */
  bool has_masks;
} snug_raster_builder;

/* Sets up the rest of a builder whose first five fields are given, offers every item, and sets the
 * outcome's bound and misfits. Returns false when out of memory. */
bool snug_raster_builder_prepare(snug_raster_builder *self);

/* Offers every `stride`-th item that has copies left, in order. */
void snug_raster_offer(snug_raster_builder *self, int stride);

/* Fills one container with what is offered, and appends the copies to `layout`, in its newest bin.
 * It may set the outcome's `refusal`. Returns false when out of memory. */
bool snug_raster_fill(snug_raster_builder *self, snug_container container, snug_layout *layout);

/* These three write the outcome's layout, which is valid but may leave copies out. */
bool snug_raster_pack_open_size(snug_raster_builder *self);
bool snug_raster_pack_disc(snug_raster_builder *builder);
bool snug_raster_pack_bins(snug_raster_builder *self);
