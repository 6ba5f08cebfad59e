/* Where the search for the best of all strategies stands: the best so far, and a limit that none passes. A
 * method improves both until it is settled or stopped. */
#pragma once

#include "core/decide/verify.h"

typedef struct CpStanding CpStanding;
typedef void (*CpStandingFunc)(const CpStanding *standing, gpointer user_data);

typedef enum {
    CP_BEST_BY_SIZE,
    CP_BEST_LISTED,
    CP_BEST_LONG,
    CP_BEST_NEARBY,
} CpBestMethod;

typedef struct {
    CpBestMethod method;
    gboolean decide; /* whether some strategy passes the question's threshold, rather than optimise */
    const fmpq *gap; /* NULL for 10^-9 */
    guint digits;
    const char *z3_helper;   /* may be NULL */
    CpStandingFunc progress; /* may be NULL; called on the working thread when the value or limit moves */
    gpointer progress_data;
    gboolean is_hasty; /* only the limit matters, and a method that seldom helps is left out */
} CpBestOptions;

struct CpStanding {
    const CpModel *model;
    const CpQuestion *question; /* to decide, its comparison must point the way of its direction */
    gboolean maximise;
    fmpq_t gap;
    guint digits; /* enough for the gap and for what was asked */
    const char *z3_helper;

    CpStrategy *strategy; /* the best so far, or NULL */
    CpValue value;        /* its certified value from the start */
    CpValue limit;        /* no strategy passes its far end: the upper under max, the lower under min */
    CpVerdict verdict;    /* CP_VERDICT_NONE unless deciding */
    CpMethod method;      /* what decided */

    /* A method sets these itself. */
    gboolean is_best_everywhere; /* from every configuration, to within the gap */
    gboolean is_unattained;      /* no strategy attains the supremum */
    char *obstacle;              /* why it gave up before it was stopped, as a clause for users */

    CpStandingFunc progress;
    gpointer progress_data;
};

/* FALSE, with CP_ERROR_INVALID, for a gap that no search takes. */
gboolean cp_gap_check(const fmpq_t gap, GError **error);

/* It borrows the model and the question, and has no strategy and no limit yet. */
CpStanding *cp_standing_new(const CpModel *model, const CpQuestion *question, const CpBestOptions *options);
void cp_standing_free(CpStanding *standing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpStanding, cp_standing_free)

/* Keeps a copy, and says so, unless it is known to be worse or is less well known: so of equals, offer the
 * simplest last. */
gboolean cp_standing_offer(CpStanding *standing, const CpStrategy *strategy, const CpValue *value);
/* The same, but it takes the strategy. */
gboolean cp_standing_take(CpStanding *standing, CpStrategy *strategy, const CpValue *value);
/* The same, with the value that the engine gives. */
gboolean cp_standing_try(CpStanding *standing, const CpStrategy *strategy, const CpControl *control);

/* Keeps it if it is tighter. One that is exact or infinite decides a tie with the threshold. */
void cp_standing_limit(CpStanding *standing, const CpValue *limit);

/* Whether the value and the limit differ by at most the gap times the larger magnitude. */
gboolean cp_standing_is_optimal(const CpStanding *standing);
/* Whether it is decided or, when not deciding, optimal. */
gboolean cp_standing_is_settled(const CpStanding *standing);
