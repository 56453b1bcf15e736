#include "lifetime.h"
#include "cycle.h"
#include "fault.h"
#include "timing.h"
#include "watch.h"
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define CYCLE_PERIOD 0.02
#define WATCH_PERIOD 0.01
#define CLOSING_TIME 3.0

trv_niftibot *trv_handle_create(const trv_niftibot_config *config)
{
    trv_niftibot *robot = malloc(sizeof *robot);
    char *device = strdup(config->device);
    if (!robot || !device) {
        free(robot);
        free(device);
        return NULL;
    }
    *robot = (trv_niftibot){
        .config = *config,
        .device = device,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .orders = {.current_limits = {TRV_MOST_CURRENT, TRV_MOST_CURRENT}},
        .readings = {.time = NAN, .battery_time = NAN},
        .sent_limits = {NAN, NAN},
        .round_trip = NAN,
    };
    robot->config.library = robot->config.device = NULL; /* the caller's to free */
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&robot->changed, &monotonic);
    pthread_condattr_destroy(&monotonic);
    return robot;
}

void trv_handle_destroy(trv_niftibot *robot)
{
    trv_vendor_close(&robot->vendor);
    pthread_cond_destroy(&robot->changed);
    pthread_mutex_destroy(&robot->lock);
    free(robot->device);
    free(robot);
}

/* Takes over the lock. */
static void *end_thread(trv_niftibot *robot)
{
    const bool cleans_up = --robot->running_threads == 0 && robot->abandoned;
    pthread_cond_broadcast(&robot->changed);
    trv_unlock(robot);
    if (cleans_up)
        trv_handle_destroy(robot);
    return NULL;
}

static void *run_cycles(void *handle)
{
    trv_niftibot *robot = handle;
    trv_lock(robot);
    while (!robot->closing) {
        const struct timespec next = trv_deadline_in(CYCLE_PERIOD);
        trv_unlock(robot);
        trv_cycle_run(robot);
        trv_lock(robot);
        while (!robot->closing && !robot->orders.stop && trv_wait(robot, &next))
            ;
    }
    trv_unlock(robot);
    trv_cycle_park(robot);
    trv_lock(robot);
    robot->parked = true;
    return end_thread(robot);
}

static void *run_watch(void *handle)
{
    trv_niftibot *robot = handle;
    trv_lock(robot);
    while (!robot->parked) {
        trv_unlock(robot);
        trv_watch_run(robot);
        trv_lock(robot);
        const struct timespec next = trv_deadline_in(WATCH_PERIOD);
        while (!robot->parked && trv_wait(robot, &next))
            ;
    }
    return end_thread(robot);
}

trv_status trv_threads_start(trv_niftibot *robot)
{
    /* The program's signals must not interrupt librover's waits. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    robot->running_threads = 2;
    int error = pthread_create(&robot->threads[0], NULL, run_watch, robot);
    const bool watching = error == 0;
    if (watching)
        error = pthread_create(&robot->threads[1], NULL, run_cycles, robot);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (error == 0)
        return TRV_OK;
    if (watching) {
        trv_lock(robot);
        robot->parked = true;
        trv_unlock(robot);
        pthread_join(robot->threads[0], NULL);
    }
    return trv_set_error(TRV_ERR_SYSTEM, "niftibot: cannot start a thread: %s", strerror(error));
}

bool trv_threads_finish(trv_niftibot *robot)
{
    const pthread_t threads[2] = {robot->threads[0], robot->threads[1]};
    const struct timespec deadline = trv_deadline_in(CLOSING_TIME);
    trv_lock(robot);
    robot->closing = true;
    trv_order_stop(robot);
    while (robot->running_threads > 0 && trv_wait(robot, &deadline))
        ;
    const bool ended = robot->running_threads == 0;
    robot->abandoned = !ended;
    trv_unlock(robot);
    for (int i = 0; i < 2; i++) {
        if (ended)
            pthread_join(threads[i], NULL);
        else
            pthread_detach(threads[i]);
    }
    return ended;
}
