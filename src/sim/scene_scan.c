/* Rays through a scene. */
#include "sim/scene.h"

#define HALF_VIEW (50 * TRV_DEGREE)
#define LOWEST_RAY (-88 * TRV_DEGREE)
#define HIGHEST_RAY (50 * TRV_DEGREE)
#define MAX_RANGE 8.0

enum { MAX_COLUMNS = 160 };

typedef struct interval {
    double enter, leave;
} interval;

/* Keeps the part of a ray on which `start + rate * t` is at most 0; false if none is left. */
static inline bool clip(interval *part, double start, double rate)
{
    if (rate == 0)
        return start <= 0;
    const double t = -start / rate;
    if (rate < 0 && t > part->enter)
        part->enter = t;
    if (rate > 0 && t < part->leave)
        part->leave = t;
    return part->enter <= part->leave;
}

double trv_scene_cast(const trv_scene *scene, size_t count, trv_vec from, trv_vec direction)
{
    double nearest = INFINITY;
    for (const trv_solid *s = scene->solids; s < scene->solids + count; s++) {
        const double x = s->cosine * (from.x - s->x) + s->sine * (from.y - s->y);
        const double y = s->cosine * (from.y - s->y) - s->sine * (from.x - s->x);
        const double dx = s->cosine * direction.x + s->sine * direction.y;
        const double dy = s->cosine * direction.y - s->sine * direction.x;
        interval part = {0, nearest};
        if (clip(&part, from.z - s->top - s->slope * x - s->bank * y,
                 direction.z - s->slope * dx - s->bank * dy) &&
            clip(&part, -x, -dx) && clip(&part, x - s->depth, dx) &&
            clip(&part, y - s->half_width, dy) && clip(&part, -y - s->half_width, -dy) &&
            clip(&part, s->bottom - from.z, -direction.z))
            nearest = part.enter;
    }
    return nearest;
}

typedef struct scan {
    const trv_scene *scene;
    trv_random *random;
    double spacing; /* between rays, in radians */
    double jitter;
    double range_noise, scatter;
    double dropout, dust;
    trv_vec error; /* of the robot's pose: its pitch, its roll and its height */
    trv_vec *points;
    size_t count;
} scan;

static void shoot(scan *s, trv_vec eye, trv_vec direction)
{
    const trv_scene *scene = s->scene;
    double range = trv_scene_cast(scene, scene->solid_count, eye, direction);
    trv_vec point = trv_add(eye, trv_scale(direction, range));
    if (range > MAX_RANGE || (point.x > scene->dark_from && point.x < scene->dark_to))
        return;
    const double fate = trv_random_uniform(s->random, 0, 1);
    if (fate < s->dust)
        range *= trv_random_uniform(s->random, 0.2, 1);
    else if (fate > 1 - s->dropout || fabs(point.y) > 0.6 * scene->limits.width)
        return;
    point =
        trv_add(eye, trv_scale(direction, range + s->range_noise * trv_random_normal(s->random)));
    if (s->scatter > 0)
        point.z += s->scatter * trv_random_normal(s->random);
    point.z += s->error.x * point.x + s->error.y * point.y + s->error.z;
    if (s->count < TRV_SCENE_RAYS)
        s->points[s->count++] = point;
}

static void sweep(scan *s, trv_vec eye)
{
    const int columns = (int)(2 * HALF_VIEW / s->spacing);
    double cosines[MAX_COLUMNS];
    double sines[MAX_COLUMNS];
    for (int i = 0; i < columns; i++) {
        cosines[i] = cos(i * s->spacing - HALF_VIEW);
        sines[i] = sin(i * s->spacing - HALF_VIEW);
    }
    const double first = LOWEST_RAY + trv_random_uniform(s->random, 0, s->spacing);
    for (int ring = 0; first + ring * s->spacing < HIGHEST_RAY; ring++) {
        const double level = cos(first + ring * s->spacing);
        const double rise = sin(first + ring * s->spacing);
        for (int i = 0; i < columns; i++) {
            const double up = trv_random_uniform(s->random, -s->jitter, s->jitter);
            const double out = level - up * rise;
            shoot(s, eye, (trv_vec){out * cosines[i], out * sines[i], rise + up * level});
        }
    }
}

size_t trv_scene_scan(const trv_scene *scene, trv_random *random, trv_vec *points)
{
    const bool fused = scene->scanner == TRV_SCANNER_FUSED;
    scan s = {.scene = scene, .random = random, .points = points};
    s.spacing = trv_random_uniform(random, 0.65, 1.2) * (fused ? 1.6 : 1) * TRV_DEGREE;
    s.jitter = scene->scanner == TRV_SCANNER_RASTER ? 0 : s.spacing / 2;
    s.range_noise = trv_random_uniform(random, 0.001, 0.012);
    s.scatter = fused ? trv_random_uniform(random, 0, 0.005) : 0;
    s.dropout = trv_random_uniform(random, 0, 0.2);
    s.dust = trv_random_chance(random, 0.3) ? 0.001 : 0;
    s.error.x = trv_random_uniform(random, -1, 1) * TRV_DEGREE;
    s.error.y = trv_random_uniform(random, -1, 1) * TRV_DEGREE;
    s.error.z = trv_random_uniform(random, -0.01, 0.01);
    for (size_t i = 0; i < scene->eye_count; i++)
        sweep(&s, scene->eyes[i]);
    return s.count;
}
