/* The pages of the Explore view, each for cp_explore_page_new(). */
#pragma once

#include "ui/explore/page.h"

#define CP_TYPE_ALTERNATIVES_PAGE (cp_alternatives_page_get_type())
G_DECLARE_FINAL_TYPE(CpAlternativesPage, cp_alternatives_page, CP, ALTERNATIVES_PAGE, CpExplorePage)

#define CP_TYPE_CURVES_PAGE (cp_curves_page_get_type())
G_DECLARE_FINAL_TYPE(CpCurvesPage, cp_curves_page, CP, CURVES_PAGE, CpExplorePage)

#define CP_TYPE_DISTRIBUTION_PAGE (cp_distribution_page_get_type())
G_DECLARE_FINAL_TYPE(CpDistributionPage, cp_distribution_page, CP, DISTRIBUTION_PAGE, CpExplorePage)

#define CP_TYPE_ENDINGS_PAGE (cp_endings_page_get_type())
G_DECLARE_FINAL_TYPE(CpEndingsPage, cp_endings_page, CP, ENDINGS_PAGE, CpExplorePage)

#define CP_TYPE_ESTIMATE_PAGE (cp_estimate_page_get_type())
G_DECLARE_FINAL_TYPE(CpEstimatePage, cp_estimate_page, CP, ESTIMATE_PAGE, CpExplorePage)

#define CP_TYPE_INTERVALS_PAGE (cp_intervals_page_get_type())
G_DECLARE_FINAL_TYPE(CpIntervalsPage, cp_intervals_page, CP, INTERVALS_PAGE, CpExplorePage)

#define CP_TYPE_PLAY_PAGE (cp_play_page_get_type())
G_DECLARE_FINAL_TYPE(CpPlayPage, cp_play_page, CP, PLAY_PAGE, CpExplorePage)

#define CP_TYPE_WHY_PAGE (cp_why_page_get_type())
G_DECLARE_FINAL_TYPE(CpWhyPage, cp_why_page, CP, WHY_PAGE, CpExplorePage)

#define CP_TYPE_SWEEP_PAGE (cp_sweep_page_get_type())
G_DECLARE_FINAL_TYPE(CpSweepPage, cp_sweep_page, CP, SWEEP_PAGE, CpExplorePage)
