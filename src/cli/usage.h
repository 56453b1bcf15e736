/* Help, usage errors and the way out. */
#ifndef TRV_CLI_USAGE_H
#define TRV_CLI_USAGE_H

#include "cli/options.h"

enum { CLI_DONE = 0, CLI_BAD_INPUT = 1, CLI_BAD_USAGE = 2 };

/* Exits with `status`, or with 1 if standard output could not be written. */
_Noreturn void cli_exit(int status);

/* Prints the message and where to find help, and exits with 2. */
_Noreturn void cli_usage_error(const cli_call *call, const char *format, ...) TRV_PRINTF(2);

/* The usage error for a `word` that is no known `kind`. Suggests the nearest of `known`. */
_Noreturn void cli_unknown(const cli_call *call, const char *kind, const char *word,
                           const cli_list *known);

/* Returns if `word` is one of `known`; else as cli_unknown(). */
void cli_require_known(const cli_call *call, const char *kind, const char *word,
                       const cli_list *known);

/* Appends the names that a function such as trv_course_family() counts through. */
void cli_list_names(cli_list *list, const char *(*name_at)(size_t index));

void cli_print_help(const cli_call *call, const cli_option *options);

#endif
