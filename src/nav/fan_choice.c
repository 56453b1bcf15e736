/* The local planner's choice among the ways of a fan. */
#include "core/check.h"
#include "nav/fan.h"

/* The field is read where the robot's front would be, so that a near goal is not overshot. */
static double potential_of(const trv_fan *fan, const trv_harmonic *field, double heading)
{
    const double reach = fan->limits.length / 2;
    const trv_vec place =
        trv_point_to_parent(&fan->frame, (trv_vec){reach * cos(heading), reach * sin(heading), 0});
    return field ? trv_harmonic_potential(field, place.x, place.y) : 0;
}

static bool is_better(const trv_fan *fan, const trv_harmonic *field, const trv_primitive *a,
                      const trv_primitive *b)
{
    if (a->ground != b->ground)
        return a->ground < b->ground;
    const double ours = potential_of(fan, field, a->heading);
    const double theirs = potential_of(fan, field, b->heading);
    return ours != theirs ? ours < theirs : fabs(a->heading) < fabs(b->heading);
}

/* The best of the ways that the fan gains when its gaps are cut into `parts`. */
static trv_way best_between(trv_fan *fan, const trv_harmonic *field, size_t parts)
{
    trv_way best = {.primitive.ground = TRV_CLASS_UNKNOWN};
    for (size_t i = 1; i < parts * (fan->config.count - 1); i += 2) {
        const trv_way way = trv_fan_class_way(fan, trv_fan_heading(fan, (double)i / (double)parts));
        if (is_better(fan, field, &way.primitive, &best.primitive))
            best = way;
    }
    return best;
}

trv_status trv_fan_choose(trv_fan *fan, const trv_harmonic *field, int *best)
{
    if (best)
        *best = -1;
    if (!fan || !best)
        return trv_null_argument(__func__, best ? "fan" : "best");
    if (fan->count == 0)
        return TRV_OK;
    trv_way *ways = fan->ways;
    fan->count = fan->config.count;
    size_t chosen = 0;
    for (size_t i = 1; i < fan->count; i++)
        if (is_better(fan, field, &ways[i].primitive, &ways[chosen].primitive))
            chosen = i;
    for (size_t round = 0;
         round < fan->config.refinements && ways[chosen].primitive.ground != TRV_CLASS_FLAT;
         round++) {
        const trv_way way = best_between(fan, field, (size_t)2 << round);
        const trv_class ground = way.primitive.ground;
        if (ground < TRV_CLASS_WALL && ground < ways[chosen].primitive.ground) {
            chosen = fan->config.count;
            ways[chosen] = way;
            fan->count = chosen + 1;
        }
    }
    *best = ways[chosen].primitive.ground < TRV_CLASS_WALL ? (int)chosen : -1;
    return TRV_OK;
}
