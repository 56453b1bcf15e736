#include "sim/layout.h"

#define HALF_WIDTH 2.5 /* of ground to either side of the robot's line */
#define BEHIND_START 2.0
#define BEYOND_FINISH 3.0
#define BOTTOM (-12.0)
#define SLOPE_THICKNESS 0.3

trv_layout trv_layout_begin(trv_blocks *blocks, trv_random random, double approach)
{
    return (trv_layout){
        blocks, random, approach, .floor_start = -BEHIND_START, .blind_from = NAN, .blind_to = NAN};
}

double trv_layout_line(const trv_layout *layout, double ahead)
{
    return (layout->x + ahead) * tan(layout->approach);
}

double trv_draw(trv_layout *layout, double low, double high)
{
    return trv_random_uniform(&layout->random, low, high);
}

double trv_draw_side(trv_layout *layout)
{
    return trv_random_chance(&layout->random, 0.5) ? 1 : -1;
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

void trv_lay_band(trv_layout *layout, double length, double rise)
{
    trv_lay_step(layout, rise);
    layout->x += length;
    trv_lay_step(layout, -rise);
}

void trv_lay_block(trv_layout *layout, double aside, trv_vec size)
{
    trv_lay_box(layout, size.x / 2, trv_layout_line(layout, size.x / 2) + aside, 0, size);
    layout->x += size.x;
}

void trv_lay_hole(trv_layout *layout, double aside, trv_vec size)
{
    lay_floor(layout);
    const double line = trv_layout_line(layout, size.x / 2);
    const double edges[] = {line - HALF_WIDTH, line + aside - size.y / 2, line + aside + size.y / 2,
                            line + HALF_WIDTH};
    for (int i = 0; i < 3; i++)
        trv_blocks_add_upright(
            layout->blocks, (trv_vec){layout->x, edges[i], BOTTOM},
            (trv_vec){layout->x + size.x, edges[i + 1], layout->level - (i == 1 ? size.z : 0)});
    layout->floor_start = layout->x += size.x;
}
