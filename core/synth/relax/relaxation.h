/* A proved limit on every member of a family, with the relaxed policy that suggests where to look next. */
#pragma once

#include "core/synth/relax/fractions.h"

/* The values of the last relaxation, from which the next one starts. Zeroed, it holds none. */
typedef struct {
    gsize count;
    double *values; /* [place * n_states + state] */
} CpHints;

typedef struct {
    const CpProblem *problem;
    arf_t limit;
    gboolean misses_threshold; /* proved, even if the limit is too coarse to show it */

    CpRelaxedMdp *relaxed; /* NULL where it is too large */
    guint8 *matters;       /* of each node: it has a choice, and not every play from it is lost */
    /* The chance of reaching a goal has the first two, and any other measure the third. */
    guint8 *is_perfect; /* of each node: the graph lets the player reach the value 1 (under min, 0) */
    CpQuotient *quotient;
    CpFinite *finite;
    CpOptimum *optimum; /* NULL where it was not found, and the limit is trivial */
    slong precision;
    guint64 work, allowance;
} CpRelaxation;

/* `hints` may be NULL. It raises its precision only while a solution costs less work than the allowance. */
CpRelaxation *cp_relaxation_new(const CpFamily *family, guint margin, CpHints *hints, guint64 allowance);
void cp_relaxation_free(CpRelaxation *relaxation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpRelaxation, cp_relaxation_free)

/* The best limit that more precision might prove. FALSE where it is not worth the try. */
gboolean cp_relaxation_prospect(arf_t prospect, const CpRelaxation *relaxation);

/* Solves again with more precision. FALSE where it cannot. */
gboolean cp_relaxation_sharpen(CpRelaxation *relaxation);

/* Whether the far stretches may account for a noticeable part of the limit. */
gboolean cp_relaxation_rests_on_far(const CpRelaxation *relaxation);
