/* The adapter and the double in virtual time. The cycle runs on the test's thread; the watch and
 * the caller take their turns whenever time passes, as threads of their own would. */
#ifndef NIFTIBOT_TESTS_BENCH_H
#define NIFTIBOT_TESTS_BENCH_H

#include "suite.h"

typedef struct test_bench {
    rover_settings settings;
    trv_niftibot_config config;
    trv_niftibot *robot;
    trv_base_adapter base;
    double now;

    void (*caller)(void); /* runs at 10 Hz; by default it reads the state and nothing else */
    double call_time;     /* of its latest turn */
    char error[512];      /* the first that the default caller or bench_drive() was given */

    void (*event)(void); /* runs once, at `event_time` */
    double event_time;

    double watch_time;
    bool watching;
} test_bench;

extern test_bench bench;

/* Writes the defaults, which a test may change before it opens the robot. */
void bench_prepare(void);
trv_status bench_try_open(void);
void bench_open(void);
trv_status bench_close(void);

/* Lets time pass with, and without, cycles. */
void bench_run(double seconds);
void bench_idle(double seconds);

/* A caller that drives at 0.3 and 0.2 m/s, and keeps changing the flippers' angles and limits. */
void bench_drive(void);

trv_state bench_state(void);
trv_niftibot_health bench_health(void);
void bench_set_speeds(double left, double right);
void bench_set_degrees(double front, double rear);

/* From 0 to 1, the same in every run. */
double bench_random(void);

#endif
