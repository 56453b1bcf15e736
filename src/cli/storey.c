#include "cli/storey.h"
#include "core/check.h"
#include <math.h>
#include <stdlib.h>

enum { SLICES = 64, HEADROOM_SLICES = 8 };

/* Something hangs if lower ground is the first that is seen each way, this near. */
#define LOOK 1.0
/* A ceiling goes on over unseen floor: across such gaps, within such heights, and this far. */
#define GAP 0.3
#define BAND 0.2F
#define SPREAD 5.0
enum { MAX_LOOK_CELLS = 20, MAX_GAP_CELLS = 6 };

/* A cell of a ceiling, and the place where that ceiling was seen to hang. */
typedef struct patch {
    int x, y;
    int source_x, source_y;
    float height, floor;
} patch;

typedef struct patches {
    patch *items;
    size_t count;
} patches;

static size_t cell_count(const cli_storey *storey)
{
    return (size_t)storey->columns * (size_t)storey->rows;
}

/* NULL outside, and for a cell without points. */
static cli_storey_cell *seen_at(const cli_storey *storey, int x, int y)
{
    if (x < 0 || y < 0 || x >= storey->columns || y >= storey->rows)
        return NULL;
    cli_storey_cell *cell = &storey->cells[(size_t)y * (size_t)storey->columns + (size_t)x];
    return cell->slices ? cell : NULL;
}

static int cells_in(const cli_storey *storey, double length, int most)
{
    return (int)fmin(fmax(round(length / storey->resolution), 1), most);
}

trv_status cli_storey_begin(cli_storey *storey)
{
    storey->cells = calloc(cell_count(storey), sizeof *storey->cells);
    if (!storey->cells)
        return trv_no_memory("the map's cells");
    for (size_t i = 0; i < cell_count(storey); i++)
        storey->cells[i].lowest = storey->cells[i].cut = INFINITY;
    return TRV_OK;
}

void cli_storey_note_lowest(cli_storey *storey, size_t cell, float z)
{
    if (z < storey->cells[cell].lowest)
        storey->cells[cell].lowest = z;
}

/* The last slice takes all that is higher. */
void cli_storey_note_slice(cli_storey *storey, size_t cell, float z)
{
    const float slice = (z - storey->cells[cell].lowest) / storey->headroom * HEADROOM_SLICES;
    storey->cells[cell].slices |= (uint64_t)1 << (slice < SLICES ? (unsigned)slice : SLICES - 1);
}

/* Cuts a cell in its first gap with headroom. Returns the height above that gap, or else of the
 * cell's lowest point: either may be a ceiling's. */
static float cut_at_gap(const cli_storey *storey, cli_storey_cell *cell)
{
    const float thickness = storey->headroom / HEADROOM_SLICES;
    unsigned empty = 0;
    for (unsigned slice = 0; slice < SLICES && cell->slices >> slice; slice++) {
        if (!(cell->slices >> slice & 1U)) {
            empty++;
        } else if (empty >= HEADROOM_SLICES) {
            cell->cut = cell->lowest + ((float)slice - 1) * thickness;
            return cell->lowest + ((float)slice + 0.5F) * thickness;
        } else {
            empty = 0;
        }
    }
    return cell->lowest;
}

/* The highest ground round a cell, if there is headroom above it every way; else NaN. The edge of
 * a platform has two levels too, but is solid on one side. */
static float floor_around(const cli_storey *storey, int x, int y, float height)
{
    static const int ways[][2] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                                  {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    const int look = cells_in(storey, LOOK, MAX_LOOK_CELLS);
    float highest = -INFINITY;
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        const cli_storey_cell *next = NULL;
        for (int step = 1; !next && step <= look; step++)
            next = seen_at(storey, x + step * ways[i][0], y + step * ways[i][1]);
        if (!next || next->lowest + storey->headroom >= height)
            return NAN;
        highest = fmaxf(highest, next->lowest);
    }
    return highest;
}

static void find_ceilings(cli_storey *storey, patches *found)
{
    for (int y = 0; y < storey->rows; y++) {
        for (int x = 0; x < storey->columns; x++) {
            cli_storey_cell *cell = seen_at(storey, x, y);
            if (!cell)
                continue;
            const float height = cut_at_gap(storey, cell);
            const float floor = floor_around(storey, x, y, height);
            if (isnan(floor))
                continue;
            found->items[found->count++] = (patch){x, y, x, y, height, floor};
            if (height == cell->lowest)
                cell->cut = -INFINITY;
        }
    }
}

static void spread_from(cli_storey *storey, patch from, patches *found)
{
    const int gap = cells_in(storey, GAP, MAX_GAP_CELLS);
    if (hypot(from.x - from.source_x, from.y - from.source_y) * storey->resolution > SPREAD)
        return;
    patch next = from;
    for (next.y = from.y - gap; next.y <= from.y + gap; next.y++) {
        for (next.x = from.x - gap; next.x <= from.x + gap; next.x++) {
            cli_storey_cell *cell = seen_at(storey, next.x, next.y);
            if (cell && cell->cut == INFINITY && fabsf(cell->lowest - from.height) <= BAND &&
                cell->lowest > from.floor + storey->headroom) {
                cell->cut = -INFINITY;
                found->items[found->count++] = next;
            }
        }
    }
}

trv_status cli_storey_cut(cli_storey *storey)
{
    /* A cell is listed only as its cut is set, and so at most once. */
    patches found = {calloc(cell_count(storey), sizeof(patch)), 0};
    if (!found.items)
        return trv_no_memory("the map's cells");
    find_ceilings(storey, &found);
    for (size_t i = 0; i < found.count; i++)
        spread_from(storey, found.items[i], &found);
    free(found.items);
    return TRV_OK;
}
