/* A map as a stored file; docs/formats.md has the layout. */
#include "core/check.h"
#include "core/file.h"
#include "core/robot_codec.h"
#include "map/touches.h"
#include <stdlib.h>

enum { FORMAT_VERSION = 1, UNSEEN_CELL_BYTES = 9 };
static const char kind[] = "map";

static void write_cell(trv_writer *writer, const trv_cell *cell, float top)
{
    trv_write_u8(writer, cell->source);
    trv_write_f32(writer, top);
    trv_write_u32(writer, cell->suspect_until);
    if (cell->source == TRV_SOURCE_NONE)
        return;
    trv_write_f64(writer, cell->stamp);
    trv_write_f32(writer, cell->variance);
    trv_write_u32(writer, cell->count);
    trv_write_f32(writer, cell->lowest_strike);
    trv_write_u8(writer, cell->strikes);
    trv_write_u8(writer, cell->porous);
    trv_write_u8(writer, cell->overhang);
}

/* Returns whether the cell is one that a map could hold. */
static bool read_cell(trv_reader *reader, trv_cell *cell, float *top)
{
    cell->source = trv_read_u8(reader);
    *top = trv_read_f32(reader);
    cell->suspect_until = trv_read_u32(reader);
    if (cell->source == TRV_SOURCE_NONE)
        return *top > -INFINITY;
    cell->stamp = trv_read_f64(reader);
    cell->variance = trv_read_f32(reader);
    cell->count = trv_read_u32(reader);
    cell->lowest_strike = trv_read_f32(reader);
    cell->strikes = trv_read_u8(reader);
    cell->porous = trv_read_u8(reader) != 0;
    cell->overhang = trv_read_u8(reader) != 0;
    return cell->source <= TRV_SOURCE_ASSUMED && isfinite(*top) && isfinite(cell->stamp) &&
           isfinite(cell->variance) && cell->variance >= 0 && isfinite(cell->lowest_strike);
}

trv_status trv_map_encode(const trv_map *map, void **data, size_t *bytes)
{
    if (data)
        *data = NULL;
    if (!map || !data || !bytes)
        return trv_null_argument(__func__, "map, data or bytes");
    trv_writer writer = trv_writer_begin(kind, FORMAT_VERSION);
    trv_write_robot(&writer, map->robot);
    trv_write_f64(&writer, map->resolution);
    for (int axis = 0; axis < 2; axis++) {
        trv_write_u32(&writer, (uint32_t)map->extent[axis]);
        trv_write_f64(&writer, (double)map->corner[axis]);
    }
    trv_write_f64(&writer, map->time);
    trv_write_f64(&writer, map->elapsed);
    trv_write_u32(&writer, map->clouds);
    for (trv_place place = {0, 0}; place.y < map->extent[1]; place.y++) {
        for (place.x = 0; place.x < map->extent[0]; place.x++) {
            const size_t index = trv_grid_index(map, place);
            write_cell(&writer, &map->cells[index], map->top[index]);
        }
    }
    trv_write_u32(&writer, (uint32_t)map->touch_count);
    for (const trv_touch *touch = map->touches; touch < map->touches + map->touch_count; touch++) {
        for (int axis = 0; axis < 3; axis++)
            trv_write_f64(&writer, touch->position[axis]);
        trv_write_u8(&writer, (uint8_t)touch->result);
    }
    return trv_writer_finish(&writer, data, bytes);
}

static trv_status read_window(trv_reader *reader, const trv_robot *robot, trv_map **out)
{
    const double resolution = trv_read_f64(reader);
    double extent[2];
    int64_t corner[2];
    for (int axis = 0; axis < 2; axis++) {
        extent[axis] = trv_read_u32(reader);
        const double first = trv_read_f64(reader);
        if (!(fabs(first) <= 1e12 && first == floor(first)))
            return trv_set_error(TRV_ERR_FORMAT, "map: the window starts at cell %g", first);
        corner[axis] = (int64_t)first;
    }
    if (extent[0] * extent[1] * UNSEEN_CELL_BYTES > (double)reader->left)
        return trv_set_error(TRV_ERR_FORMAT, "map: %zu bytes are too few for %g by %g cells",
                             reader->left, extent[0], extent[1]);
    const trv_map_config config = {sizeof config, resolution, extent[0] * resolution,
                                   extent[1] * resolution};
    const trv_status status = trv_map_create(robot, &config, out);
    if (status == TRV_OK)
        trv_grid_move(*out, corner);
    return status == TRV_ERR_ARGUMENT ? TRV_ERR_FORMAT : status;
}

static trv_status read_touches(trv_reader *reader, trv_map *map)
{
    const uint32_t count = trv_read_u32(reader);
    if (count > TRV_MAP_MAX_TOUCHES)
        return trv_set_error(TRV_ERR_FORMAT, "map: it has %lu touches, expected at most %d",
                             (unsigned long)count, TRV_MAP_MAX_TOUCHES);
    for (uint32_t i = 0; i < count; i++) {
        trv_touch touch = {.size = sizeof touch};
        for (int axis = 0; axis < 3; axis++)
            touch.position[axis] = trv_read_f64(reader);
        touch.result = (trv_touch_result)trv_read_u8(reader);
        if (!reader->failed && trv_map_add_touch(map, &touch) != TRV_OK)
            return TRV_ERR_FORMAT;
    }
    return TRV_OK;
}

static trv_status read_contents(trv_reader *reader, trv_map *map)
{
    map->time = trv_read_f64(reader);
    map->elapsed = trv_read_f64(reader);
    map->clouds = trv_read_u32(reader);
    if (fabs(map->time) > TRV_MAP_MAX_TIME || !isfinite(map->elapsed))
        return trv_set_error(TRV_ERR_FORMAT, "map: its time is %g, after %g s", map->time,
                             map->elapsed);
    for (trv_place place = {0, 0}; place.y < map->extent[1]; place.y++) {
        for (place.x = 0; place.x < map->extent[0]; place.x++) {
            const size_t index = trv_grid_index(map, place);
            if (!read_cell(reader, &map->cells[index], &map->top[index]))
                return trv_set_error(TRV_ERR_FORMAT, "map: cell (%d, %d) is damaged", place.x,
                                     place.y);
        }
    }
    const trv_status status = read_touches(reader, map);
    return status == TRV_OK ? trv_reader_close(reader, kind) : status;
}

trv_status trv_map_decode(const void *data, size_t bytes, trv_map **out)
{
    if (out)
        *out = NULL;
    if (!data || !out)
        return trv_null_argument(__func__, "data or out");
    trv_reader reader;
    trv_robot *robot = NULL;
    trv_map *map = NULL;
    trv_status status = trv_reader_open(&reader, data, bytes, kind, FORMAT_VERSION);
    if (status == TRV_OK)
        status = trv_read_robot(&reader, &robot);
    if (status == TRV_OK)
        status = read_window(&reader, robot, &map);
    if (map)
        status = read_contents(&reader, map);
    trv_robot_destroy(robot);
    if (status == TRV_OK)
        *out = map;
    else
        trv_map_destroy(map);
    return status;
}

trv_status trv_map_save(const trv_map *map, const char *path)
{
    if (!map || !path)
        return trv_null_argument(__func__, "map or path");
    void *data = NULL;
    size_t bytes = 0;
    trv_status status = trv_map_encode(map, &data, &bytes);
    if (status == TRV_OK)
        status = trv_file_write(path, data, bytes);
    free(data);
    return status;
}

trv_status trv_map_load(const char *path, trv_map **out)
{
    if (out)
        *out = NULL;
    if (!path || !out)
        return trv_null_argument(__func__, "path or out");
    void *data = NULL;
    size_t bytes = 0;
    trv_status status = trv_file_read(path, &data, &bytes);
    if (status != TRV_OK)
        return status;
    status = trv_map_decode(data, bytes, out);
    free(data);
    return status == TRV_OK ? TRV_OK : trv_set_error(status, "%s: %s", path, trv_last_error());
}
