/* Every element is walked, kept or not: only then do wrong counts and cut-off files show. */
#include "core/check.h"
#include "io/ply.h"
#include "io/points_store.h"
#include <stdlib.h>

static trv_status cut_off(const trv_text *text, size_t line, const trv_ply_element *element,
                          size_t done)
{
    trv_text_complain(
        text, line,
        "the file ends after %zu of the %zu %s elements that the header declares" TRV_CUT_OFF, done,
        element->count, trv_span_quote(element->name).text);
    return TRV_ERR_FORMAT;
}

static trv_status split_row(const trv_text *text, const trv_ply_element *element, trv_span line,
                            trv_span axes[3])
{
    const trv_span whole = line;
    bool complete = true;
    for (size_t i = 0; i < element->property_count && complete; i++) {
        const trv_ply_property *property = &element->properties[i];
        const trv_span word = trv_span_word(&line);
        complete = word.length > 0;
        if (property->axis >= 0)
            axes[property->axis] = word;
        size_t items = 0;
        if (complete && property->length.size > 0 &&
            trv_text_count(text, "the length of a list", word, &items) != TRV_OK)
            return TRV_ERR_FORMAT;
        for (; items > 0 && complete; items--)
            complete = trv_span_word(&line).length > 0;
    }
    if (complete && line.length == 0)
        return TRV_OK;
    return TRV_BAD_LINE(text, "%zu values are too %s for the %s that the header declares here%s",
                        trv_span_count_words(whole), complete ? "many" : "few",
                        trv_span_quote(element->name).text,
                        complete ? "" : trv_text_cut_hint(text));
}

static trv_status read_rows(trv_text *text, const trv_ply_element *element, trv_marks *marks,
                            trv_points *points)
{
    trv_status status = TRV_OK;
    for (size_t i = 0; status == TRV_OK && element->property_count > 0 && i < element->count; i++) {
        trv_span line;
        trv_span axes[3] = {0};
        if (!trv_text_statement(text, &line))
            return cut_off(text, text->line, element, i);
        status = split_row(text, element, line, axes);
        if (status == TRV_OK && points)
            status = trv_append_words(points, text, marks, axes);
    }
    return status;
}

static trv_status read_ascii(trv_text *text, const trv_ply_header *header, trv_points **out)
{
    const trv_span data = text->rest;
    trv_marks marks = {0};
    trv_status status = trv_points_create(0, 1, TRV_FLOAT64, out);
    for (size_t i = 0; status == TRV_OK && i < header->element_count; i++) {
        const trv_ply_element *element = &header->elements[i];
        status = read_rows(text, element, &marks, element == header->vertices ? *out : NULL);
    }
    if (status != TRV_OK)
        return status;
    if (trv_text_statement(text, &(trv_span){0}))
        return TRV_BAD_LINE(text, "more rows than the header declares; correct its counts");
    trv_points_finish(*out, trv_scalar_for(header->axes));
    status = trv_check_last_number(text, data);
    return status == TRV_OK ? trv_marks_check(&marks, text) : status;
}

/* Takes one record off `data`, into point `index` if there are `points`. False if it is not all
 * there, which a list of impossible length cannot be. */
static bool take_record(trv_span *data, const trv_ply_element *element, trv_points *points,
                        size_t index)
{
    for (size_t i = 0; i < element->property_count; i++) {
        const trv_ply_property *property = &element->properties[i];
        size_t bytes = property->type.size;
        if (property->length.size > 0) {
            if (data->length < property->length.size)
                return false;
            const double items = trv_sample_read(property->length, data->start);
            if (!(items >= 0 && items * (double)bytes <= (double)data->length))
                return false;
            bytes = property->length.size + (size_t)items * bytes;
        }
        if (data->length < bytes)
            return false;
        if (property->axis >= 0 && points)
            trv_points_set(points, 3 * index + (size_t)property->axis,
                           trv_sample_read(property->type, data->start));
        *data = trv_span_after(*data, bytes);
    }
    return true;
}

/* The bytes in each of an element's records; 0 if it has lists. */
static size_t record_size(const trv_ply_element *element)
{
    size_t size = 0;
    for (size_t i = 0; i < element->property_count; i++) {
        if (element->properties[i].length.size > 0)
            return 0;
        size += element->properties[i].type.size;
    }
    return size;
}

static trv_status skip_records(const trv_text *text, trv_span *data, const trv_ply_element *element)
{
    const size_t size = record_size(element);
    if (size > 0 && data->length / size < element->count)
        return cut_off(text, 0, element, data->length / size);
    *data = trv_span_after(*data, size * element->count);
    for (size_t i = 0; size == 0 && element->property_count > 0 && i < element->count; i++)
        if (!take_record(data, element, NULL, i))
            return cut_off(text, 0, element, i);
    return TRV_OK;
}

static trv_status gather(const trv_ply_header *header, trv_span data, trv_points **out)
{
    const trv_ply_element *vertices = header->vertices;
    const size_t size = record_size(vertices);
    if (size == 0 || vertices->count == 0) {
        const trv_status status =
            trv_points_create(vertices->count, 1, trv_scalar_for(header->axes), out);
        for (size_t i = 0; status == TRV_OK && i < vertices->count; i++)
            take_record(&data, vertices, *out, i);
        return status;
    }
    trv_axis_field axes[3] = {0};
    for (size_t i = 0; i < vertices->property_count; i++) {
        const trv_ply_property *property = &vertices->properties[i];
        if (property->axis >= 0)
            axes[property->axis] = (trv_axis_field){property->type, data.start, size};
        data = trv_span_after(data, property->type.size);
    }
    return trv_gather_points(axes, vertices->count, out);
}

static trv_status read_binary(const trv_text *text, const trv_ply_header *header, trv_points **out)
{
    trv_span rest = text->rest;
    trv_span vertices = rest;
    trv_status status = TRV_OK;
    for (size_t i = 0; status == TRV_OK && i < header->element_count; i++) {
        if (&header->elements[i] == header->vertices)
            vertices = rest;
        status = skip_records(text, &rest, &header->elements[i]);
    }
    if (status == TRV_OK)
        status = trv_check_data_length(text, text->rest, text->rest.length - rest.length);
    return status == TRV_OK ? gather(header, vertices, out) : status;
}

trv_status trv_ply_read(trv_text *text, trv_points **out)
{
    trv_ply_header *header = calloc(1, sizeof *header);
    if (!header)
        return trv_no_memory(text->path);
    trv_status status = trv_ply_read_header(text, header);
    if (status == TRV_OK)
        status = header->encoding == TRV_PLY_ASCII ? read_ascii(text, header, out)
                                                   : read_binary(text, header, out);
    if (status == TRV_OK && header->rows > 0 && header->columns > 0 &&
        (uint64_t)header->rows * header->columns == header->vertices->count)
        trv_points_organise(*out, header->rows);
    free(header);
    return status;
}
