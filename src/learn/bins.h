/* Training features reduced to a byte each, so that a split is found without sorting. */
#ifndef TRV_LEARN_BINS_H
#define TRV_LEARN_BINS_H

#include "learn/tree.h"

enum { TRV_BINS = 256, TRV_MISSING_BIN = TRV_BINS - 1 };

typedef struct trv_bins {
    double *cuts;   /* TRV_BINS for each feature: the top of each bin, then infinities */
    uint8_t *codes; /* the bin of each value, row by row */
} trv_bins;

static inline double trv_row_weight(const trv_samples *samples, size_t row)
{
    return samples->weights ? samples->weights[row] : 1;
}

/* Release `bins` even after a failure. */
trv_status trv_bins_build(trv_bins *bins, const trv_samples *samples, size_t threads);
void trv_bins_release(trv_bins *bins);

#endif
