/* Calls the slots of a C adapter, so that Python can use it as it uses one of its own. */
%inline %{
static trv_status trvpy_base_read_state(const trv_base_adapter *base, trv_state *state)
{
    return base->read_state(base->user, state);
}

static trv_status trvpy_base_set_track_speeds(const trv_base_adapter *base, const double speeds[2])
{
    return base->set_track_speeds(base->user, speeds);
}

static trv_status trvpy_base_set_flipper_angles(const trv_base_adapter *base,
                                                const double angles[TRV_FLIPPERS])
{
    return base->set_flipper_angles(base->user, angles);
}

static trv_status trvpy_base_set_torque_limits(const trv_base_adapter *base,
                                               const double limits[TRV_FLIPPERS])
{
    return base->set_torque_limits ? base->set_torque_limits(base->user, limits) : TRV_OK;
}

static trv_status trvpy_base_stop(const trv_base_adapter *base)
{
    return base->stop(base->user);
}

static bool trvpy_arm_reaches(const trv_arm_adapter *arm, const double point[3])
{
    return arm->reaches(arm->user, point);
}

static trv_status trvpy_arm_start_touch(const trv_arm_adapter *arm, const double start[3],
                                        const double end[3])
{
    return arm->start_touch(arm->user, start, end);
}

static trv_status trvpy_arm_poll(const trv_arm_adapter *arm, trv_arm_report *report)
{
    return arm->poll(arm->user, report);
}

static trv_status trvpy_arm_abort(const trv_arm_adapter *arm)
{
    return arm->abort(arm->user);
}

static trv_status trvpy_arm_stow(const trv_arm_adapter *arm)
{
    return arm->stow(arm->user);
}
%}
