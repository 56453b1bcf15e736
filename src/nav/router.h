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

/* `config` with the defaults filled in; NULL gives the defaults alone. */
trv_status trv_router_config_read(trv_router_config *ours, const trv_router_config *config);

/* As trv_router_create(), but if `map` is not NULL the terrain is a part of that: it then has a
 * lidar's noise and gaps, and the map's touches. */
trv_status trv_router_open(const trv_model *model, const trv_terrain *terrain, const trv_map *map,
                           const trv_router_config *config, trv_router **out);

/* Whether a place or a state is one that is sought. */
typedef bool (*trv_sought_fn)(const void *user, size_t index);

/* Fills `to_goal` with the way to the nearest such place, by the walls and drops alone. */
trv_status trv_router_bound(trv_router *router, trv_sought_fn is_goal, const void *user);

typedef struct trv_quest {
    size_t start;          /* a place */
    double yaw;            /* NaN for any */
    trv_sought_fn is_goal; /* of a state */
    const void *user;
    bool hasty;     /* `to_goal` may overrate, and any route will do */
    bool committed; /* the robot cannot stay where it is, so it may go straight on in any case */
} trv_quest;

/* Searches by `to_goal`. `last` is the state in which a route that was found ends. */
trv_status trv_router_seek(trv_router *router, const trv_quest *quest, size_t *last,
                           trv_path **out);

#endif
