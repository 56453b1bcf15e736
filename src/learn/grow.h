/* Grows one tree. */
#ifndef TRV_LEARN_GROW_H
#define TRV_LEARN_GROW_H

#include "learn/splitter.h"

/* The tree depends on nothing but `training` and `index`. Its splits index the cuts of the bins.
 * What each feature's splits gained is added to `gains`. */
trv_status trv_tree_grow(trv_tree *tree, const trv_training *training, size_t index, double *gains);

#endif
