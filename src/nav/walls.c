/* Rays from the place mark where free space ends, also behind furniture, and a Hough transform
 * draws lines through the marks, the best first. */
#include "nav/walls.h"
#include "core/check.h"
#include "core/geometry.h"
#include <stdlib.h>

enum { LAYERS = 3, ANGLES = 180, DISTANCES = 256, LEAST_MARKS = 8 };

enum { FULL_CREDIT = 3, HIDDEN_CREDIT = 2 };

#define FURNITURE 0.9  /* metres that it may stand out from a wall */
#define ROUGHNESS 0.15 /* metres by which a wall may stray from its line */

typedef struct ballot {
    double bin; /* metres */
    size_t count;
    trv_point marks[TRV_RAYS * LAYERS];
    trv_point normals[ANGLES];
    int16_t votes[ANGLES * DISTANCES];
} ballot;

int trv_walls_cell(const trv_walls *walls, trv_point point)
{
    const trv_grid *grid = &walls->plan->grid;
    const trv_point local = {walls->place.x + point.x / grid->resolution,
                             walls->place.y + point.y / grid->resolution};
    size_t cell;
    return trv_cells_at(grid, local, &cell) ? walls->plan->cells[cell] : TRV_CELL_UNKNOWN;
}

bool trv_walls_in_view(const trv_walls *walls, trv_point point)
{
    const long ray = lround((atan2(point.y, point.x) / (2 * TRV_PI) + 1) * TRV_RAYS) % TRV_RAYS;
    return trv_point_distance(point, (trv_point){0, 0}) < walls->views[ray];
}

static double roughness(const trv_walls *walls)
{
    return fmax(ROUGHNESS, walls->plan->grid.resolution);
}

/* Half a cell, unless the cells are absurdly small for the range. */
static double stride(const trv_walls *walls)
{
    return fmax(walls->plan->grid.resolution / 2, walls->range / 4096);
}

/* Returns how far it ran to its first mark. */
static double cast(const trv_walls *walls, double angle, ballot *poll)
{
    const trv_point way = {cos(angle), sin(angle)};
    const double step = stride(walls);
    const double rough = roughness(walls);
    double free_at = 0;
    double view = walls->range;
    for (int i = 1, marks = 0; i * step < walls->range && marks < LAYERS; i++) {
        const int cell = trv_walls_cell(walls, (trv_point){i * step * way.x, i * step * way.y});
        if (cell == TRV_CELL_FREE) {
            free_at = i * step;
        } else if (cell == TRV_CELL_OCCUPIED && i * step - free_at <= 2 * rough) {
            const double face = free_at + step / 2;
            poll->marks[poll->count++] = (trv_point){face * way.x, face * way.y};
            free_at = -INFINITY;
            view = fmin(view, face);
            marks++;
        }
    }
    return view;
}

static void vote(ballot *poll, trv_point mark, int weight)
{
    const double x = mark.x / poll->bin;
    const double y = mark.y / poll->bin;
    for (int angle = 0; angle < ANGLES; angle++) {
        const double bin = x * poll->normals[angle].x + y * poll->normals[angle].y;
        if (bin >= 0 && bin < DISTANCES) {
            int16_t *votes = &poll->votes[angle * DISTANCES + (int)bin];
            *votes = (int16_t)(*votes + weight);
        }
    }
}

/* Moves a line onto the marks near it, by least squares. */
static void fit(const ballot *poll, double band, trv_wall *wall)
{
    double n = 0;
    trv_point sum = {0, 0};
    trv_point square = {0, 0}; /* of the marks as complex numbers */
    for (const trv_point *p = poll->marks; p < poll->marks + poll->count; p++)
        if (fabs(trv_wall_depth(wall, *p)) <= band) {
            n++;
            sum = (trv_point){sum.x + p->x, sum.y + p->y};
            square = (trv_point){square.x + p->x * p->x - p->y * p->y, square.y + 2 * p->x * p->y};
        }
    if (n < 2)
        return;
    const double along =
        atan2(square.y - 2 * sum.x * sum.y / n, square.x - (sum.x * sum.x - sum.y * sum.y) / n) / 2;
    const double distance = (sum.y * cos(along) - sum.x * sin(along)) / n;
    const double sign = copysign(1, distance);
    wall->normal = (trv_point){-sign * sin(along), sign * cos(along)};
    wall->distance = fabs(distance);
}

static void withdraw(ballot *poll, double band, const trv_wall *wall)
{
    for (size_t i = poll->count; i-- > 0;)
        if (fabs(trv_wall_depth(wall, poll->marks[i])) <= band) {
            vote(poll, poll->marks[i], -1);
            poll->marks[i] = poll->marks[--poll->count];
        }
}

/* The credit for a place on a line: whether free space ends at an obstacle there, or at furniture
 * that hides it. The inside of a block is no wall. */
static int credit_at(const trv_walls *walls, const trv_wall *wall, double along)
{
    const double near = 2 * roughness(walls);
    const double step = stride(walls);
    const trv_point normal = wall->normal;
    bool open = false;
    int credit = 0;
    for (int i = 0; i * step <= FURNITURE + 2 * near; i++) {
        const double beyond = i * step - FURNITURE - near;
        const double out = wall->distance + beyond;
        const int cell = trv_walls_cell(walls, (trv_point){out * normal.x - along * normal.y,
                                                           out * normal.y + along * normal.x});
        if (cell == TRV_CELL_FREE) {
            open = true;
            credit = beyond < 0 ? 0 : credit;
        } else if (open && cell == TRV_CELL_OCCUPIED) {
            if (beyond >= -near)
                return FULL_CREDIT;
            open = false;
            credit = HIDDEN_CREDIT;
        }
    }
    return credit;
}

static void survey(const trv_walls *walls, trv_wall *wall)
{
    wall->solid[0] = 0;
    for (int i = 0; i < TRV_WALL_SAMPLES; i++) {
        const double along = walls->range * ((2.0 * i + 1) / TRV_WALL_SAMPLES - 1);
        wall->solid[i + 1] = (uint16_t)(wall->solid[i] + credit_at(walls, wall, along));
    }
}

static int sample_at(const trv_walls *walls, const trv_wall *wall, trv_point point)
{
    const double along = wall->normal.x * point.y - wall->normal.y * point.x;
    return (int)(trv_clamp((along / walls->range + 1) / 2, 0, 1) * TRV_WALL_SAMPLES);
}

double trv_wall_share(const trv_walls *walls, const trv_wall *wall, trv_point from, trv_point to)
{
    const int first = sample_at(walls, wall, from);
    const int last = sample_at(walls, wall, to);
    return last > first
               ? (double)(wall->solid[last] - wall->solid[first]) / (FULL_CREDIT * (last - first))
               : 0;
}

/* False once no line has enough marks. */
static bool elect(ballot *poll, trv_wall *wall)
{
    int16_t most = 0;
    for (int i = 0; i < ANGLES * DISTANCES; i++)
        most = (int16_t)(poll->votes[i] > most ? poll->votes[i] : most);
    if (most < LEAST_MARKS)
        return false;
    int best = 0;
    while (poll->votes[best] != most)
        best++;
    poll->votes[best] = 0;
    wall->normal = poll->normals[best / DISTANCES];
    wall->distance = (best % DISTANCES + 0.5) * poll->bin;
    for (int i = 0; i < 3; i++)
        fit(poll, poll->bin * (i < 2 ? 1 : 0.6), wall);
    withdraw(poll, poll->bin, wall);
    return true;
}

trv_status trv_walls_find(trv_walls *walls)
{
    ballot *poll = calloc(1, sizeof *poll);
    if (!poll)
        return trv_no_memory("the walls of a room");
    poll->bin = fmax(roughness(walls), walls->range / DISTANCES);
    for (int i = 0; i < ANGLES; i++)
        poll->normals[i] = (trv_point){cos(2 * TRV_PI * i / ANGLES), sin(2 * TRV_PI * i / ANGLES)};
    for (int i = 0; i < TRV_RAYS; i++)
        walls->views[i] = cast(walls, 2 * TRV_PI * i / TRV_RAYS, poll);
    for (size_t i = 0; i < poll->count; i++)
        vote(poll, poll->marks[i], 1);
    walls->count = 0;
    while (walls->count < TRV_MOST_WALLS && elect(poll, &walls->walls[walls->count]))
        survey(walls, &walls->walls[walls->count++]);
    free(poll);
    return TRV_OK;
}
