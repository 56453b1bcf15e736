/* Each test file is a program: it defines add_tests(), and support/main.c runs them. */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>
#include <string.h>
#include <traverse/traverse.h>

void add_tests(TCase *tests);

/* The path of a file of public data, such as "clouds/room_scan1.pcd"; NULL if it is absent.
 * Valid until the next call. */
const char *shared_data(const char *name);

/* A path in a folder that is removed after the tests. Valid until the next call. */
const char *scratch_path(const char *name);

#define assert_ok(call) ck_assert_msg((call) == TRV_OK, "%s: %s", #call, trv_last_error())

/* The call fails with this status, and its message holds these words. */
#define assert_fails(call, status, words)                                                          \
    ck_assert_msg((call) == (status) && strstr(trv_last_error(), words), "%s: %s", #call,          \
                  trv_last_error())

#endif
