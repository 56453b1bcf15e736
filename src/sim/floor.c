#include "sim/floor.h"
#include "core/check.h"
#include "core/geometry.h"
#include "core/ray.h"
#include <stdlib.h>

#define MAP_CELL 0.1
#define ROUNDING 1e-4 /* of a cell: a disc that only touches does not collide */

enum { WORTH_A_LEAP = 4, BLOCK = 256 };
enum { TRIED = 1, STOOD_ON = 2, COVERED = 4 };

static size_t count_with_rim(const trv_floor *floor)
{
    return floor->columns * (floor->grid.rows + 2);
}

/* `way` is 1 or -1: from the rows and the cell before, or from those after. */
static void spread_room(uint8_t *room, size_t columns, size_t count, ptrdiff_t way)
{
    const ptrdiff_t row = way * (ptrdiff_t)columns;
    uint8_t *cell = way > 0 ? room : room + count - 1;
    for (size_t i = 0; i < count; i++, cell += i < count ? way : 0) {
        if (*cell == 0)
            continue;
        const int beside = cell[-way] < cell[-row] ? cell[-way] : cell[-row];
        const int across = cell[-row - 1] < cell[1 - row] ? cell[-row - 1] : cell[1 - row];
        const int moves = 1 + (beside < across ? beside : across);
        *cell = (uint8_t)(moves < *cell ? moves : *cell);
    }
}

trv_status trv_floor_open(trv_floor *floor, const trv_occupancy *truth, double radius)
{
    const trv_grid *grid = trv_occupancy_grid(truth);
    const size_t factor = (size_t)trv_clamp(round(MAP_CELL / grid->resolution), 1, 1000);
    *floor = (trv_floor){*grid, grid->columns + 2, .coarse = *grid, .factor = factor,
                         .radius = fmax(radius / grid->resolution - ROUNDING, ROUNDING)};
    /* A cell more on each side takes the echoes from the plan's edges. */
    floor->coarse.columns = (grid->columns + factor - 1) / factor + 2;
    floor->coarse.rows = (grid->rows + factor - 1) / factor + 2;
    floor->coarse.resolution *= (double)factor;
    const trv_point corner = trv_cells_to_world(&floor->coarse, (trv_point){-1, -1});
    floor->coarse.origin[0] = corner.x;
    floor->coarse.origin[1] = corner.y;
    floor->room = calloc(count_with_rim(floor), 1);
    floor->shares = calloc(trv_cells_count(&floor->coarse), sizeof *floor->shares);
    floor->mixed = calloc(trv_cells_count(&floor->coarse), sizeof *floor->mixed);
    floor->counted = malloc(trv_cells_count(&floor->coarse));
    if (!floor->room || !floor->shares || !floor->mixed || !floor->counted)
        return trv_no_memory("a floor");
    memset(floor->counted, TRV_CELL_UNKNOWN, trv_cells_count(&floor->coarse));
    const int8_t *cell = trv_occupancy_cells(truth);
    for (size_t row = 1; row <= grid->rows; row++)
        for (size_t column = 1; column <= grid->columns; column++)
            floor->room[row * floor->columns + column] = *cell++ == TRV_CELL_FREE ? UINT8_MAX : 0;
    spread_room(floor->room, floor->columns, count_with_rim(floor), 1);
    spread_room(floor->room, floor->columns, count_with_rim(floor), -1);
    return TRV_OK;
}

void trv_floor_release(trv_floor *floor)
{
    free(floor->room);
    free(floor->shares);
    free(floor->mixed);
    free(floor->counted);
}

static trv_point with_rim(const trv_floor *floor, trv_point world)
{
    const trv_point local = trv_cells_from_world(&floor->grid, world);
    return (trv_point){local.x + 1, local.y + 1};
}

static size_t cell_of(const trv_floor *floor, trv_point point)
{
    return (size_t)point.y * floor->columns + (size_t)point.x;
}

static trv_point centre_of(const trv_floor *floor, size_t cell)
{
    const size_t row = cell / floor->columns;
    return (trv_point){(double)(cell % floor->columns) + 0.5, (double)row + 0.5};
}

/* Returns whether the disc overlaps no solid cell. With `marks`, it marks all that it overlaps. */
static bool place_disc(const trv_floor *floor, trv_point at, uint8_t *marks)
{
    const double radius = floor->radius;
    if (!(at.x - radius >= 1 && at.x + radius <= (double)floor->grid.columns + 1 &&
          at.y - radius >= 1 && at.y + radius <= (double)floor->grid.rows + 1))
        return false;
    if (!marks && floor->room[cell_of(floor, at)] >= radius + 1)
        return true;
    for (size_t row = (size_t)(at.y - radius); row <= (size_t)(at.y + radius); row++) {
        const double off = fmax(fabs((double)row + 0.5 - at.y) - 0.5, 0);
        const double half = sqrt(fmax(radius * radius - off * off, 0));
        const size_t first = row * floor->columns + (size_t)(at.x - half);
        const size_t last = row * floor->columns + (size_t)(at.x + half);
        if (memchr(floor->room + first, 0, last - first + 1))
            return false;
        for (size_t cell = first; marks && cell <= last; cell++)
            marks[cell] |= COVERED;
    }
    return true;
}

bool trv_floor_fits(const trv_floor *floor, trv_point world)
{
    return place_disc(floor, with_rim(floor, world), NULL);
}

/* Returns the new count of the stack. */
static size_t try_cell(const trv_floor *floor, uint8_t *marks, uint32_t *stack, size_t count,
                       size_t cell)
{
    if (marks[cell] & TRIED)
        return count;
    marks[cell] |= TRIED;
    if (floor->room[cell] < floor->radius + 1 && !place_disc(floor, centre_of(floor, cell), NULL))
        return count;
    marks[cell] |= STOOD_ON | COVERED;
    stack[count] = (uint32_t)cell;
    return count + 1;
}

static void share_out(trv_floor *floor, const uint8_t *marks)
{
    const size_t factor = floor->factor;
    for (size_t row = 0; row < (floor->coarse.rows - 2) * factor; row++)
        for (size_t column = 0, coarse = (row / factor + 1) * floor->coarse.columns + 1;
             column < floor->grid.columns; coarse++)
            for (size_t i = 0; i < factor; i++, column++) {
                const size_t cell = (row + 1) * floor->columns + column + 1;
                const bool inside = row < floor->grid.rows && column < floor->grid.columns;
                const bool covered = inside && (marks[cell] & COVERED);
                floor->mixed[coarse] |= !inside || floor->room[cell] == 0;
                floor->shares[coarse] += covered;
                floor->coverable += covered;
            }
}

trv_status trv_floor_find_reachable(trv_floor *floor, const double *starts, size_t count)
{
    uint8_t *marks = calloc(count_with_rim(floor), 1);
    uint32_t *stack = calloc(count_with_rim(floor), sizeof *stack);
    size_t waiting = 0;
    for (size_t i = 0; marks && stack && i < count; i++) {
        const trv_point start = with_rim(floor, trv_point_from(starts + 3 * i));
        place_disc(floor, start, marks);
        for (size_t k = 0; k < 9; k++)
            waiting = try_cell(floor, marks, stack, waiting,
                               cell_of(floor, start) + (k / 3 - 1) * floor->columns + k % 3 - 1);
    }
    while (waiting > 0) {
        const size_t cell = stack[--waiting];
        const size_t sides[] = {cell - floor->columns, cell + floor->columns, cell - 1, cell + 1};
        bool inner = true;
        for (size_t i = 0; i < 4; i++) {
            waiting = try_cell(floor, marks, stack, waiting, sides[i]);
            inner = inner && (marks[sides[i]] & STOOD_ON);
        }
        if (!inner)
            place_disc(floor, centre_of(floor, cell), marks);
    }
    const bool had_memory = marks && stack;
    if (had_memory)
        share_out(floor, marks);
    free(marks);
    free(stack);
    return had_memory ? TRV_OK : trv_no_memory("a floor");
}

/* Leaps through the open, and walks from cell to cell near what is solid. */
static double cast(const trv_floor *floor, trv_point from, trv_point way, double range)
{
    for (double done = 0; done <= range;) {
        const trv_point at = trv_point_along(from, way, done);
        unsigned room = floor->room[cell_of(floor, at)];
        if (room < WORTH_A_LEAP) {
            trv_ray ray = trv_ray_begin(floor->columns, at, way);
            for (; room > 0 && room < WORTH_A_LEAP; room = floor->room[ray.cell])
                trv_ray_advance(&ray);
            done += ray.entry;
        }
        if (room == 0)
            return done <= range ? done : INFINITY;
        done += room - 1.01;
    }
    return INFINITY;
}

void trv_floor_scan(const trv_floor *floor, trv_point world, double yaw, double range,
                    float *ranges, size_t count)
{
    const double resolution = floor->grid.resolution;
    const trv_point from = with_rim(floor, world);
    const trv_point turn = {cos(2 * TRV_PI / (double)count), sin(2 * TRV_PI / (double)count)};
    trv_point way = {cos(yaw - floor->grid.yaw), sin(yaw - floor->grid.yaw)};
    for (size_t i = 0; i < count; i++, way = trv_point_turned(way, turn))
        ranges[i] = (float)(resolution * cast(floor, from, way, range / resolution));
}

static size_t share_if_right(const trv_floor *floor, size_t cell, int8_t state)
{
    const bool right = state == TRV_CELL_FREE || (state == TRV_CELL_OCCUPIED && floor->mixed[cell]);
    return right ? floor->shares[cell] : 0;
}

double trv_floor_coverage(trv_floor *floor, const int8_t *map)
{
    const size_t count = trv_cells_count(&floor->coarse);
    for (size_t first = 0; first < count; first += BLOCK) {
        const size_t end = first + BLOCK < count ? first + BLOCK : count;
        if (memcmp(map + first, floor->counted + first, end - first) == 0)
            continue;
        for (size_t i = first; i < end; i++)
            if (map[i] != floor->counted[i]) {
                floor->right += share_if_right(floor, i, map[i]);
                floor->right -= share_if_right(floor, i, floor->counted[i]);
                floor->counted[i] = map[i];
            }
    }
    return (double)floor->right / (double)floor->coverable;
}
