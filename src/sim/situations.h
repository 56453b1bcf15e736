/* Moments of a drive over a standard course, on which strategies of touching are taught and tried.
 */
#ifndef TRV_SIM_SITUATIONS_H
#define TRV_SIM_SITUATIONS_H

#include <traverse/sim.h>

enum { TRV_MAX_SITUATIONS = 8 };

typedef struct trv_situations {
    size_t count;
    trv_state states[TRV_MAX_SITUATIONS];
} trv_situations;

/* Drives the course as operators would, and keeps up to `wanted` of the strides' starts, each as
 * likely as another. */
trv_status trv_situations_draw(trv_situations *situations, size_t wanted, const trv_robot *robot,
                               const trv_course *course);

#endif
