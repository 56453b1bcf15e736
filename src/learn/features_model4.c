/* Model 4 of Mareš (2015), value for value as the listing in the thesis's appendix computes it. */
#include "learn/features.h"
#include <math.h>

enum {
    COLUMNS = 5,
    FIRST_ROW = 8,
    ROWS = 8,
    LEAST_SEEN = 2,  /* cells, for a row to have a mean */
    FIRST_AHEAD = 2, /* of the eight rows, the first that is not under the robot */
    FLAGGED_ROWS = 4,
};

enum {
    PITCH,
    ROLL,
    ROW_MEANS,
    DEVIATION = ROW_MEANS + ROWS,
    ROW_IS_UNSEEN,
    MAX_GRADIENT = ROW_IS_UNSEEN + FLAGGED_ROWS,
    NO_MAX_GRADIENT,
    MIN_GRADIENT,
    NO_MIN_GRADIENT,
    MEAN_GRADIENT,
    FEATURES,
};

static trv_status count_model4(const trv_dem_geometry *geometry, size_t *count)
{
    trv_dem_geometry thesis;
    trv_dem_geometry_init(&thesis, sizeof thesis);
    *count = FEATURES;
    return trv_geometry_match(geometry, &thesis, trv_features_model4.name);
}

static double mean_of_known(const double *values, size_t count, size_t least)
{
    double sum = 0;
    size_t known = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(values[i])) {
            sum += values[i];
            known++;
        }
    }
    return known >= least ? sum / (double)known : NAN;
}

/* As Matlab's nanstd: over n - 1, and 0 for a single value. */
static double deviation_of_known(const double *values, size_t count)
{
    const double mean = mean_of_known(values, count, 1);
    double squares = 0;
    double known = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(values[i])) {
            squares += (values[i] - mean) * (values[i] - mean);
            known++;
        }
    }
    return known > 0 ? sqrt(squares / fmax(known - 1, 1)) : NAN;
}

/* The listing's slip is kept: it picks a row when the one two further ahead is seen. So a NaN can
 * get in, which Matlab's max and min pass over and its mean does not. */
static void write_gradients(const double *means, double *features)
{
    double picked[ROWS];
    size_t count = 0;
    for (size_t row = 0; row + FIRST_AHEAD < ROWS; row++)
        if (isfinite(means[row + FIRST_AHEAD]))
            picked[count++] = means[row];

    double sum = 0;
    features[MAX_GRADIENT] = features[MIN_GRADIENT] = NAN;
    for (size_t i = 1; i < count; i++) {
        const double gradient = picked[i] - picked[i - 1];
        features[MAX_GRADIENT] = fmax(features[MAX_GRADIENT], gradient);
        features[MIN_GRADIENT] = fmin(features[MIN_GRADIENT], gradient);
        sum += gradient;
    }
    features[NO_MAX_GRADIENT] = features[NO_MIN_GRADIENT] = count < 2;
    features[MEAN_GRADIENT] = count < 2 ? NAN : sum / (double)(count - 1);
}

static void extract_model4(const trv_dem *dem, double *features)
{
    const double *heights = trv_dem_get_layer(dem, TRV_DEM_HEIGHT);
    double *means = features + ROW_MEANS;
    features[PITCH] = trv_dem_get_body(dem)->pitch;
    features[ROLL] = fabs(trv_dem_get_body(dem)->roll);
    for (size_t row = 0; row < ROWS; row++)
        means[row] = mean_of_known(heights + (FIRST_ROW + row) * COLUMNS, COLUMNS, LEAST_SEEN);
    features[DEVIATION] = deviation_of_known(means, ROWS);
    for (size_t i = 0; i < FLAGGED_ROWS; i++)
        features[ROW_IS_UNSEEN + i] = isnan(means[FIRST_AHEAD + i]) ? 1 : 0;
    write_gradients(means, features);
}

const trv_feature_set trv_features_model4 = {"model4", count_model4, extract_model4};
