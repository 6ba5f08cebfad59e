#include <string.h>

#include "core/edit/lines/question.h"
#include "core/edit/strategy/store.h"
#include "core/model/choices.h"
#include "tests/fuzz/targets.h"

static void check_faults(const CpFaults *faults)
{
    for (guint i = 0; i < cp_faults_count(faults); i++) {
        const CpFault *fault = cp_faults_get(faults, i);
        g_assert_true(fault->line > 0 && fault->column > 0 && g_utf8_validate(fault->message, -1, NULL));
    }
}

static void check_reopens(const CpDocument *document)
{
    g_autofree char *text = cp_document_text(document);
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) reopened = cp_document_parse(text, strlen(text), NULL, faults);
    g_assert_nonnull(reopened);
    g_assert_true(cp_document_equal(document, reopened));
}

static void check_rule(const CpModel *model, const CpAction *action, const CpRule *rule)
{
    cp_auto_fmpq(sum);
    for (guint i = 0; i < rule->n_outcomes; i++) {
        g_assert_cmpuint(rule->outcomes[i].target, <, model->n_states);
        g_assert_cmpint(fmpq_sgn(rule->outcomes[i].probability), >, 0);
        fmpq_add(sum, sum, rule->outcomes[i].probability);
    }
    g_assert_true(fmpq_is_one(sum));
    g_assert_true(cp_rule_is_empty(rule) || cp_action_rule_at(action, rule->from) == rule);
}

static void check_strategy(const CpModel *model, const CpStrategy *strategy)
{
    g_autoptr(CpDocument) stored = cp_edit_store_strategy(model, "best", strategy, NULL);
    g_assert_nonnull(stored);
    check_reopens(stored);
    g_autoptr(CpModel) again = cp_model_compile(stored, NULL);
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpStrategy) copy = cp_model_choose_strategy(again, NULL, faults);
    if (copy == NULL) {
        g_assert_nonnull(strstr(cp_faults_first_error(faults)->message, "limit"));
        return;
    }
    g_assert_cmpuint(copy->partition->n_intervals, ==, strategy->partition->n_intervals);
    for (guint cell = 0; cell < copy->partition->n_intervals * copy->n_states; cell++)
        g_assert_true(cp_mix_equal(&copy->mixes[cell], &strategy->mixes[cell]));
}

static void check_renaming(const CpDocument *document)
{
    const CpLine *line = cp_document_first(document, CP_LINE_CONST);
    g_autoptr(CpDocument) renamed =
        line != NULL ? cp_edit_rename_constant(document, line->constant.name.text, "ж_new", NULL) : NULL;
    if (renamed == NULL)
        return;
    check_reopens(renamed);
    g_autoptr(CpModel) model = cp_model_compile(renamed, NULL);
    g_assert_true(cp_model_is_sound(model));
}

void fuzz_check_document(const CpDocument *document)
{
    check_reopens(document);
    g_autoptr(CpModel) model = cp_model_compile(document, NULL);
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpStrategy) strategy = cp_model_choose_strategy(model, NULL, faults);
    check_faults(model->faults);
    check_faults(faults);
    g_assert_true((strategy == NULL) == (cp_faults_first_error(faults) != NULL));
    if (!cp_model_is_sound(model))
        return;
    for (const CpState *state = model->states; state < model->states + model->n_states; state++)
        for (guint a = 0; a < state->n_actions; a++)
            for (guint r = 0; r < state->actions[a].n_rules; r++)
                check_rule(model, &state->actions[a], &state->actions[a].rules[r]);
    if (strategy != NULL)
        check_strategy(model, strategy);
    check_renaming(document);
}

void fuzz_document(const char *bytes, gsize length)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = cp_document_parse(bytes, length, NULL, faults);
    check_faults(faults);
    g_assert_true((document == NULL) == (cp_faults_first_error(faults) != NULL));
    if (document != NULL)
        fuzz_check_document(document);
}
