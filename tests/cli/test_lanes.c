/* The default controller on the lanes of the public terrains. */
#include "cli/command.h"
#include "core/geometry.h"
#include <stdio.h>
#include <stdlib.h>

/* No controller gets up these. */
static bool is_too_steep(const char *file, const json_t *lane)
{
    const char *name = text_at(lane, "name");
    return strstr(name, " up") && (strstr(name, "steep") || strstr(file, "robocup"));
}

static double coordinate(const json_t *lane, const char *place, size_t axis)
{
    return json_number_value(json_array_get(json_object_get(lane, place), axis));
}

static void drive_lane(const char *path, const json_t *lane)
{
    const double x = coordinate(lane, "start", 0);
    const double y = coordinate(lane, "start", 1);
    char start[96];
    char distance[48];
    snprintf(start, sizeof start, "--start=%g,%g,%g", x, y, number_at(lane, "yaw_deg"));
    snprintf(distance, sizeof distance, "--distance=%g",
             hypot(coordinate(lane, "goal", 0) - x, coordinate(lane, "goal", 1) - y));
    const char *outcome =
        text_at(traverse_json("simulate", "--terrain", path, start, distance), "outcome");
    ck_assert_msg(strstr(is_too_steep(path, lane) ? "crossed stopped stuck" : "crossed", outcome),
                  "%s, %s: %s", path, text_at(lane, "name"), outcome);
}

START_TEST(no_lane_ends_unsafe_and_every_feasible_one_is_crossed)
{
    json_t *files = expected_files();
    const char *name = NULL;
    json_t *file = NULL;
    size_t driven = 0;
    json_object_foreach (files, name, file) {
        const json_t *lanes = json_object_get(file, "lanes");
        char *path = lanes ? realpath(shared_data(name), NULL) : NULL;
        for (size_t i = 0; path && i < json_array_size(lanes); i++, driven++)
            drive_lane(path, json_array_get(lanes, i));
        free(path);
    }
    ck_assert_uint_gt(driven, 0);
    json_decref(files);
}
END_TEST

void add_tests(TCase *tests)
{
    if (shared_data("expected.json"))
        tcase_add_test(tests, no_lane_ends_unsafe_and_every_feasible_one_is_crossed);
}
