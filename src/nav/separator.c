#include "nav/separator.h"
#include <math.h>

/* A diagonal parts the cells as well as a pair of rows does, with fewer of them a metre. */
enum { SLOPES = 4 };

typedef struct cut {
    size_t slope, line;
    size_t sides[2];
    double score;
} cut;

size_t trv_separator_counters(const trv_grid *grid)
{
    return SLOPES * (grid->columns + grid->rows);
}

static size_t line_of(trv_site site, size_t slope, size_t rows)
{
    if (slope < 2)
        return (slope == 0 ? site.column : site.row) / 2;
    return (site.column + (slope == 2 ? site.row : rows - site.row)) / 2;
}

static void try_lines(uint32_t *counters, size_t slope, size_t first, size_t count, cut *best)
{
    const size_t most = count - count / 5; /* on one side, which bounds the depth of a dissection */
    for (size_t line = first, before = 0; before < count; line++) {
        const size_t on = counters[line];
        const size_t after = count - before - on;
        const double balance = (double)(before + 1) * (double)(after + 1);
        if (before <= most && after <= most && (double)on < best->score * balance)
            *best = (cut){slope, line, {before, after}, (double)on / balance};
        before += on;
        counters[line] = 0;
    }
}

/* Moves the sites with lines from `low` to `high` to the front. */
static void gather(trv_site *sites, size_t count, size_t slope, size_t rows, size_t low,
                   size_t high)
{
    for (size_t i = 0, taken = 0; i < count; i++) {
        const trv_site site = sites[i];
        sites[i] = sites[taken];
        sites[taken] = site;
        taken += line_of(site, slope, rows) - low < high - low;
    }
}

void trv_separate(const trv_grid *grid, uint32_t *counters, trv_site *sites, size_t count,
                  size_t sides[2])
{
    const size_t rows = grid->rows;
    const size_t lines = grid->columns + rows;
    size_t first[SLOPES] = {lines, lines, lines, lines};
    for (size_t i = 0; i < count; i++)
        for (size_t slope = 0; slope < SLOPES; slope++) {
            const size_t line = line_of(sites[i], slope, rows);
            counters[slope * lines + line]++;
            first[slope] = line < first[slope] ? line : first[slope];
        }
    cut best = {.score = INFINITY};
    for (size_t slope = 0; slope < SLOPES; slope++)
        try_lines(counters + slope * lines, slope, first[slope], count, &best);
    sides[0] = best.sides[0];
    sides[1] = best.sides[1];
    gather(sites, count, best.slope, rows, 0, best.line);
    gather(sites + sides[0], count - sides[0], best.slope, rows, best.line + 1, lines);
}
