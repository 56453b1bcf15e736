#include "map/lanes.h"
#include <math.h>

/* NaN only if all are. */
static double highest(const double *cells, size_t count)
{
    double top = NAN;
    for (size_t i = 0; i < count; i++)
        if (cells[i] > top || isnan(top))
            top = cells[i];
    return top;
}

void trv_lanes_read(trv_lanes *lanes, const trv_dem *dem)
{
    const trv_dem_geometry *geometry = trv_dem_get_geometry(dem);
    const double *heights = trv_dem_get_layer(dem, TRV_DEM_HEIGHT);
    const double *bounds = trv_dem_get_layer(dem, TRV_DEM_UPPER_BOUND);
    const size_t columns = geometry->columns;
    const size_t side = columns < 3 ? 1 : (columns + 1) / 3;
    const size_t belly = columns < 3 ? 0 : side;
    const size_t first[TRV_LANES] = {0, columns - side, belly};
    const size_t width[TRV_LANES] = {side, side, columns - 2 * belly};

    lanes->rows = (int)geometry->rows;
    lanes->resolution = geometry->resolution;
    lanes->rear = geometry->rear;
    for (int lane = 0; lane < TRV_LANES; lane++) {
        double level = NAN;
        for (int row = 0; row < lanes->rows; row++) {
            const size_t cell = (size_t)row * columns + first[lane];
            lanes->seen[lane][row] = highest(heights + cell, width[lane]);
            if (isnan(level))
                level = lanes->seen[lane][row];
        }
        if (isnan(level))
            level = 0;
        for (int row = 0; row < lanes->rows; row++) {
            const size_t cell = (size_t)row * columns + first[lane];
            const double seen = lanes->seen[lane][row];
            level = isnan(seen) ? fmin(level, highest(bounds + cell, width[lane])) : seen;
            lanes->guess[lane][row] = level;
        }
    }
}
