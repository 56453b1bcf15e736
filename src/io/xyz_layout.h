/* Finds where the rows of a table of points begin, and which of their cells are x, y and z. */
#ifndef TRV_IO_XYZ_LAYOUT_H
#define TRV_IO_XYZ_LAYOUT_H

#include "io/table.h"

typedef struct trv_xyz_layout {
    char separator;
    size_t line;          /* of the first row */
    size_t count, filled; /* of its cells, as in trv_table */
    size_t axes[3];
    bool named; /* by a header; else x, y and z are only presumed to come first */
} trv_xyz_layout;

/* Whether the text begins like such a table. It may yet be refused. */
bool trv_xyz_has_rows(const trv_text *text);

/* Leaves `text` before the first row, or before the count above it. */
trv_status trv_xyz_read_layout(trv_text *text, trv_xyz_layout *layout);

bool trv_xyz_is_comment(trv_span line);

/* Drops a comment that follows the values, and nothing else: a tab may end an empty cell. */
trv_span trv_xyz_without_remark(trv_span line);

/* Whether a row is a lone whole number, with which a PTS file counts the points that follow. */
bool trv_xyz_is_count(const trv_table *row);

#endif
