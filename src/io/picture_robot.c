#include "io/picture_robot.h"
#include "core/geometry.h"

double trv_robot_reach(const trv_robot_config *robot)
{
    return robot->track_length / 2 + robot->flipper_length + robot->flipper_tip_radius;
}

/* Until cairo_restore(), draws in metres about this point, y up. Returns the metres in a point. */
static double enter_frame(cairo_t *cr, const trv_axes *axes, double x, double y)
{
    const double scale = axes->box.width / (axes->right - axes->left);
    cairo_save(cr);
    cairo_translate(cr, trv_axes_x(axes, x), trv_axes_y(axes, y));
    cairo_scale(cr, scale, -scale);
    return 1 / scale;
}

static void trace_body(cairo_t *cr, const trv_robot_config *robot, int upward_axis)
{
    const double *low = robot->body_min;
    const double *high = robot->body_max;
    cairo_rectangle(cr, low[0], low[upward_axis], high[0] - low[0],
                    high[upward_axis] - low[upward_axis]);
}

void trv_draw_robot_from_above(cairo_t *cr, const trv_axes *axes, const trv_robot_config *robot,
                               trv_direction direction)
{
    const double point = enter_frame(cr, axes, 0, 0);
    if (direction == TRV_REVERSE)
        cairo_scale(cr, -1, 1);
    const double track_end = robot->track_length / 2 + robot->track_radius;
    const double flipper_start = robot->track_length / 2 - robot->track_radius;
    trace_body(cr, robot, 1);
    for (int side = -1; side <= 1; side += 2) {
        cairo_rectangle(cr, -track_end, (side * robot->track_separation - robot->track_width) / 2,
                        2 * track_end, robot->track_width);
        for (int end = -1; end <= 1; end += 2)
            cairo_rectangle(cr, end * flipper_start,
                            (side * robot->flipper_separation - robot->flipper_width) / 2,
                            end * (trv_robot_reach(robot) - flipper_start), robot->flipper_width);
    }
    cairo_new_sub_path(cr);
    cairo_arc(cr, 0, 0, 2 * point, 0, 2 * TRV_PI);
    trv_draw_colour(cr, TRV_PAPER); /* a halo, for dark ground */
    cairo_set_line_width(cr, 2.6 * point);
    cairo_stroke_preserve(cr);
    trv_draw_stroke(cr, TRV_INK, 1.3 * point);
    cairo_restore(cr);
}

typedef struct wheel {
    double x, z, radius;
} wheel;

/* The wheel on a flipper's pivot, which is also the track's. */
static wheel pivot_wheel(const trv_robot_config *robot, int flipper)
{
    const double end = flipper < TRV_REAR_LEFT ? 1 : -1;
    return (wheel){end * robot->track_length / 2, robot->track_radius - robot->origin_height,
                   robot->track_radius};
}

/* At angle zero the lower belt is level, so the centre line slopes down by the taper. */
static wheel tip_wheel(const trv_robot_config *robot, int flipper, double angle)
{
    const wheel pivot = pivot_wheel(robot, flipper);
    const double length = robot->flipper_length;
    const double slope = angle - asin((pivot.radius - robot->flipper_tip_radius) / length);
    return (wheel){pivot.x + copysign(length, pivot.x) * cos(slope), pivot.z + length * sin(slope),
                   robot->flipper_tip_radius};
}

static void fill_and_outline(cairo_t *cr, uint32_t colour, double point)
{
    trv_draw_colour(cr, colour);
    cairo_fill_preserve(cr);
    trv_draw_stroke(cr, TRV_INK, 0.9 * point);
}

static void draw_belt(cairo_t *cr, wheel a, wheel b, uint32_t colour, double point)
{
    const double heading = atan2(b.z - a.z, b.x - a.x);
    const double tangent = acos((a.radius - b.radius) / hypot(b.x - a.x, b.z - a.z));
    if (!isfinite(tangent))
        return;
    cairo_arc(cr, a.x, a.z, a.radius, heading + tangent, heading - tangent);
    cairo_arc(cr, b.x, b.z, b.radius, heading - tangent, heading + tangent);
    cairo_close_path(cr);
    fill_and_outline(cr, colour, point);
    cairo_arc(cr, a.x, a.z, a.radius / 4, 0, 2 * TRV_PI);
    fill_and_outline(cr, TRV_PAPER, point);
}

static void draw_flippers(cairo_t *cr, const trv_robot_config *robot, const trv_side_view *view,
                          int front_flipper, uint32_t colour, double point)
{
    for (int i = front_flipper; i < TRV_FLIPPERS; i += TRV_REAR_LEFT)
        draw_belt(cr, pivot_wheel(robot, i), tip_wheel(robot, i, view->flippers[i]), colour, point);
}

void trv_draw_robot_from_side(cairo_t *cr, const trv_axes *axes, const trv_robot_config *robot,
                              const trv_side_view *view, uint32_t colour)
{
    const double point = enter_frame(cr, axes, view->distance, view->height);
    const uint32_t pale = trv_colour_mix(colour, TRV_PAPER, 0.65);
    cairo_rotate(cr, -view->pitch);
    draw_flippers(cr, robot, view, TRV_FRONT_LEFT, pale, point);
    trace_body(cr, robot, 2);
    fill_and_outline(cr, pale, point);
    draw_belt(cr, pivot_wheel(robot, TRV_FRONT_RIGHT), pivot_wheel(robot, TRV_REAR_RIGHT),
              trv_colour_mix(colour, TRV_INK, 0.6), point);
    draw_flippers(cr, robot, view, TRV_FRONT_RIGHT, colour, point);
    cairo_restore(cr);
}

static void cover(double span[2], const trv_side_view *view, wheel part)
{
    const double x = view->distance + part.x * cos(view->pitch) + part.z * sin(view->pitch);
    span[0] = fmin(span[0], x - part.radius);
    span[1] = fmax(span[1], x + part.radius);
}

void trv_side_view_extent(const trv_robot_config *robot, const trv_side_view *view, double span[2])
{
    span[0] = span[1] = view->distance;
    cover(span, view, (wheel){robot->body_min[0], robot->body_max[2], 0});
    cover(span, view, (wheel){robot->body_max[0], robot->body_max[2], 0});
    for (int i = 0; i < TRV_FLIPPERS; i++) {
        cover(span, view, pivot_wheel(robot, i));
        cover(span, view, tip_wheel(robot, i, view->flippers[i]));
    }
}
