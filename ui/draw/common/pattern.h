/* Hatchings, which tell areas apart where there is no colour. */
#pragma once

#include "ui/draw/common/shapes.h"

/* Covers a rectangle with the pattern of that rank, in the current colour. Rank 0 has none. */
void cp_paint_pattern(cairo_t *cr, CpRect rect, guint rank);
