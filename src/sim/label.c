#include "sim/label.h"
#include "core/geometry.h"
#include "sim/oracle.h"
#include "sim/preference.h"

/* The best postures are often worth nearly the same, which noise would turn into chatter. So those
 * that the teacher passes over lose up to MARGIN, all of it once they score CLEARLY_WORSE. */
#define MARGIN 0.3
#define CLEARLY_WORSE 0.06

/* A label is the gain over halting. Half way up an obstacle, halting is itself a loss; half way
 * over an edge, it is no longer even safe. */
#define CLIMBING_GAIN 0.15
#define DIVING_GAIN 0.5

static double cost_of_halting(const trv_dem *truth, const trv_robot_config *robot)
{
    const double dive = trv_dem_get_body(truth)->pitch / robot->max_pitch;
    return CLIMBING_GAIN * trv_clamp(-4 * dive, 0, 1) +
           DIVING_GAIN * trv_clamp(3 * dive - 0.7, 0, 1);
}

/* Of the preference's weight: a variant such as L-high must earn its place against plain L. */
#define VARIANT_COST 0.15

void trv_label_postures(const trv_teacher *teacher, const trv_dem *truth, double *labels)
{
    const trv_robot_config *robot = trv_robot_get_config(teacher->robot);
    const trv_preference preferred = trv_preference_at(truth, robot);
    const int postures = (int)trv_robot_posture_count(teacher->robot);
    double q[TRV_MAX_POSTURES];
    double scores[TRV_MAX_POSTURES] = {0};
    int choice = 0;
    trv_teacher_predict(teacher, truth, q);
    for (int i = 0; i < postures; i++) {
        const bool variant = trv_robot_posture(teacher->robot, (size_t)i)->name[1] != '\0';
        scores[i] =
            trv_teacher_score(teacher, q, preferred, i) - variant * VARIANT_COST * preferred.weight;
        choice = scores[i] > scores[choice] ? i : choice;
    }
    const double gain = fmin(cost_of_halting(truth, robot), fmax(1 - q[choice], 0));
    for (int i = 0; i < postures; i++)
        labels[i] = fmin(q[i], q[choice]) + gain -
                    MARGIN * fmin((scores[choice] - scores[i]) / CLEARLY_WORSE, 1);
}

/* The cell of `view` that lies nearest to a cell of `wide`. */
static size_t nearest_cell(const trv_dem_geometry *wide, size_t cell, const trv_dem_geometry *view)
{
    const size_t wide_row = cell / wide->columns;
    const double x = wide->rear + ((double)wide_row + 0.5) * wide->resolution;
    const double right =
        ((double)(cell % wide->columns) + 0.5 - (double)wide->columns / 2) * wide->resolution;
    const double row = trv_clamp((x - view->rear) / view->resolution, 0, (double)view->rows - 1);
    const double column = trv_clamp(right / view->resolution + (double)view->columns / 2, 0,
                                    (double)view->columns - 1);
    return (size_t)row * view->columns + (size_t)column;
}

/* The value of the truth once the cells ahead that `view` lacks are `hidden_height`. */
static double value_with(const trv_teacher *teacher, const trv_dem *truth, const trv_dem *view,
                         double hidden_height, trv_dem *scratch)
{
    const trv_dem_geometry *wide = trv_dem_get_geometry(truth);
    const double *true_heights = trv_dem_get_layer(truth, TRV_DEM_HEIGHT);
    const double *seen = trv_dem_get_layer(view, TRV_DEM_HEIGHT);
    const double *seen_bounds = trv_dem_get_layer(view, TRV_DEM_UPPER_BOUND);
    const size_t cells = wide->rows * wide->columns;
    const size_t first_ahead = (size_t)(-wide->rear / wide->resolution + 0.5) * wide->columns;
    double heights[TRV_DEM_MAX_ROWS * TRV_DEM_MAX_COLUMNS];
    double bounds[TRV_DEM_MAX_ROWS * TRV_DEM_MAX_COLUMNS];
    for (size_t cell = 0; cell < cells; cell++) {
        const size_t source = nearest_cell(wide, cell, trv_dem_get_geometry(view));
        const bool hidden = cell >= first_ahead && isnan(seen[source]);
        heights[cell] = hidden ? hidden_height : true_heights[cell];
        bounds[cell] = hidden ? seen_bounds[source] : NAN;
    }
    trv_dem_set_layer(scratch, TRV_DEM_HEIGHT, heights, cells);
    trv_dem_set_layer(scratch, TRV_DEM_UPPER_BOUND, bounds, cells);
    trv_dem_set_body(scratch, trv_dem_get_body(truth));
    double q[TRV_MAX_POSTURES];
    const int choice = trv_teacher_judge(teacher, scratch, q);
    return trv_clamp(q[choice], -0.5, 1);
}

double trv_label_risk(const trv_teacher *teacher, const trv_dem *truth, const trv_dem *view,
                      trv_dem *scratch)
{
    const double hoped = value_with(teacher, truth, view, NAN, scratch);
    const double feared = value_with(teacher, truth, view, -TRV_VOID_DEPTH, scratch);
    return trv_clamp(hoped - feared - 0.5, -0.5, 1);
}
