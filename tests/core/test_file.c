#include "core/file.h"
#include "support/suite.h"
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static const char zeros[20000];

static void assert_holds(const char *name, const char *text)
{
    void *data;
    size_t bytes;
    assert_ok(trv_file_read(scratch_path(name), &data, &bytes));
    ck_assert_uint_eq(bytes, strlen(text));
    ck_assert_str_eq(data, text);
    trv_free(data);
}

static mode_t mode_of(const char *name)
{
    struct stat info;
    ck_assert_int_eq(lstat(scratch_path(name), &info), 0);
    return info.st_mode;
}

START_TEST(a_file_comes_back_with_a_zero_after_it)
{
    assert_ok(trv_file_write(scratch_path("plain"), "first", 5));
    assert_holds("plain", "first");
    assert_ok(trv_file_write(scratch_path("plain"), NULL, 0));
    assert_holds("plain", "");
}
END_TEST

START_TEST(a_failed_save_leaves_the_old_file_whole_and_no_litter)
{
    assert_ok(trv_file_write(scratch_path("kept"), "old", 3));
    struct rlimit before;
    ck_assert_int_eq(getrlimit(RLIMIT_FSIZE, &before), 0);
    const struct rlimit full_disk = {sizeof zeros / 2, before.rlim_max};
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &full_disk);
    const trv_status status = trv_file_write(scratch_path("kept"), zeros, sizeof zeros);
    setrlimit(RLIMIT_FSIZE, &before);

    assert_fails(status, TRV_ERR_IO, "kept: cannot write: File too large");
    assert_holds("kept", "old");
    glob_t litter;
    ck_assert_int_eq(glob(scratch_path(".*.tmp"), 0, NULL, &litter), GLOB_NOMATCH);
}
END_TEST

START_TEST(a_new_file_follows_the_umask_and_an_old_one_keeps_its_permissions)
{
    umask(027);
    assert_ok(trv_file_write(scratch_path("mode"), "a", 1));
    ck_assert_uint_eq(mode_of("mode") & ACCESSPERMS, 0640);
    ck_assert_int_eq(chmod(scratch_path("mode"), 0604), 0);
    assert_ok(trv_file_write(scratch_path("mode"), "b", 1));
    ck_assert_uint_eq(mode_of("mode") & ACCESSPERMS, 0604);
}
END_TEST

START_TEST(saving_through_a_link_changes_its_target)
{
    assert_ok(trv_file_write(scratch_path("target"), "old", 3));
    ck_assert_int_eq(symlink("target", scratch_path("link")), 0);
    assert_ok(trv_file_write(scratch_path("link"), "new", 3));
    ck_assert(S_ISLNK(mode_of("link")));
    assert_holds("target", "new");
}
END_TEST

START_TEST(a_pipe_is_written_and_read_like_a_file)
{
    int ends[2];
    char path[32];
    ck_assert_int_eq(pipe(ends), 0);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[1]);
    assert_ok(trv_file_write(path, zeros, sizeof zeros));
    close(ends[1]);

    void *data;
    size_t bytes;
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    assert_ok(trv_file_read(path, &data, &bytes));
    ck_assert_uint_eq(bytes, sizeof zeros);
    trv_free(data);
}
END_TEST

START_TEST(errors_name_the_path_and_the_cause)
{
    void *data;
    size_t bytes;
    assert_fails(trv_file_read(scratch_path("absent"), &data, &bytes), TRV_ERR_IO,
                 "absent: cannot read: No such file");
    ck_assert_ptr_null(data);
    assert_fails(trv_file_read(scratch_path("."), &data, &bytes), TRV_ERR_IO, "directory");
    assert_fails(trv_file_write(scratch_path("."), "a", 1), TRV_ERR_IO, "directory");
    assert_fails(trv_file_write(scratch_path("absent/file"), "a", 1), TRV_ERR_IO,
                 "absent/file: cannot write");
    assert_fails(trv_file_read(NULL, &data, &bytes), TRV_ERR_ARGUMENT, "path is NULL");
    assert_fails(trv_file_write(NULL, "a", 1), TRV_ERR_ARGUMENT, "path is NULL");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_file_comes_back_with_a_zero_after_it);
    tcase_add_test(tests, a_failed_save_leaves_the_old_file_whole_and_no_litter);
    tcase_add_test(tests, a_new_file_follows_the_umask_and_an_old_one_keeps_its_permissions);
    tcase_add_test(tests, saving_through_a_link_changes_its_target);
    tcase_add_test(tests, a_pipe_is_written_and_read_like_a_file);
    tcase_add_test(tests, errors_name_the_path_and_the_cause);
}
