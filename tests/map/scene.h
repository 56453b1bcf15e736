/* A world of boxes, a robot in it, and the clouds that a lidar or a survey would give of it. */
#ifndef TESTS_MAP_SCENE_H
#define TESTS_MAP_SCENE_H

#include "core/random.h"
#include "core/robot_shape.h"
#include "support/suite.h"

#define ORIGIN_HEIGHT 0.0705
enum { MAX_BOXES = 24, MAX_POINTS = 300000, LIDAR_RAYS = 2700 };

/* Check forks for each test, so each starts with a fresh one. */
static struct {
    trv_robot *robot;
    trv_map *map;
    trv_state state;
    trv_random random;
    trv_box boxes[MAX_BOXES];
    size_t box_count;
    trv_vec points[MAX_POINTS];
    size_t point_count;
    trv_map_report report;
} scene;

/* Puts the underside of the tracks at (x, y, z). */
static inline void stand_at(double x, double y, double z, double pitch, double yaw)
{
    const trv_pose sole = trv_pose_from_angles(x, y, z, 0, pitch, yaw);
    scene.state.pose = trv_pose_compose(&sole, &(trv_pose){{0, 0, ORIGIN_HEIGHT}, {0, 0, 0, 1}});
}

static inline void set_flippers(double angle)
{
    for (int i = 0; i < TRV_FLIPPERS; i++)
        scene.state.flippers[i] = angle;
}

static inline void scene_begin(void)
{
    assert_ok(trv_robot_preset("niftibot", &scene.robot));
    assert_ok(trv_map_create(scene.robot, NULL, &scene.map));
    assert_ok(trv_state_init(&scene.state, sizeof scene.state));
    scene.state.time = 0;
    scene.random = trv_random_stream(1, 0);
    scene.report.size = sizeof scene.report;
    scene.box_count = 0;
    scene.point_count = 0;
    stand_at(0, 0, 0, 0, 0);
}

static inline void scene_end(void)
{
    trv_map_destroy(scene.map);
    trv_robot_destroy(scene.robot);
}

static inline void use_map(double resolution, double length_x, double length_y)
{
    const trv_map_config config = {sizeof config, resolution, length_x, length_y};
    trv_map_destroy(scene.map);
    assert_ok(trv_map_create(scene.robot, &config, &scene.map));
}

static inline double noise(double deviation)
{
    return deviation * trv_random_normal(&scene.random);
}

static inline void add_point(double x, double y, double z)
{
    if (scene.point_count == MAX_POINTS)
        ck_abort_msg("too many points");
    scene.points[scene.point_count++] = (trv_vec){x, y, z};
}

/* Fills a box, which may be flat, with points 2.5 cm apart and off the lines of the map. */
static inline void add_points(trv_box box, double deviation)
{
    const double step = 0.025;
    const trv_vec size = trv_scale(trv_sub(box.max, box.min), 1 / step);
    for (int i = 0; i == 0 || i + 0.5 < size.x; i++)
        for (int j = 0; j == 0 || j + 0.5 < size.y; j++)
            for (int k = 0; k < size.z + 0.5; k++)
                add_point(box.min.x + (i + 0.5) * step, box.min.y + (j + 0.5) * step,
                          box.min.z + k * step + noise(deviation));
}

static inline void add_level(double x0, double x1, double z)
{
    add_points((trv_box){{x0, -0.5, z}, {x1, 0.5, z}}, 0);
}

/* Inserts the points that were added, in the sensor's frame if it has a pose, and forgets them. */
static inline trv_status try_insert(const trv_pose *sensor)
{
    trv_cloud cloud;
    assert_ok(trv_cloud_init(&cloud, sizeof cloud, scene.points, scene.point_count, TRV_FLOAT64));
    cloud.time = scene.state.time;
    cloud.sensor_pose = sensor;
    scene.point_count = 0;
    return trv_map_insert(scene.map, &cloud, &scene.state, &scene.report);
}

static inline void insert(void)
{
    assert_ok(try_insert(NULL));
}

static inline trv_box *add_box(double x0, double x1, double y0, double y1, double z0, double z1)
{
    scene.boxes[scene.box_count] = (trv_box){{x0, y0, z0}, {x1, y1, z1}};
    return &scene.boxes[scene.box_count++];
}

static inline trv_box *add_ground(double x0, double x1, double z)
{
    return add_box(x0, x1, -10, 10, -10, z);
}

static inline double range_to_boxes(trv_vec origin, trv_vec direction)
{
    trv_shape solid = {.frame = {.x = {1, 0, 0}, .y = {0, 1, 0}, .z = {0, 0, 1}}};
    double range = INFINITY;
    for (size_t i = 0; i < scene.box_count; i++) {
        solid.bounds = solid.body = scene.boxes[i];
        range = fmin(range, trv_shape_ray(&solid, origin, direction));
    }
    return range;
}

/* Adds a scan of Niftibot's rolling lidar, and returns the sensor's pose with an error. */
static inline trv_pose add_scan(void)
{
    const trv_pose *mount = &trv_robot_sensor(scene.robot, 0)->pose;
    const trv_pose sensor = trv_pose_compose(&scene.state.pose, mount);
    const trv_frame frame = trv_frame_from_pose(&sensor);
    const trv_shape robot = trv_shape_at(trv_robot_get_config(scene.robot), &scene.state);
    for (int i = 0; i < LIDAR_RAYS; i++) {
        const double sweep = trv_random_uniform(&scene.random, 0, 135 * TRV_DEGREE);
        const double roll = trv_random_uniform(&scene.random, -TRV_PI, TRV_PI);
        const trv_vec ray = {cos(sweep), sin(sweep) * cos(roll), sin(sweep) * sin(roll)};
        const trv_vec world = trv_direction_to_parent(&frame, ray);
        const double range =
            fmin(range_to_boxes(frame.origin, world), trv_shape_ray(&robot, frame.origin, world));
        const trv_vec point = trv_scale(ray, isinf(range) ? 0 : range + noise(0.01));
        add_point(point.x, point.y, point.z);
    }
    double e[6];
    for (int i = 0; i < 6; i++)
        e[i] = noise(0.005);
    const trv_pose error = trv_pose_from_angles(e[0], e[1], e[2], e[3], e[4], e[5]);
    return trv_pose_compose(&sensor, &error);
}

static inline void scan(int times)
{
    for (int i = 0; i < times; i++) {
        const trv_pose sensor = add_scan();
        scene.state.time += 0.2;
        assert_ok(try_insert(&sensor));
    }
}

static inline trv_map_cell cell_at(double x, double y)
{
    trv_map_cell cell = {.size = sizeof cell};
    if (trv_map_query(scene.map, x, y, &cell) != TRV_OK)
        ck_abort_msg("%s", trv_last_error());
    return cell;
}

static inline double height_at(double x, double y)
{
    return cell_at(x, y).height;
}

/* The seen cells of a default map in a rectangle. */
typedef struct survey {
    double lowest, highest, mean;
    int seen, cells;
} survey;

static inline survey look_over(double x0, double x1, double y0, double y1)
{
    survey found = {.lowest = INFINITY, .highest = -INFINITY};
    for (int i = 0; i < lround((x1 - x0) / 0.05); i++) {
        for (int j = 0; j < lround((y1 - y0) / 0.05); j++, found.cells++) {
            const double z = height_at(x0 + (i + 0.5) * 0.05, y0 + (j + 0.5) * 0.05);
            if (isnan(z))
                continue;
            found.lowest = fmin(found.lowest, z);
            found.highest = fmax(found.highest, z);
            found.mean += (z - found.mean) / ++found.seen;
        }
    }
    return found;
}

/* The bytes of the map, to show that something has left it as it was. */
typedef struct snapshot {
    void *data;
    size_t bytes;
} snapshot;

static inline snapshot take_snapshot(void)
{
    snapshot taken;
    assert_ok(trv_map_encode(scene.map, &taken.data, &taken.bytes));
    return taken;
}

static inline void assert_map_is(snapshot expected)
{
    const snapshot now = take_snapshot();
    ck_assert(now.bytes == expected.bytes && memcmp(now.data, expected.data, now.bytes) == 0);
    trv_free(now.data);
    trv_free(expected.data);
}

#define assert_near(value, expected, tolerance) ck_assert_double_eq_tol(value, expected, tolerance)

#endif
