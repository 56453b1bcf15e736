/* From the pixels of a ROS map to its cells. */
#include "core/check.h"
#include "core/geometry.h"
#include "io/image.h"
#include "io/occupancy_formats.h"
#include "io/ros_map.h"
#include "io/warning.h"
#include <stdlib.h>

static double chance_of(const trv_ros_map *map, double grey, double white)
{
    return (map->negate ? grey : white - grey) / white;
}

static int8_t cell_of(const trv_ros_map *map, double grey, double alpha, double white)
{
    if (map->mode == TRV_ROS_RAW) {
        const long percent = lround(grey * UINT8_MAX / white);
        return (int8_t)(percent <= TRV_CELL_OCCUPIED ? percent : TRV_CELL_UNKNOWN);
    }
    if (map->mode == TRV_ROS_SCALE && alpha < white)
        return TRV_CELL_UNKNOWN;
    const double chance = chance_of(map, grey, white);
    if (chance > map->occupied_above)
        return TRV_CELL_OCCUPIED;
    /* ROS counts alpha as a fourth colour. That would thin the walls of an opaque image, so here it
     * only keeps a transparent pixel from being free. */
    if (chance < map->free_below)
        return alpha == white || chance_of(map, (3 * grey + alpha) / 4, white) < map->free_below
                   ? TRV_CELL_FREE
                   : TRV_CELL_UNKNOWN;
    if (map->mode == TRV_ROS_TRINARY || map->free_below == map->occupied_above)
        return TRV_CELL_UNKNOWN;
    const double share = (chance - map->free_below) / (map->occupied_above - map->free_below);
    return (int8_t)lround(trv_clamp(100 * share, 1, 99));
}

static int unknown_shade(const trv_ros_map *map)
{
    return map->negate ? UINT8_MAX - TRV_SHADE_UNKNOWN : TRV_SHADE_UNKNOWN;
}

/* The image's first row is the grid's last. Counts the free cells in the shade of the unknown. */
static size_t convert(const trv_ros_map *map, const trv_image *image, int8_t *cells)
{
    const double white = image->most;
    const double suspect = unknown_shade(map);
    size_t suspects = 0;
    for (size_t row = image->height, pixel = 0; row-- > 0;)
        for (size_t column = 0; column < image->width; column++, pixel++) {
            const double grey = trv_image_grey(image, pixel);
            const int8_t cell = cell_of(map, grey, trv_image_alpha(image, pixel), white);
            cells[row * image->width + column] = cell;
            suspects += cell == TRV_CELL_FREE && grey * UINT8_MAX == suspect * white;
        }
    return suspects;
}

trv_status trv_ros_map_read(trv_text *text, trv_grid *grid, int8_t **cells)
{
    const char *path = text->path;
    trv_ros_map map = {0};
    trv_status status = trv_ros_map_parse(text, &map, grid);
    if (status != TRV_OK)
        return status;
    trv_image image;
    status = trv_image_load(map.image, &image);
    if (status != TRV_OK)
        return trv_set_error(status, "%s: line %zu: its image %s%s", path, map.image_line,
                             trv_last_error(), status == TRV_ERR_IO ? "; check that path" : "");
    grid->columns = image.width;
    grid->rows = image.height;
    *cells = calloc(grid->rows, grid->columns);
    const size_t suspects = *cells ? convert(&map, &image, *cells) : 0;
    if (suspects > 0)
        trv_warn(path,
                 "its free_thresh makes grey %d free (pixels: %zu), though map savers write it for "
                 "unknown; if that is meant, set free_thresh to 0.196",
                 unknown_shade(&map), suspects);
    trv_image_release(&image);
    return *cells ? TRV_OK : trv_no_memory(path);
}
