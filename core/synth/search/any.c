#include "core/synth/search/any.h"

#include "core/synth/best/best.h"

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
    g_autoptr(CpStanding) standing = cp_best(model, question, &settings, control);
    CpSynthesis *synthesis = describe(standing);
    synthesis->strategy = g_steal_pointer(&standing->strategy);
    const gboolean optimises = synthesis->verdict == CP_VERDICT_NONE;
    synthesis->stopped = optimises ? !synthesis->optimal : synthesis->verdict == CP_VERDICT_UNKNOWN;
    if (synthesis->stopped)
        synthesis->reason =
            g_strdup(cp_control_stopped(control)  ? cp_control_reason(control)
                     : standing->obstacle != NULL ? standing->obstacle
                                                  : "the limit could not be brought within the gap");
    else if (synthesis->is_unattained && synthesis->optimal)
        synthesis->reason =
            g_strdup("no strategy seems to attain the supremum: to put off the last change gained as far "
                     "out as was tried, but never to make it loses. This one comes within the gap");
    return synthesis;
}
