/* The class of a scene from its solids and its lines of sight, without a look at any scan. */
#include "sim/scene.h"

#define SKY 40.0
/* Rays a degree apart leave gaps as long as a track on ground that they meet at less than this. */
#define GRAZING (4 * TRV_DEGREE)

/* Lines along the way; every three of them, sharing the outer ones, make a strip. */
enum { LINES = 13, SAMPLES_IN_SLICE = 48, SAMPLES = 76 };

typedef enum sight { HIDDEN, GLIMPSED, IN_SIGHT } sight;

typedef struct edges {
    double rise, drop;
    double rise_at, drop_at;
    bool standing;
} edges;

typedef struct line {
    sight sights[SAMPLES];
    bool screened[SAMPLES];
} line;

static double ground_at(const trv_scene *scene, double x, double y)
{
    return SKY -
           trv_scene_cast(scene, scene->ground_count, (trv_vec){x, y, SKY}, (trv_vec){0, 0, -1});
}

/* What is left of the change between two places when they are moved together. */
static double jump_between(const trv_scene *scene, trv_vec a, trv_vec b)
{
    for (int i = 0; i < 10 && fabs(b.z - a.z) > 0.002; i++) {
        trv_vec middle = trv_scale(trv_add(a, b), 0.5);
        middle.z = ground_at(scene, middle.x, middle.y);
        *(fabs(middle.z - a.z) > fabs(middle.z - b.z) ? &b : &a) = middle;
    }
    return fabs(b.z - a.z) > 0.002 ? b.z - a.z : 0;
}

static sight sight_of(const trv_scene *scene, trv_vec place, double slope)
{
    sight best = HIDDEN;
    if (place.x > scene->dark_from && place.x < scene->dark_to)
        return best;
    for (size_t i = 0; i < scene->eye_count && best != IN_SIGHT; i++) {
        const trv_vec ray = trv_sub(place, scene->eyes[i]);
        if (trv_scene_cast(scene, scene->solid_count, scene->eyes[i], ray) > 0.999)
            best = slope * ray.x - ray.z > GRAZING * trv_norm(ray) ? IN_SIGHT : GLIMPSED;
    }
    return best;
}

static line follow(const trv_scene *scene, double y, edges *found)
{
    const trv_class_limits *limits = &scene->limits;
    const double pace = (limits->far - limits->near) / SAMPLES_IN_SLICE;
    line l;
    trv_vec last = {limits->near, y, ground_at(scene, limits->near, y)};
    double risen_at = -INFINITY;
    for (int i = 0; i < SAMPLES; i++) {
        const trv_vec here = {last.x + pace, y, ground_at(scene, last.x + pace, y)};
        const double jump = jump_between(scene, last, here);
        if (i < SAMPLES_IN_SLICE && !(scene->groove && fabs(jump) > limits->flat)) {
            found->rise_at = jump > found->rise ? here.x : found->rise_at;
            found->drop_at = -jump > found->drop ? here.x : found->drop_at;
            found->rise = fmax(found->rise, jump);
            found->drop = fmax(found->drop, -jump);
            found->standing |= jump > limits->up && here.z > limits->flat;
        }
        risen_at = jump > limits->flat ? here.x : risen_at;
        const sight now = sight_of(scene, here, (here.z - last.z - jump) / pace);
        /* The first of the ground behind a shadow is a sliver, which rays may well miss. */
        l.sights[i] = now == IN_SIGHT && i > 0 && l.sights[i - 1] == HIDDEN ? GLIMPSED : now;
        if (jump > limits->flat)
            l.sights[i] = IN_SIGHT;
        l.screened[i] = here.z >= limits->screen && here.x - risen_at < 0.2 * limits->length;
        last = here;
    }
    return l;
}

static double longest_hidden(const trv_class_limits *limits, const line strip[3], sight least)
{
    const double pace = (limits->far - limits->near) / SAMPLES_IN_SLICE;
    double longest = 0;
    double from = limits->blind;
    bool screened = false;
    for (int i = 0; i < SAMPLES && from < limits->far; i++) {
        const double x = limits->near + (i + 1) * pace;
        if (strip[0].sights[i] < least && strip[1].sights[i] < least &&
            strip[2].sights[i] < least) {
            longest = screened ? longest : fmax(longest, x - from);
            continue;
        }
        from = x;
        screened = strip[0].screened[i] || strip[1].screened[i] || strip[2].screened[i];
    }
    return longest;
}

trv_truth trv_scene_truth(const trv_scene *scene)
{
    const trv_class_limits *limits = &scene->limits;
    line lines[LINES];
    edges found = {0};
    for (int i = 0; i < LINES; i++)
        lines[i] = follow(scene, (i / (LINES - 1.0) - 0.5) * limits->width, &found);
    const double rise = found.rise;
    const double drop = found.drop;
    trv_truth truth = {
        .ground = trv_class_of_edges(limits, rise, drop),
        .height = trv_rise_counts(limits, rise, drop, found.rise_at < found.drop_at) ? rise : -drop,
        .standing = scene->barred || found.standing};
    if (scene->riser != 0) {
        truth.ground = TRV_CLASS_STAIRS;
        truth.height = scene->riser;
    }
    if (scene->barred)
        truth.ground = TRV_CLASS_WALL;
    double glimpsed = 0;
    double plain = 0;
    for (int i = 0; i + 2 < LINES; i += 2) {
        glimpsed = fmax(glimpsed, longest_hidden(limits, &lines[i], GLIMPSED));
        plain = fmax(plain, longest_hidden(limits, &lines[i], IN_SIGHT));
    }
    truth.hidden = fmin(glimpsed, plain);
    truth.hardly_seen = fmax(glimpsed, plain);
    /* Only a step that is in sight has a far side for the flippers to reach. */
    const bool step = truth.ground != TRV_CLASS_FLAT && truth.ground != TRV_CLASS_WALL;
    truth.allowed = step ? limits->bridge : limits->span;
    return truth;
}
