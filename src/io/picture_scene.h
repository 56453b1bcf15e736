/* A run's ground from the side, which its picture and its animation share. */
#ifndef TRV_IO_PICTURE_SCENE_H
#define TRV_IO_PICTURE_SCENE_H

#include "io/picture_trace.h"

enum { TRV_SCENE_LEFT = 84, TRV_SCENE_WIDTH = TRV_PAGE_WIDTH - TRV_SCENE_LEFT - TRV_PAGE_MARGIN };

/* Holds the robot at every step and the ground near it, at one scale in both directions. */
trv_axes trv_scene_axes(const trv_trace *trace, double y);

void trv_draw_ground(cairo_t *cr, const trv_axes *axes, const trv_trace *trace);

#endif
