/* The one place where a user's file becomes lines, whatever program saved it. */
#ifndef TRV_IO_TEXT_H
#define TRV_IO_TEXT_H

#include "io/span.h"

/* A place in a file. Copy it to look ahead; close only the original. */
typedef struct trv_text {
    const char *path;
    void *buffer;
    trv_span rest; /* not yet read */
    size_t line;   /* the latest that was read, from 1 */
} trv_text;

/* Reads a file, drops its byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. Other bytes stay
 * as they are, so binary data may follow a header. Needs no closing after a failure. */
trv_status trv_text_open(trv_text *text, const char *path);
void trv_text_close(trv_text *text);

/* The two halves of trv_text_open(), for a file whose first bytes may only look like a mark. */
trv_status trv_text_open_raw(trv_text *text, const char *path);
trv_status trv_text_decode(trv_text *text);

/* Takes the next line that is not blank, and exactly one LF, CRLF or CR after it. */
bool trv_text_line(trv_text *text, trv_span *line);

/* The same, trimmed, for formats in which '#' starts a comment. */
bool trv_text_statement(trv_text *text, trv_span *line);

/* Sets the error to "path: line N: cause", or to "path: cause" if `line` is 0. */
void trv_text_complain(const trv_text *text, size_t line, const char *format, ...) TRV_PRINTF(3);

/* These give TRV_ERR_FORMAT, for a fault of the latest line and of the whole file. */
#define TRV_BAD_LINE(text, ...) (trv_text_complain(text, (text)->line, __VA_ARGS__), TRV_ERR_FORMAT)
#define TRV_BAD_FILE(text, ...) (trv_text_complain(text, 0, __VA_ARGS__), TRV_ERR_FORMAT)

/* An ending for a message about data that is shorter than its header says. */
#define TRV_CUT_OFF "; it seems cut off, so copy or save it again"

/* An ending for a message about something missing: empty unless the file ends here. */
const char *trv_text_cut_hint(const trv_text *text);

#endif
