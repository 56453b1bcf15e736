#include "io/ply.h"

static const struct {
    const char *names[3];
    trv_sample_kind kind;
    size_t size;
} types[] = {
    {{"char", "int8"}, TRV_SAMPLE_SIGNED, 1},    {{"uchar", "uint8"}, TRV_SAMPLE_UNSIGNED, 1},
    {{"short", "int16"}, TRV_SAMPLE_SIGNED, 2},  {{"ushort", "uint16"}, TRV_SAMPLE_UNSIGNED, 2},
    {{"int", "int32"}, TRV_SAMPLE_SIGNED, 4},    {{"uint", "uint32"}, TRV_SAMPLE_UNSIGNED, 4},
    {{"int64"}, TRV_SAMPLE_SIGNED, 8},           {{"uint64"}, TRV_SAMPLE_UNSIGNED, 8},
    {{"float", "float32"}, TRV_SAMPLE_FLOAT, 4}, {{"double", "float64"}, TRV_SAMPLE_FLOAT, 8},
};

static trv_status read_type(const trv_text *text, const trv_ply_header *header, trv_span word,
                            trv_sample_type *type)
{
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        if (trv_span_find(word, types[i].names) >= 0) {
            *type = (trv_sample_type){types[i].kind, types[i].size,
                                      header->encoding == TRV_PLY_BIG_ENDIAN};
            return TRV_OK;
        }
    }
    return TRV_BAD_LINE(text, "the type is %s, expected one such as float, double, uchar or int%s",
                        trv_span_quote(word).text, trv_text_cut_hint(text));
}

static trv_status read_format(const trv_text *text, trv_span line, trv_ply_header *header)
{
    static const char *const names[] = {"ascii", "binary_little_endian", "binary_big_endian", NULL};
    const trv_span word = trv_span_word(&line);
    const int encoding = trv_span_find(word, names);
    if (header->encoding != TRV_PLY_UNSTATED)
        return TRV_BAD_LINE(text, "the format is given twice");
    if (encoding < 0)
        return TRV_BAD_LINE(text, "the format is %s, expected %s, %s or %s%s",
                            trv_span_quote(word).text, names[0], names[1], names[2],
                            trv_text_cut_hint(text));
    header->encoding = encoding;
    return TRV_OK;
}

static trv_status read_element(const trv_text *text, trv_span line, trv_ply_header *header)
{
    if (header->encoding == TRV_PLY_UNSTATED)
        return TRV_BAD_LINE(text, "an element comes before the format line");
    if (header->element_count == TRV_PLY_MAX_ELEMENTS)
        return TRV_BAD_LINE(text, "more than %d kinds of element", TRV_PLY_MAX_ELEMENTS);
    trv_ply_element *element = &header->elements[header->element_count++];
    element->name = trv_span_word(&line);
    element->properties = header->properties + header->property_count;
    if (trv_span_is(element->name, "vertex")) {
        if (header->vertices)
            return TRV_BAD_LINE(text, "two elements are named vertex");
        header->vertices = element;
    }
    return trv_text_count(text, "the element's count", trv_span_trim(line), &element->count);
}

static trv_status take_axis(const trv_text *text, const trv_ply_property *property,
                            trv_ply_header *header)
{
    const char *name = trv_axis_names[property->axis];
    if (property->length.size > 0)
        return TRV_BAD_LINE(text, "%s is a list, expected a single number", name);
    if (header->axes[property->axis].size > 0)
        return TRV_BAD_LINE(text, "two properties are named %s", name);
    header->axes[property->axis] = property->type;
    return TRV_OK;
}

static trv_status read_property(const trv_text *text, trv_span line, trv_ply_header *header)
{
    if (header->element_count == 0)
        return TRV_BAD_LINE(text, "a property comes before the first element");
    if (header->property_count == TRV_PLY_MAX_PROPERTIES)
        return TRV_BAD_LINE(text, "more than %d properties", TRV_PLY_MAX_PROPERTIES);
    trv_ply_element *element = &header->elements[header->element_count - 1];
    trv_ply_property *property = &header->properties[header->property_count++];
    element->property_count++;

    trv_span word = trv_span_word(&line);
    trv_status status = TRV_OK;
    if (trv_span_is(word, "list")) {
        status = read_type(text, header, trv_span_word(&line), &property->length);
        word = trv_span_word(&line);
    }
    if (status == TRV_OK)
        status = read_type(text, header, word, &property->type);
    property->axis =
        element == header->vertices ? trv_span_find(trv_span_word(&line), trv_axis_names) : -1;
    return status == TRV_OK && property->axis >= 0 ? take_axis(text, property, header) : status;
}

/* Free text, so what makes no sense is passed over. */
static void read_note(trv_span line, trv_ply_header *header)
{
    const trv_span key = trv_span_word(&line);
    double value;
    if (!trv_parse_number(trv_span_trim(line), &value) || !(value >= 0 && value <= UINT32_MAX))
        return;
    if (trv_span_is(key, "num_cols"))
        header->columns = (size_t)value;
    if (trv_span_is(key, "num_rows"))
        header->rows = (size_t)value;
}

static trv_status check_vertices(const trv_text *text, const trv_ply_header *header)
{
    if (!header->vertices)
        return TRV_BAD_FILE(text, "the header has no element vertex, and so no points");
    for (int axis = 0; axis < 3; axis++)
        if (header->axes[axis].size == 0)
            return TRV_BAD_FILE(text, "the vertices have no property %s", trv_axis_names[axis]);
    return TRV_OK;
}

trv_status trv_ply_read_header(trv_text *text, trv_ply_header *header)
{
    trv_span line;
    while (trv_text_line(text, &line) && !trv_span_is(trv_span_trim(line), "ply"))
        continue; /* a title */
    header->encoding = TRV_PLY_UNSTATED;
    trv_status status = TRV_OK;
    while (status == TRV_OK) {
        if (!trv_text_statement(text, &line))
            return TRV_BAD_LINE(text, "the header has no end_header" TRV_CUT_OFF);
        const trv_span key = trv_span_word(&line);
        if (trv_span_is(key, "end_header"))
            return check_vertices(text, header);
        if (trv_span_is(key, "format"))
            status = read_format(text, line, header);
        else if (trv_span_is(key, "element"))
            status = read_element(text, line, header);
        else if (trv_span_is(key, "property"))
            status = read_property(text, line, header);
        else if (trv_span_is(key, "obj_info"))
            read_note(line, header);
        else if (!trv_span_starts(key, "comment"))
            status = TRV_BAD_LINE(text,
                                  "%s starts no line of a PLY header, expected element, property, "
                                  "comment or end_header%s",
                                  trv_span_quote(key).text, trv_text_cut_hint(text));
    }
    return status;
}
