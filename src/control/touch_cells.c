#include "control/touch_cells.h"
#include "core/check.h"
#include "learn/model_parts.h"
#include "map/dem_layers.h"
#include "map/gauss.h"

enum { ROWS_UNDER_ROBOT = 5 }; /* ahead of its origin */

static double cell_length(const trv_robot *robot)
{
    trv_dem_geometry geometry = {0};
    trv_dem_geometry_for_robot(&geometry, sizeof geometry, robot);
    return geometry.resolution;
}

double trv_touch_cells_front(const trv_robot *robot)
{
    return ROWS_UNDER_ROBOT * cell_length(robot);
}

static bool is_known(const trv_dem *dem, const trv_aim *aim, double length, double width)
{
    for (const trv_touch *touch = dem->touches; touch < dem->touches + dem->touch_count; touch++)
        if (fabs(touch->position[0] - aim->x) <= length / 2 &&
            fabs(touch->position[1] - aim->y) <= width / 2)
            return true;
    size_t cell;
    return trv_dem_locate(dem, aim->x, aim->y, &cell) && !isnan(dem->layers[TRV_DEM_HEIGHT][cell]);
}

void trv_touch_cells_read(trv_touch_cells *cells, const trv_probe *probe)
{
    const trv_survey *survey = &probe->survey;
    const double length = cell_length(trv_model_robot(probe->model));
    const double width = survey->at.robot->track_separation / (TRV_TOUCH_COLUMNS - 1);
    cells->known = cells->open = 0;
    for (unsigned i = 0; i < TRV_TOUCH_CELLS; i++) {
        const unsigned row = i / TRV_TOUCH_COLUMNS;
        const unsigned column = i % TRV_TOUCH_COLUMNS + (row == TRV_TOUCH_ROWS - 1);
        trv_aim *aim = &cells->aims[i];
        *aim = (trv_aim){(ROWS_UNDER_ROBOT + row + 0.5) * length, (2.0 - column) * width, NAN, NAN};
        const trv_line *line = &survey->lines[aim->y > 0 ? TRV_LANE_LEFT : TRV_LANE_RIGHT];
        if (is_known(survey->dem, aim, length, width))
            cells->known |= 1U << i;
        else if (trv_probe_aim(probe, aim->x, aim->y, line->last.z, aim))
            cells->open |= 1U << i;
    }
}

size_t trv_set_draw(trv_cell_set set, trv_random *random)
{
    for (;;) {
        const size_t cell = trv_random_index(random, TRV_TOUCH_CELLS);
        if (trv_set_holds(set, cell))
            return cell;
    }
}

size_t trv_touch_state(trv_cell_set known)
{
    size_t state = 0;
    size_t digit = 1;
    for (size_t cell = 0; cell < TRV_TOUCH_CELLS; cell++) {
        digit *= cell > 0 && cell % TRV_TOUCH_COLUMNS == 0 ? TRV_TOUCH_COLUMNS + 1 : 1;
        state += trv_set_holds(known, cell) ? digit : 0;
    }
    return state;
}

trv_status trv_touch_at_random(const trv_probe *probe, trv_aim *aim)
{
    trv_touch_cells cells;
    trv_touch_cells_read(&cells, probe);
    trv_random random = trv_random_stream(probe->seed, cells.known);
    if (cells.open)
        *aim = cells.aims[trv_set_draw(cells.open, &random)];
    return TRV_OK;
}

trv_status trv_touch_as_learned(const trv_probe *probe, trv_aim *aim)
{
    trv_touch_cells cells;
    trv_touch_cells_read(&cells, probe);
    const uint8_t *order = probe->model->touch_table->order[trv_touch_state(cells.known)];
    for (size_t i = TRV_TOUCH_CELLS; i-- > 0;)
        if (trv_set_holds(cells.open, order[i]))
            *aim = cells.aims[order[i]];
    return TRV_OK;
}

/* A cell's inaccuracy is the variance that the known cells leave it. Its usefulness is how much of
 * the open cells' variance it would explain: their squared covariances over its own variance. This
 * is the product of the two. */
static double worth(const trv_gauss *gauss, size_t cell)
{
    const double *covariances = gauss->covariance + cell * gauss->count;
    double sum = 0;
    for (size_t other = 0; other < gauss->count; other++)
        sum += pow(covariances[other], 2);
    return sum;
}

trv_status trv_touch_to_reconstruct(const trv_probe *probe, trv_aim *aim)
{
    trv_touch_cells cells;
    trv_touch_cells_read(&cells, probe);
    const trv_aim *open[TRV_TOUCH_CELLS];
    trv_vec points[TRV_TOUCH_CELLS];
    size_t count = 0;
    for (size_t i = 0; i < TRV_TOUCH_CELLS; i++)
        if (trv_set_holds(cells.open, i)) {
            open[count] = &cells.aims[i];
            points[count++] = (trv_vec){cells.aims[i].x, cells.aims[i].y, 0};
        }
    if (count == 0)
        return TRV_OK;
    trv_gauss gauss;
    const trv_status status = trv_gauss_solve(probe->survey.dem, points, count, &gauss);
    double best = -INFINITY;
    for (size_t i = 0; status == TRV_OK && i < count; i++)
        if (worth(&gauss, i) > best) {
            best = worth(&gauss, i);
            *aim = *open[i];
        }
    trv_gauss_release(&gauss);
    return status;
}
