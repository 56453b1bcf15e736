/* Whole files, in and out. Errors name the path. */
#ifndef TRV_CORE_FILE_H
#define TRV_CORE_FILE_H

#include <traverse/base.h>

/* The caller frees `*data`, which has a zero byte after its end. */
trv_status trv_file_read(const char *path, void **data, size_t *bytes);

/* Writes under a temporary name and renames, so a failure leaves the old file whole. */
trv_status trv_file_write(const char *path, const void *data, size_t bytes);

#endif
