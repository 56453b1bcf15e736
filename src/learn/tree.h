/* A tree while it is grown or read. It holds nothing finer than a file does, so saving loses
 * nothing. */
#ifndef TRV_LEARN_TREE_H
#define TRV_LEARN_TREE_H

#include <string.h>
#include <traverse/forest.h>

enum {
    TRV_MAX_TREES = 65535,
    TRV_MAX_FOREST_FEATURES = 65535,
    TRV_MAX_CUTS = 254,      /* of one feature */
    TRV_WHOLE_SHARE = 16384, /* 14 bits */
};

/* A node is the index of a split, or that of a leaf with this bit set. */
#define TRV_LEAF (UINT32_C(1) << 31U)

/* Bounds targets and weights, so that leaves fit a float and sums of squares a double. */
#define TRV_MAX_MAGNITUDE 1e30

typedef struct trv_split {
    uint32_t children[2]; /* left, for values up to the cut, and right */
    uint32_t cut;         /* an index into the forest's cuts */
    uint16_t feature;
    uint16_t left_share; /* of a sample that lacks the feature, out of TRV_WHOLE_SHARE */
} trv_split;

/* It has one leaf more than it has splits. */
typedef struct trv_tree {
    size_t split_count;
    trv_split *splits;
    float *means;         /* leaf by leaf, one for each output */
    uint16_t *deviations; /* likewise, packed */
} trv_tree;

/* Makes room for exactly this many leaves and their splits. */
trv_status trv_tree_reserve(trv_tree *tree, size_t leaves, size_t outputs);

/* Frees an array of trees, which may be NULL. */
void trv_trees_destroy(trv_tree *trees, size_t count);

static inline uint32_t trv_tree_root(const trv_tree *tree)
{
    return tree->split_count ? 0 : TRV_LEAF;
}

/* A float without its sign, rounded to 8 bits of mantissa: within 0.2% at any scale. */
static inline uint16_t trv_pack_deviation(float deviation)
{
    uint32_t bits = 0;
    memcpy(&bits, &deviation, sizeof bits);
    return (uint16_t)((bits + (1U << 14U)) >> 15U);
}

static inline float trv_unpack_deviation(uint16_t packed)
{
    const uint32_t bits = (uint32_t)packed << 15U;
    float deviation = 0;
    memcpy(&deviation, &bits, sizeof deviation);
    return deviation;
}

#endif
