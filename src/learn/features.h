/* The built-in extractors. Each has a file of its own and a line in extractor.c's table. */
#ifndef TRV_LEARN_FEATURES_H
#define TRV_LEARN_FEATURES_H

#include <traverse/extractor.h>

typedef struct trv_feature_set {
    const char *name;
    trv_status (*count)(const trv_dem_geometry *, size_t *count); /* or refuses the geometry */
    void (*extract)(const trv_dem *, double *features);
} trv_feature_set;

extern const trv_feature_set trv_features_tracks;
extern const trv_feature_set trv_features_landmarks;
extern const trv_feature_set trv_features_profile;
extern const trv_feature_set trv_features_raw;
extern const trv_feature_set trv_features_model4;

bool trv_extractor_is_callback(const trv_extractor *extractor);

/* TRV_ERR_MISMATCH if the geometries differ; the message says that `name` expects the other. */
trv_status trv_geometry_match(const trv_dem_geometry *geometry, const trv_dem_geometry *expected,
                              const char *name);

#endif
