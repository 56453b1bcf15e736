/* The Point Cloud Library's PCD format. */
#ifndef TRV_IO_PCD_H
#define TRV_IO_PCD_H

#include "io/point_fields.h"

typedef enum trv_pcd_encoding {
    TRV_PCD_ASCII,
    TRV_PCD_BINARY,
    TRV_PCD_COMPRESSED
} trv_pcd_encoding;

/* An amount of one point's data, by the measure of each encoding. */
typedef struct trv_pcd_extent {
    uint64_t values;
    uint64_t bytes;
    uint64_t padding; /* those of the bytes that are in fields named "_" */
} trv_pcd_extent;

typedef struct trv_pcd_axis {
    trv_sample_type type;
    trv_pcd_extent before; /* the fields ahead of it */
} trv_pcd_axis;

typedef struct trv_pcd_header {
    trv_pcd_encoding encoding;
    size_t width;
    size_t height;
    trv_pcd_extent record;
    trv_pcd_axis axes[3];
} trv_pcd_header;

/* Leaves `text` at the first byte of the data. */
trv_status trv_pcd_read_header(trv_text *text, trv_pcd_header *header);

trv_status trv_pcd_read(trv_text *text, trv_points **out);

#endif
