#include "learn/tree.h"
#include "core/check.h"
#include <stdlib.h>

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

void trv_trees_destroy(trv_tree *trees, size_t count)
{
    for (size_t i = 0; trees && i < count; i++) {
        free(trees[i].splits);
        free(trees[i].means);
        free(trees[i].deviations);
    }
    free(trees);
}
