#include "ui/synthesis/search.h"

#include <string.h>

#include "core/base/error.h"
#include "core/edit/intervals.h"
#include "core/edit/setting.h"

static const char TOPIC[] = "synthesis";
static const char DEFAULT_INTERVALS[] = "2";
static const char LONGEST_INTERVAL[] = "10^100";

enum {
    MAX_INTERVALS = 1000000,
    SHOWN_DIGITS = 9,
    MAX_FRACTION_LENGTH = 12,
};

static gboolean says(const CpDocument *document, const char *key, const char *word)
{
    const char *value = cp_setting(document, TOPIC, key);
    return value != NULL && g_ascii_strcasecmp(value, word) == 0;
}

CpSearchSettings cp_search_settings_read(const CpDocument *document)
{
    const char *intervals = cp_setting(document, TOPIC, "intervals");
    return (CpSearchSettings){.has_free_cuts = says(document, "cuts", "free"),
                              .intervals = intervals ? intervals : DEFAULT_INTERVALS,
                              .size = cp_setting(document, TOPIC, "size"),
                              .cyclic = says(document, "repeat", "yes"),
                              .randomised = says(document, "choices", "randomised"),
                              .decides = says(document, "goal", "threshold")};
}

CpDocument *cp_search_settings_write(const CpDocument *document, const CpSearchSettings *settings,
                                     GError **error)
{
    const char *const lines[][2] = {
        {"cuts", settings->has_free_cuts ? "free" : NULL},
        {"intervals", g_str_equal(settings->intervals, DEFAULT_INTERVALS) ? NULL : settings->intervals},
        {"size", settings->size},
        {"repeat", settings->cyclic ? "yes" : NULL},
        {"choices", settings->randomised ? "randomised" : NULL},
        {"goal", settings->decides ? "threshold" : NULL},
    };
    CpDocument *written = cp_document_ref(document);
    for (guint i = 0; written != NULL && i < G_N_ELEMENTS(lines); i++) {
        if (g_strcmp0(cp_setting(written, TOPIC, lines[i][0]), lines[i][1]) == 0)
            continue;
        g_autoptr(CpDocument) before = written;
        written = cp_edit_set_setting(before, TOPIC, lines[i][0], lines[i][1], error);
    }
    return written;
}

static gboolean evaluate_count(fmpz_t count, const CpModel *model, const char *expression, const char *what,
                               GError **error)
{
    cp_auto_fmpq(value);
    if (!cp_expression_evaluate(value, expression, model->constants, NULL, error)) {
        g_prefix_error(error, "%s: ", what);
        return FALSE;
    }
    if (!fmpz_is_one(fmpq_denref(value)) || fmpq_sgn(value) <= 0) {
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID, "%s must be a whole number, at least 1", what);
        return FALSE;
    }
    fmpz_set(count, fmpq_numref(value));
    return TRUE;
}

static gboolean set_free_cuts(CpSearch *search, const CpSearchSettings *settings, GError **error)
{
    cp_auto_fmpz(count);
    if (!evaluate_count(count, search->model, settings->intervals, "the number of intervals", error))
        return FALSE;
    if (fmpz_cmp_ui(count, MAX_INTERVALS) > 0) {
        g_set_error(error, CP_ERROR, CP_ERROR_LIMIT, "the number of intervals may be %d at most",
                    MAX_INTERVALS);
        return FALSE;
    }
    search->max_intervals = fmpz_get_ui(count);
    search->cyclic = settings->cyclic && !search->model->is_bounded;
    return evaluate_count(search->max_size, search->model, settings->size ? settings->size : LONGEST_INTERVAL,
                          "the length of an interval", error);
}

CpSearch *cp_search_new(const CpModel *model, guint digits, GError **error)
{
    const CpFault *fault = cp_faults_first_error(model->faults);
    if (fault) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, fault->message);
        return NULL;
    }
    const CpSearchSettings settings = cp_search_settings_read(model->document);
    CpSearch *search = g_new(CpSearch, 1);
    *search = (CpSearch){.model = cp_model_ref(model),
                         .randomised = settings.randomised,
                         .decides = settings.decides && model->has_threshold,
                         .digits = digits};
    fmpz_init(search->max_size);
    if (!settings.has_free_cuts)
        search->partition = cp_drawn_partition(model);
    else if (!set_free_cuts(search, &settings, error))
        g_clear_pointer(&search, cp_search_free);
    return search;
}

void cp_search_free(CpSearch *search)
{
    cp_model_unref(search->model);
    g_clear_pointer(&search->partition, cp_partition_free);
    fmpz_clear(search->max_size);
    g_free(search);
}

char *cp_search_limit_text(const CpModel *model, const CpSynthesis *result)
{
    g_autofree char *fraction = cp_value_exact_text(&result->limit);
    if (fraction && strlen(fraction) <= MAX_FRACTION_LENGTH)
        return g_steal_pointer(&fraction);
    return model->direction == CP_MAXIMISE ? cp_value_upper_text(&result->limit, SHOWN_DIGITS)
                                           : cp_value_lower_text(&result->limit, SHOWN_DIGITS);
}

char *cp_search_value_text(const CpSynthesis *result)
{
    return result->strategy ? cp_value_label(&result->value, SHOWN_DIGITS) : g_strdup("none yet");
}

static char *describe_limit(const CpModel *model, const CpSynthesis *result)
{
    g_autofree char *limit = cp_search_limit_text(model, result);
    return g_strdup_printf(model->direction == CP_MAXIMISE ? "At most %s is possible in this class."
                                                           : "No less than %s is possible in this class.",
                           limit);
}

void cp_search_summarise(CpSearchSummary *summary, const CpModel *model, const CpSynthesis *result)
{
    g_autoptr(GString) detail = g_string_new(NULL);
    const char *headline = NULL;
    if (result->verdict == CP_VERDICT_YES) {
        headline = "Threshold met";
        summary->tone = CP_TONE_GOOD;
        g_string_append(detail, "This strategy meets it. A better one may exist.");
    } else if (result->verdict == CP_VERDICT_NO || (result->strategy == NULL && !result->stopped)) {
        headline = "No such strategy exists";
        summary->tone = CP_TONE_BAD;
        if (result->reason == NULL)
            g_string_append(detail, "It is proved that no strategy of this class meets the threshold.");
    } else if (result->optimal) {
        headline = "Optimal in this class";
        summary->tone = CP_TONE_GOOD;
        g_string_append(detail, "It is proved that none is better by more than one part in a billion.");
    } else {
        headline = result->strategy ? "Best found" : "No strategy found";
        summary->tone = CP_TONE_WARNING;
        g_autofree char *limit = describe_limit(model, result);
        g_string_append(detail, limit);
    }
    if (result->verdict == CP_VERDICT_UNKNOWN)
        g_string_append(detail, " Whether the threshold can be met is not known.");
    if (result->reason != NULL && result->reason[0] != '\0' && summary->tone != CP_TONE_GOOD)
        g_string_append_printf(detail, "%s%c%s.", detail->len > 0 ? " " : "",
                               g_ascii_toupper(result->reason[0]), result->reason + 1);
    summary->headline = g_strdup(headline);
    summary->detail = g_strdup(detail->str);
}

void cp_search_summary_clear(CpSearchSummary *summary)
{
    g_free(summary->headline);
    g_free(summary->detail);
}
