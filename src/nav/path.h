/* The inside of a path. */
#ifndef TRV_NAV_PATH_H
#define TRV_NAV_PATH_H

#include "core/cells.h"
#include <traverse/path.h>

struct trv_path {
    trv_path_status status;
    double cost;
    size_t count;
    trv_point points[];
};

/* A path that was found, for the caller to fill; NULL, with the error set, if memory is short. */
trv_path *trv_path_allocate(size_t count);

/* The answer that there is none. */
trv_status trv_path_refuse(trv_path_status why, trv_path **out);

/* Refuses ends that are NULL or not finite. */
trv_status trv_path_check_ends(const char *function, const double from[2], const double to[2]);

#endif
