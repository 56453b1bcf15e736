/* Runs the built command, whose path is in TRAVERSE_COMMAND, in the scratch folder. */
#ifndef TESTS_CLI_COMMAND_H
#define TESTS_CLI_COMMAND_H

#include "support/suite.h"
#include <jansson.h>

typedef struct command_result {
    int status;
    char out[1 << 16];
    char err[1 << 12];
} command_result;

/* `arguments` end with NULL. Standard output goes to `out_path`, or into the result if that is
 * NULL. The result is valid until the next call. */
const command_result *run_command(const char *out_path, const char *const *arguments);
#define traverse(...) run_command(NULL, (const char *[]){__VA_ARGS__, NULL})

/* The object that a successful command printed. Valid until the next call. */
const json_t *parse_result(const command_result *result);
#define traverse_json(...) parse_result(traverse(__VA_ARGS__, "--json"))

/* The command printed no result, exited with this status, and its message holds these words. */
void assert_refused(const command_result *result, int status, const char *words);

/* These fail the test if the key is missing or of another type. */
double number_at(const json_t *object, const char *key);
const char *text_at(const json_t *object, const char *key);

void write_scratch(const char *name, const char *text);
void assert_png(const char *name);

/* What is known of each public file, by its path. The caller releases it. */
json_t *expected_files(void);

#endif
