/* A finished forest, laid out so that a sample descends it without a branch. */
#ifndef TRV_LEARN_NODES_H
#define TRV_LEARN_NODES_H

#include "learn/tree.h"

/* A leaf is its own right child, and its cut is a NaN, which sends no value left. So a sample that
 * has arrived stays where it is while others go on. */
typedef struct trv_node {
    union {
        double cut;
        uint64_t leaf; /* the low half is its number */
    };
    uint32_t to_right; /* in nodes; the left child stands just before the right */
    uint16_t feature;
    uint16_t left_share;
} trv_node;

struct trv_forest {
    size_t features;
    size_t outputs;
    size_t tree_count;
    trv_node *nodes;      /* tree by tree, and in each level by level */
    size_t *roots;        /* of each tree, and then the number of nodes */
    float *means;         /* leaf by leaf, one for each output */
    uint16_t *deviations; /* likewise, packed */
    double *cuts;         /* feature by feature, rising within each */
    uint32_t *first_cut;  /* of each feature, and then the number of cuts */
    double *importance;
};

/* A forest without nodes or cuts; NULL without memory. */
trv_forest *trv_forest_allocate(size_t features, size_t outputs, size_t trees);

/* Lays out `forest->tree_count` trees, once it has their cuts. */
trv_status trv_forest_lay_out(trv_forest *forest, const trv_tree *trees);

/* Refuses infinite features. */
trv_status trv_check_features(const double *x, size_t rows, size_t features);

static inline bool trv_node_is_leaf(const trv_node *node)
{
    return node->to_right == 0;
}

/* Where a leaf's means and deviations begin. */
static inline size_t trv_node_values(const trv_node *leaf, size_t outputs)
{
    return (uint32_t)leaf->leaf * outputs;
}

#endif
