/* A* over a router's states. Costs are counted in the lattice's spacing here. */
#include "control/drive.h"
#include "core/check.h"
#include "core/geometry.h"
#include "nav/path.h"
#include "nav/router.h"

#define LONGEST_MOVE 8.0
#define BEND_LENGTH 2.8 /* at least, for each heading that it turns while driving */
#define BEND_PRICE 2.0
#define EDGE_PRICE 30.0
#define SHIFT_LENGTH 5.5
#define SHIFT_PRICE 1.5

/* How a state was reached. A robot turns by one heading on the spot, bends by one as it drives, or
 * shifts by one place to the side without changing its heading. Add 1 for the left. */
enum { STARTED = 0, DROVE = 1, TURNED = 2, BENT = 4, SHIFTED = 6 };

typedef struct search {
    trv_router *router;
    const trv_quest *quest;
    double leeway;      /* from the start, within which a route may be cramped */
    double turn_length; /* that the belts run for one heading */
    size_t best;        /* state at the goal */
    double best_cost;
    bool got_away;
} search;

static bool is_near_start(const search *self, size_t place)
{
    const trv_grid *lattice = &self->router->lattice;
    return trv_point_distance(trv_cells_centre(lattice, place),
                              trv_cells_centre(lattice, self->quest->start)) <= self->leeway;
}

/* The price of driving, once the state is appraised. */
static double driving_price(const search *self, size_t state)
{
    const trv_route_state *at = &self->router->states[state];
    if (isfinite(at->driving) && !at->cramped)
        return at->driving;
    if (!is_near_start(self, state / TRV_HEADINGS))
        return INFINITY;
    const bool straight_on =
        self->quest->committed && state % TRV_HEADINGS == trv_nearest_heading(self->quest->yaw);
    return straight_on ? fmin(at->driving, TRV_MOST_PRICE / 4) : at->driving;
}

static void reach(search *self, size_t state, double cost, unsigned arrival)
{
    trv_router *router = self->router;
    trv_route_state *reached = &router->states[state];
    const bool settled = reached->cost <= (float)cost || (self->quest->hasty && reached->expanded);
    if (isinf(cost) || (reached->search == router->search && settled))
        return;
    reached->cost = (float)cost;
    reached->search = router->search;
    reached->arrival = (uint8_t)arrival;
    reached->expanded = false;
    if (cost < self->best_cost && self->quest->is_goal(self->quest->user, state)) {
        self->best = state;
        self->best_cost = cost;
    }
    trv_queue_push(&router->queue, (uint32_t)state, cost + router->to_goal[state / TRV_HEADINGS]);
}

static double length_of(unsigned heading)
{
    const int *step = trv_heading_step(heading);
    return sqrt(step[0] * step[0] + step[1] * step[1]);
}

static int moves_of(unsigned arrival, unsigned heading)
{
    if (arrival < BENT)
        return arrival < TURNED;
    return (int)ceil((arrival < SHIFTED ? BEND_LENGTH : SHIFT_LENGTH) / length_of(heading));
}

/* The heading along an axis that is most nearly to the side. */
static unsigned side_of(unsigned arrival, unsigned heading)
{
    return (heading + 1 + (arrival % 2 ? 4 : 12)) / 4 * 4;
}

/* From an appraised state, at which the route has cost so much. */
static trv_status drive_on(search *self, size_t state, double cost, unsigned arrival)
{
    trv_router *router = self->router;
    const unsigned heading = state % TRV_HEADINGS;
    const int moves = moves_of(arrival, heading);
    for (int move = 0; move < moves && isfinite(cost); move++) {
        size_t place = 0;
        const bool aside = arrival >= SHIFTED && move == moves / 2;
        if (!trv_router_move(router, state / TRV_HEADINGS, heading, &place) ||
            (aside && !trv_router_move(router, place, side_of(arrival, heading), &place)) ||
            isinf(router->to_goal[place]))
            return TRV_OK;
        const size_t next = place * TRV_HEADINGS + heading;
        const trv_status status = trv_router_appraise(router, next);
        if (status != TRV_OK ||
            (arrival >= SHIFTED && router->states[next].steering != TRV_STEERS_WELL))
            return status;
        const double length = length_of(heading) + (aside ? SHIFT_PRICE : 0);
        cost += length * (driving_price(self, state) + driving_price(self, next)) / 2;
        state = next;
    }
    self->got_away |= isfinite(cost) && !router->states[state].cramped;
    reach(self, state, cost, arrival);
    return TRV_OK;
}

static size_t turned(size_t state, bool left)
{
    return state - state % TRV_HEADINGS + (state + (left ? 1 : TRV_HEADINGS - 1)) % TRV_HEADINGS;
}

/* On the spot, and near anything but open ground also while driving. */
static trv_status turn(search *self, size_t state, unsigned left)
{
    trv_router *router = self->router;
    const size_t next = turned(state, left);
    const trv_status status = trv_router_appraise(router, next);
    const trv_route_state *from = &router->states[state];
    const trv_route_state *to = &router->states[next];
    if (status != TRV_OK || to->steering == TRV_STEERS_NOT || isinf(driving_price(self, next)))
        return status;
    if (router->openness[state / TRV_HEADINGS] == TRV_OPEN) {
        reach(self, next, from->cost + self->turn_length * from->driving, TURNED + left);
        return TRV_OK;
    }
    const bool well = from->steering == TRV_STEERS_WELL && to->steering == TRV_STEERS_WELL;
    const double bend = BEND_PRICE * fmaxf(from->driving, to->driving) + (well ? 0 : EDGE_PRICE);
    /* On the spot a robot turns about one end, and so leaves the route for a while. */
    const double pivot = well ? bend + fmaxf(from->turning, to->turning) : INFINITY;
    reach(self, next, from->cost + self->turn_length * pivot, TURNED + left);
    return drive_on(self, next, from->cost + self->turn_length * bend, BENT + left);
}

static trv_status expand(search *self, size_t state)
{
    const trv_route_state *from = &self->router->states[state];
    const bool open = self->router->openness[state / TRV_HEADINGS] == TRV_OPEN;
    trv_status status = drive_on(self, state, from->cost, DROVE);
    for (unsigned left = 0; status == TRV_OK && from->steering != TRV_STEERS_NOT && left < 2;
         left++) {
        status = turn(self, state, left);
        if (status == TRV_OK && from->steering == TRV_STEERS_WELL && !open)
            status = drive_on(self, state, from->cost, SHIFTED + left);
    }
    return status;
}

static void begin(trv_router *router, double first_key, double turn_length)
{
    if (++router->search == 0) {
        for (size_t i = 0; i < trv_cells_count(&router->lattice) * TRV_HEADINGS; i++)
            router->states[i].search = 0;
        router->search = 1;
    }
    trv_queue_begin(&router->queue, first_key, 1,
                    (TRV_MOST_PRICE + 1) * (LONGEST_MOVE + 3 * turn_length));
}

/* Whether the robot can stand at a place with a heading; NaN stands for any. */
static trv_status find_footing(search *self, size_t place, double yaw, bool starts, bool *found)
{
    trv_status status = TRV_OK;
    *found = false;
    for (unsigned heading = 0; status == TRV_OK && heading < TRV_HEADINGS; heading++) {
        const size_t state = place * TRV_HEADINGS + heading;
        if (!isnan(yaw) && heading != trv_nearest_heading(yaw))
            continue;
        status = trv_router_appraise(self->router, state);
        const bool stands = status == TRV_OK && isfinite(driving_price(self, state));
        *found |= stands;
        if (stands && starts)
            reach(self, state, 0, STARTED);
    }
    return status;
}

static search search_for(trv_router *router, const trv_quest *quest)
{
    const trv_robot_config *shape = router->appraiser.shape;
    const double turn = trv_turning_speed(shape, 2 * TRV_PI / TRV_HEADINGS);
    return (search){router, quest, .leeway = 2 * shape->track_length,
                    .turn_length = turn / router->lattice.resolution, .best_cost = INFINITY};
}

static trv_status run_search(search *self, trv_path_status *answer)
{
    trv_router *router = self->router;
    const trv_quest *quest = self->quest;
    *answer = TRV_PATH_NO_PATH;
    if (isinf(router->to_goal[quest->start]))
        return TRV_OK;
    bool stands = false;
    begin(router, router->to_goal[quest->start], self->turn_length);
    trv_status status = find_footing(self, quest->start, quest->yaw, true, &stands);
    for (uint32_t state = 0;
         status == TRV_OK && trv_queue_pop(&router->queue, self->best_cost, &state);) {
        if (router->states[state].expanded)
            continue;
        router->states[state].expanded = true;
        status = expand(self, state);
    }
    if (isfinite(self->best_cost) || !self->got_away)
        *answer = isfinite(self->best_cost) ? TRV_PATH_FOUND : TRV_PATH_START_BLOCKED;
    return router->queue.failed ? trv_no_memory("a search") : status;
}

static size_t state_before(const trv_router *router, size_t state)
{
    const unsigned arrival = router->states[state].arrival;
    const unsigned heading = state % TRV_HEADINGS;
    size_t place = state / TRV_HEADINGS;
    const int moves = moves_of(arrival, heading);
    for (int move = moves; move-- > 0;) {
        if (arrival >= SHIFTED && move == moves / 2)
            trv_router_move(router, place, side_of(arrival, heading) + TRV_HEADINGS / 2, &place);
        trv_router_move(router, place, heading + TRV_HEADINGS / 2, &place);
    }
    state = place * TRV_HEADINGS + heading;
    return arrival >= TURNED && arrival < SHIFTED ? turned(state, arrival % 2 == 0) : state;
}

/* Returns how many points the route has, and writes them if there is a path to take them. */
static size_t trace_back(const trv_router *router, size_t state, trv_path *path)
{
    size_t count = 0;
    for (bool ended = false; !ended;) {
        const unsigned arrival = router->states[state].arrival;
        const trv_point to = trv_cells_centre(&router->lattice, state / TRV_HEADINGS);
        const int moves = moves_of(arrival, state % TRV_HEADINGS);
        ended = arrival == STARTED;
        state = ended ? state : state_before(router, state);
        const trv_point from = trv_cells_centre(&router->lattice, state / TRV_HEADINGS);
        for (int move = 0; path && move < moves; move++)
            path->points[path->count - 1 - count - (size_t)move] = (trv_point){
                to.x + (from.x - to.x) * move / moves, to.y + (from.y - to.y) * move / moves};
        count += (size_t)moves;
    }
    return count;
}

trv_status trv_router_seek(trv_router *router, const trv_quest *quest, size_t *last, trv_path **out)
{
    search self = search_for(router, quest);
    trv_path_status answer = TRV_PATH_NO_PATH;
    const trv_status status = run_search(&self, &answer);
    if (status != TRV_OK || answer != TRV_PATH_FOUND)
        return status == TRV_OK ? trv_path_refuse(answer, out) : status;
    *out = trv_path_allocate(trace_back(router, self.best, NULL));
    if (!*out)
        return TRV_ERR_MEMORY;
    trace_back(router, self.best, *out);
    (*out)->cost = self.best_cost * router->lattice.resolution;
    *last = self.best;
    return TRV_OK;
}

static bool is_the_place(const void *goal, size_t place)
{
    return place == *(const size_t *)goal;
}

static bool is_at_the_place(const void *goal, size_t state)
{
    return is_the_place(goal, state / TRV_HEADINGS);
}

trv_status trv_router_plan(trv_router *router, const double from[2], double yaw, const double to[2],
                           trv_path **out)
{
    if (out)
        *out = NULL;
    if (!router || !out)
        return trv_null_argument(__func__, out ? "router" : "out");
    trv_status status = trv_path_check_ends(__func__, from, to);
    if (status == TRV_OK && isinf(yaw))
        status = trv_set_error(TRV_ERR_ARGUMENT, "plan: yaw is %g, expected an angle or NaN", yaw);
    if (status != TRV_OK)
        return status;
    size_t goal = 0;
    trv_quest quest = {.yaw = yaw, .is_goal = is_at_the_place, .user = &goal};
    if (!trv_cells_locate(&router->lattice, trv_point_from(from), &quest.start) ||
        !trv_cells_locate(&router->lattice, trv_point_from(to), &goal))
        return trv_path_refuse(TRV_PATH_OUTSIDE, out);
    search ends = search_for(router, &quest);
    bool stands[2] = {false, false};
    status = find_footing(&ends, quest.start, yaw, false, &stands[0]);
    if (status == TRV_OK)
        status = find_footing(&ends, goal, NAN, false, &stands[1]);
    if (status == TRV_OK && !(stands[0] && stands[1]))
        return trv_path_refuse(stands[0] ? TRV_PATH_GOAL_BLOCKED : TRV_PATH_START_BLOCKED, out);
    if (status == TRV_OK)
        status = trv_router_bound(router, is_the_place, &goal);
    size_t last = 0;
    return status == TRV_OK ? trv_router_seek(router, &quest, &last, out) : status;
}
