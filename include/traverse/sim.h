#ifndef TRV_SIM_H
#define TRV_SIM_H

#include <traverse/path.h>
#include <traverse/runner.h>
#include <traverse/surveyor.h>

TRV_BEGIN_DECLS

/* libtraverse-sim: courses, the physics simulator and whole runs. */

/** Ground to drive on, with a start, a distance to cover and a friction. Immutable. */
typedef struct trv_course trv_course;

/** The name of a family of standard courses, such as "stairs_up"; NULL past the last. */
TRV_API const char *trv_course_family(size_t index);

/** What lies under a patch that returns no lidar. */
typedef enum trv_hidden {
    TRV_HIDES_NO_HAZARD = 0,
    TRV_HIDES_HAZARD = 1,
    TRV_HIDES_SMALL_HAZARD = 2, /**< One that may lie between two touches. */
} trv_hidden;

/** The name of a family of courses with such a patch, such as "blind_pit"; NULL past the last.
 *  `hidden` may be NULL. */
TRV_API const char *trv_course_blind_family(size_t index, trv_hidden *hidden);

/** The name of a fixed course, such as "flat", "stairs" or "foil"; NULL past the last. */
TRV_API const char *trv_course_preset_name(size_t index);

typedef struct trv_course_config {
    size_t size;
    /** A fixed course, or a family from which `seed` draws a course; or "arena", which is for
     *  trv_sim_survey(). */
    const char *name;
    uint64_t seed;
    /** In place of `name`: any terrain. Unknown cells return no lidar, and are solid at the nearest
     *  known height. Not retained. */
    const trv_terrain *terrain;
    double start[3]; /**< x, y, yaw. Default NaN: the named course's own. */
    double distance; /**< To cover along the first heading. Default NaN: likewise. */
    double friction; /**< Of the belts. Default NaN: a family's own, else 0.8. */
    double blind[4]; /**< x0, y0, x1, y1 of a patch that returns no lidar. Default NaN: its own. */
    /** To follow in place of the straight line. `distance` is then its length, and `start` by
     *  default its first point and direction. Default NULL. It is copied. */
    const trv_path *route;
    void *reserved; /**< NULL. */
} trv_course_config;

TRV_API trv_status trv_course_config_init(trv_course_config *config, size_t size);
TRV_API trv_status trv_course_create(const trv_course_config *config, trv_course **out);
TRV_API void trv_course_destroy(trv_course *course);

/** The configuration with every default resolved; it lives as long as the course. */
TRV_API const trv_course_config *trv_course_get_config(const trv_course *course);

/** The true height of the ground; NaN outside the course. */
TRV_API double trv_course_height(const trv_course *course, double x, double y);

/** Draws a walled arena of 14 m by 9 m with 2 or 3 `levels`, 0.5 to 1 m apart. Stairs and ramps
 *  join each to the next, and there are pillars, platforms and banks. */
TRV_API trv_status trv_arena_generate(uint64_t seed, size_t levels, trv_terrain **out);

/** A robot on a course. */
typedef struct trv_sim trv_sim;

typedef enum trv_outcome {
    TRV_RUNNING = 0,
    TRV_CROSSED = 1,
    TRV_STOPPED = 2, /**< The commands brought it to rest. */
    TRV_STUCK = 3,
    TRV_TIPPED = 4,      /**< Roll or pitch past 70 degrees. */
    TRV_HARD_IMPACT = 5, /**< Past the robot's max_impact. */
} trv_outcome;

/** "running", "crossed", "stopped", "stuck", "tipped" or "hard_impact". */
TRV_API const char *trv_outcome_name(trv_outcome outcome);

/** Physics that is three times as fast as the default, and close enough to learn from. */
#define TRV_COARSE_TIME_STEP 0.01
#define TRV_COARSE_ITERATIONS 20

typedef struct trv_sim_config {
    size_t size;
    uint64_t seed;      /**< For the noise of lidar, pose and arm, and a perturbed start. */
    double time_step;   /**< Default 0.005. */
    size_t iterations;  /**< Of the contact solver. Default 50. */
    double pose_noise;  /**< Standard deviation of each reported coordinate. Default 0.005. */
    double angle_noise; /**< Standard deviation of each reported angle. Default 0.005. */
    double dropout;     /**< Share of the rays that return nothing. Default 0.05. */
    double flippers[TRV_FLIPPERS]; /**< At the start. Default NaN: the robot's posture V. */
    const char *strategy;          /**< Of trv_sim_run()'s touches. Default NULL: the default. */
    double touch_noise;    /**< Standard deviation of each felt coordinate. Default 0.005. */
    double touch_failures; /**< Share of the touches that fail or report nonsense. Default 0.05. */
    double arm_endurance;  /**< Time out of its stowed pose until it is too hot. Default 600. */
    double mass_error;     /**< Share by which mass and its centre are off. Default 0. */
    double delay;          /**< From a command to the motors. Default 0. */
    double drift; /**< Of the reported position per metre driven, in one direction. Default 0. */
    trv_arm_condition arm; /**< At the start. Default TRV_ARM_READY. */
    uint32_t reserved;     /**< Zero. */
} trv_sim_config;

/** How a run has gone so far. */
typedef struct trv_sim_result {
    size_t size;
    double time;
    double distance; /**< Along the first heading, or the route. */
    double peak_pitch;
    double peak_roll;
    double peak_impact;
    trv_outcome outcome;
    uint32_t touches; /**< Begun, whatever came of them. */
} trv_sim_result;

TRV_API trv_status trv_sim_config_init(trv_sim_config *config, size_t size);

/** Settles the robot at the start. `course` must outlive the simulator. `config` may be NULL. */
TRV_API trv_status trv_sim_create(const trv_robot *robot, const trv_course *course,
                                  const trv_sim_config *config, trv_sim **out);
TRV_API void trv_sim_destroy(trv_sim *sim);

/** Follows the command's track speeds, flipper angles and torque limits for `duration`. A NULL
 *  `command` stands for what the base adapter was last told. */
TRV_API trv_status trv_sim_step(trv_sim *sim, const trv_command *command, double duration);

/** The simulated robot as hardware for a runner, valid as long as `sim`. Time passes only in
 *  trv_sim_step(). The second fails for a robot without an arm. */
TRV_API trv_status trv_sim_base_adapter(trv_sim *sim, trv_base_adapter *adapter);
TRV_API trv_status trv_sim_arm_adapter(trv_sim *sim, trv_arm_adapter *adapter);

/** What the robot's sensors report, with noise; and the truth, which no controller may see. */
TRV_API trv_status trv_sim_state(const trv_sim *sim, trv_state *state);
TRV_API trv_status trv_sim_true_state(const trv_sim *sim, trv_state *state);

/** Takes a scan with one of the robot's sensors. The view is valid until the next scan. */
TRV_API trv_status trv_sim_scan(trv_sim *sim, size_t sensor, trv_cloud *cloud);

/** What an operator would ask for to hold the course's line at cruise speed; on a route, what a
 *  trv_follower asks for. */
TRV_API trv_status trv_sim_request(const trv_sim *sim, trv_request *request);

TRV_API trv_status trv_sim_get_result(const trv_sim *sim, trv_sim_result *result);

/** Hears all that happens in a run. A slot may be NULL; a failure ends the run. */
typedef struct trv_sim_observer {
    size_t size;
    void *user;
    /** The state that was given to trv_map_assume_ground(). */
    trv_status (*start)(void *user, const trv_state *state);
    trv_status (*scan)(void *user, const trv_cloud *cloud, const trv_state *state);
    trv_status (*step)(void *user, const trv_state *state, const trv_request *request,
                       const trv_command *command, const trv_decision *decision);
    /** A touch has ended, stored or dropped. The step that learned of it follows. */
    trv_status (*touch)(void *user, const trv_touch *touch, const trv_state *state);
} trv_sim_observer;

/** Drives a course to its outcome. `controller` is "auto" or "learned", which need `model` and use
 * the arm of `robot` if it has one, or "geometric", or "fixed:" and a posture's name, which drives
 * without the gate. `config` and `observer` may be NULL. */
TRV_API trv_status trv_sim_run(const trv_robot *robot, const trv_model *model,
                               const char *controller, const trv_course *course,
                               const trv_sim_config *config, const trv_sim_observer *observer,
                               trv_sim_result *result);

/** How the exploration of a course went. */
typedef struct trv_survey_result {
    size_t size;
    /** The share that the map shows, in blocks of 0.1 m, of the ground that returns lidar and is
     * joined to the start by steps which the robot can climb. */
    double coverage;
    double driven;
    trv_survey_status status; /**< The surveyor's last. */
    uint32_t stops;
} trv_survey_result;

/** Explores a course that it does not know with the whole stack: a surveyor, a follower, and the
 *  "auto" controller with the arm. It ends when the surveyor does, with the outcome "stopped", or
 * when it is unsafe. `config` and `observer` may be NULL. The map is the one that the robot has
 * made. */
TRV_API trv_status trv_sim_survey(const trv_robot *robot, const trv_model *model,
                                  const trv_course *course, const trv_sim_config *config,
                                  const trv_sim_observer *observer, trv_sim_result *run,
                                  trv_survey_result *result, trv_map **out);

TRV_END_DECLS

#endif
