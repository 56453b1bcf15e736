#include "nav/skeleton.h"
#include "core/check.h"
#include "nav/distance.h"
#include <stdlib.h>

#define LEVELS 4 /* of clearance to a cell; within one, cells are thinned in any order */

static uint32_t neighbour(const trv_skeleton *self, uint32_t cell, unsigned side)
{
    const uint32_t step = side % 2 ? (uint32_t)self->columns : 1;
    return side < 2 ? cell + step : cell - step;
}

static unsigned first_side(unsigned bits)
{
    return (unsigned)__builtin_ctz(bits);
}

uint32_t trv_skeleton_cut(trv_skeleton *skeleton, uint32_t cell)
{
    const unsigned side = first_side(skeleton->bits[cell]);
    const uint32_t next = neighbour(skeleton, cell, side);
    skeleton->bits[cell] ^= 1U << side;
    skeleton->bits[next] ^= 1U << (side ^ 2U);
    return next;
}

static size_t level(float clearance)
{
    return (size_t)(int)(clearance * LEVELS);
}

/* Lists the cells in which the radius fits, those nearest to an obstacle first. */
static trv_status sort_cells(trv_skeleton *self, float radius)
{
    const size_t all = self->columns * self->rows;
    const size_t levels = LEVELS * (self->columns < self->rows ? self->columns : self->rows);
    uint32_t *starts = calloc(levels + 1, sizeof *starts);
    if (!starts)
        return trv_no_memory("a skeleton");
    for (size_t cell = 0; cell < all; cell++)
        if (self->clearance[cell] >= radius) {
            self->bits[cell] = 1;
            starts[level(self->clearance[cell]) + 1]++;
        }
    for (size_t i = 0; i < levels; i++)
        starts[i + 1] += starts[i];
    self->count = starts[levels];
    self->cells = calloc(self->count + 1, sizeof *self->cells);
    for (size_t cell = 0; cell < all && self->cells; cell++)
        if (self->bits[cell])
            self->cells[starts[level(self->clearance[cell])]++] = (uint32_t)cell;
    free(starts);
    return self->cells ? TRV_OK : trv_no_memory("a skeleton");
}

/* A cell can go if it is no tip, and its neighbours are one piece that does not surround it. */
static bool can_go(const uint8_t *at, ptrdiff_t up)
{
    const int east = at[1];
    const int north = at[up];
    const int west = at[-1];
    const int south = at[-up];
    const int sides = east + north + west + south;
    const int joints = east * north * at[up + 1] + north * west * at[up - 1] +
                       west * south * at[-up - 1] + south * east * at[1 - up];
    return sides - joints == 1 && sides > 1;
}

static void thin(trv_skeleton *self)
{
    for (size_t before = 0; before != self->count;) {
        before = self->count;
        self->count = 0;
        for (size_t i = 0; i < before; i++) {
            const uint32_t cell = self->cells[i];
            if (can_go(self->bits + cell, (ptrdiff_t)self->columns))
                self->bits[cell] = 0;
            else
                self->cells[self->count++] = cell;
        }
    }
}

/* A square of four cells is no loop, so its lower side is left open. */
static void link_cells(trv_skeleton *self)
{
    const size_t up = self->columns;
    for (size_t i = 0; i < self->count; i++)
        self->bits[self->cells[i]] = TRV_ON_SKELETON;
    for (size_t i = 0; i < self->count; i++) {
        uint8_t *at = self->bits + self->cells[i];
        if (at[1] && !(at[up] && at[up + 1])) {
            at[0] |= 1U;
            at[1] |= 4U;
        }
        if (at[up]) {
            at[0] |= 2U;
            at[up] |= 8U;
        }
    }
}

/* How far the free circle about `tip` sticks out of that about `cell`. */
static double protrusion(const trv_skeleton *self, uint32_t tip, uint32_t cell)
{
    return trv_point_distance(trv_skeleton_point(self, tip), trv_skeleton_point(self, cell)) +
           self->clearance[tip] - self->clearance[cell];
}

/* Burns each dead end back, for as long as little space is lost with it. A cell remembers the tip
 * that sticks out furthest among those that burnt down to it; 0 is none. */
static trv_status burn_spurs(trv_skeleton *self, double min_spur)
{
    uint32_t *tips = calloc(self->columns * self->rows, sizeof *tips);
    if (!tips)
        return trv_no_memory("a skeleton");
    for (size_t i = 0; i < self->count; i++)
        for (uint32_t cell = self->cells[i]; trv_skeleton_degree(self, cell) == 1;) {
            const uint32_t tip = tips[cell] ? tips[cell] : cell;
            const uint32_t next = neighbour(self, cell, first_side(self->bits[cell]));
            const double lost = protrusion(self, tip, next);
            /* A wider cell waits its turn, so that a last one is left at the widest place. */
            if (lost >= min_spur ||
                level(self->clearance[cell]) > level(self->clearance[self->cells[i]]))
                break;
            trv_skeleton_cut(self, cell);
            self->bits[cell] = 0;
            if (!tips[next] || lost > protrusion(self, tips[next], next))
                tips[next] = tip;
            cell = next;
        }
    free(tips);
    return TRV_OK;
}

/* Takes off what the fire left of a spur, if that is short and ends in a junction. */
static void trim_stump(trv_skeleton *self, uint32_t tip, double min_spur)
{
    uint32_t cell = tip;
    unsigned back = 0;
    size_t steps = 0;
    do {
        const unsigned side = first_side(self->bits[cell] & ~back);
        cell = neighbour(self, cell, side);
        back = 1U << (side ^ 2U);
        steps++;
    } while (trv_skeleton_degree(self, cell) == 2 && (double)steps < min_spur);
    if (trv_skeleton_degree(self, cell) < 3 || (double)steps >= min_spur)
        return;
    while (tip != cell) {
        const uint32_t next = trv_skeleton_cut(self, tip);
        self->bits[tip] = 0;
        tip = next;
    }
}

static void trim_stumps(trv_skeleton *self, double min_spur)
{
    for (size_t i = 0; i < self->count; i++)
        if (trv_skeleton_degree(self, self->cells[i]) == 1)
            trim_stump(self, self->cells[i], min_spur);
    const size_t before = self->count;
    self->count = 0;
    for (size_t i = 0; i < before; i++)
        if (self->bits[self->cells[i]])
            self->cells[self->count++] = self->cells[i];
}

trv_status trv_skeleton_find(trv_skeleton *skeleton, const trv_occupancy *occupancy, double radius,
                             double min_spur)
{
    const trv_grid *grid = &occupancy->grid;
    const size_t columns = grid->columns + 2;
    const size_t rows = grid->rows + 2;
    *skeleton = (trv_skeleton){columns, rows, .clearance = calloc(columns * rows, sizeof(float)),
                               .bits = calloc(columns, rows)};
    if (!skeleton->clearance || !skeleton->bits)
        return trv_no_memory("a skeleton");
    for (size_t row = 0; row < grid->rows; row++) {
        const int8_t *cells = occupancy->cells + row * grid->columns;
        float *field = skeleton->clearance + (row + 1) * columns + 1;
        for (size_t i = 0; i < columns - 2; i++)
            field[i] = cells[i] == TRV_CELL_FREE ? INFINITY : 0;
    }
    trv_status status = trv_distance_to_edges(skeleton->clearance, columns, rows);
    if (status == TRV_OK)
        status = sort_cells(skeleton, (float)fmin(fmax(radius, 0.5), (double)columns));
    if (status != TRV_OK)
        return status;
    thin(skeleton);
    link_cells(skeleton);
    status = burn_spurs(skeleton, min_spur);
    trim_stumps(skeleton, min_spur);
    return status;
}

void trv_skeleton_release(trv_skeleton *skeleton)
{
    free(skeleton->clearance);
    free(skeleton->bits);
    free(skeleton->cells);
}
