/* The ridge of a floor plan's distance field, one cell wide. Its cells are joined by their sides,
 * so it never slips between two obstacles that touch at a corner. */
#ifndef TRV_NAV_SKELETON_H
#define TRV_NAV_SKELETON_H

#include "nav/occupancy.h"

/* A cell's bits. The four lowest are its links: towards +x, +y, -x and -y. */
enum { TRV_LINKS = 15, TRV_ON_SKELETON = 16 };

/* It has a rim of one cell round the plan. Lengths are in cells. */
typedef struct trv_skeleton {
    size_t columns, rows;
    float *clearance;
    uint8_t *bits;
    uint32_t *cells; /* those on it */
    size_t count;
} trv_skeleton;

/* Release it after a failure too. */
trv_status trv_skeleton_find(trv_skeleton *skeleton, const trv_occupancy *occupancy, double radius,
                             double min_spur);
void trv_skeleton_release(trv_skeleton *skeleton);

/* Cuts one of a cell's links, and returns the cell to which it led. */
uint32_t trv_skeleton_cut(trv_skeleton *skeleton, uint32_t cell);

static inline int trv_skeleton_degree(const trv_skeleton *skeleton, uint32_t cell)
{
    return __builtin_popcount(skeleton->bits[cell] & (unsigned)TRV_LINKS);
}

/* The cell's centre, in the frame of the plan's grid. */
static inline trv_point trv_skeleton_point(const trv_skeleton *skeleton, uint32_t cell)
{
    const size_t row = cell / skeleton->columns;
    return (trv_point){(double)(cell % skeleton->columns) - 0.5, (double)row - 0.5};
}

#endif
