#include "ui/draw/common/ink.h"

static const cairo_user_data_key_t TRACER_KEY;

void cp_ink_set_tracer(cairo_t *cr, CpTracer *tracer)
{
    cairo_set_user_data(cr, &TRACER_KEY, tracer, NULL);
}

CpTracer *cp_ink_tracer(cairo_t *cr)
{
    return cairo_get_user_data(cr, &TRACER_KEY);
}

void cp_fill_preserve(cairo_t *cr)
{
    CpTracer *tracer = cp_ink_tracer(cr);
    if (tracer != NULL)
        tracer->path(tracer, cr, FALSE);
    else
        cairo_fill_preserve(cr);
}

void cp_fill(cairo_t *cr)
{
    cp_fill_preserve(cr);
    cairo_new_path(cr);
}

void cp_stroke(cairo_t *cr)
{
    CpTracer *tracer = cp_ink_tracer(cr);
    if (tracer != NULL)
        tracer->path(tracer, cr, TRUE);
    else
        cairo_stroke(cr);
    cairo_new_path(cr);
}
