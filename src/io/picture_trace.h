#ifndef TRV_IO_PICTURE_TRACE_H
#define TRV_IO_PICTURE_TRACE_H

#include "io/picture_robot.h"
#include <traverse/picture.h>

typedef struct trv_trace_step {
    trv_side_view view;
    int posture;
    trv_verdict verdict;
} trv_trace_step;

typedef struct trv_ground_sample {
    double distance;
    double height;
} trv_ground_sample;

typedef struct trv_trace_touch {
    double distance, aside, height;
    trv_touch_result result;
} trv_trace_touch;

struct trv_trace {
    trv_robot *robot;
    trv_trace_step *steps;
    size_t step_count;
    trv_ground_sample *ground; /* by rising distance */
    size_t ground_count;
    trv_trace_touch *touches;
    size_t touch_count;
    double blind[2]; /* from and to; equal if there is no such stretch */
};

#endif
