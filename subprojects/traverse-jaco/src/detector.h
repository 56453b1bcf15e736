/* Notices a load on the stick, against a baseline that follows gravity and friction. */
#ifndef JACO_DETECTOR_H
#define JACO_DETECTOR_H

#include "kinematics.h"

typedef struct jaco_sample {
    double torques[DRIVEN_JOINTS];
    jaco_vec aside; /* the tip's offset from its stroke */
    jaco_vec tip;
} jaco_sample;

/* How far two samples differ; or, as a limit, how far they may. */
typedef struct jaco_change {
    double torque, aside;
} jaco_change;

enum { BASELINE_LAG = 8, MEDIAN_SAMPLES = 13, HISTORY = BASELINE_LAG + MEDIAN_SAMPLES };

typedef struct jaco_detector {
    jaco_sample history[HISTORY];
    int newest;
} jaco_detector;

void jaco_detector_reset(jaco_detector *detector, const jaco_sample *sample);
void jaco_detector_add(jaco_detector *detector, const jaco_sample *sample);

/* Whether the latest two samples are both beyond the limit. If so, where the load began. */
bool jaco_detector_suspects(const jaco_detector *detector, jaco_change limit, jaco_vec *onset);

/* The median of the latest MEDIAN_SAMPLES, which a burst of noise does not move. */
jaco_sample jaco_detector_level(const jaco_detector *detector);

jaco_change jaco_change_between(const jaco_sample *a, const jaco_sample *b);

#endif
