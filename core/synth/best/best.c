#include "core/synth/best/best.h"

#include "core/base/error.h"
#include "core/synth/listed/listed.h"
#include "core/synth/long/long.h"

/* Listing takes about this long for each edge. */
#define SECONDS_FOR_AN_EDGE 1e-7
/* So many edges are listed at once. */
#define FEW_EDGES 2e5
#define SHORTEST_TURN_SECONDS 0.25

/* The method for long counters is cubic in the states. */
enum {
    FEW_STATES = 32
};

/* Where it can, the method for long counters is quicker than a long listing, and covers every start. */
static gboolean prefers_long(const CpModel *model, const CpExtent *extent)
{
    return model->n_states <= FEW_STATES && (extent->kind != CP_EXTENT_WHOLE || extent->n_edges > FEW_EDGES);
}

static gboolean goes_on(const CpStanding *standing, const CpControl *control)
{
    return !(standing->strategy != NULL && cp_standing_is_settled(standing)) && !cp_control_stopped(control);
}

static void solve(CpStanding *standing, CpBestMethod method, const CpControl *control)
{
    g_auto(CpExtent) extent = {CP_EXTENT_NONE};
    if (method != CP_BEST_LONG)
        cp_extent_find(&extent, standing->model, standing->question, NULL, control);
    const gboolean can_list = extent.kind != CP_EXTENT_NONE;
    if (method == CP_BEST_BY_SIZE && can_list && prefers_long(standing->model, &extent)) {
        const CpControl turn =
            cp_control_within(control, MAX(SHORTEST_TURN_SECONDS, extent.n_edges * SECONDS_FOR_AN_EDGE / 2));
        cp_long_solve(standing, &turn);
    }
    if ((can_list || method == CP_BEST_LISTED) && goes_on(standing, control))
        cp_listed_solve(standing, &extent, control);
    if (method != CP_BEST_LISTED && goes_on(standing, control))
        cp_long_solve(standing, control);
}

/* The optimum is a strategy's value, so whatever decides a tie for one strategy decides it for all. */
static void break_tie(CpStanding *standing, const CpControl *control)
{
    const CpVerifyOptions options = {.digits = standing->digits, .z3_helper = standing->z3_helper};
    g_autoptr(CpVerification) verification =
        cp_verify(standing->model, standing->question, standing->strategy, &options, control);
    if (verification->verdict == CP_VERDICT_YES ||
        (verification->verdict == CP_VERDICT_NO && standing->is_proved)) {
        standing->verdict = verification->verdict;
        standing->method = verification->method;
        if (verification->value.is_exact)
            cp_value_set(&standing->value, &verification->value);
    } else if (standing->obstacle == NULL && !cp_control_stopped(control)) {
        standing->obstacle = g_strdup("the best of all strategies is too close to the threshold to decide");
    }
}

CpStanding *cp_best(const CpModel *model, const CpQuestion *question, const CpBestOptions *options,
                    const CpControl *control)
{
    CpStanding *standing = cp_standing_new(model, question, options);
    solve(standing, options->method, control);
    if (standing->verdict == CP_VERDICT_UNKNOWN && standing->strategy != NULL && !cp_control_stopped(control))
        break_tie(standing, control);
    return standing;
}

CpReasons *cp_best_reasons(const CpModel *model, const CpQuestion *question, const CpStrategy *best,
                           gboolean is_best_everywhere, const fmpz *counters, guint n_counters, guint digits,
                           const CpControl *control, GError **error)
{
    if (n_counters == 0)
        return cp_reasons_new(model, question, counters, 0);
    g_auto(CpExtent) extent;
    cp_extent_find(&extent, model, question, counters + n_counters - 1, control);
    const gboolean is_slow = extent.n_edges > FEW_EDGES && model->n_states <= FEW_STATES &&
                             is_best_everywhere && question->measure != CP_MEASURE_AVERAGE;
    if (extent.kind != CP_EXTENT_NONE && !is_slow)
        return cp_listed_reasons(model, question, &extent, counters, n_counters, digits, control, error);
    g_autoptr(CpStanding) standing =
        best == NULL ? cp_best(model, question, &(CpBestOptions){.digits = digits}, control) : NULL;
    if (standing != NULL && standing->strategy == NULL) {
        if (cp_control_check(control, error))
            g_set_error_literal(error, CP_ERROR, CP_ERROR_LIMIT, "no strategy was found");
        return NULL;
    }
    best = standing != NULL ? standing->strategy : best;
    is_best_everywhere = standing != NULL ? standing->is_best_everywhere : is_best_everywhere;
    CpReasons *reasons =
        cp_reasons_of_strategy(model, question, best, counters, n_counters, digits, control, error);
    for (gsize i = 0; reasons != NULL && i < (gsize)n_counters * model->n_states; i++)
        reasons->at[i].is_optimal = is_best_everywhere;
    return reasons;
}
