#ifndef TRV_POINTS_H
#define TRV_POINTS_H

#include <traverse/cloud.h>

TRV_BEGIN_DECLS

/** A point cloud that owns its points. Immutable. */
typedef struct trv_points trv_points;

/** Reads a PCD file in any of its three encodings, whatever its name. Every point is kept, finite
 *  or not, and coordinates that need doubles stay doubles. VIEWPOINT is not applied. */
TRV_API trv_status trv_points_load(const char *path, trv_points **out);
TRV_API void trv_points_destroy(trv_points *points);

TRV_API size_t trv_points_count(const trv_points *points);

/** Fills `cloud`, whose `size` the caller has set, with a view that lives as long as `points`:
 *  packed, aligned x, y, z triples of `cloud->scalar`, at time 0 and without a sensor pose. */
TRV_API trv_status trv_points_view(const trv_points *points, trv_cloud *cloud);

TRV_END_DECLS

#endif
