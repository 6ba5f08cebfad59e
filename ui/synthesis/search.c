#include "ui/synthesis/search.h"

#include <glib/gi18n.h>
#include <string.h>

#include "core/base/error.h"
#include "core/edit/lines/setting.h"
#include "core/edit/strategy/intervals.h"
#include "core/model/choices.h"
#include "ui/widgets/rows.h"

static const char TOPIC[] = "synthesis";
static const char *const SCOPES[] = {
    [CP_SCOPE_ALL] = "all", [CP_SCOPE_DRAWN] = "drawn", [CP_SCOPE_FREE_CUTS] = "free"};

static const struct {
    const char *key, *word;
} SWITCHES[] = {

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
    COST_DIGITS = 3,
    MAX_FRACTION_LENGTH = 12,
};

/* Whoever asked for randomised choices and no more meant them on the intervals drawn. */
static CpSearchScope usual_scope(const CpDocument *document)
{
    return cp_search_switch(document, CP_SEARCH_RANDOMISED) ? CP_SCOPE_DRAWN : CP_SCOPE_ALL;
}

CpSearchScope cp_search_scope(const CpDocument *document)
{
    const char *word = cp_setting(document, TOPIC, "cuts");
    for (CpSearchScope scope = 0; word != NULL && scope < CP_N_SCOPES; scope++)
        if (g_ascii_strcasecmp(word, SCOPES[scope]) == 0)
            return scope;
    return usual_scope(document);
}

CpDocument *cp_edit_set_search_scope(const CpDocument *document, CpSearchScope scope, GError **error)
{
    const gboolean goes_unsaid = scope == CP_SCOPE_ALL && usual_scope(document) == CP_SCOPE_ALL;
    return cp_edit_set_setting(document, TOPIC, "cuts", goes_unsaid ? NULL : SCOPES[scope], error);
}

gboolean cp_search_switch(const CpDocument *document, CpSearchSwitch which)
{
    const char *word = cp_setting(document, TOPIC, SWITCHES[which].key);
    return word != NULL && g_ascii_strcasecmp(word, SWITCHES[which].word) == 0;
}

CpDocument *cp_edit_set_search_switch(const CpDocument *document, CpSearchSwitch which, gboolean is_on,
                                      GError **error)
{
    g_autoptr(CpDocument) switched =
        cp_edit_set_setting(document, TOPIC, SWITCHES[which].key, is_on ? SWITCHES[which].word : NULL, error);
    if (switched == NULL || cp_search_scope(switched) == cp_search_scope(document))
        return g_steal_pointer(&switched);
    return cp_edit_set_search_scope(switched, cp_search_scope(document), error);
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
        .any = cp_search_scope(document) == CP_SCOPE_ALL,
        .intervals = count_or_default(document, CP_SEARCH_INTERVALS),
        .size = count_or_default(document, CP_SEARCH_SIZE),
        .cyclic = cp_search_switch(document, CP_SEARCH_CYCLIC) && !model->is_bounded,
        .randomised = cp_search_switch(document, CP_SEARCH_RANDOMISED),
    };
    if (cp_search_scope(document) == CP_SCOPE_DRAWN) {
        g_autoptr(CpPartition) drawn = cp_drawn_partition(model);
        return cp_class_copy(&(CpStrategyClass){.partition = drawn, .randomised = request.randomised});
    }
    const char *culprit = NULL;
    CpStrategyClass *strategy_class = cp_class_read(model, &request, &culprit, error);
    if (strategy_class == NULL)
        g_prefix_error(error, "%s: ", culprit);
    return strategy_class;
}

CpSearch *cp_search_new(const CpModel *model, guint digits, GError **error)
{
    const CpFault *fault = cp_faults_first_error(model->faults);
    if (fault || !cp_model_has_choice(model)) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID,
                            fault ? fault->message
                                  : _("there is nothing to choose: give a state a second action"));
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
    if (result->strategy && cp_value_infinity(&result->value) != 0)
        return cp_value_shown(&result->value, SHOWN_DIGITS);
    return result->strategy ? cp_value_label(&result->value, SHOWN_DIGITS) : g_strdup(_("none yet"));
}

static const char *describe_verdict(GString *detail, CpTone *tone, const CpSynthesis *result,
                                    const char *class_text)
{
    const gboolean is_yes = result->verdict == CP_VERDICT_YES;
    *tone = is_yes ? CP_TONE_GOOD : CP_TONE_BAD;
    if (result->is_universal) {
        g_string_append_printf(
            detail, is_yes ? _("It is proved for %s.") : _("Among %s, this one does not meet the threshold."),
            class_text);
        return is_yes ? _("Every strategy meets the threshold") : _("Not every strategy does");
    }
    if (is_yes)
        g_string_append_printf(detail,
                               result->strategy ? _("Among %s, this one meets it. A better one may exist.")
                                                : _("It can be met among %s."),
                               class_text);
    else
        g_string_append_printf(detail,
                               result->reason ? _("There is none among %s.")
                                              : _("It is proved that none meets the threshold among %s."),
                               class_text);
    return is_yes ? _("Threshold met") : _("No such strategy exists");
}

static const char *describe_optimum(GString *detail, CpTone *tone, const CpSearch *search,
                                    const CpSynthesis *result, const char *class_text)
{
    const gboolean is_all = search->strategy_class->kind == CP_CLASS_ALL;
    *tone = result->optimal ? CP_TONE_GOOD : CP_TONE_WARNING;
    if (result->optimal) {
        g_string_append_printf(
            detail, _("It is proved that among %s none is better by more than one part in a billion%s."),
            class_text, result->is_best_everywhere ? _(", from any start") : "");
        return is_all ? _("Best of all strategies") : _("Optimal in this class");
    }
    g_autofree char *limit = cp_search_limit_text(search->model, result);
    g_string_append_printf(detail, _("%s %s is possible among %s."),
                           search->model->asked->direction == CP_MAXIMISE ? _("At most") : _("No less than"),
                           limit, class_text);
    return result->strategy ? _("Best found") : _("No strategy found");
}

/* A result is no success while a strategy outside its class is known to be better. */
static void compare_with_all(CpSearchSummary *summary, GString *detail, const CpModel *model,
                             const CpSynthesis *result)
{
    const CpSynthesis *all = result->best_of_all;
    if (all == NULL || all->strategy == NULL)
        return;
    g_autofree char *value = cp_search_value_text(all);
    const char *sign = all->optimal ? "" : model->asked->direction == CP_MAXIMISE ? "≥ " : "≤ ";
    summary->best_of_all = g_strconcat(sign, value, NULL);
    cp_auto_value(cost);
    cp_auto_arf(least);
    if (!cp_synthesis_cost(&cost, result, model->asked))
        return;
    cp_value_lower(least, &cost);
    if (arf_sgn(least) <= 0)
        return;
    g_autofree char *loss = cp_value_shown(&cost, COST_DIGITS);
    g_string_append_printf(detail, _(" The restriction costs %s."), loss);
    summary->tone = summary->tone == CP_TONE_GOOD ? CP_TONE_PLAIN : summary->tone;
}

void cp_search_summarise(CpSearchSummary *summary, const CpSearch *search, const CpSynthesis *result)
{
    g_autoptr(GString) detail = g_string_new(NULL);
    g_autofree char *class_text = cp_class_text(search->strategy_class);
    const gboolean is_decided = result->verdict == CP_VERDICT_YES || result->verdict == CP_VERDICT_NO;
    const gboolean is_empty = result->strategy == NULL && !result->stopped &&
                              search->strategy_class->kind != CP_CLASS_ALL &&
                              result->verdict != CP_VERDICT_UNKNOWN;
    *summary = (CpSearchSummary){0};
    summary->headline = g_strdup(is_decided || is_empty
                                     ? describe_verdict(detail, &summary->tone, result, class_text)
                                     : describe_optimum(detail, &summary->tone, search, result, class_text));
    if (result->verdict == CP_VERDICT_UNKNOWN)
        g_string_append(detail, _(" Whether the threshold can be met is not known."));
    if (result->is_unattained)
        g_string_append(detail, _(" Perhaps no strategy attains the limit."));
    if (result->reason != NULL && result->reason[0] != '\0' &&
        (summary->tone != CP_TONE_GOOD || result->strategy == NULL)) {
        g_autofree char *reason = cp_sentence(result->reason);
        g_string_append_printf(detail, " %s", reason);
    }
    compare_with_all(summary, detail, search->model, result);
    summary->detail = g_strdup(detail->str);
}

void cp_search_summary_clear(CpSearchSummary *summary)
{
    g_free(summary->headline);
    g_free(summary->detail);
    g_free(summary->best_of_all);
}
