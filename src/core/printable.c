#include "core/printable.h"
#include <stdio.h>
#include <string.h>

enum { LAST_CODE = 0x10FFFF, ESCAPE_LENGTH = 4 };

/* As RFC 3629: in the shortest form, and no surrogate. */
static size_t decode(const char *text, uint32_t *code)
{
    static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (*code < 0x80)
        return *code != 0;
    if (*code < 0xC0 || *code >= 0xF8)
        return 0;
    const size_t length = *code < 0xE0 ? 2 : *code < 0xF0 ? 3 : 4;
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0U) != 0x80)
            return 0;
        *code = *code << 6U | (bytes[i] & 0x3FU);
    }
    const bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < least_code[length] || *code > LAST_CODE || surrogate ? 0 : length;
}

size_t trv_utf8_length(const char *text)
{
    uint32_t code = 0;
    return decode(text, &code);
}

static size_t printable_length(const char *text)
{
    static const uint32_t unprintable[][2] = {
        {0x00, 0x1F},     /* controls */
        {0x7F, 0x9F},     /* more of them */
        {0x2028, 0x202E}, /* line separators, and overrides of the direction */
        {0x2066, 0x2069}, /* isolates of the direction */
        {0xFDD0, 0xFDEF}, /* no characters, like the last two of each plane; Cairo refuses them */
    };
    uint32_t code = 0;
    const size_t length = decode(text, &code);
    for (size_t i = 0; i < sizeof unprintable / sizeof *unprintable; i++)
        if (code >= unprintable[i][0] && code <= unprintable[i][1])
            return 0;
    return (code & 0xFFFEU) == 0xFFFE ? 0 : length;
}

bool trv_is_printable(const char *text)
{
    for (size_t length = 1; length > 0; text += length)
        length = printable_length(text);
    return *text == '\0';
}

void trv_copy_printable(char *to, size_t size, const char *text)
{
    size_t used = 0;
    while (*text) {
        const size_t length = printable_length(text);
        if (used + (length ? length : ESCAPE_LENGTH) >= size)
            break;
        if (length)
            memcpy(to + used, text, length);
        else
            snprintf(to + used, size - used, "\\x%02X", (unsigned char)*text);
        text += length ? length : 1;
        used += length ? length : ESCAPE_LENGTH;
    }
    to[used] = '\0';
}
