/* Small binary files, put together by hand. */
#ifndef TESTS_IO_BYTES_H
#define TESTS_IO_BYTES_H

#include "io/samples.h"

typedef struct buffer {
    unsigned char bytes[2048];
    size_t length;
    bool big_endian;
} buffer;

static inline void put(buffer *to, const void *bytes, size_t count)
{
    memcpy(to->bytes + to->length, bytes, count);
    to->length += count;
}

static inline void put_text(buffer *to, const char *text)
{
    put(to, text, strlen(text));
}

static inline void put_integer(buffer *to, uint64_t value, size_t size)
{
    for (size_t i = 0; i < size; i++)
        to->bytes[to->length++] =
            (unsigned char)(value >> (8 * (to->big_endian ? size - 1 - i : i)));
}

static inline void put_float(buffer *to, double value)
{
    uint32_t bits;
    memcpy(&bits, &(float){(float)value}, sizeof bits);
    put_integer(to, bits, sizeof bits);
}

static inline void put_double(buffer *to, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    put_integer(to, bits, sizeof bits);
}

static inline const char *saved(const buffer *file)
{
    return sample_bytes(file->bytes, file->length);
}

/* With any one byte changed, a file is read or refused in one line. The sanitizers watch. */
static inline void assert_survives_damage(buffer file)
{
    static const unsigned char flips[] = {0x01, 0x10, 0x80, 0xFF};
    for (size_t i = 0; i < file.length * sizeof flips; i++) {
        file.bytes[i / sizeof flips] ^= flips[i % sizeof flips];
        trv_points *points;
        const trv_status status = trv_points_load(saved(&file), &points);
        if (status != TRV_OK)
            assert_refused(status, points, "");
        ck_assert_uint_le(trv_points_count(points), file.length / 3);
        trv_points_destroy(points);
        file.bytes[i / sizeof flips] ^= flips[i % sizeof flips];
    }
}

#endif
