#include "detector.h"
#include <string.h>

#define SLIDING_SHARE 0.6
#define ONSET_SHARE 0.35 /* of the limit; below it a change is lost in the noise */

static const jaco_sample *aged(const jaco_detector *detector, int age)
{
    return &detector->history[(detector->newest + HISTORY - age) % HISTORY];
}

void jaco_detector_reset(jaco_detector *detector, const jaco_sample *sample)
{
    for (int i = 0; i < HISTORY; i++)
        detector->history[i] = *sample;
    detector->newest = 0;
}

void jaco_detector_add(jaco_detector *detector, const jaco_sample *sample)
{
    detector->newest = (detector->newest + 1) % HISTORY;
    detector->history[detector->newest] = *sample;
}

static void insert_sorted(double *values, int count, double value)
{
    for (; count > 0 && values[count - 1] > value; count--)
        values[count] = values[count - 1];
    values[count] = value;
}

static jaco_sample median_from(const jaco_detector *detector, int youngest)
{
    enum { ASIDE = DRIVEN_JOINTS, CHANNELS = ASIDE + 3, MIDDLE = MEDIAN_SAMPLES / 2 };
    double sorted[CHANNELS][MEDIAN_SAMPLES];
    for (int i = 0; i < MEDIAN_SAMPLES; i++) {
        const jaco_sample *sample = aged(detector, youngest + i);
        double values[CHANNELS];
        memcpy(values, sample->torques, sizeof sample->torques);
        vec_store(sample->aside, values + ASIDE);
        for (int channel = 0; channel < CHANNELS; channel++)
            insert_sorted(sorted[channel], i, values[channel]);
    }
    jaco_sample median = *aged(detector, youngest);
    for (int i = 0; i < DRIVEN_JOINTS; i++)
        median.torques[i] = sorted[i][MIDDLE];
    median.aside =
        (jaco_vec){sorted[ASIDE][MIDDLE], sorted[ASIDE + 1][MIDDLE], sorted[ASIDE + 2][MIDDLE]};
    return median;
}

jaco_sample jaco_detector_level(const jaco_detector *detector)
{
    return median_from(detector, 0);
}

/* Signs are ignored: ground that carries some of the arm's weight may lower a current. */
jaco_change jaco_change_between(const jaco_sample *a, const jaco_sample *b)
{
    double squares = 0;
    for (int i = 0; i < DRIVEN_JOINTS; i++)
        squares += (a->torques[i] - b->torques[i]) * (a->torques[i] - b->torques[i]);
    return (jaco_change){sqrt(squares), vec_distance(a->aside, b->aside)};
}

static jaco_change change_at(const jaco_detector *detector, int age, const jaco_sample *baseline)
{
    return jaco_change_between(aged(detector, age), baseline);
}

bool jaco_detector_suspects(const jaco_detector *detector, jaco_change limit, jaco_vec *onset)
{
    const jaco_sample baseline = median_from(detector, BASELINE_LAG);
    for (int age = 0; age < 2; age++) {
        const jaco_change change = change_at(detector, age, &baseline);
        /* A stick that slides bears little load, but a joint that strays bears none. */
        const bool slides =
            change.aside > limit.aside && change.torque > SLIDING_SHARE * limit.torque;
        if (change.torque <= limit.torque && !slides)
            return false;
    }
    int age = 0;
    while (age < BASELINE_LAG + MEDIAN_SAMPLES / 2 &&
           change_at(detector, age, &baseline).torque > ONSET_SHARE * limit.torque)
        age++;
    *onset = aged(detector, age)->tip;
    return true;
}
