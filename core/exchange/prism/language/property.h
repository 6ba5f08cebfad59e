/* PRISM's properties, as they are written, in the terms of a document's questions. */
#pragma once

#include "core/exchange/prism/language/syntax.h"

typedef enum {
    CP_EARNING_NONE,
    CP_EARNING_STRUCTURE, /* R */
    CP_EARNING_TIME,      /* T */
    CP_EARNING_CONDITION, /* S: 1 where it holds */
} CpPrismEarning;

/* A reward structure by name, or else by number, or else the first. */
typedef struct {
    const char *name;
    const CpPrismExpr *number;
} CpPrismRewardName;

/* A window of steps, or of a reward gathered so far. Either end may be NULL, and there is none if both are.
 */
typedef struct {
    CpPrismPlace place;
    const CpPrismExpr *earliest, *latest;
    gboolean counts_reward;
    CpPrismRewardName reward;
} CpPrismWindow;

/* What is made of the values at several starts. */
typedef enum {
    CP_FILTER_RANGE, /* with no filter; a property with a bound must then hold at all */
    CP_FILTER_STATE, /* there must be one */
    CP_FILTER_FIRST,
    CP_FILTER_MIN,
    CP_FILTER_MAX,
    CP_FILTER_AVG,
    CP_FILTER_FORALL,
    CP_FILTER_EXISTS,
} CpPrismFilter;

typedef struct {
    CpPrismPlace place;
    const char *name;       /* may be NULL */
    guint number;           /* in its file, from 1; 0 for one that stands alone */
    CpPrismFailure refusal; /* if it has a message, the rest means nothing */

    CpMeasure measure;
    const CpPrismExpr *goal, *barrier, *start; /* each may be NULL */
    CpPrismFilter filter;
    CpPrismEarning earning;
    CpPrismRewardName reward;
    const CpPrismExpr *condition;
    gboolean is_instant; /* I=k */
    CpPrismWindow window;

    gboolean has_direction;
    CpDirection direction;
    const CpPrismExpr *threshold; /* NULL for `=?` */
    CpComparison comparison;
    gboolean is_negated;
} CpPrismProperty;

static inline gboolean cp_prism_has_window(const CpPrismWindow *window)
{
    return window->earliest != NULL || window->latest != NULL;
}

/* One property by itself. The context fails on what cannot be expressed. */
CpPrismProperty *cp_prism_parse_property(CpPrismContext *context, const char *text);

/* A file of them. Its constants, formulas and labels join those of `file`. */
GPtrArray *cp_prism_parse_properties(CpPrismContext *context, const char *text, CpPrismFile *file);
