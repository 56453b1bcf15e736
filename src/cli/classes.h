/* `train --classes` and `evaluate --classes`. Both print their results. */
#ifndef TRV_CLI_CLASSES_H
#define TRV_CLI_CLASSES_H

#include <traverse/base.h>

typedef struct cli_scenes {
    uint64_t count; /* 0 for the default */
    uint64_t seed;
    size_t workers;
    bool json;
} cli_scenes;

trv_status cli_train_classes(const cli_scenes *scenes, const char *path);

/* Either name may be NULL, for the default. */
trv_status cli_score_classes(const cli_scenes *scenes, const char *robot_name, const char *path);

#endif
