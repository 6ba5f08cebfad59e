/* One search, as the document's `view synthesis` lines describe it, and what to tell a user of its result. */
#pragma once

#include "core/synth/search/synth.h"

typedef enum {
    CP_SCOPE_ALL, /* unless the document narrows it */
    CP_SCOPE_DRAWN,
    CP_SCOPE_FREE_CUTS,
    CP_N_SCOPES,
} CpSearchScope;

CpSearchScope cp_search_scope(const CpDocument *document);
CpDocument *cp_edit_set_search_scope(const CpDocument *document, CpSearchScope scope, GError **error);

/* All are off unless the document says otherwise. */
typedef enum {
    CP_SEARCH_CYCLIC,
    CP_SEARCH_RANDOMISED,
    CP_SEARCH_DECIDES, /* stop at the first strategy that meets the threshold, where there is one */
    CP_N_SEARCH_SWITCHES,
} CpSearchSwitch;

gboolean cp_search_switch(const CpDocument *document, CpSearchSwitch which);
CpDocument *cp_edit_set_search_switch(const CpDocument *document, CpSearchSwitch which, gboolean is_on,
                                      GError **error);

/* With free cuts: how many intervals at most, and how long a finite one at most. */
typedef enum {
    CP_SEARCH_INTERVALS,
    CP_SEARCH_SIZE,
} CpSearchCount;

#define CP_SEARCH_DEFAULT_INTERVALS "2"

/* An expression. NULL, and in an edit also "", stands for the default. */
const char *cp_search_count(const CpDocument *document, CpSearchCount which);
CpDocument *cp_edit_set_search_count(const CpDocument *document, CpSearchCount which, const char *expression,
                                     GError **error);

/* A snapshot, for a worker. */
typedef struct {
    CpModel *model;
    CpStrategyClass *strategy_class;
    gboolean decides;
    guint digits;
} CpSearch;

/* NULL, with what to change, for a model with a fault or no choice, or a setting that is no fitting number.
 */
CpSearch *cp_search_new(const CpModel *model, guint digits, GError **error);
void cp_search_free(CpSearch *search);

typedef enum {
    CP_TONE_PLAIN,
    CP_TONE_GOOD,
    CP_TONE_WARNING,
    CP_TONE_BAD,
} CpTone;

typedef struct {
    char *headline, *detail;
    char *best_of_all; /* beside a narrower class; else NULL */
    CpTone tone;
} CpSearchSummary;

void cp_search_summarise(CpSearchSummary *summary, const CpSearch *search, const CpSynthesis *result);
void cp_search_summary_clear(CpSearchSummary *summary);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpSearchSummary, cp_search_summary_clear)

/* The proved limit, rounded away from the strategies that it bounds. */
char *cp_search_limit_text(const CpModel *model, const CpSynthesis *result);
char *cp_search_value_text(const CpSynthesis *result);
