/* What a line above a table of points says of its columns. */
#ifndef TRV_IO_XYZ_NAMES_H
#define TRV_IO_XYZ_NAMES_H

#include "io/table.h"

typedef struct trv_xyz_names {
    size_t line; /* 0 for no line at all */
    trv_span text;
    char separator;
    size_t count; /* of names */
    int axes_found;
    bool has_axis[3];
    size_t axes[3];     /* their columns */
    trv_span repeated;  /* an axis that two columns claim */
    trv_span odd_unit;  /* of an axis, if it is not the metre */
    bool names_a_field; /* some name is usual for a column, and so no word of a title */
} trv_xyz_names;

/* Reads the latest row of `table` as names. */
trv_xyz_names trv_xyz_names_of(const trv_table *table);

#endif
