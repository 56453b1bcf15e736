#include "sim/degrade.h"
#include <string.h>

/* Heights are in cells, so that they suit a robot of any size. */
#define MOST_NOISE 0.5
#define LEVEL_ERROR 0.15
#define TILT_ERROR 0.015

typedef struct canvas {
    const trv_dem_geometry *geometry;
    size_t cells;
    double heights[TRV_DEM_MAX_ROWS * TRV_DEM_MAX_COLUMNS];
} canvas;

static void read_canvas(canvas *page, const trv_dem *dem)
{
    page->geometry = trv_dem_get_geometry(dem);
    page->cells = page->geometry->rows * page->geometry->columns;
    memcpy(page->heights, trv_dem_get_layer(dem, TRV_DEM_HEIGHT), page->cells * sizeof(double));
}

static double x_of(const canvas *page, size_t cell)
{
    const double row = floor((double)cell / (double)page->geometry->columns);
    return page->geometry->rear + (row + 0.5) * page->geometry->resolution;
}

static double y_of(const canvas *page, size_t cell)
{
    const double columns = (double)page->geometry->columns;
    return (columns / 2 - fmod((double)cell, columns) - 0.5) * page->geometry->resolution;
}

void trv_dem_add_noise(trv_dem *dem, double deviation, trv_random *random)
{
    canvas page;
    read_canvas(&page, dem);
    for (size_t cell = 0; cell < page.cells; cell++)
        page.heights[cell] += deviation * trv_random_normal(random);
    trv_dem_set_layer(dem, TRV_DEM_HEIGHT, page.heights, page.cells);
}

static void misplace(canvas *page, trv_random *random)
{
    const double level = LEVEL_ERROR * page->geometry->resolution * trv_random_normal(random);
    const double pitch = TILT_ERROR * trv_random_normal(random);
    const double roll = TILT_ERROR * trv_random_normal(random);
    for (size_t cell = 0; cell < page->cells; cell++)
        page->heights[cell] += level + pitch * x_of(page, cell) + roll * y_of(page, cell);
}

static void drop_cells(canvas *page, trv_random *random)
{
    const double share = trv_random_uniform(random, 0, 0.3);
    for (size_t cell = 0; cell < page->cells; cell++)
        if (trv_random_chance(random, share))
            page->heights[cell] = NAN;
}

/* What a scanner on a mast or a taller robot cannot see behind each edge. */
static void cast_shadows(canvas *page, trv_random *random)
{
    const double eye_x = trv_random_uniform(random, -8, 2) * page->geometry->resolution;
    const double eye_z = trv_random_uniform(random, 4, 18) * page->geometry->resolution;
    const size_t columns = page->geometry->columns;
    for (size_t column = 0; column < columns; column++) {
        double horizon = -INFINITY;
        for (size_t cell = column; cell < page->cells; cell += columns) {
            const double run = x_of(page, cell) - eye_x;
            if (run < page->geometry->resolution)
                continue;
            const double slope = (page->heights[cell] - eye_z) / run;
            if (slope < horizon)
                page->heights[cell] = NAN;
            horizon = fmax(horizon, slope);
        }
    }
}

static void blind_patch(canvas *page, trv_random *random)
{
    const double cell_size = page->geometry->resolution;
    const double front = x_of(page, page->cells - 1);
    const double from = trv_random_uniform(random, 0.15, 1) * front;
    const double to = from + trv_random_uniform(random, 0.05, 1) * front;
    const double skew = trv_random_uniform(random, -0.7, 0.7);
    const double width = (double)page->geometry->columns * cell_size;
    const double middle = trv_random_uniform(random, -1, 1) * width;
    const double half_width = trv_random_uniform(random, 0.3, 3) * width;
    for (size_t cell = 0; cell < page->cells; cell++) {
        const double x = x_of(page, cell) + skew * y_of(page, cell);
        if (x >= from && x < to && fabs(y_of(page, cell) - middle) < half_width)
            page->heights[cell] = NAN;
    }
}

void trv_dem_degrade(trv_dem *dem, trv_random *random)
{
    canvas page;
    read_canvas(&page, dem);
    if (trv_random_chance(random, 0.25))
        cast_shadows(&page, random);
    if (trv_random_chance(random, 0.5))
        misplace(&page, random);
    if (trv_random_chance(random, 0.3))
        drop_cells(&page, random);
    if (trv_random_chance(random, 0.15))
        blind_patch(&page, random);
    trv_dem_set_layer(dem, TRV_DEM_HEIGHT, page.heights, page.cells);

    const double noise = trv_random_uniform(random, 0, 1);
    trv_dem_add_noise(dem, noise * noise * MOST_NOISE * page.geometry->resolution, random);

    /* Counts depend on the scanner, so nothing should be learned from their size. */
    const double density = exp(trv_random_uniform(random, 0, 6));
    for (size_t cell = 0; cell < page.cells; cell++)
        page.heights[cell] = isnan(page.heights[cell]) ? 0 : ceil(density);
    trv_dem_set_layer(dem, TRV_DEM_COUNT, page.heights, page.cells);
}
