/* A path as a line that is measured along its length. */
#ifndef TRV_NAV_TRACK_H
#define TRV_NAV_TRACK_H

#include "nav/path.h"

typedef struct trv_knot {
    trv_point point;
    double along;
    double leg_end; /* the `along` of the next corner after it, or of the end */
} trv_knot;

/* All zero is an empty one. */
typedef struct trv_track {
    trv_knot *knots; /* no two in a row are alike */
    size_t count;
} trv_track;

/* A bend of more than `corner` at one point ends a leg. */
trv_status trv_track_open(trv_track *track, const trv_path *path, double corner);
void trv_track_release(trv_track *track);

static inline double trv_track_length(const trv_track *track)
{
    return track->count ? track->knots[track->count - 1].along : 0;
}

/* The last knot that is not beyond `along`. */
const trv_knot *trv_track_knot(const trv_track *track, double along);
trv_point trv_track_point(const trv_track *track, double along);

/* The direction of the chord between two places on it. */
double trv_track_yaw(const trv_track *track, double from, double to);

/* Where, between `from` and `to`, it comes nearest to a point. */
double trv_track_project(const trv_track *track, trv_point point, double from, double to);

#endif
