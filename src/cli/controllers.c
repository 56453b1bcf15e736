#include "cli/controllers.h"
#include "cli/usage.h"
#include <string.h>
#include <traverse/touch_policy.h>

const char *cli_fixed_posture(const char *controller)
{
    static const char prefix[] = "fixed:";
    return strncmp(controller, prefix, strlen(prefix)) == 0 ? controller + strlen(prefix) : NULL;
}

void cli_require_controller(const cli_call *call, const char *name)
{
    if (!cli_fixed_posture(name))
        cli_require_known(call, "controller", name,
                          &(cli_list){4, {"auto", "learned", "geometric", "fixed:POSTURE"}});
}

bool cli_needs_model(const char *controller)
{
    return !cli_fixed_posture(controller) && strcmp(controller, "geometric") != 0;
}

void cli_require_posture(const cli_call *call, const trv_robot *robot, const char *controller)
{
    cli_list known = {.count = trv_robot_posture_count(robot)};
    for (size_t i = 0; i < known.count; i++)
        known.items[i] = trv_robot_posture(robot, i)->name;
    if (cli_fixed_posture(controller))
        cli_require_known(call, "posture", cli_fixed_posture(controller), &known);
}

void cli_require_strategy(const cli_call *call, const char *name)
{
    cli_list known = {0};
    cli_list_names(&known, trv_touch_strategy);
    if (name)
        cli_require_known(call, "strategy", name, &known);
}
