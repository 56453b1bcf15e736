/* Carries the orders to the drives; in a dry run, drops them. For the cycle only, without the lock.
 */
#ifndef TRV_NIFTIBOT_COMMAND_H
#define TRV_NIFTIBOT_COMMAND_H

#include "handle.h"

void trv_send_speeds(trv_niftibot *robot);

/* Runs the watchdog, and sends a stop if one is due. Goes between any two other calls. */
void trv_send_urgent_stop(trv_niftibot *robot);

void trv_send_current_limits(trv_niftibot *robot);

/* Halts the flippers if that is due; else sends their next targets. */
void trv_send_flippers(trv_niftibot *robot);

#endif
