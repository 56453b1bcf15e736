/* What the commands keep of a run, simulated or replayed: its changes, and a trace to draw. */
#ifndef TRV_CLI_HISTORY_H
#define TRV_CLI_HISTORY_H

#include "cli/output.h"
#include <traverse/picture.h>

enum { CLI_TITLE_SIZE = 512 };

/* The world z of the ground at a point; NaN if unknown. */
typedef double (*cli_ground_fn)(const void *source, double x, double y);

typedef struct cli_history {
    trv_trace *trace;
    json_t *postures; /* names, in the order that they were taken */
    json_t *changes;  /* a row for each step whose verdict, reason or posture is new */
    json_t *felt;     /* a row for each touch that has ended */
    trv_decision last;

    const trv_robot *robot;
    cli_ground_fn ground;
    const void *ground_source;
    double x, y, yaw;  /* the latest valid pose; NaN before the first */
    double distance;   /* driven to there; reversing counts against it */
    long sampled[2];   /* the ground is sampled from the first index up to the second */
    double start_time; /* NaN before the first step */
} cli_history;

/* `robot` and `source` must outlive the steps. Release the history after failure too. */
trv_status cli_history_begin(cli_history *history, const trv_robot *robot, cli_ground_fn ground,
                             const void *source);
trv_status cli_history_add(cli_history *history, const trv_state *state,
                           const trv_decision *decision);
trv_status cli_history_add_touch(cli_history *history, const trv_touch *touch,
                                 const trv_state *state);

/* Adds the ground that lies ahead of where the run ended. */
trv_status cli_history_end(cli_history *history);
void cli_history_release(cli_history *history);

#endif
