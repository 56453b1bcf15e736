/* Numbers in text, read and written the same in every process locale. */
#ifndef TRV_IO_NUMBER_H
#define TRV_IO_NUMBER_H

#include "io/text.h"

/* Where a number was first written in some way; `line` is 0 if none was. */
typedef struct trv_sighting {
    size_t line;
    trv_span word;
} trv_sighting;

/* The decimal marks that a file has used so far. Starts as zeros. */
typedef struct trv_marks {
    trv_sighting point;
    trv_sighting comma;
    bool comma_is_decimal; /* some comma cannot have stood between thousands */
} trv_marks;

/* Reads a decimal number with a point or a comma, NaN or infinity. Sets no error. */
bool trv_parse_number(trv_span word, double *value);

/* The same for a word of `text`'s latest line, noting its decimal mark. `what` names it. */
trv_status trv_text_number(const trv_text *text, trv_marks *marks, const char *what, trv_span word,
                           double *value);

/* Reads a whole number, zero or more. */
trv_status trv_text_count(const trv_text *text, const char *what, trv_span word, size_t *count);

typedef struct trv_spelling {
    char text[40];
} trv_spelling;

/* A finite number with a decimal point, in as few of 15 to 17 digits as read back exactly. */
trv_spelling trv_spell_number(double value);

/* After the last number: fails if a mark may have stood between thousands. */
trv_status trv_marks_check(const trv_marks *marks, const trv_text *text);

#endif
