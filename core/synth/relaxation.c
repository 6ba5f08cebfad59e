#include "core/synth/relaxation.h"

#include "core/synth/drift.h"

#define FIRST_PRECISE_PRECISION 128
#define MAX_PRECISION 8192
/* Below this a double's value is mostly its floor. */
#define SMALLEST_FAST_EXPONENT (-500)
/* A limit with fewer good bits says little, and its policy less. */
#define FEWEST_GOOD_BITS 16
#define HARMLESS_BONUS 1e-13

static gsize hint_index(const CpArena *arena, const CpProblem *problem, guint node)
{
    return (gsize)arena->spots[node].place * problem->n_states + arena->spots[node].state;
}

static CpOptimum *solve_fast(const CpRelaxation *relaxation, CpHints *hints)
{
    const CpArena *arena = relaxation->arena;
    const CpProblem *problem = relaxation->problem;
    if (hints == NULL)
        return cp_optimum_fast(relaxation->quotient, NULL, problem->control);
    const gsize count = (gsize)arena->windows->n_places * problem->n_states;
    g_autofree double *guesses = NULL;
    if (hints->count == count && count > 0) {
        guesses = g_new(double, arena->mdp.n_nodes);
        for (guint node = CP_N_SINKS; node < arena->mdp.n_nodes; node++)
            guesses[node] = hints->values[hint_index(arena, problem, node)];
    }
    CpOptimum *optimum = cp_optimum_fast(relaxation->quotient, guesses, problem->control);
    if (optimum == NULL)
        return NULL;
    if (hints->count != count) {
        g_free(hints->values);
        *hints = (CpHints){count, g_new0(double, count)};
    }
    for (guint node = CP_N_SINKS; node < arena->mdp.n_nodes; node++)
        if (arena->spots[node].kind == CP_SPOT_STATE)
            hints->values[hint_index(arena, problem, node)] = optimum->limits[node];
    return optimum;
}

static void take_optimum(CpRelaxation *relaxation, CpOptimum *optimum)
{
    g_clear_pointer(&relaxation->optimum, cp_optimum_free);
    relaxation->optimum = optimum;
    if (optimum != NULL && cp_problem_prefers(relaxation->problem, relaxation->limit, optimum->limit))
        arf_set(relaxation->limit, optimum->limit);
}

gboolean cp_relaxation_sharpen(CpRelaxation *relaxation)
{
    const CpControl *control = relaxation->problem->control;
    while (relaxation->precision < MAX_PRECISION && !cp_control_stopped(control)) {
        const slong precision =
            relaxation->precision == CP_FAST_PRECISION ? FIRST_PRECISE_PRECISION : 4 * relaxation->precision;
        const guint64 cost = (guint64)relaxation->arena->mdp.n_edges * (32 + precision / 8);
        if (cost > relaxation->allowance)
            return FALSE;
        relaxation->precision = precision;
        relaxation->work += cost;
        CpOptimum *optimum = cp_optimum_precise(relaxation->quotient, relaxation->precision, control);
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
        relaxation->quotient->class_of[relaxation->arena->mdp.start] >= CP_N_SINKS &&
        arf_cmpabs_2exp_si(optimum->estimate, SMALLEST_FAST_EXPONENT) < 0;
    return !may_underflow && has_good_bits(optimum, FEWEST_GOOD_BITS);
}

static void solve(CpRelaxation *relaxation, CpHints *hints)
{
    relaxation->precision = CP_FAST_PRECISION;
    relaxation->work += relaxation->arena->mdp.n_edges;
    take_optimum(relaxation, relaxation->problem->fits_doubles ? solve_fast(relaxation, hints) : NULL);
    while (!is_usable(relaxation) && cp_relaxation_sharpen(relaxation))
        continue;
}

/* Whether the bonuses that pay for the drift's bans might outweigh them. */
static gboolean has_costly_bonus(const CpRelaxation *relaxation)
{
    const CpMdp *mdp = &relaxation->arena->mdp;
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        if (mdp->choices[choice].bonus > (relaxation->quotient->is_inner[choice] ? 0 : HARMLESS_BONUS))
            return TRUE;
    return FALSE;
}

/* Solves with the drift's restrictions and, if that may be better, without; and keeps the better. */
static void solve_with_drift(CpRelaxation *relaxation, CpHints *hints)
{
    const CpProblem *problem = relaxation->problem;
    CpArena *arena = relaxation->arena;
    g_autoptr(CpQuotient) restricted = NULL;
    if (arena->has_far_nodes && problem->fits_doubles &&
        cp_drift_restrict(arena, problem->maximise, problem->control)) {
        restricted = cp_quotient_new(&arena->mdp, problem->maximise, problem->control);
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
    cp_drift_lift(arena);
    restricted = relaxation->quotient;
    relaxation->quotient = g_steal_pointer(&plain);
    solve(relaxation, hints);
    if (restricted_optimum != NULL && arf_equal(restricted_limit, relaxation->limit)) {
        take_optimum(relaxation, g_steal_pointer(&restricted_optimum));
        relaxation->precision = MAX_PRECISION;
    }
}

CpRelaxation *cp_relaxation_new(const CpFamily *family, guint margin, CpHints *hints, guint64 allowance)
{
    const CpProblem *problem = family->problem;
    CpRelaxation *relaxation = g_new0(CpRelaxation, 1);
    relaxation->problem = problem;
    relaxation->allowance = allowance;
    arf_init_set_ui(relaxation->limit, problem->maximise ? 1 : 0);
    g_autoptr(CpArena) arena = cp_arena_new(family, margin);
    if (arena != NULL)
        relaxation->quotient = cp_quotient_new(&arena->mdp, problem->maximise, problem->control);
    if (relaxation->quotient == NULL)
        return relaxation;

    const guint *class_of = relaxation->quotient->class_of;
    relaxation->is_perfect = g_new(guint8, arena->mdp.n_nodes);
    for (guint node = 0; node < arena->mdp.n_nodes; node++)
        relaxation->is_perfect[node] = class_of[node] == cp_wanted_sink(problem->maximise);
    relaxation->matters = g_new0(guint8, arena->mdp.n_nodes);
    for (guint node = CP_N_SINKS; node < arena->mdp.n_nodes; node++)
        relaxation->matters[node] =
            cp_arena_has_choice(arena, node) && class_of[node] != cp_wanted_sink(!problem->maximise);
    relaxation->arena = g_steal_pointer(&arena);
    solve_with_drift(relaxation, hints);
    return relaxation;
}

void cp_relaxation_free(CpRelaxation *relaxation)
{
    arf_clear(relaxation->limit);
    g_clear_pointer(&relaxation->optimum, cp_optimum_free);
    g_clear_pointer(&relaxation->quotient, cp_quotient_free);
    g_clear_pointer(&relaxation->arena, cp_arena_free);
    g_free(relaxation->matters);
    g_free(relaxation->is_perfect);
    g_free(relaxation);
}

gboolean cp_relaxation_prospect(arf_t prospect, const CpRelaxation *relaxation)
{
    const CpOptimum *optimum = relaxation->optimum;
    if (optimum == NULL || has_good_bits(optimum, relaxation->problem->resolution))
        return FALSE;
    /* The estimate may err as far as the limit does. */
    arf_mul_2exp_si(prospect, optimum->estimate, 1);
    arf_sub(prospect, prospect, optimum->limit, relaxation->precision, ARF_RND_NEAR);
    return TRUE;
}

double cp_relaxation_far_stake(const CpRelaxation *relaxation)
{
    double stake = 0;
    for (guint node = CP_N_SINKS; relaxation->optimum != NULL && node < relaxation->arena->mdp.n_nodes;
         node++)
        if (relaxation->arena->spots[node].kind == CP_SPOT_ENTRY)
            stake += relaxation->optimum->stakes[node];
    return stake;
}
