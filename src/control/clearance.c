#include "control/clearance.h"
#include "core/geometry.h"

#define WALL_MARGIN 0.05

/* A DEM and the robot on it. */
typedef struct scene {
    const trv_robot_config *robot;
    const trv_dem_body *body;
    const double *heights;
    int rows;
    int columns;
    int track_columns[2]; /* under the outer edges: ground that reaches there is under the belt */
    double cell;
    double rear;
    double balance; /* x of the centre of mass */
    double span;    /* from there to a stretched flipper's tip wheel */
} scene;

static scene scene_of(const trv_dem *dem, const trv_robot_config *robot)
{
    const trv_dem_geometry *geometry = trv_dem_get_geometry(dem);
    const trv_dem_body *body = trv_dem_get_body(dem);
    const double edge = (robot->track_separation + robot->track_width) / 2;
    const int left = (int)fmax(0, (double)geometry->columns / 2 - edge / geometry->resolution);
    const double ahead = trv_dem_direction(dem) == TRV_REVERSE ? -1 : 1;
    return (scene){
        .robot = robot,
        .body = body,
        .heights = trv_dem_get_layer(dem, TRV_DEM_HEIGHT),
        .rows = (int)geometry->rows,
        .columns = (int)geometry->columns,
        .track_columns = {left, (int)geometry->columns - 1 - left},
        .cell = geometry->resolution,
        .rear = geometry->rear,
        .balance = ahead * robot->centre_of_mass[0] * cos(body->pitch) +
                   robot->centre_of_mass[2] * sin(body->pitch),
        .span = robot->track_length / 2 + robot->flipper_length,
    };
}

static int row_at(const scene *at, double x)
{
    return (int)trv_clamp(floor((x - at->rear) / at->cell + 1e-9), 0, at->rows - 1);
}

static double rear_edge(const scene *at, int row)
{
    return at->rear + row * at->cell;
}

static double height_at(const scene *at, int row, int column)
{
    return at->heights[row * at->columns + column];
}

/* Where the ground would be if the belts lay flat on it. */
static double belt_level(const scene *at, int row, int column)
{
    const double x = rear_edge(at, row) + at->cell / 2;
    const double y = (at->columns / 2.0 - column - 0.5) * at->cell;
    return y * tan(at->body->roll) / cos(at->body->pitch) - x * tan(at->body->pitch);
}

/* One track on its way along the DEM. */
typedef struct track {
    double level;    /* of the ground that bears it; it sinks no steeper than 45 degrees */
    double borne_to; /* x where the last bearing row ends */
    double void_length;
    double seen_void; /* the part of that length which is seen to be too deep */
} track;

static bool spans(const scene *at, double void_length, double drop)
{
    /* A cell shows its highest point, so a void is about one cell longer than it looks. */
    return void_length == 0 || hypot(void_length + at->cell, fmax(drop, 0)) <= at->span;
}

/* Takes a track over one row. False once it faces a void that it cannot span. */
static bool advance(track *belt, const scene *at, int row, double height, trv_step_limits limits)
{
    const double drop = belt->level - height;
    if (drop <= limits.down && spans(at, belt->void_length, drop)) {
        *belt = (track){.level = fmax(height, belt->level - at->cell),
                        .borne_to = rear_edge(at, row + 1)};
        return true;
    }
    belt->void_length += at->cell;
    belt->seen_void += drop > limits.down ? at->cell : 0;
    return spans(at, belt->void_length, 0);
}

static bool is_wall(const scene *at, int row, const track belts[2], trv_step_limits limits)
{
    for (int column = 0; column < at->columns; column++) {
        /* Beyond unseen rows, the ground may have risen as stairs do. */
        const double left = belts[0].level + belts[0].void_length - belts[0].seen_void;
        const double right = belts[1].level + belts[1].void_length - belts[1].seen_void;
        if (height_at(at, row, column) - fmax(left, right) > limits.up)
            return true;
    }
    return false;
}

trv_step_limits trv_step_limits_for(const trv_robot_config *robot, trv_verdict verdict,
                                    bool promising)
{
    if (verdict == TRV_GO)
        return (trv_step_limits){robot->max_step_up, robot->max_step_down};
    if (promising) /* no deeper than it could climb back */
        return (trv_step_limits){robot->max_step_up,
                                 fmin(robot->max_step_down, robot->max_step_up)};
    return (trv_step_limits){robot->track_radius, robot->track_radius};
}

trv_clearance trv_clearance_ahead(const trv_dem *dem, const trv_robot_config *robot,
                                  trv_step_limits limits)
{
    const scene at = scene_of(dem, robot);
    const int first = row_at(&at, at.balance);
    track belts[2];
    for (int side = 0; side < 2; side++)
        belts[side] = (track){.level = belt_level(&at, first, at.track_columns[side]),
                              .borne_to = rear_edge(&at, first)};

    trv_clearance way = {INFINITY, TRV_REASON_CLEAR};
    for (int row = first; row < at.rows && way.barrier == TRV_REASON_CLEAR; row++) {
        if (is_wall(&at, row, belts, limits)) {
            const double nose = at.span + robot->flipper_tip_radius + WALL_MARGIN;
            way = (trv_clearance){rear_edge(&at, row) - nose, TRV_REASON_WALL};
            break;
        }
        for (int side = 0; side < 2; side++)
            if (!advance(&belts[side], &at, row, height_at(&at, row, at.track_columns[side]),
                         limits))
                way.barrier = belts[side].seen_void > 0 ? TRV_REASON_DROP : TRV_REASON_UNSEEN;
    }
    /* Nose up, the robot leans away from the edge and needs less margin, but more view. */
    const double upright = cos(fmin(at.body->pitch, 0));
    const double margin = robot->track_length / 2 * upright * upright;
    const double borne_to = fmin(belts[0].borne_to, belts[1].borne_to);
    way.distance = fmax(0, fmin(way.distance, borne_to - at.balance - margin));
    return way;
}

static bool is_borne_between(const scene *at, int column, double from, double to)
{
    for (int row = row_at(at, from); row <= row_at(at, to); row++)
        if (belt_level(at, row, column) - height_at(at, row, column) <= at->robot->max_step_up)
            return true;
    return false;
}

/* How far a pair of flippers sticks out from the origin. */
static double flipper_reach(const scene *at, int left_flipper)
{
    const double *angles = at->body->flippers + left_flipper;
    const double stretch = fmax(cos(angles[0]), cos(angles[1]));
    const double tip = at->robot->flipper_length * stretch + at->robot->flipper_tip_radius;
    return at->robot->track_length / 2 + fmax(tip, at->robot->track_radius);
}

bool trv_has_footing(const trv_dem *dem, const trv_robot_config *robot)
{
    const scene at = scene_of(dem, robot);
    const double front = flipper_reach(&at, TRV_FRONT_LEFT) * cos(at.body->pitch);
    const double rear = -flipper_reach(&at, TRV_REAR_LEFT) * cos(at.body->pitch);
    const double margin = 1.5 * at.cell;
    for (int side = 0; side < 2; side++)
        if (!is_borne_between(&at, at.track_columns[side], at.balance + margin, front) ||
            !is_borne_between(&at, at.track_columns[side], rear, at.balance - margin))
            return false;
    for (int row = row_at(&at, rear); row <= row_at(&at, front); row++)
        for (int column = 0; column < at.columns; column++)
            if (height_at(&at, row, column) - belt_level(&at, row, column) > robot->max_step_up)
                return false;
    return true;
}

double trv_flat_room(const trv_dem *dem, const trv_robot_config *robot)
{
    const scene at = scene_of(dem, robot);
    for (int row = row_at(&at, -robot->track_length / 2); row < at.rows; row++) {
        bool seen = false;
        bool rough = false;
        for (int column = 0; column < at.columns; column++) {
            seen |= !isnan(height_at(&at, row, column));
            rough |= fabs(height_at(&at, row, column)) > robot->track_radius / 2;
        }
        if (rough || !seen)
            return fmax(0, rear_edge(&at, row) - at.span);
    }
    return INFINITY;
}
