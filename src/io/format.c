#include "io/format.h"
#include "core/check.h"

/* Lines in which a header must show itself. */
enum { HEADER_LINES = 64 };

/* The first bytes of a file, zeros and all. */
#define MAGIC(bytes)                                                                               \
    {                                                                                              \
        bytes, sizeof(bytes) - 1                                                                   \
    }
#define STORED(kind) MAGIC("\x89TRV\r\n\x1A\n" kind)

static const struct {
    trv_span magic;
    trv_kind kind;
    const char *description;
} signatures[] = {
    {STORED("model\0"), TRV_KIND_MODEL, "a libtraverse model"},
    {STORED("map\0"), TRV_KIND_MAP, "a libtraverse map"},
    {STORED("log\0"), TRV_KIND_LOG, "a libtraverse log"},
    {STORED("forest\0"), TRV_KIND_UNKNOWN, "a libtraverse forest"},
    {MAGIC("\x89TRV"), TRV_KIND_UNKNOWN, "a libtraverse file that is damaged or of a newer kind"},
    {MAGIC("ply\n"), TRV_KIND_UNKNOWN, "a PLY file"},
    {MAGIC("ply\r"), TRV_KIND_UNKNOWN, "a PLY file"},
    {MAGIC("LASF"), TRV_KIND_UNKNOWN, "a LAS or LAZ point cloud"},
    {MAGIC("ASTM-E57"), TRV_KIND_UNKNOWN, "an E57 point cloud"},
    {MAGIC("#ROSBAG"), TRV_KIND_UNKNOWN, "a ROS bag"},
    {MAGIC("\x89MCAP"), TRV_KIND_UNKNOWN, "an MCAP recording"},
    {MAGIC("\x89PNG"), TRV_KIND_UNKNOWN, "a PNG image"},
    {MAGIC("II*\0"), TRV_KIND_UNKNOWN, "a TIFF image"},
    {MAGIC("MM\0*"), TRV_KIND_UNKNOWN, "a TIFF image"},
    {MAGIC("P5\n"), TRV_KIND_UNKNOWN, "a PGM image"},
    {MAGIC("type octile"), TRV_KIND_UNKNOWN, "a Moving AI map"},
    {MAGIC("\x93NUMPY"), TRV_KIND_UNKNOWN, "a NumPy array"},
    {MAGIC("\x1F\x8B"), TRV_KIND_UNKNOWN, "a gzip archive"},
    {MAGIC("PK\3\4"), TRV_KIND_UNKNOWN, "a zip archive or a spreadsheet workbook"},
    {MAGIC("version https://git-lfs"), TRV_KIND_UNKNOWN, "a Git LFS pointer, not the file itself"},
};

static trv_format unknown(const char *description)
{
    return (trv_format){TRV_KIND_UNKNOWN, description, false};
}

/* One key might be a word of a title; two make a header. */
static trv_format format_of_text(trv_text text)
{
    static const char *const pcd_keys[] = {"VERSION", "FIELDS", "COLUMNS", "SIZE",
                                           "POINTS",  "DATA",   NULL};
    static const char *const grid_keys[] = {"ncols",     "nrows",     "xllcorner", "yllcorner",
                                            "xllcenter", "yllcenter", "cellsize",  NULL};
    int pcd_signs = 0;
    int grid_signs = 0;
    int lines = 0;
    for (trv_span line; lines < HEADER_LINES && trv_text_line(&text, &line); lines++) {
        if (memchr(line.start, 0, line.length))
            return unknown("binary data of an unknown format");
        pcd_signs += trv_span_starts(line, "# .PCD") ? 2 : 0;
        const trv_span word = trv_span_word(&line);
        pcd_signs += trv_span_find(word, pcd_keys) >= 0;
        grid_signs += trv_span_find(word, grid_keys) >= 0;
        if (pcd_signs >= 2)
            return (trv_format){TRV_KIND_CLOUD, "a PCD point cloud", false};
        if (grid_signs >= 2)
            return (trv_format){TRV_KIND_TERRAIN, "an ESRI ASCII grid", false};
    }
    if (lines == 0)
        return unknown("an empty file");
    return (trv_format){TRV_KIND_UNKNOWN, "text without a known header", true};
}

trv_format trv_format_of(const trv_text *text)
{
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++) {
        const trv_span magic = signatures[i].magic;
        if (text->rest.length >= magic.length &&
            memcmp(text->rest.start, magic.start, magic.length) == 0)
            return (trv_format){signatures[i].kind, signatures[i].description, false};
    }
    return format_of_text(*text);
}

trv_status trv_format_refuse(const trv_text *text, trv_format format, const char *expected)
{
    return TRV_BAD_FILE(text, "this seems to be %s; %s", format.description, expected);
}

trv_status trv_file_kind(const char *path, trv_kind *kind)
{
    if (kind)
        *kind = TRV_KIND_UNKNOWN;
    if (!path || !kind)
        return trv_null_argument(__func__, "path or kind");
    trv_text text;
    trv_status status = trv_text_open(&text, path);
    if (status != TRV_OK)
        return status;
    const trv_format format = trv_format_of(&text);
    *kind = format.kind;
    if (format.kind == TRV_KIND_UNKNOWN)
        status = trv_format_refuse(&text, format,
                                   "expected a PCD point cloud, an ESRI ASCII grid, or a "
                                   "libtraverse model, map or log");
    trv_text_close(&text);
    return status;
}

const char *trv_kind_name(trv_kind kind)
{
    static const char *const names[] = {"unknown", "cloud", "terrain", "model", "map", "log"};
    return names[(size_t)kind < sizeof names / sizeof *names ? kind : TRV_KIND_UNKNOWN];
}
