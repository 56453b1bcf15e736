/* The grid maps of the Moving AI benchmarks. */
#include "core/check.h"
#include "io/header.h"
#include "io/occupancy_formats.h"
#include <stdlib.h>

enum { TYPE, HEIGHT, WIDTH, MAP, KEYS };

static const char *const key_names[KEYS + 1] = {"type", "height", "width", "map"};

/* A title may well start with "Map", so the header starts at another key, with one value. */
static void skip_title(trv_text *text)
{
    trv_span line;
    for (trv_text ahead = *text; trv_text_statement(&ahead, &line); *text = ahead) {
        const int key = trv_span_find(trv_span_word(&line), key_names);
        if (key >= 0 && key != MAP && trv_span_count_words(line) == 1)
            return;
    }
}

static trv_status read_header(trv_text *text, trv_grid *grid)
{
    trv_entry entries[KEYS] = {0};
    skip_title(text);
    trv_status status = trv_header_read(text, key_names, MAP, entries);
    for (int key = HEIGHT; status == TRV_OK && key < KEYS; key++)
        if (!entries[key].name)
            return TRV_BAD_LINE(text, "the header has no line '%s'%s", key_names[key],
                                trv_text_cut_hint(text));
    if (status == TRV_OK && entries[TYPE].name && !trv_span_is(entries[TYPE].value, "octile"))
        return TRV_BAD_LINE(&entries[TYPE].place, "type is %s, expected octile",
                            trv_span_quote(entries[TYPE].value).text);
    for (int key = HEIGHT; status == TRV_OK && key <= WIDTH; key++) {
        size_t *count = key == HEIGHT ? &grid->rows : &grid->columns;
        status = trv_entry_count(&entries[key], count);
        if (status == TRV_OK && *count == 0)
            return TRV_BAD_LINE(&entries[key].place, "%s is 0, expected at least 1",
                                key_names[key]);
    }
    return status;
}

static trv_status check_layout(trv_text text, const trv_grid *grid)
{
    size_t rows = 0;
    for (trv_span line; trv_text_line(&text, &line); rows++) {
        const size_t length = trv_span_trim(line).length;
        if (rows == grid->rows)
            return TRV_BAD_LINE(&text, "row %zu, but height is %zu; correct one of them", rows + 1,
                                grid->rows);
        if (length != grid->columns)
            return TRV_BAD_LINE(&text, "%zu cells, but width is %zu; correct one of them%s", length,
                                grid->columns,
                                length < grid->columns ? trv_text_cut_hint(&text) : "");
    }
    if (rows < grid->rows)
        return TRV_BAD_LINE(&text,
                            "the file ends after %zu rows, but height is %zu; it seems cut off, so "
                            "copy it again",
                            rows, grid->rows);
    return TRV_OK;
}

/* Swamp can be entered from the ground, and water cannot. */
static trv_status read_row(const trv_text *text, trv_span row, int8_t *cells)
{
    for (size_t i = 0; i < row.length; i++) {
        const char letter = row.start[i];
        if (letter && strchr(".GSgs", letter))
            cells[i] = TRV_CELL_FREE;
        else if (letter && strchr("@OTWotw", letter))
            cells[i] = TRV_CELL_OCCUPIED;
        else
            return TRV_BAD_LINE(text, "cell %zu is %s, expected one of . G S @ O T W", i + 1,
                                trv_span_quote((trv_span){&letter, 1}).text);
    }
    return TRV_OK;
}

trv_status trv_movingai_read(trv_text *text, trv_grid *grid, int8_t **cells)
{
    grid->resolution = 1;
    grid->origin[0] = grid->origin[1] = -0.5;
    trv_status status = read_header(text, grid);
    if (status == TRV_OK)
        status = check_layout(*text, grid);
    if (status != TRV_OK)
        return status;
    *cells = calloc(grid->rows, grid->columns);
    if (!*cells)
        return trv_no_memory(text->path);
    trv_span line;
    for (size_t row = 0; status == TRV_OK && trv_text_line(text, &line); row++)
        status = read_row(text, trv_span_trim(line), *cells + row * grid->columns);
    return status;
}
