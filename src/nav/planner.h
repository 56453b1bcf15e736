/* The inside of a planner. Its grid has a rim of blocked cells, so that no move needs a check. */
#ifndef TRV_NAV_PLANNER_H
#define TRV_NAV_PLANNER_H

#include "core/cells.h"
#include "nav/queue.h"
#include <traverse/planner.h>

struct trv_planner {
    trv_grid map;
    trv_grid grid;    /* with the rim */
    double radius;    /* in cells */
    float *prices;    /* 1 over the traversability; INFINITY where blocked */
    float *clearance; /* from the centre to the nearest blocked cell, in cells; NULL if no radius */
    uint8_t *moves;   /* a bit for each direction in which the robot may leave */
    float least_price, most_price;

    /* Of the latest search. */
    double *costs;
    uint8_t *arrivals; /* the direction of the move that led here, and TRV_EXPANDED */
    trv_queue queue;
};

enum { TRV_DIRECTIONS = 8, TRV_EXPANDED = 8 };

/* Anticlockwise from +x. */
static inline ptrdiff_t trv_planner_step(const trv_planner *planner, unsigned direction)
{
    static const int steps[TRV_DIRECTIONS][2] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                                                 {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    const int *step = steps[direction % TRV_DIRECTIONS];
    return step[0] + step[1] * (ptrdiff_t)planner->grid.columns;
}

/* Whether the robot can stand on a cell. */
static inline bool trv_planner_fits(const trv_planner *planner, size_t cell)
{
    return isfinite(planner->prices[cell]) &&
           (!planner->clearance || planner->clearance[cell] >= planner->radius);
}

/* Finds the cell, counted with the rim, that holds a point of the world; false off the map. */
bool trv_planner_locate(const trv_planner *planner, trv_point world, size_t *cell);

/* Why no path can join two points, as far as their own cells tell; else FOUND, with those cells. */
trv_path_status trv_planner_check_ends(const trv_planner *planner, const double from[2],
                                       const double to[2], size_t *start, size_t *goal);

/* The centre of such a cell. */
trv_point trv_planner_centre(const trv_planner *planner, size_t cell);

#endif
