#include "core/synth/listed/horizon.h"

#include "core/model/step.h"
#include "core/synth/listed/listed.h"
#include "core/synth/listed/rows.h"

#define MAX_EDGES 1e7
enum {
    MAX_PERIOD = 60,
    MAX_BASE = 1000000,
    FIRST_STEPS = 64,
    EXTRA_DIGITS = 12, /* the rounding of one period's gain is multiplied by the number of periods */
    MAX_TRIES = 3,
};

typedef struct {
    CpStanding *standing;
    const CpListing *listing;
    const CpFiniteSolution *solution;
    guint width, top;
    slong precision;
} Horizon;

static gboolean never_rises(const CpModel *model)
{
    cp_for_rules (rule, model)
        for (guint i = 0; i < rule->n_outcomes; i++)
            if (rule->outcomes[i].update > 0 || rule->outcomes[i].reset != CP_NO_INDEX)
                return FALSE;
    return TRUE;
}

/* The counter value from which all up to the start behave alike, or 0 if there is none that could be listed.
 */
static guint find_base(const CpModel *model, const CpQuestion *question)
{
    if (question->measure == CP_MEASURE_AVERAGE || !never_rises(model) ||
        cp_step_has_ended(model, question->start_counter))
        return 0;
    for (guint i = 0; question->reward != NULL && i < question->reward->n_terms; i++)
        if (fmpq_poly_degree(question->reward->terms[i].amount) > 0 &&
            cp_span_holds(&question->reward->terms[i].span, question->start_counter))
            return 0;
    g_autoptr(GArray) cuts = cp_step_cuts(model, question);
    const fmpz *last = NULL;
    for (guint i = 0; i < cuts->len && fmpz_cmp(&g_array_index(cuts, fmpz, i), question->start_counter) <= 0;
         i++)
        last = &g_array_index(cuts, fmpz, i);
    return last == NULL ? 1 : fmpz_cmp_ui(last, MAX_BASE) <= 0 ? fmpz_get_ui(last) : 0;
}

/* The most that a period adds, negated under min. FALSE if that is infinite. */
static gboolean bound_gain(arf_t gain, const Horizon *self, guint period)
{
    const CpStanding *standing = self->standing;
    const guint n_states = standing->model->n_states;
    cp_auto_value(higher);
    cp_auto_value(lower);
    cp_auto_arb(difference);
    cp_auto_arf(end);
    /* A play that a discount or the question's end cuts short gains nothing. In a total to minimise the
     * states where that happens show it themselves, so there the gain may be a loss. */
    if (!standing->maximise && cp_question_range(standing->question) == CP_RANGE_NON_NEGATIVE)
        arf_neg_inf(gain);
    else
        arf_zero(gain);
    for (guint node = (self->top + 1 - self->width) * n_states; node < (self->top + 1) * n_states; node++) {
        cp_finite_value(&higher, self->solution, node);
        cp_finite_value(&lower, self->solution, node - period * n_states);
        if (cp_value_infinity(&higher) != cp_value_infinity(&lower))
            return FALSE;
        if (cp_value_infinity(&higher) != 0)
            continue;
        arb_sub(difference, higher.ball, lower.ball, self->precision);
        if (!standing->maximise)
            arb_neg(difference, difference);
        arb_get_ubound_arf(end, difference, self->precision);
        arf_max(gain, gain, end);
    }
    if (arf_is_neg_inf(gain))
        arf_zero(gain);
    return TRUE;
}

static void prove_limit(const Horizon *self, guint period)
{
    const CpQuestion *question = self->standing->question;
    cp_auto_arf(gain);
    if (!bound_gain(gain, self, period))
        return;
    cp_auto_fmpz(n_periods);
    cp_auto_fmpz(landing);
    fmpz_sub_ui(n_periods, question->start_counter, self->top);
    fmpz_cdiv_q_ui(n_periods, n_periods, period);
    fmpz_set(landing, question->start_counter);
    fmpz_submul_ui(landing, n_periods, period);
    cp_auto_value(limit);
    cp_finite_value(&limit, self->solution, cp_listing_node(self->listing, question->start_state, landing));
    if (cp_value_infinity(&limit) == 0) {
        cp_auto_arb(ball);
        arb_set_arf(ball, gain);
        arb_mul_fmpz(ball, ball, n_periods, self->precision);
        (self->standing->maximise ? arb_add : arb_sub)(ball, limit.ball, ball, self->precision);
        cp_value_forget(&limit, cp_question_range(question));
        cp_value_set_ball(&limit, ball);
    }
    cp_standing_limit(self->standing, &limit);
}

/* Returns whether a higher top could help. The engine is asked only once the limit has settled. */
static gboolean try_top(CpStanding *standing, guint width, guint top, guint *n_tries,
                        const CpControl *control)
{
    const CpWindow window = {.length = top + 1};
    g_autoptr(CpListing) listing = cp_listing_new(standing->model, standing->question,
                                                  &(CpListingPlan){&window, .n_windows = 1}, control, NULL);
    if (listing == NULL)
        return FALSE;
    const CpFiniteGoal goal = cp_listed_goal(listing, standing->digits + EXTRA_DIGITS, 0);
    g_autoptr(CpFiniteSolution) solution = cp_finite_solve(listing->finite, &goal, control, NULL);
    if (solution == NULL)
        return FALSE;
    cp_auto_value(before);
    cp_value_set(&before, &standing->limit);
    const Horizon self = {standing, listing, solution, width, top, 2 * goal.bits};
    for (guint period = 1; period <= MAX_PERIOD; period++)
        prove_limit(&self, period);
    const gboolean is_last = 2.0 * listing->finite->n_edges > MAX_EDGES;
    const gboolean is_steady = cp_limit_is_as_before(&before, &standing->limit, standing->gap);
    if (is_last || is_steady || standing->strategy == NULL) {
        g_autoptr(CpStrategy) strategy = cp_listing_strategy(listing, solution, control);
        if (strategy != NULL)
            cp_standing_try(standing, strategy, control);
    }
    *n_tries += is_steady;
    return !is_last && *n_tries < MAX_TRIES;
}

void cp_horizon_solve(CpStanding *standing, guint width, const CpControl *control)
{
    const guint base = find_base(standing->model, standing->question);
    guint n_tries = 0;
    for (guint span = FIRST_STEPS * width + MAX_PERIOD; base > 0; span *= 2)
        if (fmpz_cmp_ui(standing->question->start_counter, base + span) <= 0 ||
            !try_top(standing, width, base + span, &n_tries, control) ||
            (standing->strategy != NULL && cp_standing_is_settled(standing)))
            return;
}
