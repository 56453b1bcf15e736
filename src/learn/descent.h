/* The two ways down a forest. Each keeps many descents going at once and takes no branch on the
 * data, so that the processor neither waits for one node at a time nor guesses wrong. */
#ifndef TRV_LEARN_DESCENT_H
#define TRV_LEARN_DESCENT_H

#include "learn/nodes.h"
#include <math.h>

enum { TRV_LANES = 16, TRV_WAVE = 64 };

/* For rows without a missing value: moves each lane from its node to a leaf. */
static inline void trv_descend(const trv_node *nodes[TRV_LANES],
                               const double *const rows[TRV_LANES])
{
    for (uint32_t moved = 1; moved;) {
        moved = 0;
#pragma GCC unroll 16
        for (size_t i = 0; i < TRV_LANES; i++) {
            const trv_node *node = nodes[i];
            moved |= node->to_left;
            nodes[i] = node + node->to_left + isgreater(rows[i][node->feature], node->cut);
        }
    }
}

typedef struct trv_branch {
    const trv_node *node;
    double weight;
} trv_branch;

/* For any row: visits every leaf that it reaches. The weights in each tree add up to 1. */
typedef struct trv_walk {
    const trv_forest *forest;
    const double *x;
    size_t trees_entered;
    size_t waiting_count;
    /* A wave leaves at most as many behind on each level. */
    trv_branch waiting[(TRV_MAX_DEPTH + 2) * TRV_WAVE];
    trv_branch leaves[TRV_WAVE + 1];
} trv_walk;

void trv_walk_start(trv_walk *walk, const trv_forest *forest, const double *x);

/* Fills the first so many `leaves`; 0 at the end. */
size_t trv_walk_on(trv_walk *walk);

#endif
