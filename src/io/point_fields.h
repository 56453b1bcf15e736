/* Coordinates as the cloud formats store them: as words of text, or as fields of binary records. */
#ifndef TRV_IO_POINT_FIELDS_H
#define TRV_IO_POINT_FIELDS_H

#include "io/number.h"
#include "io/sample.h"
#include <traverse/points.h>

/* "x", "y", "z" and NULL. */
extern const char *const trv_axis_names[4];

/* One coordinate of every point. */
typedef struct trv_axis_field {
    trv_sample_type type;
    const char *first;
    size_t stride;
} trv_axis_field;

/* Floats if all three axes are, and doubles otherwise. */
trv_scalar trv_scalar_for(const trv_sample_type axes[3]);

/* Makes one row of points. The caller has checked that its data holds this many. */
trv_status trv_gather_points(const trv_axis_field axes[3], size_t count, trv_points **out);

/* Fails unless `data` has the `expected` bytes, and after them at most zeros or a line ending. */
trv_status trv_check_data_length(const trv_text *text, trv_span data, uint64_t expected);

/* Fails if `rows`, which `text` has read to their end, stop within a number: without a line ending,
 * and with fewer decimals than all the rows before. No count shows such a cut. */
trv_status trv_check_last_number(const trv_text *text, trv_span rows);

/* Appends the point that three words of `text`'s latest line spell. */
trv_status trv_append_words(trv_points *points, const trv_text *text, trv_marks *marks,
                            const trv_span words[3]);

#endif
