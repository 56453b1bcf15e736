/* A search over places alone, back from the goal. It is quick, since it asks no forest, and it
 * keeps the real search out of rooms that lead nowhere. */
#include "core/check.h"
#include "nav/router.h"

/* Whether the robot's middle would have to pass an edge that it can take in neither direction. */
static bool is_walled(const trv_router *router, size_t from, size_t to)
{
    const trv_robot_config *shape = router->appraiser.shape;
    const trv_point a = trv_cells_centre(&router->lattice, from);
    const trv_point b = trv_cells_centre(&router->lattice, to);
    const int samples = 5;
    double before = trv_terrain_height(router->relief.terrain, a.x, a.y);
    for (int i = 1; i <= samples; i++) {
        const double height =
            trv_terrain_height(router->relief.terrain, a.x + (b.x - a.x) * i / samples,
                               a.y + (b.y - a.y) * i / samples);
        if (fabs(height - before) > fmax(shape->max_step_up, shape->max_step_down))
            return true;
        before = height;
    }
    return false;
}

trv_status trv_router_bound(trv_router *router, trv_sought_fn is_goal, const void *user)
{
    float *costs = router->to_goal;
    trv_queue_begin(&router->queue, 0, 1, 3);
    for (size_t place = 0; place < trv_cells_count(&router->lattice); place++) {
        costs[place] = is_goal(user, place) ? 0 : INFINITY;
        if (costs[place] == 0)
            trv_queue_push(&router->queue, (uint32_t)place, 0);
    }
    for (uint32_t place = 0; trv_queue_pop(&router->queue, INFINITY, &place);)
        for (unsigned heading = 0; heading < TRV_HEADINGS; heading++) {
            const int *step = trv_heading_step(heading);
            const float cost = costs[place] + sqrtf((float)(step[0] * step[0] + step[1] * step[1]));
            size_t next = 0;
            if (trv_router_move(router, place, heading, &next) && cost * 1.00001F < costs[next] &&
                !is_walled(router, place, next)) {
                costs[next] = cost;
                trv_queue_push(&router->queue, (uint32_t)next, cost);
            }
        }
    return router->queue.failed ? trv_no_memory("a search") : TRV_OK;
}
