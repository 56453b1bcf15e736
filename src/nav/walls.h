/* The straight walls that face a place on a floor plan. Points are in metres from that place, along
 * the axes of the plan's grid. */
#ifndef TRV_NAV_WALLS_H
#define TRV_NAV_WALLS_H

#include "nav/occupancy.h"

enum { TRV_RAYS = 720, TRV_MOST_WALLS = 40, TRV_WALL_SAMPLES = 1024 };

/* A whole line. Along it is counter-clockwise about the place, from the foot of the normal. */
typedef struct trv_wall {
    trv_point normal; /* away from the place */
    double distance;
    uint16_t solid[TRV_WALL_SAMPLES + 1]; /* the credit of all samples before this one */
} trv_wall;

typedef struct trv_walls {
    const trv_occupancy *plan;
    trv_point place; /* in the grid's own frame */
    double range;
    double views[TRV_RAYS]; /* along each ray, to its first mark or the range */
    size_t count;
    trv_wall walls[TRV_MOST_WALLS];
} trv_walls;

/* Fills `views`, `count` and `walls`. */
trv_status trv_walls_find(trv_walls *walls);

int trv_walls_cell(const trv_walls *walls, trv_point point);
bool trv_walls_in_view(const trv_walls *walls, trv_point point);

/* The share of a wall that is built up between two of its points, counter-clockwise. */
double trv_wall_share(const trv_walls *walls, const trv_wall *wall, trv_point from, trv_point to);

/* How far a point lies on the place's side of a wall. */
static inline double trv_wall_depth(const trv_wall *wall, trv_point point)
{
    return wall->distance - wall->normal.x * point.x - wall->normal.y * point.y;
}

#endif
