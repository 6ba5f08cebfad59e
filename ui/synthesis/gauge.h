/* The best value and the proved limit, closing in on each other over the time of a search. */
#pragma once

#include <adwaita.h>

#define CP_TYPE_GAP_GAUGE (cp_gap_gauge_get_type())
G_DECLARE_FINAL_TYPE(CpGapGauge, cp_gap_gauge, CP, GAP_GAUGE, GtkDrawingArea)

void cp_gap_gauge_reset(CpGapGauge *self);
/* Both hold from this time until the next that is added. */
void cp_gap_gauge_add(CpGapGauge *self, double seconds, double value, double limit);
void cp_gap_gauge_set_time(CpGapGauge *self, double seconds);
