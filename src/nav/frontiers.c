/* Frontiers, and the two plainest ways to choose among them. */
#include "core/check.h"
#include "nav/explorer.h"
#include <stdlib.h>

#define LENGTH 0.5   /* of the range: how far a frontier runs from its nearest cell */
#define ELBOW_ROOM 4 /* radii between the targets of two robots, at the least */

bool trv_explorer_is_claimed(const trv_explorer *self, const trv_errand *errand, size_t cell,
                             double metres)
{
    const trv_point centre = trv_space_centre(&self->space, cell);
    for (const trv_errand *other = self->errands; other < self->errands + self->config.robots;
         other++)
        if (other != errand && other->path &&
            trv_point_distance(centre, trv_space_centre(&self->space, other->target)) <=
                trv_explorer_cells(self, metres))
            return true;
    return false;
}

static bool is_unsorted_brink(const trv_flood *flood, size_t cell)
{
    return (flood->flags[cell] & (TRV_FLOOD_BRINK | TRV_FLOOD_MARK)) == TRV_FLOOD_BRINK;
}

/* Writes the brinks that hang together with `seed` to the scratch. */
static size_t gather(trv_explorer *self, size_t seed)
{
    trv_flood *flood = &self->flood;
    const trv_point from = trv_space_centre(&self->space, seed);
    const double reach = trv_explorer_cells(self, LENGTH * self->config.range);
    size_t count = 0;
    self->scratch[count++] = (uint32_t)seed;
    flood->flags[seed] |= TRV_FLOOD_MARK;
    for (size_t i = 0; i < count; i++)
        for (unsigned way = 0; way < 8; way++) {
            const size_t next = self->scratch[i] + (size_t)flood->steps[way];
            if (is_unsorted_brink(flood, next) &&
                trv_point_distance(from, trv_space_centre(&self->space, next)) <= reach) {
                flood->flags[next] |= TRV_FLOOD_MARK;
                self->scratch[count++] = (uint32_t)next;
            }
        }
    return count;
}

static size_t find_middle(const trv_explorer *self, size_t count)
{
    trv_point mean = {0, 0};
    for (size_t i = 0; i < count; i++) {
        const trv_point centre = trv_space_centre(&self->space, self->scratch[i]);
        mean = (trv_point){mean.x + centre.x / (double)count, mean.y + centre.y / (double)count};
    }
    size_t middle = self->scratch[0];
    for (size_t i = 1; i < count; i++)
        if (trv_point_distance(mean, trv_space_centre(&self->space, self->scratch[i])) <
            trv_point_distance(mean, trv_space_centre(&self->space, middle)))
            middle = self->scratch[i];
    return middle;
}

static trv_status add_frontier(trv_explorer *self, size_t seed)
{
    if (self->frontier_count == self->frontier_capacity) {
        const size_t capacity = 2 * self->frontier_capacity + 64;
        trv_stretch *more = realloc(self->frontiers, capacity * sizeof *more);
        if (!more)
            return trv_no_memory("the frontiers");
        self->frontiers = more;
        self->frontier_capacity = capacity;
    }
    const trv_space *space = &self->space;
    const double resolution = space->map->grid.resolution;
    const size_t count = gather(self, seed);
    const size_t middle = find_middle(self, count);
    const trv_point position = trv_space_to_world(space, trv_space_centre(space, middle));
    const double gain = trv_space_gain(space, middle, trv_explorer_cells(self, self->config.range));
    const trv_frontier told = {sizeof told,
                               {position.x, position.y},
                               .width = (double)count * resolution,
                               .cost = self->flood.costs[seed] * resolution,
                               .gain = gain * resolution * resolution};
    self->frontiers[self->frontier_count++] = (trv_stretch){told, seed, middle, false};
    return TRV_OK;
}

/* Returns whether any is further than so many metres from the others' targets. */
static bool offer(trv_explorer *self, const trv_errand *errand, double metres)
{
    bool any = false;
    for (size_t i = 0; i < self->frontier_count; i++) {
        trv_stretch *frontier = &self->frontiers[i];
        frontier->offered = !trv_explorer_is_claimed(self, errand, frontier->middle, metres) &&
                            !trv_explorer_is_claimed(self, errand, frontier->nearest, metres);
        any |= frontier->offered;
    }
    return any;
}

trv_status trv_frontiers_find(trv_explorer *self, const trv_errand *errand)
{
    trv_status status = TRV_OK;
    self->frontier_count = 0;
    for (size_t i = 0; status == TRV_OK && i < self->flood.count; i++)
        if (is_unsorted_brink(&self->flood, self->flood.reached[i]))
            status = add_frontier(self, self->flood.reached[i]);
    const double least = ELBOW_ROOM * self->config.radius;
    if (!offer(self, errand, fmax(self->config.range, least)))
        offer(self, errand, least);
    return status;
}

trv_status trv_choose_nearest(trv_explorer *self, trv_errand *errand)
{
    for (size_t i = self->frontier_count; i-- > 0;)
        if (self->frontiers[i].offered)
            errand->target = self->frontiers[i].nearest;
    return TRV_OK;
}

trv_status trv_choose_at_random(trv_explorer *self, trv_errand *errand)
{
    for (size_t i = 0, offered = 0; i < self->frontier_count; i++)
        if (self->frontiers[i].offered && trv_random_index(&self->random, ++offered) == 0)
            errand->target = self->frontiers[i].middle;
    return TRV_OK;
}
