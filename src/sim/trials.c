#include "sim/trials.h"
#include "core/check.h"
#include "sim/course.h"
#include "sim/pool.h"

static const trv_evaluation_config defaults = {
    .size = sizeof defaults, .courses = 32, .first_seed = 1};

trv_status trv_evaluation_config_init(trv_evaluation_config *config, size_t size)
{
    return TRV_INIT(trv_evaluation_config, progress_user, &defaults, config, size);
}

trv_status trv_trials_read(trv_trials *trials, const trv_evaluation_config *config)
{
    *trials = (trv_trials){.config = defaults};
    const trv_evaluation_config *ours = &trials->config;
    const trv_status status =
        config ? TRV_READ(trv_evaluation_config, progress_user, &trials->config, config) : TRV_OK;
    if (status != TRV_OK)
        return status;
    trials->count = ours->courses * (ours->family ? 1 : trv_course_family_count());
    for (const char *name; ours->family; trials->first_family++) {
        name = trv_course_family(trials->first_family);
        if (!name)
            return trv_set_error(TRV_ERR_ARGUMENT, "evaluation: no family is named '%s'",
                                 ours->family);
        if (strcmp(name, ours->family) == 0)
            break;
    }
    const trv_range ranges[] = {
        {"courses", (double)ours->courses, 1, 100000},
        {"first_seed", (double)ours->first_seed, 0, 0x1p62}, /* clear of the training seeds */
        {"controller_count", (double)ours->controller_count, ours->controllers ? 1 : 0, 64},
        {"workers", (double)ours->workers, 0, TRV_MAX_WORKERS},
    };
    return TRV_CHECK_RANGES("evaluation", ranges);
}

trv_status trv_trials_course(const trv_trials *trials, size_t trial, trv_course **out)
{
    trv_course_config config;
    trv_course_config_init(&config, sizeof config);
    config.name = trv_course_family(trials->first_family + trial / trials->config.courses);
    config.seed = trials->config.first_seed + trial % trials->config.courses;
    return trv_course_create(&config, out);
}
