#include "cli/floor_plan.h"
#include <stdio.h>
#include <traverse/io.h>

trv_status cli_load_occupancy(const char *path, trv_occupancy **out)
{
    const trv_status status = trv_occupancy_load(path, out);
    if (*trv_last_warning())
        fprintf(stderr, "traverse: warning: %s\n", trv_last_warning());
    return status;
}
