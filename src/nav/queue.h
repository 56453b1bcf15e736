/* A ring of buckets in place of a heap, for searches whose keys never fall. Within a bucket there
 * is no order, so a search must take a node up again when it finds a cheaper way to it, and may end
 * only once the bucket's floor has reached the best cost. Its answer is then exact. */
#ifndef TRV_NAV_QUEUE_H
#define TRV_NAV_QUEUE_H

#include <traverse/base.h>

enum { TRV_BUCKETS = 4096 };

typedef struct trv_bucket {
    uint32_t *nodes;
    uint32_t count, capacity;
} trv_bucket;

/* All zero is an empty queue. */
typedef struct trv_queue {
    trv_bucket buckets[TRV_BUCKETS];
    uint64_t last; /* the ring's last bucket: one less than a power of 2 */
    double first_key;
    double per_key;   /* buckets */
    uint64_t current; /* counted from the first key */
    uint32_t taken;   /* from the current bucket */
    size_t waiting;
    bool failed; /* a node was lost for want of memory */
} trv_queue;

/* Empties it. A move costs at least `least_cost`, and raises a key by at most `most_rise`. */
void trv_queue_begin(trv_queue *queue, double first_key, double least_cost, double most_rise);
void trv_queue_release(trv_queue *queue);
bool trv_queue_grow(trv_queue *queue, trv_bucket *bucket);

static inline void trv_queue_push(trv_queue *queue, uint32_t node, double key)
{
    const int64_t ahead =
        (int64_t)((key - queue->first_key) * queue->per_key) - (int64_t)queue->current;
    const uint64_t within = ahead < 0                       ? 0
                            : (uint64_t)ahead < queue->last ? (uint64_t)ahead
                                                            : queue->last;
    trv_bucket *bucket = &queue->buckets[(queue->current + within) & queue->last];
    if (bucket->count < bucket->capacity || trv_queue_grow(queue, bucket)) {
        bucket->nodes[bucket->count++] = node;
        queue->waiting++;
    }
}

/* Takes up to `most` nodes of the lowest bucket, which are valid until the next push. Returns how
 * many: 0 once no key under `limit` is left. */
static inline uint32_t trv_queue_take(trv_queue *queue, double limit, uint32_t most,
                                      const uint32_t **nodes)
{
    if (queue->waiting == 0)
        return 0;
    trv_bucket *bucket = &queue->buckets[queue->current & queue->last];
    while (queue->taken == bucket->count) {
        queue->taken = bucket->count = 0;
        bucket = &queue->buckets[++queue->current & queue->last];
    }
    if ((double)queue->current >= (limit - queue->first_key) * queue->per_key)
        return 0;
    const uint32_t left = bucket->count - queue->taken;
    const uint32_t count = left < most ? left : most;
    *nodes = bucket->nodes + queue->taken;
    queue->taken += count;
    queue->waiting -= count;
    return count;
}

static inline bool trv_queue_pop(trv_queue *queue, double limit, uint32_t *node)
{
    const uint32_t *nodes = NULL;
    if (trv_queue_take(queue, limit, 1, &nodes) == 0)
        return false;
    *node = *nodes;
    return true;
}

#endif
