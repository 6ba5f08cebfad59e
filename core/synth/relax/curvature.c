/* Let x give the weights of the corners of the cells in which the relaxed policy uses several. We guess each
 * node's value as V + sum of x_j G_j, from the chain at the centre and its derivatives. A member's value is
 * the guess at the start plus the expected sum of the guess's one-step errors. Those are bounded over all x,
 * and their sum by a second MDP. Any V and G would be sound; these make the errors quadratic. */
#include "core/synth/relax/curvature.h"

#include <float.h>
#include <math.h>

#include "core/mdp/markov.h"
#include "core/synth/relax/fit.h"

#define MAX_SLOPES 96
#define MAX_ENTRIES 4000000

typedef struct {
    const CpFamily *family;
    const CpRelaxation *relaxation;
    const CpMdp *mdp;
    double sign;
    guint8 *is_frozen; /* the play ends there, with the relaxation's limit */
    guint *mix_of;     /* of each node, the mixing cell whose corners are its choices, or CP_NO_INDEX */
    guint n_mixes;
    guint first_slope[MAX_SLOPES + 1]; /* of each mixing cell */
    double *values;
    double *slopes; /* [slope * n_nodes + node] */
    double *sizes;  /* of each node, a bound on its guess's terms */
} Guess;

static void freeze(Guess *guess)
{
    const CpQuotient *quotient = guess->relaxation->quotient;
    for (guint node = 0; node < guess->mdp->n_nodes; node++) {
        guess->is_frozen[node] = quotient->class_of[node] < CP_N_SINKS ||
                                 guess->relaxation->optimum->chosen[node] == CP_NO_INDEX ||
                                 cp_relaxed_place(guess->relaxation->relaxed, node)->is_far;
        cp_for_choices (choice, guess->mdp, node)
            guess->is_frozen[node] |= quotient->is_inner[choice];
    }
}

/* CP_NO_INDEX unless the node's choices are exactly the corners of one cell. */
static guint cell_of(const Guess *guess, guint node)
{
    const CpRelaxedMdp *relaxed = guess->relaxation->relaxed;
    if (guess->is_frozen[node] || !cp_relaxed_has_choice(relaxed, node))
        return CP_NO_INDEX;
    const CpPlace *place = cp_relaxed_place(relaxed, node);
    const guint state = relaxed->spots[node].state;
    const guint n_choices = guess->mdp->first_choice[node + 1] - guess->mdp->first_choice[node];
    return place->first_interval == place->last_interval &&
                   n_choices == cp_family_n_corners(guess->family, place->first_interval, state)
               ? place->first_interval * guess->family->problem->n_states + state
               : CP_NO_INDEX;
}

/* Leaving a cell to the relaxation costs its least regret, and giving it slopes about its greatest regret
 * times its width. */
static gboolean is_worth_slopes(const CpFamily *family, const double *regrets, guint cell)
{
    const CpProblem *problem = family->problem;
    const guint interval = cell / problem->n_states, state = cell % problem->n_states;
    const guint least = cp_least_corner(family, regrets, interval, state);
    regrets += cp_problem_first_slot(problem, interval, state);
    double cost = 0;
    for (guint corner = 0; regrets[least] > 0 && corner < cp_problem_n_actions(problem, state); corner++)
        if (cp_family_present(family, interval, state)[corner])
            cost = fmax(cost, regrets[corner] * cp_family_distance(family, interval, state, least, corner));
    return regrets[least] > cost / 2;
}

static gboolean find_mixes(Guess *guess)
{
    const CpMdp *mdp = guess->mdp;
    const CpFamily *family = guess->family;
    g_autofree double *regrets =
        cp_tally(family, guess->relaxation->relaxed, guess->relaxation->optimum->regrets, TRUE);
    const gsize n_cells = (gsize)family->n_intervals * family->problem->n_states;
    g_autofree guint8 *is_judged = g_new0(guint8, n_cells);
    g_autofree guint *mix_of_cell = g_new0(guint, n_cells);
    for (guint node = 0; node < mdp->n_nodes; node++) {
        const guint cell = cell_of(guess, node);
        if (cell != CP_NO_INDEX && !is_judged[cell]) {
            const guint n_slopes =
                guess->first_slope[guess->n_mixes] + mdp->first_choice[node + 1] - mdp->first_choice[node];
            const gboolean has_room = n_slopes <= MAX_SLOPES && (gsize)n_slopes * mdp->n_nodes <= MAX_ENTRIES;
            is_judged[cell] = TRUE;
            mix_of_cell[cell] =
                has_room && is_worth_slopes(family, regrets, cell) ? guess->n_mixes++ : CP_NO_INDEX;
            if (mix_of_cell[cell] != CP_NO_INDEX)
                guess->first_slope[guess->n_mixes] = n_slopes;
        }
        guess->mix_of[node] = cell != CP_NO_INDEX ? mix_of_cell[cell] : CP_NO_INDEX;
    }
    return guess->n_mixes > 0;
}

static double *slope_of(const Guess *guess, guint slope)
{
    return guess->slopes + (gsize)slope * guess->mdp->n_nodes;
}

/* What a slope's corner gains at one visit to the node. */
static double corner_gain(const Guess *guess, guint mix, guint slope, guint node)
{
    if (guess->mix_of[node] != mix)
        return 0;
    const guint choice = guess->mdp->first_choice[node] + slope - guess->first_slope[mix];
    return cp_choice_mean(guess->mdp, choice, guess->values) - guess->values[node];
}

static gboolean solve_centre(Guess *guess)
{
    const CpMdp *mdp = guess->mdp;
    const CpOptimum *optimum = guess->relaxation->optimum;
    g_autofree double *shares = g_new0(double, mdp->n_choices + 1);
    for (guint node = 0; node < mdp->n_nodes; node++) {
        if (guess->is_frozen[node])
            guess->values[node] = optimum->limits[node];
        else if (guess->mix_of[node] == CP_NO_INDEX)
            shares[optimum->chosen[node]] = 1;
        else
            cp_for_choices (choice, mdp, node)
                shares[choice] = 1.0 / (mdp->first_choice[node + 1] - mdp->first_choice[node]);
    }
    const CpControl *control = guess->family->problem->control;
    g_autoptr(CpMarkov) markov = cp_markov_new(mdp, shares, FALSE, control);
    if (markov == NULL)
        return FALSE;
    cp_markov_total(markov, guess->values);
    for (guint node = 0; node < mdp->n_nodes; node++)
        guess->sizes[node] = fabs(guess->values[node]);
    for (guint mix = 0; mix < guess->n_mixes; mix++) {
        for (guint slope = guess->first_slope[mix]; slope < guess->first_slope[mix + 1]; slope++) {
            double *of_node = slope_of(guess, slope);
            for (guint node = 0; node < mdp->n_nodes; node++)
                of_node[node] = corner_gain(guess, mix, slope, node);
            cp_markov_total(markov, of_node);
            for (guint node = 0; node < mdp->n_nodes; node++)
                guess->sizes[node] += fabs(of_node[node]);
        }
    }
    return !cp_control_stopped(control);
}

/* The most that one step by this choice can be better than the guess, rounding errors included. */
static double step_error(const Guess *guess, guint choice)
{
    const CpMdp *mdp = guess->mdp;
    const guint node = mdp->choices[choice].node;
    double error = 0;
    if (guess->mix_of[node] == CP_NO_INDEX)
        error = guess->sign * (cp_choice_mean(mdp, choice, guess->values) - guess->values[node]);
    for (guint mix = 0; mix < guess->n_mixes; mix++) {
        double most = -INFINITY;
        for (guint slope = guess->first_slope[mix]; slope < guess->first_slope[mix + 1]; slope++) {
            const double *of_node = slope_of(guess, slope);
            const double term =
                cp_choice_mean(mdp, choice, of_node) - of_node[node] + corner_gain(guess, mix, slope, node);
            most = MAX(most, guess->sign * term);
        }
        error += most;
    }
    double size = 0;
    guint n_edges = 0;
    cp_for_choices (other, mdp, node) {
        if (other == choice || guess->mix_of[node] != CP_NO_INDEX) {
            size += cp_choice_mean(mdp, other, guess->sizes);
            n_edges = MAX(n_edges, mdp->choices[other + 1].first_edge - mdp->choices[other].first_edge);
        }
    }
    return error + (n_edges + guess->n_mixes + 8) * DBL_EPSILON * (size + guess->sizes[node]) + 1e-200;
}

/* The most that the errors of a play can add up to, or 1 and more if that is not known. */
static double sum_errors(const Guess *guess)
{
    const CpMdp *mdp = guess->mdp;
    g_autofree CpChoice *choices = g_memdup2(mdp->choices, sizeof(CpChoice) * (mdp->n_choices + 1));
    g_autofree CpMdpEdge *edges = g_memdup2(mdp->edges, sizeof(CpMdpEdge) * mdp->n_edges);
    for (guint i = 0; i < mdp->n_edges; i++)
        if (guess->is_frozen[edges[i].target])
            edges[i].target = CP_LOSE;
    for (guint choice = 0; choice < mdp->n_choices; choice++) {
        choices[choice].is_banned = guess->is_frozen[choices[choice].node];
        const double error = choices[choice].is_banned ? 0 : step_error(guess, choice);
        if (!isfinite(error))
            return 1;
        choices[choice].bonus = MAX(error, 0);
    }
    CpMdp errors = *mdp;
    errors.choices = choices;
    errors.edges = edges;
    errors.transient = NULL;
    const CpControl *control = guess->family->problem->control;
    g_autoptr(CpQuotient) quotient = cp_quotient_new(&errors, TRUE, control);
    g_autoptr(CpOptimum) optimum = quotient != NULL ? cp_optimum_fast(quotient, NULL, control) : NULL;
    /* The solver cuts its limits off at 1, which is right only for probabilities. */
    for (guint node = CP_N_SINKS; optimum != NULL && node < mdp->n_nodes; node++)
        if (optimum->limits[node] >= 1)
            return 1;
    return optimum != NULL ? optimum->limits[mdp->start] : 1;
}

static void add_exactly(arf_t sum, double term)
{
    cp_auto_arf(exact);
    arf_set_d(exact, term);
    arf_add(sum, sum, exact, ARF_PREC_EXACT, ARF_RND_DOWN);
}

gboolean cp_curvature_limit(arf_t limit, const CpFamily *family, CpRelaxation *relaxation)
{
    if (relaxation->optimum == NULL || relaxation->precision != CP_FAST_PRECISION)
        return FALSE;
    const CpMdp *mdp = &relaxation->relaxed->mdp;
    g_autofree guint8 *is_frozen = g_new(guint8, mdp->n_nodes);
    g_autofree guint *mix_of = g_new(guint, mdp->n_nodes);
    Guess guess = {.family = family,
                   .relaxation = relaxation,
                   .mdp = mdp,
                   .sign = family->problem->maximise ? 1 : -1,
                   .is_frozen = is_frozen,
                   .mix_of = mix_of};
    freeze(&guess);
    if (is_frozen[mdp->start] || !find_mixes(&guess))
        return FALSE;
    const guint n_slopes = guess.first_slope[guess.n_mixes];
    g_autofree double *values = guess.values = g_new0(double, mdp->n_nodes);
    g_autofree double *sizes = guess.sizes = g_new(double, mdp->n_nodes);
    g_autofree double *slopes = guess.slopes = g_new(double, (gsize)n_slopes * mdp->n_nodes);
    relaxation->work += (guint64)mdp->n_edges * (1 + n_slopes / 16);
    const double errors = solve_centre(&guess) ? sum_errors(&guess) : 1;
    if (errors >= 1)
        return FALSE;

    arf_set_d(limit, values[mdp->start]);
    add_exactly(limit, guess.sign * errors);
    for (guint mix = 0; mix < guess.n_mixes; mix++) {
        double most = -INFINITY;
        for (guint slope = guess.first_slope[mix]; slope < guess.first_slope[mix + 1]; slope++)
            most = MAX(most, guess.sign * slope_of(&guess, slope)[mdp->start]);
        add_exactly(limit, guess.sign * most);
    }
    return arf_is_finite(limit);
}
