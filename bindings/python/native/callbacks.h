/* Trampolines for the library's callbacks. Each calls the method of its own name on `user`, and
 * passes a struct or an array as its address. */
#ifndef TRVPY_CALLBACKS_H
#define TRVPY_CALLBACKS_H

#include <traverse/evaluate.h>
#include <traverse/train.h>

bool trvpy_progress(void *user, const char *stage, double fraction);
trv_status trvpy_extract(void *user, const trv_dem *dem, double *features);

trv_status trvpy_read_state(void *user, trv_state *state);
trv_status trvpy_set_track_speeds(void *user, const double speeds[2]);
trv_status trvpy_set_flipper_angles(void *user, const double angles[TRV_FLIPPERS]);
trv_status trvpy_set_torque_limits(void *user, const double limits[TRV_FLIPPERS]);
trv_status trvpy_stop(void *user);

bool trvpy_reaches(void *user, const double point[3]);
trv_status trvpy_start_touch(void *user, const double start[3], const double end[3]);
trv_status trvpy_poll(void *user, trv_arm_report *report);
trv_status trvpy_abort(void *user);
trv_status trvpy_stow(void *user);

double trvpy_clock(void *user);
void trvpy_wait(void *user, double seconds);
void trvpy_hear_check(void *user, const char *check, const char *fault);

trv_status trvpy_on_start(void *user, const trv_state *state);
trv_status trvpy_on_scan(void *user, const trv_cloud *cloud, const trv_state *state);
trv_status trvpy_on_step(void *user, const trv_state *state, const trv_request *request,
                         const trv_command *command, const trv_decision *decision);
trv_status trvpy_on_touch(void *user, const trv_touch *touch, const trv_state *state);
void trvpy_on_blind_drive(void *user, const trv_blind_drive *drive);

trv_status trvpy_dispatch(void *user, const void *job, size_t job_bytes, size_t tasks,
                          trv_deliver_fn deliver, void *inbox);

/* Not a trampoline: the way back, by the `courier` that a `dispatch` method was given. */
trv_status trvpy_deliver(void *courier, const void *result, size_t length);

#endif
