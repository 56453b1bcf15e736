/* What a segmentation keeps, for the search for steps. */
#ifndef TRV_NAV_SEGMENTATION_H
#define TRV_NAV_SEGMENTATION_H

#include "nav/plane_fit.h"
#include <traverse/segmentation.h>

typedef struct trv_member {
    trv_vec point; /* in the world */
    bool shared;   /* it lies on a neighbouring plane too, so it would bias a fit */
} trv_member;

typedef struct trv_patch {
    trv_segment segment;
    trv_member *members; /* `segment.points` of them */
    int region;          /* its number before the patches were sorted */
} trv_patch;

struct trv_segmentation {
    trv_patch *patches;
    size_t count;
    trv_member *members;
    int *labels;
};

/* Fills in the segment from the members. `sensor` may be NaN; `scratch` holds three times as many
 * points as the patch. */
void trv_patch_measure(trv_patch *patch, trv_vec sensor, trv_vec *scratch);

#endif
