#include "core/synth/listed/explain.h"

#include "core/synth/listed/listed.h"

enum {
    REASONS_EXACT_WORK = 4000000,
    /* A model is cut off at four times the last counter value of interest, and so much more. */
    CUT_OFF_MULTIPLE = 4,
    CUT_OFF_MARGIN = 500,
    MAX_CUT_OFF_NODES = 60000,
    AGREEING_BITS = 26,
};

static void explain(CpReason *reason, const CpListing *listing, const CpFiniteSolution *solution,
                    gboolean has_fractions)
{
    const guint node = cp_listing_node(listing, reason->state, reason->counter);
    cp_finite_value(&reason->value, solution, node);
    reason->is_optimal = TRUE;
    guint n_tied = 0;
    cp_auto_arb(bias);
    for (guint i = 0; i < reason->n_actions; i++) {
        CpActionReason *offered = &reason->actions[i];
        const guint choice = listing->finite->first_choice[node] + i;
        cp_finite_choice_value(&offered->value, solution, choice);
        offered->is_tied = cp_finite_is_tied(solution, choice);
        offered->has_bias = cp_finite_choice_bias(bias, solution, node, choice);
        offered->bias =
            offered->has_bias && !offered->is_tied ? arf_get_d(arb_midref(bias), ARF_RND_NEAR) : 0;
        n_tied += offered->is_tied;
    }
    reason->ties_are_exact = n_tied < 2 || (has_fractions && cp_finite_is_settled(solution, node));
}

CpReasons *cp_listed_reasons(const CpModel *model, const CpQuestion *question, const CpExtent *extent,
                             const fmpz *counters, guint n_counters, guint digits, const CpControl *control,
                             GError **error)
{
    g_autoptr(CpListing) listing = cp_extent_list(extent, model, question, control, error);
    if (listing == NULL)
        return NULL;
    const CpFiniteGoal goal = cp_listed_goal(listing, digits, REASONS_EXACT_WORK);
    g_autoptr(CpFiniteSolution) solution = cp_finite_solve(listing->finite, &goal, control, error);
    if (solution == NULL)
        return NULL;
    CpReasons *reasons = cp_reasons_new(model, question, counters, n_counters);
    for (gsize i = 0; i < (gsize)n_counters * model->n_states; i++)
        explain(&reasons->at[i], listing, solution, goal.exact_work > 0);
    return reasons;
}

static void hold_at_top(guint *state, fmpz_t counter, gpointer window)
{
    fmpz_set_ui(counter, ((const CpWindow *)window)->length - 1);
}

static gboolean nearly_agree(const CpValue *a, const CpValue *b)
{
    cp_auto_arb(widened);
    cp_auto_arb(tolerance);
    arb_mul_2exp_si(tolerance, a->ball, -AGREEING_BITS);
    arb_set(widened, a->ball);
    arb_add_error(widened, tolerance);
    return arb_is_finite(a->ball) && arb_is_finite(b->ball) && arb_overlaps(widened, b->ball);
}

static void take_biases(CpReason *reason, const CpListing *listing, const CpFiniteSolution *solution)
{
    const guint node = cp_listing_node(listing, reason->state, reason->counter);
    cp_auto_value(value);
    cp_finite_value(&value, solution, node);
    cp_auto_arb(bias);
    for (guint i = 0; i < reason->n_actions && nearly_agree(&value, &reason->value); i++) {
        CpActionReason *offered = &reason->actions[i];
        const guint choice = listing->finite->first_choice[node] + i;
        if (!(offered->has_bias = cp_finite_choice_bias(bias, solution, node, choice)))
            continue;
        offered->is_tied = cp_finite_is_tied(solution, choice);
        offered->bias = offered->is_tied ? 0 : arf_get_d(arb_midref(bias), ARF_RND_NEAR);
    }
}

void cp_listed_estimate_biases(CpReasons *reasons, const CpModel *model, const CpQuestion *question,
                               const CpStrategy *best, const CpControl *control)
{
    const slong highest = ((slong)(MAX_CUT_OFF_NODES / model->n_states) - CUT_OFF_MARGIN) / CUT_OFF_MULTIPLE;
    gsize n_low = 0;
    while (n_low < (gsize)reasons->n_points * reasons->n_states &&
           fmpz_cmp_si(reasons->at[n_low].counter, highest) <= 0)
        n_low++;
    if (n_low == 0)
        return;
    slong last = fmpz_get_si(reasons->at[n_low - 1].counter);
    for (guint i = 0; i < best->partition->n_intervals; i++)
        if (fmpz_cmp_si(best->partition->starts + i, highest) <= 0)
            last = MAX(last, fmpz_get_si(best->partition->starts + i));
    CpWindow window = {.length = CUT_OFF_MULTIPLE * last + CUT_OFF_MARGIN};
    if (model->is_bounded && fmpz_cmp_ui(model->bound, window.length) < 0)
        window.length = fmpz_get_ui(model->bound) + 1;
    const CpListingPlan plan = {&window, 1, hold_at_top, &window, NULL};
    g_autoptr(CpListing) listing = cp_listing_new(model, question, &plan, control, NULL);
    if (listing == NULL)
        return;
    const CpFiniteGoal goal = cp_listed_goal(listing, 1, 0);
    g_autoptr(CpFiniteSolution) solution = cp_finite_solve(listing->finite, &goal, control, NULL);
    for (gsize i = 0; solution != NULL && i < n_low; i++)
        take_biases(&reasons->at[i], listing, solution);
}
