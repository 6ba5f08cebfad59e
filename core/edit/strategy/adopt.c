#include "core/edit/strategy/adopt.h"

#include <flint/fmpz_vec.h>
#include <string.h>

#include "core/base/error.h"
#include "core/edit/strategy/store.h"

static gboolean rule_equal(const CpRule *a, const CpRule *b)
{
    if (!fmpz_equal(a->from, b->from) || a->has_end != b->has_end ||
        (a->has_end && !fmpz_equal(a->to, b->to)) || a->n_outcomes != b->n_outcomes ||
        !fmpq_equal(a->rate, b->rate))
        return FALSE;
    for (guint i = 0; i < a->n_outcomes; i++) {
        const CpOutcome *x = &a->outcomes[i], *y = &b->outcomes[i];
        if (x->target != y->target || x->update != y->update || x->reset != y->reset ||
            !fmpq_equal(x->probability, y->probability))
            return FALSE;
    }
    return TRUE;
}

static gboolean state_equal(const CpState *a, const CpState *b)
{
    if (a->n_actions != b->n_actions)
        return FALSE;
    for (guint i = 0; i < a->n_actions; i++) {
        const CpAction *x = &a->actions[i], *y = &b->actions[i];
        if (x->n_rules != y->n_rules)
            return FALSE;
        for (guint r = 0; r < x->n_rules; r++) {
            if (!rule_equal(&x->rules[r], &y->rules[r]))
                return FALSE;
        }
    }
    return TRUE;
}

gboolean cp_model_same_problem(const CpModel *a, const CpModel *b)
{
    if (a->is_continuous != b->is_continuous || a->floor_stays != b->floor_stays ||
        a->bound_stays != b->bound_stays || a->n_reset_values != b->n_reset_values ||
        !_fmpz_vec_equal(a->reset_values, b->reset_values, a->n_reset_values))
        return FALSE;
    if (a->n_states != b->n_states || !cp_question_same_value(a->asked, b->asked) ||
        a->is_bounded != b->is_bounded || (a->is_bounded && !fmpz_equal(a->bound, b->bound)))
        return FALSE;
    for (guint s = 0; s < a->n_states; s++) {
        if (!state_equal(&a->states[s], &b->states[s]))
            return FALSE;
    }
    return TRUE;
}

static guint follow_state(const CpModel *model, const CpState *old)
{
    for (guint s = 0; s < model->n_states; s++) {
        if (model->states[s].line_id == old->line_id)
            return s;
    }
    return cp_model_find_state(model, old->name);
}

/* "(3)" of a member of a family. */
static const char *index_of(const char *name)
{
    return g_str_has_suffix(name, ")") ? strrchr(name, '(') : NULL;
}

static guint follow_action(const CpState *state, const CpAction *old)
{
    guint first = CP_NO_INDEX, count = 0;
    for (guint a = 0; a < state->n_actions && old->n_rules > 0; a++) {
        const CpAction *action = &state->actions[a];
        if (action->n_rules == 0 || action->rules[0].line_id != old->rules[0].line_id)
            continue;
        /* The members of a family share their line. */
        if (g_strcmp0(index_of(action->name), index_of(old->name)) == 0)
            return a;
        first = MIN(first, a);
        count++;
    }
    return count == 1 && !index_of(old->name) ? first : cp_state_find_action(state, old->name);
}

static gboolean carry_mix(CpStrategy *strategy, guint interval, const CpModel *model, guint s,
                          const CpState *old, const CpMix *mix, GError **error)
{
    const CpState *state = &model->states[s];
    if (mix->n_picks == 0 || state->n_actions < 2)
        return TRUE;
    fmpq *probabilities = _fmpq_vec_init(state->n_actions);
    const CpAction *missing = NULL;
    for (guint i = 0; i < mix->n_picks && missing == NULL; i++) {
        const CpAction *action = &old->actions[mix->picks[i].action];
        const guint a = follow_action(state, action);
        if (a == CP_NO_INDEX)
            missing = action;
        else
            fmpq_add(probabilities + a, probabilities + a, mix->picks[i].probability);
    }
    if (missing)
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID,
                    "it plays “%s” in “%s”, which no longer has that action", missing->name, state->name);
    else
        cp_strategy_set_mix(strategy, interval, s, probabilities, state->n_actions);
    _fmpq_vec_clear(probabilities, state->n_actions);
    return missing == NULL;
}

static CpStrategy *carry_over(const CpModel *model, const CpModel *origin, const CpStrategy *old,
                              GError **error)
{
    g_autoptr(CpStrategy) strategy = cp_strategy_new(old->partition, model->n_states);
    for (guint o = 0; o < origin->n_states; o++) {
        const guint s = follow_state(model, &origin->states[o]);
        for (guint i = 0; s != CP_NO_INDEX && i < old->partition->n_intervals; i++) {
            if (!carry_mix(strategy, i, model, s, &origin->states[o], cp_strategy_mix(old, i, o), error))
                return NULL;
        }
    }
    return g_steal_pointer(&strategy);
}

static gboolean strategy_equal(const CpStrategy *a, const CpStrategy *b)
{
    if (!cp_partition_equal(a->partition, b->partition))
        return FALSE;
    for (guint i = 0; i < a->partition->n_intervals * a->n_states; i++) {
        if (!cp_mix_equal(&a->mixes[i], &b->mixes[i]))
            return FALSE;
    }
    return TRUE;
}

static char *choose_name(const CpModel *model, const CpStrategy *strategy)
{
    for (guint number = 1;; number++) {
        g_autofree char *name = number == 1 ? g_strdup("best") : g_strdup_printf("best%u", number);
        const guint index = cp_model_find_strategy(model, name);
        if (index == CP_NO_INDEX || (model->strategies[index].strategy &&
                                     strategy_equal(model->strategies[index].strategy, strategy)))
            return g_steal_pointer(&name);
    }
}

CpDocument *cp_edit_adopt_strategy(const CpModel *model, const CpModel *origin, const CpStrategy *strategy,
                                   char **name, GError **error)
{
    const CpFault *fault = cp_faults_first_error(model->faults);
    if (fault) {
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID, "the model now has a fault (%s)", fault->message);
        return NULL;
    }
    g_autoptr(CpStrategy) carried = carry_over(model, origin, strategy, error);
    if (carried == NULL)
        return NULL;
    g_autofree char *chosen = choose_name(model, carried);
    CpDocument *document = cp_edit_store_strategy(model, chosen, carried, error);
    if (document)
        *name = g_steal_pointer(&chosen);
    return document;
}
