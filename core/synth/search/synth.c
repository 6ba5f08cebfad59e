#include "core/synth/search/synth.h"

#include "core/chain/solve/evaluate.h"
#include "core/synth/find/simplify.h"
#include "core/synth/listed/listed.h"
#include "core/synth/search/any.h"
#include "core/synth/search/search.h"

/* The search ends a little before the time limit, so that its result can still be simplified. */
#define FINISHING_SHARE 0.05
#define LONGEST_FINISH_SECONDS 1.0
/* After Stop there is only this long to mark the cells that are reached. */
#define SECONDS_AFTER_STOP 0.05
#define SECONDS_FOR_FRACTION 2.0
/* The best of all comes with its value, so the engine is asked for more only where that is quick. */
#define SECONDS_FOR_NOTES 0.5

static char *explain_empty_class(const CpProblem *problem)
{
    const CpModel *model = problem->model;
    cp_auto_fmpz(covered);
    cp_auto_fmpz(needed);
    fmpz_mul_ui(covered, problem->max_size, problem->n_intervals);
    fmpz_add_ui(needed, problem->highest, 1 - problem->lowest);
    if (problem->cyclic || !model->is_bounded || fmpz_cmp(covered, needed) >= 0)
        return g_strdup(
            "the class is empty: on each of its partitions, the guards leave some state no action "
            "that is offered throughout an interval; allow more intervals");
    g_autofree char *covered_text = cp_fmpz_text(covered);
    g_autofree char *needed_text = cp_fmpz_text(needed);
    return g_strdup_printf("the class is empty: its intervals hold at most %s of the %s counter values below "
                           "the bound; allow more intervals or a larger size",
                           covered_text, needed_text);
}

/* The engine's last word on the strategy: a short fraction where there is one, and the cells it reaches. */
static void annotate(CpSynthesis *synthesis, const CpModel *model, const CpQuestion *question, guint digits,
                     const CpControl *control)
{
    const CpStrategy *strategy = synthesis->strategy;
    if (!cp_value_is_settled(&synthesis->value) && !cp_control_stopped(control)) {
        const CpControl brief = cp_control_within(control, SECONDS_FOR_FRACTION);
        g_autoptr(CpVerification) verification =
            cp_verify(model, question, strategy, &(CpVerifyOptions){.digits = digits}, &brief);
        if (verification->value.is_exact)
            cp_value_set(&synthesis->value, &verification->value);
    }
    const CpControl grace = cp_control_within(NULL, SECONDS_AFTER_STOP);
    synthesis->reached = g_new(gboolean, (gsize)strategy->partition->n_intervals * strategy->n_states);
    if (!cp_evaluate_reached(synthesis->reached, model, question, strategy,
                             cp_control_stopped(control) ? &grace : control, NULL))
        g_clear_pointer(&synthesis->reached, g_free);
}

static void conclude(CpSynthesis *synthesis, const CpProblem *problem, const CpFindings *findings,
                     const char *stop_reason)
{
    synthesis->method = findings->method;
    if (synthesis->verdict == CP_VERDICT_UNKNOWN && findings->has_irrational_witness) {
        synthesis->verdict = CP_VERDICT_YES;
        synthesis->reason = g_strdup("the strategy that was found to meet the threshold has irrational "
                                     "probabilities; the one shown only comes close to it");
    }
    if (synthesis->verdict == CP_VERDICT_UNKNOWN && ((findings->is_finished && !findings->has_doubt) ||
                                                     cp_problem_misses_threshold(problem, findings->limit)))
        synthesis->verdict = CP_VERDICT_NO;
    const gboolean is_answered =
        problem->optimise ? synthesis->optimal : synthesis->verdict != CP_VERDICT_UNKNOWN;
    if (findings->is_empty) {
        synthesis->reason = explain_empty_class(problem);
    } else if (!is_answered) {
        synthesis->stopped = TRUE;
        synthesis->reason =
            g_strdup(!findings->is_finished ? stop_reason
                     : problem->optimise    ? "the limit could not be brought within the gap"
                                            : "some strategies are too close to the threshold to decide");
    }
}

/* A search of all strategies that fell short may lack what the narrower one found. */
static void compare(CpSynthesis *synthesis, CpStanding *all)
{
    if (synthesis->strategy != NULL && !cp_standing_is_optimal(all))
        cp_standing_offer(all, synthesis->strategy, &synthesis->value);
    if (all->strategy != NULL)
        synthesis->best_of_all = cp_synthesis_of_standing(all);
}

static CpSynthesis *search_intervals(const CpModel *model, const CpQuestion *question,
                                     const CpStrategyClass *strategy_class, const CpSynthOptions *options,
                                     const CpControl *control, GError **error)
{
    CpControl phase = cp_control_sparing(control, FINISHING_SHARE, LONGEST_FINISH_SECONDS);
    g_autoptr(CpProblem) problem = cp_problem_new(model, question, strategy_class, options, &phase, error);
    if (problem == NULL)
        return NULL;
    g_autoptr(CpReport) report = cp_report_new(problem, options);
    g_auto(CpFindings) findings;
    cp_control_report(control, "Searching", -1);
    cp_search(&findings, problem, options, report);
    const char *stop_reason = cp_control_reason(&phase);

    phase.deadline = control != NULL ? control->deadline : 0;
    cp_control_report(control, "Simplifying", -1);
    g_autoptr(CpRecord) simplest = findings.best != NULL ? cp_simplify(findings.best) : NULL;
    CpSynthesis *synthesis = cp_synthesis_new(problem, simplest, findings.limit);
    if (simplest != NULL)
        annotate(synthesis, model, question, problem->digits, control);
    conclude(synthesis, problem, &findings, stop_reason);
    if (options->compares && findings.best_of_all != NULL)
        compare(synthesis, findings.best_of_all->standing);
    return synthesis;
}

static CpSynthesis *search_all(const CpModel *model, const CpQuestion *question,
                               const CpSynthOptions *options, const CpControl *control, GError **error)
{
    if (options->gap != NULL && !cp_gap_check(options->gap, error))
        return NULL;
    CpSynthesis *synthesis = cp_synthesise_any(model, question, options, control);
    const CpStrategy *strategy = synthesis->strategy;
    if (strategy != NULL && cp_engine_is_quick(strategy)) {
        const CpControl brief = cp_control_within(control, SECONDS_FOR_NOTES);
        annotate(synthesis, model, question, options->digits, &brief);
    }
    return synthesis;
}

static CpSynthesis *search(const CpModel *model, const CpQuestion *question,
                           const CpStrategyClass *strategy_class, const CpSynthOptions *options,
                           const CpControl *control, GError **error)
{
    return strategy_class->kind == CP_CLASS_ALL
               ? search_all(model, question, options, control, error)
               : search_intervals(model, question, strategy_class, options, control, error);
}

static void turn_verdict(CpSynthesis *synthesis)
{
    synthesis->is_universal = TRUE;
    if (synthesis->verdict == CP_VERDICT_YES || synthesis->verdict == CP_VERDICT_NO)
        synthesis->verdict = synthesis->verdict == CP_VERDICT_YES ? CP_VERDICT_NO : CP_VERDICT_YES;
}

static void tell_turned(const CpSynthesis *so_far, gpointer user_data)
{
    const CpSynthOptions *options = user_data;
    CpSynthesis turned = *so_far;
    turn_verdict(&turned);
    options->progress(&turned, options->progress_data);
}

CpSynthesis *cp_synthesise(const CpModel *model, const CpQuestion *question,
                           const CpStrategyClass *strategy_class, const CpSynthOptions *options,
                           const CpControl *control, GError **error)
{
    g_autoptr(CpQuestion) opposite = options->optimise ? NULL : cp_opposite_question(question);
    if (opposite == NULL)
        return search(model, question, strategy_class, options, control, error);

    CpSynthOptions turned = *options;
    turned.progress = options->progress != NULL ? tell_turned : NULL;
    turned.progress_data = (gpointer)options;
    CpSynthesis *synthesis = search(model, opposite, strategy_class, &turned, control, error);
    if (synthesis != NULL)
        turn_verdict(synthesis);
    return synthesis;
}
