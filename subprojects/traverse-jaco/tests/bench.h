/* The adapter and the double together, in virtual time. Each test file defines add_tests(). */
#ifndef JACO_TESTS_BENCH_H
#define JACO_TESTS_BENCH_H

#include <check.h>
#include <kinova_double.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <traverse/jaco.h>

#define FLOOR (-0.0705) /* in Niftibot's frame */
#define RUNNER_TIMEOUT 40.0
#define DEGREE (M_PI / 180)

/* A plane through `point`, which levels off 8 cm above and below it. */
typedef struct bench_ground {
    double point[3];
    double slope[2];
    double wall_x; /* beyond it the ground is 2 m high; 0 for no wall */
} bench_ground;

typedef struct test_bench {
    kinova_double_setup setup;
    trv_jaco_config config;
    bench_ground ground;
    trv_jaco *jaco;
    trv_arm_adapter arm;
    double time, next_poll;
    uint64_t random;
    bool silent;           /* the caller has stopped polling */
    trv_arm_report report; /* of the latest poll */
    int errors;            /* polls that failed */
    double error_time;     /* of the first, as is `error` */
    char error[TRV_JACO_CAUSE_SIZE];
} test_bench;

void add_tests(TCase *tests);

/* Fills in the settings, with no ground in reach. Change them, then open. */
void bench_init(test_bench *bench, uint64_t seed);
trv_status bench_try_open(test_bench *bench);
void bench_open(test_bench *bench);
void bench_open_stowed(test_bench *bench);
trv_status bench_close(test_bench *bench);

/* Cycles at 100 Hz and polls at 10 Hz, also while a call blocks. */
void bench_run(test_bench *bench, double seconds);
void bench_poll(test_bench *bench);

/* These run until the motion has ended, and give the time that it took. */
double bench_finish(test_bench *bench);
double bench_touch(test_bench *bench, const double from[3], const double to[3]);
double bench_stow(test_bench *bench);

/* The stroke through a point that the runner would ask for. False if it would ask for none. */
bool bench_aim(const test_bench *bench, const double point[3], const double down[3], double from[3],
               double to[3]);

trv_jaco_health bench_state(const test_bench *bench);
double bench_uniform(test_bench *bench, double least, double most);
double distance_between(const double a[3], const double b[3]);

#define assert_ok(call) ck_assert_msg((call) == TRV_OK, "%s: %s", #call, trv_last_error())

/* The call fails with this status, and its message holds these words. */
#define assert_fails(call, status, words)                                                          \
    ck_assert_msg((call) == (status) && strstr(trv_last_error(), words), "%s: %s", #call,          \
                  trv_last_error())

#define assert_mentions(text, words)                                                               \
    ck_assert_msg(strstr(text, words), "'%s' lacks '%s'", text, words)

#endif
