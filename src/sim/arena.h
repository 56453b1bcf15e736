#ifndef TRV_SIM_ARENA_H
#define TRV_SIM_ARENA_H

#include <traverse/sim.h>

typedef struct trv_arena_hazards {
    double start[3];
    double puddle[4], pit[4]; /* x0, y0, x1, y1 of the two patches that should return no lidar */
} trv_arena_hazards;

/* The ground of the course "arena". */
trv_status trv_arena_with_hazards(uint64_t seed, trv_arena_hazards *hazards, trv_terrain **out);

#endif
