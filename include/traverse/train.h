#ifndef TRV_TRAIN_H
#define TRV_TRAIN_H

#include <traverse/sim.h>

TRV_BEGIN_DECLS

/** What a robot has learned by driving in simulation: for many situations, the Q value of each
 *  posture with the true ground in view. Models for any extractor are made from it. Immutable. */
typedef struct trv_experience trv_experience;

typedef struct trv_train_config {
    size_t size;
    size_t courses; /**< To drive; the time grows in step with it. Default 640. */
    size_t workers; /**< Forked processes, and threads. Default 0: one for each processor. */
    trv_progress_fn progress;
    void *progress_user;
    uint64_t seed;           /**< The same seed gives the same model on any number of workers. */
    uint64_t touch_episodes; /**< Of trv_train_touches(). Default 2.5 million. */
} trv_train_config;

TRV_API trv_status trv_train_config_init(trv_train_config *config, size_t size);

/** Drives standard courses that no evaluation uses, branches from the visited states into every
 *  posture, and backs the scores up by fitted Q-iteration. `config` may be NULL. */
TRV_API trv_status trv_experience_collect(const trv_robot *robot, const trv_train_config *config,
                                          trv_experience **out);
TRV_API void trv_experience_destroy(trv_experience *experience);

/** Makes a model that predicts those Q values from what the robot's sensors show, with noise and
 *  holes. `config` may be NULL, and its `courses` is not used. */
TRV_API trv_status trv_experience_teach(const trv_experience *experience,
                                        const trv_extractor *extractor,
                                        const trv_train_config *config, trv_model **out);

/** Makes a copy of a model that has also learned the "thesis" strategy of touching, on DEMs from
 *  half as many drives as the config has `courses`. Its robot needs an arm. `config` may be NULL.
 */
TRV_API trv_status trv_train_touches(const trv_model *model, const trv_train_config *config,
                                     trv_model **out);

TRV_END_DECLS

#endif
