/* The way of the flippers to their goals. Angles are ours, and continuous: they do not wrap. */
#ifndef TRV_NIFTIBOT_ROUTE_H
#define TRV_NIFTIBOT_ROUTE_H

#include <traverse/state.h>

/* The same direction, within the one turn in which flippers are kept. */
double trv_route_home_turn(double angle);

/* Whether a front and a rear flipper both point under the track, so that neither can be raised. */
bool trv_route_is_tangled(const double angles[TRV_FLIPPERS]);

/* The next targets. They are safe at any speeds of the flippers, and if no others ever follow.
 * `sent` are the targets that the drives have now; NaN where that is in doubt. */
void trv_route_next(const double angles[TRV_FLIPPERS], const double sent[TRV_FLIPPERS],
                    const double goals[TRV_FLIPPERS], double targets[TRV_FLIPPERS]);

#endif
