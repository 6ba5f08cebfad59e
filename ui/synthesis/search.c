#include "ui/synthesis/search.h"

#include <string.h>

#include "core/base/error.h"
#include "core/edit/lines/setting.h"
#include "core/edit/strategy/intervals.h"
#include "core/model/choices.h"

static const char TOPIC[] = "synthesis";

static const struct {
    const char *key, *word;
} SWITCHES[] = {
    [CP_SEARCH_FREE_CUTS] = {"cuts", "free"},
    [CP_SEARCH_CYCLIC] = {"repeat", "yes"},
    [CP_SEARCH_RANDOMISED] = {"choices", "randomised"},
    [CP_SEARCH_DECIDES] = {"goal", "threshold"},
};

static const struct {
    const char *key, *fallback;
} COUNTS[] = {
    [CP_SEARCH_INTERVALS] = {"intervals", CP_SEARCH_DEFAULT_INTERVALS},
    [CP_SEARCH_SIZE] = {"size", "10^100"},
};

enum {
    SHOWN_DIGITS = 9,
    MAX_FRACTION_LENGTH = 12,
};

gboolean cp_search_switch(const CpDocument *document, CpSearchSwitch which)
{
    const char *word = cp_setting(document, TOPIC, SWITCHES[which].key);
    return word != NULL && g_ascii_strcasecmp(word, SWITCHES[which].word) == 0;
}

CpDocument *cp_edit_set_search_switch(const CpDocument *document, CpSearchSwitch which, gboolean is_on,
                                      GError **error)
{
    return cp_edit_set_setting(document, TOPIC, SWITCHES[which].key, is_on ? SWITCHES[which].word : NULL,
                               error);
}

const char *cp_search_count(const CpDocument *document, CpSearchCount which)
{
    return cp_setting(document, TOPIC, COUNTS[which].key);
}

CpDocument *cp_edit_set_search_count(const CpDocument *document, CpSearchCount which, const char *expression,
                                     GError **error)
{
    const gboolean is_default = expression == NULL || expression[0] == '\0';
    if (!is_default && !cp_expression_check(expression, error))
        return NULL;
    return cp_edit_set_setting(document, TOPIC, COUNTS[which].key, is_default ? NULL : expression, error);
}

static const char *count_or_default(const CpDocument *document, CpSearchCount which)
{
    const char *typed = cp_search_count(document, which);
    return typed != NULL ? typed : COUNTS[which].fallback;
}

static CpStrategyClass *read_class(const CpModel *model, GError **error)
{
    const CpDocument *document = model->document;
    const CpClassRequest request = {
        .intervals = count_or_default(document, CP_SEARCH_INTERVALS),
        .size = count_or_default(document, CP_SEARCH_SIZE),
        .cyclic = cp_search_switch(document, CP_SEARCH_CYCLIC) && !model->is_bounded,
        .randomised = cp_search_switch(document, CP_SEARCH_RANDOMISED),
    };
    if (!cp_search_switch(document, CP_SEARCH_FREE_CUTS)) {
        g_autoptr(CpPartition) drawn = cp_drawn_partition(model);
        return cp_class_copy(&(CpStrategyClass){.partition = drawn, .randomised = request.randomised});
    }
    const char *culprit = NULL;
    CpStrategyClass *free_cuts = cp_class_read(model, &request, &culprit, error);
    if (free_cuts == NULL)
        g_prefix_error(error, "%s: ", culprit);
    return free_cuts;
}

CpSearch *cp_search_new(const CpModel *model, guint digits, GError **error)
{
    const CpFault *fault = cp_faults_first_error(model->faults);
    if (fault || !cp_model_has_choice(model)) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID,
                            fault ? fault->message
                                  : "there is nothing to choose: give a state a second action");
        return NULL;
    }
    CpStrategyClass *strategy_class = read_class(model, error);
    if (strategy_class == NULL)
        return NULL;
    CpSearch *search = g_new(CpSearch, 1);
    *search = (CpSearch){.model = cp_model_ref(model),
                         .strategy_class = strategy_class,
                         .decides = cp_search_switch(model->document, CP_SEARCH_DECIDES) &&
                                    model->asked->has_threshold,
                         .digits = digits};
    return search;
}

void cp_search_free(CpSearch *search)
{
    cp_model_unref(search->model);
    cp_class_free(search->strategy_class);
    g_free(search);
}

char *cp_search_limit_text(const CpModel *model, const CpSynthesis *result)
{
    g_autofree char *fraction = cp_value_exact_text(&result->limit);
    if (fraction && strlen(fraction) <= MAX_FRACTION_LENGTH)
        return g_steal_pointer(&fraction);
    return cp_synthesis_limit_text(result, model->asked, SHOWN_DIGITS);
}

char *cp_search_value_text(const CpSynthesis *result)
{
    return result->strategy ? cp_value_label(&result->value, SHOWN_DIGITS) : g_strdup("none yet");
}

static char *describe_limit(const CpModel *model, const CpSynthesis *result)
{
    g_autofree char *limit = cp_search_limit_text(model, result);
    return g_strdup_printf(model->asked->direction == CP_MAXIMISE
                               ? "At most %s is possible in this class."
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
