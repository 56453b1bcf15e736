/* Makes one elevation map of whole clouds, in which no robot stands. */
#ifndef TRV_CLI_SITE_H
#define TRV_CLI_SITE_H

#include "cli/placement.h"
#include <traverse/map.h>

typedef struct cli_site {
    const trv_robot *robot;
    const cli_cloud *clouds;
    const char *const *paths;
    size_t count;
    double resolution; /* NaN: the finest usual one at which the map holds the site */
    double bounds[4];  /* the least x and y, then the greatest; NaN: those of the points */
    double z_range[2]; /* NaN: any */
} cli_site;

/* `total` counts the points of all clouds. The caller destroys `*out`, after a failure too. */
trv_status cli_site_map(const cli_site *site, trv_map **out, trv_map_report *total);

#endif
