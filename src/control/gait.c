#include "control/gait.h"
#include "core/wide.h"
#include <string.h>

/* The weights of the costs. Heights count in spacings, and angles in radians. */
#define CLIMBING 0.1F
#define SLIPPING 20.0F /* a climb that is steeper than the belts' GRIP */
#define GRIP 0.7F
#define SNAGGING 20.0F /* a rise that is steeper than any RAMP: the side has met a face */
#define RAMP 1.2F
#define DROPPING 4.0F
#define TURNING 100.0F
/* The fall after this one, as an edge may lie a station nearer than it seems. */
#define EARLY 0.5F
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
enum { BOUND_STATIONS = 5, LEAD_MOVES = 2 };

/* A move is one of the `swings`, or STAY. With WAITS added, the side stands still for it. */
enum { SWINGS = 8, STAY = SWINGS, WAITS = STAY + 1 };
static const int swings[SWINGS + 1][2] = {{-1, -1}, {-1, 0}, {-1, 1}, {0, -1}, {0, 1},
                                          {1, -1},  {1, 0},  {1, 1},  {0, 0}};

/* By trv_pair_index(). */
typedef float layer[TRV_PAIRS];

typedef struct rest {
    float height, nose_up;
} rest;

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
    int row, end; /* of its layers */
    layer walls;  /* 0 for a pair of the window, else INFINITY */
    layer straying;
    layer trespass[2]; /* at the first stations, and at the others */
    /* Of the station last backed up: */
    layer falls; /* on the way to the next */
    layer costs;
    layer swing_costs[SWINGS];
} planner;

static float square(float value)
{
    return value * value;
}

static float excess(float value, float limit)
{
    const float over = value - limit;
    return over > 0 ? over : 0;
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

static rest rest_at(const trv_side_rests *rests, int pair)
{
    return (rest){rests->height[pair], rests->nose_up[pair]};
}

/* Of lifting either end of the side by more than `most`. */
static float snag_cost(const planner *self, rest from, rest to, float most)
{
    const float rise = to.height - from.height + fabsf(to.nose_up - from.nose_up) * self->lever;
    return SNAGGING * square(excess(rise, most) / self->spacing);
}

static float fall_cost(const planner *self, rest from, rest to)
{
    /* Running down along its own slope, the side does not jolt. */
    const float slope = (from.nose_up + to.nose_up) / 2;
    const float smooth = slope < 0 ? slope * (1 + slope * slope / 2) : 0;
    const float rise = (to.height - from.height) / self->spacing;
    return DROPPING * square(excess(smooth, rise)) + TURNING * square(to.nose_up - from.nose_up) +
           snag_cost(self, from, to, RAMP * self->spacing);
}

/* The posture has been tried in physics, so each step from it must pay. Lowering a flipper that the
 * posture raises could run it into a face, and pressing the rear down could tip the robot over an
 * edge. */
static void price_pair(planner *self, int front, int rear)
{
    const int pair = trv_pair_index(&self->window, front, rear);
    const float ahead = (float)(front - self->posture[FRONT]);
    const float behind = (float)(rear - self->posture[REAR]);
    const bool raised = self->posture[FRONT] > FLAT + 2;
    const float steps =
        (ahead < 0 && raised ? 2 : 0.2F) * fabsf(ahead) + (behind < 0 ? 1 : 0.1F) * fabsf(behind);
    const int below = greater(self->lowest_rear - rear, 0) + greater(LOWEST_FRONT - front, 0);
    self->walls[pair] = 0;
    self->straying[pair] = STRAYING * steps;
    self->trespass[0][pair] =
        TRESPASSING * (float)(below + greater(front - self->highest_front, 0));
    self->trespass[1][pair] = TRESPASSING * (float)below;
}

static void price_poses(const planner *self, int station, float *restrict costs)
{
    const trv_side_rests *rests = &self->tables->rests[station];
    const float *trespass = self->trespass[station >= BOUND_STATIONS];
    const float fading = 1 + FADING * (float)station;
    const float on_flat = rests->height[trv_pair_index(&self->window, FLAT, FLAT)];
    for (int pair = TRV_PAIR_MARGIN; pair < self->end; pair++) {
        const float slope = fabsf(rests->nose_up[pair]);
        costs[pair] = trespass[pair] + self->straying[pair] / fading + LEANING * square(slope) +
                      REARING * square(excess(slope, STEEP)) + SCRAPING * rests->on_hull[pair] +
                      (slope > self->max_slope ? TIPPING : 0) +
                      STILTS * square(excess(rests->height[pair], on_flat) / self->spacing);
    }
    if (!self->wishes->other_heights || station == TRV_GAIT_STATIONS)
        return;
    const float other = (float)self->wishes->other_heights[station];
    for (int pair = TRV_PAIR_MARGIN; pair < self->end; pair++)
        costs[pair] += ROLLING * square((rests->height[pair] - other) / self->separation);
}

/* Takes the falls and costs one station back, with the flippers held still. */
static void price_advances(planner *restrict self, int station)
{
    const trv_side_rests *rests = &self->tables->rests[station];
    layer poses;
    price_poses(self, station + 1, poses);
    for (int pair = TRV_PAIR_MARGIN; pair < self->end; pair++) {
        const rest from = rest_at(rests, pair);
        const rest to = rest_at(rests + 1, pair);
        const float climb = excess(to.height, from.height) / self->spacing;
        const float fall = fall_cost(self, from, to);
        self->costs[pair] += CLIMBING * square(climb) + SLIPPING * square(excess(climb, GRIP)) +
                             fall + EARLY * self->falls[pair] + poses[pair];
        self->falls[pair] = fall;
    }
}

static float swing_cost(const planner *self, rest from, rest to)
{
    return snag_cost(self, from, to, self->swing_reach) +
           LIFTING * (square((to.height - from.height) / self->spacing) +
                      TURNING * square(to.nose_up - from.nose_up));
}

static int swing_offset(const planner *self, int swing)
{
    return swings[swing][FRONT] * self->row + swings[swing][REAR];
}

static void price_swings(planner *restrict self, int station)
{
    const trv_side_rests *rests = &self->tables->rests[station];
    const bool *locked = self->wishes->locked;
    for (int swing = 0; swing < SWINGS; swing++) {
        const bool barred =
            (locked[FRONT] && swings[swing][FRONT]) || (locked[REAR] && swings[swing][REAR]);
        const int offset = swing_offset(self, swing);
        for (int pair = TRV_PAIR_MARGIN; pair < self->end; pair++)
            self->swing_costs[swing][pair] =
                swing_cost(self, rest_at(rests, pair), rest_at(rests, pair + offset)) +
                self->walls[pair] + (barred ? INFINITY : 0);
    }
}

/* Tries a step of either flipper or both. What follows costs `lower` if the new pair comes earlier
 * in the layer, and else `higher`. Where no step beats the planner's costs, `moves` stays. */
static void relax(const planner *self, const float *lower, const float *higher, bool waits,
                  float *restrict costs, const int *moves, int *restrict better_moves)
{
    for (int pair = TRV_PAIR_MARGIN; pair < self->end; pair++) {
        float best = self->costs[pair];
        int move = moves[pair];
        for (int swing = 0; swing < SWINGS; swing++) {
            const float *then = swing < SWINGS / 2 ? lower : higher;
            const int flippers = (swings[swing][FRONT] != 0) + (swings[swing][REAR] != 0);
            const float cost = then[pair + swing_offset(self, swing)] + (waits ? WAITING : 0) +
                               SWINGING * (float)flippers + self->swing_costs[swing][pair];
            move = cost < best ? swing + (waits ? WAITS : 0) : move;
            best = cost < best ? cost : best;
        }
        costs[pair] = best;
        better_moves[pair] = move;
    }
}

static bool differ(const float *a, const float *b, int end)
{
    int changes = 0;
    for (int pair = TRV_PAIR_MARGIN; pair < end; pair++)
        changes += (a[pair] < b[pair]) | (a[pair] > b[pair]);
    return changes > 0;
}

typedef enum sweep { ADVANCING, WAITING_UPWARDS, WAITING_DOWNWARDS, SWEEPS } sweep;

/* A sweep that waits builds on the pairs that it has passed. All are relaxed at once until nothing
 * changes, which gives what relaxing them one by one would. */
static void run_sweep(planner *self, sweep kind, int *moves)
{
    layer drafts[2];
    int better_moves[TRV_PAIRS];
    const size_t count = (size_t)self->end;
    memcpy(drafts[0], self->costs, sizeof(layer));
    memcpy(drafts[1], self->costs, sizeof(layer));
    int latest = 0;
    do {
        relax(self, kind == WAITING_UPWARDS ? drafts[latest] : self->costs,
              kind == WAITING_DOWNWARDS ? drafts[latest] : self->costs, kind != ADVANCING,
              drafts[!latest], moves, better_moves);
        latest = !latest;
    } while (kind != ADVANCING && differ(drafts[0], drafts[1], self->end));
    memcpy(self->costs, drafts[latest], count * sizeof(float));
    memcpy(moves + TRV_PAIR_MARGIN, better_moves + TRV_PAIR_MARGIN,
           (count - TRV_PAIR_MARGIN) * sizeof *moves);
}

/* Flippers turn one step while the side advances by one. For more, it waits. */
static void back_up(planner *self, int station)
{
    int *moves = self->tables->moves[station];
    for (int pair = TRV_PAIR_MARGIN; pair < self->end; pair++)
        moves[pair] = STAY;
    price_advances(self, station);
    price_swings(self, station);
    for (sweep kind = ADVANCING; kind < SWEEPS; kind++)
        run_sweep(self, kind, moves);
}

TRV_WIDEN(back_up, (planner * self, int station), (self, station))

static void read_off(trv_gait *gait, const planner *self)
{
    int front = self->start[FRONT];
    int rear = self->start[REAR];
    int moves = 0;
    for (int station = 0; station < TRV_GAIT_STATIONS; station++) {
        for (int move = WAITS; move >= WAITS;) {
            move = self->tables->moves[station][trv_pair_index(&self->window, front, rear)];
            front += swings[move % WAITS][FRONT];
            rear += swings[move % WAITS][REAR];
            if (moves++ < LEAD_MOVES) {
                gait->targets[FRONT] = angle_of(front);
                gait->targets[REAR] = angle_of(rear);
            }
        }
        const rest there =
            rest_at(&self->tables->rests[station], trv_pair_index(&self->window, front, rear));
        gait->angles[station][FRONT] = angle_of(front);
        gait->angles[station][REAR] = angle_of(rear);
        gait->heights[station] = there.height;
        gait->slopes[station] = there.nose_up;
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

static void lay_out_layers(planner *self)
{
    enum { VECTOR = 8 }; /* loops over whole vectors need no remainder */
    const trv_angle_window *window = &self->window;
    const int last = trv_pair_index(window, window->last[FRONT], window->last[REAR]);
    self->row = trv_pair_row(window);
    self->end = (last / VECTOR + 1) * VECTOR;
    for (int pair = 0; pair < TRV_PAIRS; pair++)
        self->walls[pair] = INFINITY;
    for (int front = window->first[FRONT]; front <= window->last[FRONT]; front++)
        for (int rear = window->first[REAR]; rear <= window->last[REAR]; rear++)
            price_pair(self, front, rear);
    memcpy(self->costs, self->walls, sizeof(layer));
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
    lay_out_layers(&self);
    trv_side side;
    trv_side_lay(&side, profile, robot, direction, wishes->x);
    trv_side_rests_find(tables->rests, &side, &self.window, tables->lifts);
    for (int station = TRV_GAIT_STATIONS - 1; station >= 0; station--)
        TRV_WIDEST(back_up)(&self, station);
    read_off(gait, &self);
}
