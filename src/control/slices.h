/* Slices of the ground from 2D scanners, as points in the world. */
#ifndef TRV_CONTROL_SLICES_H
#define TRV_CONTROL_SLICES_H

#include "core/geometry.h"
#include <traverse/map.h>

enum { TRV_SLICE_POINTS = 160, TRV_FRONT_SLICES = 100 };

typedef struct trv_slice {
    double way; /* that the robot had covered */
    size_t count;
    trv_vec points[TRV_SLICE_POINTS];
} trv_slice;

/* All zero is empty. */
typedef struct trv_slices {
    trv_slice sides[2];                 /* left, right */
    trv_slice fronts[TRV_FRONT_SLICES]; /* a ring */
    size_t newest;
    bool used;
    trv_vec place; /* up to which `way` is measured */
    double way;
} trv_slices;

trv_status trv_slices_add(trv_slices *slices, const trv_robot *robot, double memory,
                          const trv_cloud *cloud, const trv_state *state);

/* Notes where the robot is, and empties the front slices that lie more than `memory` back. */
void trv_slices_move(trv_slices *slices, trv_vec place, double memory);

#endif
