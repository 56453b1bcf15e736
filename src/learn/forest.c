/* The forest's handle. */
#include "core/check.h"
#include "learn/tree.h"
#include <math.h>
#include <stdlib.h>

trv_forest *trv_forest_allocate(size_t features, size_t outputs, size_t trees)
{
    trv_forest *forest = calloc(1, sizeof *forest);
    if (!forest)
        return NULL;
    forest->trees = calloc(trees, sizeof *forest->trees);
    forest->first_cut = calloc(features + 1, sizeof *forest->first_cut);
    forest->importance = calloc(features, sizeof *forest->importance);
    if (!forest->trees || !forest->first_cut || !forest->importance) {
        trv_forest_destroy(forest);
        return NULL;
    }
    forest->features = features;
    forest->outputs = outputs;
    forest->tree_count = trees;
    return forest;
}

trv_status trv_tree_reserve(trv_tree *tree, size_t leaves, size_t outputs)
{
    if (leaves >= TRV_LEAF)
        return trv_no_memory("a tree");
    trv_split *splits = reallocarray(tree->splits, leaves, sizeof *splits);
    if (splits)
        tree->splits = splits;
    float *means = reallocarray(tree->means, leaves, outputs * sizeof *means);
    if (means)
        tree->means = means;
    uint16_t *deviations = reallocarray(tree->deviations, leaves, outputs * sizeof *deviations);
    if (deviations)
        tree->deviations = deviations;
    return splits && means && deviations ? TRV_OK : trv_no_memory("a tree");
}

trv_status trv_check_features(const double *x, size_t rows, size_t features)
{
    for (size_t i = 0; i < rows * features; i++)
        if (isinf(x[i]))
            return trv_set_error(TRV_ERR_ARGUMENT,
                                 "forest: feature %zu of row %zu is %g, expected a number or NaN",
                                 i % features, i / features, x[i]);
    return TRV_OK;
}

trv_status trv_forest_copy(const trv_forest *forest, trv_forest **out)
{
    if (out)
        *out = NULL;
    if (!forest || !out)
        return trv_null_argument(__func__, "forest or out");
    void *data = NULL;
    size_t bytes = 0;
    trv_status status = trv_forest_encode(forest, &data, &bytes);
    if (status == TRV_OK)
        status = trv_forest_decode(data, bytes, out);
    trv_free(data);
    return status;
}

void trv_forest_destroy(trv_forest *forest)
{
    if (!forest)
        return;
    for (size_t i = 0; i < forest->tree_count; i++) {
        free(forest->trees[i].splits);
        free(forest->trees[i].means);
        free(forest->trees[i].deviations);
    }
    free(forest->trees);
    free(forest->cuts);
    free(forest->first_cut);
    free(forest->importance);
    free(forest);
}

size_t trv_forest_feature_count(const trv_forest *forest)
{
    return forest ? forest->features : 0;
}

size_t trv_forest_output_count(const trv_forest *forest)
{
    return forest ? forest->outputs : 0;
}

trv_status trv_forest_importance(const trv_forest *forest, double *shares, size_t features)
{
    if (!forest || !shares)
        return trv_null_argument(__func__, "forest or shares");
    if (features != forest->features)
        return trv_set_error(TRV_ERR_MISMATCH, "forest: room for %zu shares, but %zu features",
                             features, forest->features);
    memcpy(shares, forest->importance, features * sizeof *shares);
    return TRV_OK;
}
