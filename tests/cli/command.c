#include "cli/command.h"
#include <cairo.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_ARGUMENTS = 32, EXIT_NOT_RUN = 127 };

static _Noreturn void become_command(const char *out_path, const char *const *arguments)
{
    const char *line[MAX_ARGUMENTS + 2] = {getenv("TRAVERSE_COMMAND")};
    for (size_t i = 0; i < MAX_ARGUMENTS && arguments[i]; i++)
        line[i + 1] = arguments[i];
    if (line[0] && chdir(scratch_path("")) == 0 && freopen(out_path, "w", stdout) &&
        freopen("stderr", "w", stderr))
        execv(line[0], (char *const *)line);
    _exit(EXIT_NOT_RUN);
}

static void read_scratch(const char *name, char *text, size_t capacity)
{
    FILE *file = fopen(scratch_path(name), "r");
    ck_assert_ptr_nonnull(file);
    text[fread(text, 1, capacity - 1, file)] = '\0';
    fclose(file);
}

const command_result *run_command(const char *out_path, const char *const *arguments)
{
    static command_result result;
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0)
        become_command(out_path ? out_path : "stdout", arguments);
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_msg(WIFEXITED(status), "the command died of signal %d", WTERMSIG(status));
    result.status = WEXITSTATUS(status);
    ck_assert_msg(result.status != EXIT_NOT_RUN, "cannot run TRAVERSE_COMMAND");
    result.out[0] = '\0';
    if (!out_path)
        read_scratch("stdout", result.out, sizeof result.out);
    read_scratch("stderr", result.err, sizeof result.err);
    return &result;
}

const json_t *parse_result(const command_result *result)
{
    static json_t *object;
    ck_assert_msg(result->status == 0 && !result->err[0], "exit %d: %.900s", result->status,
                  result->err);
    json_error_t error;
    json_decref(object);
    object = json_loads(result->out, JSON_REJECT_DUPLICATES, &error);
    ck_assert_msg(json_is_object(object), "%s in: %.900s", error.text, result->out);
    return object;
}

void assert_refused(const command_result *result, int status, const char *words)
{
    ck_assert_msg(result->status == status && strstr(result->err, words),
                  "expected exit %d with \"%s\", got %d: %.900s", status, words, result->status,
                  result->err);
    ck_assert_str_eq(result->out, "");
}

double number_at(const json_t *object, const char *key)
{
    ck_assert_msg(json_is_number(json_object_get(object, key)), "%s is not a number", key);
    return json_number_value(json_object_get(object, key));
}

const char *text_at(const json_t *object, const char *key)
{
    ck_assert_msg(json_is_string(json_object_get(object, key)), "%s is not a string", key);
    return json_string_value(json_object_get(object, key));
}

void write_scratch(const char *name, const char *text)
{
    FILE *file = fopen(scratch_path(name), "w");
    ck_assert_ptr_nonnull(file);
    fputs(text, file);
    ck_assert_int_eq(fclose(file), 0);
}

void assert_png(const char *name)
{
    cairo_surface_t *picture = cairo_image_surface_create_from_png(scratch_path(name));
    ck_assert_int_eq(cairo_surface_status(picture), CAIRO_STATUS_SUCCESS);
    ck_assert_int_ge(cairo_image_surface_get_height(picture), 500);
    cairo_surface_destroy(picture);
}

json_t *expected_files(void)
{
    json_t *expected = json_load_file(shared_data("expected.json"), 0, NULL);
    json_t *files = json_incref(json_object_get(expected, "files"));
    json_decref(expected);
    ck_assert_ptr_nonnull(files);
    return files;
}
