#include "core/robot_shape.h"

/* The part of a ray that lies in a convex solid; empty if `enter` is past `leave`. */
typedef struct stretch {
    double enter, leave;
} stretch;

static const stretch nowhere = {INFINITY, -INFINITY};

static trv_box box_round(trv_box a, trv_box b)
{
    return (trv_box){{fmin(a.min.x, b.min.x), fmin(a.min.y, b.min.y), fmin(a.min.z, b.min.z)},
                     {fmax(a.max.x, b.max.x), fmax(a.max.y, b.max.y), fmax(a.max.z, b.max.z)}};
}

static trv_box wheel_bounds(trv_vec centre, double radius, double width)
{
    const trv_vec half = {radius, width / 2, radius};
    return (trv_box){trv_sub(centre, half), trv_add(centre, half)};
}

static void add_belt(trv_shape *shape, trv_vec from, trv_vec to, double radius, double end_radius,
                     double width)
{
    const double length = trv_norm(trv_sub(to, from));
    const double taper = (radius - end_radius) / length;
    const trv_box bounds =
        box_round(wheel_bounds(from, radius, width), wheel_bounds(to, end_radius, width));
    shape->belts[shape->belt_count++] = (trv_belt){
        .bounds = bounds,
        .x = from.x,
        .z = from.z,
        .along_x = (to.x - from.x) / length,
        .along_z = (to.z - from.z) / length,
        .length = length,
        .radius = radius,
        .end_radius = end_radius,
        .taper_sin = taper,
        .taper_cos = sqrt(1 - taper * taper),
    };
    shape->bounds = box_round(shape->bounds, bounds);
}

static trv_vec pitched(trv_vec v, double pitch)
{
    const double c = cos(pitch);
    const double s = sin(pitch);
    return (trv_vec){v.x * c + v.z * s, v.y, v.z * c - v.x * s};
}

/* A track and its flippers. `side` is 1 on the left and -1 on the right. */
static void add_side(trv_shape *shape, const trv_robot_config *robot, double side, double rock,
                     const double front_and_rear[2])
{
    const double radius = robot->track_radius;
    const double droop = asin((radius - robot->flipper_tip_radius) / robot->flipper_length);
    trv_vec axles[2];
    for (int end = 0; end < 2; end++) {
        const double outwards = end == 0 ? 1 : -1;
        const trv_vec pivot = {outwards * robot->track_length / 2,
                               side * robot->flipper_separation / 2, radius - robot->origin_height};
        axles[end] = pitched(pivot, rock);
        if (isfinite(front_and_rear[end])) {
            const trv_vec arm = {outwards * robot->flipper_length, 0, 0};
            const double pitch = rock - outwards * (front_and_rear[end] - droop);
            add_belt(shape, axles[end], trv_add(axles[end], pitched(arm, pitch)), radius,
                     robot->flipper_tip_radius, robot->flipper_width);
        }
        axles[end].y = side * robot->track_separation / 2;
    }
    add_belt(shape, axles[0], axles[1], radius, radius, robot->track_width);
}

trv_shape trv_shape_at(const trv_robot_config *robot, const trv_state *state)
{
    const trv_box body = {trv_vec_from(robot->body_min), trv_vec_from(robot->body_max)};
    const double rock = isfinite(state->differential) ? state->differential : 0;
    const double *angles = state->flippers;
    trv_shape shape = {.frame = trv_frame_from_pose(&state->pose), .bounds = body, .body = body};
    add_side(&shape, robot, 1, rock, (double[]){angles[TRV_FRONT_LEFT], angles[TRV_REAR_LEFT]});
    add_side(&shape, robot, -1, -rock, (double[]){angles[TRV_FRONT_RIGHT], angles[TRV_REAR_RIGHT]});
    shape.half_gap = fmin(robot->track_separation - robot->track_width,
                          robot->flipper_separation - robot->flipper_width) /
                     2;
    return shape;
}

static bool box_contains(const trv_box *box, trv_vec p, double margin)
{
    /* One test of the worst side, since neighbouring points seldom take the same branches. */
    const double x = trv_greater(box->min.x - p.x, p.x - box->max.x);
    const double y = trv_greater(box->min.y - p.y, p.y - box->max.y);
    const double z = trv_greater(box->min.z - p.z, p.z - box->max.z);
    return trv_greater(trv_greater(x, y), z) <= margin;
}

/* Turns a vector so that x runs along the belt's centre line. */
static trv_vec along_belt(const trv_belt *belt, double x, double z)
{
    return (trv_vec){x * belt->along_x + z * belt->along_z, 0,
                     z * belt->along_x - x * belt->along_z};
}

/* From the belt's outline, seen from the side; negative inside. */
static double outline_distance(const trv_belt *belt, trv_vec point)
{
    const trv_vec p = along_belt(belt, point.x - belt->x, point.z - belt->z);
    const double along_run = p.x * belt->taper_cos - fabs(p.z) * belt->taper_sin;
    if (along_run < 0)
        return trv_norm(p) - belt->radius;
    if (along_run > belt->length * belt->taper_cos)
        return trv_norm((trv_vec){p.x - belt->length, 0, p.z}) - belt->end_radius;
    return p.x * belt->taper_sin + fabs(p.z) * belt->taper_cos - belt->radius;
}

bool trv_shape_contains(const trv_shape *shape, trv_vec point, double margin)
{
    const trv_vec p = trv_point_to_frame(&shape->frame, point);
    if (!box_contains(&shape->bounds, p, margin))
        return false;
    if (box_contains(&shape->body, p, margin))
        return true;
    for (size_t i = 0; i < shape->belt_count && fabs(p.y) >= shape->half_gap - margin; i++) {
        const trv_belt *belt = &shape->belts[i];
        if (box_contains(&belt->bounds, p, margin) && outline_distance(belt, p) <= margin)
            return true;
    }
    return false;
}

static bool is_empty(stretch s)
{
    return s.enter > s.leave;
}

static stretch overlap(stretch a, stretch b)
{
    return (stretch){a.enter > b.enter ? a.enter : b.enter, a.leave < b.leave ? a.leave : b.leave};
}

static stretch hull(stretch a, stretch b)
{
    if (is_empty(a) || is_empty(b))
        return is_empty(a) ? b : a;
    return (stretch){trv_lesser(a.enter, b.enter), trv_greater(a.leave, b.leave)};
}

/* Where `start + t * rate` is between `low` and `high`. */
static stretch between(double start, double rate, double low, double high)
{
    if (rate == 0)
        return start >= low && start <= high ? (stretch){-INFINITY, INFINITY} : nowhere;
    const double a = (low - start) / rate;
    const double b = (high - start) / rate;
    return rate > 0 ? (stretch){a, b} : (stretch){b, a};
}

/* The same by the rate's inverse, which all boxes share. */
static stretch through_slab(double start, double inverse, double low, double high)
{
    if (isinf(inverse))
        return between(start, 0, low, high);
    const double a = (low - start) * inverse;
    const double b = (high - start) * inverse;
    return (stretch){trv_lesser(a, b), trv_greater(a, b)};
}

static inline stretch through_box(const trv_box *box, trv_vec o, trv_vec inverse)
{
    stretch s = {0, INFINITY};
    s = overlap(s, through_slab(o.x, inverse.x, box->min.x, box->max.x));
    s = overlap(s, through_slab(o.y, inverse.y, box->min.y, box->max.y));
    return overlap(s, through_slab(o.z, inverse.z, box->min.z, box->max.z));
}

static stretch through_wheel(trv_vec o, trv_vec d, double radius)
{
    const double a = trv_dot(d, d);
    const double b = trv_dot(o, d);
    const double c = trv_dot(o, o) - radius * radius;
    if (a == 0)
        return between(c, 0, -INFINITY, 0);
    const double square = b * b - a * c;
    return square < 0 ? nowhere : (stretch){(-b - sqrt(square)) / a, (-b + sqrt(square)) / a};
}

/* The outline is two wheels and the trapezium between the points where the belt leaves them. */
static stretch through_outline(const trv_belt *belt, trv_vec origin, trv_vec direction)
{
    const trv_vec o = along_belt(belt, origin.x - belt->x, origin.z - belt->z);
    const trv_vec d = along_belt(belt, direction.x, direction.z);
    stretch s = between(o.x, d.x, belt->radius * belt->taper_sin,
                        belt->length + belt->end_radius * belt->taper_sin);
    for (int run = -1; run <= 1; run += 2) {
        const trv_vec normal = {belt->taper_sin, 0, run * belt->taper_cos};
        s = overlap(s, between(trv_dot(o, normal), trv_dot(d, normal), -INFINITY, belt->radius));
    }
    s = hull(s, through_wheel(o, d, belt->radius));
    return hull(s, through_wheel((trv_vec){o.x - belt->length, 0, o.z}, d, belt->end_radius));
}

double trv_shape_ray(const trv_shape *shape, trv_vec origin, trv_vec direction)
{
    const trv_vec o = trv_point_to_frame(&shape->frame, origin);
    const trv_vec d = trv_direction_to_frame(&shape->frame, direction);
    const trv_vec inverse = {1 / d.x, 1 / d.y, 1 / d.z};
    if (is_empty(through_box(&shape->bounds, o, inverse)))
        return INFINITY;
    const stretch body = through_box(&shape->body, o, inverse);
    double nearest = is_empty(body) ? INFINITY : body.enter;
    for (size_t i = 0; i < shape->belt_count; i++) {
        const trv_box *bounds = &shape->belts[i].bounds;
        if (d.y > 0 ? o.y > bounds->max.y : o.y < bounds->min.y)
            continue; /* it heads away from this side */
        stretch s = through_box(bounds, o, inverse);
        if (is_empty(s) || s.enter >= nearest)
            continue;
        s = overlap(s, through_outline(&shape->belts[i], o, d));
        if (!is_empty(s) && s.enter < nearest)
            nearest = s.enter;
    }
    return nearest;
}
