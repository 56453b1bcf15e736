/* Whether a description could be that of a real robot. */
#ifndef TRV_CORE_ROBOT_CHECK_H
#define TRV_CORE_ROBOT_CHECK_H

#include "core/robot_fields.h"

/* A value that is wrong, for the caller to word in its own names and units. */
typedef struct trv_fault {
    const trv_field *field; /* NULL if nothing is wrong */
    size_t index;
    double value;
    const char *relation; /* to `bound`, such as "at most"; NULL if out of the field's own range */
    double bound;
    const char *bound_is; /* such as "the top speed" */
} trv_fault;

/* Each gives the first fault. */
trv_fault trv_config_fault(const trv_robot_config *config);
trv_fault trv_posture_fault(const trv_posture *posture, const trv_robot_config *config);
trv_fault trv_sensor_fault(const trv_sensor *sensor);
trv_fault trv_arm_fault(const trv_arm *arm);

/* Sets the error "<label> is <value>, expected ...", with numbers in multiples of `unit`. */
trv_status trv_fault_report(const trv_fault *fault, const char *label, double unit);

#endif
