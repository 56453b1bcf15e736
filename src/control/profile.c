#include "control/profile.h"
#include "control/stance.h"

trv_status trv_profile_geometry(trv_dem_geometry *geometry, const trv_robot *robot)
{
    const trv_status status = trv_dem_geometry_for_robot(geometry, sizeof *geometry, robot);
    geometry->resolution /= 2;
    geometry->rows = (size_t)fmin(2 * (double)geometry->rows, TRV_DEM_MAX_ROWS);
    geometry->columns = (size_t)fmin(2 * (double)geometry->columns, TRV_DEM_MAX_COLUMNS);
    return status;
}

/* A shadow lies as low as the lower of its ends, and under every ray that has passed over it. */
static void fill_shadows(double *heights, const double *bounds, const trv_stance *at)
{
    double before = NAN;
    for (int row = 0; row < at->rows; row++) {
        if (!isnan(heights[row])) {
            before = heights[row];
            continue;
        }
        int next = row + 1;
        while (next < at->rows && isnan(heights[next]))
            next++;
        const double level = fmin(before, next < at->rows ? heights[next] : NAN);
        for (; row < next; row++) {
            const double belts = trv_belt_plane(at, trv_rear_edge(at, row) + at->cell / 2, 0);
            heights[row] = fmin(isnan(level) ? belts : level, bounds[row]);
        }
        row--;
    }
}

static void read_strip(double *heights, const trv_dem *dem, const trv_stance *at, int side,
                       double inner, double outer)
{
    const trv_dem_geometry *geometry = trv_dem_get_geometry(dem);
    const double *rays = trv_dem_get_layer(dem, TRV_DEM_UPPER_BOUND);
    const double inset = fmin(at->cell / 4, (outer - inner) / 2);
    const int first = trv_column_at(geometry, outer - inset);
    const int last = trv_column_at(geometry, inner + inset);
    double bounds[TRV_DEM_MAX_ROWS];
    for (int row = 0; row < at->rows; row++) {
        heights[row] = bounds[row] = NAN;
        for (int i = first; i <= last; i++) {
            const int column = side == 0 ? i : at->columns - 1 - i;
            heights[row] = fmax(heights[row], trv_height_at(at, row, column));
            bounds[row] = fmax(bounds[row], rays[row * at->columns + column]);
        }
    }
    fill_shadows(heights, bounds, at);
}

void trv_profile_read(trv_profile *profile, const trv_dem *dem, const trv_robot_config *robot,
                      int side)
{
    const trv_stance at = trv_stance_of(dem, robot);
    const double edges[TRV_STRIPS][2] = {
        [TRV_STRIP_TRACK] = {(robot->track_separation - robot->track_width) / 2,
                             (robot->track_separation + robot->track_width) / 2},
        [TRV_STRIP_FLIPPER] = {(robot->flipper_separation - robot->flipper_width) / 2,
                               (robot->flipper_separation + robot->flipper_width) / 2},
        [TRV_STRIP_HULL] = {0, fmax(robot->body_max[1], -robot->body_min[1])},
    };
    profile->first = at.rear + at.cell / 2;
    profile->spacing = at.cell;
    profile->count = at.rows;
    for (int strip = 0; strip < TRV_STRIPS; strip++)
        read_strip(profile->heights[strip], dem, &at, side, edges[strip][0], edges[strip][1]);
}

double trv_profile_top(const trv_profile *profile, trv_strip strip, double from, double to)
{
    double top = -INFINITY;
    for (int i = 0; i < profile->count; i++) {
        const double x = profile->first + i * profile->spacing;
        if (x >= from && x <= to)
            top = fmax(top, profile->heights[strip][i]);
    }
    return top;
}
