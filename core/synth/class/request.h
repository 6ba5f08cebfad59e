/* What a search is asked, and what it answers. */
#pragma once

#include "core/decide/verify.h"
#include "core/synth/class/strategy-class.h"
#include "core/synth/standing/standing.h"

typedef struct CpSynthesis {
    CpStrategy *strategy; /* the best found; NULL if none was */
    gboolean *reached;    /* its cells, as cp_evaluate_reached() gives them; NULL where not known */
    CpValue value;        /* its certified value */
    /* No strategy of the class passes the far end of this: the upper under max, the lower under min. */
    CpValue limit;
    gboolean optimal;
    CpVerdict verdict; /* CP_VERDICT_NONE when optimising */
    CpMethod method;
    gboolean stopped;
    char *reason; /* why it stopped, why the class is empty, or why a "yes" has no witness; else NULL */

    /* The verdict says whether every strategy passes, and after a "no" the strategy is one that does not. */
    gboolean is_universal;
    /* Of the class of all strategies. */
    gboolean is_best_everywhere; /* the strategy is best from every configuration, not only from the start */
    gboolean is_unattained;      /* no strategy attains the limit */
    /* Of a narrower class, with `compares`: the best of all, as far as a short search got; else NULL. */
    struct CpSynthesis *best_of_all;
} CpSynthesis;

/* Called on a working thread, one call at a time, when the value or the limit has moved. */
typedef void (*CpSynthProgressFunc)(const CpSynthesis *so_far, gpointer user_data);

typedef struct {
    gboolean optimise; /* even if the model has a threshold */
    const fmpq *gap;   /* NULL for 10^-9 */
    guint digits;
    guint32 seed;
    const char *z3_helper;        /* may be NULL */
    CpSynthProgressFunc progress; /* may be NULL */
    gpointer progress_data;
    gboolean one_thread; /* rather than two; the result is the same */
    gboolean compares;   /* a narrower class with the best of all */
    CpBestMethod best_method;
} CpSynthOptions;

/* With no strategy, and probabilities of which nothing is known. */
CpSynthesis *cp_synthesis_blank(void);
CpSynthesis *cp_synthesis_copy(const CpSynthesis *synthesis);
void cp_synthesis_free(CpSynthesis *synthesis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpSynthesis, cp_synthesis_free)

/* The proved end of the limit, rounded away from the strategies that it bounds. */
char *cp_synthesis_limit_text(const CpSynthesis *synthesis, const CpQuestion *question, guint digits);

/* By how much the best of all beats an optimised narrower class. FALSE unless both are known. */
gboolean cp_synthesis_cost(CpValue *cost, const CpSynthesis *synthesis, const CpQuestion *question);
