/* Policy iteration that ends in a proof. Include number-fast.h or number-precise.h first.
 *
 * Once no choice gains clearly, each policy is evaluated with a little slack added at every step (under min,
 * taken away). If no choice then improves on these limits, rounding errors counted, they lie above the least
 * solution of the optimality equations (under min, below the only one). A choice that does improve is the
 * next policy's. */
#pragma once

#include <math.h>

#include "core/mdp/elimination.h"
#include "core/mdp/optimum.h"

#define MAX_POLICIES 200
#define MAX_PROOF_POLICIES 64
#define SWAMPED_BITS 14
#define MAX_SLACK_DOUBLINGS 12
/* Lets a play that stays for ever have a finite number of visits. */
#define DISCOUNT 1e-30

typedef struct {
    const CpQuotient *quotient;
    const CpMdp *mdp;
    slong precision;
    Num *odds;
    Factors factors;
    guint *policy;
    Num *values, *limits; /* of each class */
    /* What the slack is a share of. Under max it never falls, lest a policy that dawdles for the slack lose
     * it. */
    Num *scales;
    gboolean is_seeking; /* the limits are the plain values, and only a clear gain counts */
    slong slack_exponent;
    guint n_factorings;
    Num *roundoff; /* the relative error of one operation */
    Num *leniency; /* turns the tolerance round while seeking */
} Solver;

static inline guint count_edges(const CpMdp *mdp, guint choice)
{
    return mdp->choices[choice + 1].first_edge - mdp->choices[choice].first_edge;
}

/* How much of a choice leaves its class, and the limits that this part reaches. */
static inline void weigh(Num *gain, Num *way_out, const Solver *solver, guint class, guint choice)
{
    num_set_d(gain, 0);
    num_set_d(way_out, 0);
    cp_for_edges (edge, solver->mdp, choice) {
        const guint target = solver->quotient->class_of[edge->target];
        if (target != class) {
            const Num *odds = num_odds(solver->odds, solver->mdp, edge);
            num_addmul(gain, odds, &solver->limits[target], solver->precision);
            num_add(way_out, way_out, odds, solver->precision);
        }
    }
}

/* Whether a weighed choice surely does no better than the class's limit. With n edges, each side is a
 * sum of non-negative terms and is rounded at most n + 6 times; the tolerance covers both. */
static inline gboolean respects_limit(const Solver *solver, guint class, guint choice, const Num *gain,
                                      const Num *way_out)
{
    const slong precision = solver->precision;
    num_auto(held);
    num_auto(smaller);
    num_auto(tolerance);
    num_mul(held, way_out, &solver->limits[class], precision);
    num_set_d(smaller, solver->mdp->choices[choice].bonus);
    num_add(smaller, smaller, solver->quotient->maximise ? gain : held, precision);
    num_set_d(tolerance, 2.0 * count_edges(solver->mdp, choice) + 16);
    num_mul(tolerance, tolerance, solver->roundoff, precision);
    if (solver->is_seeking)
        num_mul(tolerance, tolerance, solver->leniency, precision);
    num_addmul(smaller, smaller, tolerance, precision);
    return !num_less(solver->quotient->maximise ? held : gain, smaller);
}

static inline void clamp_limit(const Solver *solver, Num *limit)
{
    num_auto(edge);
    num_set_d(edge, NUM_FLOOR * 1e-10);
    if (num_less(limit, edge))
        num_set_d(limit, solver->quotient->maximise ? NUM_FLOOR : 0.0);
    num_set_d(edge, 1);
    if (num_less(edge, limit))
        num_set(limit, edge);
}

/* One sweep, which takes up each better choice at once. Returns whether the limits were left proved. */
static inline gboolean improve(Solver *solver, gboolean is_upward, gboolean *switched)
{
    const CpQuotient *quotient = solver->quotient;
    const slong precision = solver->precision;
    const Num *trivial = &solver->values[cp_wanted_sink(quotient->maximise)];
    gboolean is_proved = TRUE;
    num_auto(offer);
    num_auto(gain);
    num_auto(way_out);
    for (guint i = CP_N_SINKS; i < quotient->n_classes; i++) {
        const guint class = is_upward ? i : quotient->n_classes + CP_N_SINKS - 1 - i;
        Num *limit = &solver->limits[class];
        const guint old_choice = solver->policy[class];
        for (guint j = quotient->first[class]; j < quotient->first[class + 1]; j++) {
            const guint choice = quotient->choices[j];
            if (!num_less(limit, trivial) && !num_less(trivial, limit))
                break;
            weigh(gain, way_out, solver, class, choice);
            if (respects_limit(solver, class, choice, gain, way_out))
                continue;
            is_proved = FALSE;
            solver->policy[class] = choice;
            num_set_d(offer, (quotient->maximise ? 1 : -1) * solver->mdp->choices[choice].bonus);
            num_add(offer, offer, gain, precision);
            num_div(limit, offer, way_out, precision);
            clamp_limit(solver, limit);
        }
        *switched |= solver->policy[class] != old_choice;
    }
    return is_proved;
}

static inline gboolean factor_policy(Solver *solver)
{
    const CpQuotient *quotient = solver->quotient;
    solver->n_factorings++;
    factors_restart(&solver->factors);
    for (guint class = CP_N_SINKS; class < quotient->n_classes; class ++) {
        Num *earned = &solver->values[class];
        num_set_d(earned, (quotient->maximise ? 1 : -1) * solver->mdp->choices[solver->policy[class]].bonus);
        cp_for_edges (edge, solver->mdp, solver->policy[class]) {
            const guint target = quotient->class_of[edge->target];
            const Num *odds = num_odds(solver->odds, solver->mdp, edge);
            factors_add(&solver->factors, target < CP_N_SINKS ? CP_NO_INDEX : target - CP_N_SINKS, odds);
            if (target == CP_WIN)
                num_add(earned, earned, odds, solver->precision);
        }
        if (!factors_end_row(&solver->factors))
            return FALSE;
    }
    factors_solve(&solver->factors, solver->values + CP_N_SINKS);
    return TRUE;
}

/* The values of the policy with the slack. */
static inline gboolean propose_limits(Solver *solver)
{
    const CpQuotient *quotient = solver->quotient;
    const slong precision = solver->precision;
    num_auto(unit);
    num_auto(term);
    num_auto(way_out);
    num_mul_2exp(unit, solver->roundoff, solver->slack_exponent);
    for (guint class = CP_N_SINKS; class < quotient->n_classes; class ++) {
        const guint choice = solver->policy[class];
        Num *slack = &solver->limits[class];
        weigh(term, way_out, solver, class, choice);
        num_set_d(slack, solver->mdp->choices[choice].bonus);
        if (!quotient->maximise || num_less(&solver->scales[class], &solver->values[class]))
            num_set(&solver->scales[class], &solver->values[class]);
        if (num_sign(&solver->scales[class]) > 0)
            num_addmul(slack, way_out, &solver->scales[class], precision);
        num_set_d(term, 3.0 * count_edges(solver->mdp, choice) + 28);
        num_mul(term, term, unit, precision);
        num_mul(slack, slack, term, precision);
        num_set_d(term, NUM_FLOOR);
        num_addmul(slack, way_out, term, precision);
    }
    factors_solve(&solver->factors, solver->limits + CP_N_SINKS);
    for (guint class = CP_N_SINKS; class < quotient->n_classes; class ++) {
        Num *limit = &solver->limits[class];
        if (quotient->maximise)
            num_add(limit, &solver->values[class], limit, precision);
        else
            num_sub(limit, &solver->values[class], limit, precision);
        if (!num_is_finite(limit))
            return FALSE;
        clamp_limit(solver, limit);
    }
    return TRUE;
}

static inline void follow_hints(Solver *solver, const double *hints)
{
    for (guint node = CP_N_SINKS; node < solver->mdp->n_nodes; node++)
        if (solver->quotient->class_of[node] >= CP_N_SINKS)
            num_set_d(&solver->limits[solver->quotient->class_of[node]], hints[node]);
    num_auto(gain);
    num_auto(way_out);
    const CpQuotient *quotient = solver->quotient;
    for (guint class = CP_N_SINKS; class < quotient->n_classes; class ++) {
        double best = quotient->maximise ? 0 : -1;
        for (guint j = quotient->first[class]; j < quotient->first[class + 1]; j++) {
            weigh(gain, way_out, solver, class, quotient->choices[j]);
            const double offer = (quotient->maximise ? 1 : -1) * num_get_d(gain) / num_get_d(way_out);
            if (offer > best) {
                best = offer;
                solver->policy[class] = quotient->choices[j];
            }
        }
        num_set_d(&solver->limits[class], fabs(best));
    }
}

/* Plain policy iteration. Leaves the last policy factored. */
static inline gboolean seek(Solver *solver)
{
    solver->is_seeking = TRUE;
    gboolean switched = TRUE;
    for (guint round = 0; switched; round++) {
        if (cp_control_stopped(solver->factors.control) || !factor_policy(solver))
            return FALSE;
        for (guint class = CP_N_SINKS; class < solver->quotient->n_classes; class ++) {
            if (!num_is_finite(&solver->values[class]))
                return FALSE;
            num_set(&solver->limits[class], &solver->values[class]);
            clamp_limit(solver, &solver->limits[class]);
        }
        switched = FALSE;
        if (round < MAX_POLICIES)
            improve(solver, round % 2 == 0, &switched);
        if (switched)
            improve(solver, round % 2 != 0, &switched);
    }
    solver->is_seeking = FALSE;
    return TRUE;
}

/* Whether the slack has grown to a large part of the start's value. */
static inline gboolean is_swamped(const Solver *solver, const Num *sought_value)
{
    const guint start = solver->quotient->class_of[solver->mdp->start];
    num_auto(slack);
    if (solver->quotient->maximise)
        num_sub(slack, &solver->limits[start], &solver->values[start], solver->precision);
    else
        num_sub(slack, &solver->values[start], &solver->limits[start], solver->precision);
    num_mul_2exp(slack, slack, SWAMPED_BITS);
    return num_get_d(sought_value) > 1e30 * NUM_FLOOR && num_less(sought_value, slack);
}

static inline gboolean prove(Solver *solver, const Num *sought_value)
{
    for (guint round = 0;
         round < MAX_PROOF_POLICIES && propose_limits(solver) && !is_swamped(solver, sought_value); round++) {
        gboolean switched = FALSE;
        if (improve(solver, round % 2 == 0, &switched))
            return TRUE;
        if (switched)
            improve(solver, round % 2 != 0, &switched);
        /* Rounding errors larger than the slack show as a failed check, or as endless switching. */
        if (!switched || round % 16 == 15)
            solver->slack_exponent++;
        if (solver->slack_exponent > MAX_SLACK_DOUBLINGS || cp_control_stopped(solver->factors.control) ||
            (switched && !factor_policy(solver)))
            return FALSE;
    }
    return FALSE;
}

/* For the slack's sake the proof may end in a policy that dawdles and loses; then the one before it steers.
 */
static inline gboolean iterate(Solver *solver)
{
    const CpQuotient *quotient = solver->quotient;
    if (!seek(solver))
        return FALSE;
    const Num *value = &solver->values[quotient->class_of[solver->mdp->start]];
    const guint n_factorings = solver->n_factorings;
    g_autofree guint *sought = g_memdup2(solver->policy, sizeof(guint) * quotient->n_classes);
    num_auto(sought_value);
    num_set(sought_value, value);
    const gboolean is_proved = prove(solver, sought_value);
    for (guint class = CP_N_SINKS; !is_proved && class < quotient->n_classes; class ++)
        num_set(&solver->limits[class], &solver->limits[cp_wanted_sink(quotient->maximise)]);
    if (is_proved && (solver->n_factorings == n_factorings ||
                      (quotient->maximise ? num_less(sought_value, value) : num_less(value, sought_value))))
        return TRUE;
    memcpy(solver->policy, sought, sizeof(guint) * quotient->n_classes);
    return factor_policy(solver);
}

static inline double relative(const Num *visits, const Num *amount, const Num *scale, slong precision)
{
    num_auto(share);
    num_mul(share, visits, amount, precision);
    num_div(share, share, scale, precision);
    return MIN(num_get_d(share), 1e200);
}

static inline void record_regrets(CpOptimum *optimum, const Solver *solver, guint node, const Num *visits,
                                  const Num *scale)
{
    const slong precision = solver->precision;
    const guint *class_of = solver->quotient->class_of;
    const Num *value = &solver->values[class_of[node]];
    optimum->stakes[node] = MAX(relative(visits, value, scale, precision), 1e-200);
    num_auto(loss);
    num_auto(noise);
    num_mul_2exp(noise, value, 6 - precision);
    cp_for_choices (choice, solver->mdp, node) {
        if (choice == optimum->chosen[node])
            continue;
        num_set_d(loss, 0);
        cp_for_edges (edge, solver->mdp, choice)
            num_addmul(loss, num_odds(solver->odds, solver->mdp, edge),
                       &solver->values[class_of[edge->target]], precision);
        if (solver->quotient->maximise)
            num_sub(loss, value, loss, precision);
        else
            num_sub(loss, loss, value, precision);
        optimum->regrets[choice] = CP_TIE_BREAK * MIN(optimum->stakes[node], 1);
        if (num_less(noise, loss))
            optimum->regrets[choice] += relative(visits, loss, scale, precision);
    }
}

/* Factors the chain of the chosen choices, unless it is the one that was factored last. */
static inline gboolean factor_play(Solver *solver, guint *row_of, const guint *chosen)
{
    const CpMdp *mdp = solver->mdp;
    const CpQuotient *quotient = solver->quotient;
    gboolean is_factored = TRUE;
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++)
        is_factored &=
            row_of[node] == CP_NO_INDEX || (quotient->class_of[node] >= CP_N_SINKS &&
                                            solver->policy[quotient->class_of[node]] == chosen[node]);
    for (guint node = CP_N_SINKS; is_factored && node < mdp->n_nodes; node++)
        if (row_of[node] != CP_NO_INDEX)
            row_of[node] = quotient->class_of[node] - CP_N_SINKS;
    if (is_factored)
        return TRUE;

    num_auto(discount);
    num_set_d(discount, DISCOUNT);
    factors_restart(&solver->factors);
    for (guint turn = 0; turn < mdp->n_nodes - CP_N_SINKS; turn++) {
        if (row_of[mdp->order[turn]] == CP_NO_INDEX)
            continue;
        factors_add(&solver->factors, CP_NO_INDEX, discount);
        cp_for_edges (edge, mdp, chosen[mdp->order[turn]])
            factors_add(&solver->factors, row_of[edge->target], num_odds(solver->odds, mdp, edge));
        if (!factors_end_row(&solver->factors))
            return FALSE;
    }
    return TRUE;
}

static inline void record_visits(CpOptimum *optimum, Solver *solver)
{
    const CpMdp *mdp = solver->mdp;
    g_autofree guint *row_of = g_new(guint, mdp->n_nodes);
    g_autofree guint8 *is_used = g_new(guint8, mdp->n_choices + 1);
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        is_used[choice] = optimum->chosen[mdp->choices[choice].node] == choice;
    if (cp_mdp_number_rows(row_of, mdp, is_used, TRUE) == 0 || !factor_play(solver, row_of, optimum->chosen))
        return;
    Num *visits = nums_new(solver->factors.n_rows);
    num_set_d(&visits[row_of[mdp->start]], 1);
    factors_solve_visits(&solver->factors, visits);
    const Num *start_value = &solver->values[solver->quotient->class_of[mdp->start]];
    const Num *scale = num_sign(start_value) > 0 ? start_value : &solver->values[CP_WIN];
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++)
        if (row_of[node] != CP_NO_INDEX)
            record_regrets(optimum, solver, node, &visits[row_of[node]], scale);
    nums_free(visits, solver->factors.n_rows);
}

static inline CpOptimum *record(Solver *solver)
{
    const CpMdp *mdp = solver->mdp;
    const guint *class_of = solver->quotient->class_of;
    CpOptimum *optimum = g_new(CpOptimum, 1);
    arf_init(optimum->limit);
    arf_init(optimum->estimate);
    num_get_arf(optimum->limit, &solver->limits[class_of[mdp->start]]);
    num_get_arf(optimum->estimate, &solver->values[class_of[mdp->start]]);
    optimum->limits = g_new(double, mdp->n_nodes);
    optimum->values = g_new(double, mdp->n_nodes);
    for (guint node = 0; node < mdp->n_nodes; node++) {
        optimum->limits[node] = num_get_d(&solver->limits[class_of[node]]);
        optimum->values[node] = num_get_d(&solver->values[class_of[node]]);
    }
    optimum->n_policies = solver->n_factorings;
    optimum->chosen = cp_quotient_expand(solver->quotient, solver->policy);
    optimum->stakes = g_new0(double, mdp->n_nodes);
    optimum->regrets = g_new0(double, mdp->n_choices + 1);
    record_visits(optimum, solver);
    return optimum;
}

static inline CpOptimum *find_optimum(const CpQuotient *quotient, const double *hints, slong precision,
                                      const CpControl *control)
{
    const CpMdp *mdp = quotient->mdp;
    if ((mdp->n_edges + 4 * (gsize)mdp->n_nodes) * num_bytes(precision) > ELIMINATION_BYTES)
        return NULL;
    g_autofree guint *policy = g_memdup2(quotient->first_policy, sizeof(guint) * quotient->n_classes);
    num_auto(roundoff);
    num_auto(leniency);
    num_set_d(leniency, -4);
    Solver solver = {
        .quotient = quotient,
        .mdp = mdp,
        .precision = precision,
        .odds = num_odds_table(mdp, precision),
        .policy = policy,
        .values = nums_new(quotient->n_classes),
        .limits = nums_new(quotient->n_classes),
        .scales = nums_new(quotient->n_classes),
        .roundoff = roundoff,
        .leniency = leniency,
    };
    factors_init(&solver.factors, mdp->n_nodes, precision, control);
    num_set_d(&solver.values[CP_WIN], 1);
    num_set_d(&solver.limits[CP_WIN], 1);
    num_mul_2exp(roundoff, &solver.values[CP_WIN], -precision);
    if (hints != NULL)
        follow_hints(&solver, hints);
    CpOptimum *optimum = iterate(&solver) ? record(&solver) : NULL;
    factors_clear(&solver.factors);
    nums_free(solver.odds, mdp->n_edges);
    nums_free(solver.values, quotient->n_classes);
    nums_free(solver.limits, quotient->n_classes);
    nums_free(solver.scales, quotient->n_classes);
    return optimum;
}
