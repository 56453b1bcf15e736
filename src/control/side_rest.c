#include "control/side_rest.h"
#include "core/wide.h"

enum { LEVEL = TRV_SLOPES / 2 };

#define SLOPE_STEP (TRV_TIPPED_SLOPE / LEVEL)

_Static_assert((int)TRV_REST_STATIONS <= (int)TRV_STATION_ROOM, "the stations fit");

/* The lifts of a slope are found when it is first needed. */
typedef struct search {
    const trv_side *side;
    trv_lifts *lifts;
    bool known[TRV_SLOPES];
    int slopes[TRV_REST_STATIONS]; /* where each station's next search starts */
} search;

/* That of the part which bears the side. */
typedef struct contact {
    double height, lever;
    bool hull;
} contact;

static contact contact_at(search *self, int slope, int station, int front, int rear)
{
    trv_lifts *lifts = &self->lifts[slope];
    if (!self->known[slope]) {
        self->known[slope] = true;
        trv_lifts_find(lifts, self->side, (slope - LEVEL) * SLOPE_STEP);
    }
    const trv_lift *ahead = &lifts->flippers[0][front];
    const trv_lift *behind = &lifts->flippers[1][rear];
    const trv_lift *flipper = ahead->height[station] > behind->height[station] ? ahead : behind;
    const bool on_flipper = flipper->height[station] > lifts->body.height[station];
    const trv_lift *part = on_flipper ? flipper : &lifts->body;
    return (contact){part->height[station], part->lever[station],
                     !on_flipper & lifts->on_hull[station]};
}

static void find_rest(search *self, int station, int front, int rear, trv_side_rests *rests)
{
    const int pair = trv_pair_index(self->side->window, front, rear);
    contact here = contact_at(self, self->slopes[station], station, front, rear);
    const int turn = here.lever > 0 ? 1 : -1;
    for (int at = self->slopes[station]; at + turn >= 0 && at + turn < TRV_SLOPES; at += turn) {
        const contact next = contact_at(self, at + turn, station, front, rear);
        if ((next.lever > 0) == (turn > 0)) {
            here = next;
            continue;
        }
        /* The height falls with one contact's lever, and rises again with the other's. */
        const double falling = fabs(here.lever) * SLOPE_STEP;
        const double rising = fabs(next.lever) * SLOPE_STEP;
        const double share = trv_lesser(
            trv_greater((here.height - next.height + rising) / (falling + rising + 1e-9), 0), 1);
        self->slopes[station] = at < LEVEL / 2       ? LEVEL / 2
                                : at > 3 * LEVEL / 2 ? 3 * LEVEL / 2
                                                     : at;
        rests->height[pair] =
            (float)trv_greater(here.height - share * falling, next.height - (1 - share) * rising);
        rests->nose_up[pair] = (float)((at + turn * share - LEVEL) * SLOPE_STEP);
        rests->on_hull[pair] = (float)(here.hull | next.hull);
        return;
    }
    rests->height[pair] = (float)here.height;
    rests->nose_up[pair] = (float)(turn * TRV_TIPPED_SLOPE);
    rests->on_hull[pair] = 0;
}

/* To and fro, so that each search starts from a neighbour's slope. */
static void find_rests(search *self, trv_side_rests *rests)
{
    const trv_angle_window *window = self->side->window;
    for (int front = window->first[0]; front <= window->last[0]; front++)
        for (int i = window->first[1]; i <= window->last[1]; i++) {
            const int rear = front % 2 ? window->first[1] + window->last[1] - i : i;
            for (int station = 0; station < TRV_REST_STATIONS; station++)
                find_rest(self, station, front, rear, &rests[station]);
        }
}

TRV_WIDEN(find_rests, (search * self, trv_side_rests *rests), (self, rests))

void trv_side_rests_find(trv_side_rests rests[TRV_REST_STATIONS], const trv_side *side,
                         trv_lifts room[TRV_SLOPES])
{
    search self = {.side = side, .lifts = room};
    for (int station = 0; station < TRV_REST_STATIONS; station++)
        self.slopes[station] = LEVEL;
    TRV_WIDEST(find_rests)(&self, rests);
}
