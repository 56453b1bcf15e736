#ifndef TRV_SIM_EXPERIENCE_H
#define TRV_SIM_EXPERIENCE_H

#include "sim/episode.h"
#include "sim/job.h"

struct trv_experience {
    trv_teacher teacher;
    trv_episode **episodes;
    size_t episode_count;
};

/* Appends a copy; `episodes` has room for it. */
trv_status trv_experience_keep(trv_experience *experience, const trv_episode *episode);

/* `config` with the defaults filled in; NULL gives the defaults alone. */
trv_status trv_train_config_read(trv_train_config *ours, const trv_train_config *config);

#endif
