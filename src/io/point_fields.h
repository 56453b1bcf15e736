/* Coordinates as the cloud formats store them: as words of text, or as fields of binary records. */
#ifndef TRV_IO_POINT_FIELDS_H
#define TRV_IO_POINT_FIELDS_H

#include "io/number.h"
#include <traverse/points.h>

/* "x", "y", "z" and NULL. */
extern const char *const trv_axis_names[4];

typedef enum trv_field_kind {
    TRV_FIELD_FLOAT,
    TRV_FIELD_SIGNED,
    TRV_FIELD_UNSIGNED
} trv_field_kind;

typedef struct trv_field_type {
    trv_field_kind kind;
    size_t size; /* 4 or 8; for an integer also 1 or 2 */
    bool big_endian;
} trv_field_type;

/* One coordinate of every point. */
typedef struct trv_field {
    trv_field_type type;
    const char *first;
    size_t stride;
} trv_field;

uint64_t trv_little_endian(const char *bytes, size_t size);
double trv_field_value(const char *bytes, const trv_field_type *type);

/* Floats if all three axes are, and doubles otherwise. */
trv_scalar trv_scalar_for(const trv_field_type axes[3]);

/* Makes one row of points. The caller has checked that its data holds this many. */
trv_status trv_gather_points(const trv_field axes[3], size_t count, trv_points **out);

/* Fails unless `data` has the `expected` bytes, and after them at most zeros or a line ending. */
trv_status trv_check_data_length(const trv_text *text, trv_span data, uint64_t expected);

/* Appends the point that three words of `text`'s latest line spell. */
trv_status trv_append_words(trv_points *points, const trv_text *text, trv_marks *marks,
                            const trv_span words[3]);

#endif
