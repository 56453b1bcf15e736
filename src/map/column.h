/* The points of one cloud that fell in one cell, kept as a few spans of height, so that a cloud of
 * any size is read once and into fixed memory. */
#ifndef TRV_MAP_COLUMN_H
#define TRV_MAP_COLUMN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Heights that differ by more than this are not one surface: four deviations of 2 cm noise. */
#define TRV_SURFACE_BAND 0.08F

enum { TRV_MAX_SPANS = 4 };

typedef struct trv_span {
    float low, high;
    float mean;
    float scatter; /* sum of squares about the mean */
    uint32_t count;
} trv_span;

typedef struct trv_column {
    uint16_t x, y; /* its place in the window */
    uint8_t span_count;
    uint8_t strays;   /* a bit for each span that is stray */
    uint32_t densest; /* the most points in a lowest span of it or a neighbour, if they are many */
    /* Disjoint, and lowest first. The last is room for trv_column_add() to work in. */
    trv_span spans[TRV_MAX_SPANS + 1];
} trv_column;

/* Unlike fminf() and fmaxf(), these compile to one instruction. */
static inline float trv_lower(float a, float b)
{
    return a < b ? a : b;
}

static inline float trv_higher(float a, float b)
{
    return a > b ? a : b;
}

void trv_column_add(trv_column *column, float z);

/* Removes the spans marked in `strays`, and returns how many points they held. */
size_t trv_column_drop_strays(trv_column *column);

/* Whether any span reaches into this range of heights. */
static inline bool trv_column_touches(const trv_column *column, float low, float high)
{
    for (int i = 0; column && i < column->span_count; i++)
        if (column->spans[i].high >= low && column->spans[i].low <= high)
            return true;
    return false;
}

/* Whether its points are spread too far for noise about a level surface. */
bool trv_span_is_face(const trv_span *span);

#endif
