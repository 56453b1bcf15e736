/* The values of a terrain file as they are stored, and what the file says of their meaning. */
#ifndef TRV_IO_RASTER_H
#define TRV_IO_RASTER_H

#include "io/text.h"
#include <traverse/grid.h>

typedef struct trv_raster {
    size_t columns, rows;
    double *values;   /* from the row with the least y; NaN is unknown */
    double cell[2];   /* metres along x and y; NaN if not said */
    double origin[2]; /* in metres */
    double unit, offset;
    double white;      /* the greatest value that an image can hold; else 0 */
    bool is_shaded;    /* its values are shades, whose unit is unknown */
    bool in_degrees;   /* `cell` is derived from longitudes and latitudes */
    const char *doubt; /* about its units, if any */
} trv_raster;

/* Sets aside room for the values. Refuses a size that is past the limit. */
trv_status trv_raster_allocate(const trv_text *file, trv_raster *raster, size_t columns,
                               size_t rows);

/* Most formats store the row with the greatest y first. */
static inline double *trv_raster_row_from_top(const trv_raster *raster, size_t row)
{
    return raster->values + (raster->rows - 1 - row) * raster->columns;
}

/* The cells have often been through a float, and the marker has not. */
bool trv_raster_is_nodata(double value, double nodata);

/* Only a marker is this large: the limit of a float, printed with any number of digits. */
#define TRV_MARKER_MAGNITUDE 1e30

/* Each fills in what its file says. The caller frees `values`, even after a failure. */
trv_status trv_esri_read(trv_text *text, trv_raster *raster);
trv_status trv_geotiff_read(trv_text *file, trv_raster *raster);
trv_status trv_npy_read(trv_text *file, trv_raster *raster);
trv_status trv_shades_read(trv_text *file, trv_raster *raster);

#endif
