/* Each test file is a program: it defines add_tests(), and main.c runs them. */
#ifndef NIFTIBOT_TESTS_SUITE_H
#define NIFTIBOT_TESTS_SUITE_H

#include <check.h>
#include <math.h>
#include <rover_double.h>
#include <string.h>
#include <traverse/niftibot.h>

#define DEGREE (M_PI / 180)
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

void add_tests(TCase *tests);

/* Creates the file that stands for the CAN interface, in a folder of this program's own. */
const char *plug_in_device(void);
void remove_device(void);

/* The defaults, but with the double and that file in place of anything real. */
trv_niftibot_config config_for_double(void);

#define assert_ok(call) ck_assert_msg((call) == TRV_OK, "%s: %s", #call, trv_last_error())

/* The call fails with this status, and its message holds these words. */
#define assert_fails(call, status, words)                                                          \
    ck_assert_msg((call) == (status) && strstr(trv_last_error(), words), "%s: %s", #call,          \
                  trv_last_error())

#endif
