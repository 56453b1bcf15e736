/* A walk through every cell that a ray crosses, after Amanatides and Woo. Lengths are in cells. */
#ifndef TRV_CORE_RAY_H
#define TRV_CORE_RAY_H

#include "core/cells.h"

typedef struct trv_ray {
    ptrdiff_t cell;
    double entry;          /* along the ray, into this cell */
    double next_x, next_y; /* along it, to the next column and the next row */
    double per_x, per_y;
    ptrdiff_t step_x, step_y;
} trv_ray;

/* `from` is on the grid, and `way` is a unit vector. The caller must stop it at the grid's edge. */
static inline trv_ray trv_ray_begin(size_t columns, trv_point from, trv_point way)
{
    const ptrdiff_t column = (ptrdiff_t)from.x;
    const ptrdiff_t row = (ptrdiff_t)from.y;
    const double per_x = 1 / (fabs(way.x) + 1e-30);
    const double per_y = 1 / (fabs(way.y) + 1e-30);
    const double x = from.x - (double)column;
    const double y = from.y - (double)row;
    return (trv_ray){.cell = row * (ptrdiff_t)columns + column,
                     .next_x = (way.x < 0 ? x : 1 - x) * per_x,
                     .next_y = (way.y < 0 ? y : 1 - y) * per_y,
                     .per_x = per_x,
                     .per_y = per_y,
                     .step_x = way.x < 0 ? -1 : 1,
                     .step_y = way.y < 0 ? -(ptrdiff_t)columns : (ptrdiff_t)columns};
}

static inline double trv_ray_exit(const trv_ray *ray)
{
    return ray->next_x < ray->next_y ? ray->next_x : ray->next_y;
}

static inline void trv_ray_advance(trv_ray *ray)
{
    if (ray->next_x < ray->next_y) {
        ray->entry = ray->next_x;
        ray->next_x += ray->per_x;
        ray->cell += ray->step_x;
    } else {
        ray->entry = ray->next_y;
        ray->next_y += ray->per_y;
        ray->cell += ray->step_y;
    }
}

/* How far it can go and surely be on the grid. */
static inline double trv_ray_room(const trv_grid *grid, trv_point from, trv_point way)
{
    const double x = (way.x < 0 ? from.x : (double)grid->columns - from.x) / (fabs(way.x) + 1e-30);
    const double y = (way.y < 0 ? from.y : (double)grid->rows - from.y) / (fabs(way.y) + 1e-30);
    return (x < y ? x : y) * (1 - 1e-7);
}

/* A vector, turned by the angle of the unit vector `by`. */
static inline trv_point trv_point_turned(trv_point way, trv_point by)
{
    return (trv_point){way.x * by.x - way.y * by.y, way.x * by.y + way.y * by.x};
}

static inline trv_point trv_point_along(trv_point from, trv_point way, double length)
{
    return (trv_point){from.x + length * way.x, from.y + length * way.y};
}

#endif
