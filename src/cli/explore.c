#include "cli/commands.h"
#include "cli/ground.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/setup.h"
#include "cli/usage.h"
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
    trv_explorer_config explorer;
    const char *plot;
    bool json;
    cli_setup setup;
    cli_ground ground;
} expedition;

static void parse(const cli_call *call, expedition *given)
{
    trv_explorer_config *explorer = &given->explorer;
    trv_explorer_config_init(explorer, sizeof *explorer);
    const cli_option options[] = {
        {"MAP", NULL, "A Moving AI or ROS map, which the robot does not know", .text = &given->file,
         .required = true},
        {"--start", "X,Y", "Where the robot starts", .numbers = given->start, .required = true},
        {"--yaw-deg", "DEG", "Where it faces at first (default: 0)", .numbers = &given->yaw},
        {"--strategy", "NAME", "tour (default), paper, rooms, nearest or random",
         .text = &explorer->strategy},
        {"--radius", "M", "Of the robot (default: 0.3)", .numbers = &explorer->radius,
         .range = CLI_NOT_NEGATIVE},
        {"--range", "M", "Of its lidar (default: 5)", .numbers = &explorer->range,
         .range = CLI_POSITIVE},
        {"--seed", "N", "For the lidar's noise and random choices (default: 0)",
         .whole = &explorer->seed},
        CLI_ROBOT_OPTION(&given->setup),
        CLI_PLOT_OPTION(&given->plot),
        CLI_JSON_OPTION(&given->json),
        {0},
    };
    cli_parse(call, options);
    cli_list strategies = {0};
    for (; trv_explorer_strategy(strategies.count); strategies.count++)
        strategies.items[strategies.count] = trv_explorer_strategy(strategies.count);
    cli_require_known(call, "strategy", explorer->strategy, &strategies);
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
        layer[i] = trv_mapper_coverage(mapper)[cell] ? 1 : 0.5 * seen;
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
    trv_floor_config config;
    trv_floor_config_init(&config, sizeof config);
    config.explorer = &given->explorer;
    const double start[3] = {given->start[0], given->start[1], given->yaw * TRV_DEGREE};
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

trv_status cli_explore(const cli_call *call)
{
    expedition given = {0};
    parse(call, &given);
    trv_status status = cli_check_writable(given.plot);
    if (status == TRV_OK)
        status = cli_ground_load(&given.ground, given.file);
    if (status == TRV_OK)
        status = given.ground.occupancy
                     ? explore_floor(&given)
                     : trv_set_error(TRV_ERR_MISMATCH,
                                     "%s: it holds heights, expected a floor plan", given.file);
    cli_ground_release(&given.ground);
    cli_setup_release(&given.setup);
    return status;
}
