#include "control/brink.h"
#include "control/stance.h"

/* As shares of the flat flippers' reach. */
#define DEEP 0.75
#define WIDE 0.6
#define WIDEST 0.93 /* as measured, which is about a cell less than the truth */
#define NEAR 0.8
#define NO_RETURN 0.25
#define LANDING_LENGTH 1.2

#define DEEPEST 0.95 /* of the robot's limit */
#define SMOOTHING 0.15
#define PLUNGING_SPEED 0.85 /* of the cruise speed */
#define NOSE_OVER (30 * TRV_DEGREE)
#define WIDEST_TURN (25 * TRV_DEGREE)
#define NOSE_LANDED (22 * TRV_DEGREE)

enum { MOST_MISSES = 10 };

typedef struct edge {
    double distance; /* from the centre of mass; INFINITY if there is none */
    double size;
    bool gap;
} edge;

static double mean(const double *heights, int first, int last)
{
    double sum = 0;
    for (int i = first; i <= last; i++)
        sum += heights[i];
    return sum / (last - first + 1);
}

/* The first place at which the ground falls away deeply, and for long. */
static edge find_edge(const trv_profile *profile, double x, double reach)
{
    const double *heights = profile->heights[TRV_STRIP_TRACK];
    const int length = (int)fmax(LANDING_LENGTH * reach / profile->spacing, TRV_EDGE_BLUR);
    const int first = (int)fmax((x - profile->first) / profile->spacing - 1, TRV_EDGE_BLUR);
    for (int top = first; top + length < profile->count; top++) {
        const double rim = heights[top] - reach / 4;
        int end = top + 1;
        double lowest = rim;
        for (; end <= top + length && heights[end] < rim; end++)
            lowest = fmin(lowest, heights[end]);
        if (heights[top] - lowest < DEEP * reach)
            continue;
        const double distance = profile->first + (top + 0.5) * profile->spacing - x;
        const double width = (end - top) * profile->spacing;
        const double depth = mean(heights, top - TRV_EDGE_BLUR, top - 1) -
                             mean(heights, top + TRV_EDGE_BLUR, top + length);
        if (end <= top + length && width > WIDE * reach && heights[end] < heights[top] + reach / 8)
            return (edge){distance, width, true};
        if (end > top + length && depth > DEEP * reach &&
            heights[top] - heights[top + TRV_EDGE_BLUR] > DEEP * reach)
            return (edge){distance, depth, false};
    }
    return (edge){.distance = INFINITY};
}

/* A step down needs both tracks, but a gap under one is enough. */
static edge join(edge left, edge right)
{
    if (left.gap != right.gap)
        return left.gap ? left : right;
    return (edge){(left.distance + right.distance) / 2, (left.size + right.size) / 2, left.gap};
}

static void approach(trv_brink *brink, const trv_robot_config *robot, const trv_side_view *view,
                     const trv_brink_news *news)
{
    const double reach = trv_flipper_reach(robot, 0);
    const edge found = join(find_edge(&view->profiles[0], view->x, reach),
                            find_edge(&view->profiles[1], view->x, reach));
    const double distance = found.distance;
    if (distance >= NEAR * reach || fabs(view->nose_up) > NOSE_LANDED) {
        if (brink->phase != TRV_BRINK_REFUSED || ++brink->misses > MOST_MISSES)
            brink->phase = TRV_BRINK_NONE;
        return;
    }
    const bool fresh = brink->phase == TRV_BRINK_NONE || brink->gap != found.gap;
    brink->size += (found.size - brink->size) * (fresh ? 1 : SMOOTHING);
    brink->gap = found.gap;
    brink->misses = 0;
    const bool driven = !fresh && brink->phase != TRV_BRINK_REFUSED && view->belt_travel > 0;
    if (brink->size > (brink->gap ? WIDEST * reach : DEEPEST * robot->max_step_down))
        brink->phase = TRV_BRINK_REFUSED;
    else if (distance >= NO_RETURN * reach)
        brink->phase = TRV_BRINK_AHEAD;
    else if (driven && news->ready && news->cleared > distance + reach)
        brink->phase = TRV_BRINK_PASSED;
    else
        brink->phase = TRV_BRINK_REACHED;
    brink->start = trv_level_frame(news->pose);
    brink->cleared = brink->promised = news->cleared;
    brink->belts = 0;
}

/* The promise holds only for a robot that drives on along the cleared line without a halt. */
static void go_over(trv_brink *brink, const trv_robot_config *robot, const trv_side_view *view,
                    const trv_brink_news *news)
{
    const trv_frame now = trv_level_frame(news->pose);
    const trv_vec way = trv_point_to_frame(&brink->start, now.origin);
    const bool on_line = way.x > -robot->track_radius / 2 &&
                         fabs(way.y) < robot->track_separation / 3 &&
                         trv_dot(now.x, brink->start.x) > cos(WIDEST_TURN);
    brink->belts += view->belt_travel;
    brink->promised = brink->cleared - fmax(brink->belts, way.x);
    if (!brink->gap && -view->nose_up > NOSE_OVER)
        brink->phase = TRV_BRINK_LANDING;
    const bool landed = brink->phase == TRV_BRINK_LANDING && -view->nose_up < NOSE_LANDED;
    if (landed || !on_line || !view->driving || !news->ready ||
        brink->promised < robot->track_radius)
        brink->phase = TRV_BRINK_NONE;
}

void trv_brink_follow(trv_brink *brink, const trv_robot_config *robot, const trv_side_view *view,
                      const trv_brink_news *news)
{
    if (trv_brink_is_passed(brink))
        go_over(brink, robot, view, news);
    if (!trv_brink_is_passed(brink))
        approach(brink, robot, view, news);
}

double trv_brink_angle(const trv_brink *brink, int end)
{
    static const double plunging[2][2] = {{-20, -20}, {20, -30}};
    return brink->gap ? 0 : plunging[brink->phase == TRV_BRINK_LANDING][end] * TRV_DEGREE;
}

double trv_brink_speed(const trv_brink *brink, const trv_robot_config *robot)
{
    return (brink->gap ? 1 : PLUNGING_SPEED) * robot->cruise_speed;
}
