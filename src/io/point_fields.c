#include "io/point_fields.h"
#include "io/points_store.h"
#include <inttypes.h>
#include <string.h>

const char *const trv_axis_names[4] = {"x", "y", "z", NULL};

static inline uint64_t bits_at(const char *bytes, size_t size, bool big_endian)
{
    uint64_t bits = 0;
    if (size == sizeof(uint32_t)) { /* the usual size gets a single load */
        uint32_t word;
        memcpy(&word, bytes, sizeof word);
        return big_endian == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) ? word
                                                                      : __builtin_bswap32(word);
    }
    for (size_t i = 0; i < size; i++)
        bits = bits << 8U | (unsigned char)bytes[big_endian ? i : size - 1 - i];
    return bits;
}

uint64_t trv_little_endian(const char *bytes, size_t size)
{
    return bits_at(bytes, size, false);
}

static inline double decode(const char *bytes, const trv_field_type *type)
{
    const union {
        uint64_t bits;
        double value;
    } wide = {bits_at(bytes, type->size, type->big_endian)};
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)wide.bits};
    if (type->kind == TRV_FIELD_FLOAT)
        return type->size == sizeof(float) ? narrow.value : wide.value;
    const uint64_t sign = (uint64_t)1 << ((8 * type->size - 1) % 64);
    if (type->kind == TRV_FIELD_SIGNED && (wide.bits & sign))
        return -(double)((~wide.bits & (sign - 1)) + 1);
    return (double)wide.bits;
}

double trv_field_value(const char *bytes, const trv_field_type *type)
{
    return decode(bytes, type);
}

trv_scalar trv_scalar_for(const trv_field_type axes[3])
{
    for (int axis = 0; axis < 3; axis++)
        if (axes[axis].kind != TRV_FIELD_FLOAT || axes[axis].size != sizeof(float))
            return TRV_FLOAT64;
    return TRV_FLOAT32;
}

trv_status trv_gather_points(const trv_field axes[3], size_t count, trv_points **out)
{
    const trv_field_type types[] = {axes[0].type, axes[1].type, axes[2].type};
    const trv_status status = trv_points_create(count, 1, trv_scalar_for(types), out);
    for (size_t i = 0; status == TRV_OK && i < count; i++)
        for (size_t a = 0; a < 3; a++)
            trv_points_set(*out, 3 * i + a, decode(axes[a].first + i * axes[a].stride, &types[a]));
    return status;
}

/* PCL pads its files with zeros, and others end them with a newline. Anything else means that the
 * header is wrong or that the line endings were converted: either way the points would be wrong. */
trv_status trv_check_data_length(const trv_text *text, trv_span data, uint64_t expected)
{
    if (data.length < expected)
        return TRV_BAD_FILE(text,
                            "the data ends after %zu of the %" PRIu64 " bytes that the header "
                            "declares; the file seems cut off",
                            data.length, expected);
    const trv_span tail = trv_span_after(data, expected);
    size_t zeros = 0;
    while (zeros < tail.length && tail.start[zeros] == 0)
        zeros++;
    if (zeros == tail.length || trv_span_is(tail, "\n") || trv_span_is(tail, "\r\n"))
        return TRV_OK;
    return TRV_BAD_FILE(text,
                        "the data has %zu bytes, but the header declares %" PRIu64
                        "; the header is wrong, or the file was copied as text",
                        data.length, expected);
}

trv_status trv_append_words(trv_points *points, const trv_text *text, trv_marks *marks,
                            const trv_span words[3])
{
    double xyz[3];
    trv_status status = TRV_OK;
    for (int axis = 0; axis < 3 && status == TRV_OK; axis++)
        status = trv_text_number(text, marks, trv_axis_names[axis], words[axis], &xyz[axis]);
    return status == TRV_OK ? trv_points_append(points, xyz) : status;
}
