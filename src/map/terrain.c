#include "core/check.h"
#include <math.h>
#include <stdlib.h>
#include <traverse/terrain.h>

struct trv_terrain {
    trv_grid grid;
    double heights[];
};

static trv_status check_grid(const trv_grid *grid)
{
    const size_t most_cells = (SIZE_MAX - sizeof(trv_terrain)) / sizeof(double);
    if (grid->columns == 0 || grid->rows == 0 || grid->columns > most_cells / grid->rows)
        return trv_set_error(TRV_ERR_ARGUMENT, "terrain: %zu columns by %zu rows is %s",
                             grid->columns, grid->rows,
                             grid->columns && grid->rows ? "more than memory holds" : "empty");
    if (!(grid->resolution > 0 && isfinite(grid->resolution)))
        return trv_set_error(TRV_ERR_ARGUMENT, "terrain: resolution is %g, expected more than 0",
                             grid->resolution);
    if (!isfinite(grid->origin[0]) || !isfinite(grid->origin[1]))
        return trv_set_error(TRV_ERR_ARGUMENT, "terrain: origin is (%g, %g), expected finite",
                             grid->origin[0], grid->origin[1]);
    return TRV_OK;
}

static trv_status check_heights(const trv_grid *grid, const double *heights)
{
    for (size_t i = 0; i < grid->rows * grid->columns; i++)
        if (isinf(heights[i]))
            return trv_set_error(TRV_ERR_ARGUMENT,
                                 "terrain: the height at row %zu, column %zu is %g; unknown is NaN",
                                 i / grid->columns, i % grid->columns, heights[i]);
    return TRV_OK;
}

trv_status trv_terrain_create(const trv_grid *grid, const double *heights, trv_terrain **out)
{
    if (out)
        *out = NULL;
    if (!heights || !out)
        return trv_null_argument(__func__, out ? "heights" : "out");
    trv_grid ours = {0};
    trv_status status = TRV_READ(trv_grid, origin, &ours, grid);
    if (status == TRV_OK)
        status = check_grid(&ours);
    if (status == TRV_OK)
        status = check_heights(&ours, heights);
    if (status != TRV_OK)
        return status;

    const size_t bytes = ours.rows * ours.columns * sizeof *heights;
    trv_terrain *terrain = malloc(sizeof *terrain + bytes);
    if (!terrain)
        return trv_no_memory("a terrain");
    terrain->grid = ours;
    memcpy(terrain->heights, heights, bytes);
    *out = terrain;
    return TRV_OK;
}

void trv_terrain_destroy(trv_terrain *terrain)
{
    free(terrain);
}

const trv_grid *trv_terrain_grid(const trv_terrain *terrain)
{
    return terrain ? &terrain->grid : NULL;
}

const double *trv_terrain_heights(const trv_terrain *terrain)
{
    return terrain ? terrain->heights : NULL;
}

double trv_terrain_height(const trv_terrain *terrain, double x, double y)
{
    if (!terrain)
        return NAN;
    const trv_grid *grid = &terrain->grid;
    const double column = (x - grid->origin[0]) / grid->resolution;
    const double row = (y - grid->origin[1]) / grid->resolution;
    if (!(column >= 0 && column < (double)grid->columns && row >= 0 && row < (double)grid->rows))
        return NAN;
    return terrain->heights[(size_t)row * grid->columns + (size_t)column];
}
