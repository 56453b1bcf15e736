/* Small files for the readers' tests. */
#ifndef TESTS_IO_SAMPLES_H
#define TESTS_IO_SAMPLES_H

#include "support/suite.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <traverse/io.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

/* A file's content, and words of the message that must refuse it. */
typedef struct refusal {
    const char *content;
    const char *words;
} refusal;

/* These two give the path of the file that they write, whose name says nothing of its format. */
static inline const char *sample_bytes(const void *bytes, size_t count)
{
    const char *path = scratch_path("sample");
    remove(path); /* overwriting would wait for the disk */
    FILE *file = fopen(path, "wb");
    ck_assert(file && fwrite(bytes, 1, count, file) == count && fclose(file) == 0);
    return path;
}

static inline const char *sample(const char *text)
{
    return sample_bytes(text, strlen(text));
}

static inline trv_robot *sample_robot(void)
{
    trv_robot *robot;
    assert_ok(trv_robot_preset("niftibot", &robot));
    return robot;
}

static inline trv_cloud view_of(const trv_points *points)
{
    trv_cloud cloud = {.size = sizeof cloud};
    assert_ok(trv_points_view(points, &cloud));
    return cloud;
}

static inline double coordinate(const trv_cloud *cloud, size_t index)
{
    return cloud->scalar == TRV_FLOAT64 ? ((const double *)cloud->data)[index]
                                        : ((const float *)cloud->data)[index];
}

static inline void assert_same(const double *actual, const double *expected, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ck_assert_msg(actual[i] == expected[i] || (isnan(actual[i]) && isnan(expected[i])),
                      "value %zu is %.17g, expected %.17g", i, actual[i], expected[i]);
}

static inline void assert_points(const char *path, trv_scalar scalar, const double *xyz,
                                 size_t count)
{
    trv_points *points;
    assert_ok(trv_points_load(path, &points));
    const trv_cloud cloud = view_of(points);
    ck_assert_uint_eq(trv_points_count(points), count);
    ck_assert_int_eq(cloud.scalar, scalar);
    for (size_t i = 0; i < 3 * count; i++)
        assert_same(&(double){coordinate(&cloud, i)}, &xyz[i], 1);
    trv_points_destroy(points);
}

/* The message is one line that starts with the file's name. */
static inline void assert_refused(trv_status status, const void *handle, const char *words)
{
    assert_fails(status, TRV_ERR_FORMAT, words);
    ck_assert_ptr_null(handle);
    ck_assert_ptr_eq(strstr(trv_last_error(), scratch_path("sample")), trv_last_error());
    ck_assert_ptr_null(strchr(trv_last_error(), '\n'));
}

static inline void assert_no_points(const char *path, const char *words)
{
    trv_points *points;
    const trv_status status = trv_points_load(path, &points);
    assert_refused(status, points, words);
}

static inline void assert_no_terrain(const char *path, const char *words)
{
    trv_terrain *terrain;
    const trv_status status = trv_terrain_load(path, &terrain);
    assert_refused(status, terrain, words);
}

#endif
