/* What a ray says about the cells that it passes over. */
#include "map/intake.h"

/* A ray is clearly below a height if it is so by more than the errors of height and attitude. */
#define HEIGHT_SLACK 0.035
#define ANGLE_SLACK 0.012
/* The last stretch of a ray may lie inside the thing that it hit, by the noise of its range. */
#define RANGE_SLACK 0.04

/* Rays that it takes to clear a cell. */
enum { STRIKES = 4, POROUS_STRIKES = 16 };

/* Whether a cell is known to hold nothing as high as this. */
static bool is_open(const trv_map *map, trv_place place, float height)
{
    if (!trv_grid_holds(map, place))
        return true;
    const size_t index = trv_grid_index(map, place);
    return map->top[index] < height || map->cells[index].strikes > 0;
}

/* Whether this cloud has hit something in the cell that a ray at `z` has passed beside or below. */
static bool is_still_there(const trv_map *map, const trv_intake *scan, size_t index, float z)
{
    return trv_column_touches(trv_grid_column(map, index), z + (float)HEIGHT_SLACK,
                              trv_lower(z + scan->headroom, map->top[index] + TRV_SURFACE_BAND));
}

/* A ray that runs along a face passes through the empty halves of its cells. So a cell is cleared
 * only if the cells on both sides of the ray are open too: beside a face, one of them is solid. */
static void strike(trv_map *map, const trv_intake *scan, trv_place place, float z, unsigned heading)
{
    const size_t index = trv_grid_index(map, place);
    trv_cell *cell = &map->cells[index];
    if (is_still_there(map, scan, index, z)) {
        cell->porous = true;
        return;
    }
    if (cell->strikes == 0 || z < cell->lowest_strike)
        cell->lowest_strike = z;
    if (cell->strikes < UINT8_MAX)
        cell->strikes++;
    if (cell->strikes < (cell->porous ? POROUS_STRIKES : STRIKES))
        return;
    const float height = map->top[index] - (float)HEIGHT_SLACK;
    if (is_open(map, trv_neighbour(place, heading + 2), height) &&
        is_open(map, trv_neighbour(place, heading + 6), height))
        trv_grid_forget(map, index, cell->lowest_strike);
}

/* One cell, in the fixed point that a march counts in. */
enum { FIXED_ONE = 1 << 24 };

/* A ray, stepped one cell at a time along the axis on which it goes furthest. */
typedef struct march {
    int axis;
    int at, step; /* the cell on that axis, and 1 or -1 */
    int64_t across, across_step;
    double z, z_step; /* the highest that it is within the cell */
    double stride;    /* over the ground, in metres */
    int steps_left;
    size_t index;
} march;

/* Its steps leave out the cells in which the ray starts and ends. */
static march begin_march(const trv_map *map, trv_vec from, trv_vec to)
{
    const trv_vec ray = trv_sub(to, from);
    march m = {.axis = fabs(ray.y) > fabs(ray.x)};
    const double start = m.axis ? from.y : from.x;
    const double run = m.axis ? ray.y : ray.x;
    const int last = (int)(trv_clamp(start + run, -1, map->extent[m.axis]) + 1) - 1;
    m.step = run > 0 ? 1 : -1;
    m.at = (int)(trv_clamp(start, -1, map->extent[m.axis]) + 1) - 1;
    m.steps_left = (last - m.at) * m.step - 1;
    if (m.steps_left <= 0)
        return m;
    const double lead = (m.at + 0.5 - start) * m.step;
    const double slope = (m.axis ? ray.x : ray.y) / fabs(run);
    m.across_step = (int64_t)(slope * FIXED_ONE);
    m.across = (int64_t)(((m.axis ? from.x : from.y) + lead * slope) * FIXED_ONE);
    m.z_step = ray.z / fabs(run);
    m.z = from.z + lead * m.z_step + fabs(m.z_step) / 2;
    m.stride = map->resolution * sqrt(1 + slope * slope);
    return m;
}

/* Moves on to the next cell whose top is above the ray; false if there is none. This is the map's
 * hottest loop. */
static bool find_higher_cell(const trv_map *map, march *m)
{
    const uint32_t *along = map->offsets[m->axis];
    const uint32_t *across = map->offsets[1 - m->axis];
    const uint64_t width = (uint64_t)map->extent[1 - m->axis] * FIXED_ONE;
    while (m->steps_left-- > 0) {
        m->at += m->step;
        m->across += m->across_step;
        m->z += m->z_step;
        if ((uint64_t)m->across >= width)
            continue;
        m->index = (size_t)along[m->at] + across[(uint64_t)m->across / FIXED_ONE];
        if (m->z < map->top[m->index])
            return true;
    }
    return false;
}

void trv_cast_ray(trv_map *map, const trv_intake *scan, trv_vec to)
{
    const trv_vec from = scan->sensor;
    march m = begin_march(map, from, to);
    const int steps = m.steps_left;
    while (find_higher_cell(map, &m)) {
        if (!trv_grid_seen(map, m.index)) {
            map->top[m.index] = (float)m.z;
            continue;
        }
        const double slack = HEIGHT_SLACK + ANGLE_SLACK * (steps - m.steps_left) * m.stride;
        if (m.z >= map->top[m.index] - slack || m.steps_left * m.stride < RANGE_SLACK)
            continue;
        const int beside = (int)(m.across / FIXED_ONE);
        strike(map, scan, m.axis ? (trv_place){beside, m.at} : (trv_place){m.at, beside},
               (float)m.z, trv_direction_of(to.x - from.x, to.y - from.y));
    }
}
