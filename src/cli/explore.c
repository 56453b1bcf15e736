#include "cli/commands.h"
#include "cli/ground.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/setup.h"
#include "cli/survey.h"
#include "cli/usage.h"
#include "cli/writable.h"
#include "core/cells.h"
#include "core/geometry.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <traverse/floor_run.h>

typedef struct expedition {
    const char *file;
    double start[2];
    double yaw;
    uint64_t seed;
    const char *plot;
    bool json;
    cli_setup setup;
    trv_terrain_scale scale;
    cli_ground ground;

    /* For a floor plan. */
    const char *strategy;
    double radius;
    double range;
    trv_explorer_config explorer;

    /* For heights. */
    trv_course_config course;
} expedition;

static void parse(const cli_call *call, expedition *given)
{
    trv_course_config *course = &given->course;
    const cli_option options[] = {
        {"MAP", NULL, "A Moving AI or ROS map, a terrain, or a saved elevation map",
         .text = &given->file},
        {"--course", "NAME", "arena, in place of MAP: two levels, a puddle and a hidden pit",
         .text = &course->name},
        {"--start", "X,Y", "Where the robot starts", .numbers = given->start},
        {"--yaw-deg", "DEG", "Where it faces at first (default: 0)", .numbers = &given->yaw},
        {"--strategy", "NAME", "On a floor plan, tour (default), paper, rooms, nearest or random",
         .text = &given->strategy},
        {"--radius", "M", "On a floor plan, of the robot (default: 0.3)", .numbers = &given->radius,
         .range = CLI_NOT_NEGATIVE},
        {"--range", "M", "On a floor plan, of its lidar (default: 5)", .numbers = &given->range,
         .range = CLI_POSITIVE},
        {"--blind", "X0,Y0,X1,Y1", "On heights, a patch of ground that returns no lidar",
         .numbers = course->blind},
        {"--friction", "MU", "On heights, of the belts (default: 0.8)",
         .numbers = &course->friction, .range = CLI_POSITIVE},
        {"--seed", "N", "Draws the noise, random choices and the arena (default: 0)",
         .whole = &given->seed},
        CLI_SCALE_OPTIONS(&given->scale),
        CLI_ROBOT_OPTION(&given->setup),
        CLI_MODEL_OPTION(&given->setup),
        CLI_PLOT_OPTION(&given->plot),
        CLI_JSON_OPTION(&given->json),
        {0},
    };
    given->scale = cli_no_scale();
    cli_parse(call, options);
    if (!given->file == !course->name)
        cli_usage_error(call, "explore needs either MAP or --course");
    if (isnan(given->start[0]) && (given->file || !isnan(given->yaw)))
        cli_usage_error(call, "%s needs --start", given->file ? "MAP" : "--yaw-deg");
    if (course->name && cli_scale_option(&given->scale))
        cli_usage_error(call, "%s needs MAP", cli_scale_option(&given->scale));
    if (course->name && (given->strategy || !isnan(given->radius) || !isnan(given->range)))
        cli_usage_error(call, "--strategy, --radius and --range need a floor plan as MAP");
    if (course->name)
        cli_require_known(call, "course", course->name, &(cli_list){1, {"arena"}});
    cli_list strategies = {0};
    cli_list_names(&strategies, trv_explorer_strategy);
    if (given->strategy)
        cli_require_known(call, "strategy", given->strategy, &strategies);
    given->yaw = isnan(given->yaw) ? 0 : given->yaw * TRV_DEGREE;
}

static trv_status check_options(const expedition *given, const char *name)
{
    const bool heights = !given->ground.occupancy;
    const cli_idle_option options[] = {
        {"--strategy", heights && given->strategy},
        {"--radius", heights && !isnan(given->radius)},
        {"--range", heights && !isnan(given->range)},
        {"--blind", !heights && !isnan(given->course.blind[0])},
        {"--friction", !heights && !isnan(given->course.friction)},
        {"--model", !heights && given->setup.model_path},
        {0},
    };
    return cli_ground_refuse_idle(&given->ground, name, options);
}

static trv_status draw_floor(const expedition *given, const trv_floor_run *run)
{
    trv_plan_picture picture = cli_ground_picture(&given->ground);
    const trv_grid *grid = trv_occupancy_grid(picture.occupancy);
    const trv_mapper *mapper = trv_floor_run_mapper(run);
    const trv_occupancy *map = trv_mapper_occupancy(mapper);
    double *layer = calloc(trv_cells_count(grid), sizeof *layer);
    if (!layer)
        return trv_set_error(TRV_ERR_MEMORY, "%s: no memory to draw it", given->plot);
    for (size_t i = 0, cell = 0; i < trv_cells_count(grid); i++) {
        layer[i] = NAN;
        if (trv_occupancy_cells(picture.occupancy)[i] != TRV_CELL_FREE ||
            !trv_cells_locate(trv_occupancy_grid(map), trv_cells_centre(grid, i), &cell))
            continue;
        const bool seen = trv_occupancy_cells(map)[cell] != TRV_CELL_UNKNOWN;
        layer[i] = trv_mapper_covered(mapper)[cell] ? 1 : 0.5 * seen;
    }
    const trv_floor_result *result = trv_floor_run_result(run);
    char title[128];
    snprintf(title, sizeof title, "%s: %.1f%% of the reachable floor seen",
             given->explorer.strategy, 100 * result->coverage);
    picture.title = title;
    picture.trail = trv_floor_run_trail(run, 0);
    picture.radius = given->explorer.radius;
    picture.layer = layer;
    picture.layer_count = trv_cells_count(grid);
    picture.layer_name = "0 unseen, 0.5 seen, 1 seen from within 2 m";
    const trv_status status = trv_picture_plan(given->plot, &picture);
    free(layer);
    return status;
}

static trv_status report_floor(const expedition *given, const trv_floor_result *result)
{
    const cli_field fields[] = {
        {"strategy", cli_text(given->explorer.strategy)},
        {"finished", json_boolean(result->finished)},
        {"status", cli_text(trv_explore_status_name(result->status))},
        {"coverage", cli_number(result->coverage)},
        {"reachable_area", cli_number(result->reachable_area)},
        {"distance", cli_number(result->distance)},
        {"distance_to_95", cli_number(result->distance_to_95)},
        {"time", cli_number(result->time)},
        {"collisions", cli_count(result->collisions)},
        {"searches", cli_count(result->searches)},
        {0},
    };
    return cli_print(cli_object(fields), given->json);
}

static trv_status explore_floor(expedition *given)
{
    trv_status status = cli_setup_load(&given->setup, false);
    if (status != TRV_OK)
        return status;
    trv_explorer_config *explorer = &given->explorer;
    trv_explorer_config_init(explorer, sizeof *explorer);
    explorer->strategy = given->strategy ? given->strategy : explorer->strategy;
    explorer->radius = isnan(given->radius) ? explorer->radius : given->radius;
    explorer->range = isnan(given->range) ? explorer->range : given->range;
    explorer->seed = given->seed;
    trv_floor_config config;
    trv_floor_config_init(&config, sizeof config);
    config.explorer = explorer;
    const double start[3] = {given->start[0], given->start[1], given->yaw};
    trv_floor_run *run = NULL;
    cli_progress progress = cli_progress_begin();
    status = trv_floor_run_create(given->ground.occupancy, given->setup.robot, start, 1, &config,
                                  cli_progress_update, &progress, &run);
    cli_progress_end(&progress);
    if (status != TRV_OK)
        return trv_set_error(status, "%s: %s", given->file, trv_last_error());
    if (given->plot)
        status = draw_floor(given, run);
    if (status == TRV_OK)
        status = report_floor(given, trv_floor_run_result(run));
    trv_floor_run_destroy(run);
    return status;
}

static trv_status explore_heights(expedition *given, const char *name)
{
    trv_course_config *course = &given->course;
    course->terrain = given->ground.terrain;
    course->seed = given->seed;
    if (course->terrain)
        course->distance = 1; /* a course needs one, and a survey ignores it */
    if (!isnan(given->start[0])) {
        memcpy(course->start, given->start, sizeof given->start);
        course->start[2] = given->yaw;
    }
    const trv_status status = cli_setup_load(&given->setup, true);
    return status == TRV_OK ? cli_survey(name, &given->setup, course, given->plot, given->json)
                            : status;
}

trv_status cli_explore(const cli_call *call)
{
    expedition given = {.start = {NAN, NAN}, .yaw = NAN, .radius = NAN, .range = NAN};
    trv_course_config_init(&given.course, sizeof given.course);
    parse(call, &given);
    const char *name = given.file ? given.file : given.course.name;
    trv_status status = cli_check_writable(given.plot);
    if (status == TRV_OK && given.file)
        status = cli_ground_load(&given.ground, given.file, &given.scale);
    if (status == TRV_OK)
        status = check_options(&given, name);
    if (status == TRV_OK)
        status = given.ground.occupancy ? explore_floor(&given) : explore_heights(&given, name);
    cli_ground_release(&given.ground);
    cli_setup_release(&given.setup);
    return status;
}
