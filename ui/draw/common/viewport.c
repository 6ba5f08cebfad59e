#include "ui/draw/common/viewport.h"

#include <math.h>

CpViewport cp_viewport_make(double min_scale, double max_scale)
{
    return (CpViewport){.scale = 1, .min_scale = min_scale, .max_scale = max_scale};
}

CpPoint cp_viewport_to_world(const CpViewport *viewport, CpPoint screen)
{
    return (CpPoint){(screen.x - viewport->offset.x) / viewport->scale,
                     (screen.y - viewport->offset.y) / viewport->scale};
}

CpPoint cp_viewport_to_screen(const CpViewport *viewport, CpPoint world)
{
    return cp_point_step(viewport->offset, world, viewport->scale);
}

CpRect cp_viewport_rect_to_screen(const CpViewport *viewport, CpRect world)
{
    const CpPoint corner = cp_viewport_to_screen(viewport, (CpPoint){world.x, world.y});
    return (CpRect){corner.x, corner.y, world.width * viewport->scale, world.height * viewport->scale};
}

CpRect cp_viewport_visible(const CpViewport *viewport)
{
    return cp_rect_between(cp_viewport_to_world(viewport, (CpPoint){0, 0}),
                           cp_viewport_to_world(viewport, (CpPoint){viewport->width, viewport->height}));
}

void cp_viewport_apply(const CpViewport *viewport, cairo_t *cr)
{
    cairo_translate(cr, viewport->offset.x, viewport->offset.y);
    cairo_scale(cr, viewport->scale, viewport->scale);
}

void cp_viewport_pan(CpViewport *viewport, CpPoint by)
{
    viewport->offset = cp_point_add(viewport->offset, by);
}

static void place(CpViewport *viewport, double scale, CpPoint world, CpPoint screen)
{
    viewport->scale = CLAMP(scale, viewport->min_scale, viewport->max_scale);
    viewport->offset = cp_point_step(screen, world, -viewport->scale);
}

void cp_viewport_zoom(CpViewport *viewport, double factor, CpPoint screen)
{
    place(viewport, viewport->scale * factor, cp_viewport_to_world(viewport, screen), screen);
}

void cp_viewport_fit(CpViewport *viewport, CpRect world, double margin, double max_scale)
{
    if (cp_rect_is_none(world))
        return;
    const double scale = fmin((viewport->width - 2 * margin) / fmax(world.width, 1),
                              (viewport->height - 2 * margin) / fmax(world.height, 1));
    place(viewport, fmin(scale, max_scale), cp_rect_centre(world),
          (CpPoint){viewport->width / 2, viewport->height / 2});
}

/* How far a stretch must move to lie within [0, room]. */
static double shift_into(double start, double length, double room)
{
    if (length > room)
        return (room - length) / 2 - start;
    return CLAMP(start, 0, room - length) - start;
}

void cp_viewport_reveal(CpViewport *viewport, CpRect world, double margin)
{
    if (cp_rect_is_none(world))
        return;
    const CpRect screen = cp_rect_grow(cp_viewport_rect_to_screen(viewport, world), margin);
    cp_viewport_pan(viewport, (CpPoint){shift_into(screen.x, screen.width, viewport->width),
                                        shift_into(screen.y, screen.height, viewport->height)});
}
