/* Laplace's equation on the cells that a robot fits on, solved directly by nested dissection. */
#ifndef TRV_NAV_LAPLACE_H
#define TRV_NAV_LAPLACE_H

#include "nav/planner.h"

/* Writes -ln u for each cell of the planner's grid, rim included: INFINITY unless the robot fits
 * there and can reach `goal`, on which it must fit. `progress` may be NULL. */
trv_status trv_laplace_solve(const trv_planner *planner, size_t goal, trv_progress_fn progress,
                             void *progress_user, double *potentials);

#endif
