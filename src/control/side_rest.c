#include "control/side_rest.h"
#include <stdint.h>

enum { LEVEL = TRV_SLOPES / 2 };

#define SLOPE_STEP (TRV_TIPPED_SLOPE / LEVEL)

_Static_assert((int)TRV_REST_STATIONS <= (int)TRV_STATION_ROOM, "the stations fit");

/* Each lift is found when it is first needed. */
typedef struct search {
    const trv_side *side;
    trv_lifts *lifts;
    uint32_t known[TRV_SLOPES];    /* a bit for each front angle, then for each rear one */
    int slopes[TRV_REST_STATIONS]; /* where each station's next search starts */
    int angles[2];                 /* the pair being tried */
    uint32_t needed;               /* its bits */
} search;

/* That of the part which bears the side. */
typedef struct contact {
    double height, lever;
    bool hull;
} contact;

static uint32_t bit_of(int end, int angle)
{
    return 1U << (unsigned)(end * TRV_ANGLES + angle);
}

static void find_lifts(search *self, int slope)
{
    if (!self->known[slope])
        trv_lift_body(&self->lifts[slope], self->side, (slope - LEVEL) * SLOPE_STEP);
    for (int end = 0; end < 2; end++)
        if (!(self->known[slope] & bit_of(end, self->angles[end])))
            trv_lift_flipper(&self->lifts[slope], self->side, end, self->angles[end]);
    self->known[slope] |= self->needed;
}

static inline contact contact_at(search *self, int slope, int station)
{
    if (self->needed & ~self->known[slope])
        find_lifts(self, slope);
    const trv_lifts *lifts = &self->lifts[slope];
    const trv_lift *ahead = &lifts->flippers[0][self->angles[0]];
    const trv_lift *behind = &lifts->flippers[1][self->angles[1]];
    const double body = lifts->body.height[station];
    const double flipper = trv_greater(ahead->height[station], behind->height[station]);
    /* Indexed, as no branch would be foreseen. */
    const double levers[2][2] = {{lifts->body.lever[station], lifts->body.lever[station]},
                                 {behind->lever[station], ahead->lever[station]}};
    return (contact){trv_greater(flipper, body),
                     levers[flipper > body][ahead->height[station] > behind->height[station]],
                     !(flipper > body) & lifts->on_hull[station]};
}

static void find_rest(search *self, int station, trv_side_rests *rests, int pair)
{
    contact here = contact_at(self, self->slopes[station], station);
    const int turn = 2 * (here.lever > 0) - 1;
    for (int at = self->slopes[station]; at + turn >= 0 && at + turn < TRV_SLOPES; at += turn) {
        const contact next = contact_at(self, at + turn, station);
        if ((next.lever > 0) == (turn > 0)) {
            here = next;
            continue;
        }
        /* The height falls with one contact's lever, and rises again with the other's. */
        const double falling = fabs(here.lever) * SLOPE_STEP;
        const double rising = fabs(next.lever) * SLOPE_STEP;
        const double whole = falling + rising + 1e-9;
        const double part = trv_lesser(here.height - next.height + rising, whole);
        const double share = trv_greater(part, 0) / whole;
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
void trv_side_rests_find(trv_side_rests rests[TRV_REST_STATIONS], const trv_side *side,
                         const trv_angle_window *window, trv_lifts room[TRV_SLOPES])
{
    search self = {.side = side, .lifts = room};
    for (int station = 0; station < TRV_REST_STATIONS; station++)
        self.slopes[station] = LEVEL;
    for (int front = window->first[0]; front <= window->last[0]; front++)
        for (int i = window->first[1]; i <= window->last[1]; i++) {
            const int rear = front % 2 ? window->first[1] + window->last[1] - i : i;
            const int pair = trv_pair_index(window, front, rear);
            self.angles[0] = front;
            self.angles[1] = rear;
            self.needed = bit_of(0, front) | bit_of(1, rear);
            for (int station = 0; station < TRV_REST_STATIONS; station++)
                find_rest(&self, station, &rests[station], pair);
        }
}
