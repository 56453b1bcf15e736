#include "io/kitti.h"
#include "io/point_fields.h"
#include <math.h>

enum { FIELDS = 4, INTENSITY = 3, POINT_BYTES = FIELDS * sizeof(float) };

/* Floats that are looked at, which is about one sweep; and those that make a pattern sure. */
enum { SAMPLE = 1 << 19, TELLING = 256 };

/* Random bytes, integers and the halves of doubles fall outside the first two. Text stays below the
 * third. */
#define SMALLEST 1e-30
#define LARGEST 1e7
#define SMALLEST_CLOUD 0.01

static const trv_sample_type single = {.kind = TRV_SAMPLE_FLOAT, .size = sizeof(float)};

static size_t sample_size(trv_span file)
{
    return file.length / single.size < SAMPLE ? file.length / single.size : SAMPLE;
}

/* What is not finite says nothing of the layout. */
static double value_at(trv_span file, size_t index)
{
    const double value = trv_sample_read(single, file.start + index * single.size);
    return isfinite(value) ? value : 0;
}

bool trv_kitti_holds_coordinates(trv_span file)
{
    double extent = 0;
    for (size_t i = 0; i < sample_size(file); i++) {
        const double size = fabs(value_at(file, i));
        if (size > LARGEST || (size > 0 && size < SMALLEST))
            return false;
        if (i % 2 == 0 && size > extent) /* round doubles have zeros here */
            extent = size;
    }
    return extent >= SMALLEST_CLOUD;
}

/* The mean difference between floats `stride` apart, which is least between those of one field. */
static double roughness(trv_span file, size_t stride)
{
    const size_t pairs = sample_size(file) - stride;
    double sum = 0;
    for (size_t i = 0; i < pairs; i++)
        sum += fabs(value_at(file, i + stride) - value_at(file, i));
    return sum / (double)pairs;
}

/* With eight floats to a point, every other y is a normal or padding. Roughness cannot tell:
 * lidars that interleave their beams are smoother at that stride too. */
static bool alternates(trv_span file)
{
    double reach[2] = {0, 0};
    for (size_t i = 1; i < sample_size(file); i += FIELDS)
        reach[i / FIELDS % 2] = fmax(reach[i / FIELDS % 2], fabs(value_at(file, i)));
    return sample_size(file) >= TELLING && reach[1] <= 1 && reach[0] > 2;
}

const char *trv_kitti_other_layout(trv_span file)
{
    static const struct {
        size_t stride;
        const char *description;
    } layouts[] = {
        {3, "a scan with three floats to a point, where KITTI has four"},
        {5, "a scan with five floats to a point, as in nuScenes, where KITTI has four"},
        {6, "a scan with six floats to a point, where KITTI has four"},
        {7, "a scan with seven floats to a point, where KITTI has four"},
    };
    if (alternates(file))
        return "a scan with eight floats to a point, where KITTI has four";
    const size_t count = sample_size(file);
    const char *other = NULL;
    double smoothest = count > FIELDS ? 0.8 * roughness(file, FIELDS) : 0;
    for (size_t i = 0; i < sizeof layouts / sizeof *layouts; i++) {
        const size_t stride = layouts[i].stride;
        const bool possible = count >= TELLING || (count % stride == 0 && count >= 4 * stride);
        const double rough = possible ? roughness(file, stride) : INFINITY;
        if (rough < smoothest) {
            smoothest = 0.8 * rough;
            other = layouts[i].description;
        }
    }
    for (size_t i = INTENSITY; !other && i < count; i += FIELDS)
        if (value_at(file, i) < 0)
            other = "floats of which some fourth is negative, and so not KITTI's intensity";
    return other;
}

trv_status trv_kitti_read(const trv_text *text, trv_points **out)
{
    const trv_span file = text->rest;
    if (file.length % POINT_BYTES != 0)
        return TRV_BAD_FILE(
            text, "the file ends at byte %zu, within point %zu of four floats" TRV_CUT_OFF,
            file.length, file.length / POINT_BYTES + 1);
    trv_axis_field axes[3];
    for (size_t axis = 0; axis < 3; axis++)
        axes[axis] = (trv_axis_field){single, file.start + axis * single.size, POINT_BYTES};
    return trv_gather_points(axes, file.length / POINT_BYTES, out);
}
