#include "core/check.h"
#include "io/number.h"
#include "io/pcd.h"
#include "io/points_store.h"
#include <inttypes.h>
#include <lzf.h>
#include <stdlib.h>

/* LZF's longest back-reference turns 3 bytes into 264. */
enum { LZF_MAX_RATIO = 88, LZF_PREFIX_BYTES = 8 };

static size_t point_count(const trv_pcd_header *header)
{
    return header->width * header->height;
}

static trv_scalar declared_scalar(const trv_pcd_header *header)
{
    const trv_pcd_axis *axes = header->axes;
    return trv_scalar_for((trv_sample_type[]){axes[0].type, axes[1].type, axes[2].type});
}

static trv_status read_row(const trv_text *text, const trv_pcd_header *header, trv_span line,
                           trv_marks *marks, trv_points *points)
{
    trv_span words[3] = {0};
    size_t values = 0;
    for (trv_span word; (word = trv_span_word(&line)).length > 0; values++)
        for (int axis = 0; axis < 3; axis++)
            if (values == header->axes[axis].before.values)
                words[axis] = word;
    if (values != header->record.values)
        return TRV_BAD_LINE(text, "%zu values, but the header declares %" PRIu64 "%s", values,
                            header->record.values,
                            values < header->record.values ? trv_text_cut_hint(text) : "");
    return trv_append_words(points, text, marks, words);
}

static trv_status read_ascii(trv_text *text, const trv_pcd_header *header, trv_points **out)
{
    const size_t count = point_count(header);
    const trv_span data = text->rest;
    trv_status status = trv_points_create(0, 1, TRV_FLOAT64, out);
    trv_marks marks = {0};
    size_t rows = 0;
    for (trv_span line; status == TRV_OK && trv_text_statement(text, &line); rows++) {
        if (rows == count)
            return TRV_BAD_LINE(
                text, "more than the %zu points that the header declares; correct its counts",
                count);
        status = read_row(text, header, line, &marks, *out);
    }
    if (status != TRV_OK)
        return status;
    if (rows < count)
        return TRV_BAD_LINE(text, "the file ends after %zu of %zu points" TRV_CUT_OFF, rows, count);
    trv_points_finish(*out, declared_scalar(header));
    trv_points_organise(*out, header->height);
    status = trv_check_last_number(text, data);
    return status == TRV_OK ? trv_marks_check(&marks, text) : status;
}

/* Binary data lies point by point; compressed data, once unpacked, lies field by field. */
static trv_status gather(const trv_pcd_header *header, const char *data, bool padded,
                         trv_points **out)
{
    const size_t count = point_count(header);
    const bool by_field = header->encoding == TRV_PCD_COMPRESSED;
    trv_axis_field fields[3];
    for (size_t a = 0; a < 3; a++) {
        const trv_pcd_axis *axis = &header->axes[a];
        const size_t offset = axis->before.bytes - (padded ? 0 : axis->before.padding);
        fields[a] = (trv_axis_field){axis->type, data + (by_field ? offset * count : offset),
                                     by_field ? axis->type.size : header->record.bytes};
    }
    const trv_status status = trv_gather_points(fields, count, out);
    if (status == TRV_OK)
        trv_points_organise(*out, header->height);
    return status;
}

static trv_status read_binary(const trv_text *text, const trv_pcd_header *header, trv_points **out)
{
    const trv_status status =
        trv_check_data_length(text, text->rest, point_count(header) * header->record.bytes);
    return status == TRV_OK ? gather(header, text->rest.start, true, out) : status;
}

static trv_status read_compressed(const trv_text *text, const trv_pcd_header *header,
                                  trv_points **out)
{
    if (text->rest.length < LZF_PREFIX_BYTES)
        return TRV_BAD_FILE(text, "no compressed data follows the header" TRV_CUT_OFF);
    const uint32_t packed_size = (uint32_t)trv_little_endian(text->rest.start, 4);
    const uint32_t size = (uint32_t)trv_little_endian(text->rest.start + 4, 4);
    const trv_span packed = trv_span_after(text->rest, LZF_PREFIX_BYTES);

    /* PCL leaves padding fields out of compressed data; other programs keep them. */
    const size_t count = point_count(header);
    const bool padded = size == count * header->record.bytes;
    if (!padded && size != count * (header->record.bytes - header->record.padding))
        return TRV_BAD_FILE(text,
                            "the data unpacks to %" PRIu32 " bytes, but the header declares %zu "
                            "points of %" PRIu64 " bytes; correct the header",
                            size, count, header->record.bytes);
    trv_status status = trv_check_data_length(text, packed, packed_size);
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
        status = TRV_BAD_FILE(text, "the compressed data is damaged; copy or save it again");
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
