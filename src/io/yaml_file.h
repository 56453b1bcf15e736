/* A YAML file as a tree, with errors that name the file and the line. */
#ifndef TRV_IO_YAML_FILE_H
#define TRV_IO_YAML_FILE_H

#include "io/text.h"
#include <yaml.h>

typedef struct trv_yaml {
    trv_text text;
    yaml_document_t document;
    const yaml_node_t *root;
} trv_yaml;

/* Needs no closing after a failure. */
trv_status trv_yaml_open(trv_yaml *file, const char *path);

/* The same for a text that is open, and is the file's from now on. */
trv_status trv_yaml_adopt(trv_yaml *file, trv_text *text);
void trv_yaml_close(trv_yaml *file);

/* Gives TRV_ERR_FORMAT for a fault at `node`. */
#define TRV_BAD_NODE(file, node, ...)                                                              \
    (trv_text_complain(&(file)->text, (node)->start_mark.line + 1, __VA_ARGS__), TRV_ERR_FORMAT)

/* A path is "key" or "section.key". Fails unless `mapping` holds only these paths, each at most
 * once; `paths` ends with NULL. `label` names the mapping. */
trv_status trv_yaml_check_keys(const trv_yaml *file, const yaml_node_t *mapping, const char *label,
                               const char *const *paths);

/* The value at a path; NULL if it is absent. */
const yaml_node_t *trv_yaml_find(const trv_yaml *file, const yaml_node_t *mapping,
                                 const char *path);

/* The node to blame for a path: its key, else its section's key, else the mapping. */
const yaml_node_t *trv_yaml_place(const trv_yaml *file, const yaml_node_t *mapping,
                                  const char *path);

/* NULL past the end of the list. */
const yaml_node_t *trv_yaml_item(const trv_yaml *file, const yaml_node_t *list, size_t index);

/* False past the end of the mapping. */
bool trv_yaml_pair(const trv_yaml *file, const yaml_node_t *mapping, size_t index,
                   const yaml_node_t **key, const yaml_node_t **value);

/* Empty unless the node is a scalar. A zero byte follows it. */
trv_span trv_yaml_span(const yaml_node_t *node);

trv_status trv_yaml_word(const trv_yaml *file, const yaml_node_t *node, const char *label,
                         char *word, size_t capacity);

/* Reads a list of `count` finite numbers. One number may stand bare, and so may an equal pair. */
trv_status trv_yaml_numbers(const trv_yaml *file, const yaml_node_t *node, const char *label,
                            double *values, size_t count);

#endif
