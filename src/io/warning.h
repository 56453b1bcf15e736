/* Doubts about a file that was read all the same. */
#ifndef TRV_IO_WARNING_H
#define TRV_IO_WARNING_H

#include <traverse/warning.h>

void trv_warning_clear(void);

/* Adds to trv_last_warning(), which starts with the first `path`. */
void trv_warn(const char *path, const char *format, ...) TRV_PRINTF(2);

#endif
