#include "map/column.h"
#include <math.h>

/* The deviation of the noisiest level ground, and how far that of one point may exceed it. */
#define LEVEL_DEVIATION 0.024F
#define SAMPLING_SLACK 0.03F

static float gap_above(const trv_column *column, int span)
{
    return column->spans[span + 1].low - column->spans[span].high;
}

static void absorb(trv_span *span, const trv_span *other)
{
    const float shift = other->mean - span->mean;
    const float share = (float)other->count / ((float)span->count + (float)other->count);
    span->scatter += other->scatter + shift * shift * share * (float)span->count;
    span->mean += shift * share;
    span->count += other->count;
    span->low = trv_lower(span->low, other->low);
    span->high = trv_higher(span->high, other->high);
}

static void join_with_next(trv_column *column, int span)
{
    absorb(&column->spans[span], &column->spans[span + 1]);
    column->span_count--;
    for (int i = span + 1; i < column->span_count; i++)
        column->spans[i] = column->spans[i + 1];
}

static int narrowest_gap(const trv_column *column)
{
    int best = 0;
    for (int i = 1; i + 1 < column->span_count; i++)
        if (gap_above(column, i) < gap_above(column, best))
            best = i;
    return best;
}

void trv_column_add(trv_column *column, float z)
{
    const trv_span point = {.low = z, .high = z, .mean = z, .count = 1};
    int at = 0;
    while (at < column->span_count && z > column->spans[at].high + TRV_SURFACE_BAND)
        at++;
    if (at < column->span_count && z >= column->spans[at].low - TRV_SURFACE_BAND) {
        absorb(&column->spans[at], &point);
        if (at + 1 < column->span_count && gap_above(column, at) <= TRV_SURFACE_BAND)
            join_with_next(column, at);
        return;
    }
    for (int i = column->span_count++; i > at; i--)
        column->spans[i] = column->spans[i - 1];
    column->spans[at] = point;
    if (column->span_count > TRV_MAX_SPANS)
        join_with_next(column, narrowest_gap(column));
}

size_t trv_column_drop_strays(trv_column *column)
{
    const unsigned before = column->span_count;
    size_t dropped = 0;
    column->span_count = 0;
    for (unsigned i = 0; i < before; i++) {
        if (column->strays & (1U << i))
            dropped += column->spans[i].count;
        else
            column->spans[column->span_count++] = column->spans[i];
    }
    column->strays = 0;
    return dropped;
}

bool trv_span_is_face(const trv_span *span)
{
    if (span->high - span->low <= TRV_SURFACE_BAND)
        return false;
    const float count = (float)span->count;
    const float deviation = sqrtf(span->scatter / count);
    /* A few points of a riser among many of the floor hardly widen the deviation. */
    const bool stands_out =
        span->high - span->mean > trv_higher(TRV_SURFACE_BAND, 5.5F * deviation);
    return stands_out || deviation > LEVEL_DEVIATION + SAMPLING_SLACK / sqrtf(count);
}
