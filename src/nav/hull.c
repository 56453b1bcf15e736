#include "nav/hull.h"
#include <stdlib.h>

static int by_x_then_y(const void *first, const void *second)
{
    const trv_vec *a = first;
    const trv_vec *b = second;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

void trv_sort_by_x(trv_vec *points, size_t count)
{
    qsort(points, count, sizeof *points, by_x_then_y);
}

/* One half of Andrew's monotone chain, without its last corner. */
static size_t chain(const trv_vec *points, size_t count, bool backwards, trv_vec *corners)
{
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        const trv_vec next = points[backwards ? count - 1 - i : i];
        while (used >= 2 && trv_cross(trv_sub(corners[used - 1], corners[used - 2]),
                                      trv_sub(next, corners[used - 2]))
                                    .z <= 0)
            used--;
        corners[used++] = next;
    }
    return used > 0 ? used - 1 : 0;
}

size_t trv_convex_hull(const trv_vec *points, size_t count, trv_vec *corners)
{
    const size_t lower = chain(points, count, false, corners);
    return lower + chain(points, count, true, corners + lower);
}
