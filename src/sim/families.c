/* From a course's name and seed to its ground. */
#include "sim/course.h"
#include "sim/layout.h"
#include <string.h>

#define LEAD_IN 2.0
#define RUN_OUT 0.9 /* takes the rear flippers clear of the last obstacle */
#define BLIND_HALF_WIDTH 1.5

enum { FIRST_BLIND_STREAM = 1000 };

const char *trv_course_family(size_t index)
{
    const trv_obstacle *obstacle = trv_standard_obstacle(index);
    return obstacle ? obstacle->name : NULL;
}

const char *trv_course_blind_family(size_t index, trv_hidden *hidden)
{
    const trv_blind_obstacle *blind = trv_hidden_obstacle(index);
    if (blind && hidden)
        *hidden = blind->hidden;
    return blind ? blind->obstacle.name : NULL;
}

const char *trv_course_preset_name(size_t index)
{
    const trv_obstacle *obstacle = trv_preset_obstacle(index);
    return obstacle ? obstacle->name : NULL;
}

size_t trv_course_family_count(void)
{
    size_t count = 1;
    while (trv_standard_obstacle(count))
        count++;
    return count;
}

/* Half of the standard courses chain one or two more obstacles behind the family's own. */
static void lay_chain(trv_layout *layout)
{
    trv_random *random = &layout->random;
    size_t more = trv_random_chance(random, 0.5) ? 1 + trv_random_index(random, 2) : 0;
    while (more > 0) {
        const trv_obstacle *next =
            trv_standard_obstacle(trv_random_index(random, trv_course_family_count()));
        if (next->ends_course)
            continue;
        layout->x += trv_random_uniform(random, 1.0, 2.0);
        next->lay(layout);
        more--;
    }
}

static void finish(trv_layout *layout, const trv_obstacle *obstacle, trv_course_config *own)
{
    own->name = obstacle->name;
    own->start[0] = own->start[1] = 0;
    own->start[2] = layout->approach;
    own->distance = (layout->x + RUN_OUT) / cos(layout->approach);
    const double line = (layout->blind_from + layout->blind_to) / 2 * tan(layout->approach);
    own->blind[0] = layout->blind_from;
    own->blind[1] = line - BLIND_HALF_WIDTH;
    own->blind[2] = layout->blind_to;
    own->blind[3] = line + BLIND_HALF_WIDTH;
    trv_layout_end(layout);
}

static trv_layout begin_drawn(trv_blocks *blocks, trv_random random, trv_course_config *own)
{
    own->friction = trv_random_uniform(&random, 0.6, 1.0);
    const double approach = trv_random_uniform(&random, -15, 15) * TRV_DEGREE;
    trv_layout layout = trv_layout_begin(blocks, random, approach);
    layout.x = LEAD_IN + trv_draw(&layout, 0, 0.2);
    return layout;
}

bool trv_course_generate(const char *name, uint64_t seed, trv_blocks *blocks,
                         trv_course_config *own)
{
    const trv_obstacle *obstacle = NULL;
    for (size_t i = 0; (obstacle = trv_preset_obstacle(i)); i++) {
        if (strcmp(obstacle->name, name) != 0)
            continue;
        trv_layout layout = trv_layout_begin(blocks, (trv_random){0}, 0);
        layout.x = LEAD_IN;
        obstacle->lay(&layout);
        finish(&layout, obstacle, own);
        return true;
    }
    for (size_t i = 0; (obstacle = trv_standard_obstacle(i)); i++) {
        if (strcmp(obstacle->name, name) != 0)
            continue;
        trv_layout layout = begin_drawn(blocks, trv_random_stream(seed, i), own);
        obstacle->lay(&layout);
        if (!obstacle->ends_course)
            lay_chain(&layout);
        finish(&layout, obstacle, own);
        return true;
    }
    for (size_t i = 0; trv_hidden_obstacle(i); i++) {
        obstacle = &trv_hidden_obstacle(i)->obstacle;
        if (strcmp(obstacle->name, name) != 0)
            continue;
        trv_layout layout =
            begin_drawn(blocks, trv_random_stream(seed, FIRST_BLIND_STREAM + i), own);
        obstacle->lay(&layout);
        finish(&layout, obstacle, own);
        return true;
    }
    return false;
}
