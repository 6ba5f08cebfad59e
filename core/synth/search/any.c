#include "core/synth/search/any.h"

#include "core/synth/best/best.h"
#include "core/synth/search/search.h"

/* What a search of few intervals gets, in seconds and as a share of the time limit. */
#define NARROW_SECONDS 2.0
#define NARROW_SHARE 0.15

enum {
    FEW_STATES = 32,
    FEW_CUTS = 16,
    FREE_CUTS = 2,
    SPARE_SIZE_BITS = 64,
};

/* All but the strategy. */
static CpSynthesis *describe(const CpStanding *standing)
{
    CpSynthesis *synthesis = cp_synthesis_blank();
    cp_value_set(&synthesis->value, &standing->value);
    cp_value_set(&synthesis->limit, &standing->limit);
    synthesis->optimal = cp_standing_is_optimal(standing);
    synthesis->verdict = standing->verdict;
    synthesis->method = standing->method;
    synthesis->is_best_everywhere = standing->is_best_everywhere;
    synthesis->is_unattained = standing->is_unattained;
    return synthesis;
}

CpSynthesis *cp_synthesis_of_standing(const CpStanding *standing)
{
    CpSynthesis *synthesis = describe(standing);
    if (standing->strategy != NULL)
        synthesis->strategy = cp_strategy_copy(standing->strategy);
    return synthesis;
}

/* The strategy is only lent, since it may have millions of cells. */
static void tell(const CpStanding *standing, gpointer user_data)
{
    const CpSynthOptions *options = user_data;
    g_autoptr(CpSynthesis) so_far = describe(standing);
    so_far->strategy = standing->strategy;
    options->progress(so_far, options->progress_data);
    so_far->strategy = NULL;
}

static gboolean can_search_narrowly(const CpModel *model, const CpSynthOptions *options)
{
    return options->best_method == CP_BEST_BY_SIZE && model->n_states <= FEW_STATES &&
           model->n_guard_cuts <= FEW_CUTS;
}

static void search_intervals(CpStanding *standing, guint n_free_cuts, const CpSynthOptions *options,
                             const CpControl *control)
{
    const CpModel *model = standing->model;
    cp_auto_fmpz(size);
    fmpz_add_ui(size, model->is_bounded ? model->bound : standing->question->start_counter, 1);
    fmpz_mul_2exp(size, size, SPARE_SIZE_BITS);
    const CpStrategyClass few = {.max_intervals = model->n_guard_cuts + n_free_cuts + 1, .max_size = size};
    CpSynthOptions quiet = *options;
    quiet.progress = NULL;
    quiet.compares = FALSE;
    g_autoptr(CpProblem) problem = cp_problem_new(model, standing->question, &few, &quiet, control, NULL);
    if (problem == NULL)
        return;
    g_autoptr(CpReport) report = cp_report_new(problem, &quiet);
    g_auto(CpFindings) findings;
    cp_search(&findings, problem, &quiet, report);
    if (findings.best != NULL)
        cp_standing_offer(standing, findings.best->strategy, &findings.best->value);
}

static gboolean is_answered(const CpStanding *standing)
{
    return standing->verdict == CP_VERDICT_NONE ? cp_standing_is_optimal(standing)
                                                : standing->verdict != CP_VERDICT_UNKNOWN;
}

/* A search of all strategies that falls short may have missed a simple one. */
static void search_narrowly(CpStanding *standing, const CpSynthOptions *options, const CpControl *control)
{
    const CpControl whole = cp_control_within(control, NARROW_SECONDS);
    const CpControl first = cp_control_sparing(&whole, 1.0 / 3, NARROW_SECONDS);
    for (guint i = 0;
         i < 2 && !is_answered(standing) && !cp_standing_is_optimal(standing) && !cp_control_stopped(&whole);
         i++) {
        cp_control_report(control, "Searching simple strategies", -1);
        search_intervals(standing, i == 0 ? 0 : FREE_CUTS, options, i == 0 ? &first : &whole);
    }
}

CpSynthesis *cp_synthesise_any(const CpModel *model, const CpQuestion *question,
                               const CpSynthOptions *options, const CpControl *control)
{
    const CpBestOptions settings = {.method = options->best_method,
                                    .decide = !options->optimise,
                                    .gap = options->gap,
                                    .digits = options->digits,
                                    .z3_helper = options->z3_helper,
                                    .progress = options->progress != NULL ? tell : NULL,
                                    .progress_data = (gpointer)options};
    const gboolean has_fallback = can_search_narrowly(model, options);
    const CpControl first = cp_control_sparing(control, has_fallback ? NARROW_SHARE : 0, NARROW_SECONDS);
    g_autoptr(CpStanding) standing = cp_best(model, question, &settings, &first);
    const char *stop_reason = cp_control_reason(&first);
    if (has_fallback)
        search_narrowly(standing, options, control);
    CpSynthesis *synthesis = describe(standing);
    synthesis->stopped = !is_answered(standing);
    synthesis->strategy = g_steal_pointer(&standing->strategy);
    if (synthesis->stopped)
        synthesis->reason =
            g_strdup(stop_reason != NULL          ? stop_reason
                     : standing->obstacle != NULL ? standing->obstacle
                                                  : "the limit could not be brought within the gap");
    else if (synthesis->is_unattained && synthesis->optimal)
        synthesis->reason =
            g_strdup("no strategy seems to attain the supremum: to put off the last change gained as far "
                     "out as was tried, but never to make it loses. This one comes within the gap");
    return synthesis;
}
