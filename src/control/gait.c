#include "control/gait.h"
#include <string.h>

/* The weights of the costs. Heights count in spacings, and angles in radians. */
#define CLIMBING 0.1F
#define SLIPPING 20.0F /* a climb that is steeper than the belts' GRIP */
#define GRIP 0.7F
#define SNAGGING 20.0F /* a rise that is steeper than any RAMP: the side has met a face */
#define RAMP 1.2F
#define DROPPING 4.0F
#define TURNING 100.0F
#define EARLY                                                                                      \
    0.5F /* the fall after this one, as an edge may lie a station nearer than it seems             \
          */
#define LEANING 0.2F
#define REARING 50.0F /* a slope beyond STEEP */
#define STEEP ((float)(42 * TRV_DEGREE))
#define TIPPING 1000.0F
#define SCRAPING 3.0F
#define ROLLING 5.0F
#define STILTS 0.1F /* standing higher than on flat flippers */
#define SWINGING 0.2F
#define LIFTING 0.3F
#define WAITING 0.3F
#define STRAYING 0.6F /* from the posture, which matters less by FADING at each station */
#define FADING 0.3F
#define TRESPASSING 30.0F /* each step beyond the bounds */

enum { FRONT, REAR };
enum { FLAT = 6, LOWEST_FRONT = FLAT - 4, HIGHEST_FRONT = FLAT + 7, HIGHEST_REAR = FLAT + 6 };
enum { BOUND_STATIONS = 5, SWEEPS = 2, LEAD_MOVES = 2 };

typedef float layer[TRV_ANGLES][TRV_ANGLES];

typedef struct planner {
    trv_gait_tables *tables;
    const trv_gait_wishes *wishes;
    float spacing;
    float lever;       /* of the side's ends */
    float swing_reach; /* how far a step of a flipper can lift its end */
    float max_slope;
    float separation;
    int start[2];
    int posture[2];
    int lowest_rear;
    int highest_front; /* at the first stations */
    trv_angle_window window;
} planner;

static float square(float value)
{
    return value * value;
}

static float excess(float value, float limit)
{
    return value > limit ? value - limit : 0;
}

static int lesser(int a, int b)
{
    return a < b ? a : b;
}

static int greater(int a, int b)
{
    return a > b ? a : b;
}

static double angle_of(int index)
{
    return TRV_LOWEST_ANGLE + index * TRV_ANGLE_STEP;
}

static int index_of(double angle)
{
    return (int)lround(trv_clamp((angle - TRV_LOWEST_ANGLE) / TRV_ANGLE_STEP, 0, TRV_ANGLES - 1));
}

/* Of lifting either end of the side by more than `most`. */
static float snag_cost(const planner *self, const trv_side_rest *from, const trv_side_rest *to,
                       float most)
{
    const float rise = to->height - from->height + fabsf(to->nose_up - from->nose_up) * self->lever;
    return SNAGGING * square(excess(rise, most) / self->spacing);
}

static float fall_cost(const planner *self, const trv_side_rest *from, const trv_side_rest *to)
{
    /* Running down along its own slope, the side does not jolt. */
    const float slope = (from->nose_up + to->nose_up) / 2;
    const float smooth = slope < 0 ? slope * (1 + slope * slope / 2) : 0;
    const float rise = (to->height - from->height) / self->spacing;
    return DROPPING * square(excess(smooth, rise)) + TURNING * square(to->nose_up - from->nose_up) +
           snag_cost(self, from, to, RAMP * self->spacing);
}

/* The posture has been tried in physics, so each step from it must pay. Lowering a flipper that the
 * posture raises could run it into a face, and pressing the rear down could tip the robot over an
 * edge. */
static float straying_cost(const planner *self, int station, int front, int rear)
{
    const float ahead = (float)(front - self->posture[FRONT]);
    const float behind = (float)(rear - self->posture[REAR]);
    const bool raised = self->posture[FRONT] > FLAT + 2;
    const float steps =
        (ahead < 0 && raised ? 2 : 0.2F) * fabsf(ahead) + (behind < 0 ? 1 : 0.1F) * fabsf(behind);
    const int beyond = greater(self->lowest_rear - rear, 0) + greater(LOWEST_FRONT - front, 0) +
                       (station < BOUND_STATIONS ? greater(front - self->highest_front, 0) : 0);
    return TRESPASSING * (float)beyond + STRAYING * steps / (1 + FADING * (float)station);
}

static float pose_cost(const planner *self, int station, int front, int rear)
{
    const trv_side_rests *rests = &self->tables->rests[station];
    const trv_side_rest *rest = &rests->at[front][rear];
    const float slope = fabsf(rest->nose_up);
    float cost =
        straying_cost(self, station, front, rear) + LEANING * square(slope) +
        REARING * square(excess(slope, STEEP)) + (rest->on_hull ? SCRAPING : 0) +
        (slope > self->max_slope ? TIPPING : 0) +
        STILTS * square(excess(rest->height, rests->at[FLAT][FLAT].height) / self->spacing);
    const double *other = self->wishes->other_heights;
    if (other && station < TRV_GAIT_STATIONS)
        cost += ROLLING * square((rest->height - (float)other[station]) / self->separation);
    return cost;
}

/* The falls of the next station must be known. */
static float advance_cost(const planner *self, int station, int front, int rear)
{
    trv_gait_tables *tables = self->tables;
    const trv_side_rest *from = &tables->rests[station].at[front][rear];
    const trv_side_rest *to = &tables->rests[station + 1].at[front][rear];
    const float climb = excess(to->height, from->height) / self->spacing;
    const float fall = tables->falls[station][front][rear] = fall_cost(self, from, to);
    return CLIMBING * square(climb) + SLIPPING * square(excess(climb, GRIP)) + fall +
           EARLY * tables->falls[station + 1][front][rear] +
           pose_cost(self, station + 1, front, rear);
}

static float swing_cost(const planner *self, const trv_side_rest *from, const trv_side_rest *to)
{
    return snag_cost(self, from, to, self->swing_reach) +
           LIFTING * (square((to->height - from->height) / self->spacing) +
                      TURNING * square(to->nose_up - from->nose_up));
}

static int neighbour(const planner *self, int end, int index, int step)
{
    if (self->wishes->locked[end])
        return index;
    return greater(self->window.first[end], lesser(index + step, self->window.last[end]));
}

/* Tries a step of either flipper or both, followed by what `then` costs. */
static void relax(const planner *self, int station, int front, int rear, layer then, bool waits)
{
    const trv_side_rests *rests = &self->tables->rests[station];
    float *best = &self->tables->costs[station][front][rear];
    const int last_front = neighbour(self, FRONT, front, 1);
    const int first_rear = neighbour(self, REAR, rear, -1);
    const int last_rear = neighbour(self, REAR, rear, 1);
    for (int f = neighbour(self, FRONT, front, -1); f <= last_front; f++)
        for (int r = first_rear; r <= last_rear; r++) {
            float cost =
                then[f][r] + (waits ? WAITING : 0) + SWINGING * (float)((f != front) + (r != rear));
            if (cost >= *best)
                continue;
            cost += swing_cost(self, &rests->at[front][rear], &rests->at[f][r]);
            if (cost < *best) {
                *best = cost;
                self->tables->moves[station][front][rear] =
                    (trv_gait_move){(unsigned char)f, (unsigned char)r, waits};
            }
        }
}

/* Flippers turn one step while the side advances by one. For more, it waits. */
static void back_up(const planner *self, int station)
{
    trv_gait_tables *tables = self->tables;
    const int *first = self->window.first;
    const int *last = self->window.last;
    layer onwards;
    for (int front = first[FRONT]; front <= last[FRONT]; front++)
        for (int rear = first[REAR]; rear <= last[REAR]; rear++) {
            onwards[front][rear] = tables->costs[station][front][rear] =
                advance_cost(self, station, front, rear) + tables->costs[station + 1][front][rear];
            tables->moves[station][front][rear] =
                (trv_gait_move){(unsigned char)front, (unsigned char)rear, false};
        }
    for (int sweep = 0; sweep <= SWEEPS; sweep++)
        for (int f = first[FRONT]; f <= last[FRONT]; f++)
            for (int r = first[REAR]; r <= last[REAR]; r++) {
                const bool backwards = sweep == SWEEPS;
                relax(self, station, backwards ? first[FRONT] + last[FRONT] - f : f,
                      backwards ? first[REAR] + last[REAR] - r : r,
                      sweep == 0 ? onwards : tables->costs[station], sweep > 0);
            }
}

static void read_off(trv_gait *gait, const planner *self)
{
    trv_gait_move move = {(unsigned char)self->start[FRONT], (unsigned char)self->start[REAR], 0};
    int moves = 0;
    for (int station = 0; station < TRV_GAIT_STATIONS; station++) {
        do {
            move = self->tables->moves[station][move.front][move.rear];
            if (moves++ < LEAD_MOVES) {
                gait->targets[FRONT] = angle_of(move.front);
                gait->targets[REAR] = angle_of(move.rear);
            }
        } while (move.waits);
        const trv_side_rest *rest = &self->tables->rests[station].at[move.front][move.rear];
        gait->angles[station][FRONT] = angle_of(move.front);
        gait->angles[station][REAR] = angle_of(move.rear);
        gait->heights[station] = rest->height;
        gait->slopes[station] = rest->nose_up;
    }
    gait->lag = fmax(fabs(gait->angles[0][FRONT] - self->wishes->angles[FRONT]),
                     fabs(gait->angles[0][REAR] - self->wishes->angles[REAR]));
}

/* Unbounded, the plan finds stunts that a profile allows and physics does not. */
static void set_bounds(planner *self)
{
    for (int end = FRONT; end <= REAR; end++) {
        self->start[end] = index_of(self->wishes->angles[end]);
        self->posture[end] = index_of(self->wishes->posture[end]);
    }
    self->lowest_rear = lesser(self->posture[REAR], FLAT - 1);
    self->highest_front = self->posture[FRONT] + (self->posture[FRONT] < FLAT - 1 ? 1 : 4);
    const int lowest[2] = {LOWEST_FRONT, self->lowest_rear};
    const int highest[2] = {HIGHEST_FRONT, HIGHEST_REAR};
    for (int end = FRONT; end <= REAR; end++) {
        self->window.first[end] = lesser(lowest[end], self->start[end]);
        self->window.last[end] =
            greater(highest[end], greater(self->start[end], self->posture[end]));
    }
}

void trv_gait_plan(trv_gait *gait, trv_gait_tables *tables, const trv_profile *profile,
                   const trv_robot_config *robot, trv_direction direction,
                   const trv_gait_wishes *wishes)
{
    planner self = {
        .tables = tables,
        .wishes = wishes,
        .spacing = (float)profile->spacing,
        .lever = (float)(robot->track_length / 2 + 0.7 * robot->flipper_length),
        .swing_reach = (float)(1.2 * TRV_ANGLE_STEP * robot->flipper_length),
        .max_slope = (float)robot->max_pitch,
        .separation = (float)robot->track_separation,
    };
    set_bounds(&self);
    for (int station = 0; station <= TRV_GAIT_STATIONS; station++)
        trv_side_rests_find(&tables->rests[station], &self.window, profile, robot, direction,
                            wishes->x + station * profile->spacing);
    memset(tables->costs[TRV_GAIT_STATIONS], 0, sizeof(layer));
    memset(tables->falls[TRV_GAIT_STATIONS], 0, sizeof(layer));
    for (int station = TRV_GAIT_STATIONS - 1; station >= 0; station--)
        back_up(&self, station);
    read_off(gait, &self);
}
