#include "sim/pool.h"
#include "core/check.h"
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { REPORT_NS = 20000000 };

/* In memory that the workers share with their parent. */
typedef struct board {
    atomic_size_t next;
    atomic_size_t done;
    atomic_int failure;
    char message[TRV_MESSAGE_SIZE];
    max_align_t results[];
} board;

/* A pool whose tasks run on the calling thread. */
typedef struct solo {
    const trv_pool *pool;
    size_t done;
    int64_t next_report;
} solo;

/* Set only while one of its tasks runs, so that no drive needs to know who waits for it. */
static _Thread_local solo *running_here;

static trv_status report(const trv_pool *pool, size_t done)
{
    trv_stage stage = pool->stage;
    return trv_report_progress(trv_stage_report, &stage, stage.name,
                               (double)done / (double)pool->tasks);
}

static int64_t nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

trv_status trv_pool_pulse(void)
{
    solo *self = running_here;
    if (!self || nanoseconds() < self->next_report)
        return TRV_OK;
    running_here = NULL; /* the callback may run a simulator of its own */
    const trv_status status = report(self->pool, self->done);
    self->next_report = nanoseconds() + REPORT_NS;
    running_here = self;
    return status;
}

static trv_status run_here(const trv_pool *pool, char *results)
{
    solo *const outer = running_here;
    solo self = {.pool = pool};
    trv_status status = TRV_OK;
    memset(results, 0, pool->tasks * pool->result_size);
    while (self.done < pool->tasks && status == TRV_OK) {
        running_here = &self;
        status = pool->run(pool->user, self.done, results + self.done * pool->result_size);
        running_here = outer;
        if (status == TRV_OK)
            status = report(pool, ++self.done);
    }
    return status;
}

static void work(const trv_pool *pool, board *shared, pid_t parent)
{
    while (atomic_load(&shared->failure) == TRV_OK && getppid() == parent) {
        const size_t task = atomic_fetch_add(&shared->next, 1);
        if (task >= pool->tasks)
            return;
        const trv_status status =
            pool->run(pool->user, task, (char *)shared->results + task * pool->result_size);
        int none = TRV_OK;
        if (status == TRV_OK)
            atomic_fetch_add(&shared->done, 1);
        else if (atomic_compare_exchange_strong(&shared->failure, &none, (int)status))
            snprintf(shared->message, sizeof shared->message, "%s", trv_last_error());
    }
}

static trv_status supervise(const trv_pool *pool, board *shared, pid_t *children, size_t running)
{
    trv_status status = TRV_OK;
    while (running > 0) {
        nanosleep(&(struct timespec){.tv_nsec = REPORT_NS}, NULL);
        if (status == TRV_OK)
            status = report(pool, atomic_load(&shared->done));
        for (size_t i = running; i-- > 0;) {
            /* A host that ignores SIGCHLD reaps for us, and then this fails. */
            if (waitpid(children[i], NULL, WNOHANG) != 0)
                children[i] = children[--running];
            else if (status != TRV_OK)
                kill(children[i], SIGKILL);
        }
    }
    if (status == TRV_OK && atomic_load(&shared->failure) != TRV_OK)
        return trv_set_error((trv_status)atomic_load(&shared->failure), "%s", shared->message);
    if (status == TRV_OK && atomic_load(&shared->done) != pool->tasks)
        return trv_set_error(TRV_ERR_SYSTEM, "a worker process died while %s", pool->stage.name);
    return status;
}

static trv_status run_forked(const trv_pool *pool, size_t workers, board *shared)
{
    pid_t children[TRV_MAX_WORKERS];
    const pid_t parent = getpid();
    size_t started = 0;
    while (started < workers && (children[started] = fork()) >= 0) {
        if (children[started] == 0) {
            running_here = NULL;
            work(pool, shared, parent);
            _exit(0); /* a copy of the host must not run the host's exit handlers */
        }
        started++;
    }
    if (started == 0)
        return trv_set_error(TRV_ERR_SYSTEM, "cannot start a worker process: %s", strerror(errno));
    return supervise(pool, shared, children, started);
}

trv_status trv_pool_run(const trv_pool *pool, void *results)
{
    size_t workers = pool->workers ? pool->workers : (size_t)sysconf(_SC_NPROCESSORS_ONLN);
    workers = workers < pool->tasks ? workers : pool->tasks;
    if (workers <= 1)
        return run_here(pool, results);

    const size_t bytes = pool->tasks * pool->result_size;
    board *shared = mmap(NULL, sizeof *shared + bytes, PROT_READ | PROT_WRITE,
                         MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return trv_no_memory("the workers' results");
    const trv_status status =
        run_forked(pool, workers < TRV_MAX_WORKERS ? workers : TRV_MAX_WORKERS, shared);
    if (status == TRV_OK)
        memcpy(results, shared->results, bytes);
    munmap(shared, sizeof *shared + bytes);
    return status;
}
