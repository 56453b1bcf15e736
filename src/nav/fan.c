/* Gathers the points around the robot, and classes the ways through them. */
#include "nav/fan.h"
#include "core/check.h"
#include "map/grid.h"
#include "map/sieve.h"
#include <stdlib.h>

#define MAX_TILT (80 * TRV_DEGREE)

static const trv_fan_config defaults = {
    .size = sizeof defaults, .count = 11, .spread = 120 * TRV_DEGREE, .refinements = 2};

trv_status trv_fan_config_init(trv_fan_config *config, size_t size)
{
    return TRV_INIT(trv_fan_config, reserved, &defaults, config, size);
}

static trv_status copy_classifier(const trv_classifier *given, trv_classifier *copy)
{
    trv_classifier *preset = NULL;
    const trv_status status = given ? TRV_OK : trv_classifier_preset(&preset);
    if (status != TRV_OK)
        return status;
    *copy = given ? *given : *preset;
    trv_classifier_destroy(preset);
    if (copy->inputs != TRV_FAN_FEATURES)
        return trv_set_error(TRV_ERR_MISMATCH,
                             "fan: the classifier takes %zu features, expected %d", copy->inputs,
                             TRV_FAN_FEATURES);
    return TRV_OK;
}

trv_status trv_fan_create(const trv_robot *robot, const trv_classifier *classifier,
                          const trv_fan_config *config, trv_fan **out)
{
    if (out)
        *out = NULL;
    if (!robot || !out)
        return trv_null_argument(__func__, out ? "robot" : "out");
    trv_fan_config c = defaults;
    trv_status status = config ? TRV_READ(trv_fan_config, reserved, &c, config) : TRV_OK;
    const trv_range ranges[] = {{"count", (double)c.count, 1, 361},
                                {"spread", c.spread, 0, 2 * TRV_PI},
                                {"refinements", (double)c.refinements, 0, 6}};
    if (status == TRV_OK)
        status = TRV_CHECK_RANGES("fan", ranges);
    if (status != TRV_OK)
        return status;
    trv_fan *fan = calloc(1, sizeof *fan + (c.count + 1) * sizeof *fan->ways);
    if (!fan)
        return trv_no_memory("a fan");
    fan->config = c;
    fan->limits = trv_class_limits_of(trv_robot_get_config(robot));
    status = copy_classifier(classifier, &fan->classifier);
    if (status == TRV_OK)
        status = trv_robot_copy(robot, &fan->robot);
    if (status == TRV_OK)
        *out = fan;
    else
        trv_fan_destroy(fan);
    return status;
}

void trv_fan_destroy(trv_fan *fan)
{
    if (!fan)
        return;
    trv_robot_destroy(fan->robot);
    free(fan->points);
    free(fan);
}

/* The first of these postures that the robot has, or else its first of all. */
static int find_posture(const trv_robot *robot, const char *name, const char *otherwise)
{
    int index = trv_robot_find_posture(robot, name);
    if (index < 0)
        index = trv_robot_find_posture(robot, otherwise);
    return index < 0 && trv_robot_posture_count(robot) > 0 ? 0 : index;
}

static void set_mode(const trv_robot *robot, trv_primitive *primitive)
{
    static const struct {
        const char *up[2], *down[2];
        double cruise_share;
    } usual[TRV_PASSABLE_CLASSES] = {{{"V", "I"}, {"V", "I"}, 0},
                                     {{"L", "I"}, {"U", "I"}, 1},
                                     {{"L-high", "L"}, {"U-soft", "U"}, 0.5},
                                     {{"L", "I"}, {"U", "I"}, 0.5}};
    const trv_class ground = primitive->ground;
    if ((size_t)ground >= TRV_PASSABLE_CLASSES)
        return;
    const bool down = ground != TRV_CLASS_FLAT && primitive->height < 0;
    const trv_mode *mode = trv_robot_mode(robot, ground);
    if (mode) {
        primitive->posture = find_posture(robot, down ? mode->down_posture : NULL, mode->posture);
        primitive->speed = mode->speed;
        return;
    }
    const trv_robot_config *config = trv_robot_get_config(robot);
    const char *const *names = down ? usual[ground].down : usual[ground].up;
    primitive->posture = find_posture(robot, names[0], names[1]);
    primitive->speed = ground == TRV_CLASS_FLAT ? config->max_speed
                                                : usual[ground].cruise_share * config->cruise_speed;
}

static void set_edge(const trv_measures *m, const trv_class_limits *limits,
                     trv_primitive *primitive)
{
    const trv_class ground = primitive->ground;
    const bool rises = trv_rise_counts(limits, m->rise.height, m->drop.height,
                                       m->rise.distance < m->drop.distance);
    primitive->height = rises ? m->rise.height : -m->drop.height;
    primitive->distance = rises ? m->rise.distance : m->drop.distance;
    if (ground == TRV_CLASS_UNKNOWN) {
        primitive->height = NAN;
        primitive->distance = m->hidden_distance;
    } else if (ground == TRV_CLASS_STAIRS && m->riser != 0) {
        primitive->height = m->riser;
        primitive->distance = m->flight_distance;
    } else if (ground == TRV_CLASS_WALL &&
               m->covered_distance <= fmin(primitive->distance, INFINITY)) {
        primitive->height = limits->headroom;
        primitive->distance = m->covered_distance;
    }
    if (ground == TRV_CLASS_WALL && m->bluff.height != 0 &&
        !(primitive->distance < m->bluff.distance)) {
        primitive->height = m->bluff.height;
        primitive->distance = m->bluff.distance;
    }
}

static double row_length(const trv_class_limits *limits)
{
    return (limits->far - limits->near) / TRV_SLICE_ROWS;
}

trv_way trv_fan_class_way(trv_fan *fan, double heading)
{
    const trv_vec n = fan->normal;
    trv_slice slice = {
        .limits = &fan->limits,
        .row_length = row_length(&fan->limits),
        .headroom = fan->headroom,
        .normal = {cos(heading) * n.x + sin(heading) * n.y, cos(heading) * n.y - sin(heading) * n.x,
                   n.z},
        .spots = fan->points + fan->capacity,
    };
    trv_slice_fill(&slice, fan->points, fan->point_count, heading);
    const trv_measures measures = trv_slice_measure(&slice);
    trv_way way = {.primitive = {.size = sizeof way.primitive,
                                 .heading = heading,
                                 .seen = measures.seen,
                                 .posture = -1}};
    trv_measures_features(&measures, &fan->limits, way.features);
    const trv_activity activity = trv_classifier_forward(&fan->classifier, way.features);
    trv_primitive *primitive = &way.primitive;
    for (int k = 1; k < TRV_CLASSES; k++)
        if (activity.probabilities[k] >= activity.probabilities[primitive->guess])
            primitive->guess = (trv_class)k;
    primitive->ground = trv_measures_overrule(&measures, &fan->limits, primitive->guess);
    primitive->confidence = activity.probabilities[primitive->ground];
    set_edge(&measures, &fan->limits, primitive);
    set_mode(fan->robot, primitive);
    return way;
}

double trv_fan_heading(const trv_fan *fan, double index)
{
    const double gaps = (double)fan->config.count - 1;
    return gaps > 0 ? fan->config.spread * (index - gaps / 2) / gaps : 0;
}

static trv_status make_room(trv_fan *fan)
{
    if (fan->point_count < fan->capacity)
        return TRV_OK;
    const size_t capacity = fan->capacity > 0 ? 2 * fan->capacity : 4096;
    const size_t each = 2 * sizeof *fan->points;
    trv_spot *points = capacity < SIZE_MAX / each ? realloc(fan->points, capacity * each) : NULL;
    if (!points)
        return trv_no_memory("the points of a fan");
    fan->points = points;
    fan->capacity = capacity;
    return TRV_OK;
}

static double radius_of(const trv_class_limits *limits)
{
    return limits->near + TRV_LANE_ROWS * row_length(limits) + limits->width / 2;
}

/* `point` is in the fan's frame. */
static trv_status keep(trv_fan *fan, trv_vec point)
{
    const double radius = radius_of(&fan->limits);
    if (!(point.x * point.x + point.y * point.y < radius * radius))
        return TRV_OK;
    const trv_status status = make_room(fan);
    if (status == TRV_OK)
        fan->points[fan->point_count++] =
            (trv_spot){(float)point.x, (float)point.y,
                       (float)trv_clamp(point.z, -TRV_MAP_MAX_Z, TRV_MAP_MAX_Z)};
    return status;
}

static trv_status begin_look(trv_fan *fan, const trv_state *theirs, trv_state *state)
{
    if (!fan)
        return trv_null_argument("fan", "the fan");
    fan->count = fan->point_count = 0;
    trv_state_init(state, sizeof *state);
    trv_status status = TRV_READ(trv_state, reserved, state, theirs);
    if (status == TRV_OK)
        status = trv_grid_check_pose("the robot's pose", &state->pose);
    if (status != TRV_OK)
        return status;
    const trv_frame body = trv_frame_from_pose(&state->pose);
    if (body.z.z < cos(MAX_TILT))
        return trv_set_error(TRV_ERR_ARGUMENT,
                             "fan: the robot is tilted by %g rad, expected at most %g",
                             acos(fmax(body.z.z, -1)), MAX_TILT);
    fan->frame = trv_level_frame(&state->pose);
    fan->frame.origin.z -= trv_robot_get_config(fan->robot)->origin_height / body.z.z;
    fan->normal = trv_direction_to_frame(&fan->frame, body.z);
    return make_room(fan);
}

static void finish_look(trv_fan *fan, double headroom)
{
    fan->headroom = headroom;
    for (; fan->count < fan->config.count; fan->count++)
        fan->ways[fan->count] = trv_fan_class_way(fan, trv_fan_heading(fan, (double)fan->count));
}

trv_status trv_fan_look(trv_fan *fan, const trv_cloud *cloud, const trv_state *state)
{
    trv_state ours;
    trv_sieve sieve;
    trv_status status = begin_look(fan, state, &ours);
    if (status == TRV_OK)
        status = trv_sieve_open(&sieve, cloud, fan->robot, &ours);
    trv_map_report skipped = {0};
    for (trv_vec point; status == TRV_OK && trv_sieve_next(&sieve, &point, &skipped);)
        status = keep(fan, trv_point_to_frame(&fan->frame, point));
    if (status == TRV_OK)
        finish_look(fan, fan->limits.headroom);
    return status;
}

trv_status trv_fan_look_at_terrain(trv_fan *fan, const trv_terrain *terrain, const trv_state *state)
{
    trv_state ours;
    trv_status status = begin_look(fan, state, &ours);
    if (status != TRV_OK || !terrain)
        return status != TRV_OK ? status : trv_null_argument(__func__, "terrain");
    /* So close together that no cell of the terrain is missed, or taken for a stray. */
    const double row = row_length(&fan->limits);
    const double pitch = trv_clamp(trv_terrain_grid(terrain)->resolution, row / 4, row) / 2;
    const int steps = (int)fmin(radius_of(&fan->limits) / pitch, 1000);
    for (int i = -steps; i < steps; i++)
        for (int j = -steps; status == TRV_OK && j < steps; j++) {
            trv_vec point = {(i + 0.5) * pitch, (j + 0.5) * pitch, 0};
            const trv_vec world = trv_point_to_parent(&fan->frame, point);
            point.z = trv_terrain_height(terrain, world.x, world.y) - world.z;
            status = isnan(point.z) ? TRV_OK : keep(fan, point);
        }
    if (status == TRV_OK)
        finish_look(fan, INFINITY); /* a terrain has nothing overhead */
    return status;
}

size_t trv_fan_count(const trv_fan *fan)
{
    return fan ? fan->count : 0;
}

const trv_primitive *trv_fan_primitive(const trv_fan *fan, size_t index)
{
    return index < trv_fan_count(fan) ? &fan->ways[index].primitive : NULL;
}

const double *trv_fan_features(const trv_fan *fan, size_t index)
{
    return index < trv_fan_count(fan) ? fan->ways[index].features : NULL;
}

const float *trv_fan_points(const trv_fan *fan)
{
    return fan ? (const float *)fan->points : NULL;
}

size_t trv_fan_point_count(const trv_fan *fan)
{
    return trv_fan_count(fan) > 0 ? fan->point_count : 0;
}

const trv_robot *trv_fan_robot(const trv_fan *fan)
{
    return fan ? fan->robot : NULL;
}
