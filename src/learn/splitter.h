/* Finds the split that removes the most variance from one node's rows. */
#ifndef TRV_LEARN_SPLITTER_H
#define TRV_LEARN_SPLITTER_H

#include "core/random.h"
#include "learn/bins.h"

/* What every tree of a forest grows from. */
typedef struct trv_training {
    trv_samples samples;
    trv_forest_config config;
    trv_bins bins;
} trv_training;

/* A row in a node, or the part of it that missing features have left. */
typedef struct trv_piece {
    uint32_t row;
    float fraction; /* of the row */
    double weight;
} trv_piece;

typedef struct trv_pieces {
    trv_piece *items; /* no row twice */
    size_t count;
} trv_pieces;

/* Asks the cache for the row of `table` that a loop over the pieces, now at `i`, will soon need. */
static inline __attribute__((always_inline)) void
trv_prefetch_row(trv_pieces pieces, size_t i, const void *table, size_t row_bytes)
{
    enum { AHEAD = 12 };
    if (i + AHEAD >= pieces.count)
        return;
    const char *row = (const char *)table + pieces.items[i + AHEAD].row * row_bytes;
    __builtin_prefetch(row);
    __builtin_prefetch(row + row_bytes / 2);
    __builtin_prefetch(row + row_bytes - 1);
}

typedef struct trv_choice {
    double gain; /* the weighted squared error that it removes; negative if there is no split */
    double left_share;
    size_t feature;
    size_t last_left_bin;
} trv_choice;

/* Working memory for one tree. */
typedef struct trv_splitter trv_splitter;

/* For nodes of up to `capacity` pieces; NULL without memory. */
trv_splitter *trv_splitter_create(const trv_training *training, size_t capacity, trv_random random);
void trv_splitter_destroy(trv_splitter *splitter);

/* Takes up a node of at least one piece, which the two calls below are then about. */
void trv_splitter_load(trv_splitter *splitter, trv_pieces pieces);
trv_choice trv_splitter_choose(trv_splitter *splitter);
void trv_splitter_write_leaf(const trv_splitter *splitter, float *means, uint16_t *deviations);

#endif
