#include "control/slide.h"

#define STEEP (36 * TRV_DEGREE)
#define SHORTEST_WINDOW 0.095 /* in less, the pose's noise would pass for speed */
#define SLIDING_SPEED 0.2

bool trv_slide_follow(trv_slide *slide, const trv_state *state, const trv_side_view *view)
{
    const trv_vec place = trv_vec_from(state->pose.position);
    const double window = state->time - slide->time;
    slide->belts += view->belt_travel;
    if (!(window >= 0 && window < SHORTEST_WINDOW)) {
        const double slid = trv_norm(trv_sub(place, slide->place)) - slide->belts;
        *slide = (trv_slide){place, state->time, 0, window > 0 && slid > SLIDING_SPEED * window};
    }
    return slide->sliding && -view->nose_up > STEEP;
}
