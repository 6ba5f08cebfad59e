#include "core/synth/long/cuts.h"

#include "core/model/step.h"
#include "core/question/polynomial.h"

gboolean cp_long_vanishes_at(const fmpq_poly_t polynomial, const fmpz_t counter)
{
    cp_auto_fmpq(value);
    fmpq_poly_evaluate_fmpz(value, polynomial, counter);
    return fmpq_is_zero(value);
}

/* Near an end, where updates are cut short, each counter value has moves of its own. */
static void add_end_cuts(GArray *cuts, const CpModel *model)
{
    int fall = 1, rise = 1;
    cp_for_rules (rule, model)
        for (guint o = 0; o < rule->n_outcomes; o++) {
            fall = MAX(fall, -rule->outcomes[o].update);
            rise = MAX(rise, rule->outcomes[o].update);
        }
    cp_auto_fmpz(cut);
    for (int i = 0; i <= fall; i++) {
        fmpz_set_si(cut, i);
        cp_counters_add(cuts, cut);
    }
    for (int i = 0; model->is_bounded && i < rise; i++) {
        fmpz_sub_ui(cut, model->bound, i);
        if (fmpz_sgn(cut) > 0)
            cp_counters_add(cuts, cut);
    }
}

static gboolean may_stand_still(const CpRule *rule)
{
    for (guint o = 0; rule != NULL && o < rule->n_outcomes; o++)
        if (rule->outcomes[o].update != 0 || rule->outcomes[o].reset != CP_NO_INDEX)
            return FALSE;
    return TRUE;
}

/* Those from `from` up to `end`, which is NULL for no end. */
static void add_roots(GArray *roots, const fmpq_poly_t earning, const fmpz_t from, const fmpz *end)
{
    g_autoptr(GArray) changes = cp_counters_new();
    if (fmpq_poly_degree(earning) > 0)
        cp_polynomial_sign_cuts(changes, earning);
    for (guint i = 0; i < changes->len; i++) {
        fmpz *root = &g_array_index(changes, fmpz, i);
        if (fmpz_cmp(root, from) < 0 || (end != NULL && fmpz_cmp(root, end) >= 0) ||
            fmpz_bits(root) >= CP_LONG_COUNTER_BITS || !cp_long_vanishes_at(earning, root))
            continue;
        cp_counters_add(roots, root);
        cp_auto_fmpz(after);
        fmpz_add_ui(after, root, 1);
        cp_counters_add(roots, after);
    }
}

/* To stand still for ever adds up to infinity, but at a root of the earning to 0. Rounded polynomials cannot
 * tell the two apart, so each such root gets a zone of its own. */
static void add_root_cuts(GArray *cuts, const CpModel *model, const CpQuestion *question)
{
    if (question->measure != CP_MEASURE_TOTAL || question->is_discounted)
        return;
    g_auto(CpStepWorth) worth;
    cp_step_worth_init(&worth);
    g_autoptr(GArray) roots = cp_counters_new();
    for (guint i = 0; i < cuts->len; i++) {
        const fmpz *from = &g_array_index(cuts, fmpz, i);
        const fmpz *end = i + 1 < cuts->len ? &g_array_index(cuts, fmpz, i + 1) : NULL;
        for (guint q = 0; q < model->n_states; q++) {
            const CpState *state = &model->states[q];
            for (guint a = 0; a <= state->n_actions; a++) {
                const gboolean stays = a == state->n_actions;
                const CpRule *rule = stays ? NULL : cp_action_rule_at(&state->actions[a], from);
                if (stays ? cp_state_n_offered(state, from) > 0 : rule == NULL || !may_stand_still(rule))
                    continue;
                cp_step_worth(&worth, model, question, q, stays ? CP_NO_INDEX : a, from);
                add_roots(roots, worth.earning, from, end);
            }
        }
    }
    for (guint i = 0; i < roots->len; i++)
        cp_counters_add(cuts, &g_array_index(roots, fmpz, i));
    cp_counters_sort(cuts);
}

GArray *cp_long_cuts(const CpModel *model, const CpQuestion *question)
{
    GArray *cuts = cp_step_cuts(model, question);
    add_end_cuts(cuts, model);
    for (guint i = 0; i < model->n_reset_values; i++)
        cp_counters_add(cuts, model->reset_values + i);
    cp_counters_sort(cuts);
    if (cuts->len <= CP_LONG_MAX_ZONES)
        add_root_cuts(cuts, model, question);
    return cuts;
}
