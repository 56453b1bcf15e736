/* Takes a cloud through the stages of scan.h. */
#include "core/check.h"
#include "map/intake.h"
#include "map/sieve.h"

/* A cloud may be this much older than the newest, as when several sensors feed one map. */
#define MAX_LATENESS 0.5

/* A cloud without rays is dense if it has this many points for each cell that it touches. */
enum { DENSE_POINTS = 3 };

static trv_status advance_clock(trv_map *map, double time, double *stamp)
{
    const double previous = isnan(map->time) ? time : map->time;
    if (time < previous - MAX_LATENESS) {
        map->time = NAN;
        return trv_set_error(TRV_ERR_TIME,
                             "map: time ran backwards from %.3f to %.3f s; the cloud is dropped, "
                             "and the next one restarts the clock",
                             previous, time);
    }
    *stamp = map->elapsed + (time - previous);
    map->elapsed = fmax(map->elapsed, *stamp);
    map->time = fmax(previous, time);
    return TRV_OK;
}

static trv_column *column_at(trv_map *map, trv_place place)
{
    trv_cell *cell = &map->cells[trv_grid_index(map, place)];
    if (cell->column)
        return &map->columns[cell->column - 1];
    trv_column *column = &map->columns[map->column_count++];
    cell->column = (uint32_t)map->column_count;
    column->x = (uint16_t)place.x;
    column->y = (uint16_t)place.y;
    column->span_count = 0;
    column->strays = 0;
    return column;
}

static void gather(trv_map *map, trv_vec point, trv_map_report *report)
{
    trv_place place;
    if (trv_grid_locate(map, point, &place) && fabs(point.z) <= TRV_MAP_MAX_Z)
        trv_column_add(column_at(map, place), (float)point.z);
    else
        report->outside++;
}

/* Sorts the points into columns, and only then casts their rays, which look at the columns. */
static void read_points(trv_map *map, trv_intake *scan, trv_sieve sieve, trv_map_report *report)
{
    trv_vec point;
    size_t kept = 0;
    for (; kept < TRV_KEPT_RAYS && trv_sieve_next(&sieve, &point, report); kept++) {
        map->ray_ends[kept] = trv_grid_point(map, point);
        gather(map, map->ray_ends[kept], report);
    }
    size_t count = kept;
    for (trv_sieve rest = sieve; trv_sieve_next(&rest, &point, report); count++)
        gather(map, trv_grid_point(map, point), report);
    scan->dense = !scan->has_rays && count - report->outside >= DENSE_POINTS * map->column_count;
    if (!scan->has_rays)
        return;
    for (size_t i = 0; i < kept; i++)
        trv_cast_ray(map, scan, map->ray_ends[i]);
    for (trv_map_report counted_before = {0}; trv_sieve_next(&sieve, &point, &counted_before);)
        trv_cast_ray(map, scan, trv_grid_point(map, point));
}

static void fuse_column(trv_map *map, const trv_intake *scan, const trv_column *column,
                        trv_map_report *report)
{
    const trv_span_range ground = trv_find_ground(map, scan, column);
    if (ground.end > 0) {
        trv_fuse(map, scan, column, ground);
        map->cells[trv_grid_index(map, (trv_place){column->x, column->y})].overhang |=
            trv_is_overhang(map, column, ground);
    }
    for (int i = 0; i < column->span_count; i++)
        *(i < ground.end ? &report->inserted : &report->overhead) += column->spans[i].count;
}

static void fuse_columns(trv_map *map, const trv_intake *scan, trv_map_report *report)
{
    trv_column *const end = map->columns + map->column_count;
    for (trv_column *column = map->columns; column < end; column++)
        trv_mark_strays(map, scan, column);
    for (trv_column *column = map->columns; column < end; column++)
        if (column->strays)
            report->stray += trv_column_drop_strays(column);
    for (const trv_column *column = map->columns; column < end; column++)
        if (column->span_count > 0)
            fuse_column(map, scan, column, report);
    for (const trv_column *column = map->columns; column < end; column++)
        map->cells[trv_grid_index(map, (trv_place){column->x, column->y})].column = 0;
    map->column_count = 0;
}

static trv_status insert_points(trv_map *map, const trv_sieve *sieve, bool arm_out,
                                trv_map_report *report)
{
    const trv_robot_config *robot = trv_robot_get_config(map->robot);
    const trv_vec origin = sieve->shape.frame.origin;
    trv_intake scan = {.headroom = (float)robot->height};
    const trv_status status = advance_clock(map, sieve->cloud.time, &scan.stamp);
    if (status != TRV_OK)
        return status;
    if (arm_out) {
        report->on_robot = sieve->cloud.width * sieve->cloud.height;
        return TRV_OK;
    }
    trv_map_recentre(map, origin.x, origin.y);
    scan.sole = trv_grid_point(map, trv_sub(origin, (trv_vec){0, 0, robot->origin_height}));
    scan.sensor = trv_grid_point(map, sieve->sensor.origin);
    scan.has_rays = sieve->cloud.sensor_pose != NULL;

    read_points(map, &scan, *sieve, report);
    fuse_columns(map, &scan, report);
    map->clouds++;
    return TRV_OK;
}

static trv_status write_report(const trv_map_report *ours, trv_map_report *theirs)
{
    return theirs ? TRV_WRITE(trv_map_report, outside, ours, theirs) : TRV_OK;
}

trv_status trv_map_insert(trv_map *map, const trv_cloud *cloud, const trv_state *state,
                          trv_map_report *report)
{
    if (!map || !cloud || !state)
        return trv_null_argument(__func__, "map, cloud or state");
    trv_map_report counts = {0};
    trv_state now;
    trv_sieve sieve;
    trv_status status = write_report(&counts, report);
    if (status == TRV_OK)
        status = trv_grid_read_state(state, &now);
    if (status == TRV_OK)
        status = trv_sieve_open(&sieve, cloud, map->robot, &now);
    if (status != TRV_OK)
        return status;

    /* A cloud without one usable point must leave even the time and the window alone. */
    trv_sieve probe = sieve;
    trv_vec first;
    if (trv_sieve_next(&probe, &first, &counts)) {
        counts = (trv_map_report){0};
        status = insert_points(map, &sieve, now.arm_out, &counts);
    }
    return status != TRV_OK ? status : write_report(&counts, report);
}
