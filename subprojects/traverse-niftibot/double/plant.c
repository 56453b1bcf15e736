/* What the drives move: a small model, or any base adapter. */
#include "rover.h"

#define FLIPPER_SPEED (M_PI / 4)
#define LONGEST_STEP 0.02
#define MOST_AMPERES 16.0

/* A positive turn about +y takes a tip in front of its pivot down, and one behind it up. */
static double lift_per_turn(int flipper)
{
    return flipper == TRV_FRONT_LEFT || flipper == TRV_FRONT_RIGHT ? -1 : 1;
}

/* The left motors are mounted the other way round. */
static void set_flipper_current(int flipper, double lifting_amperes)
{
    const bool left = flipper == TRV_FRONT_LEFT || flipper == TRV_REAR_LEFT;
    const double about_y = lift_per_turn(flipper) * lifting_amperes;
    rover.currents[ROVER_FRONT_LEFT + flipper] = left ? -about_y : about_y;
}

static double clamp(double value, double limit)
{
    return fmax(-limit, fmin(value, limit));
}

static double belt_command(int side)
{
    return rover.record.motor_on[ROVER_LEFT_TRACK + side] ? rover.record.track_speeds[side] : 0;
}

static bool is_powered(int flipper)
{
    return rover.record.motor_on[ROVER_FRONT_LEFT + flipper];
}

static double torque_limit(int flipper)
{
    return rover.record.current_limits[flipper] * rover.settings.torque_per_ampere;
}

static void turn(int flipper, double by)
{
    rover.record.flippers[flipper] += by;
    rover.record.flipper_travel[flipper] += fabs(by);
}

/* Each outline is a row of discs, from 0.089 m at the pivot to 0.029 m at the tip. */
static bool outlines_touch(double front, double rear)
{
    enum { DISCS = 16 };
    const double droop = 0.193731547;
    const double ahead[2] = {cos(front + droop), -sin(front + droop)};
    const double behind[2] = {-cos(rear - droop), sin(rear - droop)};
    if (ahead[0] > 0 || behind[0] < 0)
        return false;
    for (int i = 0; i <= DISCS; i++) {
        for (int j = 0; j <= DISCS; j++) {
            const double a = (double)i / DISCS;
            const double b = (double)j / DISCS;
            const double x = 0.5 + 0.33 * (a * ahead[0] - b * behind[0]);
            const double z = 0.33 * (a * ahead[1] - b * behind[1]);
            const double radii = 2 * 0.089 - 0.06 * (a + b);
            if (x * x + z * z < radii * radii)
                return true;
        }
    }
    return false;
}

static void note_collisions(void)
{
    const double *angles = rover.record.flippers;
    if (outlines_touch(angles[TRV_FRONT_LEFT], angles[TRV_REAR_LEFT]) ||
        outlines_touch(angles[TRV_FRONT_RIGHT], angles[TRV_REAR_RIGHT]))
        rover.record.flippers_met = true;
}

static void step_flipper(int i, double step)
{
    const double load = rover.loads[i];
    const double limit = is_powered(i) ? torque_limit(i) : 0;
    const double left = rover.record.flipper_targets[i] - rover.record.flippers[i];
    const double way = fmax(fabs(left) - rover.settings.shortfall, 0);
    set_flipper_current(i, clamp(load, limit) / rover.settings.torque_per_ampere);
    if (fabs(load) > limit)
        turn(i, -lift_per_turn(i) * copysign(FLIPPER_SPEED * step, load));
    else if (is_powered(i))
        turn(i, copysign(fmin(way, FLIPPER_SPEED * step), left));
}

static void step_model(double step)
{
    for (int side = 0; side < 2; side++) {
        double *speed = &rover.belt_speeds[side];
        const double change = belt_command(side) - *speed;
        *speed += clamp(change, (change * *speed < 0 ? 1.86 : 1.40) * step);
        rover.currents[ROVER_LEFT_TRACK + side] = 5 * *speed;
    }
    for (int i = 0; i < TRV_FLIPPERS; i++)
        step_flipper(i, step);
    note_collisions();
}

static double encoder_offset(int flipper)
{
    return 2 * M_PI * rover.settings.turns[flipper];
}

static double known(double value)
{
    return isnan(value) ? 0 : value;
}

static trv_state read_table(void)
{
    trv_state state;
    trv_state_init(&state, sizeof state);
    rover.plant.read_state(rover.plant.user, &state);
    return state;
}

static void measure_table(void)
{
    const trv_state state = read_table();
    /* A table has one speed, so the belts are taken to differ as they were told to. */
    const double half_difference = (belt_command(1) - belt_command(0)) / 2;
    rover.belt_speeds[0] = known(state.speed) - half_difference;
    rover.belt_speeds[1] = known(state.speed) + half_difference;
    rover.differential = known(state.differential);
    for (int side = 0; side < 2; side++)
        rover.currents[ROVER_LEFT_TRACK + side] = clamp(known(state.currents[side]), MOST_AMPERES);
    for (int i = 0; i < TRV_FLIPPERS; i++) {
        const double change = lift_per_turn(i) * state.flippers[i] - rover.record.flippers[i];
        turn(i, known(remainder(change, 2 * M_PI)));
        set_flipper_current(i, clamp(known(state.currents[2 + i]), MOST_AMPERES));
    }
    note_collisions();
}

/* A table ignores whole turns, so it is led by at most a quarter: a far target still winds it. */
static void command_table(void)
{
    double angles[TRV_FLIPPERS];
    double limits[TRV_FLIPPERS];
    for (int i = 0; i < TRV_FLIPPERS; i++) {
        const double at = rover.record.flippers[i];
        const double lead = is_powered(i) ? rover.record.flipper_targets[i] - at : 0;
        angles[i] = lift_per_turn(i) * (at + clamp(lead, M_PI / 2) - encoder_offset(i));
        limits[i] = torque_limit(i);
    }
    const trv_base_adapter *plant = &rover.plant;
    plant->set_track_speeds(plant->user, (const double[2]){belt_command(0), belt_command(1)});
    if (plant->set_torque_limits)
        plant->set_torque_limits(plant->user, limits);
    plant->set_flipper_angles(plant->user, angles);
}

void rover_follow_plant(void)
{
    const double now = rover_now();
    const double elapsed = now > rover.time ? now - rover.time : 0;
    rover.time = now;
    if (rover.plant.size) {
        measure_table();
        if (rover.record.inits)
            command_table();
    } else {
        const int steps = (int)fmin(ceil(elapsed / LONGEST_STEP), 10000);
        for (int i = 0; i < steps; i++)
            step_model(elapsed / steps);
    }
    for (int side = 0; side < 2; side++)
        rover.belt_travel[side] += rover.belt_speeds[side] * elapsed;
}

void rover_adopt_plant(void)
{
    rover_settings *settings = &rover.settings;
    rover.differential = settings->differential;
    if (settings->plant) {
        rover.plant = *settings->plant;
        const trv_state state = read_table();
        for (int i = 0; i < TRV_FLIPPERS; i++)
            settings->flippers[i] = lift_per_turn(i) * known(state.flippers[i]);
    }
    for (int i = 0; i < TRV_FLIPPERS; i++)
        rover.record.flipper_targets[i] = rover.record.flippers[i] =
            settings->flippers[i] + encoder_offset(i);
}
