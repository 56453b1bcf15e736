#include "cli/ground.h"
#include <traverse/io.h>

trv_status cli_ground_load(cli_ground *ground, const char *path, const trv_terrain_scale *scale)
{
    *ground = (cli_ground){0};
    trv_kind kind = TRV_KIND_UNKNOWN;
    trv_status status = trv_file_kind(path, &kind);
    if (status == TRV_OK && kind != TRV_KIND_TERRAIN)
        status = cli_refuse_scale(path, scale);
    if (status != TRV_OK)
        return status;
    if (kind == TRV_KIND_OCCUPANCY)
        return cli_load_occupancy(path, &ground->occupancy);
    if (kind == TRV_KIND_TERRAIN)
        return cli_load_terrain(path, scale, &ground->terrain);
    if (kind != TRV_KIND_MAP)
        return trv_set_error(TRV_ERR_FORMAT,
                             "%s: its kind is %s, expected a floor plan, a terrain or a saved map",
                             path, trv_kind_name(kind));
    status = trv_map_load(path, &ground->map);
    return status == TRV_OK ? trv_map_export(ground->map, &ground->terrain) : status;
}

void cli_ground_release(cli_ground *ground)
{
    trv_occupancy_destroy(ground->occupancy);
    trv_terrain_destroy(ground->terrain);
    trv_map_destroy(ground->map);
}

trv_status cli_ground_refuse_idle(const cli_ground *ground, const char *name,
                                  const cli_idle_option *options)
{
    const char *reason = ground->occupancy
                             ? "it is a floor plan, on which a robot is a --radius"
                             : "it holds heights, on which the robot's own shape counts";
    for (; options->name; options++)
        if (options->idle)
            return trv_set_error(TRV_ERR_MISMATCH, "%s: %s, and so takes no %s", name, reason,
                                 options->name);
    return TRV_OK;
}

trv_plan_picture cli_ground_picture(const cli_ground *ground)
{
    trv_plan_picture picture;
    trv_plan_picture_init(&picture, sizeof picture);
    picture.occupancy = ground->occupancy;
    picture.terrain = ground->terrain;
    /* A grid whose cells are addressed by column and row is a Moving AI map. */
    const trv_grid *grid = trv_occupancy_grid(ground->occupancy);
    picture.y_down =
        grid && grid->resolution == 1 && grid->origin[0] == -0.5 && grid->origin[1] == -0.5;
    return picture;
}
