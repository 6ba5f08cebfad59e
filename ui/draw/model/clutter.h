/* A coarse map of what is drawn where, by which arrows and labels find room. Costs are in about the units of
 * the drawing: what a detour of that length is worth. */
#pragma once

#include "ui/draw/common/shapes.h"

/* A box that costs this much or more may cover a state or a label; one that costs less surely does not. */
#define CP_CLUTTER_BLOCKED 1e4

typedef struct CpClutter CpClutter;

/* Things may lie outside `area`; they then only seem more crowded than they are. */
CpClutter *cp_clutter_new(CpRect area);
void cp_clutter_free(CpClutter *clutter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpClutter, cp_clutter_free)

void cp_clutter_add_disc(CpClutter *clutter, CpPoint centre, double radius);
void cp_clutter_add_box(CpClutter *clutter, CpRect box);
/* From now on, other boxes keep this far above and below each box if they can. */
void cp_clutter_space_boxes(CpClutter *clutter, double spacing);
void cp_clutter_add_curve(CpClutter *clutter, const CpCurve *curve);

/* These stop counting once they pass `enough`. */
double cp_clutter_box_cost(const CpClutter *clutter, CpRect box, double enough);
double cp_clutter_curve_cost(const CpClutter *clutter, const CpCurve *curve, double enough);
