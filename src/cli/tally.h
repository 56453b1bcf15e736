/* An evaluation, summed up as the tables that `evaluate` prints. */
#ifndef TRV_CLI_TALLY_H
#define TRV_CLI_TALLY_H

#include "cli/output.h"
#include <traverse/evaluate.h>

/* The counts of courses, a row for each controller, and a row for each family. */
json_t *cli_tally(const trv_evaluation *evaluation);

/* A row for each course, with every controller's outcome. */
json_t *cli_tally_trials(const trv_evaluation *evaluation);

#endif
