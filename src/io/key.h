/* The paths of a file's keys, "key" or "section.key", and help with one that is misspelt. */
#ifndef TRV_IO_KEY_H
#define TRV_IO_KEY_H

#include "io/text.h"

typedef struct trv_suggestion {
    char text[256];
} trv_suggestion;

bool trv_key_equal(trv_span a, trv_span b);

/* Empty for a path without a section. */
trv_span trv_key_section(const char *path);
trv_span trv_key_leaf(const char *path);

/* Whether `word` may be a slip for `key`. */
bool trv_key_is_near(trv_span word, const char *key);

/* Asks "did you mean ...?" of the nearest of `paths`, which ends with NULL; or, if none is near,
 * lists the keys that `section` may hold. */
trv_suggestion trv_key_suggest(trv_span section, trv_span word, const char *const *paths);

#endif
