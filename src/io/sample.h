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

static inline uint64_t trv_sample_bits(const void *start, size_t size, bool big_endian)
{
    if (size == sizeof(uint32_t)) { /* the usual size gets a single load */
        uint32_t word;
        memcpy(&word, start, sizeof word);
        const bool native = big_endian == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
        return native ? word : __builtin_bswap32(word);
    }
    const uint8_t *bytes = start;
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++)
        bits = bits << 8U | bytes[big_endian ? i : size - 1 - i];
    return bits;
}

static inline uint64_t trv_little_endian(const void *start, size_t size)
{
    return trv_sample_bits(start, size, false);
}

static inline double trv_sample_read(trv_sample_type type, const void *start)
{
    const uint64_t bits = trv_sample_bits(start, type.size, type.big_endian);
    if (type.kind == TRV_SAMPLE_UNSIGNED)
        return (double)bits;
    if (type.kind == TRV_SAMPLE_SIGNED) {
        const uint64_t sign = (uint64_t)1 << ((8 * type.size - 1) % 64);
        return (double)(int64_t)((bits ^ sign) - sign);
    }
    const uint32_t low = (uint32_t)bits;
    float narrow;
    double wide;
    memcpy(&narrow, &low, sizeof narrow);
    memcpy(&wide, &bits, sizeof wide);
    return type.size == sizeof narrow ? narrow : wide;
}

#endif
