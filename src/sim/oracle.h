/* What a perfect sensor would report. It serves training and judging; no controller sees it. */
#ifndef TRV_SIM_ORACLE_H
#define TRV_SIM_ORACLE_H

#include <traverse/sim.h>

/* Fills a DEM with the true ground around `state`. Ground outside the course is a void. */
void trv_oracle_cut(trv_dem *dem, const trv_course *course, const trv_robot_config *robot,
                    const trv_state *state);

/* How deep a void looks. */
#define TRV_VOID_DEPTH 1.5

#endif
