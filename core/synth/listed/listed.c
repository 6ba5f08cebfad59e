#include "core/synth/listed/listed.h"

#include "core/base/error.h"
#include "core/chain/solve/evaluate.h"
#include "core/synth/listed/rows.h"

/* The solver ends this share of the time early, so that what it has by then can be evaluated. */
#define FINISHING_SHARE 0.15
#define SECONDS_AFTER_STOP 0.05

enum {
    SPARE_BITS = 16,
    HURRIED_BITS = 20,
    /* Fractions get a few hundredths of a second unasked, and only where that could get them through. */
    FIRST_EXACT_WORK = 400000,
    EXACT_WORK_GROWTH = 16,
    FEW_CELLS = 2000,
    MAX_BITS = 1 << 14,
};

gboolean cp_engine_is_quick(const CpStrategy *strategy)
{
    return (gsize)strategy->partition->n_intervals * strategy->n_states <= FEW_CELLS;
}

CpFiniteGoal cp_listed_goal(const CpListing *listing, guint digits, gsize exact_work)
{
    CpFiniteGoal goal = listing->goal;
    goal.bits = cp_digits_precision(digits) + SPARE_BITS;
    goal.exact_work = listing->finite->n_edges < exact_work / EXACT_WORK_GROWTH ? exact_work : 0;
    return goal;
}

/* A tie that is not exact may hide a loss, so a strategy that uses one is evaluated anew from every node.
 * `value` comes as the optimum at the start, and is left as the strategy's value. */
static gboolean is_as_good(CpValue *value, const CpListing *listing, const CpFiniteSolution *solution,
                           const CpFiniteGoal *goal, const CpStrategy *strategy, guint start,
                           const CpControl *control)
{
    g_autofree guint *policy = cp_listing_policy(listing, strategy);
    if (cp_finite_covers(solution, policy))
        return TRUE;
    g_autoptr(CpFinite) chain = cp_finite_new_under(listing->finite, policy);
    const CpFiniteGoal rounded = {goal->measure, goal->maximise, .bits = goal->bits};
    g_autoptr(CpFiniteSolution) played = cp_finite_solve(chain, &rounded, control, NULL);
    if (played == NULL || !cp_finite_is_matched(solution, played, goal->bits - SPARE_BITS))
        return FALSE;
    if (goal->exact_work == 0 || !cp_finite_is_settled(solution, start))
        cp_finite_value(value, played, start);
    return TRUE;
}

/* The solver's graph analysis makes every probability of 1 exact, so one that is not lies below 1. */
static void judge_certainty(CpStanding *standing, const CpValue *optimum, const CpValue *value)
{
    const CpQuestion *question = standing->question;
    if (standing->verdict != CP_VERDICT_UNKNOWN || !cp_question_is_probability(question) ||
        !fmpq_is_one(question->threshold) || optimum->is_exact || value->is_exact)
        return;
    standing->verdict = cp_question_passes(question, -1) ? CP_VERDICT_YES : CP_VERDICT_NO;
    standing->method = CP_METHOD_GRAPH;
}

/* If there is no time for its value, it is offered with none. */
static void offer_unfinished(CpStanding *standing, const CpListing *listing, const CpFiniteGoal *goal,
                             const CpControl *control)
{
    g_autoptr(CpStrategy) strategy = cp_listing_strategy_of(listing, goal->unfinished, NULL);
    const CpControl grace = cp_control_within(NULL, SECONDS_AFTER_STOP);
    const CpControl *rest = cp_control_stopped(control) ? &grace : control;
    const CpQuestion *question = standing->question;
    cp_auto_value(value);
    cp_value_forget(&value, cp_question_range(question));
    if (cp_engine_is_quick(strategy)) {
        cp_evaluate(&value, standing->model, question, strategy, standing->digits, rest, NULL);
    } else if (rest == control) {
        g_autofree guint *policy = cp_listing_policy(listing, strategy);
        g_autoptr(CpFinite) chain = cp_finite_new_under(listing->finite, policy);
        g_autoptr(CpFiniteSolution) played = cp_finite_solve(
            chain, &(CpFiniteGoal){goal->measure, goal->maximise, .bits = HURRIED_BITS}, rest, NULL);
        if (played != NULL)
            cp_finite_value(&value, played,
                            cp_listing_node(listing, question->start_state, question->start_counter));
    }
    cp_standing_take(standing, g_steal_pointer(&strategy), &value);
}

static gboolean solve(CpStanding *standing, const CpListing *listing, const CpFiniteGoal *goal,
                      gboolean is_whole, const CpControl *control, GError **error)
{
    CpControl earlier = control != NULL ? *control : (CpControl){0};
    if (earlier.deadline != 0 && goal->unfinished != NULL)
        earlier.deadline -=
            (gint64)(FINISHING_SHARE * (double)MAX(0, earlier.deadline - g_get_monotonic_time()));
    g_autoptr(CpFiniteSolution) solution = cp_finite_solve(listing->finite, goal, &earlier, error);
    if (solution == NULL && goal->unfinished != NULL)
        offer_unfinished(standing, listing, goal, control);
    if (solution == NULL)
        return FALSE;
    const CpQuestion *question = standing->question;
    const guint start = cp_listing_node(listing, question->start_state, question->start_counter);
    cp_auto_value(optimum);
    cp_auto_value(value);
    cp_finite_value(&optimum, solution, start);
    cp_value_set(&value, &optimum);
    cp_standing_limit(standing, &optimum);

    cp_control_report(control, "Merging intervals", -1);
    g_autoptr(CpStrategy) strategy = cp_listing_strategy(listing, solution, control);
    if (strategy == NULL || !is_as_good(&value, listing, solution, goal, strategy, start, control)) {
        g_clear_pointer(&strategy, cp_strategy_free);
        /* This is one quick pass, and what a stop would otherwise throw away is the optimum. */
        strategy = cp_listing_strict_strategy(listing, solution, NULL);
    }
    if (cp_standing_take(standing, g_steal_pointer(&strategy), &value)) {
        standing->is_best_everywhere = is_whole;
        judge_certainty(standing, &optimum, &value);
    }
    return TRUE;
}

/* More bits part what is merely close, and only fractions settle a tie or a value that cancels to 0. */
static void raise_goal(CpFiniteGoal *goal, const CpListing *listing)
{
    const gsize work = MAX(goal->exact_work, listing->finite->n_edges);
    goal->exact_work =
        goal->bits >= MAX_BITS || work > G_MAXSIZE / EXACT_WORK_GROWTH ? G_MAXSIZE : work * EXACT_WORK_GROWTH;
    goal->unfinished = NULL;
    goal->bits = MAX(goal->bits, MIN(2 * goal->bits, MAX_BITS));
}

gboolean cp_listed_solve(CpStanding *standing, const CpExtent *extent, const CpControl *control)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CpListing) listing =
        cp_extent_list(extent, standing->model, standing->question, control, &error);
    if (listing != NULL) {
        CpFiniteGoal goal = cp_listed_goal(listing, standing->digits, FIRST_EXACT_WORK);
        g_autofree guint *unfinished = goal.unfinished = g_new(guint, listing->finite->n_nodes + 1);
        while (solve(standing, listing, &goal, extent->kind == CP_EXTENT_WHOLE, control, &error) &&
               goal.exact_work != G_MAXSIZE &&
               !(cp_standing_is_settled(standing) && cp_value_has_digits(&standing->value, standing->digits)))
            raise_goal(&goal, listing);
    }
    if (error != NULL) {
        g_free(standing->obstacle);
        standing->obstacle = g_strdup(error->message);
    }
    return !g_error_matches(error, CP_ERROR, CP_ERROR_STOPPED);
}

gboolean cp_limit_is_as_before(const CpValue *before, const CpValue *limit, const fmpq_t gap)
{
    if (!arb_is_finite(before->ball) || !arb_is_finite(limit->ball))
        return cp_value_infinity(limit) != 0;
    cp_auto_arb(move);
    cp_auto_arb(allowed);
    arb_sub(move, limit->ball, before->ball, MAG_BITS);
    arb_set_fmpq(allowed, gap, MAG_BITS);
    arb_mul(allowed, allowed, limit->ball, MAG_BITS);
    return arf_cmpabs(arb_midref(move), arb_midref(allowed)) <= 0;
}
