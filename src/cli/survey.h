/* `explore` over heights: the whole stack in the physics simulator. */
#ifndef TRV_CLI_SURVEY_H
#define TRV_CLI_SURVEY_H

#include "cli/setup.h"
#include <traverse/sim.h>

/* `name` is for people, and `plot` may be NULL. The course's seed is also that of the noise. */
trv_status cli_survey(const char *name, const cli_setup *setup, const trv_course_config *course,
                      const char *plot, bool json);

#endif
