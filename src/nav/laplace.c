/* The grid is a chessboard with the goal on black. A white cell is the mean of four black ones, so
 * only these are solved for, each linked to the eight that share a white neighbour with it.
 *
 * A region is cut by a separator, its parts are eliminated, and then the separator is. The goal is
 * never eliminated, so values flow back from it alone. */
#include "nav/laplace.h"
#include "core/check.h"
#include "core/geometry.h"
#include "nav/front.h"
#include "nav/separator.h"
#include <stdlib.h>

enum {
    MOST_CELLS = 1 << 22,
    /* The rest count black cells. */
    LEAF_CELLS = 24,      /* so few are not worth cutting */
    FLOODED_CELLS = 4096, /* nor so few a search for pieces that do not touch */
    /* Beyond this, small regions forget their factors and find them again, to save memory. */
    REMEMBERED_CELLS = 1 << 19,
    SMALL_CELLS = 1 << 13,
};

/* Of a cell. An absent one is blocked or eliminated; a white one reaches the goal. */
enum { ABSENT, PRESENT, UNVISITED, WHITE };

typedef struct region {
    struct region *parts, *next;
    trv_site *sites; /* the separator's come last */
    size_t count, separator;
    uint32_t *border; /* the cells outside that it touches, then room for their places */
    size_t border_count;
    trv_front front; /* until the enclosing region has absorbed it */
    double *factor;  /* NULL if forgotten */
} region;

typedef struct solver {
    const trv_grid *grid;
    const uint8_t *moves;
    ptrdiff_t steps[TRV_DIRECTIONS]; /* from black to black */
    uint8_t *states;
    uint32_t *places; /* 1 more than a cell's row in the front that is being built, or 0 */
    uint32_t *counters;
    double *potentials;
    bool forgets;
    trv_progress_fn progress;
    void *progress_user;
    size_t work, done, reported;
} solver;

static const int links[TRV_DIRECTIONS][2] = {{2, 0},  {1, 1},   {0, 2},  {-1, 1},
                                             {-2, 0}, {-1, -1}, {0, -2}, {1, -1}};

static trv_status no_memory(void)
{
    return trv_no_memory("a harmonic field");
}

static size_t cell_of(const solver *self, trv_site site)
{
    return site.row * self->grid->columns + site.column;
}

/* Through how many open white cells a link leads. */
static unsigned ways(const solver *self, size_t cell, unsigned link)
{
    const unsigned open = self->moves[cell];
    if (link % 2 == 0)
        return open >> link & 1U;
    return (open >> (link - 1) & 1U) + (open >> (link + 1) % TRV_DIRECTIONS & 1U);
}

static bool leads_to(const solver *self, size_t cell, unsigned link, uint8_t state)
{
    return ways(self, cell, link) > 0 && self->states[cell + (size_t)self->steps[link]] == state;
}

static void set_states(const solver *self, const trv_site *sites, size_t count, uint8_t state)
{
    for (size_t i = 0; i < count; i++)
        self->states[cell_of(self, sites[i])] = state;
}

/* Lists the unvisited cells that are joined to `sites[0]`, and stops once they exceed `most`. */
static size_t flood(const solver *self, trv_site *sites, size_t most)
{
    size_t count = 1;
    set_states(self, sites, 1, PRESENT);
    for (size_t i = 0; i < count && count <= most; i++) {
        const trv_site site = sites[i];
        const size_t cell = cell_of(self, site);
        for (unsigned link = 0; link < TRV_DIRECTIONS; link++)
            if (leads_to(self, cell, link, UNVISITED)) {
                self->states[cell + (size_t)self->steps[link]] = PRESENT;
                sites[count++] = (trv_site){site.column + (uint32_t)links[link][0],
                                            site.row + (uint32_t)links[link][1]};
            }
    }
    return count;
}

static trv_status add_part(region *whole, trv_site *sites, size_t count)
{
    if (count == 0)
        return TRV_OK;
    region *part = malloc(sizeof *part);
    if (!part)
        return no_memory();
    *part = (region){.next = whole->parts, .sites = sites, .count = count};
    whole->parts = part;
    return TRV_OK;
}

/* Makes a part of each connected piece. */
static trv_status add_pieces(const solver *self, region *whole, size_t count)
{
    trv_site *seeds = malloc(count * sizeof *seeds);
    if (!seeds)
        return no_memory();
    memcpy(seeds, whole->sites, count * sizeof *seeds);
    set_states(self, seeds, count, UNVISITED);
    trv_status status = TRV_OK;
    for (size_t i = 0, listed = 0; listed < count && status == TRV_OK; i++)
        if (self->states[cell_of(self, seeds[i])] == UNVISITED) {
            trv_site *piece = whole->sites + listed;
            piece[0] = seeds[i];
            const size_t size = flood(self, piece, count);
            status = add_part(whole, piece, size);
            listed += size;
        }
    free(seeds);
    return status;
}

static trv_status dissect(const solver *self, region *whole)
{
    size_t sides[2] = {0, 0};
    if (whole->count > LEAF_CELLS)
        trv_separate(self->grid, self->counters, whole->sites, whole->count, sides);
    const size_t rest = sides[0] + sides[1];
    whole->separator = whole->count - rest;
    if (rest > FLOODED_CELLS)
        return add_pieces(self, whole, rest);
    const trv_status status = add_part(whole, whole->sites, sides[0]);
    return status == TRV_OK ? add_part(whole, whole->sites + sides[0], sides[1]) : status;
}

/* Frees all that a region holds. */
static void forget(region *whole)
{
    for (region *part = whole->parts, *next = NULL; part; part = next) {
        next = part->next;
        forget(part);
        free(part);
    }
    trv_front_release(&whole->front);
    free(whole->border);
    free(whole->factor);
    *whole = (region){.next = whole->next, .sites = whole->sites, .count = whole->count};
}

static const trv_site *separator_of(const region *whole)
{
    return whole->sites + whole->count - whole->separator;
}

static void add_to_border(const solver *self, region *whole, size_t cell)
{
    if (self->places[cell] > 0)
        return;
    whole->border[whole->border_count++] = (uint32_t)cell;
    self->places[cell] = (uint32_t)(trv_whole_tiles(whole->separator) + whole->border_count);
}

/* Gives a row of the front to each cell of the separator and of the border. */
static trv_status find_border(const solver *self, region *whole)
{
    size_t most = TRV_DIRECTIONS * whole->separator + 1;
    for (const region *part = whole->parts; part; part = part->next)
        most += part->border_count;
    whole->border = malloc(2 * most * sizeof *whole->border);
    if (!whole->border)
        return no_memory();
    const trv_site *separator = separator_of(whole);
    for (size_t i = 0; i < whole->separator; i++)
        self->places[cell_of(self, separator[i])] = (uint32_t)i + 1;
    for (const region *part = whole->parts; part; part = part->next)
        for (size_t i = 0; i < part->border_count; i++)
            add_to_border(self, whole, part->border[i]);
    for (size_t i = 0; i < whole->separator; i++) {
        const size_t cell = cell_of(self, separator[i]);
        for (unsigned link = 0; link < TRV_DIRECTIONS; link++)
            if (leads_to(self, cell, link, PRESENT))
                add_to_border(self, whole, cell + (size_t)self->steps[link]);
    }
    return TRV_OK;
}

static void absorb(const solver *self, region *whole, region *part)
{
    uint32_t *places = part->border + part->border_count;
    for (size_t i = 0; i < part->border_count; i++)
        places[i] = self->places[part->border[i]] - 1;
    trv_front_absorb(&whole->front, &part->front, places, part->border_count);
    trv_front_release(&part->front);
    if (self->forgets && whole->count > SMALL_CELLS && part->count <= SMALL_CELLS)
        forget(part);
}

/* Each way through a white cell weighs a quarter, and so does each way there and back. */
static void enter_links(const solver *self, trv_front *front, size_t cell, size_t pivot)
{
    self->states[cell] = ABSENT;
    unsigned ways_back = 0;
    for (unsigned link = 0; link < TRV_DIRECTIONS; link++) {
        ways_back += link % 2 ? 0 : ways(self, cell, link);
        if (leads_to(self, cell, link, PRESENT)) {
            const size_t row = self->places[cell + (size_t)self->steps[link]] - 1;
            front->entries[trv_front_index(row, pivot)] = ways(self, cell, link) / 4.0;
        }
    }
    front->entries[trv_front_index(pivot, pivot)] = ways_back / 4.0;
}

static trv_status assemble(const solver *self, region *whole)
{
    const size_t pivots = trv_whole_tiles(whole->separator);
    const trv_status status =
        trv_front_begin(&whole->front, pivots, pivots + trv_whole_tiles(whole->border_count));
    const trv_site *separator = separator_of(whole);
    for (size_t i = 0; i < whole->separator && status == TRV_OK; i++)
        enter_links(self, &whole->front, cell_of(self, separator[i]), i);
    for (region *part = whole->parts; part && status == TRV_OK; part = part->next)
        absorb(self, whole, part);
    for (size_t i = 0; i < whole->border_count; i++)
        self->places[whole->border[i]] = 0;
    for (size_t i = 0; i < whole->separator; i++)
        self->places[cell_of(self, separator[i])] = 0;
    return status;
}

static trv_status report(solver *self, size_t cells)
{
    self->done += cells;
    if (!self->progress || (self->done < self->reported + SMALL_CELLS && self->done < self->work))
        return TRV_OK;
    self->reported = self->done;
    return trv_report_progress(self->progress, self->progress_user, "solving",
                               (double)self->done / (double)self->work);
}

static trv_status eliminate(solver *self, region *whole, bool reports)
{
    trv_status status = dissect(self, whole);
    for (region *part = whole->parts; part && status == TRV_OK; part = part->next)
        status = eliminate(self, part, reports);
    if (status == TRV_OK)
        status = find_border(self, whole);
    if (status == TRV_OK)
        status = assemble(self, whole);
    if (status == TRV_OK)
        status = trv_front_eliminate(&whole->front);
    if (status != TRV_OK)
        return status;
    whole->factor = trv_front_factor(&whole->front);
    if (!whole->factor)
        return no_memory();
    return reports && whole->separator > 0 ? report(self, 3 * whole->separator) : TRV_OK;
}

static trv_status solve_separator(const solver *self, const region *whole)
{
    const size_t pivots = whole->front.pivots;
    const size_t rows = whole->front.rows;
    double few[256];
    double *logs = 2 * rows <= sizeof few / sizeof *few ? few : calloc(2 * rows, sizeof *logs);
    if (!logs)
        return no_memory();
    for (size_t i = 0; pivots + i < rows; i++)
        logs[pivots + i] =
            i < whole->border_count ? -self->potentials[whole->border[i]] : -INFINITY;
    trv_front_substitute(whole->factor, pivots, rows, whole->separator, logs, logs + rows);
    const trv_site *separator = separator_of(whole);
    for (size_t i = 0; i < whole->separator; i++)
        self->potentials[cell_of(self, separator[i])] = -logs[i];
    set_states(self, separator, whole->separator, PRESENT);
    if (logs != few)
        free(logs);
    return TRV_OK;
}

/* The region's border is solved already. */
static trv_status substitute(solver *self, region *whole)
{
    trv_status status = TRV_OK;
    if (!whole->factor) {
        set_states(self, whole->sites, whole->count, PRESENT);
        status = eliminate(self, whole, false);
    }
    if (status == TRV_OK)
        status = solve_separator(self, whole);
    if (status == TRV_OK && whole->separator > 0)
        status = report(self, whole->separator);
    for (region *part = whole->parts; part && status == TRV_OK; part = part->next)
        status = substitute(self, part);
    forget(whole);
    return status;
}

/* Marks the white cells beside these black ones, and counts them. */
static size_t reach_white(const solver *self, const trv_site *sites, size_t count)
{
    size_t reached = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t *state = self->states + cell_of(self, sites[i]);
        for (unsigned link = 0; link < TRV_DIRECTIONS; link += 2) {
            uint8_t *white = state + self->steps[link] / 2;
            reached += *white == UNVISITED;
            *white = *white == UNVISITED ? WHITE : *white;
        }
    }
    return reached;
}

static void solve_white(const solver *self, size_t cell)
{
    double *own = self->potentials + cell;
    const ptrdiff_t up = (ptrdiff_t)self->grid->columns;
    const double around[4] = {own[1], own[up], own[-1], own[-up]};
    double least = around[0];
    for (size_t side = 1; side < 4; side++)
        least = trv_lesser(around[side], least);
    double sum = 0;
    for (size_t side = 0; side < 4; side++)
        sum += exp(least - around[side]);
    *own = least - log(sum / 4);
}

static trv_status solve_from(solver *self, size_t goal, trv_site *sites)
{
    const size_t columns = self->grid->columns;
    sites[0] = (trv_site){(uint32_t)(goal % columns), (uint32_t)(goal / columns)};
    const size_t count = flood(self, sites, MOST_CELLS);
    if (count + reach_white(self, sites, count) > MOST_CELLS)
        return trv_set_error(TRV_ERR_ARGUMENT,
                             "harmonic field: more than %d cells reach the goal; use a coarser "
                             "map, or A*",
                             MOST_CELLS);
    for (size_t cell = 0; cell < trv_cells_count(self->grid); cell++)
        self->potentials[cell] = cell == goal ? 0 : INFINITY;
    region all = {.sites = sites + 1, .count = count - 1};
    self->forgets = count > REMEMBERED_CELLS;
    self->work = 4 * all.count; /* 3 to eliminate a cell, and 1 to solve it */
    trv_status status = eliminate(self, &all, true);
    if (status == TRV_OK)
        status = substitute(self, &all);
    forget(&all);
    for (size_t cell = 0; status == TRV_OK && cell < trv_cells_count(self->grid); cell++)
        if (self->states[cell] == WHITE)
            solve_white(self, cell);
    return status;
}

trv_status trv_laplace_solve(const trv_planner *planner, size_t goal, trv_progress_fn progress,
                             void *progress_user, double *potentials)
{
    const size_t cells = trv_cells_count(&planner->grid);
    solver self = {.grid = &planner->grid,
                   .moves = planner->moves,
                   .states = calloc(cells, 1),
                   .places = calloc(cells, sizeof(uint32_t)),
                   .counters = calloc(trv_separator_counters(&planner->grid), sizeof(uint32_t)),
                   .progress = progress,
                   .progress_user = progress_user};
    self.potentials = potentials;
    for (unsigned link = 0; link < TRV_DIRECTIONS; link++)
        self.steps[link] = links[link][0] + links[link][1] * (ptrdiff_t)planner->grid.columns;
    trv_site *sites =
        calloc((cells < MOST_CELLS ? cells : MOST_CELLS) + TRV_DIRECTIONS, sizeof *sites);
    const bool ready = self.states && self.places && self.counters && sites;
    for (size_t cell = 0; ready && cell < cells; cell++)
        self.states[cell] = trv_planner_fits(planner, cell) ? UNVISITED : ABSENT;
    const trv_status status = ready ? solve_from(&self, goal, sites) : no_memory();
    free(sites);
    free(self.states);
    free(self.places);
    free(self.counters);
    return status;
}
