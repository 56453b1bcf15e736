#include "nav/distance.h"
#include "core/check.h"
#include <math.h>
#include <stdlib.h>

/* The squared distance to a source at `x`, less the square of the place along the row, is the line
 * `lift` - 2 `x` place. The nearest sources are the lower hull of the points (`x`, `lift`). */
typedef struct source {
    double x, lift;
} source;

static void relax(float *restrict row, const float *restrict before, size_t columns)
{
    for (size_t i = 0; i < columns; i++)
        row[i] = before[i] + 1 < row[i] ? before[i] + 1 : row[i];
}

/* Returns the new count of the hull. */
static inline size_t push(source *hull, size_t count, double x, double off)
{
    const double lift = x * x + off * off;
    for (; count > 1; count--) {
        const source *a = &hull[count - 2];
        if ((a[1].lift - a->lift) * (x - a->x) < (lift - a->lift) * (a[1].x - a->x))
            break;
    }
    hull[count] = (source){x, lift};
    return count + 1;
}

static inline void lower_to_hull(float *run, int length, const source *hull, size_t count)
{
    const source *last = hull + count - 1;
    for (int i = 0; i < length; i++) {
        const double twice = 2.0 * i;
        while (hull < last && hull[1].lift - hull->lift < twice * (hull[1].x - hull->x))
            hull++;
        const float distance = sqrtf((float)(hull->lift + i * (i - 2 * hull->x)));
        run[i] = distance < run[i] ? distance : run[i];
    }
}

static size_t gather_centres(const float *run, int length, source *hull)
{
    size_t count = 0;
    for (int i = 0; i < length; i++)
        if (run[i] < INFINITY)
            count = push(hull, count, i, run[i]);
    return count;
}

/* From another column an obstacle is nearest on its side, so these lie between the columns. */
static size_t gather_edges(float *run, int length, source *hull)
{
    for (int i = 0; i < length; i++)
        run[i] = run[i] > 0 ? run[i] - 0.5F : 0;
    size_t count = 0;
    for (int i = 1; i < length; i++) {
        const float off = run[i - 1] < run[i] ? run[i - 1] : run[i];
        if (off < INFINITY)
            count = push(hull, count, i - 0.5, off);
    }
    return count;
}

/* An obstacle in the row hides all beyond it, so each run between two is measured alone. */
static void measure_row(float *row, int columns, bool to_edges, source *hull)
{
    for (int end = 0; end < columns;) {
        while (end < columns && row[end] == 0)
            end++;
        const int first = end > 0 ? end - 1 : 0;
        while (end < columns && row[end] != 0)
            end++;
        const int length = end - first + (end < columns);
        const size_t count = to_edges ? gather_edges(row + first, length, hull)
                                      : gather_centres(row + first, length, hull);
        if (count > 0)
            lower_to_hull(row + first, length, hull, count);
    }
}

static trv_status measure(float *field, size_t columns, size_t rows, bool to_edges)
{
    source *hull = calloc(columns, sizeof *hull);
    if (!hull)
        return trv_no_memory("a distance field");
    for (size_t row = 1; row < rows; row++)
        relax(field + row * columns, field + (row - 1) * columns, columns);
    for (size_t row = rows; row-- > 0;) {
        if (row > 0)
            relax(field + (row - 1) * columns, field + row * columns, columns);
        measure_row(field + row * columns, (int)columns, to_edges, hull);
    }
    free(hull);
    return TRV_OK;
}

trv_status trv_distance_to_edges(float *field, size_t columns, size_t rows)
{
    return measure(field, columns, rows, true);
}

trv_status trv_distance_to_centres(float *field, size_t columns, size_t rows)
{
    return measure(field, columns, rows, false);
}
