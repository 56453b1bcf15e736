/* Raising and reporting faults. All of these need the lock. */
#ifndef TRV_NIFTIBOT_FAULT_H
#define TRV_NIFTIBOT_FAULT_H

#include "handle.h"

void trv_order_stop(trv_niftibot *robot);

/* Orders everything to rest. The first cause is kept, unless it was only the watchdog. */
void trv_raise(trv_niftibot *robot, trv_niftibot_fault fault, const char *format, ...)
    TRV_PRINTF(3);
void trv_raise_stall(trv_niftibot *robot);
void trv_check_watchdog(trv_niftibot *robot);
void trv_clear_fault(trv_niftibot *robot);

/* TRV_OK, or the fault as this thread's error. */
trv_status trv_fault_status(const trv_niftibot *robot);

#endif
