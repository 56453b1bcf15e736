/* The two flippers of a side can meet only while both are between 135.6 and 246.6 degrees, so that
 * zone admits one at a time. The home turn ends where the zone does: no route leads through it, nor
 * swings a flipper round under the robot. */
#include "route.h"
#include <math.h>

#define DEGREE (M_PI / 180)
#define ZONE_START (135.5 * DEGREE)
#define LAST_FREE_TARGET (135.01 * DEGREE)
#define WAITING_ANGLE (132 * DEGREE)
#define ALONG_THE_TRACK (191.1 * DEGREE)
#define LOWEST (-113.4 * DEGREE)

double trv_route_home_turn(double angle)
{
    const double above = fmod(angle - LOWEST, 2 * M_PI);
    return LOWEST + (above < 0 ? above + 2 * M_PI : above);
}

/* A load may push a flipper in from below. */
static bool is_in_zone(double angle)
{
    return angle > ZONE_START || angle < LOWEST;
}

static bool is_free_target(double target)
{
    return target <= LAST_FREE_TARGET && target >= LOWEST;
}

static bool is_under_track(double angle)
{
    return trv_route_home_turn(angle) > ALONG_THE_TRACK;
}

bool trv_route_is_tangled(const double angles[TRV_FLIPPERS])
{
    return (is_under_track(angles[TRV_FRONT_LEFT]) && is_under_track(angles[TRV_REAR_LEFT])) ||
           (is_under_track(angles[TRV_FRONT_RIGHT]) && is_under_track(angles[TRV_REAR_RIGHT]));
}

static double short_of_zone(double goal)
{
    return is_free_target(goal) ? goal : WAITING_ANGLE;
}

/* Both are in the zone, as they may be found. The upper one lies in the other's way. */
static void unstack(int front, int rear, const double *angles, const double *goals, double *targets)
{
    const bool front_on_top =
        trv_route_home_turn(angles[front]) <= trv_route_home_turn(angles[rear]);
    const int upper = front_on_top ? front : rear;
    targets[front] = angles[front];
    targets[rear] = angles[rear];
    if (!is_under_track(angles[upper]))
        targets[upper] = short_of_zone(goals[upper]);
}

void trv_route_next(const double angles[TRV_FLIPPERS], const double sent[TRV_FLIPPERS],
                    const double goals[TRV_FLIPPERS], double targets[TRV_FLIPPERS])
{
    for (int front = TRV_FRONT_LEFT; front <= TRV_FRONT_RIGHT; front++) {
        const int rear = front + TRV_REAR_LEFT;
        if (is_in_zone(angles[front]) && is_in_zone(angles[rear])) {
            unstack(front, rear, angles, goals, targets);
            continue;
        }
        const bool rear_has_zone = is_in_zone(angles[rear]) || !is_free_target(sent[rear]);
        targets[front] = rear_has_zone ? short_of_zone(goals[front]) : goals[front];
        const bool front_has_zone = is_in_zone(angles[front]) || !is_free_target(sent[front]) ||
                                    !is_free_target(targets[front]);
        targets[rear] = front_has_zone ? short_of_zone(goals[rear]) : goals[rear];
    }
}
