/* A* over a planner's cells. Costs are counted in cells here. */
#include "core/check.h"
#include "nav/path.h"
#include "nav/planner.h"
#include <stdlib.h>

#define DIAGONAL 1.41421356237309504880

static const int column_steps[TRV_DIRECTIONS] = {1, 1, 0, -1, -1, -1, 0, 1};
static const int row_steps[TRV_DIRECTIONS] = {0, 1, 1, 1, 0, -1, -1, -1};

static double octile(int columns, int rows)
{
    const int a = abs(columns);
    const int b = abs(rows);
    return a > b ? a + (DIAGONAL - 1) * b : b + (DIAGONAL - 1) * a;
}

typedef struct search {
    trv_planner *planner;
    uint32_t columns;
    int goal_column, goal_row;
    ptrdiff_t steps[TRV_DIRECTIONS];
} search;

static void expand(const search *self, uint32_t cell)
{
    trv_planner *planner = self->planner;
    const int column = (int)(cell % self->columns) - self->goal_column;
    const int row = (int)(cell / self->columns) - self->goal_row;
    const double so_far = planner->costs[cell];
    const double price = planner->prices[cell];
    const unsigned moves = planner->moves[cell];
    for (unsigned direction = 0; direction < TRV_DIRECTIONS; direction++) {
        const size_t next = cell + (size_t)self->steps[direction];
        const double half = direction % 2 ? DIAGONAL / 2 : 0.5;
        const double cost = so_far + half * (price + planner->prices[next]);
        /* The same moves in another order differ in the last digits, and are no better. */
        if (!(moves >> direction & 1U) || cost * (1 + 1e-13) >= planner->costs[next])
            continue;
        planner->costs[next] = cost;
        planner->arrivals[next] = (uint8_t)direction;
        const double rest = octile(column + column_steps[direction], row + row_steps[direction]);
        trv_queue_push(&planner->queue, (uint32_t)next, cost + planner->least_price * rest);
    }
}

/* Returns whether the robot got to any cell that it fits on. */
static bool run_search(trv_planner *planner, size_t start, size_t goal)
{
    const size_t columns = planner->grid.columns;
    search self = {planner, (uint32_t)columns, (int)(goal % columns), (int)(goal / columns), {0}};
    for (unsigned direction = 0; direction < TRV_DIRECTIONS; direction++)
        self.steps[direction] = trv_planner_step(planner, direction);
    for (size_t cell = 0; cell < trv_cells_count(&planner->grid); cell++)
        planner->costs[cell] = INFINITY;
    planner->costs[start] = 0;
    planner->arrivals[start] = 0;
    const double first_key =
        planner->least_price *
        octile((int)(start % columns) - self.goal_column, (int)(start / columns) - self.goal_row);
    trv_queue_begin(&planner->queue, first_key, planner->least_price,
                    2 * DIAGONAL * planner->most_price);
    trv_queue_push(&planner->queue, (uint32_t)start, first_key);

    bool got_out = false;
    for (uint32_t cell = 0; trv_queue_pop(&planner->queue, planner->costs[goal], &cell);) {
        if (planner->arrivals[cell] & TRV_EXPANDED)
            continue;
        planner->arrivals[cell] |= TRV_EXPANDED;
        got_out = got_out || trv_planner_fits(planner, cell);
        expand(&self, cell);
    }
    return got_out;
}

static size_t previous(const trv_planner *planner, size_t cell)
{
    return cell - (size_t)trv_planner_step(planner, planner->arrivals[cell]);
}

static trv_status trace_back(const trv_planner *planner, size_t start, size_t goal, trv_path **out)
{
    size_t count = 1;
    for (size_t cell = goal; cell != start; cell = previous(planner, cell))
        count++;
    *out = trv_path_allocate(count);
    if (!*out)
        return TRV_ERR_MEMORY;
    for (size_t cell = goal; count-- > 0; cell = previous(planner, cell))
        (*out)->points[count] = trv_planner_centre(planner, cell);
    (*out)->cost = planner->costs[goal] * planner->map.resolution;
    return TRV_OK;
}

trv_status trv_planner_plan(trv_planner *planner, const double from[2], const double to[2],
                            trv_path **out)
{
    if (out)
        *out = NULL;
    if (!planner || !out)
        return trv_null_argument(__func__, out ? "planner" : "out");
    const trv_status status = trv_path_check_ends(__func__, from, to);
    if (status != TRV_OK)
        return status;
    size_t start = 0;
    size_t goal = 0;
    const trv_path_status ends = trv_planner_check_ends(planner, from, to, &start, &goal);
    if (ends != TRV_PATH_FOUND)
        return trv_path_refuse(ends, out);
    const bool got_out = run_search(planner, start, goal);
    if (planner->queue.failed)
        return trv_no_memory("a search");
    if (isinf(planner->costs[goal]))
        return trv_path_refuse(got_out ? TRV_PATH_NO_PATH : TRV_PATH_START_BLOCKED, out);
    return trace_back(planner, start, goal, out);
}
