#include "core/cells.h"
#include "core/check.h"
#include "core/file.h"
#include "io/number.h"
#include "io/occupancy_formats.h"
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <yaml.h>

enum { HEADER_ROOM = 64, YAML_ROOM = 2 * PATH_MAX + 512 };

static const char *name_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool fits_in_yaml(const char *name)
{
    for (const char *letter = name; *letter; letter++)
        if ((unsigned char)*letter < ' ' || *letter == '\x7F')
            return false;
    yaml_event_t event; /* which takes only UTF-8 */
    if (!yaml_scalar_event_initialize(&event, NULL, NULL, (const yaml_char_t *)name, -1, 1, 1,
                                      YAML_ANY_SCALAR_STYLE))
        return false;
    yaml_event_delete(&event);
    return true;
}

static trv_status name_image(const char *path, char image[PATH_MAX])
{
    const char *name = name_of(path);
    const char *dot = strrchr(name, '.');
    const char *ending = dot ? dot : name + strlen(name);
    if (!*name || trv_span_is((trv_span){ending, strlen(ending)}, ".pgm") || !fits_in_yaml(name) ||
        snprintf(image, PATH_MAX, "%.*s.pgm", (int)(ending - path), path) >= PATH_MAX)
        return trv_set_error(TRV_ERR_ARGUMENT,
                             "%s: expected the name of a YAML file in UTF-8, such as map.yaml",
                             path);
    return TRV_OK;
}

/* Only raw mode keeps chances exactly. */
static bool has_chances(const trv_occupancy *occupancy)
{
    const int8_t *cells = trv_occupancy_cells(occupancy);
    for (size_t i = trv_cells_count(trv_occupancy_grid(occupancy)); i-- > 0;)
        if (cells[i] > TRV_CELL_FREE && cells[i] < TRV_CELL_OCCUPIED)
            return true;
    return false;
}

static uint8_t shade_of(int8_t cell)
{
    if (cell == TRV_CELL_UNKNOWN)
        return TRV_SHADE_UNKNOWN;
    return cell == TRV_CELL_FREE ? TRV_SHADE_FREE : TRV_SHADE_OCCUPIED;
}

static trv_status write_image(const trv_occupancy *occupancy, bool raw, const char *path)
{
    const trv_grid *grid = trv_occupancy_grid(occupancy);
    uint8_t *file = malloc(HEADER_ROOM + trv_cells_count(grid));
    if (!file)
        return trv_no_memory(path);
    uint8_t *end =
        file + snprintf((char *)file, HEADER_ROOM, "P5\n%zu %zu\n255\n", grid->columns, grid->rows);
    for (size_t row = grid->rows; row-- > 0;) {
        const int8_t *cells = trv_occupancy_cells(occupancy) + row * grid->columns;
        for (size_t column = 0; column < grid->columns; column++)
            *end++ = raw ? (uint8_t)cells[column] : shade_of(cells[column]);
    }
    const trv_status status = trv_file_write(path, file, (size_t)(end - file));
    free(file);
    return status;
}

static trv_status write_yaml(const trv_grid *grid, bool raw, const char *image, const char *path)
{
    char yaml[YAML_ROOM] = "image: '";
    size_t used = strlen(yaml);
    for (const char *letter = name_of(image); *letter; letter++) {
        yaml[used++] = *letter;
        if (*letter == '\'')
            yaml[used++] = '\'';
    }
    snprintf(yaml + used, sizeof yaml - used,
             "'\nmode: %s\nresolution: %s\norigin: [%s, %s, %s]\nnegate: 0\n"
             "occupied_thresh: 0.65\nfree_thresh: 0.196\n",
             raw ? "raw" : "trinary", trv_spell_number(grid->resolution).text,
             trv_spell_number(grid->origin[0]).text, trv_spell_number(grid->origin[1]).text,
             trv_spell_number(grid->yaw).text);
    return trv_file_write(path, yaml, strlen(yaml));
}

trv_status trv_occupancy_save(const trv_occupancy *occupancy, const char *path)
{
    if (!occupancy || !path)
        return trv_null_argument(__func__, "occupancy or path");
    char image[PATH_MAX];
    trv_status status = name_image(path, image);
    void *old_image = NULL;
    size_t old_bytes = 0;
    if (status == TRV_OK && access(image, F_OK) == 0)
        status = trv_file_read(image, &old_image, &old_bytes);
    const bool raw = has_chances(occupancy);
    if (status == TRV_OK)
        status = write_image(occupancy, raw, image);
    if (status == TRV_OK) {
        status = write_yaml(trv_occupancy_grid(occupancy), raw, image, path);
        /* The old YAML file must not be left with the new image. */
        if (status != TRV_OK && old_image)
            trv_file_write(image, old_image, old_bytes);
        else if (status != TRV_OK)
            unlink(image);
    }
    free(old_image);
    return status;
}
