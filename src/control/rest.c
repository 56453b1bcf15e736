/* Lowers the robot onto a map. The ground pushes straight up on each point of the underside that
 * has sunk into it, as a stiff spring. Each round reads the ground under the points, and finds the
 * nearby height, roll, pitch and differential at which the energy is least. */
#include "control/rest.h"
#include "control/support.h"
#include "control/underside.h"
#include "core/check.h"
#include "map/grid.h"

#define SINKAGE 0.01 /* of all points together, under the robot's weight */
#define DAMPING 0.6  /* a lever of 6 cm turns it by 0.1 rad in one round */
#define WIDEST_TURN 0.15
#define NEAR 0.15      /* points further off the ground sit a round out */
#define TOUCHING 0.015 /* ground this near is a contact, as maps are no more exact */
#define SETTLED 2e-4
#define OVERTURNED (75 * TRV_DEGREE)

enum { HEIGHT, ROLL, PITCH, ROCK, FREEDOMS };
enum { ROUNDS = 60, NEWTON_STEPS = 12, HALVINGS = 12 };

typedef struct spring {
    double depth;           /* negative in the air */
    double rates[FREEDOMS]; /* at which the point rises */
} spring;

typedef struct settling {
    const trv_map *map; /* or else: */
    const trv_terrain *terrain;
    const trv_robot_config *robot;
    trv_underside underside;
    trv_vec centre;
    double x, y, yaw;
    double at[FREEDOMS];
    double weight[FREEDOMS]; /* rates of the centre of mass */
    double damping[FREEDOMS];
    spring springs[TRV_UNDERSIDE_POINTS];
    size_t spring_count;
    size_t unseen;
} settling;

static trv_pose pose_of(const settling *self)
{
    return trv_pose_from_angles(self->x, self->y, self->at[HEIGHT], self->at[ROLL], self->at[PITCH],
                                self->yaw);
}

static double ground_at(const settling *self, trv_vec point)
{
    const trv_map *map = self->map;
    if (!map)
        return trv_terrain_height(self->terrain, point.x, point.y);
    trv_place place;
    if (!trv_grid_locate(map, trv_grid_point(map, point), &place))
        return NAN;
    const size_t index = trv_grid_index(map, place);
    return trv_grid_seen(map, index) ? map->top[index] : NAN;
}

/* `rock` holds the differential's cosine and sine. */
static trv_vec rocked(const settling *self, size_t index, const double rock[2])
{
    const trv_vec point = self->underside.points[index];
    const double sine = self->underside.sides[index] * rock[1];
    const double cosine = self->underside.sides[index] ? rock[0] : 1;
    return (trv_vec){point.x * cosine + point.z * sine, point.y, point.z * cosine - point.x * sine};
}

static void find_rates(const trv_frame *body, trv_vec heading, trv_vec local, int side,
                       double *rates)
{
    const trv_vec offset = trv_direction_to_parent(body, local);
    rates[HEIGHT] = 1;
    rates[ROLL] = trv_cross(body->x, offset).z;
    rates[PITCH] = -trv_dot(heading, offset);
    rates[ROCK] = side * trv_cross(body->y, offset).z;
}

/* Reads the ground, and sets the robot down on its first contact. */
static void feel_ground(settling *self)
{
    const trv_pose pose = pose_of(self);
    const trv_frame body = trv_frame_from_pose(&pose);
    const trv_vec heading = {cos(self->yaw), sin(self->yaw), 0};
    const double rock[2] = {cos(self->at[ROCK]), sin(self->at[ROCK])};
    double depths[TRV_UNDERSIDE_POINTS];
    double deepest = -INFINITY;
    self->unseen = self->spring_count = 0;
    for (size_t i = 0; i < self->underside.count; i++) {
        const trv_vec point = trv_point_to_parent(&body, rocked(self, i, rock));
        depths[i] = ground_at(self, point) - point.z;
        deepest = fmax(deepest, depths[i]);
        self->unseen += isnan(depths[i]) != 0;
    }
    if (isinf(deepest))
        return;
    const double rise = deepest - SINKAGE / 2;
    self->at[HEIGHT] += rise;
    find_rates(&body, heading, self->centre, 0, self->weight);
    for (size_t i = 0; i < self->underside.count; i++) {
        if (!(depths[i] - rise > -NEAR))
            continue;
        spring *added = &self->springs[self->spring_count++];
        added->depth = depths[i] - rise;
        find_rates(&body, heading, rocked(self, i, rock), self->underside.sides[i], added->rates);
    }
}

static double sunk(const spring *point, const double *move)
{
    double depth = point->depth;
    for (int i = 0; i < FREEDOMS; i++)
        depth -= point->rates[i] * move[i];
    return depth > 0 ? depth : 0;
}

static double energy(const settling *self, const double *move)
{
    double sum = 0;
    for (int i = 0; i < FREEDOMS; i++)
        sum += (self->weight[i] + self->damping[i] * move[i] / 2) * move[i];
    for (size_t i = 0; i < self->spring_count; i++) {
        const double depth = sunk(&self->springs[i], move);
        sum += depth * depth / (2 * SINKAGE);
    }
    return sum;
}

/* The matrix is positive definite, so it needs no pivoting. */
static void eliminate(double rows[FREEDOMS][FREEDOMS + 1], double *solution)
{
    for (int pivot = 0; pivot < FREEDOMS; pivot++)
        for (int row = 0; row < FREEDOMS; row++) {
            const double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
            for (int column = pivot; column <= FREEDOMS; column++)
                rows[row][column] -= factor * rows[pivot][column];
        }
    for (int i = 0; i < FREEDOMS; i++)
        solution[i] = rows[i][FREEDOMS] / rows[i][i];
}

static void find_newton_step(const settling *self, const double *move, double *step)
{
    double rows[FREEDOMS][FREEDOMS + 1] = {{0}};
    for (int i = 0; i < FREEDOMS; i++) {
        rows[i][i] = self->damping[i];
        rows[i][FREEDOMS] = -self->weight[i] - self->damping[i] * move[i];
    }
    for (const spring *point = self->springs; point < self->springs + self->spring_count; point++) {
        const double depth = sunk(point, move);
        for (int i = 0; i < FREEDOMS && depth > 0; i++) {
            rows[i][FREEDOMS] += depth * point->rates[i] / SINKAGE;
            for (int j = 0; j < FREEDOMS; j++)
                rows[i][j] += point->rates[i] * point->rates[j] / SINKAGE;
        }
    }
    eliminate(rows, step);
}

/* False if no share of the step lowers the energy any more. */
static bool descend(const settling *self, double *move)
{
    double step[FREEDOMS];
    find_newton_step(self, move, step);
    const double before = energy(self, move);
    for (int halving = 0; halving < HALVINGS; halving++) {
        double tried[FREEDOMS];
        for (int i = 0; i < FREEDOMS; i++)
            tried[i] = move[i] + ldexp(step[i], -halving);
        const double gain = before - energy(self, tried);
        if (gain > 0) {
            memcpy(move, tried, sizeof tried);
            return gain > SETTLED * SETTLED;
        }
    }
    return false;
}

/* Returns how far it turned. */
static double relax(settling *self, int round)
{
    /* Points that cross a cell's edge could rock it for ever, so later rounds are damped more. */
    const double damping = DAMPING * (round < ROUNDS / 2 ? 1 : 1 + round - ROUNDS / 2.0);
    const double limit = self->robot->differential_limit;
    self->damping[HEIGHT] = 1;
    self->damping[ROLL] = self->damping[PITCH] = damping;
    self->damping[ROCK] = fabs(self->at[ROCK]) < limit ? damping : 1e9;
    double move[FREEDOMS] = {0};
    for (int i = 0; i < NEWTON_STEPS && descend(self, move);)
        i++;
    const double turn = fmax(fabs(move[ROLL]), fmax(fabs(move[PITCH]), fabs(move[ROCK])));
    for (int i = 0; i < FREEDOMS; i++)
        self->at[i] += move[i] * fmin(1, WIDEST_TURN / turn);
    self->at[ROCK] = trv_clamp(self->at[ROCK], -limit, limit);
    return turn;
}

static bool settle(settling *self)
{
    for (int round = 0; round < ROUNDS; round++) {
        feel_ground(self);
        if (self->spring_count == 0 ||
            fmax(fabs(self->at[ROLL]), fabs(self->at[PITCH])) > OVERTURNED)
            return false;
        if (relax(self, round) < SETTLED)
            break;
    }
    feel_ground(self);
    self->at[HEIGHT] += SINKAGE / 2;
    return self->spring_count > 0;
}

static void write_point(double *xyz, trv_vec point)
{
    xyz[0] = point.x;
    xyz[1] = point.y;
    xyz[2] = point.z;
}

static void find_margins(const settling *self, trv_rest *rest)
{
    const trv_frame body = trv_frame_from_pose(&rest->pose);
    const trv_vec centre = trv_vec_from(rest->centre_of_mass);
    const double rock[2] = {cos(self->at[ROCK]), sin(self->at[ROCK])};
    trv_vec points[TRV_UNDERSIDE_POINTS];
    size_t count = 0;
    for (size_t i = 0; i < self->underside.count; i++) {
        points[count] = trv_point_to_parent(&body, rocked(self, i, rock));
        const double ground = ground_at(self, points[count]);
        const bool touches = points[count].z - ground < TOUCHING;
        points[count].z = fmin(points[count].z, ground);
        count += touches;
    }
    count = trv_support_wrap(points, count);
    count = rest->contact_count = trv_support_trim(points, count, TOUCHING, TRV_MAX_CONTACTS);
    rest->margin = count > 2 ? INFINITY : 0;
    for (int way = 0; way < 4; way++)
        rest->margins[way] = count > 2 ? INFINITY : 0;
    for (size_t i = 0; i < count; i++) {
        const trv_vec edge = trv_sub(points[(i + 1) % count], points[i]);
        const double margin = trv_edge_margin(centre, points[i], points[(i + 1) % count]);
        const long way = lround((atan2(-edge.x, edge.y) - self->yaw) / (TRV_PI / 2) + 8) % 4;
        rest->margins[way] = fmin(rest->margins[way], margin);
        rest->margin = fmin(rest->margin, margin);
        write_point(rest->contacts[i], points[i]);
    }
}

static void lower(settling *self, const trv_robot *robot, const trv_state *state,
                  const double *arm_tip, trv_rest *rest)
{
    self->robot = trv_robot_get_config(robot);
    self->centre = trv_centre_of_mass(robot, arm_tip);
    self->x = state->pose.position[0];
    self->y = state->pose.position[1];
    self->at[HEIGHT] = state->pose.position[2];
    trv_pose_angles(&state->pose, &self->at[ROLL], &self->at[PITCH], &self->yaw);
    trv_underside_lay(&self->underside, self->robot, state->flippers);
    const bool rests = settle(self);
    rest->pose = pose_of(self);
    rest->differential = self->at[ROCK];
    rest->unseen = (double)self->unseen / (double)self->underside.count;
    const trv_frame body = trv_frame_from_pose(&rest->pose);
    write_point(rest->centre_of_mass, trv_point_to_parent(&body, self->centre));
    if (rests)
        find_margins(self, rest);
}

static const trv_rest no_rest = {sizeof no_rest, .margin = NAN, .margins = {NAN, NAN, NAN, NAN}};

trv_rest trv_terrain_rest(const trv_terrain *terrain, const trv_robot *robot,
                          const trv_state *state)
{
    trv_rest rest = no_rest;
    lower(&(settling){.terrain = terrain}, robot, state, NULL, &rest);
    return rest;
}

static trv_status find_rest(const trv_map *map, const trv_state *state, const double *arm_tip,
                            trv_rest *rest)
{
    trv_state now;
    const trv_status status = trv_grid_read_state(state, &now);
    if (status != TRV_OK)
        return status;
    for (int i = 0; i < TRV_FLIPPERS; i++)
        if (!isfinite(now.flippers[i]))
            return trv_set_error(TRV_ERR_ARGUMENT, "rest: flippers[%d] is %g", i, now.flippers[i]);
    if (arm_tip && !isfinite(trv_norm(trv_vec_from(arm_tip))))
        return trv_set_error(TRV_ERR_ARGUMENT, "rest: the arm's tip is not finite");
    lower(&(settling){.map = map}, map->robot, &now, arm_tip, rest);
    return TRV_OK;
}

trv_status trv_map_rest(const trv_map *map, const trv_state *state, const double *arm_tip,
                        trv_rest *rest)
{
    trv_rest ours = no_rest;
    const trv_status status =
        map ? find_rest(map, state, arm_tip, &ours) : trv_null_argument(__func__, "map");
    const trv_status written = TRV_WRITE(trv_rest, contacts, &ours, rest);
    return written != TRV_OK ? written : status;
}
