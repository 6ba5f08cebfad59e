/* One search, as the document's `view synthesis` lines describe it, and what to tell a user of its result. */
#pragma once

#include "core/synth/synth.h"

typedef struct {
    gboolean has_free_cuts; /* else the intervals are those drawn */
    const char *intervals;  /* with free cuts: how many at most, as an expression */
    const char *size;       /* and how long at most; NULL for any length */
    gboolean cyclic;
    gboolean randomised;
    gboolean decides; /* stop at the first strategy that meets the threshold, where there is one */
} CpSearchSettings;

/* The strings last as long as the document. */
CpSearchSettings cp_search_settings_read(const CpDocument *document);
CpDocument *cp_search_settings_write(const CpDocument *document, const CpSearchSettings *settings,
                                     GError **error);

/* A snapshot, for a worker. */
typedef struct {
    CpModel *model;
    CpPartition *partition; /* NULL with free cuts */
    guint max_intervals;
    fmpz_t max_size;
    gboolean cyclic, randomised, decides;
    guint digits;
} CpSearch;

/* NULL, with what to change, for a faulty model or a setting that is no fitting number. */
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
    CpTone tone;
} CpSearchSummary;

void cp_search_summarise(CpSearchSummary *summary, const CpModel *model, const CpSynthesis *result);
void cp_search_summary_clear(CpSearchSummary *summary);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpSearchSummary, cp_search_summary_clear)

/* The proved limit, rounded away from the strategies that it bounds. */
char *cp_search_limit_text(const CpModel *model, const CpSynthesis *result);
char *cp_search_value_text(const CpSynthesis *result);
