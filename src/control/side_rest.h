/* How one side of the robot would rest on its profile, for every pair of flipper angles.
 *
 * Each side carries half the weight, at the x of the centre of mass. It turns about whatever it
 * touches until it has contacts on both sides of that. */
#ifndef TRV_CONTROL_SIDE_REST_H
#define TRV_CONTROL_SIDE_REST_H

#include "control/lifts.h"

#define TRV_TIPPED_SLOPE (72 * TRV_DEGREE)

enum { TRV_REST_STATIONS = 17, TRV_SLOPES = 37 };

/* At one station, by trv_pair_index(). */
typedef struct trv_side_rests {
    float height[TRV_PAIRS];  /* of the centre of mass */
    float nose_up[TRV_PAIRS]; /* the track's slope; at TRV_TIPPED_SLOPE it has found no rest */
    float on_hull[TRV_PAIRS]; /* 1 or 0 */
} trv_side_rests;

/* `room` is to work in. */
void trv_side_rests_find(trv_side_rests rests[TRV_REST_STATIONS], const trv_side *side,
                         const trv_angle_window *window, trv_lifts room[TRV_SLOPES]);

#endif
