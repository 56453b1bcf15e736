#include "nav/queue.h"
#include <math.h>
#include <stdlib.h>

enum { BUCKETS_PER_MOVE = 4 };

void trv_queue_begin(trv_queue *queue, double first_key, double least_cost, double most_rise)
{
    for (size_t i = 0; i < TRV_BUCKETS; i++)
        queue->buckets[i].count = 0;
    queue->first_key = first_key;
    queue->per_key = fmin(BUCKETS_PER_MOVE / least_cost, (TRV_BUCKETS - 2) / most_rise);
    /* A short ring comes round to memory that is still in the cache. */
    queue->last = TRV_BUCKETS - 1;
    while (most_rise * queue->per_key + 2 < (double)(queue->last >> 1U))
        queue->last >>= 1U;
    queue->current = queue->taken = 0;
    queue->waiting = 0;
    queue->failed = false;
}

void trv_queue_release(trv_queue *queue)
{
    for (size_t i = 0; i < TRV_BUCKETS; i++)
        free(queue->buckets[i].nodes);
}

bool trv_queue_grow(trv_queue *queue, trv_bucket *bucket)
{
    const uint32_t capacity = bucket->capacity ? 2 * bucket->capacity : 64;
    uint32_t *nodes =
        capacity <= UINT32_MAX / 8 ? realloc(bucket->nodes, capacity * sizeof *nodes) : NULL;
    if (nodes)
        *bucket = (trv_bucket){nodes, bucket->count, capacity};
    else
        queue->failed = true;
    return nodes != NULL;
}
