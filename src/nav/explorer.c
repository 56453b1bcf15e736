/* An explorer's life, its checks and what it is told. */
#include "nav/explorer.h"
#include "core/check.h"
#include "core/geometry.h"
#include <stdlib.h>

enum { MOST_ROBOTS = 64 };

static const struct {
    const char *name;
    trv_strategy choose;
} strategies[] = {
    {"tour", trv_choose_by_tour},     {"paper", trv_choose_by_costs},
    {"rooms", trv_choose_by_rooms},   {"nearest", trv_choose_nearest},
    {"random", trv_choose_at_random},
};

static const trv_explorer_config defaults = {sizeof defaults,   .strategy = "tour", .robots = 1,
                                             .radius = 0.3,     .margin = 0.02,     .range = 5,
                                             .tolerance = 0.15, .patience = 30};

const char *trv_explorer_strategy(size_t index)
{
    return index < sizeof strategies / sizeof *strategies ? strategies[index].name : NULL;
}

const char *trv_explore_status_name(trv_explore_status status)
{
    static const char *const names[] = {"blocked", "complete", "unreachable", "waiting",
                                        "under_way"};
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

trv_status trv_explorer_config_init(trv_explorer_config *config, size_t size)
{
    return TRV_INIT(trv_explorer_config, seed, &defaults, config, size);
}

static trv_status check_config(const trv_explorer_config *config, trv_strategy *choose)
{
    if (!config->strategy)
        return trv_null_argument("explorer", "strategy");
    for (size_t i = 0; trv_explorer_strategy(i); i++)
        if (strcmp(config->strategy, strategies[i].name) == 0)
            *choose = strategies[i].choose;
    if (!*choose)
        return trv_set_error(
            TRV_ERR_ARGUMENT,
            "explorer: strategy is '%s', expected tour, paper, rooms, nearest or random",
            config->strategy);
    const trv_range ranges[] = {{"robots", (double)config->robots, 1, MOST_ROBOTS},
                                {"radius", config->radius, 0, 1e3},
                                {"margin", config->margin, 0, 1e3},
                                {"range", config->range, config->radius + config->margin, 1e4},
                                {"tolerance", config->tolerance, 0.01, 100},
                                {"patience", config->patience, 0.1, INFINITY}};
    return TRV_CHECK_RANGES("explorer", ranges);
}

static trv_status prepare(trv_explorer *self, const trv_grid *grid)
{
    trv_status status =
        trv_space_open(&self->space, grid, self->config.radius + self->config.margin);
    if (status == TRV_OK)
        status = trv_flood_open(&self->flood, &self->space);
    if (status != TRV_OK)
        return status;
    const size_t cells = trv_cells_count(&self->space.map->grid);
    const bool covers = self->choose == trv_choose_by_costs;
    self->random = trv_random_stream(self->config.seed, 0);
    self->scratch = calloc(self->space.count, sizeof *self->scratch);
    self->visited = calloc(cells, sizeof *self->visited);
    self->coverage = covers ? calloc(cells, 1) : NULL;
    return self->scratch && self->visited && (self->coverage || !covers)
               ? TRV_OK
               : trv_no_memory("an explorer");
}

trv_status trv_explorer_create(const trv_grid *grid, const trv_explorer_config *config,
                               trv_explorer **out)
{
    if (!out)
        return trv_null_argument(__func__, "out");
    *out = NULL;
    trv_explorer_config ours = defaults;
    trv_strategy choose = NULL;
    trv_status status = config ? TRV_READ(trv_explorer_config, seed, &ours, config) : TRV_OK;
    if (status == TRV_OK)
        status = check_config(&ours, &choose);
    if (status != TRV_OK)
        return status;
    trv_explorer *explorer = calloc(1, sizeof *explorer + ours.robots * sizeof(trv_errand));
    if (!explorer)
        return trv_no_memory("an explorer");
    explorer->config = ours;
    explorer->config.strategy = NULL;
    explorer->choose = choose;
    status = prepare(explorer, grid);
    if (status == TRV_OK)
        *out = explorer;
    else
        trv_explorer_destroy(explorer);
    return status;
}

void trv_explorer_destroy(trv_explorer *explorer)
{
    if (!explorer)
        return;
    for (size_t i = 0; i < explorer->config.robots; i++) {
        trv_errand_drop(&explorer->errands[i]);
        trv_path_destroy(explorer->errands[i].sweep);
    }
    trv_space_release(&explorer->space);
    trv_flood_release(&explorer->flood);
    free(explorer->scratch);
    free(explorer->frontiers);
    free(explorer->coverage);
    free(explorer->visited);
    free(explorer);
}

trv_status trv_explorer_set_map(trv_explorer *explorer, const trv_occupancy *occupancy,
                                const int8_t *coverage, size_t count)
{
    if (!explorer || !occupancy)
        return trv_null_argument(__func__, explorer ? "occupancy" : "explorer");
    const trv_status status =
        trv_occupancy_match("explorer", explorer->space.map, occupancy, coverage, count);
    if (status != TRV_OK)
        return status;
    trv_space_update(&explorer->space, occupancy->cells);
    if (coverage && explorer->coverage)
        memcpy(explorer->coverage, coverage, count);
    return TRV_OK;
}

trv_window trv_explorer_window(const trv_explorer *self, trv_point centre, double reach)
{
    const double rim = (double)self->space.rim;
    const double right = rim + (double)self->space.map->grid.columns;
    const double top = rim + (double)self->space.map->grid.rows;
    return (trv_window){(size_t)trv_clamp(centre.x - reach, rim, right),
                        (size_t)trv_clamp(centre.x + reach + 1, rim, right),
                        (size_t)trv_clamp(centre.y - reach, rim, top),
                        (size_t)trv_clamp(centre.y + reach + 1, rim, top)};
}

/* Whether a disc touches a cell. */
static bool touches(trv_point centre, double reach, size_t column, size_t row)
{
    const double x = fmax(fabs((double)column + 0.5 - centre.x) - 0.5, 0);
    const double y = fmax(fabs((double)row + 0.5 - centre.y) - 0.5, 0);
    return x * x + y * y <= reach * reach;
}

void trv_explorer_visit(trv_explorer *self, trv_point centre, double metres)
{
    const double reach = trv_explorer_cells(self, metres);
    const trv_window window = trv_explorer_window(self, centre, reach);
    for (size_t row = window.bottom; row < window.top; row++)
        for (size_t column = window.left; column < window.right; column++)
            self->visited[trv_space_to_map(&self->space, row * self->space.columns + column)] |=
                touches(centre, reach, column, row);
}

trv_status trv_explorer_avoid(trv_explorer *explorer, const double centre[2], double radius)
{
    if (!explorer || !centre)
        return trv_null_argument(__func__, explorer ? "centre" : "explorer");
    const trv_range ranges[] = {{"the centre's x", centre[0], -1e12, 1e12},
                                {"the centre's y", centre[1], -1e12, 1e12},
                                {"radius", radius, 0, 1e6}};
    trv_status status = TRV_CHECK_RANGES("explorer", ranges);
    trv_point point;
    trv_space_locate(&explorer->space, trv_point_from(centre), &point);
    if (status == TRV_OK)
        status = trv_space_add_hazard(&explorer->space, point);
    if (status != TRV_OK)
        return status;
    const double reach = trv_explorer_cells(explorer, radius);
    const trv_window window = trv_explorer_window(explorer, point, reach);
    for (size_t row = window.bottom; row < window.top; row++)
        for (size_t column = window.left; column < window.right; column++)
            if (touches(point, reach, column, row))
                trv_space_mark(&explorer->space, row * explorer->space.columns + column,
                               TRV_SPACE_AVOIDED);
    return TRV_OK;
}

const trv_path *trv_explorer_path(const trv_explorer *explorer, size_t robot)
{
    return explorer && robot < explorer->config.robots ? explorer->errands[robot].path : NULL;
}

const trv_frontier *trv_explorer_frontier(const trv_explorer *explorer, size_t index)
{
    return explorer && index < explorer->frontier_count ? &explorer->frontiers[index].told : NULL;
}
