#include "cli/command.h"
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* An operator who takes L before a step of 0.1 m or more, and V otherwise. */
static void write_labels(void)
{
    static const char *const postures[] = {"I", "V", "L", "L-high", "U", "U-soft"};
    FILE *file = fopen(scratch_path("labels.csv"), "w");
    ck_assert_ptr_nonnull(file);
    for (int row = 0; row < 240; row++) {
        const int step_cm = row / 6 % 20;
        const char *posture = postures[row % 6];
        for (int i = 0; i < TRV_THESIS_VECTOR_SIZE; i++)
            fprintf(file, "%g,", i >= 110 ? 16 : i >= 60 && i < 100 ? 0.01 * step_cm : 0);
        fprintf(file, "%s,%d\n", posture, strcmp(posture, step_cm >= 10 ? "L" : "V") == 0);
    }
    ck_assert_int_eq(fclose(file), 0);
}

static const char *posture_before_step(double height)
{
    FILE *file = fopen(scratch_path("step.pcd"), "w");
    ck_assert_ptr_nonnull(file);
    fputs("FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nWIDTH 4000\nHEIGHT 1\nDATA ascii\n", file);
    for (int i = 0; i < 100; i++)
        for (int j = 0; j < 40; j++)
            fprintf(file, "%g %g %g\n", 0.025 * i - 0.79, 0.025 * j - 0.49, i >= 60 ? height : 0);
    ck_assert_int_eq(fclose(file), 0);
    const json_t *decision = traverse_json("decide", "step.pcd", "--pose=0,0,0,0", "--model=own");
    ck_assert_str_eq(text_at(decision, "verdict"), "go");
    return text_at(decision, "posture");
}

static const char *const extractors[] = {"tracks", "raw", "model4"};

START_TEST(a_model_from_labels_chooses_as_they_do)
{
    write_labels();
    const json_t *made =
        traverse_json("train", "--labels=labels.csv", "--out=own", "--extractor", extractors[_i]);
    ck_assert_double_eq(number_at(made, "rows"), 240);
    ck_assert_str_eq(posture_before_step(0.01), "V");
    ck_assert_str_eq(posture_before_step(0.17), "L");
}
END_TEST

START_TEST(what_would_waste_the_training_is_refused_before_it)
{
    assert_refused(traverse("train", "--out=nowhere/model"), 1, "nowhere/model");
    assert_refused(traverse("train", "--out=."), 1, "directory");
    assert_refused(traverse("train", "--out=m", "--robot=absent.yaml"), 1, "absent.yaml");
    assert_refused(traverse("train", "--out=m", "--courses=2"), 1, "courses");
    assert_refused(traverse("train", "--out=m", "--extractor=trucks"), 2, "tracks");
    assert_refused(traverse("train", "--out=m", "--out=n"), 2, "--extractor");
    assert_refused(traverse("train"), 2, "--out");
    ck_assert_int_ne(access(scratch_path("m"), F_OK), 0);
}
END_TEST

START_TEST(a_bad_label_is_refused_with_its_file_and_line)
{
    write_scratch("bad.csv", "0,0,0,0,0,0,0,0,0,0,0,0,L,1\n0,0,0,0,0,0,0,0,0,0,0,0,Z,1\n");
    assert_refused(traverse("train", "--labels=bad.csv", "--out=m"), 1, "bad.csv: line 2");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_model_from_labels_chooses_as_they_do, 0, 3);
    tcase_add_test(tests, what_would_waste_the_training_is_refused_before_it);
    tcase_add_test(tests, a_bad_label_is_refused_with_its_file_and_line);
}
