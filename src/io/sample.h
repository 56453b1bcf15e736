/* A binary number of any common type, at any alignment. */
#ifndef TRV_IO_SAMPLE_H
#define TRV_IO_SAMPLE_H

#include <string.h>
#include <traverse/base.h>

typedef enum trv_sample_kind {
    TRV_SAMPLE_FLOAT,
    TRV_SAMPLE_SIGNED,
    TRV_SAMPLE_UNSIGNED
} trv_sample_kind;

typedef struct trv_sample_type {
    trv_sample_kind kind;
    size_t size;
    bool big_endian;
} trv_sample_type;

static inline bool trv_sample_is_known(trv_sample_type type)
{
    return type.size == 4 || type.size == 8 ||
           (type.kind != TRV_SAMPLE_FLOAT && (type.size == 1 || type.size == 2));
}

static inline double trv_sample_read(trv_sample_type type, const void *start)
{
    const uint8_t *bytes = start;
    const bool negative = bytes[type.big_endian ? 0 : type.size - 1] > INT8_MAX;
    uint64_t bits = type.kind == TRV_SAMPLE_SIGNED && negative ? UINT64_MAX : 0;
    for (size_t i = 0; i < type.size; i++)
        bits = bits << 8U | bytes[type.big_endian ? i : type.size - 1 - i];
    if (type.kind != TRV_SAMPLE_FLOAT)
        return type.kind == TRV_SAMPLE_SIGNED ? (double)(int64_t)bits : (double)bits;
    const uint32_t low = (uint32_t)bits;
    float narrow;
    double wide;
    memcpy(&narrow, &low, sizeof narrow);
    memcpy(&wide, &bits, sizeof wide);
    return type.size == sizeof narrow ? narrow : wide;
}

#endif
