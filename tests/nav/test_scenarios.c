/* A* against the optima of the Moving AI benchmarks. TRAVERSE_ALL_SCENARIOS=1 skips none. */
#include "support/suite.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <traverse/io.h>

static const struct {
    const char *map;
    int scenarios;
    int stride;
} benchmarks[] = {
    {"grids/16room_000.map", 1860, 1},
    {"grids/Berlin_0_256.map", 930, 1},
    {"grids/den520d.map", 888, 1},
    {"grids/maze512-32-9.map", 8010, 10},
};

enum { FROM = 4, TO = 6, OPTIMUM = 8, FIELDS = 9 };

static bool read_scenario(FILE *file, double fields[FIELDS])
{
    for (int i = 0; i < FIELDS; i++) {
        char word[256];
        if (fscanf(file, "%255s", word) != 1)
            return false;
        fields[i] = strtod(word, NULL);
    }
    return true;
}

static double error_of(trv_planner *planner, const double scenario[FIELDS])
{
    trv_path *path = NULL;
    assert_ok(trv_planner_plan(planner, scenario + FROM, scenario + TO, &path));
    const double error = fabs(trv_path_length(path) - scenario[OPTIMUM]);
    ck_assert_msg(error <= 0.01, "from (%g, %g) to (%g, %g): %g, published %g", scenario[FROM],
                  scenario[FROM + 1], scenario[TO], scenario[TO + 1], trv_path_length(path),
                  scenario[OPTIMUM]);
    trv_path_destroy(path);
    return error;
}

START_TEST(paths_have_the_published_length)
{
    trv_occupancy *occupancy = NULL;
    trv_planner *planner = NULL;
    assert_ok(trv_occupancy_load(shared_data(benchmarks[_i].map), &occupancy));
    assert_ok(trv_planner_create(occupancy, NULL, &planner));
    char text[64];
    snprintf(text, sizeof text, "%s.scen", benchmarks[_i].map);
    FILE *file = fopen(shared_data(text), "r");
    ck_assert(file && fgets(text, sizeof text, file));

    const int stride = getenv("TRAVERSE_ALL_SCENARIOS") ? 1 : benchmarks[_i].stride;
    int count = 0;
    double worst = 0;
    for (double scenario[FIELDS]; read_scenario(file, scenario);)
        if (++count % stride == 0)
            worst = fmax(worst, error_of(planner, scenario));

    ck_assert_int_eq(count, benchmarks[_i].scenarios);
    printf("%s: %d of %d scenarios, worst error %.2g\n", benchmarks[_i].map, count / stride, count,
           worst);
    fflush(stdout);
    fclose(file);
    trv_planner_destroy(planner);
    trv_occupancy_destroy(occupancy);
}
END_TEST

void add_tests(TCase *tests)
{
    if (shared_data(benchmarks[0].map))
        tcase_add_loop_test(tests, paths_have_the_published_length, 0,
                            sizeof benchmarks / sizeof *benchmarks);
}
