/* Drawing on Cairo: colours, text, axes and the PNG. Lengths on the page are points, y down. */
#ifndef TRV_IO_PICTURE_CANVAS_H
#define TRV_IO_PICTURE_CANVAS_H

#include <cairo.h>
#include <locale.h>
#include <traverse/gate.h>

/* Colours are 0xRRGGBB. */
enum { TRV_INK = 0x22262B, TRV_GREY = 0x6B7280, TRV_FAINT = 0xE3E6EA, TRV_PAPER = 0xFFFFFF };
enum { TRV_PAGE_WIDTH = 1000, TRV_PAGE_MARGIN = 24 };

typedef struct trv_canvas {
    cairo_t *cr;
    locale_t numbers; /* this thread's locale while it draws */
    locale_t callers;
} trv_canvas;

typedef struct trv_box {
    double x, y, width, height;
} trv_box;

/* A box on the page, and the values at its edges. */
typedef struct trv_axes {
    trv_box box;
    double left, right, bottom, top;
} trv_axes;

typedef struct trv_font {
    double size;
    uint32_t colour;
    double anchor;    /* of the text at x: 0 its start, 0.5 its middle, 1 its end */
    double max_width; /* longer text is set smaller; 0 for no limit */
    bool bold;
} trv_font;

trv_status trv_canvas_open(trv_canvas *canvas, double height);

/* The same for a part of the page, with so many pixels to a point. */
trv_status trv_canvas_open_part(trv_canvas *canvas, trv_box part, int pixels);

/* Releases the canvas, whatever happens. The caller frees `*png`; `path` is for messages. */
trv_status trv_canvas_encode(trv_canvas *canvas, const char *path, char **png, size_t *bytes);

/* Writes the PNG and releases the canvas, whatever happens. */
trv_status trv_canvas_finish(trv_canvas *canvas, const char *path);

uint32_t trv_colour_mix(uint32_t from, uint32_t to, double share);
uint32_t trv_colour_of_posture(int posture);
uint32_t trv_colour_of_verdict(trv_verdict verdict);
uint32_t trv_colour_of_text_on(uint32_t background);

void trv_draw_colour(cairo_t *cr, uint32_t colour);
void trv_draw_stroke(cairo_t *cr, uint32_t colour, double width);
void trv_draw_line(cairo_t *cr, double x0, double y0, double x1, double y1, uint32_t colour);
void trv_draw_box(cairo_t *cr, trv_box box, uint32_t colour);
void trv_draw_hatch(cairo_t *cr, trv_box box);

/* Limits drawing to the box until cairo_restore(). */
void trv_draw_within(cairo_t *cr, trv_box box);

/* `y` is the middle of the line. Returns the text's width. */
double trv_draw_text(cairo_t *cr, double x, double y, trv_font font, const char *format, ...)
    TRV_PRINTF(5);

double trv_axes_x(const trv_axes *axes, double value);
double trv_axes_y(const trv_axes *axes, double value);

/* The first of 1, 2, 5 and 10 times a power of ten that is at least `least`. */
double trv_round_step(double least);

/* Ticks and a label, below the box and to its left. */
void trv_draw_x_axis(cairo_t *cr, const trv_axes *axes, const char *label);
void trv_draw_y_axis(cairo_t *cr, const trv_axes *axes, const char *label);

#endif
