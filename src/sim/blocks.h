/* Solid ground as a list of boxes, which is what the physics collides with. */
#ifndef TRV_SIM_BLOCKS_H
#define TRV_SIM_BLOCKS_H

#include "core/geometry.h"
#include <traverse/terrain.h>

typedef struct trv_bounds {
    trv_vec min, max;
} trv_bounds;

typedef struct trv_block {
    trv_frame frame; /* at its centre */
    trv_vec half;
    trv_bounds bounds;
} trv_block;

typedef struct trv_blocks {
    trv_block *items;
    size_t count;
    size_t capacity;
    bool failed; /* one could not be added for lack of memory */
} trv_blocks;

static inline bool trv_bounds_overlap(const trv_bounds *a, const trv_bounds *b)
{
    return a->min.z <= b->max.z && a->max.z >= b->min.z && a->min.x <= b->max.x &&
           a->max.x >= b->min.x && a->min.y <= b->max.y && a->max.y >= b->min.y;
}

trv_bounds trv_box_bounds(const trv_frame *frame, trv_vec half);

void trv_blocks_add(trv_blocks *blocks, const trv_pose *centre, trv_vec half);
void trv_blocks_add_upright(trv_blocks *blocks, trv_vec min, trv_vec max);

/* Merges the cells of equal height into boxes. `heights` has no NaN. */
void trv_blocks_add_grid(trv_blocks *blocks, const trv_grid *grid, const float *heights);

/* Where a vertical line meets the block's top; -INFINITY if it misses. */
double trv_block_top(const trv_block *block, double x, double y);

#endif
