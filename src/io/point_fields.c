#include "io/point_fields.h"
#include "io/points_store.h"
#include <inttypes.h>
#include <string.h>

const char *const trv_axis_names[4] = {"x", "y", "z", NULL};

trv_scalar trv_scalar_for(const trv_sample_type axes[3])
{
    for (int axis = 0; axis < 3; axis++)
        if (axes[axis].kind != TRV_SAMPLE_FLOAT || axes[axis].size != sizeof(float))
            return TRV_FLOAT64;
    return TRV_FLOAT32;
}

trv_status trv_gather_points(const trv_axis_field axes[3], size_t count, trv_points **out)
{
    const trv_sample_type types[] = {axes[0].type, axes[1].type, axes[2].type};
    const trv_status status = trv_points_create(count, 1, trv_scalar_for(types), out);
    for (size_t i = 0; status == TRV_OK && i < count; i++)
        for (size_t a = 0; a < 3; a++)
            trv_points_set(*out, 3 * i + a,
                           trv_sample_read(types[a], axes[a].first + i * axes[a].stride));
    return status;
}

/* PCL pads its files with zeros, and others end them with a newline. Anything else means that the
 * header is wrong or that the line endings were converted: either way the points would be wrong. */
trv_status trv_check_data_length(const trv_text *text, trv_span data, uint64_t expected)
{
    if (data.length < expected)
        return TRV_BAD_FILE(text,
                            "the data ends after %zu of the %" PRIu64 " bytes that the header "
                            "declares" TRV_CUT_OFF,
                            data.length, expected);
    const trv_span tail = trv_span_after(data, expected);
    size_t zeros = 0;
    while (zeros < tail.length && tail.start[zeros] == 0)
        zeros++;
    if (zeros == tail.length || trv_span_is(tail, "\n") || trv_span_is(tail, "\r\n"))
        return TRV_OK;
    return TRV_BAD_FILE(text,
                        "the data has %zu bytes, but the header declares %" PRIu64
                        "; correct the header, or if the file was copied as text, copy it again",
                        data.length, expected);
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* The digits after the decimal point of a row's last number. */
static size_t last_decimals(trv_span row)
{
    size_t start = row.length;
    while (start > 0 && is_digit(row.start[start - 1]))
        start--;
    return start > 0 && row.start[start - 1] == '.' ? row.length - start : 0;
}

trv_status trv_check_last_number(const trv_text *text, trv_span rows)
{
    /* Where trailing zeros are dropped, so many rows hardly ever agree. */
    enum { TAIL_BYTES = 1 << 14, TELLING_ROWS = 50 };
    const char *last = rows.length > 0 ? rows.start + rows.length - 1 : "";
    if (!is_digit(*last) && *last != '.')
        return TRV_OK;
    trv_text tail = {
        .rest = trv_span_after(rows, rows.length > TAIL_BYTES ? rows.length - TAIL_BYTES : 0)};
    trv_span row;
    trv_text_line(&tail, &row); /* only a part of it may be in the tail */
    size_t usual = 0;
    size_t agreeing = 0;
    for (; trv_text_line(&tail, &row) && tail.rest.length > 0; agreeing++) {
        if (agreeing > 0 && last_decimals(row) != usual)
            return TRV_OK;
        usual = last_decimals(row);
    }
    if (agreeing < TELLING_ROWS || last_decimals(row) >= usual)
        return TRV_OK;
    return TRV_BAD_LINE(text,
                        "the last number has %zu decimals, and those above it have %zu" TRV_CUT_OFF
                        ", or if it is whole, end its last line",
                        last_decimals(row), usual);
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
