#include "core/parallel.h"
#include "core/check.h"
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

enum { MAX_THREADS = 256 };

typedef struct crew {
    const trv_parallel *job;
    pthread_mutex_t lock; /* guards all below */
    size_t started;
    size_t finished;
    trv_status status;
    size_t failed_task;
    char message[TRV_MESSAGE_SIZE]; /* trv_last_error() does not leave its thread */
} crew;

static void record_failure(crew *team, size_t task, trv_status status)
{
    pthread_mutex_lock(&team->lock);
    if (team->status == TRV_OK || task < team->failed_task) {
        team->status = status;
        team->failed_task = task;
        snprintf(team->message, sizeof team->message, "%s", trv_last_error());
    }
    pthread_mutex_unlock(&team->lock);
}

/* False if no task was left to take. */
static bool run_next(crew *team, size_t *finished)
{
    pthread_mutex_lock(&team->lock);
    const size_t task = team->started;
    const bool taken = team->status == TRV_OK && task < team->job->tasks;
    team->started += taken;
    pthread_mutex_unlock(&team->lock);
    if (!taken)
        return false;

    const trv_status status = team->job->run(team->job->user, task);
    if (status != TRV_OK) {
        record_failure(team, task, status);
        return false;
    }
    pthread_mutex_lock(&team->lock);
    *finished = ++team->finished;
    pthread_mutex_unlock(&team->lock);
    return true;
}

static void *work(void *team)
{
    size_t finished = 0;
    while (run_next(team, &finished))
        continue;
    return NULL;
}

static trv_status report(const trv_parallel *job, double fraction)
{
    return trv_report_progress(job->progress, job->progress_user, job->stage, fraction);
}

static void work_and_report(crew *team)
{
    const trv_parallel *job = team->job;
    size_t finished = 0;
    while (run_next(team, &finished) && finished < job->tasks) {
        const trv_status status = report(job, (double)finished / (double)job->tasks);
        if (status != TRV_OK)
            record_failure(team, job->tasks, status);
    }
}

static size_t thread_count(const trv_parallel *job)
{
    size_t threads = job->threads;
    if (threads == 0) {
        const long processors = sysconf(_SC_NPROCESSORS_ONLN);
        threads = processors > 0 ? (size_t)processors : 1;
    }
    threads = threads < job->tasks ? threads : job->tasks;
    return threads < MAX_THREADS ? threads : MAX_THREADS;
}

trv_status trv_parallel_run(const trv_parallel *job)
{
    const trv_status status = report(job, 0);
    if (status != TRV_OK)
        return status;

    crew team = {.job = job, .lock = PTHREAD_MUTEX_INITIALIZER};
    pthread_t others[MAX_THREADS];
    const size_t threads = thread_count(job);
    size_t running = 0;
    while (running + 1 < threads && pthread_create(&others[running], NULL, work, &team) == 0)
        running++;
    work_and_report(&team);
    for (size_t i = 0; i < running; i++)
        pthread_join(others[i], NULL);
    pthread_mutex_destroy(&team.lock);

    if (team.status != TRV_OK)
        return trv_set_error(team.status, "%s", team.message);
    return report(job, 1);
}
