#ifndef TRV_SIM_COURSE_H
#define TRV_SIM_COURSE_H

#include "sim/surface.h"
#include <traverse/sim.h>

struct trv_course {
    trv_course_config config;
    trv_blocks blocks;
    trv_surface surface;
};

/* Builds the named course, and writes its own name, start, distance and friction to `own`.
 * False if no course has that name. */
bool trv_course_generate(const char *name, uint64_t seed, trv_blocks *blocks,
                         trv_course_config *own);

size_t trv_course_family_count(void);

#endif
