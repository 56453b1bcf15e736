/* The inside of a router: a lattice of places, each with 16 headings. A state is one of each. */
#ifndef TRV_NAV_ROUTER_H
#define TRV_NAV_ROUTER_H

#include "nav/appraisal.h"
#include "nav/queue.h"

enum { TRV_HEADINGS = 16 };

typedef enum trv_openness { TRV_NOT_LOOKED_AT, TRV_OPEN, TRV_NOT_OPEN } trv_openness;

/* All zero until a search comes by, so that untouched memory stays unmapped. */
typedef struct trv_route_state {
    float driving; /* as trv_appraisal has these four; 0 if not yet appraised */
    float turning;
    unsigned steering : 2;
    bool cramped : 1;
    bool expanded : 1;
    uint8_t arrival;
    uint16_t search; /* the latest to have reached it */
    float cost;      /* from that one's start */
} trv_route_state;

/* The price that driving has shown, and how sure that is. */
typedef struct trv_lesson {
    float price, certainty;
} trv_lesson;

struct trv_router {
    trv_relief relief;
    trv_appraiser appraiser;
    trv_grid lattice;
    uint8_t *openness; /* of each place: level and seen as far as the robot reaches */
    trv_route_state *states;
    trv_lesson *lessons; /* for each place; NULL without experience */
    float *to_goal;      /* for each place, a cost that no route beats */
    uint16_t search;
    trv_queue queue;
};

/* The move to the next place along a heading, anticlockwise from +x. */
static inline const int *trv_heading_step(unsigned heading)
{
    static const int steps[TRV_HEADINGS][2] = {
        {1, 0},  {2, 1},   {1, 1},   {1, 2},   {0, 1},  {-1, 2}, {-1, 1}, {-2, 1},
        {-1, 0}, {-2, -1}, {-1, -1}, {-1, -2}, {0, -1}, {1, -2}, {1, -1}, {2, -1}};
    return steps[heading % TRV_HEADINGS];
}

static inline double trv_heading_yaw(unsigned heading)
{
    return atan2(trv_heading_step(heading)[1], trv_heading_step(heading)[0]);
}

unsigned trv_nearest_heading(double yaw);

/* False if the move leaves the lattice. */
bool trv_router_move(const trv_router *router, size_t place, unsigned heading, size_t *next);

/* Fills in a state's prices, unless it has them. */
trv_status trv_router_appraise(trv_router *router, size_t state);

/* Fills `to_goal`, by the walls and drops alone. */
trv_status trv_router_bound(trv_router *router, size_t goal);

#endif
