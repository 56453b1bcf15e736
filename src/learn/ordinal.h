/* Doubles numbered in their order, so that they can be rounded, subtracted and bisected as
 * integers. A number's trailing zero bits are those of the double's mantissa. */
#ifndef TRV_LEARN_ORDINAL_H
#define TRV_LEARN_ORDINAL_H

#include <stdint.h>
#include <string.h>

#define TRV_ORDINAL_ZERO (UINT64_C(1) << 63U)

static inline uint64_t trv_to_ordinal(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits >= TRV_ORDINAL_ZERO ? TRV_ORDINAL_ZERO - (bits - TRV_ORDINAL_ZERO)
                                    : TRV_ORDINAL_ZERO + bits;
}

static inline double trv_from_ordinal(uint64_t ordinal)
{
    const uint64_t bits = ordinal >= TRV_ORDINAL_ZERO
                              ? ordinal - TRV_ORDINAL_ZERO
                              : TRV_ORDINAL_ZERO + (TRV_ORDINAL_ZERO - ordinal);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
