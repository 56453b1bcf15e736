#include "learn/descent.h"

void trv_walk_start(trv_walk *walk, const trv_forest *forest, const double *x)
{
    walk->forest = forest;
    walk->x = x;
    walk->trees_entered = 0;
    walk->waiting_count = 0;
}

/* Takes the branches that came last one level down. Each writes both children and itself as a leaf,
 * and the counts decide which of them are kept. */
static size_t advance_wave(trv_walk *walk)
{
    const size_t count = walk->waiting_count < TRV_WAVE ? walk->waiting_count : TRV_WAVE;
    trv_branch wave[TRV_WAVE];
    trv_branch *next = walk->waiting + walk->waiting_count - count;
    trv_branch *leaf = walk->leaves;
    const double *x = walk->x;
    memcpy(wave, next, count * sizeof *wave);
    for (size_t i = 0; i < count; i++) {
        const trv_branch at = wave[i];
        const trv_node *right = at.node + at.node->to_right;
        const double value = x[at.node->feature];
        const unsigned missing = isnan(value) != 0;
        const unsigned is_leaf = trv_node_is_leaf(at.node);
        const unsigned right_share = (TRV_WHOLE_SHARE - at.node->left_share) & -missing;
        const double right_weight = at.weight * right_share / TRV_WHOLE_SHARE;
        const trv_node *first = right - (islessequal(value, at.node->cut) | (missing & ~is_leaf));
        __builtin_prefetch(first);
        *leaf = at;
        leaf += is_leaf;
        next[0] = (trv_branch){first, at.weight - right_weight};
        next[1] = (trv_branch){right, right_weight};
        next += (1 + missing) & (is_leaf - 1);
    }
    walk->waiting_count = (size_t)(next - walk->waiting);
    return (size_t)(leaf - walk->leaves);
}

size_t trv_walk_on(trv_walk *walk)
{
    const trv_forest *forest = walk->forest;
    size_t found = 0;
    while (found == 0 && (walk->waiting_count > 0 || walk->trees_entered < forest->tree_count)) {
        while (walk->waiting_count < TRV_WAVE && walk->trees_entered < forest->tree_count)
            walk->waiting[walk->waiting_count++] =
                (trv_branch){forest->nodes + forest->roots[walk->trees_entered++], 1};
        found = advance_wave(walk);
    }
    return found;
}
