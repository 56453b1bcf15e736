#include "core/check.h"
#include "io/format.h"
#include "io/pcd.h"
#include "io/points_store.h"
#include <stdlib.h>

trv_status trv_points_create(size_t width, size_t height, trv_scalar scalar, trv_points **out)
{
    *out = NULL;
    const size_t count = width * height;
    trv_points *points = calloc(1, sizeof *points);
    if (!points || !(points->xyz = calloc(count ? count : 1, 3 * trv_scalar_size(scalar)))) {
        free(points);
        return trv_no_memory("a point cloud");
    }
    trv_cloud_init(&points->view, sizeof points->view, points->xyz, count, scalar);
    points->view.width = width;
    points->view.height = height;
    points->view.row_stride = width * points->view.point_stride;
    *out = points;
    return TRV_OK;
}

/* Takes the bytes that `count` items leave behind them off `*room`. */
static bool fits(size_t *room, size_t count, size_t stride)
{
    if (count > 1 && (stride == 0 || count - 1 > *room / stride))
        return false;
    *room -= (count - 1) * stride;
    return true;
}

static bool lies_within_buffer(const trv_cloud *cloud)
{
    if (cloud->width == 0 || cloud->height == 0)
        return true;
    const size_t size = trv_scalar_size(cloud->scalar);
    size_t room = cloud->data ? cloud->bytes : 0;
    bool within = cloud->width <= room / size / cloud->height &&
                  fits(&room, cloud->height, cloud->row_stride) &&
                  fits(&room, cloud->width, cloud->point_stride) && room >= size;
    for (int axis = 0; axis < 3; axis++)
        within = within && cloud->offsets[axis] <= room - size;
    return within;
}

trv_status trv_points_copy(const trv_cloud *cloud, trv_points **out)
{
    if (cloud->scalar != TRV_FLOAT32 && cloud->scalar != TRV_FLOAT64)
        return trv_set_error(TRV_ERR_ARGUMENT, "cloud: scalar is %d", (int)cloud->scalar);
    if (!lies_within_buffer(cloud))
        return trv_set_error(TRV_ERR_ARGUMENT, "cloud: %zu x %zu points do not fit its %zu bytes",
                             cloud->width, cloud->height, cloud->data ? cloud->bytes : 0);
    const trv_status status = trv_points_create(cloud->width, cloud->height, cloud->scalar, out);
    if (status != TRV_OK)
        return status;
    const size_t size = trv_scalar_size(cloud->scalar);
    for (size_t i = 0; i < trv_points_count(*out); i++) {
        const char *point = (const char *)cloud->data + i / cloud->width * cloud->row_stride +
                            i % cloud->width * cloud->point_stride;
        for (size_t axis = 0; axis < 3; axis++)
            memcpy((char *)(*out)->xyz + (3 * i + axis) * size, point + cloud->offsets[axis], size);
    }
    return TRV_OK;
}

trv_status trv_points_load(const char *path, trv_points **out)
{
    if (out)
        *out = NULL;
    if (!path || !out)
        return trv_null_argument(__func__, "path or out");
    trv_text text;
    trv_status status = trv_text_open(&text, path);
    if (status != TRV_OK)
        return status;
    const trv_format format = trv_format_of(&text);
    if (format.kind == TRV_KIND_CLOUD)
        status = trv_pcd_read(&text, out);
    else
        status = trv_format_refuse(&text, format, "point clouds are read from PCD files");
    trv_text_close(&text);
    if (status != TRV_OK) {
        trv_points_destroy(*out);
        *out = NULL;
    }
    return status;
}

void trv_points_destroy(trv_points *points)
{
    if (points)
        free(points->xyz);
    free(points);
}

size_t trv_points_count(const trv_points *points)
{
    return points ? points->view.width * points->view.height : 0;
}

trv_status trv_points_view(const trv_points *points, trv_cloud *cloud)
{
    if (!points)
        return trv_null_argument(__func__, "points");
    return TRV_WRITE(trv_cloud, reserved, &points->view, cloud);
}
