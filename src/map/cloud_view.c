#include "map/cloud_view.h"
#include "core/check.h"

/* Whether `count` items of `item` bytes, `stride` apart, fit in `room`; none of it may overflow. */
static bool fits(size_t count, size_t stride, size_t item, size_t room)
{
    return item <= room && (count <= 1 || stride <= (room - item) / (count - 1));
}

static trv_status check_layout(const trv_cloud *cloud)
{
    if (cloud->scalar != TRV_FLOAT32 && cloud->scalar != TRV_FLOAT64)
        return trv_set_error(TRV_ERR_ARGUMENT,
                             "cloud: scalar is %d, expected TRV_FLOAT32 or TRV_FLOAT64",
                             (int)cloud->scalar);
    if (cloud->width == 0 || cloud->height == 0)
        return TRV_OK;
    if (!cloud->data)
        return trv_null_argument("cloud", "data");
    const size_t scalar = cloud->scalar == TRV_FLOAT32 ? sizeof(float) : sizeof(double);
    size_t point = 0;
    for (int axis = 0; axis < 3; axis++) {
        if (!fits(2, cloud->offsets[axis], scalar, cloud->point_stride))
            return trv_set_error(TRV_ERR_ARGUMENT,
                                 "cloud: offsets[%d] is %zu, which leaves no room for %zu bytes in "
                                 "a point_stride of %zu",
                                 axis, cloud->offsets[axis], scalar, cloud->point_stride);
        if (cloud->offsets[axis] + scalar > point)
            point = cloud->offsets[axis] + scalar;
    }
    const size_t row = (cloud->width - 1) * cloud->point_stride + point;
    if (!fits(cloud->width, cloud->point_stride, point, cloud->bytes) ||
        !fits(cloud->height, cloud->row_stride, row, cloud->bytes))
        return trv_set_error(TRV_ERR_ARGUMENT,
                             "cloud: %zu bytes are too short for %zu rows of %zu points, with "
                             "row_stride %zu and point_stride %zu",
                             cloud->bytes, cloud->height, cloud->width, cloud->row_stride,
                             cloud->point_stride);
    if (cloud->height > 1 && cloud->row_stride < row)
        return trv_set_error(TRV_ERR_ARGUMENT, "cloud: row_stride is %zu, expected at least %zu",
                             cloud->row_stride, row);
    return TRV_OK;
}

trv_status trv_cloud_view_read(const trv_cloud *theirs, trv_cloud *ours)
{
    *ours = (trv_cloud){0};
    const trv_status status = TRV_READ(trv_cloud, reserved, ours, theirs);
    return status == TRV_OK ? check_layout(ours) : status;
}
