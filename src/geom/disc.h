/* The container of the goal "circle". Like any round container it has its centre at (radius,
 * radius), so a layout's open size is the diameter, both ways. */
#pragma once

#include "geom/instance.h"

/* The least radius at which such a disc holds the placements where they lie, with the margin. If
 * none does, it is one that comes near. */
double snug_least_radius(const snug_instance *instance, snug_layout layout);

/* The radius that the placements need, with the margin, round the centre of this disc. */
double snug_radius_used(const snug_instance *instance, snug_layout layout, double radius);

/* Moves the copies together into the least disc that holds them, and sets the layout's size.
 * Returns how many pieces it has looked at. */
double snug_fit_disc(const snug_instance *instance, snug_layout *layout);

/* Gives the layout's disc another radius. The copies move with its centre. */
void snug_resize_disc(snug_layout *layout, double radius);

/* A copy of the instance whose container, which is kept in `disc`, has a fixed radius. */
snug_instance snug_with_fixed_disc(const snug_instance *instance, double radius,
                                   snug_container *disc);
