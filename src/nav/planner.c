/* From a floor plan to the prices of its cells and the moves between them. */
#include "nav/planner.h"
#include "core/check.h"
#include "nav/distance.h"
#include "nav/occupancy.h"
#include <stdlib.h>
#include <sys/mman.h>

#define LEAST_TRAVERSABILITY 0.001
#define ROUNDING 1e-4 /* of a cell: a gap that is just wide enough stays open */

static const trv_planner_config defaults = {.size = sizeof defaults};

trv_status trv_planner_config_init(trv_planner_config *config, size_t size)
{
    return TRV_INIT(trv_planner_config, traversability_count, &defaults, config, size);
}

static trv_status check_config(const trv_planner_config *config, const trv_grid *grid)
{
    const size_t cells = trv_cells_count(grid);
    if (config->traversability && config->traversability_count != cells)
        return trv_set_error(TRV_ERR_MISMATCH, "planner: %zu traversabilities for %zu cells",
                             config->traversability_count, cells);
    for (size_t i = 0; config->traversability && i < cells; i++)
        if (config->traversability[i] < 0 || config->traversability[i] > 1)
            return trv_set_error(
                TRV_ERR_ARGUMENT,
                "planner: the traversability at row %zu, column %zu is %g, expected 0 to 1 or NaN",
                i / grid->columns, i % grid->columns, config->traversability[i]);
    const trv_range ranges[] = {{"radius", config->radius, 0, 1e6},
                                {"unknown", config->unknown, 0, 1}};
    return TRV_CHECK_RANGES("planner", ranges);
}

static float price_of(const trv_occupancy *occupancy, const trv_planner_config *config, size_t cell)
{
    double share = config->traversability ? config->traversability[cell] : NAN;
    if (isnan(share))
        share = occupancy->cells[cell] == TRV_CELL_FREE ? 1 : config->unknown;
    const bool open = occupancy->cells[cell] != TRV_CELL_OCCUPIED && share >= LEAST_TRAVERSABILITY;
    return open ? (float)(1 / share) : INFINITY;
}

static void set_prices(trv_planner *planner, const trv_occupancy *occupancy,
                       const trv_planner_config *config)
{
    for (size_t i = 0; i < trv_cells_count(&planner->grid); i++)
        planner->prices[i] = INFINITY;
    float least = (float)(1 / LEAST_TRAVERSABILITY);
    float most = 1;
    for (size_t row = 0; row < planner->map.rows; row++) {
        float *prices = planner->prices + (row + 1) * planner->grid.columns + 1;
        for (size_t column = 0; column < planner->map.columns; column++) {
            const float price = price_of(occupancy, config, row * planner->map.columns + column);
            prices[column] = price;
            least = price < least ? price : least;
            most = price > most && isfinite(price) ? price : most;
        }
    }
    planner->least_price = least;
    planner->most_price = most;
}

static trv_status measure_clearance(trv_planner *planner, bool rim_is_obstacle)
{
    const trv_grid *grid = &planner->grid;
    for (size_t row = 0, cell = 0; row < grid->rows; row++)
        for (size_t column = 0; column < grid->columns; column++, cell++) {
            const bool rim =
                row == 0 || row == grid->rows - 1 || column == 0 || column == grid->columns - 1;
            const bool obstacle = rim ? rim_is_obstacle : isinf(planner->prices[cell]);
            planner->clearance[cell] = obstacle ? 0 : INFINITY;
        }
    return trv_distance_to_edges(planner->clearance, grid->columns, grid->rows);
}

/* The straight moves, and the diagonals that cut no corner. `beside` has a bit for each neighbour
 * that can be passed. */
static uint8_t clean_moves(uint8_t beside)
{
    const uint8_t straight = 0x55;
    const uint8_t both_sides = (uint8_t)((beside << 1U) & (beside >> 1U | beside << 7U));
    return beside & (straight | both_sides);
}

/* Within the radius of an obstacle, the only moves are those away from it. */
static uint8_t moves_away(const trv_planner *planner, size_t cell, const ptrdiff_t *steps)
{
    unsigned beside = 0;
    unsigned away = 0;
    for (unsigned direction = 0; direction < TRV_DIRECTIONS; direction++) {
        const size_t next = cell + (size_t)steps[direction];
        beside |= (unsigned)(planner->prices[next] < INFINITY) << direction;
        away |= (unsigned)(planner->clearance[next] > planner->clearance[cell]) << direction;
    }
    return (uint8_t)(away & clean_moves((uint8_t)beside));
}

/* `fits` is all ones or 0 for each cell, so that the compiler can take many cells at once. */
static void join_fitting_cells(uint8_t *restrict moves, const uint8_t *restrict fits, size_t count,
                               const ptrdiff_t *restrict steps)
{
    for (size_t cell = 0; cell < count; cell++) {
        uint8_t beside = 0;
        for (unsigned direction = 0; direction < TRV_DIRECTIONS; direction++)
            beside |= (fits + cell)[steps[direction]] & 1U << direction;
        moves[cell] = fits[cell] & clean_moves(beside);
    }
}

static void find_moves(trv_planner *planner)
{
    const size_t cells = trv_cells_count(&planner->grid);
    uint8_t *fits = planner->arrivals; /* idle until the first search */
    for (size_t cell = 0; cell < cells; cell++)
        fits[cell] = trv_planner_fits(planner, cell) ? UINT8_MAX : 0;
    ptrdiff_t steps[TRV_DIRECTIONS];
    for (unsigned direction = 0; direction < TRV_DIRECTIONS; direction++)
        steps[direction] = trv_planner_step(planner, direction);
    const size_t first = planner->grid.columns + 1;
    join_fitting_cells(planner->moves + first, fits + first, cells - 2 * first, steps);
    for (size_t cell = first; planner->clearance && cell < cells - first; cell++)
        if (!fits[cell] && isfinite(planner->prices[cell]))
            planner->moves[cell] = moves_away(planner, cell, steps);
}

/* Zeroed. A search jumps all over these arrays, which costs less on large pages. */
static void *allocate_cells(size_t count, size_t size)
{
    char *memory = calloc(count, size);
#ifdef MADV_HUGEPAGE
    const size_t page = (size_t)2 << 20U;
    const size_t skipped = -(uintptr_t)memory % page;
    if (memory && count * size >= skipped + page)
        madvise(memory + skipped, (count * size - skipped) / page * page, MADV_HUGEPAGE);
#endif
    return memory;
}

static trv_status prepare(trv_planner *planner, const trv_occupancy *occupancy,
                          const trv_planner_config *config)
{
    planner->map = planner->grid = occupancy->grid;
    planner->grid.columns += 2;
    planner->grid.rows += 2;
    planner->radius = config->radius / planner->map.resolution - ROUNDING;
    const size_t cells = trv_cells_count(&planner->grid);
    planner->prices = allocate_cells(cells, sizeof *planner->prices);
    planner->clearance =
        config->radius > 0 ? allocate_cells(cells, sizeof *planner->clearance) : NULL;
    planner->moves = allocate_cells(cells, 1);
    planner->costs = allocate_cells(cells, sizeof *planner->costs);
    planner->arrivals = allocate_cells(cells, 1);
    if (!planner->prices || (config->radius > 0 && !planner->clearance) || !planner->moves ||
        !planner->costs || !planner->arrivals)
        return trv_no_memory("a planner");
    set_prices(planner, occupancy, config);
    const trv_status status =
        planner->clearance ? measure_clearance(planner, config->unknown < LEAST_TRAVERSABILITY)
                           : TRV_OK;
    if (status == TRV_OK)
        find_moves(planner);
    return status;
}

trv_status trv_planner_create(const trv_occupancy *occupancy, const trv_planner_config *config,
                              trv_planner **out)
{
    if (out)
        *out = NULL;
    if (!occupancy || !out)
        return trv_null_argument(__func__, out ? "occupancy" : "out");
    trv_planner_config ours = defaults;
    trv_status status =
        config ? TRV_READ(trv_planner_config, traversability_count, &ours, config) : TRV_OK;
    if (status == TRV_OK)
        status = check_config(&ours, &occupancy->grid);
    if (status != TRV_OK)
        return status;
    trv_planner *planner = calloc(1, sizeof *planner);
    status = planner ? prepare(planner, occupancy, &ours) : trv_no_memory("a planner");
    if (status == TRV_OK)
        *out = planner;
    else
        trv_planner_destroy(planner);
    return status;
}

void trv_planner_destroy(trv_planner *planner)
{
    if (!planner)
        return;
    free(planner->prices);
    free(planner->clearance);
    free(planner->moves);
    free(planner->costs);
    free(planner->arrivals);
    trv_queue_release(&planner->queue);
    free(planner);
}

bool trv_planner_locate(const trv_planner *planner, trv_point world, size_t *cell)
{
    size_t inner = 0;
    if (!trv_cells_locate(&planner->map, world, &inner))
        return false;
    *cell = inner + 2 * (inner / planner->map.columns) + planner->grid.columns + 1;
    return true;
}

trv_point trv_planner_centre(const trv_planner *planner, size_t cell)
{
    const size_t row = cell / planner->grid.columns - 1;
    return trv_cells_centre(&planner->map,
                            row * planner->map.columns + cell % planner->grid.columns - 1);
}

trv_path_status trv_planner_check_ends(const trv_planner *planner, const double from[2],
                                       const double to[2], size_t *start, size_t *goal)
{
    if (!trv_planner_locate(planner, trv_point_from(from), start) ||
        !trv_planner_locate(planner, trv_point_from(to), goal))
        return TRV_PATH_OUTSIDE;
    if (isinf(planner->prices[*start]))
        return TRV_PATH_START_BLOCKED;
    return trv_planner_fits(planner, *goal) ? TRV_PATH_FOUND : TRV_PATH_GOAL_BLOCKED;
}
