/* Drives a real Niftibot with its JACO. Without --move it is a dry run: it reads, decides and
 * prints, and sends no command.
 *
 * Your joystick, localisation and lidar write lines to its standard input:
 *
 *   step SPEED YAW_RATE X Y Z ROLL PITCH YAW    ten times a second, with the robot's pose
 *   scan X Y Z ROLL PITCH YAW FILE.pcd          a cloud in the frame of a sensor with this pose
 *   health                                      prints what the adapters know
 *
 * If the steps pause for 0.15 s, the adapters' watchdogs stop the robot and the program ends; so
 * keep each scan small enough to load in 50 ms. Your robot's own settings go into main(). */
#include <getopt.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <traverse/jaco.h>
#include <traverse/niftibot.h>
#include <traverse/points.h>
#include <traverse/traverse.h>

static const char usage[] = "Usage: niftibot_drive [--move] [--check] [--no-arm] [--device PATH]\n"
                            "                      [--rover-library FILE] [--kinova-library FILE]\n"
                            "--check runs the adapters' conformance checks in place of driving.\n";

typedef struct program {
    trv_niftibot_config base_config;
    trv_jaco_config arm_config;
    bool move, check, no_arm;

    trv_niftibot *niftibot;
    trv_jaco *jaco;
    trv_base_adapter base;
    trv_arm_adapter arm;
    trv_model *model;
    trv_map *map;
    trv_controller *controller;
    trv_runner *runner;
    trv_runner_report report; /* its state is NULL until a step has succeeded */
} program;

static volatile sig_atomic_t interrupted;

static void interrupt(int number)
{
    (void)number;
    interrupted = 1;
}

/* The tracks would run on if this process died or slept, so signals must lead to closing. */
static sigset_t catch_signals(void)
{
    const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGTSTP};
    sigset_t caught;
    sigemptyset(&caught);
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        sigaction(endings[i], &(struct sigaction){.sa_handler = interrupt}, NULL);
        sigaddset(&caught, endings[i]);
    }
    return caught;
}

/* Without a time, the runner and the conformance checks stop the robot and fail. */
static double now(void *user)
{
    (void)user;
    if (interrupted)
        return NAN;
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void sleep_for(void *user, double seconds)
{
    (void)user;
    nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * seconds)}, NULL);
}

static void tell(void *user, const char *check, const char *fault)
{
    (void)user;
    printf("%-50s %s\n", check, fault ? fault : "ok");
}

static bool parse(program *self, int count, char **arguments)
{
    static const struct option options[] = {
        {"move", no_argument, NULL, 'm'},
        {"check", no_argument, NULL, 'c'},
        {"no-arm", no_argument, NULL, 'n'},
        {"device", required_argument, NULL, 'd'},
        {"rover-library", required_argument, NULL, 'r'},
        {"kinova-library", required_argument, NULL, 'k'},
        {0},
    };
    for (int option; (option = getopt_long(count, arguments, "", options, NULL)) != -1;) {
        if (option == '?')
            return false;
        self->move |= option == 'm';
        self->check |= option == 'c';
        self->no_arm |= option == 'n';
        self->base_config.device = option == 'd' ? optarg : self->base_config.device;
        self->base_config.library = option == 'r' ? optarg : self->base_config.library;
        self->arm_config.library = option == 'k' ? optarg : self->arm_config.library;
    }
    self->base_config.dry_run = !self->move;
    self->arm_config.dry_run = !self->move;
    return optind == count;
}

/* In these functions, every status but TRV_OK is true. */
static bool opening_fails(program *self)
{
    trv_runner_config wiring;
    trv_runner_config_init(&wiring, sizeof wiring);
    wiring.base = &self->base;
    wiring.arm = self->no_arm ? NULL : &self->arm;
    return trv_model_preset("niftibot", &self->model) ||
           trv_map_create(trv_model_robot(self->model), NULL, &self->map) ||
           trv_controller_create(self->model, NULL, &self->controller) ||
           trv_niftibot_open(&self->base_config, &self->niftibot) ||
           trv_niftibot_adapter(self->niftibot, &self->base) ||
           (wiring.arm && (trv_jaco_open(&self->arm_config, &self->jaco) ||
                           trv_jaco_adapter(self->jaco, &self->arm))) ||
           trv_runner_create(self->controller, self->map, &wiring, &self->runner);
}

static bool checks_fail(const program *self)
{
    trv_conformance_config config;
    trv_conformance_config_init(&config, sizeof config);
    config.robot = trv_model_robot(self->model);
    config.clock = now;
    config.wait = sleep_for;
    config.hear = tell;
    config.may_move = self->move;
    /* The arm comes first, since the base must not drive with it out. */
    return (self->jaco && trv_check_arm_adapter(&self->arm, &config)) ||
           trv_check_base_adapter(&self->base, &config);
}

/* Returns what follows the numbers, or NULL if there are too few. */
static const char *read_numbers(const char *text, double *numbers, int count)
{
    for (int i = 0; i < count; i++) {
        char *end = NULL;
        numbers[i] = strtod(text, &end);
        if (end == text)
            return NULL;
        text = end;
    }
    return text + strspn(text, " \t");
}

static trv_pose pose_of(const double numbers[6])
{
    return trv_pose_from_angles(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4],
                                numbers[5]);
}

static bool step_fails(program *self, const double numbers[8])
{
    const trv_request request = {
        .size = sizeof request, .speed = numbers[0], .yaw_rate = numbers[1]};
    const trv_pose pose = pose_of(numbers + 2);
    const bool first = !self->report.state;
    trv_runner_report report = {.size = sizeof report};
    if (trv_runner_step(self->runner, now(NULL), &pose, &request, &report))
        return true;
    self->report = report;
    printf("%s %s %.2f %.2f\n", trv_verdict_name(report.decision->verdict),
           trv_reason_name(report.decision->reason), report.command->speed,
           report.command->yaw_rate);
    return first && trv_map_assume_ground(self->map, report.state);
}

static bool scan_fails(program *self, const double numbers[6], const char *path)
{
    const trv_pose sensor = pose_of(numbers);
    trv_points *points = NULL;
    trv_cloud cloud = {.size = sizeof cloud};
    bool failed = trv_points_load(path, &points) || trv_points_view(points, &cloud);
    cloud.sensor_pose = &sensor;
    cloud.time = self->report.state->time;
    failed = failed || trv_map_insert(self->map, &cloud, self->report.state, NULL);
    trv_points_destroy(points);
    return failed;
}

static bool telling_health_fails(const program *self)
{
    trv_niftibot_health base = {.size = sizeof base};
    trv_jaco_health arm = {.size = sizeof arm};
    if (trv_niftibot_get_health(self->niftibot, &base) ||
        (self->jaco && trv_jaco_get_health(self->jaco, &arm)))
        return true;
    printf("base: round trip %.1f ms, emergency stop %d, battery %.0f%% %s\n",
           1000 * base.round_trip, base.emergency_stop, 100 * base.battery_level, base.cause);
    const trv_state *state = self->report.state;
    if (state)
        printf("flippers: %.2f %.2f %.2f %.2f, differential %.3f\n", state->flippers[0],
               state->flippers[1], state->flippers[2], state->flippers[3], state->differential);
    if (self->jaco)
        printf("arm: tip %.3f %.3f %.3f, torques %.1f %.1f %.1f, %.0f C %s\n", arm.tip[0],
               arm.tip[1], arm.tip[2], arm.torques[0], arm.torques[1], arm.torques[2],
               arm.temperature, arm.cause);
    return false;
}

/* Any failure ends the program, and closing stops the robot. */
static bool driving_fails(program *self)
{
    char line[1024];
    bool failed = false;
    while (!failed && !interrupted && fgets(line, sizeof line, stdin)) {
        double numbers[8];
        const char *path = NULL;
        line[strcspn(line, "\r\n")] = '\0';
        if (strncmp(line, "step ", 5) == 0 && read_numbers(line + 5, numbers, 8))
            failed = step_fails(self, numbers);
        else if (strncmp(line, "scan ", 5) == 0 && (path = read_numbers(line + 5, numbers, 6)))
            failed = self->report.state && scan_fails(self, numbers, path);
        else if (strcmp(line, "health") == 0)
            failed = telling_health_fails(self);
        else
            failed = trv_set_error(TRV_ERR_FORMAT, "'%s' is not step, scan or health", line);
        fflush(stdout);
    }
    return failed;
}

static bool is_told(bool failure)
{
    if (failure)
        fprintf(stderr, "%s\n", trv_last_error());
    return failure;
}

int main(int count, char **arguments)
{
    program self = {.base.size = sizeof self.base, .arm.size = sizeof self.arm};
    trv_niftibot_config_init(&self.base_config, sizeof self.base_config);
    trv_jaco_config_init(&self.arm_config, sizeof self.arm_config);
    if (!parse(&self, count, arguments)) {
        fputs(usage, stderr);
        return 2;
    }
    /* The adapters' threads inherit the mask, so that a signal wakes this one. */
    const sigset_t caught = catch_signals();
    pthread_sigmask(SIG_BLOCK, &caught, NULL);
    bool failed = opening_fails(&self);
    pthread_sigmask(SIG_UNBLOCK, &caught, NULL);
    failed = is_told(failed || (self.check ? checks_fail(&self) : driving_fails(&self)));
    trv_runner_destroy(self.runner);
    failed |= is_told(trv_niftibot_close(self.niftibot));
    failed |= is_told(trv_jaco_close(self.jaco));
    if (interrupted)
        fputs("interrupted\n", stderr);
    trv_controller_destroy(self.controller);
    trv_map_destroy(self.map);
    trv_model_destroy(self.model);
    return failed;
}
