/* Draws scenes at random. Lengths go with the robot's, and heights with its limits. */
#include "sim/scene.h"

#define ENDLESS 50.0

typedef struct draft {
    trv_scene scene;
    const trv_class_limits *limits;
    trv_random *random;
    double edge, yaw; /* where the obstacle's front crosses the way, and how it is turned */
} draft;

static double between(draft *d, double low, double high)
{
    return trv_random_uniform(d->random, low, high);
}

static double lengths(draft *d, double low, double high)
{
    return d->limits->length * between(d, low, high);
}

static bool chance(draft *d, double probability)
{
    return trv_random_chance(d->random, probability);
}

/* Across the whole way, from `behind` the obstacle's front. */
static trv_solid *add(draft *d, double behind, double depth, double top)
{
    trv_solid *solid = &d->scene.solids[d->scene.solid_count++];
    *solid = (trv_solid){.x = d->edge + behind * cos(d->yaw),
                         .y = behind * sin(d->yaw),
                         .cosine = cos(d->yaw),
                         .sine = sin(d->yaw),
                         .depth = depth,
                         .half_width = ENDLESS,
                         .bottom = -ENDLESS,
                         .top = top};
    return solid;
}

/* Square to the way. */
static trv_solid *add_box(draft *d, double x, double y, double side, double top)
{
    trv_solid *solid = &d->scene.solids[d->scene.solid_count++];
    *solid = (trv_solid){.x = x,
                         .y = y,
                         .cosine = 1,
                         .depth = side,
                         .half_width = side / 2,
                         .bottom = -ENDLESS,
                         .top = top};
    return solid;
}

static void add_floor(draft *d, double end)
{
    add(d, end - ENDLESS, ENDLESS, 0);
}

static void draw_floor(draft *d)
{
    add_floor(d, ENDLESS / 2);
    if (chance(d, 0.5)) { /* past the end of the slice */
        d->edge = d->limits->far + lengths(d, 0.2, 0.6);
        add(d, 0, ENDLESS, lengths(d, 0.05, 1));
    }
}

static void draw_ramp(draft *d)
{
    add_floor(d, 0);
    add(d, 0, ENDLESS, 0)->slope = tan(between(d, -20, 20) * TRV_DEGREE);
}

static void add_block(draft *d, double height, double least_depth)
{
    add_floor(d, ENDLESS / 2);
    const double depth = chance(d, 0.6) ? ENDLESS : lengths(d, least_depth, 1);
    trv_solid *block = add(d, 0, depth, height);
    if (chance(d, 0.25)) { /* on one side only */
        const double side = chance(d, 0.5) ? 1 : -1;
        block->y = side * (ENDLESS + between(d, -0.3, 0.3) * d->limits->width);
        block->cosine = 1;
        block->sine = 0;
    }
}

static void draw_step_up(draft *d)
{
    add_block(d, between(d, 0, d->limits->up), 0.25);
}

static void draw_step_down(draft *d)
{
    add_floor(d, 0);
    add(d, 0, ENDLESS, -between(d, 0, d->limits->down));
}

/* Along the way with this chance, and else across it. */
static void tilt(draft *d, trv_solid *solid, double along)
{
    const double gradient = tan(between(d, -15, 15) * TRV_DEGREE);
    *(chance(d, along) ? &solid->slope : &solid->bank) = gradient;
}

/* Two rows, each tilted by up to 15 degrees, along or across. */
static void draw_blocks(draft *d)
{
    add_floor(d, ENDLESS / 2);
    const double depth = lengths(d, 0.28, 0.4);
    const double height = between(d, 0.25, 0.9) * d->limits->up;
    trv_solid *first = add(d, 0, depth, height);
    tilt(d, first, 0.6);
    const double top = height + first->slope * depth + between(d, -0.15, 0.5) * d->limits->up;
    tilt(d, add(d, depth, ENDLESS, top), 0.5);
}

static void draw_stairs(draft *d)
{
    const double tread = lengths(d, 0.18, 0.3);
    const double riser = fmin(tread * tan(between(d, 20, 42) * TRV_DEGREE), 0.8 * d->limits->up);
    const int steps = (int)between(d, 3, 9);
    d->scene.riser = chance(d, 0.6) ? riser : -riser;
    add_floor(d, 0);
    for (int i = 1; i <= steps; i++)
        add(d, (i - 1) * tread, i < steps ? tread : ENDLESS, i * d->scene.riser);
}

static void draw_wall(draft *d)
{
    const double height = d->limits->up * between(d, 1, chance(d, 0.5) ? 1.5 : 5);
    if (chance(d, 0.8)) {
        add_block(d, height, 0.04);
        return;
    }
    add_floor(d, ENDLESS / 2); /* and a post */
    const double y = between(d, -0.4, 0.4) * d->limits->width;
    add_box(d, d->edge, y, lengths(d, 0.05, 0.25), height);
}

static void draw_cliff(draft *d)
{
    add_floor(d, 0);
    add(d, 0, ENDLESS, -d->limits->down * between(d, 1, chance(d, 0.5) ? 1.5 : 8));
}

static void draw_gap(draft *d)
{
    const double width = lengths(d, 0.04, 1);
    d->scene.groove = width / cos(d->yaw) < d->limits->span;
    add_floor(d, 0);
    add(d, 0, width, -d->limits->down * between(d, 1, 4));
    add(d, width, ENDLESS, 0);
}

static void draw_dark(draft *d)
{
    add_floor(d, ENDLESS / 2);
    d->scene.dark_from = lengths(d, 0, 1.1);
    d->scene.dark_to = d->scene.dark_from + (chance(d, 0.4) ? ENDLESS : lengths(d, 0.05, 1));
}

/* Litter on the way, and furniture beside it. */
static void add_clutter(draft *d)
{
    for (int left = (int)between(d, -2, 4); left > 0; left--) {
        const double side = lengths(d, 0.04, 0.12);
        const double x =
            between(d, d->limits->near, d->limits->near + 0.3 * (d->edge - d->limits->near));
        const double y = between(d, -0.5, 0.5) * d->limits->width;
        add_box(d, x - side, y, side, between(d, 0, 0.5) * d->limits->flat);
    }
    for (int left = (int)between(d, -1, 3); left > 0; left--) {
        const double side = lengths(d, 0.1, 0.8);
        const double y = (d->limits->width + side) / 2 + lengths(d, 0.04, 0.3);
        const double x = lengths(d, 0.3, 1.5);
        const double top = lengths(d, 0.1, 1.2);
        add_box(d, x, chance(d, 0.5) ? y : -y, side, top);
    }
}

static void place_eyes(draft *d)
{
    trv_scene *scene = &d->scene;
    scene->scanner = (trv_scanner)trv_random_index(d->random, 3);
    scene->eye_count = scene->scanner == TRV_SCANNER_FUSED ? TRV_SCENE_EYES : 1;
    for (size_t i = 0; i < scene->eye_count; i++) {
        trv_vec *eye = &scene->eyes[i];
        eye->x = i == 0 ? lengths(d, -0.2, 0.2) : between(d, 0, d->edge - 0.2 * d->limits->length);
        eye->y = between(d, -0.3, 0.3) * d->limits->width;
        eye->z =
            scene->eye_count == 1 && chance(d, 0.5) ? lengths(d, 0.17, 0.5) : lengths(d, 0.5, 1.4);
    }
}

static void add_ceiling(draft *d)
{
    const trv_scene *scene = &d->scene;
    double lowest = d->limits->headroom;
    for (int i = 0; i <= 40; i++) {
        const trv_vec above = {0.05 * i * d->limits->length, 0, ENDLESS};
        const double ground =
            ENDLESS - trv_scene_cast(scene, scene->ground_count, above, (trv_vec){0, 0, -1});
        lowest = fmax(lowest, ground + d->limits->headroom);
    }
    for (size_t i = 0; i < scene->ground_count; i++)
        lowest = fmax(lowest, scene->solids[i].top + d->limits->headroom);
    for (size_t i = 0; i < scene->eye_count; i++)
        lowest = fmax(lowest, scene->eyes[i].z);
    add(d, -ENDLESS / 2, ENDLESS, ENDLESS)->bottom = lowest + lengths(d, 0.1, 0.6);
}

/* On either side of the headroom, like the edge of a table. */
static void add_beam(draft *d)
{
    const double bottom = between(d, d->limits->up, 1.5 * d->limits->headroom);
    const double depth = lengths(d, 0.05, 0.5);
    d->edge = lengths(d, 0.55, 1.05);
    add(d, 0, depth, bottom + lengths(d, 0.04, 0.3))->bottom = bottom;
    d->scene.barred = bottom < d->limits->headroom;
}

trv_scene trv_scene_draw(const trv_robot_config *robot, trv_random *random)
{
    static const struct {
        void (*draw)(draft *d);
        double share;
    } families[] = {{draw_floor, 0.12},    {draw_ramp, 0.06},   {draw_step_up, 0.2},
                    {draw_step_down, 0.1}, {draw_blocks, 0.08}, {draw_stairs, 0.18},
                    {draw_wall, 0.14},     {draw_cliff, 0.05},  {draw_gap, 0.03},
                    {draw_dark, 1}};
    draft d = {.scene.limits = trv_class_limits_of(robot), .random = random};
    d.limits = &d.scene.limits;
    d.edge = lengths(&d, 0.45, 1.1);
    d.yaw = between(&d, -25, 25) * TRV_DEGREE;
    place_eyes(&d);
    size_t family = 0;
    double left = between(&d, 0, 1);
    while (left >= families[family].share)
        left -= families[family++].share;
    families[family].draw(&d);
    add_clutter(&d);
    d.scene.ground_count = d.scene.solid_count;
    if (families[family].draw == draw_floor && chance(&d, 0.25))
        add_beam(&d);
    else if (chance(&d, 0.25))
        add_ceiling(&d);
    return d.scene;
}
