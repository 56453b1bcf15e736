#include "io/xyz_layout.h"
#include "io/point_fields.h"
#include "io/xyz_names.h"
#include <string.h>

/* A wider table without names is a grid of heights or of features, not points. */
enum { MAX_TITLES = 64, MAX_UNNAMED_COLUMNS = 16, MAX_LINE = 1 << 16 };

/* Of two that do equally well on a line, the earlier is taken. */
static const char separators[] = ";|,\t ";

/* All that stands above the rows. */
typedef struct preamble {
    trv_table table;      /* holds the first row, if there is one */
    trv_xyz_names header; /* the last line that names all three axes */
    trv_xyz_names title;  /* the last line, if it does not */
    trv_text start;
    bool has_rows;
} preamble;

/* As "#N/A", "#DIV/0!" and "#NAME?", which a spreadsheet writes in place of a number. */
static bool starts_with_failed_cell(trv_span text)
{
    size_t end = 1;
    while (end < text.length && ((text.start[end] >= 'A' && text.start[end] <= 'Z') ||
                                 text.start[end] == '/' || text.start[end] == '0'))
        end++;
    const trv_span name = {text.start, end};
    const trv_span rest = trv_span_after(text, end);
    return trv_span_is(name, "#N/A") || trv_span_is(name, "#NV") ||
           (end > 1 && (trv_span_starts(rest, "!") || trv_span_starts(rest, "?")) &&
            memchr(separators, rest.length > 1 ? rest.start[1] : 0, sizeof separators));
}

bool trv_xyz_is_comment(trv_span line)
{
    line = trv_span_trim(line);
    if (line.length == 0 || (line.start[0] >= '-' && line.start[0] != '/'))
        return false;
    return (line.start[0] == '#' && !starts_with_failed_cell(line)) || line.start[0] == '%' ||
           trv_span_starts(line, "//");
}

trv_span trv_xyz_without_remark(trv_span line)
{
    const char *mark = memchr(line.start, '#', line.length);
    const char *end = line.start + line.length;
    if (mark && mark > line.start && strchr(" \t", mark[-1]) &&
        !starts_with_failed_cell((trv_span){mark, (size_t)(end - mark)}) &&
        !memchr(mark, '"', (size_t)(end - mark)))
        line.length = (size_t)(mark - 1 - line.start);
    return line;
}

bool trv_xyz_is_count(const trv_table *row)
{
    if (row->filled != 1)
        return false;
    for (size_t i = 0; i < row->cells[0].length; i++)
        if (row->cells[0].start[i] < '0' || row->cells[0].start[i] > '9')
            return false;
    return true;
}

static bool split(trv_table *table, char separator, trv_span line)
{
    table->separator = separator;
    if (trv_table_split(table, line) != TRV_OK)
        table->count = table->filled = 0;
    return table->filled > 0;
}

/* Splits a line in the way that gives most numbers, and counts those. Tabs count one by one only
 * where a header agrees: elsewhere they may just line the columns up. */
static size_t split_as_row(preamble *above, trv_span line)
{
    trv_table *table = &above->table;
    line = trv_xyz_without_remark(line);
    char best = ' ';
    size_t most = 0;
    for (const char *separator = separators; *separator; separator++) {
        split(table, *separator, line);
        if (*separator == '\t' &&
            (above->header.separator != '\t' || table->filled > above->header.count))
            continue;
        size_t numbers = 0;
        for (size_t i = 0; i < table->filled; i++)
            numbers += trv_parse_number(table->cells[i], &(double){0});
        if (numbers > most) {
            most = numbers;
            best = *separator;
        }
    }
    split(table, best, line);
    return most;
}

/* Drops the marks of a comment, and a label such as "Columns:". */
static trv_span without_lead(trv_span line)
{
    if (trv_xyz_is_comment(line))
        for (line = trv_span_trim(line); line.length > 0 && strchr("#%/ ", line.start[0]);)
            line = trv_span_after(line, 1);
    trv_span rest = line;
    const trv_span word = trv_span_word(&rest);
    return word.length > 2 && word.start[word.length - 1] == ':' ? rest : line;
}

/* Splits a line in the way that names most axes, or else has most cells. */
static trv_xyz_names read_names(trv_table *table, trv_span line)
{
    trv_xyz_names best = {0};
    for (const char *separator = separators; *separator; separator++) {
        if (!split(table, *separator, without_lead(line)))
            continue;
        const trv_xyz_names names = trv_xyz_names_of(table);
        if (names.axes_found > best.axes_found ||
            (names.axes_found == best.axes_found && best.count < 3 && names.count > best.count))
            best = names;
    }
    best.text = trv_span_trim(line);
    return best;
}

/* As in "Origin: 1 2 3". */
static bool is_setting(trv_span line)
{
    for (size_t i = 0; i + 1 < line.length; i++)
        if (line.start[i] == '=' || (line.start[i] == ':' && line.start[i + 1] == ' '))
            return true;
    return false;
}

/* In doubt a line is a row, so that a bad one is refused, not lost. */
static bool is_row(preamble *above, trv_span line)
{
    const trv_xyz_names *header = &above->header;
    const size_t numbers = split_as_row(above, line);
    if (numbers >= 2 && 2 * numbers > above->table.filled && !is_setting(line))
        return true;
    if (numbers >= 3 && (header->line > 0 || trv_parse_number(above->table.cells[0], &(double){0})))
        return true;
    return header->line > 0 && !trv_xyz_is_comment(header->text) &&
           split(&above->table, header->separator, line) && above->table.count == header->count;
}

/* The caller ends `above->table`. */
static void read_preamble(trv_text *text, preamble *above)
{
    *above = (preamble){.table = {.text = text}, .start = *text};
    bool counted = false;
    trv_span line;
    for (int titles = 0; titles < MAX_TITLES && trv_text_line(text, &line);) {
        if (line.length > MAX_LINE)
            return;
        const bool comment = trv_xyz_is_comment(line);
        const trv_xyz_names names = read_names(&above->table, line);
        if (names.axes_found == 3) {
            above->header = names;
        } else if (!comment && is_row(above, line)) {
            above->has_rows = true;
            return;
        } else if (!comment && split_as_row(above, line) == 1 && trv_xyz_is_count(&above->table)) {
            counted = true;
        } else if (names.count > 0) {
            above->title = names;
            titles += !comment;
        }
        if (!counted)
            above->start = *text;
    }
}

static bool is_table(const preamble *above)
{
    const trv_xyz_names *header = &above->header;
    if (above->has_rows)
        return header->line > 0 || above->table.filled <= MAX_UNNAMED_COLUMNS;
    return header->line > above->title.line && above->start.rest.length == 0;
}

bool trv_xyz_has_rows(const trv_text *text)
{
    trv_text ahead = *text;
    preamble above;
    read_preamble(&ahead, &above);
    const bool found = is_table(&above);
    trv_table_end(&above.table);
    return found;
}

#define BAD_NAMES(text, names, ...)                                                                \
    (trv_text_complain(text, (names)->line, __VA_ARGS__), TRV_ERR_FORMAT)

static bool fits_row(const trv_xyz_names *names, const trv_table *row)
{
    return names->count >= row->filled && names->count <= row->count;
}

/* A title may speak of x, y and z. It does no harm if it cannot mean other columns. */
static bool agrees_with_order(const trv_xyz_names *names, const trv_table *row)
{
    const size_t x = names->axes[0];
    return names->axes[1] == x + 1 && names->axes[2] == x + 2 &&
           (x == 0 || row->filled == 3 || names->count - x == row->filled);
}

static trv_status take_header(const trv_text *text, const preamble *above, trv_xyz_layout *layout)
{
    const trv_xyz_names *header = &above->header;
    if (header->odd_unit.length > 0)
        return BAD_NAMES(text, header, "the coordinates are in %s; convert them to metres",
                         trv_span_quote(header->odd_unit).text);
    if (header->repeated.length > 0)
        return BAD_NAMES(text, header, "two columns are named like %s; rename one",
                         trv_span_quote(header->repeated).text);
    layout->named = fits_row(header, &above->table);
    if (layout->named)
        memcpy(layout->axes, header->axes, sizeof layout->axes);
    else if (!agrees_with_order(header, &above->table))
        return BAD_NAMES(text, header,
                         "the header has %zu names, but line %zu has %zu values; give each column "
                         "one name",
                         header->count, layout->line, layout->filled);
    return TRV_OK;
}

/* Names that lack an axis must not pass for a title: the columns may hold anything. */
static trv_status check_title(const trv_text *text, const preamble *above)
{
    const trv_xyz_names *title = &above->title;
    const bool like_row = fits_row(title, &above->table);
    const bool separated = title->separator != ' ' && title->separator == above->table.separator;
    if (!like_row || !(title->names_a_field || (separated && !trv_xyz_is_comment(title->text))))
        return TRV_OK;
    int axis = 0;
    while (axis < 2 && title->has_axis[axis])
        axis++;
    return BAD_NAMES(text, title, "no column of %s is named %s; name x, y and z, in metres",
                     trv_span_quote(title->text).text, trv_axis_names[axis]);
}

trv_status trv_xyz_read_layout(trv_text *text, trv_xyz_layout *layout)
{
    preamble above;
    read_preamble(text, &above);
    const trv_table *row = &above.table;
    *layout =
        (trv_xyz_layout){row->separator, text->line, row->count, row->filled, .axes = {0, 1, 2}};
    trv_status status = TRV_OK;
    if (above.has_rows)
        status = above.header.line > 0 ? take_header(text, &above, layout) : TRV_OK;
    if (above.has_rows && status == TRV_OK && !layout->named)
        status = check_title(text, &above);
    if (above.has_rows && status == TRV_OK && row->count < 3)
        status = TRV_BAD_LINE(text, "%zu values, expected x, y and z%s", row->count,
                              trv_text_cut_hint(text));
    trv_table_end(&above.table);
    *text = above.start;
    return status;
}
