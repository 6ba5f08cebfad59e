/* The session's running analysis: the verdict on the selected strategy, and the cells that it reaches. */
#pragma once

#include "core/decide/verify.h"
#include "ui/session/job.h"

/* Read its fields, and change them through the functions below. */
typedef struct {
    CpVerification *verification; /* the latest, or NULL */
    gboolean is_stale;
    CpVerification *early; /* the present model's value while its verdict takes longer, or NULL */
    GArray *reached;       /* of gboolean, as cp_evaluate_reached() fills it; NULL until it is known */
    const char *stage;
    double fraction;

    CpRunner *runner;
    guint generation;
    void (*changed)(gpointer owner);
    gpointer owner;
} CpAnalysis;

/* `changed` is called when news comes from the worker. */
CpAnalysis *cp_analysis_new(void (*changed)(gpointer owner), gpointer owner);
void cp_analysis_free(CpAnalysis *analysis);

/* In a drag, work under way is left to finish, so that figures keep coming. */
void cp_analysis_start(CpAnalysis *analysis, const CpModel *model, const CpStrategy *strategy,
                       const CpVerifyOptions *options, gboolean in_drag);
/* Stops, and drops all results. */
void cp_analysis_clear(CpAnalysis *analysis);
