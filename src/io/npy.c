/* NumPy's .npy: a Python dictionary that describes an array, and then its bytes. */
#include "io/raster.h"
#include "io/sample.h"
#include <stdlib.h>
#include <string.h>

enum { VERSION_AT = 6, LENGTH_AT = 8, MOST_AXES = 2 };

/* Rows of three or four numbers are points, unless there are only a few. */
enum { FEWEST_POINTS = 64 };

typedef struct array {
    trv_sample_type type;
    bool by_columns;
    size_t shape[MOST_AXES];
} array;

static trv_status split(trv_text *file, trv_span *header)
{
    const trv_span bytes = file->rest;
    const size_t width = bytes.length > VERSION_AT && bytes.start[VERSION_AT] == 1 ? 2 : 4;
    const size_t start = LENGTH_AT + width;
    const size_t length =
        bytes.length < start ? 0 : (size_t)trv_little_endian(bytes.start + LENGTH_AT, width);
    if (bytes.length < start || length > bytes.length - start)
        return TRV_BAD_FILE(
            file, "byte %zu: it is cut off within its header; copy or save it again", bytes.length);
    *header = (trv_span){bytes.start + start, length};
    file->rest = trv_span_after(bytes, start + length);
    return TRV_OK;
}

/* All that follows a key's colon; empty if there is no such key. */
static trv_span value_of(trv_span header, const char *key)
{
    return trv_span_trim(trv_span_after(trv_span_from(trv_span_from(header, key), ":"), 1));
}

/* Such as '<f8'. */
static trv_status read_type(const trv_text *file, trv_span value, trv_sample_type *type)
{
    const char *text = value.start;
    const bool is_short_text = value.length > 4 && (text[0] == '\'' || text[0] == '"') &&
                               text[4] == text[0] && text[2] && strchr("fiu", text[2]);
    if (is_short_text)
        *type = (trv_sample_type){text[2] == 'f'   ? TRV_SAMPLE_FLOAT
                                  : text[2] == 'i' ? TRV_SAMPLE_SIGNED
                                                   : TRV_SAMPLE_UNSIGNED,
                                  (size_t)(text[3] - '0'), text[1] == '>'};
    if (is_short_text && trv_sample_is_known(*type))
        return TRV_OK;
    const char *comma = memchr(text, ',', value.length);
    value.length = comma ? (size_t)(comma - text) : value.length;
    if (value.length >= 2 && text[0] == '\'') /* the message has quotes of its own */
        value = (trv_span){text + 1, value.length - 2};
    return TRV_BAD_FILE(file,
                        "its dtype is %s, expected real numbers; save it as float32 or float64",
                        trv_span_quote(value).text);
}

/* Such as (2, 3). */
static trv_status read_shape(const trv_text *file, trv_span value, size_t shape[MOST_AXES])
{
    size_t axes = 0;
    size_t end = 0;
    for (; end < value.length && value.start[end] != ')'; end++) {
        const unsigned digit = (unsigned)(value.start[end] - '0');
        if (digit > 9)
            continue;
        axes += end == 0 || (unsigned)(value.start[end - 1] - '0') > 9;
        if (axes <= MOST_AXES && shape[axes - 1] < UINT32_MAX / 10)
            shape[axes - 1] = 10 * shape[axes - 1] + digit;
    }
    const trv_quote said = trv_span_quote((trv_span){value.start, end + (end < value.length)});
    if (axes != MOST_AXES)
        return TRV_BAD_FILE(file, "its shape is %s, expected rows and columns of heights",
                            said.text);
    if (shape[0] >= FEWEST_POINTS && (shape[1] == 3 || shape[1] == 4))
        return TRV_BAD_FILE(file,
                            "its shape is %s, which seems to be points and not a grid of heights; "
                            "save it with traverse.save_points()",
                            said.text);
    return TRV_OK;
}

static trv_status read_header(trv_text *file, array *found)
{
    trv_span header = {0};
    trv_status status = split(file, &header);
    if (status == TRV_OK)
        status = read_type(file, value_of(header, "descr"), &found->type);
    if (status == TRV_OK)
        status = read_shape(file, value_of(header, "shape"), found->shape);
    if (status != TRV_OK)
        return status;
    const trv_span order = value_of(header, "fortran_order");
    found->by_columns = trv_span_starts(order, "True");
    if (!found->by_columns && !trv_span_starts(order, "False"))
        return TRV_BAD_FILE(file, "its header has no fortran_order; copy or save it again");
    const uint64_t cells = (uint64_t)found->shape[0] * found->shape[1];
    const size_t stored = file->rest.length / found->type.size;
    if (cells != stored)
        return TRV_BAD_FILE(file, "it holds %zu values, but its shape is %zu by %zu; %s", stored,
                            found->shape[0], found->shape[1],
                            stored < cells ? "it seems cut off" : "save one array in a file");
    return TRV_OK;
}

trv_status trv_npy_read(trv_text *file, trv_raster *raster)
{
    array found = {0};
    trv_status status = read_header(file, &found);
    if (status == TRV_OK)
        status = trv_raster_allocate(file, raster, found.shape[1], found.shape[0]);
    for (size_t row = 0; status == TRV_OK && row < raster->rows; row++)
        for (size_t column = 0; column < raster->columns; column++) {
            const size_t cell = row * raster->columns + column;
            const size_t stored = found.by_columns ? column * raster->rows + row : cell;
            raster->values[cell] =
                trv_sample_read(found.type, file->rest.start + stored * found.type.size);
        }
    return status;
}
