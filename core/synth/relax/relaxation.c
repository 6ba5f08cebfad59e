#include "core/synth/relax/relaxation.h"

#include <math.h>

#include "core/synth/relax/drift.h"

#define FIRST_PRECISE_PRECISION 128
#define MAX_PRECISION 8192
/* Below this a double's value is mostly its floor. */
#define SMALLEST_FAST_EXPONENT (-500)
/* A limit with fewer good bits says little, and its policy less. */
#define FEWEST_GOOD_BITS 16
#define MANY_GOOD_BITS 31
#define HARMLESS_BONUS 1e-13
/* Values that differ by this share are level. */
#define LEVEL 1e-11
#define MAX_MERGES 6
#define SMALL_FAR_STAKE 1e-12
/* What doubles can usually prove of an MDP in fractions, and what that costs against one in doubles. */
#define FIRST_FINITE_BITS 36
#define FINITE_WEIGHT 6
#define MOST_EXACT_WORK 2000000

static gsize hint_index(const CpRelaxedMdp *relaxed, const CpProblem *problem, guint node)
{
    return (gsize)relaxed->spots[node].place * problem->n_states + relaxed->spots[node].state;
}

static CpOptimum *solve_fast(const CpRelaxation *relaxation, CpHints *hints)
{
    const CpRelaxedMdp *relaxed = relaxation->relaxed;
    const CpProblem *problem = relaxation->problem;
    if (hints == NULL)
        return cp_optimum_fast(relaxation->quotient, NULL, problem->control);
    const gsize count = (gsize)relaxed->windows->n_places * problem->n_states;
    g_autofree double *guesses = NULL;
    if (hints->count == count && count > 0) {
        guesses = g_new(double, relaxed->mdp.n_nodes);
        for (guint node = CP_N_SINKS; node < relaxed->mdp.n_nodes; node++)
            guesses[node] = hints->values[hint_index(relaxed, problem, node)];
    }
    CpOptimum *optimum = cp_optimum_fast(relaxation->quotient, guesses, problem->control);
    if (optimum == NULL)
        return NULL;
    if (hints->count != count) {
        g_free(hints->values);
        *hints = (CpHints){count, g_new0(double, count)};
    }
    for (guint node = CP_N_SINKS; node < relaxed->mdp.n_nodes; node++)
        if (relaxed->spots[node].kind == CP_SPOT_STATE)
            hints->values[hint_index(relaxed, problem, node)] = optimum->values[node];
    return optimum;
}

/* `optimum` may be NULL. */
static guint64 optimum_work(const CpRelaxation *relaxation, const CpOptimum *optimum)
{
    const guint64 weight = relaxation->precision == CP_FAST_PRECISION ? 1 : 24 + relaxation->precision / 16;
    return relaxation->relaxed->mdp.n_edges * weight * (optimum != NULL ? 3 + optimum->n_policies : 9) / 6;
}

static void take_optimum(CpRelaxation *relaxation, CpOptimum *optimum)
{
    g_clear_pointer(&relaxation->optimum, cp_optimum_free);
    relaxation->optimum = optimum;
    if (optimum != NULL && cp_problem_prefers(relaxation->problem, relaxation->limit, optimum->limit))
        arf_set(relaxation->limit, optimum->limit);
}

static gboolean has_sound_prices(const CpRelaxation *relaxation)
{
    return relaxation->relaxed->prices == NULL || !relaxation->relaxed->prices->is_unbounded;
}

static gboolean solve_finite(CpRelaxation *relaxation, slong bits, gsize exact_work)
{
    const CpProblem *problem = relaxation->problem;
    cp_auto_value(value);
    CpOptimum *optimum =
        cp_relaxed_optimum(&value, relaxation->relaxed, relaxation->finite, bits, exact_work);
    relaxation->work += FINITE_WEIGHT * optimum_work(relaxation, optimum);
    if (optimum == NULL)
        return FALSE;
    if (has_sound_prices(relaxation))
        relaxation->misses_threshold |= !problem->optimise && cp_problem_value_misses(problem, &value);
    else
        cp_problem_extreme(optimum->limit, problem, TRUE);
    take_optimum(relaxation, optimum);
    return TRUE;
}

gboolean cp_relaxation_sharpen(CpRelaxation *relaxation)
{
    if (relaxation->finite != NULL) {
        const gboolean is_first = relaxation->precision == CP_FAST_PRECISION;
        relaxation->precision = FIRST_PRECISE_PRECISION;
        return is_first && solve_finite(relaxation, relaxation->problem->resolution + 8,
                                        MIN(relaxation->allowance, MOST_EXACT_WORK));
    }
    const CpControl *control = relaxation->problem->control;
    while (relaxation->precision < MAX_PRECISION && !cp_control_stopped(control)) {
        const slong precision =
            relaxation->precision == CP_FAST_PRECISION ? FIRST_PRECISE_PRECISION : 4 * relaxation->precision;
        const guint64 cost = (guint64)relaxation->relaxed->mdp.n_edges * (32 + precision / 8);
        if (cost > relaxation->allowance)
            return FALSE;
        relaxation->precision = precision;

        CpOptimum *optimum = cp_optimum_precise(relaxation->quotient, relaxation->precision, control);
        relaxation->work += optimum_work(relaxation, optimum);
        if (optimum != NULL) {
            take_optimum(relaxation, optimum);
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean has_good_bits(const CpOptimum *optimum, slong bits)
{
    cp_auto_arf(doubt);
    arf_sub(doubt, optimum->limit, optimum->estimate, 32, ARF_RND_UP);
    arf_mul_2exp_si(doubt, doubt, bits);
    /* A bonus can take the estimate below 0, where the limit stops. */
    return arf_cmpabs(doubt, optimum->estimate) <= 0 || arf_sgn(optimum->estimate) < 0;
}

static gboolean is_usable(const CpRelaxation *relaxation)
{
    const CpOptimum *optimum = relaxation->optimum;
    if (optimum == NULL)
        return FALSE;
    const gboolean may_underflow =
        relaxation->precision == CP_FAST_PRECISION &&
        relaxation->quotient->class_of[relaxation->relaxed->mdp.start] >= CP_N_SINKS &&
        arf_cmpabs_2exp_si(optimum->estimate, SMALLEST_FAST_EXPONENT) < 0;
    return !may_underflow && has_good_bits(optimum, FEWEST_GOOD_BITS);
}

static guint8 *mark_level_choices(const CpQuotient *quotient, const double *values)
{
    const CpMdp *mdp = quotient->mdp;
    guint8 *is_level = g_new(guint8, mdp->n_choices + 1);
    for (guint choice = 0; choice < mdp->n_choices; choice++) {
        const CpChoice *details = &mdp->choices[choice];
        const double value = values[details->node];
        is_level[choice] =
            !details->is_banned && details->bonus == 0 && quotient->class_of[details->node] >= CP_N_SINKS;
        cp_for_edges (edge, mdp, choice)
            is_level[choice] &= quotient->class_of[edge->target] >= CP_N_SINKS &&
                                fabs(values[edge->target] - value) < LEVEL * value;
    }
    return is_level;
}

/* Merging can close a loop that the player need never leave. That belongs to the plateau too. */
static CpQuotient *merge_level(const CpQuotient *quotient, guint8 *is_level, const CpControl *control)
{
    for (guint i = 0; i < MAX_MERGES; i++) {
        g_autoptr(CpQuotient) merged =
            cp_quotient_new_merged(quotient->mdp, quotient->maximise, is_level, control);
        gboolean has_loop = FALSE;
        for (guint node = CP_N_SINKS; merged != NULL && node < quotient->mdp->n_nodes; node++)
            if (quotient->class_of[node] >= CP_N_SINKS && merged->settling[node] != CP_NO_INDEX)
                has_loop = is_level[merged->settling[node]] = TRUE;
        if (!has_loop)
            return g_steal_pointer(&merged);
    }
    return NULL;
}

/* Where a drift can hold the play for an exponentially long time, the slack of all its steps swamps the
 * limit. But the values there are level, so the whole plateau can be one class, in which steps are free. */
static void merge_plateaus(CpRelaxation *relaxation)
{
    const CpQuotient *quotient = relaxation->quotient;
    const CpControl *control = relaxation->problem->control;
    for (guint i = 0; i < MAX_MERGES && !has_good_bits(relaxation->optimum, MANY_GOOD_BITS); i++) {
        g_autofree guint8 *is_level = mark_level_choices(quotient, relaxation->optimum->values);
        if (memchr(is_level, TRUE, quotient->mdp->n_choices) == NULL)
            return;
        g_autoptr(CpQuotient) merged = merge_level(quotient, is_level, control);
        g_autoptr(CpOptimum) optimum =
            merged != NULL ? cp_optimum_fast(merged, relaxation->optimum->values, control) : NULL;
        if (optimum == NULL ||
            cp_problem_prefers(relaxation->problem, optimum->limit, relaxation->optimum->limit))
            return;
        relaxation->work += optimum_work(relaxation, optimum);
        /* Merging may gain a little by itself, which more precision would take back. */
        const double start_value = relaxation->optimum->values[quotient->mdp->start];
        if (fabs(optimum->values[quotient->mdp->start] - start_value) < 16 * LEVEL * start_value) {
            arf_set(optimum->estimate, relaxation->optimum->estimate);
            cp_optimum_swap_policies(optimum, relaxation->optimum);
        }
        take_optimum(relaxation, g_steal_pointer(&optimum));
    }
}

static void solve(CpRelaxation *relaxation, CpHints *hints)
{
    relaxation->precision = CP_FAST_PRECISION;

    take_optimum(relaxation, relaxation->problem->fits_doubles ? solve_fast(relaxation, hints) : NULL);
    relaxation->work += optimum_work(relaxation, relaxation->optimum);
    if (relaxation->optimum != NULL)
        merge_plateaus(relaxation);
    while (!is_usable(relaxation) && cp_relaxation_sharpen(relaxation))
        continue;
}

/* Whether the bonuses that pay for the drift's bans might outweigh them. */
static gboolean has_costly_bonus(const CpRelaxation *relaxation)
{
    const CpMdp *mdp = &relaxation->relaxed->mdp;
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        if (mdp->choices[choice].bonus > (relaxation->quotient->is_inner[choice] ? 0 : HARMLESS_BONUS))
            return TRUE;
    return FALSE;
}

/* Solves with the drift's restrictions and, if that may be better, without; and keeps the better. */
static void solve_with_drift(CpRelaxation *relaxation, CpHints *hints)
{
    const CpProblem *problem = relaxation->problem;
    CpRelaxedMdp *relaxed = relaxation->relaxed;
    g_autoptr(CpQuotient) restricted = NULL;
    if (relaxed->has_far_nodes && problem->fits_doubles &&
        cp_drift_restrict(relaxed, problem->maximise, problem->control)) {
        restricted = cp_quotient_new(&relaxed->mdp, problem->maximise, problem->control);
        if (restricted == NULL)
            return;
    }
    if (restricted == NULL) {
        solve(relaxation, hints);
        return;
    }
    g_autoptr(CpQuotient) plain = relaxation->quotient;
    relaxation->quotient = g_steal_pointer(&restricted);
    solve(relaxation, hints);
    if (!has_costly_bonus(relaxation))
        return;

    cp_auto_arf(restricted_limit);
    arf_set(restricted_limit, relaxation->limit);
    g_autoptr(CpOptimum) restricted_optimum = g_steal_pointer(&relaxation->optimum);
    cp_drift_lift(relaxed);
    restricted = relaxation->quotient;
    relaxation->quotient = g_steal_pointer(&plain);
    solve(relaxation, hints);
    if (restricted_optimum != NULL && arf_equal(restricted_limit, relaxation->limit)) {
        take_optimum(relaxation, g_steal_pointer(&restricted_optimum));
        relaxation->precision = MAX_PRECISION;
    }
}

static void take_in_fractions(CpRelaxation *relaxation, CpRelaxedMdp *relaxed)
{
    relaxation->relaxed = relaxed;
    relaxation->finite = cp_relaxed_finite(relaxed);
    relaxation->matters = g_new0(guint8, relaxed->mdp.n_nodes);
    for (guint node = CP_N_SINKS; node < relaxed->mdp.n_nodes; node++)
        relaxation->matters[node] = cp_relaxed_has_choice(relaxed, node);
    relaxation->precision = CP_FAST_PRECISION;
    solve_finite(relaxation, FIRST_FINITE_BITS, 0);
}

CpRelaxation *cp_relaxation_new(const CpFamily *family, guint margin, CpHints *hints, guint64 allowance)
{
    const CpProblem *problem = family->problem;
    CpRelaxation *relaxation = g_new0(CpRelaxation, 1);
    relaxation->problem = problem;
    relaxation->allowance = allowance;
    arf_init(relaxation->limit);
    cp_problem_extreme(relaxation->limit, problem, TRUE);
    g_autoptr(CpRelaxedMdp) relaxed = cp_relaxed_new(family, margin);
    if (relaxed == NULL)
        return relaxation;
    if (problem->question->measure != CP_MEASURE_REACH) {
        take_in_fractions(relaxation, g_steal_pointer(&relaxed));
        return relaxation;
    }
    relaxation->quotient = cp_quotient_new(&relaxed->mdp, problem->maximise, problem->control);
    if (relaxation->quotient == NULL)
        return relaxation;

    const guint *class_of = relaxation->quotient->class_of;
    relaxation->is_perfect = g_new(guint8, relaxed->mdp.n_nodes);
    for (guint node = 0; node < relaxed->mdp.n_nodes; node++)
        relaxation->is_perfect[node] = class_of[node] == cp_wanted_sink(problem->maximise);
    relaxation->matters = g_new0(guint8, relaxed->mdp.n_nodes);
    for (guint node = CP_N_SINKS; node < relaxed->mdp.n_nodes; node++)
        relaxation->matters[node] =
            cp_relaxed_has_choice(relaxed, node) && class_of[node] != cp_wanted_sink(!problem->maximise);
    relaxation->relaxed = g_steal_pointer(&relaxed);
    solve_with_drift(relaxation, hints);
    return relaxation;
}

void cp_relaxation_free(CpRelaxation *relaxation)
{
    arf_clear(relaxation->limit);
    g_clear_pointer(&relaxation->optimum, cp_optimum_free);
    g_clear_pointer(&relaxation->quotient, cp_quotient_free);
    g_clear_pointer(&relaxation->finite, cp_finite_free);
    g_clear_pointer(&relaxation->relaxed, cp_relaxed_free);
    g_free(relaxation->matters);
    g_free(relaxation->is_perfect);
    g_free(relaxation);
}

gboolean cp_relaxation_prospect(arf_t prospect, const CpRelaxation *relaxation)
{
    const CpOptimum *optimum = relaxation->optimum;
    if (optimum != NULL && relaxation->finite != NULL) {
        arf_set(prospect, optimum->estimate);
        return has_sound_prices(relaxation);
    }
    if (optimum == NULL || has_good_bits(optimum, relaxation->problem->resolution))
        return FALSE;
    /* The estimate may err as far as the limit does. */
    arf_mul_2exp_si(prospect, optimum->estimate, 1);
    arf_sub(prospect, prospect, optimum->limit, relaxation->precision, ARF_RND_NEAR);
    return TRUE;
}

gboolean cp_relaxation_rests_on_far(const CpRelaxation *relaxation)
{
    double stake = 0;
    for (guint node = CP_N_SINKS; relaxation->optimum != NULL && node < relaxation->relaxed->mdp.n_nodes;
         node++)
        if (relaxation->relaxed->spots[node].kind == CP_SPOT_ENTRY)
            stake += relaxation->optimum->stakes[node];
    /* A minimiser goes there for a value of 0, which has no stake. */
    return relaxation->optimum == NULL ||
           stake > (relaxation->problem->maximise && relaxation->finite == NULL ? SMALL_FAR_STAKE : 0);
}
