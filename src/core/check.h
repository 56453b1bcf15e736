/* Argument checks, and the copying of structs that start with `size`. */
#ifndef TRV_CORE_CHECK_H
#define TRV_CORE_CHECK_H

#include <string.h>
#include <traverse/base.h>

enum { TRV_MESSAGE_SIZE = 1024 }; /* of trv_last_error() */

/* The size of a struct when `last` was its last field. Name the last field of its first release. */
#define TRV_SIZE_THROUGH(type, last) (offsetof(type, last) + sizeof(__typeof__(((type *)0)->last)))

static inline trv_status trv_null_argument(const char *function, const char *names)
{
    trv_set_error(TRV_ERR_ARGUMENT, "%s: %s is NULL", function, names);
    return TRV_ERR_ARGUMENT;
}

/* `names` has ", " between its entries, and `given` says of each whether it is set. */
static inline trv_status trv_null_among(const char *owner, const char *names, const bool *given)
{
    for (; *given && strchr(names, ','); given++)
        names = strchr(names, ',') + 2;
    trv_set_error(TRV_ERR_ARGUMENT, "%s: %.*s is NULL", owner, (int)strcspn(names, ","), names);
    return TRV_ERR_ARGUMENT;
}

/* One of the pointers is NULL. These refuse the first that is, by its name. */
#define TRV_NULL_IN(owner, ...) trv_null_among(owner, #__VA_ARGS__, (const bool[]){__VA_ARGS__})
#define TRV_NULL_AMONG(...) TRV_NULL_IN(__func__, __VA_ARGS__)

static inline trv_status trv_no_memory(const char *what)
{
    trv_set_error(TRV_ERR_MEMORY, "no memory for %s", what);
    return TRV_ERR_MEMORY;
}

static inline trv_status trv_cancelled(const char *stage)
{
    trv_set_error(TRV_ERR_CANCELLED, "cancelled while %s", stage);
    return TRV_ERR_CANCELLED;
}

/* Tells a progress function, which may be NULL, and fails if that cancels. */
static inline trv_status trv_report_progress(trv_progress_fn progress, void *user,
                                             const char *stage, double fraction)
{
    return !progress || progress(user, stage, fraction) ? TRV_OK : trv_cancelled(stage);
}

typedef struct trv_range {
    const char *name;
    double value, low, high;
} trv_range;

/* Refuses the first value that is NaN or out of its range. */
static inline trv_status trv_check_ranges(const char *owner, const trv_range *ranges, size_t count)
{
    for (const trv_range *range = ranges; range < ranges + count; range++)
        if (!(range->value >= range->low && range->value <= range->high))
            return trv_set_error(TRV_ERR_ARGUMENT, "%s: %s is %.10g, expected %.10g to %.10g",
                                 owner, range->name, range->value, range->low, range->high);
    return TRV_OK;
}

#define TRV_CHECK_RANGES(owner, ranges)                                                            \
    trv_check_ranges(owner, ranges, sizeof(ranges) / sizeof *(ranges))

/* A larger struct than ours is refused: it may hold a limit that we would ignore. */
static inline trv_status trv_check_size(const char *type, size_t size, size_t oldest, size_t ours)
{
    if (size >= oldest && size <= ours)
        return TRV_OK;
    trv_set_error(TRV_ERR_ARGUMENT,
                  "%s: size is %zu, expected %zu to %zu (size not set, or the library is too old)",
                  type, size, oldest, ours);
    return TRV_ERR_ARGUMENT;
}

/* Lays the caller's struct over `ours`, which holds the defaults for fields that it lacks. */
static inline trv_status trv_struct_read(const char *type, void *ours, size_t our_size,
                                         size_t oldest, const void *theirs)
{
    if (!theirs)
        return trv_null_argument(type, "the struct");
    const size_t size = *(const size_t *)theirs;
    const trv_status status = trv_check_size(type, size, oldest, our_size);
    if (status != TRV_OK)
        return status;
    memcpy(ours, theirs, size);
    *(size_t *)ours = our_size;
    return TRV_OK;
}

/* Writes as much of `ours` as the caller's struct of `size` bytes holds. */
static inline trv_status trv_struct_init(const char *type, const void *ours, size_t our_size,
                                         size_t oldest, void *theirs, size_t size)
{
    if (!theirs)
        return trv_null_argument(type, "the struct");
    const trv_status status = trv_check_size(type, size, oldest, our_size);
    if (status != TRV_OK)
        return status;
    memcpy(theirs, ours, size);
    *(size_t *)theirs = size;
    return TRV_OK;
}

/* The same, for a result whose `size` the caller has set. */
static inline trv_status trv_struct_write(const char *type, const void *ours, size_t our_size,
                                          size_t oldest, void *theirs)
{
    return trv_struct_init(type, ours, our_size, oldest, theirs,
                           theirs ? *(const size_t *)theirs : 0);
}

/* `last` is as for TRV_SIZE_THROUGH. */
#define TRV_READ(type, last, ours, theirs)                                                         \
    trv_struct_read(#type, ours, sizeof(type), TRV_SIZE_THROUGH(type, last), theirs)
#define TRV_WRITE(type, last, ours, theirs)                                                        \
    trv_struct_write(#type, ours, sizeof(type), TRV_SIZE_THROUGH(type, last), theirs)
#define TRV_INIT(type, last, ours, theirs, size)                                                   \
    trv_struct_init(#type, ours, sizeof(type), TRV_SIZE_THROUGH(type, last), theirs, size)

#endif
