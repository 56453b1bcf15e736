#include "nav/track.h"
#include "core/check.h"
#include "core/geometry.h"
#include <stdlib.h>

#define LEAST_SEGMENT 1e-6

static double yaw_between(trv_point a, trv_point b)
{
    return atan2(b.y - a.y, b.x - a.x);
}

trv_status trv_track_open(trv_track *track, const trv_path *path, double corner)
{
    *track = (trv_track){0};
    if (trv_path_count(path) == 0)
        return TRV_OK;
    trv_knot *knots = calloc(path->count, sizeof *knots);
    if (!knots)
        return trv_no_memory("a path");
    size_t count = 1;
    knots[0].point = path->points[0];
    for (size_t i = 1; i < path->count; i++) {
        const double length = trv_point_distance(knots[count - 1].point, path->points[i]);
        if (length >= LEAST_SEGMENT) {
            knots[count] = (trv_knot){path->points[i], knots[count - 1].along + length, 0};
            count++;
        }
    }
    double leg_end = knots[count - 1].along;
    for (size_t i = count; i-- > 0;) {
        knots[i].leg_end = leg_end;
        if (i > 0 && i + 1 < count &&
            fabs(trv_wrap_angle(yaw_between(knots[i].point, knots[i + 1].point) -
                                yaw_between(knots[i - 1].point, knots[i].point))) > corner)
            leg_end = knots[i].along;
    }
    *track = (trv_track){knots, count};
    return TRV_OK;
}

void trv_track_release(trv_track *track)
{
    free(track->knots);
    *track = (trv_track){0};
}

const trv_knot *trv_track_knot(const trv_track *track, double along)
{
    size_t low = 0;
    for (size_t high = track->count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        if (track->knots[middle].along <= along)
            low = middle;
        else
            high = middle;
    }
    return &track->knots[low];
}

trv_point trv_track_point(const trv_track *track, double along)
{
    const trv_knot *a = trv_track_knot(track, along);
    if (a == &track->knots[track->count - 1])
        return a->point;
    const double share = fmax(along - a->along, 0) / (a[1].along - a->along);
    return (trv_point){a->point.x + share * (a[1].point.x - a->point.x),
                       a->point.y + share * (a[1].point.y - a->point.y)};
}

double trv_track_yaw(const trv_track *track, double from, double to)
{
    return yaw_between(trv_track_point(track, from), trv_track_point(track, to));
}

double trv_track_project(const trv_track *track, trv_point point, double from, double to)
{
    double best = from;
    double least = trv_point_distance(point, trv_track_point(track, from));
    const trv_knot *last = &track->knots[track->count - 1];
    for (const trv_knot *a = trv_track_knot(track, from); a < last && a->along < to; a++) {
        const double onto = ((point.x - a->point.x) * (a[1].point.x - a->point.x) +
                             (point.y - a->point.y) * (a[1].point.y - a->point.y)) /
                            (a[1].along - a->along);
        const double along = trv_clamp(a->along + onto, fmax(from, a->along), fmin(to, a[1].along));
        const double distance = trv_point_distance(point, trv_track_point(track, along));
        if (distance < least) {
            least = distance;
            best = along;
        }
    }
    return best;
}
