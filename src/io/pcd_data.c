#include "core/check.h"
#include "io/number.h"
#include "io/pcd.h"
#include "io/points_store.h"
#include <inttypes.h>
#include <lzf.h>
#include <math.h>
#include <stdlib.h>

/* LZF's longest back-reference turns 3 bytes into 264. */
enum { LZF_MAX_RATIO = 88, LZF_PREFIX_BYTES = 8 };

/* Text that moves further than this as a float holds more than its header admits. */
#define FLOAT_TOLERANCE 1e-4

static size_t point_count(const trv_pcd_header *header)
{
    return header->width * header->height;
}

static trv_scalar declared_scalar(const trv_pcd_header *header)
{
    for (int axis = 0; axis < 3; axis++)
        if (header->axes[axis].type != TRV_PCD_FLOAT || header->axes[axis].size != sizeof(float))
            return TRV_FLOAT64;
    return TRV_FLOAT32;
}

static trv_status check_rows(trv_text text, const trv_pcd_header *header)
{
    const size_t count = point_count(header);
    size_t rows = 0;
    for (trv_span line; trv_text_statement(&text, &line); rows++) {
        const size_t values = trv_span_count_words(line);
        if (rows == count)
            return TRV_BAD_LINE(&text, "more than the %zu points that the header declares", count);
        if (values != header->record.values)
            return TRV_BAD_LINE(&text, "%zu values, but the header declares %" PRIu64 "%s", values,
                                header->record.values,
                                values < header->record.values ? trv_text_cut_hint(&text) : "");
    }
    if (rows < count)
        return TRV_BAD_LINE(&text, "the file ends after %zu of %zu points; it seems cut off", rows,
                            count);
    return TRV_OK;
}

static trv_status read_row(const trv_text *text, const trv_pcd_header *header, trv_span line,
                           trv_marks *marks, double xyz[3])
{
    static const char *const names[] = {"x", "y", "z"};
    trv_status status = TRV_OK;
    for (uint64_t column = 0; column < header->record.values; column++) {
        const trv_span word = trv_span_word(&line);
        for (int axis = 0; axis < 3 && status == TRV_OK; axis++)
            if (column == header->axes[axis].before.values)
                status = trv_text_number(text, marks, names[axis], word, &xyz[axis]);
    }
    return status;
}

/* Narrows to the floats that the other encodings would hold, unless that would spoil the text:
 * programs write survey coordinates under a header that says SIZE 4. */
static trv_status narrow_if_harmless(trv_points **points)
{
    const trv_cloud *view = &(*points)->view;
    const double *xyz = view->data;
    const size_t count = 3 * trv_points_count(*points);
    for (size_t i = 0; i < count; i++)
        if (isfinite(xyz[i]) && fabs((float)xyz[i] - xyz[i]) > FLOAT_TOLERANCE)
            return TRV_OK;
    trv_points *narrow;
    const trv_status status = trv_points_create(view->width, view->height, TRV_FLOAT32, &narrow);
    for (size_t i = 0; status == TRV_OK && i < count; i++)
        trv_points_set(narrow, i, xyz[i]);
    trv_points_destroy(*points);
    *points = narrow;
    return status;
}

static trv_status read_ascii(trv_text *text, const trv_pcd_header *header, trv_points **out)
{
    trv_status status = check_rows(*text, header);
    if (status == TRV_OK)
        status = trv_points_create(header->width, header->height, TRV_FLOAT64, out);
    trv_marks marks = {0};
    trv_span line;
    for (size_t i = 0; status == TRV_OK && trv_text_statement(text, &line); i++)
        status = read_row(text, header, line, &marks, (double *)(*out)->xyz + 3 * i);
    if (status == TRV_OK)
        status = trv_marks_check(&marks, text);
    if (status == TRV_OK && declared_scalar(header) == TRV_FLOAT32)
        status = narrow_if_harmless(out);
    return status;
}

static uint64_t little_endian(const char *bytes, size_t size)
{
    uint64_t bits = 0;
    for (size_t i = size; i-- > 0;)
        bits = bits << 8U | (unsigned char)bytes[i];
    return bits;
}

static double decode(const char *bytes, const trv_pcd_axis *axis)
{
    const union {
        uint64_t bits;
        double value;
    } wide = {little_endian(bytes, axis->size)};
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)wide.bits};
    if (axis->type == TRV_PCD_FLOAT)
        return axis->size == sizeof(float) ? narrow.value : wide.value;
    const uint64_t sign = (uint64_t)1 << (8 * axis->size - 1);
    if (axis->type == TRV_PCD_SIGNED && (wide.bits & sign))
        return -(double)((~wide.bits & (sign - 1)) + 1);
    return (double)wide.bits;
}

/* Binary data lies point by point; compressed data, once unpacked, lies field by field. */
static trv_status gather(const trv_pcd_header *header, const char *data, bool padded,
                         trv_points **out)
{
    const size_t count = point_count(header);
    const bool by_field = header->encoding == TRV_PCD_COMPRESSED;
    const trv_status status =
        trv_points_create(header->width, header->height, declared_scalar(header), out);
    for (size_t a = 0; status == TRV_OK && a < 3; a++) {
        const trv_pcd_axis *axis = &header->axes[a];
        const size_t offset = axis->before.bytes - (padded ? 0 : axis->before.padding);
        const size_t first = by_field ? offset * count : offset;
        const size_t stride = by_field ? axis->size : header->record.bytes;
        for (size_t i = 0; i < count; i++)
            trv_points_set(*out, 3 * i + a, decode(data + first + i * stride, axis));
    }
    return status;
}

/* PCL pads its files with zeros, and others end them with a newline. Anything else means that the
 * header is wrong or that the line endings were converted: either way the points would be wrong. */
static trv_status check_length(const trv_text *text, trv_span data, uint64_t expected)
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

static trv_status read_binary(const trv_text *text, const trv_pcd_header *header, trv_points **out)
{
    const trv_status status =
        check_length(text, text->rest, point_count(header) * header->record.bytes);
    return status == TRV_OK ? gather(header, text->rest.start, true, out) : status;
}

static trv_status read_compressed(const trv_text *text, const trv_pcd_header *header,
                                  trv_points **out)
{
    if (text->rest.length < LZF_PREFIX_BYTES)
        return TRV_BAD_FILE(text, "no compressed data follows the header; the file seems cut off");
    const uint32_t packed_size = (uint32_t)little_endian(text->rest.start, 4);
    const uint32_t size = (uint32_t)little_endian(text->rest.start + 4, 4);
    const trv_span packed = trv_span_after(text->rest, LZF_PREFIX_BYTES);

    /* PCL leaves padding fields out of compressed data; other programs keep them. */
    const size_t count = point_count(header);
    const bool padded = size == count * header->record.bytes;
    if (!padded && size != count * (header->record.bytes - header->record.padding))
        return TRV_BAD_FILE(text,
                            "the data unpacks to %" PRIu32 " bytes, but the header declares %zu "
                            "points of %" PRIu64 " bytes",
                            size, count, header->record.bytes);
    trv_status status = check_length(text, packed, packed_size);
    if (status != TRV_OK)
        return status;
    if (size > (uint64_t)packed_size * LZF_MAX_RATIO)
        return TRV_BAD_FILE(text, "%" PRIu32 " compressed bytes cannot hold %zu points",
                            packed_size, count);

    if (size == 0)
        return gather(header, packed.start, padded, out);

    char *data = malloc(size);
    if (!data)
        return trv_no_memory(text->path);
    if (lzf_decompress(packed.start, packed_size, data, size) == size)
        status = gather(header, data, padded, out);
    else
        status = TRV_BAD_FILE(text, "the compressed data is damaged");
    free(data);
    return status;
}

trv_status trv_pcd_read(trv_text *text, trv_points **out)
{
    trv_pcd_header header;
    const trv_status status = trv_pcd_read_header(text, &header);
    if (status != TRV_OK)
        return status;
    if (header.encoding == TRV_PCD_ASCII)
        return read_ascii(text, &header, out);
    if (header.encoding == TRV_PCD_COMPRESSED && (header.width > 0 || text->rest.length > 0))
        return read_compressed(text, &header, out);
    return read_binary(text, &header, out);
}
