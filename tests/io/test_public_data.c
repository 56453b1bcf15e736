/* Real files from other programs, against the figures that come with them. */
#include "io/samples.h"
#include <jansson.h>

static double number(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    ck_assert_msg(json_is_number(value), "no %s", key);
    return json_number_value(value);
}

static void check_cloud(const char *path, const json_t *expected)
{
    trv_points *points;
    assert_ok(trv_points_load(path, &points));
    const trv_cloud cloud = view_of(points);
    double finite = 0;
    double low[3] = {INFINITY, INFINITY, INFINITY};
    double high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (size_t i = 0; i < 3 * trv_points_count(points); i += 3) {
        if (!isfinite(coordinate(&cloud, i) + coordinate(&cloud, i + 1) +
                      coordinate(&cloud, i + 2)))
            continue;
        finite++;
        for (size_t axis = 0; axis < 3; axis++) {
            low[axis] = fmin(low[axis], coordinate(&cloud, i + axis));
            high[axis] = fmax(high[axis], coordinate(&cloud, i + axis));
        }
    }
    if (json_object_get(expected, "width"))
        ck_assert_double_eq((double)cloud.width, number(expected, "width"));
    ck_assert_double_eq((double)trv_points_count(points), number(expected, "points_stored"));
    ck_assert_double_eq(finite, number(expected, "points_finite"));
    for (size_t axis = 0; axis < 3; axis++) {
        const json_t *min = json_array_get(json_object_get(expected, "min"), axis);
        const json_t *max = json_array_get(json_object_get(expected, "max"), axis);
        ck_assert_double_eq_tol(low[axis], json_number_value(min), 1e-5);
        ck_assert_double_eq_tol(high[axis], json_number_value(max), 1e-5);
    }
    trv_points_destroy(points);
}

static void check_grid(const trv_grid *grid, const json_t *expected)
{
    const json_t *header = json_object_get(expected, "header");
    const json_t *place = header ? header : expected;
    ck_assert_double_eq((double)grid->columns, number(expected, "ncols"));
    ck_assert_double_eq((double)grid->rows, number(expected, "nrows"));
    ck_assert_double_eq(grid->resolution, number(place, header ? "cellsize" : "cell_size"));
    ck_assert_double_eq_tol(grid->origin[0], number(place, "xllcorner"), 1e-9);
    ck_assert_double_eq_tol(grid->origin[1], number(place, "yllcorner"), 1e-9);
}

/* Figures of the whole grid would not notice one that is upside down. */
static void check_lanes(const trv_terrain *terrain, const json_t *lanes)
{
    for (size_t i = 0; i < json_array_size(lanes); i++) {
        double x;
        double y;
        double z;
        if (json_unpack(json_array_get(lanes, i), "{s:[FFF]}", "goal", &x, &y, &z) == 0)
            ck_assert_double_eq_tol(trv_terrain_height(terrain, x, y), z, 0.05);
    }
}

static void check_terrain(const char *path, const json_t *expected)
{
    trv_terrain *terrain;
    assert_ok(trv_terrain_load(path, &terrain));
    const trv_grid *grid = trv_terrain_grid(terrain);
    const size_t cells = grid->rows * grid->columns;
    double known = 0;
    double sum = 0;
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < cells; i++) {
        const double height = trv_terrain_heights(terrain)[i];
        known += !isnan(height);
        sum += isnan(height) ? 0 : height;
        low = fmin(low, height);
        high = fmax(high, height);
    }
    check_grid(grid, expected);
    check_lanes(terrain, json_object_get(expected, "lanes"));
    ck_assert_double_eq((double)cells - known, number(expected, "nodata_cells"));
    ck_assert_double_eq_tol(low, number(expected, "z_min"), 1e-4);
    ck_assert_double_eq_tol(high, number(expected, "z_max"), 1e-4);
    ck_assert_double_eq_tol(sum / known, number(expected, "z_mean"), 1e-4);
    trv_terrain_destroy(terrain);
}

static void check_each(const char *part_of_name, void (*check)(const char *, const json_t *))
{
    json_t *root = json_load_file(shared_data("expected.json"), 0, NULL);
    const char *name;
    json_t *expected;
    int checked = 0;
    json_object_foreach (json_object_get(root, "files"), name, expected) {
        if (strstr(name, part_of_name)) {
            check(shared_data(name), expected);
            checked++;
        }
    }
    ck_assert_int_gt(checked, 0);
    json_decref(root);
}

START_TEST(every_cloud_reads_to_its_figures)
{
    check_each("clouds/", check_cloud);
}
END_TEST

START_TEST(every_esri_grid_reads_to_its_figures)
{
    check_each(".asc", check_terrain);
}
END_TEST

void add_tests(TCase *tests)
{
    if (shared_data("expected.json")) {
        tcase_add_test(tests, every_cloud_reads_to_its_figures);
        tcase_add_test(tests, every_esri_grid_reads_to_its_figures);
    }
}
