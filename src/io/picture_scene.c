#include "io/picture_scene.h"
#include "core/geometry.h"

enum { SCENE_MIN_HEIGHT = 80, SCENE_MAX_HEIGHT = 420 };

trv_axes trv_scene_axes(const trv_trace *trace, double y)
{
    const trv_robot_config *robot = trv_robot_get_config(trace->robot);
    const double reach = trv_robot_reach(robot);
    trv_axes axes = {{TRV_SCENE_LEFT, y, TRV_SCENE_WIDTH, 0}, NAN, NAN, NAN, NAN};
    for (size_t i = 0; i < trace->step_count; i++) {
        const trv_side_view *view = &trace->steps[i].view;
        const double swing = reach * fabs(sin(view->pitch));
        axes.left = fmin(axes.left, view->distance - 1.15 * reach);
        axes.right = fmax(axes.right, view->distance + 1.15 * reach);
        axes.bottom = fmin(axes.bottom, view->height - robot->origin_height - swing);
        const double pivot = view->height + robot->track_length / 2 * fabs(sin(view->pitch));
        axes.top =
            fmax(axes.top, pivot + fmax(reach - robot->track_length / 2, robot->body_max[2]));
    }
    if (trace->ground_count > 0) {
        axes.left = fmin(axes.left, trace->ground[0].distance);
        axes.right = fmax(axes.right, trace->ground[trace->ground_count - 1].distance);
    }
    const double lowest = axes.bottom - reach; /* a shaft or a wall need not be shown whole */
    const double highest = axes.top + reach;
    for (size_t i = 0; i < trace->ground_count; i++) {
        axes.bottom = fmin(axes.bottom, trv_clamp(trace->ground[i].height, lowest, highest));
        axes.top = fmax(axes.top, trv_clamp(trace->ground[i].height, lowest, highest));
    }
    axes.bottom -= reach / 6;
    const double rise = axes.top - axes.bottom + reach / 10;
    const double scale = fmin(TRV_SCENE_WIDTH / (axes.right - axes.left), SCENE_MAX_HEIGHT / rise);
    axes.box.height = fmin(fmax(scale * rise, SCENE_MIN_HEIGHT), SCENE_MAX_HEIGHT);
    axes.right = axes.left + TRV_SCENE_WIDTH / scale;
    axes.top = axes.bottom + axes.box.height / scale;
    return axes;
}

/* Draws samples `first` to `last`, whose heights are all known. */
static void draw_solid_ground(cairo_t *cr, const trv_axes *axes, const trv_ground_sample *first,
                              const trv_ground_sample *last)
{
    const double floor = axes->box.y + axes->box.height + 2;
    for (const trv_ground_sample *sample = first; sample <= last; sample++)
        cairo_line_to(cr, trv_axes_x(axes, sample->distance),
                      trv_clamp(trv_axes_y(axes, sample->height), axes->box.y - 2, floor));
    trv_draw_colour(cr, 0x7A7466);
    cairo_set_line_width(cr, 2); /* the fill covers its lower half */
    cairo_stroke_preserve(cr);
    cairo_line_to(cr, trv_axes_x(axes, last->distance), floor);
    cairo_line_to(cr, trv_axes_x(axes, first->distance), floor);
    trv_draw_colour(cr, 0xDDD8CC);
    cairo_fill(cr);
}

void trv_draw_ground(cairo_t *cr, const trv_axes *axes, const trv_trace *trace)
{
    const trv_ground_sample *ground = trace->ground;
    for (size_t first = 0, end = 0; first < trace->ground_count; first = end) {
        const bool unknown = isnan(ground[first].height);
        while (end < trace->ground_count && (bool)isnan(ground[end].height) == unknown)
            end++;
        const double x = trv_axes_x(axes, ground[first].distance);
        const double width = trv_axes_x(axes, ground[end - 1].distance) - x;
        if (unknown)
            trv_draw_hatch(cr, (trv_box){x, axes->box.y + axes->box.height - 10, width, 10});
        else
            draw_solid_ground(cr, axes, &ground[first], &ground[end - 1]);
    }
}
