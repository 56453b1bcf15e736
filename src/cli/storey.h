/* Tells the lowest storey of a cloud from what hangs over it. A rolling map follows the ground
 * outwards from the robot to do that, but in a map of files no robot stands anywhere. */
#ifndef TRV_CLI_STOREY_H
#define TRV_CLI_STOREY_H

#include <traverse/base.h>

typedef struct cli_storey_cell {
    float lowest;    /* INFINITY if it has no points */
    float cut;       /* from this height up, its points are overhead */
    uint64_t slices; /* a bit for each slice above `lowest` that holds a point */
} cli_storey_cell;

typedef struct cli_storey {
    int columns, rows;
    double resolution;
    float headroom;
    cli_storey_cell *cells; /* row by row */
} cli_storey;

/* Makes the cells, once the other fields are set. The caller frees them. */
trv_status cli_storey_begin(cli_storey *storey);

/* Show every point to the first of these, and then every point to the second. */
void cli_storey_note_lowest(cli_storey *storey, size_t cell, float z);
void cli_storey_note_slice(cli_storey *storey, size_t cell, float z);

/* Then sets every `cut`. */
trv_status cli_storey_cut(cli_storey *storey);

#endif
