/* What a file is, told by its content. Only a KITTI scan, having no header, needs its name too. */
#ifndef TRV_IO_FORMAT_H
#define TRV_IO_FORMAT_H

#include "io/text.h"
#include <traverse/file_kind.h>

/* Tells formats apart where their kind does not. */
typedef enum trv_syntax {
    TRV_SYNTAX_OTHER,
    TRV_SYNTAX_MOVING_AI,
    TRV_SYNTAX_ROS_MAP,
    TRV_SYNTAX_PNG,
    TRV_SYNTAX_NETPBM,
    TRV_SYNTAX_TIFF,
    TRV_SYNTAX_NPY,
    TRV_SYNTAX_PCD,
    TRV_SYNTAX_PLY,
    TRV_SYNTAX_LAS,
    TRV_SYNTAX_KITTI,
    TRV_SYNTAX_XYZ,
} trv_syntax;

typedef struct trv_format {
    trv_kind kind;           /* unknown for a format that nothing here reads */
    const char *description; /* completes "this seems to be" */
    bool is_plain_text;      /* without the header of a known format */
    trv_syntax syntax;
} trv_format;

trv_format trv_format_of(const trv_text *text);

/* Opens a file as trv_text_open() does, and tells its format, KITTI included. */
trv_status trv_format_open(trv_text *text, const char *path, trv_format *format);

/* Fails with what the file seems to be, and then with `expected`. */
trv_status trv_format_refuse(const trv_text *text, trv_format format, const char *expected);

#endif
