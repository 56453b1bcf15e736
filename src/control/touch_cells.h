/* The 22 cells that the thesis's arm reaches, on which all strategies but the default work: its
 * rows 11 to 14, and the two cells of row 15 that are nearest to Niftibot's arm. The outer columns
 * lie under the tracks. */
#ifndef TRV_CONTROL_TOUCH_CELLS_H
#define TRV_CONTROL_TOUCH_CELLS_H

#include "control/probe.h"
#include "core/random.h"
#include "learn/touch_table.h"

/* A set of cells, a bit for each. */
typedef uint32_t trv_cell_set;

typedef struct trv_touch_cells {
    trv_aim aims[TRV_TOUCH_CELLS]; /* only x and y, unless the cell is open */
    trv_cell_set known;            /* seen or touched */
    trv_cell_set open;             /* neither, and within reach */
} trv_touch_cells;

void trv_touch_cells_read(trv_touch_cells *cells, const trv_probe *probe);

/* The x at which the first row begins. */
double trv_touch_cells_front(const trv_robot *robot);

static inline bool trv_set_holds(trv_cell_set set, size_t cell)
{
    return (set >> cell) & 1U;
}

/* One of a set that is not empty, each as likely as another. */
size_t trv_set_draw(trv_cell_set set, trv_random *random);

/* The thesis's state: see touch_table.h. */
size_t trv_touch_state(trv_cell_set known);

#endif
