#include "nav/occupancy.h"
#include "core/check.h"
#include <stdlib.h>

static trv_status check_cells(const trv_grid *grid, const int8_t *cells)
{
    for (size_t i = 0; cells && i < trv_cells_count(grid); i++)
        if (cells[i] < TRV_CELL_UNKNOWN || cells[i] > TRV_CELL_OCCUPIED)
            return trv_set_error(TRV_ERR_ARGUMENT,
                                 "occupancy: row %zu, column %zu is %d, expected -1 to 100",
                                 i / grid->columns, i % grid->columns, cells[i]);
    return TRV_OK;
}

trv_status trv_occupancy_create(const trv_grid *grid, const int8_t *cells, trv_occupancy **out)
{
    if (!out)
        return trv_null_argument(__func__, "out");
    *out = NULL;
    trv_grid ours;
    trv_status status = trv_cells_read("occupancy", grid, TRV_MAX_CELLS, &ours);
    if (status == TRV_OK)
        status = check_cells(&ours, cells);
    if (status != TRV_OK)
        return status;
    trv_occupancy *occupancy = malloc(sizeof *occupancy + trv_cells_count(&ours));
    if (!occupancy)
        return trv_no_memory("an occupancy grid");
    occupancy->grid = ours;
    if (cells)
        memcpy(occupancy->cells, cells, trv_cells_count(&ours));
    else
        memset(occupancy->cells, TRV_CELL_UNKNOWN, trv_cells_count(&ours));
    *out = occupancy;
    return TRV_OK;
}

void trv_occupancy_destroy(trv_occupancy *occupancy)
{
    free(occupancy);
}

const trv_grid *trv_occupancy_grid(const trv_occupancy *occupancy)
{
    return occupancy ? &occupancy->grid : NULL;
}

const int8_t *trv_occupancy_cells(const trv_occupancy *occupancy)
{
    return occupancy ? occupancy->cells : NULL;
}

int trv_occupancy_at(const trv_occupancy *occupancy, double x, double y)
{
    size_t cell = 0;
    return occupancy && trv_cells_locate(&occupancy->grid, (trv_point){x, y}, &cell)
               ? occupancy->cells[cell]
               : TRV_CELL_UNKNOWN;
}

trv_status trv_occupancy_match(const char *owner, const trv_occupancy *ours,
                               const trv_occupancy *theirs, const int8_t *coverage, size_t count)
{
    const trv_grid *a = &ours->grid;
    const trv_grid *b = &theirs->grid;
    if (a->columns != b->columns || a->rows != b->rows || a->resolution != b->resolution ||
        a->origin[0] != b->origin[0] || a->origin[1] != b->origin[1] || a->yaw != b->yaw)
        return trv_set_error(TRV_ERR_MISMATCH,
                             "%s: the floor plan has %zu by %zu cells of %g m from (%g, %g) at a "
                             "yaw of %g, which is another grid",
                             owner, b->columns, b->rows, b->resolution, b->origin[0], b->origin[1],
                             b->yaw);
    if (coverage && count != trv_cells_count(a))
        return trv_set_error(TRV_ERR_MISMATCH, "%s: %zu values of coverage for %zu cells", owner,
                             count, trv_cells_count(a));
    return TRV_OK;
}
