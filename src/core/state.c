#include "core/check.h"
#include "core/geometry.h"

trv_pose trv_pose_from_angles(double x, double y, double z, double roll, double pitch, double yaw)
{
    const trv_pose turned = {{x, y, z}, {0, 0, sin(yaw / 2), cos(yaw / 2)}};
    const trv_pose pitched = {.orientation = {0, sin(pitch / 2), 0, cos(pitch / 2)}};
    const trv_pose rolled = {.orientation = {sin(roll / 2), 0, 0, cos(roll / 2)}};
    const trv_pose tilted = trv_pose_compose(&pitched, &rolled);
    return trv_pose_compose(&turned, &tilted);
}

void trv_pose_angles(const trv_pose *pose, double *roll, double *pitch, double *yaw)
{
    static const trv_pose unknown = {.orientation = {NAN, NAN, NAN, NAN}};
    const trv_frame frame = trv_frame_from_pose(pose ? pose : &unknown);
    if (roll)
        *roll = atan2(frame.y.z, frame.z.z);
    if (pitch)
        *pitch = asin(trv_clamp(-frame.x.z, -1, 1));
    if (yaw)
        *yaw = atan2(frame.x.y, frame.x.x);
}

trv_status trv_state_init(trv_state *state, size_t size)
{
    static const trv_state unknown = {
        .time = NAN,
        .pose = {{NAN, NAN, NAN}, {NAN, NAN, NAN, NAN}},
        .flippers = {NAN, NAN, NAN, NAN},
        .speed = NAN,
        .currents = {NAN, NAN, NAN, NAN, NAN, NAN},
    };
    return TRV_INIT(trv_state, reserved, &unknown, state, size);
}
