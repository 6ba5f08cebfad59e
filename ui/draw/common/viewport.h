/* Which part of a drawing a widget shows: screen = world * scale + offset. */
#pragma once

#include "ui/draw/common/shapes.h"

typedef struct {
    CpPoint offset;
    double scale;
    double min_scale, max_scale;
    double width, height; /* of the widget; its owner keeps them up to date */
} CpViewport;

/* At scale 1, with the world's origin in the top left corner. */
CpViewport cp_viewport_make(double min_scale, double max_scale);

CpPoint cp_viewport_to_world(const CpViewport *viewport, CpPoint screen);
CpPoint cp_viewport_to_screen(const CpViewport *viewport, CpPoint world);
CpRect cp_viewport_rect_to_screen(const CpViewport *viewport, CpRect world);
/* The part of the world that is in view. */
CpRect cp_viewport_visible(const CpViewport *viewport);
/* From here on, Cairo's coordinates are the world's. */
void cp_viewport_apply(const CpViewport *viewport, cairo_t *cr);

/* Distances and margins below are on screen. */
void cp_viewport_pan(CpViewport *viewport, CpPoint by);
/* What is under `screen` stays there. */
void cp_viewport_zoom(CpViewport *viewport, double factor, CpPoint screen);
/* Centres `world`, as large as fits but at no more than `max_scale`. */
void cp_viewport_fit(CpViewport *viewport, CpRect world, double margin, double max_scale);
/* Pans no further than it takes to bring `world` into view; centres what is too large for that. */
void cp_viewport_reveal(CpViewport *viewport, CpRect world, double margin);
