#ifndef TRV_NAV_FAN_H
#define TRV_NAV_FAN_H

#include "learn/classifier.h"
#include "nav/slice.h"

typedef struct trv_way {
    trv_primitive primitive;
    double features[TRV_FAN_FEATURES];
} trv_way;

struct trv_fan {
    trv_robot *robot;
    trv_classifier classifier;
    trv_fan_config config;
    trv_class_limits limits;

    /* The latest look. */
    trv_frame frame; /* level, on the ground under the robot */
    trv_vec normal;  /* of that ground, in `frame` */
    double headroom;
    trv_spot *points; /* in `frame`; then as much room again, for a slice to sort them into */
    size_t point_count, capacity;

    size_t count;
    trv_way ways[]; /* one more than the configuration's count */
};

/* The heading of a primitive; `index` may lie between two. */
double trv_fan_heading(const trv_fan *fan, double index);

trv_way trv_fan_class_way(trv_fan *fan, double heading);

#endif
