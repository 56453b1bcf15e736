#include "io/samples.h"

/* F for a DEM of one cell: its height, ten values of the body, its count. */
#define BODY(s) s "1" s "2" s "3" s "4" s "5" s "6" s "7" s "8" s "9" s "0" s
#define NAMES "h,pitch,speed,commanded,a,b,c,d,e,f,roll,n"
#define HEADER NAMES ",posture,label\n"
#define FIRST "0.25" BODY(",") "40,L,0.5"
#define SECOND BODY(",") "0,NaN,1"
#define ROWS FIRST "\n" SECOND "\n"

static trv_status load(const char *content, trv_examples **out)
{
    trv_robot *robot = sample_robot();
    const trv_status status = trv_examples_load(sample(content), robot, out);
    trv_robot_destroy(robot);
    return status;
}

static const char *const spellings[] = {
    ROWS,
    HEADER ROWS,
    "# " HEADER ROWS,
    "Runs on 6\" steps,2024\n,,,\n\n" HEADER FIRST "\n,,,,,,,,,,,,,\n" SECOND,
    "0,1,2,3,4,5,6,7,8,9,10,11,12,13\n" ROWS,
    "0,1,2,3,4,5,6,7,8,9,10,11,posture,label\n" ROWS,
    "," HEADER "0," FIRST "\n1," SECOND "\n",
    FIRST ",,\r\nnan" SECOND ",,\r\n",
    FIRST "\n#N/A" SECOND "\n",
    "sep=;\n0,25" BODY(";") "40;L;0,5\nNA" BODY(";") "0;NaN;1\n",
    "0.25" BODY("\t") "40\tL\t0.5\n" BODY("\t") "0\tnan\t1\n",
    "\"0,25\"" BODY(" , ") "40, \"L\" ,\"0,5\"\n\"\"" BODY(",") "0,\"NaN\",1\n",
};

START_TEST(every_spelling_gives_the_same_examples)
{
    trv_examples *examples;
    assert_ok(load(spellings[_i], &examples));
    const trv_labels *labels = trv_examples_labels(examples);
    trv_robot *robot = sample_robot();

    ck_assert(labels->size == sizeof *labels && labels->rows == 2 && labels->vector_size == 12);
    assert_same(labels->vectors, (double[]){0.25, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 40}, 12);
    assert_same(labels->vectors + 12, (double[]){NAN, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 0}, 12);
    ck_assert_str_eq(trv_robot_posture(robot, (size_t)labels->postures[0])->name, "L");
    ck_assert_int_eq(labels->postures[1], TRV_POSTURE_NAN);
    assert_same(labels->labels, (double[]){0.5, 1}, 2);
    trv_robot_destroy(robot);
    trv_examples_destroy(examples);
}
END_TEST

START_TEST(many_rows_of_the_thesis_vector_keep_their_order)
{
    enum { ROW_COUNT = 100, VALUES = ROW_COUNT * TRV_THESIS_VECTOR_SIZE };
    static char content[8 * VALUES];
    static double expected[VALUES];
    size_t length = 0;
    for (int i = 0; i < VALUES; i++) {
        expected[i] = i;
        length += (size_t)snprintf(content + length, sizeof content - length, "%d,%s", i,
                                   (i + 1) % TRV_THESIS_VECTOR_SIZE ? "" : "V,-1\n");
    }
    trv_examples *examples;
    assert_ok(load(content, &examples));
    const trv_labels *labels = trv_examples_labels(examples);
    ck_assert_uint_eq(labels->rows, ROW_COUNT);
    ck_assert_uint_eq(labels->vector_size, TRV_THESIS_VECTOR_SIZE);
    assert_same(labels->vectors, expected, VALUES);
    trv_examples_destroy(examples);
}
END_TEST

static const refusal refusals[] = {
    {"", "an empty file"},
    {HEADER, "no examples"},
    {"0" BODY(" ") "0 L 1\n", "separated by commas, semicolons or tabs"},
    {"PK\3\4", "workbook"},
    {ROWS "0" BODY(",") "0,W,1\n",
     "line 3: the posture in column 13 is 'W', expected I, V, L, L-high"},
    {ROWS "0" BODY(",") "0,,1\n", "the posture in column 13 is ''"},
    {ROWS "0" BODY(",") "0,L,2\n", "line 3: the label is '2', expected -1 to 1"},
    {ROWS "0" BODY(",") "0,L,NaN\n", "the label is 'NaN'"},
    {ROWS "0" BODY(",") "0,L,\n", "the label is ''"},
    {ROWS "inf" SECOND "\n", "line 3: column 1 is 'inf'"},
    {ROWS "\"0" SECOND "\n", "line 3: the quote in column 1 is not closed"},
    {ROWS "0,25" SECOND "\n", "line 3: 15 columns, but line 1 has 14"},
    {ROWS "0,1,2", "line 3: 3 columns, but line 1 has 14; the file may be cut off"},
    {"7," ROWS, "line 1: 15 columns, expected F, a posture and a label"},
    {"posture,label," NAMES "\n", "line 1: posture is column 1, expected 13"},
    {"run,time," HEADER, "line 1: pitch is column 4, expected 3"},
    {ROWS "\"1,200\"" SECOND "\n", "'1,200' has a comma"},
    /* A bad first row is not taken for a heading. */
    {"0.2m" SECOND "\n" ROWS, "line 1: column 1 is '0.2m'"},
    {",,,,,,,,,,,,W,1\n" ROWS, "line 1: the posture"},
    {",,,,,,,,,,,,L,best\n" ROWS, "line 1: the label is 'best'"},
    {"0.1,0.2\n" ROWS, "line 1: 2 columns"},
    {"5,6,L,1\n" ROWS, "line 1: 4 columns"},
    {"0,1,2,3,4,5,6,7,8,9,10,11,L,\n" ROWS, "line 1: 13 columns"},
};

START_TEST(a_bad_table_is_refused_with_place_and_cause)
{
    trv_examples *examples;
    const trv_status status = load(refusals[_i].content, &examples);
    assert_refused(status, examples, refusals[_i].words);
}
END_TEST

START_TEST(null_arguments_are_errors)
{
    trv_examples *examples;
    assert_fails(trv_examples_load(sample(ROWS), NULL, &examples), TRV_ERR_ARGUMENT, "NULL");
    assert_fails(load(ROWS, NULL), TRV_ERR_ARGUMENT, "NULL");
    ck_assert_ptr_null(trv_examples_labels(NULL));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_spelling_gives_the_same_examples, 0, COUNT_OF(spellings));
    tcase_add_test(tests, many_rows_of_the_thesis_vector_keep_their_order);
    tcase_add_loop_test(tests, a_bad_table_is_refused_with_place_and_cause, 0, COUNT_OF(refusals));
    tcase_add_test(tests, null_arguments_are_errors);
}
