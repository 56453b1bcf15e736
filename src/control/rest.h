#ifndef TRV_CONTROL_REST_H
#define TRV_CONTROL_REST_H

#include <traverse/stability.h>

/* As trv_map_rest() with a stowed arm, for a state that is known to be valid. */
trv_rest trv_terrain_rest(const trv_terrain *terrain, const trv_robot *robot,
                          const trv_state *state);

#endif
