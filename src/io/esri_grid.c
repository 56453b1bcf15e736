/* ESRI ASCII grids. */
#include "io/header.h"
#include "io/number.h"
#include "io/raster.h"
#include <math.h>
#include <string.h>

enum { NCOLS, NROWS, XCORNER, YCORNER, XCENTER, YCENTER, CELLSIZE, DX, DY, NODATA, KEYS };

static const char *const key_names[KEYS + 1] = {
    "ncols",     "nrows",    "xllcorner", "yllcorner", "xllcenter",
    "yllcenter", "cellsize", "dx",        "dy",        "NODATA_value"};

#define DEFAULT_NODATA (-9999.0)
#define FINEST_LIKELY_CELL 1e-3

typedef struct grid_file {
    trv_text text;
    trv_marks marks;
    trv_entry entries[KEYS];
    double values[KEYS];
    trv_grid grid;
} grid_file;

static trv_status read_values(grid_file *file)
{
    file->values[NODATA] = DEFAULT_NODATA;
    for (int key = XCORNER; key < KEYS; key++) {
        const trv_entry *entry = &file->entries[key];
        double *value = &file->values[key];
        if (!entry->name)
            continue;
        const trv_status status =
            trv_text_number(&entry->place, &file->marks, entry->name, entry->value, value);
        if (status != TRV_OK)
            return status;
        const bool is_size = key >= CELLSIZE;
        if (key != NODATA && (!isfinite(*value) || (is_size && *value <= 0)))
            return TRV_BAD_LINE(&entry->place, "%s is %s, expected a finite number%s", entry->name,
                                trv_span_quote(entry->value).text, is_size ? " above 0" : "");
    }
    return TRV_OK;
}

static trv_status read_count(const grid_file *file, int key, size_t *count)
{
    const trv_entry *entry = &file->entries[key];
    if (!entry->name)
        return TRV_BAD_FILE(&file->text, "the header has no %s", key_names[key]);
    const trv_status status = trv_entry_count(entry, count);
    if (status == TRV_OK && *count == 0)
        return TRV_BAD_LINE(&entry->place, "%s is 0, expected at least 1", entry->name);
    return status;
}

/* Finds which of two keys that say the same thing was given. */
static trv_status choose(const grid_file *file, int usual, int other, int *key)
{
    const trv_entry *entries = file->entries;
    if (entries[usual].name && entries[other].name)
        return TRV_BAD_LINE(&entries[other].place, "%s is given as well as %s", key_names[other],
                            key_names[usual]);
    *key = entries[other].name ? other : usual;
    if (!entries[*key].name)
        return TRV_BAD_FILE(&file->text, "the header has no %s", key_names[usual]);
    return TRV_OK;
}

static trv_status read_axis(grid_file *file, int axis)
{
    int size;
    int origin;
    trv_status status = choose(file, CELLSIZE, DX + axis, &size);
    if (status == TRV_OK)
        status = choose(file, XCORNER + axis, XCENTER + axis, &origin);
    if (status != TRV_OK)
        return status;
    const double resolution = file->values[size];
    if (axis == 1 && fabs(resolution / file->grid.resolution - 1) > 1e-9)
        return TRV_BAD_LINE(&file->entries[DY].place, "dy is %s and dx is %s; cells must be square",
                            trv_span_quote(file->entries[DY].value).text,
                            trv_span_quote(file->entries[DX].value).text);
    file->grid.resolution = resolution;
    file->grid.origin[axis] = file->values[origin] - (origin >= XCENTER ? resolution / 2 : 0);
    return TRV_OK;
}

static trv_status read_header(grid_file *file)
{
    trv_status status = trv_header_read(&file->text, key_names, -1, file->entries);
    if (status == TRV_OK)
        status = read_count(file, NCOLS, &file->grid.columns);
    if (status == TRV_OK)
        status = read_count(file, NROWS, &file->grid.rows);
    if (status == TRV_OK)
        status = read_values(file);
    for (int axis = 0; axis < 2 && status == TRV_OK; axis++)
        status = read_axis(file, axis);
    return status;
}

/* The format lets rows wrap over lines. But where lines plainly are rows, one of another length
 * would shift the ground sideways, even if the total is right. */
static trv_status check_layout(trv_text text, const trv_grid *grid)
{
    trv_text odd = {0};
    size_t odd_count = 0;
    size_t lines = 0;
    size_t full_lines = 0;
    size_t total = 0;
    for (trv_span line; trv_text_statement(&text, &line); lines++) {
        const size_t count = trv_span_count_words(line);
        total += count;
        full_lines += count == grid->columns;
        if (count != grid->columns && odd.line == 0) {
            odd = text;
            odd_count = count;
        }
    }
    const uint64_t cells = (uint64_t)grid->rows * grid->columns;
    const bool swapped = lines == grid->columns && odd_count == grid->rows;
    const bool lines_are_rows = lines == grid->rows || full_lines > lines / 2 || swapped;
    const bool cut_off = total < cells && odd.line == text.line;
    if (odd.line > 0 && lines_are_rows && !cut_off)
        return TRV_BAD_LINE(&odd, "%zu values, but ncols is %zu%s", odd_count, grid->columns,
                            swapped ? "; ncols and nrows seem swapped" : "");
    if (total != cells)
        return TRV_BAD_LINE(&text,
                            "the file ends after %zu values, but nrows x ncols is %zu x %zu%s",
                            total, grid->rows, grid->columns, total < cells ? TRV_CUT_OFF : "");
    return TRV_OK;
}

static trv_status read_height(grid_file *file, trv_span word, double *height)
{
    const trv_status status = trv_text_number(&file->text, &file->marks, "a height", word, height);
    if (status != TRV_OK)
        return status;
    if (trv_raster_is_nodata(*height, file->values[NODATA]))
        *height = NAN;
    else if (fabs(*height) > TRV_MARKER_MAGNITUDE)
        return TRV_BAD_LINE(&file->text, "%s is no height; if it means unknown, make it %s",
                            trv_span_quote(word).text, key_names[NODATA]);
    return TRV_OK;
}

static trv_status read_heights(grid_file *file, trv_raster *raster)
{
    const size_t columns = file->grid.columns;
    size_t cell = 0;
    for (trv_span line; trv_text_statement(&file->text, &line);) {
        for (; line.length > 0; cell++) {
            double *row = trv_raster_row_from_top(raster, cell / columns);
            const trv_status status = read_height(file, trv_span_word(&line), &row[cell % columns]);
            if (status != TRV_OK)
                return status;
        }
    }
    return trv_marks_check(&file->marks, &file->text);
}

/* The format has no unit, and GDAL writes degrees into it as readily as metres. */
static bool seems_in_degrees(const trv_grid *grid)
{
    return grid->resolution < FINEST_LIKELY_CELL && fabs(grid->origin[0]) <= 360 &&
           fabs(grid->origin[1]) <= 90;
}

trv_status trv_esri_read(trv_text *text, trv_raster *raster)
{
    grid_file file = {.text = *text};
    trv_status status = read_header(&file);
    if (status == TRV_OK)
        status = check_layout(file.text, &file.grid);
    if (status == TRV_OK)
        status = trv_raster_allocate(text, raster, file.grid.columns, file.grid.rows);
    if (status != TRV_OK)
        return status;
    raster->cell[0] = raster->cell[1] = file.grid.resolution;
    memcpy(raster->origin, file.grid.origin, sizeof raster->origin);
    if (seems_in_degrees(&file.grid))
        raster->doubt = "its cells are under 1 mm wide, and may be in degrees; reproject it with "
                        "gdalwarp, or give a resolution";
    return read_heights(&file, raster);
}
