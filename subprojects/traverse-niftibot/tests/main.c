#include "suite.h"
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { TIMEOUT_SECONDS = 240 };

static char folder[] = "/tmp/niftibot-test-XXXXXX";
static char device[sizeof folder + sizeof "/can"];

const char *plug_in_device(void)
{
    FILE *file = fopen(device, "w");
    ck_assert_ptr_nonnull(file);
    fclose(file);
    return device;
}

void remove_device(void)
{
    remove(device);
}

trv_niftibot_config config_for_double(void)
{
    trv_niftibot_config config;
    assert_ok(trv_niftibot_config_init(&config, sizeof config));
    config.library = DOUBLE_PATH;
    config.device = plug_in_device();
    return config;
}

int main(int argc, char **argv)
{
    (void)argc;
    if (!mkdtemp(folder))
        return EXIT_FAILURE;
    snprintf(device, sizeof device, "%s/can", folder);
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    Suite *suite = suite_create(argv[0]);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_set_fork_status(runner, CK_FORK); /* some tests end their process */
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    remove_device();
    rmdir(folder);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
