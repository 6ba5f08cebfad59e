/* Filling and stroking in a way that a tracer can follow, which is how a picture becomes TikZ. A picture that
 * can be exported uses these in place of Cairo's own, with plain colours and rectangular clips. */
#pragma once

#include <cairo.h>
#include <glib.h>

/* One line of text, in the user's coordinates. */
typedef struct {
    const char *text;
    double left, baseline, width, size;
    double anchor; /* which point of it must stay put in another font: from 0 at its left to 1 at its right */
    gboolean is_bold;
} CpInkText;

/* Both are called with the path, the colour and the matrix still set. */
typedef struct CpTracer {
    void (*path)(struct CpTracer *tracer, cairo_t *cr, gboolean is_stroked);
    void (*text)(struct CpTracer *tracer, cairo_t *cr, const CpInkText *text);
} CpTracer;

/* From now on the tracer, which is borrowed, gets all that would be painted. */
void cp_ink_set_tracer(cairo_t *cr, CpTracer *tracer);
/* NULL if there is none. */
CpTracer *cp_ink_tracer(cairo_t *cr);

void cp_fill(cairo_t *cr);
void cp_fill_preserve(cairo_t *cr);
void cp_stroke(cairo_t *cr);
