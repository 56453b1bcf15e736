#include "io/xyz_names.h"

/* A plain x, y or z outranks the others, so that a further column may be named "height". */
enum { NO_AXIS, SYNONYM, PREFIXED, PLAIN };

typedef struct column {
    int rank;
    int axis;
    trv_span unit;
} column;

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

/* Takes the next run of letters and digits off `name`. */
static trv_span take_part(trv_span *name)
{
    while (name->length > 0 && !is_letter(name->start[0]))
        *name = trv_span_after(*name, 1);
    trv_span part = {name->start, 0};
    while (part.length < name->length && is_letter(part.start[part.length]))
        part.length++;
    *name = trv_span_after(*name, part.length);
    return part;
}

static bool is_bracketed(trv_span text)
{
    return trv_span_starts(text, "[") || trv_span_starts(text, "(");
}

static bool is_metre(trv_span unit)
{
    static const char *const spellings[] = {"", "m", "metre", "metres", "meter", "meters", NULL};
    return trv_span_find(unit, spellings) >= 0;
}

/* Such as "X", "//X", "x [m]", "pos_x", "x_coord", "Easting" and ParaView's "Points:0". */
static column column_named(trv_span name)
{
    static const char *const fillers[] = {"pos",        "position", "point",  "points", "coord",
                                          "coordinate", "field",    "vertex", NULL};
    static const char *const units[] = {"mm", "cm", "km", "ft", "feet", "in", "deg", NULL};
    static const char *const plain[] = {"x", "y", "z", NULL};
    static const char *const indices[] = {"0", "1", "2", NULL};
    static const char *const synonyms[] = {"easting", "northing", "elevation", "east",
                                           "north",   "height",   NULL};
    column found = {.rank = PLAIN};
    trv_span part = take_part(&name);
    for (; trv_span_find(part, fillers) >= 0; part = take_part(&name))
        found.rank = PREFIXED;
    found.axis = trv_span_find(part, plain);
    if (found.axis < 0 && found.rank == PREFIXED && name.length == 0 && part.length > 0 &&
        part.start[-1] == ':')
        found.axis = trv_span_find(part, indices);
    if (found.axis < 0)
        found = (column){.rank = SYNONYM, .axis = trv_span_find(part, synonyms) % 3};

    const bool bracketed = is_bracketed(trv_span_trim(name));
    found.unit = take_part(&name);
    if (trv_span_find(found.unit, fillers) >= 0)
        found.unit = take_part(&name);
    if (trv_span_is(found.unit, "in") && name.length > 0)
        found.unit = take_part(&name);
    if (found.axis < 0 ||
        !(bracketed || is_metre(found.unit) || trv_span_find(found.unit, units) >= 0))
        return (column){.rank = NO_AXIS};
    return found;
}

static bool is_usual_name(trv_span name)
{
    static const char *const names[] = {"lat", "latitude",  "lon",     "longitude",
                                        "alt", "range",     "azimuth", "intensity",
                                        "id",  "timestamp", "theta",   NULL};
    return trv_span_find(take_part(&name), names) >= 0;
}

trv_xyz_names trv_xyz_names_of(const trv_table *table)
{
    trv_xyz_names names = {.line = table->text->line, .separator = table->separator};
    column best[3] = {0};
    trv_span repeats[3] = {0};
    for (size_t i = 0; i < table->filled; i++, names.count++) {
        trv_span name = table->cells[i];
        if (table->separator == ' ' && i + 1 < table->filled && is_bracketed(table->cells[i + 1])) {
            const trv_span unit = table->cells[++i];
            name.length = (size_t)(unit.start + unit.length - name.start);
        }
        const column found = column_named(name);
        names.names_a_field |= found.rank == PLAIN || is_usual_name(name);
        if (found.rank != NO_AXIS && found.rank == best[found.axis].rank)
            repeats[found.axis] = name;
        if (found.rank > best[found.axis].rank) {
            best[found.axis] = found;
            repeats[found.axis].length = 0;
            names.axes[found.axis] = names.count;
        }
    }
    for (int axis = 3; axis-- > 0;) {
        names.has_axis[axis] = best[axis].rank != NO_AXIS;
        names.axes_found += names.has_axis[axis];
        if (repeats[axis].length > 0)
            names.repeated = repeats[axis];
        if (!is_metre(best[axis].unit))
            names.odd_unit = best[axis].unit;
    }
    return names;
}
