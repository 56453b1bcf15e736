#include "io/apng.h"
#include "core/container.h"
#include <stdlib.h>
#include <string.h>

enum { SIGNATURE = 8, FRAMING = 12, HEADER = FRAMING + 13 };

static uint32_t big_endian(const unsigned char *bytes)
{
    return (uint32_t)bytes[0] << 24U | (uint32_t)bytes[1] << 16U | (uint32_t)bytes[2] << 8U |
           bytes[3];
}

static unsigned char *put_word(unsigned char *place, uint32_t word)
{
    for (unsigned shift = 32; shift > 0; shift -= 8)
        *place++ = (unsigned char)(word >> (shift - 8));
    return place;
}

/* The chunk holds some words, and then some bytes. */
static bool write_chunk(FILE *stream, const char *type, const uint32_t *words, size_t word_count,
                        const unsigned char *data, size_t bytes)
{
    const size_t length = 4 * word_count + bytes;
    unsigned char *chunk = malloc(length + FRAMING);
    if (!chunk)
        return false;
    unsigned char *end =
        put_word(put_word(chunk, (uint32_t)length), big_endian((const unsigned char *)type));
    for (size_t i = 0; i < word_count; i++)
        end = put_word(end, words[i]);
    if (bytes > 0)
        memcpy(end, data, bytes);
    put_word(end + bytes, trv_crc32(chunk + 4, length + 4));
    const bool written = fwrite(chunk, length + FRAMING, 1, stream) == 1;
    free(chunk);
    return written;
}

bool trv_apng_add(trv_apng *apng, const unsigned char *png, size_t bytes, uint32_t x, uint32_t y,
                  uint16_t milliseconds)
{
    const bool first = apng->sequence == 0;
    bool good = bytes >= SIGNATURE + HEADER;
    if (good && first)
        good = fwrite(png, SIGNATURE + HEADER, 1, apng->stream) == 1 &&
               write_chunk(apng->stream, "acTL", (uint32_t[]){apng->frames, 0}, 2, NULL, 0);
    if (!good)
        return false;
    const unsigned char *size = png + SIGNATURE + 8;
    const uint32_t control[] = {apng->sequence++,
                                big_endian(size),
                                big_endian(size + 4),
                                x,
                                y,
                                (uint32_t)milliseconds << 16U | 1000U};
    good = write_chunk(apng->stream, "fcTL", control, 6, (const unsigned char[]){0, 0}, 2);
    for (size_t at = SIGNATURE + HEADER; good && at + FRAMING <= bytes;
         at += FRAMING + big_endian(png + at)) {
        const size_t length = big_endian(png + at);
        good = length <= bytes - at - FRAMING;
        if (good && memcmp(png + at + 4, "IDAT", 4) == 0) {
            good = write_chunk(apng->stream, first ? "IDAT" : "fdAT", &apng->sequence, !first,
                               png + at + 8, length);
            apng->sequence += !first;
        }
    }
    return good;
}

bool trv_apng_end(const trv_apng *apng)
{
    return write_chunk(apng->stream, "IEND", NULL, 0, NULL, 0);
}
