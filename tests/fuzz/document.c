#include <string.h>

#include "core/edit/lines/question.h"
#include "core/edit/strategy/store.h"
#include "core/model/step.h"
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
    for (guint i = 0; i < cp_document_n_lines(document); i++)
        g_assert_cmpuint(cp_document_line(document, i)->version, <=, cp_document_version(document));
}

static void check_rule(const CpModel *model, const CpAction *action, const CpRule *rule)
{
    cp_auto_fmpq(sum);
    for (guint i = 0; i < rule->n_outcomes; i++) {
        g_assert_cmpuint(rule->outcomes[i].target, <, model->n_states);
        g_assert_cmpint(fmpq_sgn(rule->outcomes[i].probability), >, 0);
        g_assert_true(rule->outcomes[i].reset == CP_NO_INDEX ||
                      (rule->outcomes[i].reset < model->n_reset_values && rule->outcomes[i].update == 0));
        fmpq_add(sum, sum, rule->outcomes[i].probability);
    }
    g_assert_true(fmpq_is_one(sum));
    g_assert_true(model->is_continuous ? fmpq_sgn(rule->rate) > 0 : fmpq_is_one(rule->rate));
    g_assert_true(cp_rule_is_empty(rule) || cp_action_rule_at(action, rule->from) == rule);
}

static void check_resets(const CpModel *model)
{
    for (guint i = 0; i < model->n_reset_values; i++) {
        const fmpz *value = model->reset_values + i;
        g_assert_true(i == 0 ? fmpz_sgn(value) >= 0 : fmpz_cmp(value - 1, value) < 0);
        g_assert_true(!model->is_bounded || fmpz_cmp(value, model->bound) <= 0);
    }
}

static void check_earning(const CpModel *model, const CpQuestion *question, guint state, guint action,
                          const fmpz_t counter)
{
    g_auto(CpStepWorth) worth;
    cp_step_worth_init(&worth);
    cp_step_worth(&worth, model, question, state, action, counter);
    cp_auto_fmpq(earning);
    fmpq_poly_evaluate_fmpz(earning, worth.earning, counter);
    g_assert_cmpint(fmpq_poly_degree(worth.earning), <=, CP_MAX_REWARD_DEGREE);
    g_assert_true(cp_question_range(question) == CP_RANGE_ANY || fmpq_sgn(earning) >= 0);
}

/* By listing the first few of everything. */
static void check_earnings(const CpModel *model, const CpQuestion *question)
{
    enum {
        FEW = 12
    };
    cp_auto_fmpz(counter);
    for (; fmpz_cmp_ui(counter, FEW) < 0; fmpz_add_ui(counter, counter, 1)) {
        if (cp_step_has_ended(model, counter) || (model->is_bounded && fmpz_cmp(counter, model->bound) > 0))
            continue;
        for (guint s = 0; s < MIN(model->n_states, FEW); s++) {
            const CpState *state = &model->states[s];
            if (cp_question_fate(question, s, counter) != CP_FATE_OPEN)
                continue;
            if (cp_state_n_offered(state, counter) == 0)
                check_earning(model, question, s, CP_NO_INDEX, counter);
            for (guint a = 0; a < MIN(state->n_actions, FEW); a++)
                if (cp_action_rule_at(&state->actions[a], counter) != NULL)
                    check_earning(model, question, s, a, counter);
        }
    }
}

static void check_question(const CpModel *model, const CpQuestion *question)
{
    g_assert_cmpuint(question->start_state, <, model->n_states);
    g_assert_true((question->reward == NULL) == cp_question_is_probability(question));
    if (question->reward != NULL)
        check_earnings(model, question);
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
    check_resets(model);
    check_question(model, model->asked);
    for (guint i = 0; i < model->n_questions; i++) {
        g_assert_true(model->questions[i].question != NULL || model->questions[i].fault != NULL);
        if (model->questions[i].fault == NULL)
            check_question(model, model->questions[i].question);
    }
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
