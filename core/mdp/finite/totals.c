/* A guess is refined by solving the same equations with its advantages as the constants, so each round gains
 * the bits of the rounded arithmetic. The proof is a vector that no option improves, which bounds every
 * strategy from above, and one that the policy does not worsen, which bounds the policy from below. */
#include "core/mdp/finite/totals.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_MARGIN = 13,
    MARGIN_STEP = 5,
    N_MARGINS = 3,
    LEAST_PROGRESS_BITS = 8, /* of a round, or the arithmetic is too short */
    CANCELLED_BITS = 32,     /* where signs differ, no value need be finer than this below the largest */
};

typedef struct {
    const CpBellman *bellman;
    arb_srcptr constants;
    const CpAccuracy *accuracy;
    const CpIteratorKind *kind;
    CpIterator *iterator;
    const CpBellmanBalls *balls;
    guint *policy;
    guint8 *ties;
    arb_ptr guess, sizes; /* of each row */
    arb_ptr advantages;   /* of each option, on the guess */
} Refinement;

static void find_advantages(const Refinement *self)
{
    for (guint row = 0; row < self->bellman->n_rows; row++)
        cp_for_owned (option, self->bellman->first_option, row)
            cp_bellman_advantage(&self->advantages[option], self->balls, row, option,
                                 &self->constants[option], self->guess);
}

static CpIterationEnd find_sizes(const Refinement *self)
{
    const CpIterationEnd end =
        self->kind->measure(self->sizes, self->iterator, self->policy, self->constants);
    if (end != CP_ITERATION_DONE || self->accuracy->has_one_sign)
        return end;
    cp_auto_arf(least);
    for (guint option = 0; option < self->bellman->n_options; option++)
        if (arf_cmpabs(arb_midref(&self->constants[option]), least) > 0)
            arf_abs(least, arb_midref(&self->constants[option]));
    arf_mul_2exp_si(least, least, -CANCELLED_BITS);
    for (guint row = 0; row < self->bellman->n_rows; row++)
        arf_max(arb_midref(&self->sizes[row]), arb_midref(&self->sizes[row]), least);
    return end;
}

/* By how many bits a number is below a size. */
static double bits_below(const arf_t number, const arf_t size)
{
    if (arf_is_zero(number) || arf_is_zero(size))
        return arf_is_zero(number) ? INFINITY : -INFINITY;
    return (double)arf_abs_bound_lt_2exp_si(size) - (double)arf_abs_bound_lt_2exp_si(number);
}

/* `ends` bound the advantages on that side. They are points, since radii add up too coarsely for the margin.
 * From below, it also marks the other options for which the bound holds. */
static gboolean is_bound(const Refinement *self, arb_srcptr ends, arb_srcptr shift, int side)
{
    cp_auto_arb(advantage);
    for (guint row = 0; row < self->bellman->n_rows; row++) {
        cp_for_owned (option, self->bellman->first_option, row) {
            cp_bellman_advantage(advantage, self->balls, row, option, &ends[option], shift);
            if (side < 0)
                self->ties[option] = arb_is_nonnegative(advantage) ? CP_TIE_COVERED : CP_TIE_NONE;
            if (side > 0 ? !arb_is_nonpositive(advantage)
                         : option == self->policy[row] && !self->ties[option])
                return FALSE;
        }
    }
    return TRUE;
}

/* What to add to the guess for a proved bound on one side. */
static CpIterationEnd find_bound(arb_ptr shift, const Refinement *self, int side)
{
    const CpBellman *bellman = self->bellman;
    g_auto(CpBalls) ends = cp_balls_new(bellman->n_options);
    for (guint option = 0; option < bellman->n_options; option++)
        (side > 0 ? arb_get_ubound_arf : arb_get_lbound_arf)(
            arb_midref(&ends.at[option]), &self->advantages[option], self->balls->precision);
    g_autofree guint *policy = g_memdup2(self->policy, sizeof(guint) * bellman->n_rows);
    for (guint i = 0; i < N_MARGINS; i++) {
        const CpIterationEnd end = self->kind->overshoot(shift, policy, self->iterator, ends.at, side,
                                                         FIRST_MARGIN + i * MARGIN_STEP);
        if (end != CP_ITERATION_DONE || is_bound(self, ends.at, shift, side))
            return end;
    }
    return CP_ITERATION_IMPRECISE;
}

/* The values cannot be finer than the constants that they rest on. */
static double bits_wanted(const Refinement *self)
{
    double wanted = (double)self->accuracy->bits;
    for (guint option = 0; option < self->bellman->n_options; option++)
        wanted = MIN(wanted, (double)arb_rel_accuracy_bits(&self->constants[option]) - 4);
    return wanted;
}

/* Sets how many bits the enclosures have. */
static CpIterationEnd enclose(arb_ptr values, double *bits, const Refinement *self)
{
    const guint n = self->bellman->n_rows;
    g_auto(CpBalls) down = cp_balls_new(n);
    g_auto(CpBalls) up = cp_balls_new(n);
    CpIterationEnd end = find_bound(down.at, self, -1);
    end = end == CP_ITERATION_DONE ? find_bound(up.at, self, 1) : end;
    cp_auto_arf(radius);
    *bits = INFINITY;
    for (guint row = 0; end == CP_ITERATION_DONE && row < n; row++) {
        arb_union(&values[row], &down.at[row], &up.at[row], self->balls->precision);
        arf_set_mag(radius, arb_radref(&values[row]));
        *bits = MIN(*bits, bits_below(radius, arb_midref(&self->sizes[row])));
        arb_add(&values[row], &values[row], &self->guess[row], self->balls->precision);
    }
    return end;
}

/* Sets by how many bits the step was below the values. */
static CpIterationEnd take_step(double *bits, const Refinement *self)
{
    g_auto(CpBalls) step = cp_balls_new(self->bellman->n_rows);
    CpIterationEnd end = self->kind->optimise(step.at, self->policy, self->iterator, self->advantages);
    end = end == CP_ITERATION_DONE ? find_sizes(self) : end;
    if (end != CP_ITERATION_DONE)
        return end;
    *bits = INFINITY;
    for (guint row = 0; row < self->bellman->n_rows; row++) {
        arf_struct *guess = arb_midref(&self->guess[row]);
        arf_add(guess, guess, arb_midref(&step.at[row]), self->balls->precision, ARF_RND_NEAR);
        *bits = MIN(*bits, bits_below(arb_midref(&step.at[row]), arb_midref(&self->sizes[row])));
    }
    find_advantages(self);
    return end;
}

static CpIterationEnd refine(arb_ptr values, const Refinement *self, slong bits)
{
    const double wanted = bits_wanted(self);
    find_advantages(self);
    for (double before = -INFINITY;;) {
        double reached = 0, proved = 0;
        CpIterationEnd end = take_step(&reached, self);
        if (end == CP_ITERATION_DONE &&
            reached + (double)(bits - FIRST_MARGIN) >= (double)self->accuracy->bits) {
            end = enclose(values, &proved, self);
            if (end == CP_ITERATION_DONE && proved >= wanted)
                return end;
        }
        if (end != CP_ITERATION_DONE)
            return end;
        if (cp_control_stopped(self->accuracy->control))
            return CP_ITERATION_STOPPED;
        if (!(reached > before + LEAST_PROGRESS_BITS) || reached > (double)self->balls->precision)
            return CP_ITERATION_IMPRECISE;
        before = reached;
    }
}

/* Each row takes its best way out, or heads for a row that has one. */
static void choose_first_policy(guint *policy, const CpBellman *bellman, arb_srcptr constants)
{
    g_autofree guint8 *can_leave = g_new0(guint8, bellman->n_rows);
    for (guint row = 0; row < bellman->n_rows; row++) {
        cp_for_owned (option, bellman->first_option, row) {
            if (fmpq_is_zero(&bellman->leaks[option]) ||
                (can_leave[row] &&
                 arf_cmp(arb_midref(&constants[option]), arb_midref(&constants[policy[row]])) <= 0))
                continue;
            policy[row] = option;
            can_leave[row] = TRUE;
        }
    }
    cp_bellman_head_for(policy, can_leave, bellman);
}

static void mark_ties(const Refinement *self, arb_srcptr values)
{
    cp_auto_arb(advantage);
    for (guint row = 0; row < self->bellman->n_rows; row++) {
        cp_for_owned (option, self->bellman->first_option, row) {
            cp_bellman_advantage(advantage, self->balls, row, option, &self->constants[option], values);
            if (self->ties[option] == CP_TIE_NONE && !arb_is_negative(advantage))
                self->ties[option] = CP_TIE_CLOSE;
        }
    }
}

CpIterationEnd cp_totals_solve(arb_ptr values, guint *policy, guint8 *ties, const CpBellman *bellman,
                               arb_srcptr constants, const CpAccuracy *accuracy)
{
    choose_first_policy(policy, bellman, constants);
    g_autofree guint *first_policy = g_memdup2(policy, sizeof(guint) * bellman->n_rows);
    CpIterationEnd end;
    CpTier tier = cp_tier_first();
    do {
        g_auto(CpBellmanBalls) balls;
        cp_bellman_balls_init(&balls, bellman, accuracy->precision + tier.extra_bits);
        g_auto(CpBalls) guess = cp_balls_new(bellman->n_rows);
        g_auto(CpBalls) sizes = cp_balls_new(bellman->n_rows);
        g_auto(CpBalls) advantages = cp_balls_new(bellman->n_options);
        const CpIteratorKind *kind = tier.kind;
        const Refinement self = {
            bellman,      constants, accuracy, kind,     kind->create(bellman, &tier, accuracy->control),
            &balls,       policy,    ties,     guess.at, sizes.at,
            advantages.at};
        /* Rounding may have led the last arithmetic to a policy that does not leak. */
        if (!tier.is_frugal &&
            kind->measure(sizes.at, self.iterator, policy, constants) == CP_ITERATION_IMPRECISE)
            memcpy(policy, first_policy, sizeof(guint) * bellman->n_rows);
        end = refine(values, &self, tier.bits);
        if (end == CP_ITERATION_DONE)
            mark_ties(&self, values);
        kind->destroy(self.iterator);
    } while (cp_tier_advance(&tier, end, bellman, accuracy->precision));
    return end;
}
