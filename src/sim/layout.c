#include "sim/layout.h"
#include "sim/course.h"
#include <string.h>

#define HALF_WIDTH 2.5 /* of ground to either side of the robot's line */
#define BEHIND_START 2.0
#define BEYOND_FINISH 3.0
#define BOTTOM (-12.0)
#define SLOPE_THICKNESS 0.3
#define LEAD_IN 2.0
#define RUN_OUT 0.9 /* takes the rear flippers clear of the last obstacle */

trv_layout trv_layout_begin(trv_blocks *blocks, trv_random random, double approach)
{
    return (trv_layout){blocks, random, approach, .floor_start = -BEHIND_START};
}

double trv_layout_line(const trv_layout *layout, double ahead)
{
    return (layout->x + ahead) * tan(layout->approach);
}

/* Lays the pending floor, up to where the next piece starts. */
static void lay_floor(trv_layout *layout)
{
    const double first_y = layout->floor_start * tan(layout->approach);
    const double last_y = trv_layout_line(layout, 0);
    if (layout->x > layout->floor_start)
        trv_blocks_add_upright(
            layout->blocks,
            (trv_vec){layout->floor_start, fmin(first_y, last_y) - HALF_WIDTH, BOTTOM},
            (trv_vec){layout->x, fmax(first_y, last_y) + HALF_WIDTH, layout->level});
    layout->floor_start = layout->x;
}

void trv_layout_end(trv_layout *layout)
{
    layout->x += BEYOND_FINISH;
    lay_floor(layout);
}

void trv_lay_step(trv_layout *layout, double rise)
{
    lay_floor(layout);
    layout->level += rise;
}

void trv_lay_stairs(trv_layout *layout, int risers, double rise, double tread)
{
    for (int i = 0; i < risers; i++) {
        layout->x += i > 0 ? tread : 0;
        trv_lay_step(layout, rise);
    }
}

void trv_lay_slope(trv_layout *layout, double length, double rise)
{
    lay_floor(layout);
    /* A thin slab, since a thick one would poke through the ground beyond a crest. */
    const double angle = atan2(rise, length);
    const double half = fmin(SLOPE_THICKNESS, length) / 2;
    const trv_pose centre = trv_pose_from_angles(
        layout->x + length / 2 + half * sin(angle), trv_layout_line(layout, length / 2),
        layout->level + rise / 2 - half * cos(angle), 0, -angle, 0);
    trv_blocks_add(layout->blocks, &centre, (trv_vec){hypot(length, rise) / 2, HALF_WIDTH, half});
    layout->x += length;
    layout->level += rise;
    layout->floor_start = layout->x;
}

void trv_lay_box(trv_layout *layout, double ahead, double y, double yaw, trv_vec size)
{
    /* Half of it is buried, so that no contact is ever pushed out through its underside. */
    const trv_pose centre = trv_pose_from_angles(layout->x + ahead, y, layout->level, 0, 0, yaw);
    trv_blocks_add(layout->blocks, &centre, (trv_vec){size.x / 2, size.y / 2, size.z});
}

const char *trv_course_family(size_t index)
{
    const trv_obstacle *obstacle = trv_standard_obstacle(index);
    return obstacle ? obstacle->name : NULL;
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
    trv_layout_end(layout);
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
        trv_random random = trv_random_stream(seed, i);
        own->friction = trv_random_uniform(&random, 0.6, 1.0);
        const double approach = trv_random_uniform(&random, -15, 15) * TRV_DEGREE;
        trv_layout layout = trv_layout_begin(blocks, random, approach);
        layout.x = LEAD_IN + trv_random_uniform(&layout.random, 0, 0.2);
        obstacle->lay(&layout);
        if (!obstacle->ends_course)
            lay_chain(&layout);
        finish(&layout, obstacle, own);
        return true;
    }
    return false;
}
