/* The distribution over the leaves that a sample reaches. */
#include "core/check.h"
#include "core/geometry.h"
#include "learn/descent.h"
#include "learn/ordinal.h"

/* So many rows go down a tree while it is in the cache. */
enum { BLOCK = 512 };

/* With `outputs` a constant, the compiler drops the loops over them. */
#define SPECIALISED static inline __attribute__((always_inline))

/* One row's answer, which holds sums until it is finished. They are of offsets from the first leaf,
 * which keeps a small spread around a large mean. */
typedef struct answer {
    const double *x;
    double *mean, *spread;
    const float *origin;
} answer;

SPECIALISED void add_leaf(const trv_forest *forest, answer *row, trv_branch leaf, size_t outputs)
{
    const size_t first = trv_node_values(leaf.node, outputs);
    const float *means = forest->means + first;
    row->origin = row->origin ? row->origin : means;
    for (size_t i = 0; i < outputs; i++)
        row->mean[i] += leaf.weight * ((double)means[i] - row->origin[i]);
    for (size_t i = 0; row->spread && i < outputs; i++) {
        const double offset = (double)means[i] - row->origin[i];
        const double within = trv_unpack_deviation(forest->deviations[first + i]);
        row->spread[i] += leaf.weight * (offset * offset + within * within);
    }
}

static void finish(const trv_forest *forest, const answer *row)
{
    const double trees = (double)forest->tree_count;
    for (size_t i = 0; row->origin && i < forest->outputs; i++) {
        const double offset = row->mean[i] / trees;
        row->mean[i] = row->origin[i] + offset;
        if (row->spread)
            row->spread[i] = sqrt(fmax(row->spread[i] / trees - offset * offset, 0));
    }
}

SPECIALISED void add_all_leaves(const trv_forest *forest, answer *row, size_t outputs)
{
    trv_walk walk;
    trv_walk_start(&walk, forest, row->x);
    for (size_t count; (count = trv_walk_on(&walk)) > 0;)
        for (size_t i = 0; i < count; i++)
            add_leaf(forest, row, walk.leaves[i], outputs);
}

/* The lanes take the pairs of a tree and a row in turn: many trees for one row, and else many rows.
 */
SPECIALISED void add_single_leaves(const trv_forest *forest, answer *rows, size_t count,
                                   size_t outputs)
{
    for (size_t tree = 0, row = 0; count > 0 && tree < forest->tree_count;) {
        const trv_node *nodes[TRV_LANES];
        const double *x[TRV_LANES];
        answer *owners[TRV_LANES];
        size_t used = 0;
        for (; used < TRV_LANES && tree < forest->tree_count; used++) {
            nodes[used] = forest->nodes + forest->roots[tree];
            owners[used] = &rows[row];
            x[used] = rows[row].x;
            if (++row == count) {
                row = 0;
                tree++;
            }
        }
        for (size_t i = used; i < TRV_LANES; i++) {
            nodes[i] = nodes[0];
            x[i] = x[0];
        }
        trv_descend(nodes, x);
        for (size_t i = 0; i < used; i++)
            add_leaf(forest, owners[i], (trv_branch){nodes[i], 1}, outputs);
    }
}

static bool is_complete(const double *x, size_t features)
{
    bool missing = false;
    for (size_t i = 0; i < features; i++)
        missing |= isnan(x[i]) != 0;
    return !missing;
}

SPECIALISED void predict_rows(const trv_forest *forest, const double *x, size_t rows, double *mean,
                              double *spread, size_t outputs)
{
    answer block[BLOCK];
    size_t count = 0;
    for (size_t i = 0; i < rows; i++) {
        answer row = {x + i * forest->features, mean + i * outputs,
                      spread ? spread + i * outputs : NULL, NULL};
        memset(row.mean, 0, outputs * sizeof *mean);
        if (spread)
            memset(row.spread, 0, outputs * sizeof *spread);
        if (is_complete(row.x, forest->features)) {
            block[count++] = row;
        } else {
            add_all_leaves(forest, &row, outputs);
            finish(forest, &row);
        }
        if (count < BLOCK && i + 1 < rows)
            continue;
        add_single_leaves(forest, block, count, outputs);
        while (count > 0)
            finish(forest, &block[--count]);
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
    if (forest->outputs == 1)
        predict_rows(forest, x, rows, mean, spread, 1);
    else
        predict_rows(forest, x, rows, mean, spread, forest->outputs);
    return TRV_OK;
}

/* Each leaf stands for the uniform distribution that has its mean and deviation. */
static double weight_up_to(const trv_forest *forest, const double *x, size_t output, double value)
{
    double weight = 0;
    trv_walk walk;
    trv_walk_start(&walk, forest, x);
    for (size_t count; (count = trv_walk_on(&walk)) > 0;)
        for (const trv_branch *leaf = walk.leaves; leaf < walk.leaves + count; leaf++) {
            const size_t index = trv_node_values(leaf->node, forest->outputs) + output;
            const double mean = forest->means[index];
            const double width = sqrt(12) * trv_unpack_deviation(forest->deviations[index]);
            if (width > 0)
                weight += leaf->weight * trv_clamp(0.5 + (value - mean) / width, 0, 1);
            else if (value >= mean)
                weight += leaf->weight;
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
