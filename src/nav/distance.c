#include "nav/distance.h"
#include "core/check.h"
#include <math.h>
#include <stdlib.h>

/* The squared distance to a source at `x` that lies sqrt(`height`) off the row. */
typedef struct parabola {
    double x, height;
    double lowest_from;
} parabola;

static void measure_columns(float *field, size_t columns, size_t rows)
{
    for (size_t i = columns; i < rows * columns; i++)
        field[i] = field[i - columns] + 1 < field[i] ? field[i - columns] + 1 : field[i];
    for (size_t i = (rows - 1) * columns; i-- > 0;)
        field[i] = field[i + columns] + 1 < field[i] ? field[i + columns] + 1 : field[i];
}

/* Returns the new count of the lower envelope. */
static size_t push(parabola *envelope, size_t count, double x, double height)
{
    double from = -INFINITY;
    for (; count > 0; count--) {
        const parabola *last = &envelope[count - 1];
        from = ((height - last->height) / (x - last->x) + x + last->x) / 2;
        if (from > last->lowest_from)
            break;
    }
    envelope[count] = (parabola){x, height, from};
    return count + 1;
}

/* From another column an obstacle is nearest on its side, so the sources lie between the columns.
 */
static void measure_row(float *row, size_t columns, parabola *envelope)
{
    for (size_t i = 0; i < columns; i++)
        row[i] = row[i] > 0 ? row[i] - 0.5F : 0;
    size_t count = 0;
    for (size_t i = 1; i < columns; i++) {
        const double off = row[i - 1] < row[i] ? row[i - 1] : row[i];
        if (isfinite(off))
            count = push(envelope, count, (double)i - 0.5, off * off);
    }
    for (size_t i = 0, at = 0; i < columns && count > 0; i++) {
        while (at + 1 < count && envelope[at + 1].lowest_from < (double)i)
            at++;
        const double along = (double)i - envelope[at].x;
        const float distance = (float)sqrt(along * along + envelope[at].height);
        row[i] = distance < row[i] ? distance : row[i];
    }
}

trv_status trv_distance_to_edges(float *field, size_t columns, size_t rows)
{
    parabola *envelope = malloc(columns * sizeof *envelope);
    if (!envelope)
        return trv_no_memory("a distance field");
    measure_columns(field, columns, rows);
    for (size_t row = 0; row < rows; row++)
        measure_row(field + row * columns, columns, envelope);
    free(envelope);
    return TRV_OK;
}
