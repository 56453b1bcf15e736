/* A progress bar on standard error, drawn only if that is a terminal. */
#ifndef TRV_CLI_PROGRESS_H
#define TRV_CLI_PROGRESS_H

#include <traverse/base.h>

typedef struct cli_progress {
    bool visible;
    double started;
    double drawn;
} cli_progress;

cli_progress cli_progress_begin(void);

/* A trv_progress_fn, whose `user` is a cli_progress. It never cancels. */
bool cli_progress_update(void *user, const char *stage, double fraction);

double cli_progress_elapsed(const cli_progress *progress);

/* Wipes the bar; call it before printing. A later update draws it again. */
void cli_progress_end(const cli_progress *progress);

#endif
