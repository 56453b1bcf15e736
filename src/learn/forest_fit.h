#ifndef TRV_LEARN_FOREST_FIT_H
#define TRV_LEARN_FOREST_FIT_H

#include <traverse/forest.h>

/* The caller's config laid over the defaults, and checked. `theirs` may be NULL. */
trv_status trv_forest_config_read(trv_forest_config *config, const trv_forest_config *theirs);

#endif
