#include "sim/blocks.h"
#include <stdlib.h>

/* Ground this thick is never pushed through. */
#define GROUND_THICKNESS 2.0

trv_bounds trv_box_bounds(const trv_frame *frame, trv_vec half)
{
    const trv_vec x = trv_scale(frame->x, half.x);
    const trv_vec y = trv_scale(frame->y, half.y);
    const trv_vec z = trv_scale(frame->z, half.z);
    const trv_vec reach = {fabs(x.x) + fabs(y.x) + fabs(z.x), fabs(x.y) + fabs(y.y) + fabs(z.y),
                           fabs(x.z) + fabs(y.z) + fabs(z.z)};
    return (trv_bounds){trv_sub(frame->origin, reach), trv_add(frame->origin, reach)};
}

void trv_blocks_add(trv_blocks *blocks, const trv_pose *centre, trv_vec half)
{
    if (blocks->count == blocks->capacity) {
        const size_t capacity = 2 * blocks->capacity + 16;
        trv_block *items = realloc(blocks->items, capacity * sizeof *items);
        if (!items) {
            blocks->failed = true;
            return;
        }
        blocks->items = items;
        blocks->capacity = capacity;
    }
    const trv_frame frame = trv_frame_from_pose(centre);
    blocks->items[blocks->count++] = (trv_block){frame, half, trv_box_bounds(&frame, half)};
}

void trv_blocks_add_upright(trv_blocks *blocks, trv_vec min, trv_vec max)
{
    const trv_vec centre = trv_scale(trv_add(min, max), 0.5);
    const trv_pose pose = {{centre.x, centre.y, centre.z}, {0, 0, 0, 1}};
    trv_blocks_add(blocks, &pose, trv_scale(trv_sub(max, min), 0.5));
}

/* How many of the cells from `first` on, at most `limit`, are free and at `height`. */
static size_t level_run(const float *heights, const bool *taken, size_t first, size_t limit,
                        float height)
{
    size_t run = 0;
    while (run < limit && !taken[first + run] && heights[first + run] == height)
        run++;
    return run;
}

void trv_blocks_add_grid(trv_blocks *blocks, const trv_grid *grid, const float *heights)
{
    const size_t cells = grid->rows * grid->columns;
    bool *taken = calloc(cells, sizeof *taken);
    if (!taken) {
        blocks->failed = true;
        return;
    }
    double bottom = INFINITY;
    for (size_t cell = 0; cell < cells; cell++)
        bottom = fmin(bottom, heights[cell] - GROUND_THICKNESS);

    for (size_t cell = 0; grid->columns > 0 && cell < cells; cell++) {
        if (taken[cell])
            continue;
        const size_t row = cell / grid->columns;
        const size_t column = cell % grid->columns;
        const float height = heights[cell];
        const size_t wide = level_run(heights, taken, cell, grid->columns - column, height);
        size_t deep = 0;
        for (size_t first = cell;
             first < cells && level_run(heights, taken, first, wide, height) == wide;
             first += grid->columns, deep++)
            for (size_t i = 0; i < wide; i++)
                taken[first + i] = true;

        const double x = grid->origin[0] + (double)column * grid->resolution;
        const double y = grid->origin[1] + (double)row * grid->resolution;
        trv_blocks_add_upright(blocks, (trv_vec){x, y, bottom},
                               (trv_vec){x + (double)wide * grid->resolution,
                                         y + (double)deep * grid->resolution, height});
    }
    free(taken);
}

double trv_block_top(const trv_block *block, double x, double y)
{
    const trv_vec from = trv_point_to_frame(&block->frame, (trv_vec){x, y, 0});
    const double start[3] = {from.x, from.y, from.z};
    const double up[3] = {block->frame.x.z, block->frame.y.z, block->frame.z.z};
    const double half[3] = {block->half.x, block->half.y, block->half.z};
    double bottom = -INFINITY;
    double top = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        if (fabs(up[axis]) < 1e-12) {
            if (fabs(start[axis]) > half[axis] + 1e-9)
                return -INFINITY;
            continue;
        }
        const double side = copysign(half[axis], up[axis]);
        bottom = fmax(bottom, (-side - start[axis]) / up[axis]);
        top = fmin(top, (side - start[axis]) / up[axis]);
    }
    return bottom <= top ? top : -INFINITY;
}
