/* A model as tagged sections of bytes; docs/formats.md has the layout. */
#include "core/check.h"
#include "core/file.h"
#include "core/robot_codec.h"
#include "learn/features.h"
#include "learn/model_parts.h"

enum { VERSION = 1, TAG_SIZE = 4, LENGTH_SIZE = 8 };

static const char kind[] = "model";

typedef struct loader {
    trv_model draft;
    const trv_extractor *offered; /* by the caller; may be NULL */
} loader;

/* Returns where the section's content starts, for end_section(). */
static size_t begin_section(trv_writer *writer, const char *tag)
{
    trv_write_bytes(writer, tag, TAG_SIZE);
    trv_write_u64(writer, 0);
    return writer->length;
}

static void end_section(trv_writer *writer, size_t start)
{
    const uint64_t length = writer->length - start;
    for (size_t i = 0; !writer->failed && i < LENGTH_SIZE; i++)
        writer->data[start - LENGTH_SIZE + i] = (unsigned char)(length >> (8 * i));
}

static void write_extractor(trv_writer *writer, const trv_extractor *extractor)
{
    const trv_dem_geometry *geometry = trv_extractor_geometry(extractor);
    trv_write_text(writer, trv_extractor_name(extractor));
    trv_write_u8(writer, trv_extractor_is_callback(extractor));
    trv_write_u32(writer, (uint32_t)trv_extractor_feature_count(extractor));
    trv_write_u32(writer, (uint32_t)geometry->rows);
    trv_write_u32(writer, (uint32_t)geometry->columns);
    trv_write_f64(writer, geometry->resolution);
    trv_write_f64(writer, geometry->rear);
}

static void write_forest_section(trv_writer *writer, const char *tag, const trv_forest *forest)
{
    void *data = NULL;
    size_t bytes = 0;
    if (trv_forest_encode(forest, &data, &bytes) != TRV_OK) {
        writer->failed = true;
        return;
    }
    const size_t start = begin_section(writer, tag);
    trv_write_bytes(writer, data, bytes);
    end_section(writer, start);
    trv_free(data);
}

trv_status trv_model_encode(const trv_model *model, void **data, size_t *bytes)
{
    if (data)
        *data = NULL;
    if (!model || !data || !bytes)
        return trv_null_argument(__func__, "model, data or bytes");
    trv_writer writer = trv_writer_begin(kind, VERSION);
    size_t start = begin_section(&writer, "ROBO");
    trv_write_robot(&writer, model->robot);
    end_section(&writer, start);
    start = begin_section(&writer, "EXTR");
    write_extractor(&writer, model->extractor);
    end_section(&writer, start);
    for (size_t i = 0; i < model->forest_count; i++)
        write_forest_section(&writer, "QPOS", model->forests[i]);
    write_forest_section(&writer, "QNAN", model->nan_forest);
    if (model->touch_table) {
        start = begin_section(&writer, "feel");
        trv_write_touch_table(&writer, model->touch_table);
        end_section(&writer, start);
    }
    return trv_writer_finish(&writer, data, bytes);
}

static trv_status adopt_extractor(loader *load, const char *name, bool is_callback,
                                  const trv_dem_geometry *geometry)
{
    const trv_extractor *offered = load->offered;
    if (!offered && is_callback)
        return trv_set_error(TRV_ERR_MISMATCH, "it needs the callback extractor '%s'", name);
    if (!offered) {
        const trv_status status = trv_extractor_create(name, geometry, &load->draft.extractor);
        return status == TRV_ERR_ARGUMENT ? TRV_ERR_MISMATCH : status;
    }
    if (strcmp(trv_extractor_name(offered), name) != 0 ||
        trv_extractor_is_callback(offered) != is_callback)
        return trv_set_error(TRV_ERR_MISMATCH, "trained with the %s extractor '%s', but given '%s'",
                             is_callback ? "callback" : "built-in", name,
                             trv_extractor_name(offered));
    const trv_status status = trv_geometry_match(geometry, trv_extractor_geometry(offered), name);
    return status == TRV_OK ? trv_extractor_copy(offered, &load->draft.extractor) : status;
}

static trv_status read_extractor(trv_reader *reader, loader *load)
{
    char name[TRV_NAME_SIZE] = "";
    trv_read_text(reader, name, sizeof name);
    const bool is_callback = trv_read_u8(reader);
    const size_t features = trv_read_u32(reader);
    trv_dem_geometry geometry = {.size = sizeof geometry};
    geometry.rows = trv_read_u32(reader);
    geometry.columns = trv_read_u32(reader);
    geometry.resolution = trv_read_f64(reader);
    geometry.rear = trv_read_f64(reader);
    trv_status status = trv_reader_close(reader, "extractor");
    if (status == TRV_OK)
        status = adopt_extractor(load, name, is_callback, &geometry);
    const size_t actual = trv_extractor_feature_count(load->draft.extractor);
    if (status == TRV_OK && actual != features)
        return trv_set_error(TRV_ERR_MISMATCH,
                             "trained on %zu features, but extractor '%s' has %zu", features, name,
                             actual);
    return status;
}

static trv_status read_section(trv_reader *content, const char *tag, loader *load)
{
    trv_model *draft = &load->draft;
    if (strcmp(tag, "ROBO") == 0) {
        if (draft->robot)
            return trv_set_error(TRV_ERR_FORMAT, "a second robot");
        const trv_status status = trv_read_robot(content, &draft->robot);
        return status == TRV_OK ? trv_reader_close(content, "robot") : status;
    }
    if (strcmp(tag, "EXTR") == 0)
        return draft->extractor ? trv_set_error(TRV_ERR_FORMAT, "a second extractor")
                                : read_extractor(content, load);
    if (strcmp(tag, "QPOS") == 0)
        return draft->forest_count == TRV_MAX_POSTURES
                   ? trv_set_error(TRV_ERR_FORMAT, "more than %d forests", TRV_MAX_POSTURES)
                   : trv_forest_decode(content->data, content->left,
                                       &draft->forests[draft->forest_count++]);
    if (strcmp(tag, "QNAN") == 0)
        return draft->nan_forest
                   ? trv_set_error(TRV_ERR_FORMAT, "a second forest")
                   : trv_forest_decode(content->data, content->left, &draft->nan_forest);
    if (strcmp(tag, "feel") == 0)
        return draft->touch_table ? trv_set_error(TRV_ERR_FORMAT, "a second touch strategy")
                                  : trv_read_touch_table(content, &draft->touch_table);
    /* A later version tags in lower case what an older one may safely pass over. */
    if (tag[0] >= 'a' && tag[0] <= 'z')
        return TRV_OK;
    return trv_set_error(TRV_ERR_VERSION, "unknown; the model needs a newer library");
}

static trv_status read_next_section(trv_reader *reader, loader *load)
{
    char tag[TAG_SIZE + 1] = "";
    for (size_t i = 0; i < TAG_SIZE; i++) {
        const uint8_t letter = trv_read_u8(reader);
        tag[i] = (char)(letter >= ' ' && letter <= '~' ? letter : '?');
    }
    const uint64_t length = trv_read_u64(reader);
    if (reader->failed || length > reader->left)
        return trv_set_error(TRV_ERR_FORMAT, "model: section %s runs past the end", tag);
    trv_reader content = *reader;
    content.left = (size_t)length;
    trv_read_bytes(reader, content.left);
    const trv_status status = read_section(&content, tag, load);
    if (status != TRV_OK)
        return trv_set_error(status, "model: section %s: %s", tag, trv_last_error());
    return TRV_OK;
}

static trv_status check_complete(const trv_model *draft)
{
    if (!draft->robot)
        return trv_set_error(TRV_ERR_FORMAT, "model: no robot (section ROBO)");
    if (!draft->extractor)
        return trv_set_error(TRV_ERR_FORMAT, "model: no extractor (section EXTR)");
    if (!draft->nan_forest)
        return trv_set_error(TRV_ERR_FORMAT, "model: no forest for the NaN mode (section QNAN)");
    return TRV_OK;
}

trv_status trv_model_decode(const void *data, size_t bytes, const trv_extractor *extractor,
                            trv_model **out)
{
    if (out)
        *out = NULL;
    if (!data || !out)
        return trv_null_argument(__func__, "data or out");
    loader load = {.offered = extractor};
    trv_reader reader;
    trv_status status = trv_reader_open(&reader, data, bytes, kind, VERSION);
    while (status == TRV_OK && reader.left > 0)
        status = read_next_section(&reader, &load);
    if (status == TRV_OK)
        status = check_complete(&load.draft);
    status = trv_model_finish(&load.draft, status, out);
    return status == TRV_ERR_ARGUMENT ? TRV_ERR_FORMAT : status; /* the bad value was the file's */
}

trv_status trv_model_save(const trv_model *model, const char *path)
{
    if (!model || !path)
        return trv_null_argument(__func__, "model or path");
    void *data = NULL;
    size_t bytes = 0;
    trv_status status = trv_model_encode(model, &data, &bytes);
    if (status == TRV_OK)
        status = trv_file_write(path, data, bytes);
    trv_free(data);
    return status;
}

trv_status trv_model_load(const char *path, const trv_extractor *extractor, trv_model **out)
{
    if (out)
        *out = NULL;
    if (!path || !out)
        return trv_null_argument(__func__, "path or out");
    void *data = NULL;
    size_t bytes = 0;
    trv_status status = trv_file_read(path, &data, &bytes);
    if (status != TRV_OK)
        return status;
    status = trv_model_decode(data, bytes, extractor, out);
    trv_free(data);
    return status == TRV_OK ? TRV_OK : trv_set_error(status, "%s: %s", path, trv_last_error());
}
