/* Lays ground along +x, piece by piece. The robot starts at the origin. */
#ifndef TRV_SIM_LAYOUT_H
#define TRV_SIM_LAYOUT_H

#include "core/random.h"
#include "sim/blocks.h"
#include <traverse/sim.h>

typedef struct trv_layout {
    trv_blocks *blocks;
    trv_random random;
    double approach;    /* the angle between the robot's line and +x */
    double x;           /* where the next piece starts */
    double level;       /* of the floor there */
    double floor_start; /* the floor from here to x is not laid yet, so that it is one box */
    double blind_from, blind_to; /* the x between which no lidar returns; NaN if it all does */
} trv_layout;

trv_layout trv_layout_begin(trv_blocks *blocks, trv_random random, double approach);
void trv_layout_end(trv_layout *layout);

/* The y of the robot's line, `ahead` of where the next piece starts. */
double trv_layout_line(const trv_layout *layout, double ahead);

double trv_draw(trv_layout *layout, double low, double high);
double trv_draw_side(trv_layout *layout); /* 1 or -1 */

/* These four span the whole width of the course. A band is ground `rise` above the floor. */
void trv_lay_step(trv_layout *layout, double rise);
void trv_lay_stairs(trv_layout *layout, int risers, double rise, double tread);
void trv_lay_slope(trv_layout *layout, double length, double rise);
void trv_lay_band(trv_layout *layout, double length, double rise);

/* Stands a box on the floor, its centre `ahead` of where the next piece starts. */
void trv_lay_box(trv_layout *layout, double ahead, double y, double yaw, trv_vec size);

/* A box on the floor, or a hole in it, with its centre `aside` to the left of the robot's line. */
void trv_lay_block(trv_layout *layout, double aside, trv_vec size);
void trv_lay_hole(trv_layout *layout, double aside, trv_vec size);

typedef struct trv_obstacle {
    const char *name;
    void (*lay)(trv_layout *layout);
    bool ends_course; /* nothing is meant to get past it */
} trv_obstacle;

typedef struct trv_blind_obstacle {
    trv_obstacle obstacle;
    trv_hidden hidden;
} trv_blind_obstacle;

/* The families of the standard and the blind courses, and the fixed courses; NULL past the last. */
const trv_blind_obstacle *trv_hidden_obstacle(size_t index);
const trv_obstacle *trv_standard_obstacle(size_t index);
const trv_obstacle *trv_preset_obstacle(size_t index);

#endif
