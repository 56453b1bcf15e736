/* The distribution over the leaves that a sample reaches. */
#include "core/check.h"
#include "core/geometry.h"
#include "learn/ordinal.h"
#include "learn/tree.h"

typedef struct branch {
    uint32_t node;
    double weight;
} branch;

/* Visits every leaf that a sample reaches. The weights in each tree add up to 1. */
typedef struct walk {
    const trv_forest *forest;
    const double *x;
    size_t trees_entered;
    size_t waiting_count;
    branch waiting[TRV_MAX_DEPTH];
} walk;

typedef struct leaf {
    double weight;
    const float *means;
    const uint16_t *deviations;
} leaf;

static void start_walk(walk *path, const trv_forest *forest, const double *x)
{
    path->forest = forest;
    path->x = x;
    path->trees_entered = 0;
    path->waiting_count = 0;
}

static inline bool next_leaf(walk *path, leaf *reached)
{
    const trv_forest *forest = path->forest;
    branch at;
    if (path->waiting_count > 0)
        at = path->waiting[--path->waiting_count];
    else if (path->trees_entered < forest->tree_count)
        at = (branch){trv_tree_root(&forest->trees[path->trees_entered++]), 1};
    else
        return false;

    const trv_tree *tree = &forest->trees[path->trees_entered - 1];
    while (at.node < TRV_LEAF) {
        const trv_split *split = &tree->splits[at.node];
        const double value = path->x[split->feature];
        if (isnan(value)) {
            const double left = at.weight * split->left_share / TRV_WHOLE_SHARE;
            path->waiting[path->waiting_count++] = (branch){split->children[1], at.weight - left};
            at = (branch){split->children[0], left};
        } else {
            at.node = split->children[value > forest->cuts[split->cut]];
        }
    }
    const size_t first = (at.node - TRV_LEAF) * forest->outputs;
    *reached = (leaf){at.weight, tree->means + first, tree->deviations + first};
    return true;
}

static void predict_row(const trv_forest *forest, const double *x, double *mean, double *spread)
{
    const size_t outputs = forest->outputs;
    double sums[TRV_MAX_OUTPUTS];
    double squares[TRV_MAX_OUTPUTS];
    for (size_t i = 0; i < outputs; i++)
        sums[i] = squares[i] = 0;

    /* Summing offsets from a nearby value keeps a small spread around a large mean. */
    const float *origin = NULL;
    walk path;
    start_walk(&path, forest, x);
    for (leaf reached; next_leaf(&path, &reached);) {
        origin = origin ? origin : reached.means;
        for (size_t i = 0; i < outputs; i++)
            sums[i] += reached.weight * ((double)reached.means[i] - origin[i]);
        for (size_t i = 0; spread && i < outputs; i++) {
            const double offset = (double)reached.means[i] - origin[i];
            const double within = trv_unpack_deviation(reached.deviations[i]);
            squares[i] += reached.weight * (offset * offset + within * within);
        }
    }
    for (size_t i = 0; origin && i < outputs; i++) {
        const double offset = sums[i] / (double)forest->tree_count;
        mean[i] = origin[i] + offset;
        if (spread)
            spread[i] = sqrt(fmax(squares[i] / (double)forest->tree_count - offset * offset, 0));
    }
}

static trv_status check_rows(const trv_forest *forest, const double *x, size_t rows,
                             size_t features)
{
    if (features != forest->features)
        return trv_set_error(TRV_ERR_MISMATCH, "forest: given %zu features, but trained on %zu",
                             features, forest->features);
    return trv_check_features(x, rows, features);
}

trv_status trv_forest_predict(const trv_forest *forest, const double *x, size_t rows,
                              size_t features, double *mean, double *spread)
{
    if (!forest || !x || !mean)
        return trv_null_argument(__func__, "forest, x or mean");
    const trv_status status = check_rows(forest, x, rows, features);
    if (status != TRV_OK)
        return status;
    for (size_t row = 0; row < rows; row++) {
        const size_t first = row * forest->outputs;
        predict_row(forest, x + row * features, mean + first, spread ? spread + first : NULL);
    }
    return TRV_OK;
}

/* Each leaf stands for the uniform distribution that has its mean and deviation. */
static double weight_up_to(const trv_forest *forest, const double *x, size_t output, double value)
{
    double weight = 0;
    walk path;
    start_walk(&path, forest, x);
    for (leaf reached; next_leaf(&path, &reached);) {
        const double mean = reached.means[output];
        const double width = sqrt(12) * trv_unpack_deviation(reached.deviations[output]);
        if (width > 0)
            weight += reached.weight * trv_clamp(0.5 + (value - mean) / width, 0, 1);
        else if (value >= mean)
            weight += reached.weight;
    }
    return weight;
}

/* The least value with this much weight at or below it. Bisection needs no list of the leaves. */
static double value_at_weight(const trv_forest *forest, const double *x, size_t output,
                              double weight)
{
    uint64_t below = trv_to_ordinal(-INFINITY);
    uint64_t above = trv_to_ordinal(INFINITY);
    while (above - below > 1) {
        const uint64_t middle = below + (above - below) / 2;
        const double found = weight_up_to(forest, x, output, trv_from_ordinal(middle));
        if (found > 0 && found >= weight)
            above = middle;
        else
            below = middle;
    }
    return trv_from_ordinal(above);
}

trv_status trv_forest_quantiles(const trv_forest *forest, const double *x, size_t features,
                                size_t output, const double *levels, size_t count,
                                double *quantiles)
{
    if (!forest || !x || !levels || !quantiles)
        return trv_null_argument(__func__, "forest, x, levels or quantiles");
    const trv_status status = check_rows(forest, x, 1, features);
    if (status != TRV_OK)
        return status;
    if (output >= forest->outputs)
        return trv_set_error(TRV_ERR_ARGUMENT, "forest: output is %zu, expected 0 to %zu", output,
                             forest->outputs - 1);
    for (size_t i = 0; i < count; i++)
        if (!(levels[i] >= 0 && levels[i] <= 1))
            return trv_set_error(TRV_ERR_ARGUMENT, "forest: levels[%zu] is %g, expected 0 to 1", i,
                                 levels[i]);

    const double total = weight_up_to(forest, x, output, INFINITY);
    for (size_t i = 0; i < count; i++)
        quantiles[i] = value_at_weight(forest, x, output, levels[i] * total);
    return TRV_OK;
}
