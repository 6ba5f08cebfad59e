#include "core/synth/listed/nearby.h"

#include "core/model/step.h"
#include "core/synth/listed/horizon.h"
#include "core/synth/listed/listed.h"
#include "core/synth/listed/rows.h"

#define MAX_EDGES 4e6
enum {
    FIRST_STEPS = 16, /* of the widest update, on each side of the start and of each reset */
    /* Where a limit closes in exponentially, each doubling of the windows moves it far less than the last
     * did. */
    LEAST_SLOWING_BITS = 3,
    PATIENT_ROUNDS = 5,
};

typedef struct {
    CpStanding *standing;
    const CpControl *control;
    guint width;
    /* Under a discount, no value at k is larger than scale * max(k, every reset, 1)^degree. */
    fmpq_t scale;
    slong degree;
    gboolean may_gain, may_lose;
} Nearby;

guint cp_widest_update(const CpModel *model)
{
    guint widest = 1;
    cp_for_rules (rule, model)
        for (guint i = 0; i < rule->n_outcomes; i++)
            widest = MAX(widest, (guint)ABS(rule->outcomes[i].update));
    return widest;
}

static void note_step(Nearby *self, fmpq_t survival, const CpStepWorth *worth)
{
    cp_auto_fmpq(sum);
    cp_auto_fmpq(term);
    for (slong i = 0; i < fmpq_poly_length(worth->earning); i++) {
        fmpq_poly_get_coeff_fmpq(term, worth->earning, i);
        self->may_gain = self->may_gain || fmpq_sgn(term) > 0;
        self->may_lose = self->may_lose || fmpq_sgn(term) < 0;
        fmpq_abs(term, term);
        fmpq_add(sum, sum, term);
    }
    self->degree = MAX(self->degree, fmpq_poly_degree(worth->earning));
    if (fmpq_cmp(sum, self->scale) > 0)
        fmpq_set(self->scale, sum);
    if (fmpq_cmp(worth->survival, survival) > 0)
        fmpq_set(survival, worth->survival);
}

/* After t steps the counter is at most K (1 + t) (1 + width), and the sum of s^t (1 + t)^d over t is at most
 * d! / (1 - s)^(d + 1). */
static void bound_discounted(Nearby *self)
{
    const CpModel *model = self->standing->model;
    g_autoptr(GArray) cuts = cp_step_cuts(model, self->standing->question);
    cp_auto_fmpz(lowest);
    fmpz_set_ui(lowest, cp_model_lowest(model));
    cp_counters_add(cuts, lowest);
    g_auto(CpStepWorth) worth;
    cp_step_worth_init(&worth);
    cp_auto_fmpq(survival);
    for (const fmpz *cut = (const fmpz *)cuts->data; cut < (const fmpz *)cuts->data + cuts->len; cut++) {
        for (guint state = 0; state < model->n_states; state++) {
            const CpState *offering = &model->states[state];
            for (guint action = 0; action <= offering->n_actions; action++) {
                const gboolean stays = action == offering->n_actions;
                if (stays ? cp_state_n_offered(offering, cut) > 0
                          : cp_action_rule_at(&offering->actions[action], cut) == NULL)
                    continue;
                cp_step_worth(&worth, model, self->standing->question, state, stays ? CP_NO_INDEX : action,
                              cut);
                note_step(self, survival, &worth);
            }
        }
    }
    cp_auto_fmpq(leak);
    fmpq_one(leak);
    fmpq_sub(leak, leak, survival);
    for (slong power = 0; power <= self->degree; power++) {
        fmpq_div(self->scale, self->scale, leak);
        fmpq_mul_si(self->scale, self->scale, MAX(1, power * (1 + (slong)self->width)));
    }
}

/* Gives each play that leaves the windows the highest value that it could have, or the lowest. */
static void pay_leavers(CpFinite *finite, const CpListing *listing, const Nearby *self, gboolean highest)
{
    const CpModel *model = listing->model;
    const CpQuestion *question = self->standing->question;
    cp_auto_fmpq(payoff);
    cp_auto_fmpz(size);
    for (guint i = 0; i < listing->outside->len; i++) {
        const CpConfiguration *end = &g_array_index(listing->outside, CpConfiguration, i);
        if (cp_step_has_ended(model, end->counter) ||
            cp_question_fate(question, end->state, end->counter) != CP_FATE_OPEN)
            continue;
        fmpq_set_si(payoff, highest, 1);
        if (question->is_discounted) {
            fmpz_add_ui(size, end->counter, 1);
            if (model->n_reset_values > 0)
                fmpz_add(size, size, model->reset_values + model->n_reset_values - 1);
            fmpz_pow_ui(size, size, self->degree);
            fmpz_mul_si(size, size, highest ? self->may_gain : -self->may_lose);
            fmpq_mul_fmpz(payoff, self->scale, size);
        }
        if (highest && cp_question_range(question) == CP_RANGE_NON_NEGATIVE)
            cp_finite_set_infinite(finite, listing->n_inside + i);
        else
            cp_finite_set_payoff(finite, listing->n_inside + i, payoff);
    }
}

static void window_clear(gpointer window)
{
    fmpz_clear(((CpWindow *)window)->from);
}

/* Around the start and each reset. */
static GArray *new_windows(const CpModel *model, const CpQuestion *question, guint radius)
{
    g_autoptr(GArray) centres = cp_counters_new();
    cp_counters_add(centres, question->start_counter);
    for (guint i = 0; i < model->n_reset_values; i++)
        cp_counters_add(centres, model->reset_values + i);
    cp_counters_sort(centres);
    GArray *windows = g_array_new(FALSE, TRUE, sizeof(CpWindow));
    g_array_set_clear_func(windows, window_clear);
    cp_auto_fmpz(from);
    cp_auto_fmpz(past);
    for (const fmpz *centre = (const fmpz *)centres->data;
         centre < (const fmpz *)centres->data + centres->len; centre++) {
        fmpz_sub_ui(from, centre, radius);
        if (fmpz_sgn(from) < 0)
            fmpz_zero(from);
        if (windows->len == 0 || fmpz_cmp(from, past) > 0) {
            g_array_set_size(windows, windows->len + 1);
            fmpz_set(g_array_index(windows, CpWindow, windows->len - 1).from, from);
        }
        CpWindow *window = &g_array_index(windows, CpWindow, windows->len - 1);
        fmpz_add_ui(past, centre, radius);
        if (model->is_bounded && fmpz_cmp(past, model->bound) > 0)
            fmpz_set(past, model->bound);
        fmpz_add_ui(past, past, 1);
        fmpz_sub(from, past, window->from);
        window->length = fmpz_cmp_ui(from, G_MAXINT) < 0 ? fmpz_get_ui(from) : G_MAXINT;
    }
    return windows;
}

/* Near a window's edge the best is to leave and be paid, so the rows from further in run on instead. */
static CpStrategy *inner_strategy(const CpListing *listing, const CpFiniteSolution *solution, guint margin,
                                  const CpControl *control)
{
    g_autoptr(CpStrategy) whole = cp_listing_strategy(listing, solution, control);
    if (whole == NULL)
        return NULL;
    g_autofree guint *policy = cp_listing_policy(listing, whole);
    const CpModel *model = listing->model;
    cp_auto_fmpz(past);
    guint node = 0;
    for (const CpWindow *window = listing->windows; window < listing->windows + listing->n_windows;
         window++) {
        fmpz_add_ui(past, window->from, window->length);
        const gboolean is_open_below = !fmpz_is_zero(window->from);
        const gboolean is_open_above = !model->is_bounded || fmpz_cmp(past, model->bound) <= 0;
        for (guint offset = 0; offset < window->length; offset++)
            for (guint state = 0; state < model->n_states; state++, node++)
                if ((is_open_below && offset < margin) ||
                    (is_open_above && window->length - offset <= margin))
                    policy[node] = CP_NO_INDEX;
    }
    return cp_listing_strategy_of(listing, policy, control);
}

/* Between what the strategy gets if every play that leaves gets the least, and if it gets the most. FALSE if
 * stopped. */
static gboolean enclose_nearby(CpValue *value, const Nearby *self, const CpListing *listing,
                               const CpStrategy *strategy, guint start)
{
    g_autofree guint *policy = cp_listing_policy(listing, strategy);
    const CpFiniteGoal goal = cp_listed_goal(listing, self->standing->digits, 0);
    cp_auto_arb(ball);
    for (int highest = 0; highest < 2; highest++) {
        g_autoptr(CpFinite) chain = cp_finite_new_under(listing->finite, policy);
        pay_leavers(chain, listing, self, highest);
        g_autoptr(CpFiniteSolution) played = cp_finite_solve(chain, &goal, self->control, NULL);
        if (played == NULL)
            return FALSE;
        cp_finite_value(value, played, start);
        if (!highest && cp_value_infinity(value) > 0)
            return TRUE;
        arb_union(ball, highest ? ball : value->ball, value->ball, goal.bits + FLINT_BITS);
    }
    cp_value_forget(value, cp_question_range(self->standing->question));
    cp_value_set_ball(value, ball);
    return TRUE;
}

/* Sets the limit that windows of this radius prove. FALSE if there can be no wider ones. */
static gboolean try_radius(CpValue *limit, const Nearby *self, guint radius, const CpValue *before)
{
    CpStanding *standing = self->standing;
    const CpQuestion *question = standing->question;
    g_autoptr(GArray) windows = new_windows(standing->model, question, radius);
    const CpListingPlan plan = {(const CpWindow *)windows->data, .n_windows = windows->len};
    g_autoptr(CpListing) listing = cp_listing_new(standing->model, question, &plan, self->control, NULL);
    if (listing == NULL)
        return FALSE;
    pay_leavers(listing->finite, listing, self, standing->maximise);
    const CpFiniteGoal goal = cp_listed_goal(listing, standing->digits, 0);
    g_autoptr(CpFiniteSolution) solution = cp_finite_solve(listing->finite, &goal, self->control, NULL);
    if (solution == NULL)
        return FALSE;
    const guint start = cp_listing_node(listing, question->start_state, question->start_counter);
    cp_finite_value(limit, solution, start);
    cp_standing_limit(standing, limit);

    const gboolean is_last = 2.0 * listing->finite->n_edges > MAX_EDGES || listing->outside->len == 0;
    g_autoptr(CpStrategy) strategy = inner_strategy(listing, solution, radius / 2, self->control);
    cp_auto_value(value);
    if (strategy == NULL || !enclose_nearby(&value, self, listing, strategy, start))
        return FALSE;
    cp_standing_offer(standing, strategy, &value);
    /* Under a discount, wider windows give the digits sooner than the engine would. */
    if (!cp_value_has_digits(&value, standing->digits) &&
        (is_last || (!question->is_discounted && cp_limit_is_as_before(before, limit, standing->gap))))
        cp_standing_try(standing, strategy, self->control);
    return !is_last;
}

static void widen(const Nearby *self)
{
    const CpStanding *standing = self->standing;
    cp_auto_value(before);
    cp_auto_value(limit);
    cp_auto_arb(move);
    cp_auto_arb(last_move);
    cp_value_forget(&before, CP_RANGE_ANY);
    for (guint round = 0, n_still = 0; n_still < 2; round++) {
        if (!try_radius(&limit, self, (FIRST_STEPS * self->width) << round, &before) ||
            (cp_standing_is_settled(standing) && cp_value_has_digits(&standing->value, standing->digits)))
            return;
        arb_sub(move, limit.ball, before.ball, MAG_BITS);
        arb_mul_2exp_si(last_move, last_move, -LEAST_SLOWING_BITS);
        const gboolean is_still = cp_limit_is_as_before(&before, &limit, standing->gap);
        if (!standing->question->is_discounted) {
            n_still += is_still;
            if (!is_still && round >= PATIENT_ROUNDS &&
                arf_cmpabs(arb_midref(move), arb_midref(last_move)) > 0)
                return;
        }
        arb_swap(last_move, move);
        cp_value_set(&before, &limit);
    }
}

gboolean cp_nearby_solve(CpStanding *standing, const CpControl *control)
{
    const CpQuestion *question = standing->question;
    const guint width = cp_widest_update(standing->model);
    cp_horizon_solve(standing, width, control);
    if (question->measure == CP_MEASURE_AVERAGE ||
        (standing->strategy != NULL && cp_standing_is_settled(standing)) ||
        (standing->maximise && cp_question_range(question) == CP_RANGE_NON_NEGATIVE))
        return !cp_control_stopped(control);
    Nearby self = {standing, control, .width = width};
    fmpq_init(self.scale);
    if (question->is_discounted)
        bound_discounted(&self);
    widen(&self);
    fmpq_clear(self.scale);
    return !cp_control_stopped(control);
}
