/* Spoils a perfect DEM in the ways that real scans do. */
#ifndef TRV_SIM_DEGRADE_H
#define TRV_SIM_DEGRADE_H

#include "core/random.h"
#include <traverse/dem.h>

/* Adds normal noise of this deviation to each height. */
void trv_dem_add_noise(trv_dem *dem, double deviation, trv_random *random);

/* Draws noise, a wrong ground level and tilt, dropouts, shadows and blind patches; often none. */
void trv_dem_degrade(trv_dem *dem, trv_random *random);

#endif
