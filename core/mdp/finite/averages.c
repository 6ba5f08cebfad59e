/* For any vector h, call (earning + the mean of h after the step - h) / duration an option's rate. No
 * strategy averages more than the highest rate, and a policy averages at least the lowest in its closed
 * class. As in totals.c, h is refined by solving the same equations for what is left. */
#include "core/mdp/finite/averages.h"

#include "core/mdp/finite/unichain.h"

enum {
    LEAST_PROGRESS_BITS = 8
};

typedef struct {
    const CpBellman *bellman;
    const CpAccuracy *accuracy;
    const CpBellmanBalls *balls;
    arb_srcptr earnings, durations;
    guint *policy, anchor;
    arb_ptr guess, bias; /* points: the gain, and h */
    arb_ptr advantages;  /* of each option: its rate less the guess, times its duration */
} Refinement;

static void find_advantages(const Refinement *self)
{
    for (guint row = 0; row < self->bellman->n_rows; row++) {
        cp_for_owned (option, self->bellman->first_option, row) {
            arb_ptr advantage = &self->advantages[option];
            cp_bellman_advantage(advantage, self->balls, row, option, &self->earnings[option], self->bias);
            arb_submul(advantage, self->guess, &self->durations[option], self->balls->precision);
        }
    }
}

/* The bounds that the rates give, each being base + gains / duration. */
static void bound_rates(arf_t lower, arf_t upper, const Refinement *self, const guint8 *is_recurrent,
                        arb_srcptr gains, const arb_t base)
{
    const slong precision = self->balls->precision;
    cp_auto_arb(rate);
    cp_auto_arf(end);
    arf_pos_inf(lower);
    arf_neg_inf(upper);
    for (guint row = 0; row < self->bellman->n_rows; row++) {
        cp_for_owned (option, self->bellman->first_option, row) {
            arb_div(rate, &gains[option], &self->durations[option], precision);
            arb_add(rate, rate, base, precision);
            arb_get_ubound_arf(end, rate, precision);
            arf_max(upper, upper, end);
            arb_get_lbound_arf(end, rate, precision);
            if (is_recurrent[row] && option == self->policy[row])
                arf_min(lower, lower, end);
        }
    }
}

/* h = 0 gives bounds too, which are exact where the best is to earn nothing. */
static void enclose(arb_t gain, const Refinement *self)
{
    g_autofree guint8 *is_recurrent = cp_unichain_reached(self->bellman, self->policy, self->anchor);
    cp_auto_arb(zero);
    cp_auto_arf(lower);
    cp_auto_arf(upper);
    cp_auto_arf(plain_lower);
    cp_auto_arf(plain_upper);
    bound_rates(lower, upper, self, is_recurrent, self->advantages, self->guess);
    bound_rates(plain_lower, plain_upper, self, is_recurrent, self->earnings, zero);
    arf_max(lower, lower, plain_lower);
    arf_min(upper, upper, plain_upper);
    arb_set_interval_arf(gain, lower, upper, self->balls->precision);
}

/* Earnings of both signs may cancel to 0, of which no enclosure has any digits. */
static gboolean is_fine_enough(const arb_t gain, const Refinement *self, const CpTier *tier)
{
    const slong wanted = self->accuracy->bits;
    if (arb_rel_accuracy_bits(gain) >= wanted)
        return TRUE;
    if (self->accuracy->has_one_sign || tier->extra_bits == 0)
        return FALSE;
    cp_auto_arf(radius);
    arf_set_mag(radius, arb_radref(gain));
    arf_mul_2exp_si(radius, radius, 2 * wanted);
    cp_auto_arb(rate);
    for (guint option = 0; option < self->bellman->n_options; option++) {
        arb_div(rate, &self->earnings[option], &self->durations[option], MAG_BITS);
        if (arf_cmpabs(arb_midref(rate), radius) > 0)
            return TRUE;
    }
    return FALSE;
}

static CpIterationEnd refine(arb_t gain, Refinement *self, const CpTier *tier, CpIterator *iterator)
{
    const guint n = self->bellman->n_rows;
    g_auto(CpBalls) step = cp_balls_new(n);
    cp_auto_arb(gain_step);
    cp_auto_arb(before);
    arb_zero_pm_inf(before);
    _arb_vec_zero(self->bias, n);
    find_advantages(self);
    for (;;) {
        const CpIterationEnd end =
            tier->kind->average(gain_step, step.at, self->policy, &self->anchor, iterator, self->advantages);
        if (end != CP_ITERATION_DONE)
            return end;
        arb_add(self->guess, self->guess, gain_step, self->balls->precision);
        mag_zero(arb_radref(self->guess));
        for (guint row = 0; row < n; row++) {
            arb_add(&self->bias[row], &self->bias[row], &step.at[row], self->balls->precision);
            mag_zero(arb_radref(&self->bias[row]));
        }
        find_advantages(self);
        enclose(gain, self);
        if (is_fine_enough(gain, self, tier))
            return end;
        if (cp_control_stopped(self->accuracy->control))
            return CP_ITERATION_STOPPED;
        if (mag_cmp(arb_radref(gain), arb_radref(before)) >= 0)
            return CP_ITERATION_IMPRECISE;
        arb_mul_2exp_si(before, gain, -LEAST_PROGRESS_BITS);
    }
}

static void mark_ties(guint8 *ties, const Refinement *self, const arb_t gain)
{
    cp_auto_arb(tolerance);
    cp_auto_arb(advantage);
    arb_mul_2exp_si(tolerance, gain, -self->accuracy->bits);
    arb_add_error_mag(tolerance, arb_radref(gain));
    arb_mul_2exp_si(tolerance, tolerance, 2);
    arb_get_abs_ubound_arf(arb_midref(tolerance), tolerance, MAG_BITS);
    mag_zero(arb_radref(tolerance));
    for (guint row = 0; row < self->bellman->n_rows; row++) {
        cp_for_owned (option, self->bellman->first_option, row) {
            arb_set(advantage, &self->advantages[option]);
            arb_addmul(advantage, tolerance, &self->durations[option], self->balls->precision);
            ties[option] = option == self->policy[row]  ? CP_TIE_COVERED
                           : arb_is_negative(advantage) ? CP_TIE_NONE
                                                        : CP_TIE_CLOSE;
        }
    }
}

static void choose_greedily(guint *policy, const CpBellman *bellman, const fmpq *earnings)
{
    cp_auto_fmpq(rate);
    cp_auto_fmpq(best);
    for (guint row = 0; row < bellman->n_rows; row++) {
        cp_for_owned (option, bellman->first_option, row) {
            fmpq_div(rate, &earnings[option], &bellman->numbers[bellman->durations[option]]);
            if (option == bellman->first_option[row] || fmpq_cmp(rate, best) > 0) {
                fmpq_swap(best, rate);
                policy[row] = option;
            }
        }
    }
}

CpIterationEnd cp_averages_solve(arb_t gain, arb_ptr bias, guint *policy, guint8 *ties,
                                 const CpBellman *bellman, const fmpq *earnings, const CpAccuracy *accuracy)
{
    choose_greedily(policy, bellman, earnings);
    CpIterationEnd end;
    CpTier tier = cp_tier_first();
    do {
        g_auto(CpBellmanBalls) balls;
        cp_bellman_balls_init(&balls, bellman, accuracy->precision + tier.extra_bits);
        g_auto(CpBalls) amounts = cp_balls_new(bellman->n_options);
        g_auto(CpBalls) durations = cp_balls_new(bellman->n_options);
        g_auto(CpBalls) advantages = cp_balls_new(bellman->n_options);
        for (guint option = 0; option < bellman->n_options; option++) {
            arb_set_fmpq(&amounts.at[option], &earnings[option], balls.precision);
            arb_set_fmpq(&durations.at[option], &bellman->numbers[bellman->durations[option]],
                         balls.precision);
        }
        cp_auto_arb(guess);
        Refinement self = {bellman, accuracy,    &balls, amounts.at, durations.at,
                           policy,  CP_NO_INDEX, guess,  bias,       advantages.at};
        CpIterator *iterator = tier.kind->create(bellman, &tier, accuracy->control);
        end = refine(gain, &self, &tier, iterator);
        tier.kind->destroy(iterator);
        if (end == CP_ITERATION_DONE)
            mark_ties(ties, &self, gain);
    } while (cp_tier_advance(&tier, end, bellman, accuracy->precision));
    return end;
}
