/* Cuts cells of one colour of a chessboard in two: along a diagonal, or two rows or columns. */
#ifndef TRV_NAV_SEPARATOR_H
#define TRV_NAV_SEPARATOR_H

#include <traverse/grid.h>

typedef struct trv_site {
    uint32_t column, row;
} trv_site;

/* How many counters trv_separate() needs. They start at 0, and it leaves them so. */
size_t trv_separator_counters(const trv_grid *grid);

/* Finds a line that holds few of the sites and leaves many on each side. Orders them as one side,
 * the other side and the line, and writes the sizes of the sides. */
void trv_separate(const trv_grid *grid, uint32_t *counters, trv_site *sites, size_t count,
                  size_t sides[2]);

#endif
