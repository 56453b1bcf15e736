/* The dense step of a sparse Cholesky factorisation of the grid's Laplacian.
 *
 * An entry is the weight that joins two cells: the matrix's own, negated. Weights are only added
 * and multiplied, so each keeps its relative accuracy however small it gets. One that is too faint
 * for a double is held as its logarithm, and is known by being negative. */
#ifndef TRV_NAV_FRONT_H
#define TRV_NAV_FRONT_H

#include <traverse/base.h>

enum { TRV_TILE = 4 };

/* A lower triangle, in bands of TRV_TILE rows that are stored column by column. */
typedef struct trv_front {
    size_t pivots, rows; /* in whole tiles; spare rows are joined to nothing */
    double *entries;
    bool *faint; /* for each band: it may hold logarithms */
} trv_front;

static inline size_t trv_whole_tiles(size_t count)
{
    return (count + TRV_TILE - 1) / TRV_TILE * TRV_TILE;
}

static inline size_t trv_front_index(size_t row, size_t column)
{
    const size_t top = row / TRV_TILE * TRV_TILE;
    return top * (top + TRV_TILE) / 2 + column * TRV_TILE + row % TRV_TILE;
}

/* All weights start at 0. */
trv_status trv_front_begin(trv_front *front, size_t pivots, size_t rows);
void trv_front_release(trv_front *front);

/* Adds the weights among the first `count` rows after the pivots of `part`, at `places`. */
void trv_front_absorb(trv_front *front, const trv_front *part, const uint32_t *places,
                      size_t count);

/* Eliminates the pivots. The rows after them are left with the weights of all ways through them. */
trv_status trv_front_eliminate(trv_front *front);

/* A copy of the pivots' columns, for the caller to free; NULL if memory is short. */
double *trv_front_factor(const trv_front *front);

/* Finds ln u of the first `used` pivots from that of the rows after the pivots. `scratch` is as
 * long as `logs`. */
void trv_front_substitute(const double *factor, size_t pivots, size_t rows, size_t used,
                          double *logs, double *scratch);

#endif
