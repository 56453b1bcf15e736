/* The inside of a floor plan. */
#ifndef TRV_NAV_OCCUPANCY_H
#define TRV_NAV_OCCUPANCY_H

#include "core/cells.h"
#include <traverse/occupancy.h>

#define TRV_MAX_CELLS ((size_t)1 << 28U)

struct trv_occupancy {
    trv_grid grid;
    int8_t cells[];
};

#endif
