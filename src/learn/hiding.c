#include "learn/hiding.h"
#include "core/geometry.h"
#include <string.h>

typedef struct span {
    size_t first, end;
} span;

/* Each cell of the rectangle is hidden by chance. */
typedef struct patch {
    span rows, columns;
    double chance;
} patch;

enum { NOTHING, EVERYTHING, BEYOND_AN_EDGE, PUDDLE, DROPOUTS, PATTERNS };

/* From the front axle, as far as a track and a flipper are long; at least one row. */
static span rows_ahead(const trv_dem_geometry *geometry, const trv_robot *robot)
{
    const trv_robot_config *config = trv_robot_get_config(robot);
    const double rows = (double)geometry->rows;
    const double axle = (config->track_length / 2 - geometry->rear) / geometry->resolution;
    const double length = (config->track_length + config->flipper_length) / geometry->resolution;
    const double first = trv_clamp(round(axle), 0, rows - 1);
    return (span){(size_t)first, (size_t)trv_clamp(round(axle + length), first + 1, rows)};
}

static size_t draw_from(span range, trv_random *random)
{
    return range.first + trv_random_index(random, range.end - range.first);
}

/* Reaches either end of the range more often than chance would have it. */
static span draw_within(span range, trv_random *random)
{
    span part = range;
    if (trv_random_chance(random, 0.5))
        part.first = draw_from(part, random);
    if (trv_random_chance(random, 0.5))
        part.end = draw_from(part, random) + 1;
    return part;
}

static patch draw_patch(const trv_dem_geometry *geometry, span ahead, trv_random *random)
{
    patch hidden = {{0, geometry->rows}, {0, geometry->columns}, 1};
    switch (trv_random_index(random, PATTERNS)) {
    case NOTHING:
        hidden.chance = 0;
        break;
    case BEYOND_AN_EDGE:
        hidden.rows.first = draw_from((span){ahead.first, geometry->rows}, random);
        break;
    case PUDDLE:
        hidden.rows = draw_within(ahead, random);
        hidden.columns = draw_within(hidden.columns, random);
        break;
    case DROPOUTS:
        hidden.rows.first = draw_from((span){0, ahead.first + 1}, random);
        hidden.chance = trv_random_uniform(random, 0, 1);
        break;
    default:
        hidden.rows.first = draw_from((span){0, ahead.first + 1}, random);
    }
    return hidden;
}

/* `random` is a copy, so that each layer loses the same cells. */
static trv_status blank_layer(trv_dem *dem, trv_dem_layer layer, double blank, const patch *hidden,
                              trv_random random)
{
    const trv_dem_geometry *geometry = trv_dem_get_geometry(dem);
    const size_t cells = geometry->rows * geometry->columns;
    double values[TRV_DEM_MAX_ROWS * TRV_DEM_MAX_COLUMNS];
    memcpy(values, trv_dem_get_layer(dem, layer), cells * sizeof *values);
    for (size_t row = hidden->rows.first; row < hidden->rows.end; row++)
        for (size_t column = hidden->columns.first; column < hidden->columns.end; column++)
            if (trv_random_chance(&random, hidden->chance))
                values[row * geometry->columns + column] = blank;
    return trv_dem_set_layer(dem, layer, values, cells);
}

trv_status trv_hide_at_random(trv_dem *dem, const trv_robot *robot, trv_random *random)
{
    const trv_dem_geometry *geometry = trv_dem_get_geometry(dem);
    const patch hidden = draw_patch(geometry, rows_ahead(geometry, robot), random);
    const trv_random cells = {trv_random_bits(random)};
    const trv_status status = blank_layer(dem, TRV_DEM_HEIGHT, NAN, &hidden, cells);
    return status == TRV_OK ? blank_layer(dem, TRV_DEM_COUNT, 0, &hidden, cells) : status;
}

double trv_unseen_label(const trv_dem *dem, const trv_robot *robot)
{
    const trv_dem_geometry *geometry = trv_dem_get_geometry(dem);
    const span ahead = rows_ahead(geometry, robot);
    const double *heights =
        trv_dem_get_layer(dem, TRV_DEM_HEIGHT) + ahead.first * geometry->columns;
    const size_t cells = (ahead.end - ahead.first) * geometry->columns;
    size_t unseen = 0;
    for (size_t i = 0; i < cells; i++)
        unseen += isnan(heights[i]) ? 1 : 0;
    return -0.5 + 1.5 * (double)unseen / (double)cells;
}
