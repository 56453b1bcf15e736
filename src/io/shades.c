/* Height maps that are grey images. */
#include "io/image.h"
#include "io/raster.h"
#include <math.h>

static bool is_grey(const trv_image *image, size_t pixel)
{
    for (size_t channel = 1; channel < image->colours; channel++)
        if (trv_image_sample(image, pixel, channel) != trv_image_sample(image, pixel, 0))
            return false;
    return true;
}

static trv_status copy_shades(const trv_text *file, const trv_image *image, trv_raster *raster)
{
    for (size_t row = 0, pixel = 0; row < image->height; row++)
        for (size_t column = 0; column < image->width; column++, pixel++) {
            const bool opaque = trv_image_alpha(image, pixel) == image->most;
            if (opaque && !is_grey(image, pixel))
                return TRV_BAD_FILE(file,
                                    "row %zu, column %zu: the pixel is coloured, and only a grey "
                                    "is a height; export the heights as 16-bit grey",
                                    row, column);
            trv_raster_row_from_top(raster, row)[column] =
                opaque ? trv_image_grey(image, pixel) : NAN;
        }
    return TRV_OK;
}

trv_status trv_shades_read(trv_text *file, trv_raster *raster)
{
    trv_image image;
    trv_status status = trv_image_decode(file, &image);
    if (status != TRV_OK)
        return status;
    raster->white = image.most;
    raster->is_shaded = true;
    status = trv_raster_allocate(file, raster, image.width, image.height);
    if (status == TRV_OK)
        status = copy_shades(file, &image, raster);
    trv_image_release(&image);
    return status;
}
