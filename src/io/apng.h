/* Joins PNG files of one size and colour type into an animated PNG, which loops for ever. */
#ifndef TRV_IO_APNG_H
#define TRV_IO_APNG_H

#include <stdio.h>
#include <traverse/base.h>

typedef struct trv_apng {
    FILE *stream;
    uint32_t frames;   /* that it will have */
    uint32_t sequence; /* 0 before the first frame */
} trv_apng;

/* A frame after the first may be smaller, and then replaces the part at x, y. False if the PNG is
 * not whole or memory ran out. */
bool trv_apng_add(trv_apng *apng, const unsigned char *png, size_t bytes, uint32_t x, uint32_t y,
                  uint16_t milliseconds);

bool trv_apng_end(const trv_apng *apng);

#endif
