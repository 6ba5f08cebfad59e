/* Let x give the weights of the corners of the cells in which the relaxed policy uses several. We guess each
 * node's value as V + sum of x_j G_j, from the chain at the centre and its derivatives. A member's value is
 * the guess at the start plus the expected sum of the guess's one-step errors. Those are bounded over all x,
 * and their sum by a second MDP. Any V and G would be sound; these make the errors quadratic.
 *
 * For an average, that is the guess at the bias, and the average itself is guessed as g + sum of x_j g_j. A
 * member's average passes it by at most the greatest one-step error over the step's duration. */
#include "core/synth/relax/curvature.h"

#include <float.h>
#include <math.h>

#include "core/mdp/markov.h"
#include "core/synth/relax/fit.h"

#define MAX_SLOPES 96
#define MAX_ENTRIES 4000000
/* Under min, an infinite limit is lowered to this many times that of the start. */
#define FOR_INFINITY 1024
#define SLIGHT_DISCOUNT 1e-12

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
    gboolean is_average;
    double average, average_slopes[MAX_SLOPES], average_size; /* all 0 for any other measure */
} Guess;

/* Of each choice, whether it stays in an end component that the guess must keep out of. */
static guint8 *mark_inner_choices(const Guess *guess)
{
    const CpMdp *mdp = guess->mdp;
    if (guess->relaxation->quotient != NULL)
        return g_memdup2(guess->relaxation->quotient->is_inner, mdp->n_choices + 1);
    guint8 *is_inner = memset(g_malloc(mdp->n_choices + 1), !guess->is_average, mdp->n_choices + 1);
    g_autofree guint *group_of = g_new(guint, mdp->n_nodes);
    g_auto(CpMdpGraph) graph;
    cp_mdp_graph_init(&graph, mdp);
    cp_end_components(group_of, is_inner, &graph.choices, guess->family->problem->control);
    return is_inner;
}

/* FALSE where nothing is left to guess, or an average would have to stop. */
static gboolean freeze(Guess *guess)
{
    const CpMdp *mdp = guess->mdp;
    const CpQuotient *quotient = guess->relaxation->quotient;
    const CpOptimum *optimum = guess->relaxation->optimum;
    g_autofree guint8 *is_inner = mark_inner_choices(guess);
    for (guint node = 0; node < mdp->n_nodes; node++) {
        guess->is_frozen[node] = (quotient != NULL && quotient->class_of[node] < CP_N_SINKS) ||
                                 optimum->chosen[node] == CP_NO_INDEX || isinf(optimum->limits[node]) ||
                                 cp_relaxed_place(guess->relaxation->relaxed, node)->is_far;
        cp_for_choices (choice, mdp, node)
            guess->is_frozen[node] |= is_inner[choice];
    }
    for (guint edge = 0; guess->is_average && edge < mdp->n_edges; edge++)
        if (guess->is_frozen[mdp->edges[edge].target])
            return FALSE;
    return !guess->is_frozen[mdp->start];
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

/* What one step by a choice gains on the guess at the centre. */
static double advantage(const Guess *guess, guint choice)
{
    const CpChoice *details = &guess->mdp->choices[choice];
    return cp_choice_mean(guess->mdp, choice, guess->values) - guess->values[details->node] +
           (details->earning - guess->average * details->duration);
}

/* What a slope's corner gains at one visit to the node. */
static double corner_gain(const Guess *guess, guint mix, guint slope, guint node)
{
    if (guess->mix_of[node] != mix)
        return 0;
    return advantage(guess, guess->mdp->first_choice[node] + slope - guess->first_slope[mix]);
}

/* The chain at the centre. For an average it stops at one node, and `times` holds how long it takes to. */
typedef struct {
    const CpMdp *mdp;
    double *shares, *stopping_shares;
    CpMarkov *markov;
    guint stop;
    double *times, cycle_time;
} Centre;

static void centre_clear(Centre *centre)
{
    g_clear_pointer(&centre->markov, cp_markov_free);
    g_free(centre->shares);
    g_free(centre->stopping_shares);
    g_free(centre->times);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Centre, centre_clear)

/* Turns what each visit earns into totals up to the stop. Returns the total from the stop back to it. */
static double total_of_cycle(const Centre *centre, double *of_node)
{
    double total = of_node[centre->stop];
    of_node[centre->stop] = 0;
    cp_markov_total(centre->markov, of_node);
    cp_for_choices (choice, centre->mdp, centre->stop)
        total += centre->shares[choice] * cp_choice_mean(centre->mdp, choice, of_node);
    return total;
}

/* Turns what each visit earns into totals or biases. Returns the average, or 0 for any other measure. */
static double solve_for(const Centre *centre, double *of_node)
{
    if (centre->times == NULL) {
        cp_markov_total(centre->markov, of_node);
        return 0;
    }
    const double average = total_of_cycle(centre, of_node) / centre->cycle_time;
    for (guint node = CP_N_SINKS; node < centre->mdp->n_nodes; node++)
        of_node[node] -= average * centre->times[node];
    return average;
}

/* Stops at the node that is visited most. */
static void find_cycle(Centre *centre, double rate, const CpControl *control)
{
    const CpMdp *mdp = centre->mdp;
    g_autoptr(CpMarkov) endless = cp_markov_new(mdp, centre->shares, rate, TRUE, control);
    if (endless == NULL)
        return;
    g_autofree double *visits = cp_markov_visits(endless);
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++)
        if (visits[node] > visits[centre->stop])
            centre->stop = node;
    centre->stopping_shares = g_new0(double, mdp->n_choices + 1);
    centre->times = g_new0(double, mdp->n_nodes);
    for (guint choice = 0; choice < mdp->n_choices; choice++) {
        const guint node = mdp->choices[choice].node;
        centre->stopping_shares[choice] = node == centre->stop ? 0 : centre->shares[choice];
        centre->times[node] += centre->shares[choice] * mdp->choices[choice].duration;
    }
    centre->markov = cp_markov_new(mdp, centre->stopping_shares, 0, FALSE, control);
    if (centre->markov != NULL)
        centre->cycle_time = total_of_cycle(centre, centre->times);
}

static gboolean solve_centre(Guess *guess)
{
    const CpMdp *mdp = guess->mdp;
    const CpOptimum *optimum = guess->relaxation->optimum;
    g_auto(Centre) centre = {mdp, .shares = g_new0(double, mdp->n_choices + 1)};
    for (guint node = 0; node < mdp->n_nodes; node++) {
        if (guess->is_frozen[node]) {
            const gboolean is_lowered = guess->sign < 0 && optimum->limits[node] == INFINITY;
            guess->values[node] =
                is_lowered ? FOR_INFINITY * optimum->limits[mdp->start] : optimum->limits[node];
            continue;
        }
        cp_for_choices (choice, mdp, node) {
            centre.shares[choice] = guess->mix_of[node] == CP_NO_INDEX
                                        ? choice == optimum->chosen[node]
                                        : 1.0 / (mdp->first_choice[node + 1] - mdp->first_choice[node]);
            guess->values[node] += centre.shares[choice] * mdp->choices[choice].earning;
        }
    }
    const CpControl *control = guess->family->problem->control;
    if (guess->is_average)
        find_cycle(&centre, SLIGHT_DISCOUNT / guess->relaxation->relaxed->prices->longest_step, control);
    else
        centre.markov = cp_markov_new(mdp, centre.shares, 0, FALSE, control);
    if (centre.markov == NULL)
        return FALSE;
    guess->average = solve_for(&centre, guess->values);
    guess->average_size = fabs(guess->average);
    for (guint node = 0; node < mdp->n_nodes; node++)
        guess->sizes[node] = fabs(guess->values[node]);
    for (guint mix = 0; mix < guess->n_mixes; mix++) {
        for (guint slope = guess->first_slope[mix]; slope < guess->first_slope[mix + 1]; slope++) {
            double *of_node = slope_of(guess, slope);
            for (guint node = 0; node < mdp->n_nodes; node++)
                of_node[node] = corner_gain(guess, mix, slope, node);
            guess->average_slopes[slope] = solve_for(&centre, of_node);
            guess->average_size += fabs(guess->average_slopes[slope]);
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
        error = guess->sign * advantage(guess, choice);
    for (guint mix = 0; mix < guess->n_mixes; mix++) {
        double most = -INFINITY;
        for (guint slope = guess->first_slope[mix]; slope < guess->first_slope[mix + 1]; slope++) {
            const double *of_node = slope_of(guess, slope);
            const double term = cp_choice_mean(mdp, choice, of_node) - of_node[node] +
                                corner_gain(guess, mix, slope, node) -
                                guess->average_slopes[slope] * mdp->choices[choice].duration;
            most = MAX(most, guess->sign * term);
        }
        error += most;
    }
    double size = 0;
    guint n_edges = 0;
    cp_for_choices (other, mdp, node) {
        if (other == choice || guess->mix_of[node] != CP_NO_INDEX) {
            size += cp_choice_mean(mdp, other, guess->sizes) + fabs(mdp->choices[other].earning) +
                    guess->average_size * mdp->choices[other].duration;
            n_edges = MAX(n_edges, mdp->choices[other + 1].first_edge - mdp->choices[other].first_edge);
        }
    }
    return error + (n_edges + guess->n_mixes + 12) * DBL_EPSILON * (size + guess->sizes[node]) + 1e-200;
}

/* The most that they can add to an average. */
static double rate_errors(const Guess *guess)
{
    double most = 0;
    for (guint choice = 0; choice < guess->mdp->n_choices; choice++) {
        const double rate = step_error(guess, choice) / guess->mdp->choices[choice].duration;
        if (!isfinite(rate))
            return INFINITY;
        most = MAX(most, rate * (1 + 4 * DBL_EPSILON));
    }
    return most;
}

/* The most that the errors of a play can add up to; infinity if that is not known. */
static double sum_errors(const Guess *guess)
{
    const CpMdp *mdp = guess->mdp;
    /* The solver cuts its limits off at 1, so errors are counted in a unit that makes 1 useless anyway. */
    int exponent = 0;
    if (guess->relaxation->relaxed->prices != NULL)
        frexp(fmin(guess->sizes[mdp->start], 1e100), &exponent);
    g_autofree CpChoice *choices = g_memdup2(mdp->choices, sizeof(CpChoice) * (mdp->n_choices + 1));
    g_autofree CpMdpEdge *edges = g_memdup2(mdp->edges, sizeof(CpMdpEdge) * mdp->n_edges);
    for (guint i = 0; i < mdp->n_edges; i++)
        if (guess->is_frozen[edges[i].target])
            edges[i].target = CP_LOSE;
    for (guint choice = 0; choice < mdp->n_choices; choice++) {
        choices[choice].is_banned = guess->is_frozen[choices[choice].node];
        const double error = choices[choice].is_banned ? 0 : step_error(guess, choice);
        if (!isfinite(error))
            return INFINITY;
        choices[choice].bonus = ldexp(MAX(error, 0), -exponent);
    }
    CpMdp errors = *mdp;
    errors.choices = choices;
    errors.edges = edges;
    errors.transient = NULL;
    const CpControl *control = guess->family->problem->control;
    g_autoptr(CpQuotient) quotient = cp_quotient_new(&errors, TRUE, control);
    g_autoptr(CpOptimum) optimum = quotient != NULL ? cp_optimum_fast(quotient, NULL, control) : NULL;
    for (guint node = CP_N_SINKS; optimum != NULL && node < mdp->n_nodes; node++)
        if (optimum->limits[node] >= 1)
            return INFINITY;
    return optimum != NULL ? ldexp(optimum->limits[mdp->start], exponent) : INFINITY;
}

static void add_exactly(arf_t sum, double term)
{
    cp_auto_arf(exact);
    arf_set_d(exact, term);
    arf_add(sum, sum, exact, ARF_PREC_EXACT, ARF_RND_DOWN);
}

gboolean cp_curvature_limit(arf_t limit, const CpFamily *family, CpRelaxation *relaxation)
{
    if (relaxation->optimum == NULL || relaxation->precision != CP_FAST_PRECISION ||
        !cp_relaxed_fits_doubles(relaxation->relaxed) || !arf_is_finite(relaxation->optimum->limit) ||
        (relaxation->relaxed->prices != NULL && relaxation->relaxed->prices->is_unbounded))
        return FALSE;
    const CpMdp *mdp = &relaxation->relaxed->mdp;
    g_autofree guint8 *is_frozen = g_new(guint8, mdp->n_nodes);
    g_autofree guint *mix_of = g_new(guint, mdp->n_nodes);
    Guess guess = {.family = family,
                   .relaxation = relaxation,
                   .mdp = mdp,
                   .sign = family->problem->maximise ? 1 : -1,
                   .is_frozen = is_frozen,
                   .mix_of = mix_of,
                   .is_average = family->problem->question->measure == CP_MEASURE_AVERAGE};
    if (!freeze(&guess) || !find_mixes(&guess))
        return FALSE;
    const guint n_slopes = guess.first_slope[guess.n_mixes];
    g_autofree double *values = guess.values = g_new0(double, mdp->n_nodes);
    g_autofree double *sizes = guess.sizes = g_new(double, mdp->n_nodes);
    g_autofree double *slopes = guess.slopes = g_new(double, (gsize)n_slopes * mdp->n_nodes);
    relaxation->work += (guint64)mdp->n_edges * (1 + n_slopes / 16);
    const double errors = !solve_centre(&guess) ? INFINITY
                          : guess.is_average    ? rate_errors(&guess)
                                                : sum_errors(&guess);
    if (!isfinite(errors))
        return FALSE;

    arf_set_d(limit, guess.is_average ? guess.average : values[mdp->start]);
    add_exactly(limit, guess.sign * errors);
    for (guint mix = 0; mix < guess.n_mixes; mix++) {
        double most = -INFINITY;
        for (guint slope = guess.first_slope[mix]; slope < guess.first_slope[mix + 1]; slope++)
            most = MAX(most, guess.sign * (guess.is_average ? guess.average_slopes[slope]
                                                            : slope_of(&guess, slope)[mdp->start]));
        add_exactly(limit, guess.sign * most);
    }
    return arf_is_finite(limit);
}
