#ifndef JACO_VECTOR_H
#define JACO_VECTOR_H

#include <math.h>

#define DEGREE (M_PI / 180)

typedef struct jaco_vec {
    double x, y, z;
} jaco_vec;

static inline jaco_vec vec_from(const double v[3])
{
    return (jaco_vec){v[0], v[1], v[2]};
}

static inline void vec_store(jaco_vec v, double out[3])
{
    out[0] = v.x;
    out[1] = v.y;
    out[2] = v.z;
}

static inline jaco_vec vec_scale(jaco_vec v, double factor)
{
    return (jaco_vec){v.x * factor, v.y * factor, v.z * factor};
}

static inline jaco_vec vec_sub(jaco_vec a, jaco_vec b)
{
    return (jaco_vec){a.x - b.x, a.y - b.y, a.z - b.z};
}

/* The point that lies `distance` times `way` from `start`. */
static inline jaco_vec vec_along(jaco_vec start, jaco_vec way, double distance)
{
    return vec_sub(start, vec_scale(way, -distance));
}

static inline jaco_vec vec_between(jaco_vec a, jaco_vec b, double share)
{
    return vec_along(a, vec_sub(b, a), share);
}

static inline double vec_dot(jaco_vec a, jaco_vec b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline double vec_distance(jaco_vec a, jaco_vec b)
{
    return sqrt(vec_dot(vec_sub(a, b), vec_sub(a, b)));
}

static inline double clamp(double value, double least, double most)
{
    return fmin(fmax(value, least), most);
}

/* The shorter way round from one angle to another. */
static inline double turn_between(double from, double to)
{
    return remainder(to - from, 2 * M_PI);
}

#endif
