/* What `evaluate` says of the arm. Each function adds its fields to `result`. */
#ifndef TRV_CLI_TOUCHING_H
#define TRV_CLI_TOUCHING_H

#include "cli/options.h"
#include "cli/output.h"
#include <traverse/evaluate.h>

/* Compares the strategies that the model has. */
trv_status cli_compare_strategies(const trv_model *model, const trv_evaluation_config *config,
                                  json_t *result);

/* Drives the blind family that `config` names, those that hide what it names, or else all. */
trv_status cli_drive_blind(const trv_model *model, const trv_evaluation_config *config,
                           bool with_drives, json_t *result);

/* These two list names, and give NULL past the last. */
const char *cli_blind_family(size_t index);
const char *cli_hidden_name(size_t hidden);

#endif
