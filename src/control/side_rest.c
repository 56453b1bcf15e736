#include "control/side_rest.h"

enum { LEVEL = 18, SLOPES = 2 * LEVEL + 1 };

#define SLOPE_STEP (TRV_TIPPED_SLOPE / LEVEL)

/* How high something must be to clear the ground, and where it then touches. */
typedef struct lift {
    double height;
    double x;
    bool hull;
} lift;

typedef struct wheel {
    double x, z, radius; /* z from the centre of mass */
} wheel;

/* The robot at one slope. Lifts are NaN until they are needed. */
typedef struct tilt {
    wheel axles[2];
    double sine, cosine;
    lift body;
    lift flippers[2][TRV_ANGLES];
} tilt;

typedef struct side {
    const trv_profile *profile;
    const trv_robot_config *robot;
    double ahead; /* -1 when reversing */
    double x;
    double tips[TRV_ANGLES][2]; /* outwards and up from the axle */
    bool known[SLOPES];
    tilt tilts[SLOPES];
} side;

static void raise_to(lift *most, double height, double x)
{
    if (height > most->height)
        *most = (lift){height, x, false};
}

static int first_point_from(const trv_profile *profile, double x)
{
    return (int)trv_clamp(ceil((x - profile->first) / profile->spacing), 0, profile->count);
}

static void clear_wheel(lift *most, const trv_profile *profile, const double *heights, wheel round)
{
    for (int i = first_point_from(profile, round.x - round.radius); i < profile->count; i++) {
        const double x = profile->first + i * profile->spacing;
        const double square = round.radius * round.radius - (x - round.x) * (x - round.x);
        if (square < 0)
            break;
        raise_to(most, heights[i] + sqrt(square) - round.z, x);
    }
    /* A small wheel must not sink between two points. */
    const int next = (int)trv_clamp(first_point_from(profile, round.x), 1, profile->count - 1);
    raise_to(most, fmin(heights[next - 1], heights[next]) + round.radius - round.z, round.x);
}

/* The lower straight run of a belt round two wheels. */
static void clear_run(lift *most, const trv_profile *profile, const double *heights, wheel a,
                      wheel b)
{
    const wheel left = a.x < b.x ? a : b;
    const wheel right = a.x < b.x ? b : a;
    const double dx = right.x - left.x;
    const double dz = right.z - left.z;
    const double square = dx * dx + dz * dz;
    const double shrink = left.radius - right.radius;
    const double run = sqrt(square - shrink * shrink);
    const double out_x = (dx * shrink + dz * run) / square;
    const double out_z = (dz * shrink - dx * run) / square;
    if (out_z > -0.05)
        return;
    const double from = left.x + left.radius * out_x;
    const double to = right.x + right.radius * out_x;
    for (int i = first_point_from(profile, from); i < profile->count; i++) {
        const double x = profile->first + i * profile->spacing;
        if (x > to)
            break;
        raise_to(most, heights[i] - left.z - left.radius * out_z + (x - from) * out_x / out_z, x);
    }
}

/* A point of the robot's frame, with x along the way of travel. */
static wheel place(const side *self, const tilt *at, double x, double z, double radius)
{
    x -= self->ahead * self->robot->centre_of_mass[0];
    z -= self->robot->centre_of_mass[2];
    return (wheel){self->x + x * at->cosine - z * at->sine, x * at->sine + z * at->cosine, radius};
}

static tilt *tilt_at(side *self, int slope)
{
    tilt *at = &self->tilts[slope];
    if (self->known[slope])
        return at;
    self->known[slope] = true;
    const trv_robot_config *robot = self->robot;
    const trv_profile *profile = self->profile;
    at->sine = sin((slope - LEVEL) * SLOPE_STEP);
    at->cosine = cos((slope - LEVEL) * SLOPE_STEP);
    at->body = (lift){-INFINITY, 0, false};
    for (int end = 0; end < 2; end++) {
        at->axles[end] = place(self, at, (0.5 - end) * robot->track_length,
                               robot->track_radius - robot->origin_height, robot->track_radius);
        clear_wheel(&at->body, profile, profile->heights[TRV_STRIP_TRACK], at->axles[end]);
        clear_wheel(&at->body, profile, profile->heights[TRV_STRIP_FLIPPER], at->axles[end]);
        for (int angle = 0; angle < TRV_ANGLES; angle++)
            at->flippers[end][angle].height = NAN;
    }
    clear_run(&at->body, profile, profile->heights[TRV_STRIP_TRACK], at->axles[0], at->axles[1]);
    const double on_belts = at->body.height;
    clear_run(&at->body, profile, profile->heights[TRV_STRIP_HULL],
              place(self, at, self->ahead * robot->body_min[0], robot->body_min[2], 0),
              place(self, at, self->ahead * robot->body_max[0], robot->body_min[2], 0));
    at->body.hull = at->body.height > on_belts;
    return at;
}

static lift flipper_lift(const side *self, tilt *at, int end, int angle)
{
    lift *found = &at->flippers[end][angle];
    if (!isnan(found->height))
        return *found;
    const double *heights = self->profile->heights[TRV_STRIP_FLIPPER];
    const double x = (end == 0 ? 1 : -1) * self->tips[angle][0];
    const double z = self->tips[angle][1];
    const wheel axle = at->axles[end];
    const wheel tip = {axle.x + x * at->cosine - z * at->sine,
                       axle.z + x * at->sine + z * at->cosine, self->robot->flipper_tip_radius};
    *found = (lift){-INFINITY, 0, false};
    clear_wheel(found, self->profile, heights, tip);
    clear_run(found, self->profile, heights, axle, tip);
    return *found;
}

static lift whole_lift(side *self, int slope, int front, int rear)
{
    tilt *at = tilt_at(self, slope);
    const lift ahead = flipper_lift(self, at, 0, front);
    const lift behind = flipper_lift(self, at, 1, rear);
    const lift higher = ahead.height > behind.height ? ahead : behind;
    return higher.height > at->body.height ? higher : at->body;
}

/* `slope` is where the search starts, and becomes where the next should. */
static trv_side_rest find_rest(side *self, int *slope, int front, int rear)
{
    lift here = whole_lift(self, *slope, front, rear);
    const int turn = here.x > self->x ? 1 : -1;
    for (int at = *slope; at + turn >= 0 && at + turn < SLOPES; at += turn) {
        const lift next = whole_lift(self, at + turn, front, rear);
        if ((next.x > self->x) == (turn > 0)) {
            here = next;
            continue;
        }
        /* The height falls with one contact's lever, and rises again with the other's. */
        const double falling = fabs(here.x - self->x) * SLOPE_STEP;
        const double rising = fabs(next.x - self->x) * SLOPE_STEP;
        const double share =
            trv_clamp((here.height - next.height + rising) / (falling + rising + 1e-9), 0, 1);
        *slope = (int)trv_clamp(at, LEVEL / 2.0, 3 * LEVEL / 2.0);
        return (trv_side_rest){
            (float)fmax(here.height - share * falling, next.height - (1 - share) * rising),
            (float)((at + turn * share - LEVEL) * SLOPE_STEP), here.hull || next.hull};
    }
    return (trv_side_rest){(float)here.height, (float)(turn * TRV_TIPPED_SLOPE), false};
}

void trv_side_rests_find(trv_side_rests *rests, const trv_angle_window *window,
                         const trv_profile *profile, const trv_robot_config *robot,
                         trv_direction direction, double x)
{
    side self;
    self.profile = profile;
    self.robot = robot;
    self.ahead = direction == TRV_REVERSE ? -1 : 1;
    self.x = x;
    for (int slope = 0; slope < SLOPES; slope++)
        self.known[slope] = false;
    const double taper =
        asin((robot->track_radius - robot->flipper_tip_radius) / robot->flipper_length);
    for (int angle = 0; angle < TRV_ANGLES; angle++) {
        const double line = TRV_LOWEST_ANGLE + angle * TRV_ANGLE_STEP - taper;
        self.tips[angle][0] = robot->flipper_length * cos(line);
        self.tips[angle][1] = robot->flipper_length * sin(line);
    }
    /* To and fro, so that each search starts from a neighbour's slope. */
    int slope = LEVEL;
    for (int front = window->first[0]; front <= window->last[0]; front++)
        for (int i = window->first[1]; i <= window->last[1]; i++) {
            const int rear = front % 2 ? window->first[1] + window->last[1] - i : i;
            rests->at[front][rear] = find_rest(&self, &slope, front, rear);
        }
}
