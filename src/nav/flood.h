/* The one search that prices the way from a robot to every cell that it can reach. */
#ifndef TRV_NAV_FLOOD_H
#define TRV_NAV_FLOOD_H

#include "nav/queue.h"
#include "nav/space.h"

/* Beside the direction of the move that led to a cell. */
enum { TRV_FLOOD_WAY = 7, TRV_FLOOD_DONE = 8, TRV_FLOOD_BRINK = 16, TRV_FLOOD_MARK = 32 };

typedef struct trv_flood {
    size_t start;
    ptrdiff_t steps[8]; /* anticlockwise from +x */
    float *costs;       /* in cells of open floor; INFINITY if not reached */
    uint8_t *flags;
    uint32_t *reached; /* cheapest first */
    size_t count;
    bool got_out;    /* to a cell that the robot fits on */
    float retreated; /* the cost of the way over avoided ground that it started on */
    trv_queue queue;
} trv_flood;

/* `flood` is all zero. Release it even if this fails. */
trv_status trv_flood_open(trv_flood *flood, const trv_space *space);
void trv_flood_release(trv_flood *flood);

/* A brink is a cell that the robot fits on, beside one that is in doubt. */
trv_status trv_flood_run(trv_flood *flood, const trv_space *space, size_t start);

static inline size_t trv_flood_previous(const trv_flood *flood, size_t cell)
{
    return cell - (size_t)flood->steps[flood->flags[cell] & TRV_FLOOD_WAY];
}

#endif
