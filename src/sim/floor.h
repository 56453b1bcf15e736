/* A true floor plan, on which all that is not free is solid: what a lidar sees of it, where a disc
 * fits, and how much of it a map has right. */
#ifndef TRV_SIM_FLOOR_H
#define TRV_SIM_FLOOR_H

#include "core/cells.h"
#include <traverse/occupancy.h>

typedef struct trv_floor {
    trv_grid grid;
    size_t columns; /* with a solid rim of one cell */
    uint8_t *room;  /* the fewest king's moves to a solid cell, up to 255 */
    double radius;  /* of the disc, in cells */

    trv_grid coarse; /* of the robots' map */
    size_t factor;
    uint32_t *shares; /* for each coarse cell, the true ones in it that the disc can cover */
    bool *mixed;      /* whether it holds a solid one */
    int8_t *counted;  /* the map as it was last judged */
    size_t coverable, right;
} trv_floor;

/* Release it even if this fails. */
trv_status trv_floor_open(trv_floor *floor, const trv_occupancy *truth, double radius);
void trv_floor_release(trv_floor *floor);

/* Works out what the disc can cover from the starts (x, y and yaw), on which it fits. */
trv_status trv_floor_find_reachable(trv_floor *floor, const double *starts, size_t count);

bool trv_floor_fits(const trv_floor *floor, trv_point world);

/* Writes the true ranges of beams all round from a place where the disc fits; INFINITY for none. */
void trv_floor_scan(const trv_floor *floor, trv_point world, double yaw, double range,
                    float *ranges, size_t count);

/* The share of the coverable cells whose cell on the map is free, or is rightly occupied. */
double trv_floor_coverage(trv_floor *floor, const int8_t *map);

#endif
