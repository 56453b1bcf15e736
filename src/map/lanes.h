/* A DEM as three strips: the ground under the left belts, the belly and the right belts. */
#ifndef TRV_MAP_LANES_H
#define TRV_MAP_LANES_H

#include <traverse/dem.h>

enum { TRV_LANE_LEFT, TRV_LANE_RIGHT, TRV_LANE_BELLY, TRV_LANES };

typedef struct trv_lanes {
    int rows;
    double resolution;
    double rear;
    double seen[TRV_LANES][TRV_DEM_MAX_ROWS]; /* the highest cell of each row; NaN if none */
    /* The same, with unseen rows at the last seen level unless rays have passed below that.
     * A guess: it may inform a forest, but never counts as ground. */
    double guess[TRV_LANES][TRV_DEM_MAX_ROWS];
} trv_lanes;

void trv_lanes_read(trv_lanes *lanes, const trv_dem *dem);

/* The x of a row's centre. */
static inline double trv_lanes_x(const trv_lanes *lanes, int row)
{
    return lanes->rear + (row + 0.5) * lanes->resolution;
}

/* The row that holds `x`, or the nearest one. */
static inline int trv_lanes_row(const trv_lanes *lanes, double x)
{
    const double row = (x - lanes->rear) / lanes->resolution + 1e-9;
    return row < 0 ? 0 : row >= lanes->rows ? lanes->rows - 1 : (int)row;
}

static inline double trv_lanes_front(const trv_lanes *lanes)
{
    return lanes->rear + lanes->rows * lanes->resolution;
}

#endif
