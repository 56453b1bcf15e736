/* The obstacles of the standard and the fixed courses. Stored verdicts belong to these exact
 * shapes. Each draw is a statement of its own, because C leaves the order of arguments open. */
#include "sim/layout.h"

#define FIELD_WIDTH 2.4

static int draw_count(trv_layout *layout, int low, int high)
{
    return (int)trv_draw(layout, low, high + 1);
}

static void step_up(trv_layout *layout)
{
    trv_lay_step(layout, trv_draw(layout, 0.1, 0.4));
}

static void step_down(trv_layout *layout)
{
    trv_lay_step(layout, -trv_draw(layout, 0.1, 0.6));
}

static void lay_flight(trv_layout *layout, double sign)
{
    const double angle = trv_draw(layout, 20, 45) * TRV_DEGREE;
    const double tread = trv_draw(layout, 0.2, 0.3);
    trv_lay_stairs(layout, draw_count(layout, 4, 7), sign * tread * tan(angle), tread);
}

static void stairs_up(trv_layout *layout)
{
    lay_flight(layout, 1);
}

static void stairs_down(trv_layout *layout)
{
    lay_flight(layout, -1);
}

static void ridge(trv_layout *layout)
{
    const double length = trv_draw(layout, 0.1, 0.4);
    trv_lay_band(layout, length, trv_draw(layout, 0.14, 0.4));
}

static void pallet_stack(trv_layout *layout)
{
    const double length = trv_draw_side(layout) > 0 ? 0.8 : 1.2;
    const double height = trv_draw(layout, 0.14, 0.4);
    trv_lay_block(layout, trv_draw(layout, -0.1, 0.1), (trv_vec){length, 1.2, height});
}

static void one_sided_step(trv_layout *layout)
{
    const double length = trv_draw(layout, 0.5, 1.5);
    const double height = trv_draw(layout, 0.1, 0.3);
    const double side = trv_draw_side(layout);
    trv_lay_block(layout, side * trv_draw(layout, 0.5, 0.6), (trv_vec){length, 1.0, height});
}

static void diagonal_rails(trv_layout *layout)
{
    const double height = trv_draw(layout, 0.1, 0.3);
    const double angle = trv_draw(layout, 10, 45) * TRV_DEGREE;
    const double reach = FIELD_WIDTH / 4 * sin(angle); /* along x, within the robot's lane */
    for (int rails = draw_count(layout, 1, 2); rails > 0; rails--) {
        trv_lay_box(layout, reach, trv_layout_line(layout, reach), trv_draw_side(layout) * angle,
                    (trv_vec){0.1, FIELD_WIDTH, height});
        layout->x += 2 * reach + (rails > 1 ? trv_draw(layout, 0.6, 1.0) : 0);
    }
}

static void stepfield(trv_layout *layout)
{
    enum { LEVELS = 4 };
    const double post = 0.1 * draw_count(layout, 1, 3);
    const double height = trv_draw(layout, 0.1, 0.4);
    const long rows = lround(trv_draw(layout, 1.2, 1.8) / post);
    const long columns = lround(FIELD_WIDTH / post);
    const double right = trv_layout_line(layout, (double)rows * post / 2) - FIELD_WIDTH / 2 +
                         trv_draw(layout, -post, post) / 2;
    for (long row = 0; row < rows; row++) {
        for (long column = 0; column < columns; column++) {
            const int level = draw_count(layout, 0, LEVELS);
            if (level > 0)
                trv_lay_box(layout, post / 2, right + ((double)column + 0.5) * post, 0,
                            (trv_vec){post, post, height * level / LEVELS});
        }
        layout->x += post;
    }
}

static void block_pile(trv_layout *layout)
{
    const double length = trv_draw(layout, 1.0, 1.8);
    const double height = trv_draw(layout, 0.15, 0.4);
    for (int count = draw_count(layout, 8, 16); count > 0; count--) {
        const double ahead = trv_draw(layout, 0.2, length - 0.2);
        const double y = trv_layout_line(layout, ahead) + trv_draw(layout, -0.8, 0.8);
        const double roll = trv_draw(layout, -15, 15) * TRV_DEGREE;
        const double pitch = trv_draw(layout, -15, 15) * TRV_DEGREE;
        const double yaw = trv_draw(layout, 0, TRV_PI);
        const double half_length = trv_draw(layout, 0.1, 0.3);
        const trv_vec half = {half_length, trv_draw(layout, 0.1, 0.2), 0.4};
        trv_pose centre = trv_pose_from_angles(layout->x + ahead, y, 0, roll, pitch, yaw);
        const trv_frame frame = trv_frame_from_pose(&centre);
        const double top = height * trv_draw(layout, 0.4, 1);
        centre.position[2] = layout->level + top - trv_box_bounds(&frame, half).max.z;
        trv_blocks_add(layout->blocks, &centre, half);
    }
    layout->x += length;
}

static void waves(trv_layout *layout)
{
    enum { FACETS = 8, PERIODS = 2 };
    const double height = trv_draw(layout, 0.1, 0.4);
    const double period = trv_draw(layout, 1.2, 2.0);
    for (int i = 0; i < FACETS * PERIODS; i++) {
        const double rise = cos(2 * TRV_PI * i / FACETS) - cos(2 * TRV_PI * (i + 1) / FACETS);
        trv_lay_slope(layout, period / FACETS, rise * height / 2);
    }
}

static void ramps(trv_layout *layout)
{
    const double height = trv_draw(layout, 0.1, 0.4);
    trv_lay_slope(layout, height / tan(trv_draw(layout, 10, 35) * TRV_DEGREE), height);
    layout->x += trv_draw(layout, 0, 0.8);
    trv_lay_slope(layout, height / tan(trv_draw(layout, 10, 35) * TRV_DEGREE), -height);
}

static void gap(trv_layout *layout)
{
    trv_lay_band(layout, trv_draw(layout, 0.2, 1.2), -1.5);
}

static void wall(trv_layout *layout)
{
    const double thickness = trv_draw(layout, 0.1, 1.0);
    trv_lay_band(layout, thickness, trv_draw(layout, 0.5, 2.0));
}

static void cliff(trv_layout *layout)
{
    trv_lay_step(layout, -trv_draw(layout, 0.8, 3.0));
}

static void narrow_bump(trv_layout *layout)
{
    const double length = trv_draw(layout, 0.1, 0.6);
    const double width = trv_draw(layout, 0.05, 0.15);
    const double height = trv_draw(layout, 0.05, 0.2);
    trv_lay_block(layout, trv_draw(layout, -0.3, 0.3), (trv_vec){length, width, height});
}

const trv_obstacle *trv_standard_obstacle(size_t index)
{
    static const trv_obstacle obstacles[] = {
        {"step_up", step_up, false},
        {"step_down", step_down, false},
        {"stairs_up", stairs_up, false},
        {"stairs_down", stairs_down, false},
        {"ridge", ridge, false},
        {"pallet_stack", pallet_stack, false},
        {"one_sided_step", one_sided_step, false},
        {"diagonal_rails", diagonal_rails, false},
        {"stepfield", stepfield, false},
        {"block_pile", block_pile, false},
        {"waves", waves, false},
        {"ramps", ramps, false},
        {"gap", gap, false},
        {"narrow_bump", narrow_bump, false},
        {"wall", wall, true},
        {"cliff", cliff, true},
    };
    return index < sizeof obstacles / sizeof *obstacles ? &obstacles[index] : NULL;
}

static void flat(trv_layout *layout)
{
    layout->x += 7.1; /* 10 m in all */
}

static void eu_pallet(trv_layout *layout)
{
    trv_lay_block(layout, 0, (trv_vec){1.2, 0.8, 0.144});
}

static void staircase(trv_layout *layout)
{
    trv_lay_stairs(layout, 6, 0.17, 0.28);
}

static void staircase_down(trv_layout *layout)
{
    trv_lay_stairs(layout, 6, -0.17, 0.28);
}

/* The thesis's three experiments. */
static void foil(trv_layout *layout)
{
    layout->blind_from = layout->x;
    layout->blind_to = layout->x += 1.0;
}

static void foil_below_step(trv_layout *layout)
{
    trv_lay_step(layout, -0.2);
    foil(layout);
    layout->blind_to = layout->x += 0.5;
}

static void hidden_pit(trv_layout *layout)
{
    layout->blind_from = layout->x;
    layout->x += 0.5;
    trv_lay_band(layout, 1.0, -1.5);
    layout->blind_to = layout->x;
}

/* Okada's two fields, of concrete blocks. The paper gives no sizes; these are the usual ones in
 * Japan. */
static const trv_vec concrete_block = {0.39, 0.19, 0.15};

static void bump(trv_layout *layout)
{
    for (int i = 0; i < 3; i++)
        trv_lay_block(layout, 0, concrete_block);
}

static void block_field(trv_layout *layout)
{
    enum { ROWS = 5, COLUMNS = 4 };
    const double pitch = 0.36;
    for (int i = 0; i < ROWS * COLUMNS; i++) {
        const int row = i / COLUMNS;
        const double ahead = (row + trv_draw(layout, 0.3, 0.7)) * pitch;
        const double y = (i % COLUMNS - COLUMNS / 2.0 + trv_draw(layout, 0.3, 0.7)) * pitch;
        const double yaw = trv_draw(layout, 0, TRV_PI);
        trv_vec size = concrete_block;
        size.z = trv_draw_side(layout) > 0 ? size.z : 0.1;
        trv_lay_box(layout, ahead, y, yaw, size);
    }
    layout->x += ROWS * pitch;
}

const trv_obstacle *trv_preset_obstacle(size_t index)
{
    static const trv_obstacle obstacles[] = {
        {"flat", flat, false},
        {"pallet", eu_pallet, false},
        {"stairs", staircase, false},
        {"downstairs", staircase_down, false},
        {"foil", foil, false},
        {"foil_below_step", foil_below_step, false},
        {"pit", hidden_pit, true},
        {"bump", bump, false},
        {"twenty_blocks", block_field, false},
    };
    return index < sizeof obstacles / sizeof *obstacles ? &obstacles[index] : NULL;
}
