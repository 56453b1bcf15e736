/* The thesis's vector F as it is, for a DEM of any geometry. */
#include "learn/features.h"

static trv_status count_raw(const trv_dem_geometry *geometry, size_t *count)
{
    trv_dem *dem = NULL;
    const trv_status status = trv_dem_create(geometry, &dem);
    if (status == TRV_OK)
        *count = trv_dem_vector_size(dem);
    trv_dem_destroy(dem);
    return status;
}

static void extract_raw(const trv_dem *dem, double *features)
{
    trv_dem_get_vector(dem, features, trv_dem_vector_size(dem));
}

const trv_feature_set trv_features_raw = {"raw", count_raw, extract_raw};
