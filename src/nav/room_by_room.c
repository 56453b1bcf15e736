/* The strategy of van der Velden and others: sweep each room that the robot finds itself in, and
 * between rooms take the frontier with the most unknown beyond it for the way there. */
#include "nav/explorer.h"
#include <traverse/room.h>

#define SPACING 2.5 /* metres of the diagonal for each traverse */
#define NUDGE 1.0   /* metres that a waypoint may move to get off the furniture */

static void note_room(trv_explorer *self, const trv_errand *errand, const trv_room *room,
                      double range)
{
    const trv_space *space = &self->space;
    const trv_window window =
        trv_explorer_window(self, errand->place, trv_explorer_cells(self, range));
    for (size_t row = window.bottom; row < window.top; row++)
        for (size_t column = window.left; column < window.right; column++) {
            const size_t cell = row * space->columns + column;
            const trv_point world = trv_space_to_world(space, trv_space_centre(space, cell));
            self->visited[trv_space_to_map(space, cell)] |=
                trv_room_contains(room, world.x, world.y);
        }
    trv_explorer_visit(self, errand->place, NUDGE);
}

static trv_status look_for_room(trv_explorer *self, trv_errand *errand)
{
    if (self->visited[trv_space_to_map(&self->space, self->flood.start)])
        return TRV_OK;
    const trv_point world = trv_space_to_world(&self->space, errand->place);
    const double place[2] = {world.x, world.y};
    trv_room_config config;
    trv_room_config_init(&config, sizeof config);
    config.radius = self->config.radius + self->config.margin;
    trv_room room = {.size = sizeof room};
    const trv_status status = trv_room_find(self->space.map, place, &config, &room);
    if (status != TRV_OK || !room.found)
        return status;
    note_room(self, errand, &room, config.max_range);
    errand->swept = 0;
    return trv_room_sweep(&room, place, SPACING, &errand->sweep);
}

/* The nearest cell to a waypoint that the robot can reach, if there is one close by. */
static size_t reach_for(const trv_explorer *self, const double waypoint[2])
{
    const trv_space *space = &self->space;
    trv_point point;
    trv_space_locate(space, trv_point_from(waypoint), &point);
    double least = trv_explorer_cells(self, NUDGE) + 1;
    const trv_window window = trv_explorer_window(self, point, least);
    size_t best = TRV_NO_CELL;
    for (size_t row = window.bottom; row < window.top; row++)
        for (size_t column = window.left; column < window.right; column++) {
            const size_t cell = row * space->columns + column;
            const double distance = trv_point_distance(point, trv_space_centre(space, cell));
            if (distance < least && isfinite(self->flood.costs[cell]) &&
                trv_space_fits(space, cell)) {
                least = distance;
                best = cell;
            }
        }
    return best;
}

static void go_on_sweeping(const trv_explorer *self, trv_errand *errand)
{
    for (; errand->swept < trv_path_count(errand->sweep); errand->swept++) {
        errand->target = reach_for(self, trv_path_points(errand->sweep) + 2 * errand->swept);
        if (errand->target != TRV_NO_CELL)
            return;
    }
    trv_path_destroy(errand->sweep);
    errand->sweep = NULL;
}

trv_status trv_choose_by_rooms(trv_explorer *self, trv_errand *errand)
{
    const trv_status status = errand->sweep ? TRV_OK : look_for_room(self, errand);
    if (status == TRV_OK && errand->sweep)
        go_on_sweeping(self, errand);
    errand->to_frontier = errand->target == TRV_NO_CELL;
    double best = -1;
    for (size_t i = 0; errand->to_frontier && i < self->frontier_count; i++) {
        const trv_stretch *frontier = &self->frontiers[i];
        const double worth = frontier->told.gain / (frontier->told.cost + self->config.tolerance);
        if (frontier->offered && worth > best) {
            best = worth;
            errand->target = frontier->middle;
        }
    }
    return status;
}
