#include "core/synth/best/best.h"

#include "core/synth/listed/listed.h"
#include "core/synth/long/long.h"

/* Listing takes about this long for each edge, where doubles suffice. */
#define SECONDS_FOR_AN_EDGE 2e-7
#define SHORTEST_TURN_SECONDS 0.5

enum {
    FEW_STATES = 32, /* the method for long counters is cubic in the states */
    FEW_LEVELS =
        400, /* on more, plays against a drift can last so long that listing needs very long floats */
    FEW_EDGES = 200000,
    TURN_GROWTH = 4,
};

static gboolean goes_on(const CpStanding *standing, const CpControl *control)
{
    return !(standing->strategy != NULL && cp_standing_is_settled(standing)) && !cp_control_stopped(control);
}

/* Returns whether more time could help. */
static gboolean take_turn(CpStanding *standing, CpBestMethod method, const CpExtent *extent,
                          const CpControl *turn)
{
    if (method == CP_BEST_LONG) {
        cp_long_solve(standing, turn);
        return cp_control_stopped(turn);
    }
    return !cp_listed_solve(standing, extent, turn);
}

/* Either method may be slow where the other is quick, so they take ever longer turns while both have hope. */
static void alternate(CpStanding *standing, const CpExtent *extent, const CpControl *control)
{
    const gboolean lists_first = standing->model->n_states > FEW_STATES || extent->n_edges <= FEW_EDGES;
    const CpBestMethod methods[] = {lists_first ? CP_BEST_LISTED : CP_BEST_LONG,
                                    lists_first ? CP_BEST_LONG : CP_BEST_LISTED};
    const gboolean is_sure = standing->model->n_states > FEW_STATES || extent->n_levels <= FEW_LEVELS;
    gboolean has_hope[] = {TRUE, TRUE};
    double seconds = MAX(SHORTEST_TURN_SECONDS, extent->n_edges * SECONDS_FOR_AN_EDGE / 2);
    for (guint i = 0; (has_hope[0] || has_hope[1]) && goes_on(standing, control); i = !i) {
        if (!has_hope[i])
            continue;
        const gboolean lists = methods[i] == CP_BEST_LISTED;
        seconds *= lists ? TURN_GROWTH : 1;
        const CpControl turn = cp_control_within(control, seconds);
        const gboolean is_alone = !has_hope[!i] || (lists && is_sure);
        has_hope[i] = take_turn(standing, methods[i], extent, is_alone ? control : &turn) && !is_alone;
    }
}

static void solve(CpStanding *standing, CpBestMethod method, const CpControl *control)
{
    g_auto(CpExtent) extent = {CP_EXTENT_NONE};
    if (method != CP_BEST_LONG)
        cp_extent_find(&extent, standing->model, standing->question, NULL, control);
    if (method != CP_BEST_BY_SIZE)
        take_turn(standing, method, &extent, control);
    else if (extent.kind == CP_EXTENT_NONE)
        cp_long_solve(standing, control);
    else
        alternate(standing, &extent, control);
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
