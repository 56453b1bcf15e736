/* A header of "key value" lines in any order and case, as PCD files and ESRI grids have. */
#ifndef TRV_IO_HEADER_H
#define TRV_IO_HEADER_H

#include "io/text.h"

typedef struct trv_entry {
    const char *name; /* NULL if the header lacks this key */
    trv_span value;
    trv_text place;
} trv_entry;

/* Fills the zeroed entry of each of `keys`, which end with NULL, and passes over a title. Stops
 * after the key with index `last` (-1 for none), or before the first line of numbers. */
trv_status trv_header_read(trv_text *text, const char *const *keys, int last, trv_entry *entries);

/* These two read the whole value, and take its next word. An absent key leaves `*count` alone. */
trv_status trv_entry_count(const trv_entry *entry, size_t *count);
trv_status trv_entry_take_count(trv_entry *entry, size_t *count);

#endif
