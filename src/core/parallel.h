/* Numbered tasks, shared out among threads. */
#ifndef TRV_CORE_PARALLEL_H
#define TRV_CORE_PARALLEL_H

#include <traverse/base.h>

typedef struct trv_parallel {
    size_t tasks;
    trv_status (*run)(void *user, size_t task);
    void *user;
    size_t threads;           /* the calling one among them; 0 is one for each processor */
    trv_progress_fn progress; /* may be NULL; called on the calling thread, between its tasks */
    void *progress_user;
    const char *stage;
} trv_parallel;

/* Runs each task once, and starts no more after a failure or a cancellation. The status and message
 * are those of the lowest task that failed. A thread that cannot start leaves its work to others.
 */
trv_status trv_parallel_run(const trv_parallel *job);

#endif
