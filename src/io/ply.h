/* The Stanford polygon format, of which only the vertices are kept. */
#ifndef TRV_IO_PLY_H
#define TRV_IO_PLY_H

#include "io/point_fields.h"

/* Far above any real header. */
enum { TRV_PLY_MAX_ELEMENTS = 64, TRV_PLY_MAX_PROPERTIES = 4096 };

typedef struct trv_ply_property {
    trv_sample_type type;
    trv_sample_type length; /* of a list; its size is 0 for a single value */
    int axis;               /* -1 for all but a vertex's x, y and z */
} trv_ply_property;

typedef struct trv_ply_element {
    trv_span name;
    size_t count;
    const trv_ply_property *properties;
    size_t property_count;
} trv_ply_element;

typedef struct trv_ply_header {
    enum { TRV_PLY_ASCII, TRV_PLY_LITTLE_ENDIAN, TRV_PLY_BIG_ENDIAN, TRV_PLY_UNSTATED } encoding;
    trv_ply_element elements[TRV_PLY_MAX_ELEMENTS];
    size_t element_count;
    trv_ply_property properties[TRV_PLY_MAX_PROPERTIES];
    size_t property_count;
    const trv_ply_element *vertices;
    trv_sample_type axes[3];
    size_t columns, rows; /* of an organised cloud, as PCL notes them; else 0 */
} trv_ply_header;

/* Fills a zeroed header, and leaves `text` at the first byte of the data. */
trv_status trv_ply_read_header(trv_text *text, trv_ply_header *header);

trv_status trv_ply_read(trv_text *text, trv_points **out);

#endif
