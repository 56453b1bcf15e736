/* What the network is told of a slice, and the rule that may overrule it. */
#include "nav/slice.h"

/* Taken off the robot's limits, for the error of a measured edge. */
#define MARGIN 0.003

/* A close look at a value near a limit. */
static double against(double value, double limit, double unit)
{
    const double excess = (value - limit) / unit;
    return 2 * excess / (1 + fabs(excess));
}

static double *describe_step(const trv_ledge *step, const trv_class_limits *limits, double most,
                             double *feature)
{
    const double unit = limits->length / 200;
    *feature++ = fmin(step->height / most, 2);
    *feature++ = against(step->height, limits->flat, unit);
    *feature++ = against(step->height, limits->low, unit);
    *feature++ = against(step->height, most, unit);
    *feature++ = against(step->bound, limits->flat, unit);
    *feature++ = against(step->bound, limits->low, unit);
    *feature++ = against(step->bound, most, unit);
    *feature++ = step->breadth;
    *feature++ = step->height > 0 ? step->distance / limits->far : 1;
    return feature;
}

void trv_measures_features(const trv_measures *measures, const trv_class_limits *limits,
                           double features[TRV_FAN_FEATURES])
{
    const trv_measures *m = measures;
    double *feature = describe_step(&m->rise, limits, limits->up, features);
    feature = describe_step(&m->drop, limits, limits->down, feature);
    *feature++ = m->risers / 2;
    *feature++ = 2 * m->flights;
    *feature++ = trv_clamp(m->riser / limits->up, -2, 2);
    *feature++ = m->pitch;
    *feature++ = m->hidden / limits->length;
    *feature++ = against(m->hidden, limits->span, limits->length / 25);
    *feature++ = against(m->hidden, limits->bridge, limits->length / 25);
    *feature++ = against(m->hole, limits->span, limits->length / 25);
    *feature++ = !isnan(m->covered_distance);
    *feature++ = m->seen;
    for (int bin = 0; bin < TRV_PROFILE_BINS; bin++)
        *feature++ = trv_clamp(m->profile[bin] / limits->up, -2, 2);
}

trv_class trv_measures_overrule(const trv_measures *measures, const trv_class_limits *limits,
                                trv_class guess)
{
    const trv_measures *m = measures;
    const bool too_steep = m->flights >= 0.5 && m->pitch > limits->max_pitch;
    if (too_steep || m->bluff.height > 0 || m->rise.bound + MARGIN > limits->up)
        return TRV_CLASS_WALL;
    if (m->hidden > limits->bridge) /* a drop across it may as well be stairs */
        return guess == TRV_CLASS_WALL ? guess : TRV_CLASS_UNKNOWN;
    if (guess == TRV_CLASS_WALL || m->bluff.height < 0 || m->drop.bound + MARGIN > limits->down)
        return TRV_CLASS_WALL;
    const double doubt = limits->flat / 2;
    const trv_class least =
        trv_class_of_edges(limits, m->rise.height - doubt, m->drop.height - doubt);
    const trv_class ground = guess > least ? guess : least;
    if ((ground == TRV_CLASS_FLAT ? m->hidden : m->hole) > limits->span - TRV_GAP_MARGIN)
        return TRV_CLASS_UNKNOWN;
    return isnan(m->covered_distance) || ground == TRV_CLASS_UNKNOWN ? ground : TRV_CLASS_WALL;
}
