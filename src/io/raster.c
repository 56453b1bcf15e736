#include "io/raster.h"
#include "core/check.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>

#define MOST_CELLS ((size_t)1 << 28U)

trv_status trv_raster_allocate(const trv_text *file, trv_raster *raster, size_t columns,
                               size_t rows)
{
    if (columns == 0 || rows == 0 || columns > MOST_CELLS / rows)
        return TRV_BAD_FILE(file, "it has %zu by %zu cells, expected 1 to %zu in all; crop it",
                            columns, rows, MOST_CELLS);
    raster->columns = columns;
    raster->rows = rows;
    raster->values = calloc(columns * rows, sizeof *raster->values);
    return raster->values ? TRV_OK : trv_no_memory(file->path);
}

bool trv_raster_is_nodata(double value, double nodata)
{
    const double tolerance = fabs(value) > TRV_MARKER_MAGNITUDE ? 1e-3 : FLT_EPSILON;
    return value == nodata || fabs(value - nodata) < fabs(nodata) * tolerance;
}
