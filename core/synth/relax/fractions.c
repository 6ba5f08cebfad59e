/* The solver wants every step to last and, under a discount, to leak. The ways into and out of a far stretch
 * do neither, so each borrows a little of both from the step that leads to it. That changes no value of a
 * state. */
#include "core/synth/relax/fractions.h"

#include <math.h>

#include "core/synth/relax/appraisal.h"

/* A drift can hold a play for so long that the solver needs thousands of bits. Dividing the family is then
 * the quicker way, all the more where the windows are wider than they need be. */
#define LEAST_SECONDS 3.0
#define SECONDS_FOR_AN_EDGE 2e-4
#define WIDENED_HASTE 10

typedef struct {
    const CpRelaxedMdp *relaxed;
    CpFinite *finite;
    fmpq_t lent_duration, lent_survival;
    fmpq *weights;
    guint *targets;
} Translation;

static void add_choice(Translation *translation, guint choice)
{
    const CpRelaxedMdp *relaxed = translation->relaxed;
    const gboolean is_discounted = relaxed->problem->question->is_discounted;
    const CpPrice *price = cp_price_of(relaxed->prices, choice);
    cp_auto_fmpq(duration);
    fmpq_set(duration, price != NULL ? price->duration : translation->lent_duration);
    guint n_edges = 0;
    cp_for_edges (edge, &relaxed->mdp, choice) {
        if (is_discounted && edge->target < CP_N_SINKS)
            continue;
        fmpq *weight = &translation->weights[n_edges];
        translation->targets[n_edges++] = edge->target;
        cp_fmpq_set_double(weight, edge->weight);
        if (edge->exact != NULL)
            fmpq_mul(weight, weight, edge->exact);
        if (price == NULL) {
            fmpq_mul(weight, weight, translation->lent_survival);
        } else if (edge->target >= CP_N_SINKS && relaxed->spots[edge->target].kind != CP_SPOT_STATE) {
            fmpq_submul(duration, weight, translation->lent_duration);
            fmpq_div(weight, weight, translation->lent_survival);
        }
    }
    const guint move = cp_finite_add_move(translation->finite, translation->weights, n_edges,
                                          price != NULL ? price->earning : NULL, duration, choice);
    cp_finite_add_choice(translation->finite, move, translation->targets);
}

/* Half of the shortest step, and the survival halfway from the greatest to 1. */
static void find_loans(Translation *translation)
{
    const CpPrices *prices = translation->relaxed->prices;
    fmpq_one(translation->lent_duration);
    fmpq_set_si(translation->lent_survival, prices == NULL || !prices->problem->question->is_discounted, 1);
    if (prices == NULL)
        return;
    g_autoptr(GList) tariffs = g_hash_table_get_values(prices->tariffs);
    for (const GList *link = tariffs; link != NULL; link = link->next) {
        const CpStepWorth *worth = &((const CpTariff *)link->data)->worth;
        if (fmpq_cmp(worth->duration, translation->lent_duration) < 0)
            fmpq_set(translation->lent_duration, worth->duration);
        if (fmpq_cmp(worth->survival, translation->lent_survival) > 0)
            fmpq_set(translation->lent_survival, worth->survival);
    }
    fmpq_div_2exp(translation->lent_duration, translation->lent_duration, 1);
    fmpq_add_ui(translation->lent_survival, translation->lent_survival, 1);
    fmpq_div_2exp(translation->lent_survival, translation->lent_survival, 1);
}

CpFinite *cp_relaxed_finite(const CpRelaxedMdp *relaxed)
{
    const CpMdp *mdp = &relaxed->mdp;
    guint widest = 1;
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        widest = MAX(widest, mdp->choices[choice + 1].first_edge - mdp->choices[choice].first_edge);
    g_autofree guint *targets = g_new(guint, widest);
    Translation translation = {relaxed, cp_finite_new(), .weights = _fmpq_vec_init(widest),
                               .targets = targets};
    fmpq_init(translation.lent_duration);
    fmpq_init(translation.lent_survival);
    find_loans(&translation);
    for (guint node = 0; node < mdp->n_nodes; node++) {
        cp_finite_add_node(translation.finite);
        cp_for_choices (choice, mdp, node)
            add_choice(&translation, choice);
    }
    if (relaxed->problem->question->measure == CP_MEASURE_AVOID)
        cp_finite_set_payoff(translation.finite, CP_LOSE, translation.lent_survival);
    else if (cp_question_must_arrive(relaxed->problem->question))
        cp_finite_set_infinite(translation.finite, CP_LOSE);
    fmpq_clear(translation.lent_duration);
    fmpq_clear(translation.lent_survival);
    _fmpq_vec_clear(translation.weights, widest);
    return translation.finite;
}

static CpFiniteMeasure finite_measure(const CpProblem *problem)
{
    const CpMeasure measure = problem->question->measure;
    return measure == CP_MEASURE_AVOID                  ? CP_FINITE_AVOID
           : measure == CP_MEASURE_AVERAGE              ? CP_FINITE_AVERAGE
           : cp_question_must_arrive(problem->question) ? CP_FINITE_UNTIL
                                                        : CP_FINITE_TOTAL;
}

static void follow_policy(CpOptimum *optimum, const CpRelaxedMdp *relaxed)
{
    const CpMdp *mdp = &relaxed->mdp;
    g_autofree double *shares = g_new0(double, mdp->n_choices + 1);
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++)
        shares[optimum->chosen[node]] = 1;
    optimum->stakes = g_new0(double, mdp->n_nodes);
    optimum->regrets = cp_appraise_regrets(relaxed, shares, optimum->stakes);
    if (optimum->regrets == NULL)
        optimum->regrets = g_new0(double, mdp->n_choices + 1);
    /* The policy is optimal, whatever doubles make of it; and of choices that tie, only it is known to be. */
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        optimum->regrets[choice] =
            shares[choice] > 0
                ? 0
                : optimum->regrets[choice] + CP_TIE_BREAK * optimum->stakes[mdp->choices[choice].node];
}

/* What they borrowed is in their own values, but they are worth just what they lead to. */
static void repay_loans(double *limits, const CpRelaxedMdp *relaxed)
{
    const CpMdp *mdp = &relaxed->mdp;
    const gboolean maximise = relaxed->problem->maximise;
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++) {
        if (relaxed->spots[node].kind == CP_SPOT_STATE)
            continue;
        limits[node] = maximise ? -INFINITY : INFINITY;
        cp_for_choices (choice, mdp, node)
            limits[node] = (maximise ? fmax : fmin)(
                limits[node], limits[mdp->edges[mdp->choices[choice].first_edge].target]);
    }
}

CpOptimum *cp_relaxed_optimum(CpValue *value, const CpRelaxedMdp *relaxed, const CpFinite *finite, slong bits,
                              gsize exact_work)
{
    const CpProblem *problem = relaxed->problem;
    const CpMdp *mdp = &relaxed->mdp;
    const CpFiniteGoal goal = {finite_measure(problem), problem->maximise, .bits = bits,
                               .exact_work = exact_work};
    const guint widening =
        relaxed->windows->margin > MAX(CP_FIRST_MARGIN, problem->max_update) ? WIDENED_HASTE : 1;
    CpControl quiet =
        cp_control_within(problem->control, (LEAST_SECONDS + SECONDS_FOR_AN_EDGE * mdp->n_edges) / widening);
    quiet.progress = NULL;
    g_autoptr(CpFiniteSolution) solution = cp_finite_solve(finite, &goal, &quiet, NULL);
    if (solution == NULL)
        return NULL;
    CpOptimum *optimum = g_new0(CpOptimum, 1);
    arf_init(optimum->limit);
    arf_init(optimum->estimate);
    optimum->limits = g_new(double, mdp->n_nodes);
    optimum->chosen = g_new(guint, mdp->n_nodes);
    cp_value_forget(value, cp_question_range(problem->question));
    for (guint node = 0; node < mdp->n_nodes; node++) {
        cp_finite_value(value, solution, node);
        cp_problem_hopeful_end(optimum->limit, problem, value);
        optimum->limits[node] = arf_get_d(optimum->limit, problem->maximise ? ARF_RND_CEIL : ARF_RND_FLOOR);
        optimum->chosen[node] = cp_finite_choice(solution, node);
    }
    repay_loans(optimum->limits, relaxed);
    cp_finite_value(value, solution, mdp->start);
    cp_problem_hopeful_end(optimum->limit, problem, value);
    cp_problem_sure_end(optimum->estimate, problem, value);
    follow_policy(optimum, relaxed);
    return optimum;
}
