#include "control/support.h"
#include "core/check.h"
#include <traverse/stability.h>

#define NEGLIGIBLE 1e-9

/* Positive if `point` is to the left of the way from `a` to `b`. */
static double leftness(trv_vec a, trv_vec b, trv_vec point)
{
    return trv_cross(trv_sub(b, a), trv_sub(point, a)).z;
}

static double span(trv_vec a, trv_vec b)
{
    return hypot(b.x - a.x, b.y - a.y);
}

/* For three points on one line. */
static bool lies_beyond(trv_vec from, trv_vec to, trv_vec point)
{
    return (to.x - from.x) * (point.x - from.x) + (to.y - from.y) * (point.y - from.y) >= 0 &&
           span(from, point) > span(from, to) + NEGLIGIBLE;
}

static void swap(trv_vec *a, trv_vec *b)
{
    const trv_vec kept = *a;
    *a = *b;
    *b = kept;
}

/* Gift wrapping, since the corners are few. */
size_t trv_support_wrap(trv_vec *points, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (points[i].x < points[0].x || (points[i].x == points[0].x && points[i].y < points[0].y))
            swap(&points[0], &points[i]);
    size_t corners = count > 0;
    for (; corners < count; corners++) {
        const trv_vec from = points[corners - 1];
        size_t next = 0;
        for (size_t i = corners; i < count; i++) {
            const double side = leftness(from, points[next], points[i]);
            if (side < -NEGLIGIBLE ||
                (side <= NEGLIGIBLE && lies_beyond(from, points[next], points[i])))
                next = i;
        }
        if (next == 0)
            break;
        swap(&points[corners], &points[next]);
    }
    return corners;
}

size_t trv_support_trim(trv_vec *corners, size_t count, double slack, size_t most)
{
    while (count > 3) {
        size_t flattest = 0;
        double least = INFINITY;
        for (size_t i = 0; i < count; i++) {
            const trv_vec before = corners[(i + count - 1) % count];
            const trv_vec after = corners[(i + 1) % count];
            const double bulge = -leftness(before, after, corners[i]) / span(before, after);
            flattest = bulge < least ? i : flattest;
            least = fmin(least, bulge);
        }
        if (least >= slack && count <= most)
            break;
        memmove(corners + flattest, corners + flattest + 1, (--count - flattest) * sizeof *corners);
    }
    return count;
}

double trv_edge_margin(trv_vec centre, trv_vec a, trv_vec b)
{
    const trv_vec arm = trv_sub(centre, a);
    if (span(a, b) < NEGLIGIBLE)
        return arm.z - trv_norm(arm);
    const trv_vec along = trv_scale(trv_sub(b, a), 1 / trv_norm(trv_sub(b, a)));
    const trv_vec radius = trv_sub(arm, trv_scale(along, trv_dot(arm, along)));
    const double rise = trv_norm(radius) * hypot(along.x, along.y) - radius.z;
    return leftness(a, b, centre) >= 0 ? rise : -rise;
}

double trv_nesm_about(const double centre[3], const double a[3], const double b[3])
{
    return centre && a && b
               ? trv_edge_margin(trv_vec_from(centre), trv_vec_from(a), trv_vec_from(b))
               : NAN;
}

trv_status trv_nesm(const double centre[3], const double *contacts, size_t count, double *margin)
{
    if (margin)
        *margin = NAN;
    if (!centre || !contacts || !margin)
        return trv_null_argument(__func__, "centre, contacts or margin");
    if (count < 1 || count > TRV_MAX_CONTACTS)
        return trv_set_error(TRV_ERR_ARGUMENT, "NESM: %zu contacts, expected 1 to %d", count,
                             TRV_MAX_CONTACTS);
    trv_vec points[TRV_MAX_CONTACTS];
    for (size_t i = 0; i < count; i++) {
        points[i] = trv_vec_from(contacts + 3 * i);
        if (!isfinite(trv_norm(trv_sub(points[i], trv_vec_from(centre)))))
            return trv_set_error(TRV_ERR_ARGUMENT, "NESM: the centre or contact %zu is not finite",
                                 i);
    }
    const size_t corners = trv_support_wrap(points, count);
    *margin = corners > 2 ? INFINITY : 0;
    for (size_t i = 0; i < corners; i++)
        *margin = fmin(*margin,
                       trv_edge_margin(trv_vec_from(centre), points[i], points[(i + 1) % corners]));
    return TRV_OK;
}
