#include "core/check.h"
#include <traverse/cloud.h>

trv_status trv_cloud_init(trv_cloud *cloud, size_t size, const void *xyz, size_t count,
                          trv_scalar scalar)
{
    if (!xyz && count > 0)
        return trv_null_argument(__func__, "xyz");
    if (scalar != TRV_FLOAT32 && scalar != TRV_FLOAT64)
        return trv_set_error(TRV_ERR_ARGUMENT,
                             "cloud: scalar is %d, expected TRV_FLOAT32 or TRV_FLOAT64",
                             (int)scalar);
    const size_t coordinate = scalar == TRV_FLOAT32 ? sizeof(float) : sizeof(double);
    const size_t point = 3 * coordinate;
    if (count > SIZE_MAX / point)
        return trv_set_error(TRV_ERR_ARGUMENT, "cloud: count is %zu, more than memory holds",
                             count);
    const trv_cloud packed = {
        .data = xyz,
        .bytes = count * point,
        .width = count,
        .height = 1,
        .point_stride = point,
        .row_stride = count * point,
        .offsets = {0, coordinate, 2 * coordinate},
        .scalar = scalar,
    };
    return TRV_INIT(trv_cloud, reserved, &packed, cloud, size);
}
