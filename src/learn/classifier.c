#include "learn/classifier.h"
#include "core/check.h"
#include "core/random.h"
#include <stdlib.h>

#define MAX_FEATURE 100.0
#define FIRST_RATE 0.004

enum { EPOCHS = 80 };

trv_activity trv_classifier_forward(const trv_classifier *classifier, const double *features)
{
    trv_activity activity;
    float *hidden = activity.hidden;
    memcpy(hidden, classifier->hidden[classifier->inputs], sizeof activity.hidden);
    for (size_t i = 0; i < classifier->inputs; i++)
        for (size_t n = 0; n < TRV_NEURONS; n++)
            hidden[n] += (float)features[i] * classifier->hidden[i][n];

    float scores[TRV_CLASSES];
    memcpy(scores, classifier->output[TRV_NEURONS], sizeof scores);
    for (size_t n = 0; n < TRV_NEURONS; n++) {
        hidden[n] = hidden[n] > 0 ? hidden[n] : 0;
        for (size_t k = 0; k < TRV_CLASSES; k++)
            scores[k] += hidden[n] * classifier->output[n][k];
    }
    float most = scores[0];
    for (size_t k = 1; k < TRV_CLASSES; k++)
        most = scores[k] > most ? scores[k] : most;
    double sum = 0;
    for (size_t k = 0; k < TRV_CLASSES; k++)
        sum += activity.probabilities[k] = exp((double)scores[k] - most);
    for (size_t k = 0; k < TRV_CLASSES; k++)
        activity.probabilities[k] /= sum;
    return activity;
}

/* One step down the cross-entropy of one row. */
static void backpropagate(trv_classifier *classifier, const double *features, int truth,
                          double rate)
{
    const trv_activity activity = trv_classifier_forward(classifier, features);
    if (activity.probabilities[truth] > 0.9999)
        return;
    float errors[TRV_CLASSES];
    for (int k = 0; k < TRV_CLASSES; k++) {
        const double error = activity.probabilities[k] - (k == truth);
        errors[k] = fabs(error) < 1e-9 ? 0 : (float)(rate * error); /* subnormals are slow */
        classifier->output[TRV_NEURONS][k] -= errors[k];
    }
    float blame[TRV_NEURONS] = {0};
    for (size_t n = 0; n < TRV_NEURONS; n++)
        for (size_t k = 0; activity.hidden[n] > 0 && k < TRV_CLASSES; k++) {
            blame[n] += errors[k] * classifier->output[n][k];
            classifier->output[n][k] -= errors[k] * activity.hidden[n];
        }
    for (size_t i = 0; i <= classifier->inputs; i++) {
        const float input = i < classifier->inputs ? (float)features[i] : 1;
        for (size_t n = 0; n < TRV_NEURONS; n++)
            classifier->hidden[i][n] -= blame[n] * input;
    }
}

static trv_status check_features(const double *features, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!(fabs(features[i]) <= MAX_FEATURE))
            return trv_set_error(TRV_ERR_ARGUMENT, "classifier: a feature is %g, expected %g to %g",
                                 features[i], -MAX_FEATURE, MAX_FEATURE);
    return TRV_OK;
}

static trv_status check_rows(const double *features, const int *classes, size_t rows,
                             size_t columns)
{
    const trv_range ranges[] = {{"rows", (double)rows, 1, 1e7},
                                {"columns", (double)columns, 1, TRV_MAX_INPUTS}};
    const trv_status status = TRV_CHECK_RANGES("classifier", ranges);
    if (status != TRV_OK)
        return status;
    for (size_t row = 0; row < rows; row++)
        if (classes[row] < 0 || classes[row] >= TRV_CLASSES)
            return trv_set_error(TRV_ERR_ARGUMENT,
                                 "classifier: the class of row %zu is %d, expected 0 to %d", row,
                                 classes[row], TRV_CLASSES - 1);
    return check_features(features, rows * columns);
}

static bool has_diverged(const trv_classifier *classifier)
{
    bool sound = true;
    for (size_t i = 0; i <= classifier->inputs; i++)
        for (size_t n = 0; n < TRV_NEURONS; n++)
            sound &= fabsf(classifier->hidden[i][n]) <= TRV_MAX_WEIGHT;
    for (size_t n = 0; n <= TRV_NEURONS; n++)
        for (size_t k = 0; k < TRV_CLASSES; k++)
            sound &= fabsf(classifier->output[n][k]) <= TRV_MAX_WEIGHT;
    return !sound;
}

static void draw_weights(trv_classifier *classifier, trv_random *random)
{
    for (size_t n = 0; n < TRV_NEURONS; n++) {
        for (size_t i = 0; i < classifier->inputs; i++)
            classifier->hidden[i][n] =
                (float)(trv_random_uniform(random, -1, 1) / sqrt((double)classifier->inputs));
        for (size_t k = 0; k < TRV_CLASSES; k++)
            classifier->output[n][k] = (float)trv_random_uniform(random, -0.2, 0.2);
    }
}

static trv_status learn(trv_classifier *classifier, const double *features, const int *classes,
                        size_t rows, const trv_classifier_config *config)
{
    trv_random random = trv_random_stream(config->seed, 0);
    draw_weights(classifier, &random);
    const size_t steps = EPOCHS * rows;
    for (size_t done = 0; done < steps; done++) {
        const size_t row = trv_random_index(&random, rows);
        backpropagate(classifier, features + row * classifier->inputs, classes[row],
                      FIRST_RATE * (double)(steps - done) / (double)steps);
        if ((done + 1) % rows == 0 &&
            trv_report_progress(config->progress, config->progress_user, "fitting the network",
                                (double)(done + 1) / (double)steps) != TRV_OK)
            return TRV_ERR_CANCELLED;
    }
    if (has_diverged(classifier))
        return trv_set_error(TRV_ERR_ARGUMENT,
                             "classifier: learning diverged; scale the features to about -2 to 2");
    return TRV_OK;
}

static const trv_classifier_config defaults = {.size = sizeof defaults};

trv_status trv_classifier_config_init(trv_classifier_config *config, size_t size)
{
    return TRV_INIT(trv_classifier_config, seed, &defaults, config, size);
}

trv_status trv_classifier_fit(const double *features, const int *classes, size_t rows,
                              size_t columns, const trv_classifier_config *config,
                              trv_classifier **out)
{
    if (out)
        *out = NULL;
    if (!features || !classes || !out)
        return TRV_NULL_AMONG(features, classes, out);
    trv_classifier_config ours = defaults;
    trv_status status = config ? TRV_READ(trv_classifier_config, seed, &ours, config) : TRV_OK;
    if (status == TRV_OK)
        status = check_rows(features, classes, rows, columns);
    if (status != TRV_OK)
        return status;
    trv_classifier *classifier = calloc(1, sizeof *classifier);
    if (!classifier)
        return trv_no_memory("a classifier");
    classifier->inputs = columns;
    status = learn(classifier, features, classes, rows, &ours);
    if (status == TRV_OK)
        *out = classifier;
    else
        free(classifier);
    return status;
}

void trv_classifier_destroy(trv_classifier *classifier)
{
    free(classifier);
}

trv_status trv_classifier_predict(const trv_classifier *classifier, const double *features,
                                  size_t columns, double *probabilities, size_t count)
{
    if (!classifier || !features || !probabilities)
        return TRV_NULL_AMONG(classifier, features, probabilities);
    if (columns != classifier->inputs)
        return trv_set_error(TRV_ERR_MISMATCH, "the classifier takes %zu features, not %zu",
                             classifier->inputs, columns);
    if (count != TRV_CLASSES)
        return trv_set_error(TRV_ERR_MISMATCH, "classifier: count is %zu, but it has %d classes",
                             count, TRV_CLASSES);
    const trv_status status = check_features(features, columns);
    if (status != TRV_OK)
        return status;
    const trv_activity activity = trv_classifier_forward(classifier, features);
    memcpy(probabilities, activity.probabilities, sizeof activity.probabilities);
    return TRV_OK;
}
