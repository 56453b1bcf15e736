/* Checks of what the caller passes. */
#ifndef TRV_NIFTIBOT_ARGUMENTS_H
#define TRV_NIFTIBOT_ARGUMENTS_H

#include <traverse/base.h>

/* The size of a struct in the release in which `last` was its last field. */
#define TRV_SIZE_UP_TO(type, last) (offsetof(type, last) + sizeof(((type *)0)->last))

static inline trv_status trv_refuse_null(const char *names)
{
    trv_set_error(TRV_ERR_ARGUMENT, "niftibot: %s is NULL", names);
    return TRV_ERR_ARGUMENT;
}

static inline trv_status trv_check_size(const char *name, size_t size, size_t least, size_t most)
{
    if (size >= least && size <= most)
        return TRV_OK;
    return trv_set_error(TRV_ERR_ARGUMENT,
                         "niftibot: %s size %zu is outside %zu..%zu (not set, or library too old)",
                         name, size, least, most);
}

#endif
