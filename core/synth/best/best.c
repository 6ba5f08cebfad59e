#include "core/synth/best/best.h"

#include "core/synth/listed/listed.h"
#include "core/synth/listed/nearby.h"
#include "core/synth/long/long.h"

/* Listing takes about this long for each edge, where doubles suffice. */
#define SECONDS_FOR_AN_EDGE 2e-7
#define SHORTEST_TURN_SECONDS 0.5
#define LONG_TURN_SECONDS 15.0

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
    if (method == CP_BEST_LISTED)
        return !cp_listed_solve(standing, extent, turn);
    if (method == CP_BEST_NEARBY)
        return !cp_nearby_solve(standing, turn);
    cp_long_solve(standing, turn);
    return cp_control_stopped(turn);
}

/* Two methods, and how long each may first run: 0 for as long as it takes. */
typedef struct {
    CpBestMethod methods[2];
    double seconds[2];
} Plan;

static Plan plan_for(const CpModel *model, const CpExtent *extent, gboolean is_hasty)
{
    if (extent->kind == CP_EXTENT_NONE) {
        if (model->n_states * (gsize)cp_widest_update(model) <= FEW_STATES)
            return (Plan){{CP_BEST_LONG, CP_BEST_NEARBY}, {LONG_TURN_SECONDS, LONG_TURN_SECONDS}};
        return (Plan){{CP_BEST_NEARBY, CP_BEST_LONG}, {LONG_TURN_SECONDS, LONG_TURN_SECONDS}};
    }
    /* A listing of part of the counter says nothing of the starts above it. */
    const gboolean lists_first =
        extent->n_edges <= FEW_EDGES && (extent->kind == CP_EXTENT_WHOLE || is_hasty);
    if (model->n_states > FEW_STATES || (lists_first && extent->n_levels <= FEW_LEVELS))
        return (Plan){{CP_BEST_LISTED, CP_BEST_LONG}, {0, 0}};
    const double seconds = MAX(SHORTEST_TURN_SECONDS, extent->n_edges * SECONDS_FOR_AN_EDGE / 2);
    if (lists_first)
        return (Plan){{CP_BEST_LISTED, CP_BEST_LONG}, {2 * seconds, 2 * seconds}};
    return (Plan){{CP_BEST_LONG, CP_BEST_LISTED}, {seconds, TURN_GROWTH * seconds}};
}

/* Either method may be slow where the other is quick, so they take ever longer turns while both have hope. */
static void solve(CpStanding *standing, const CpBestOptions *options, const CpControl *control)
{
    g_auto(CpExtent) extent = {.kind = CP_EXTENT_NONE};
    if (options->method == CP_BEST_BY_SIZE || options->method == CP_BEST_LISTED)
        cp_extent_find(&extent, standing->model, standing->question, NULL, control);
    if (options->method != CP_BEST_BY_SIZE) {
        take_turn(standing, options->method, &extent, control);
        return;
    }
    Plan plan = plan_for(standing->model, &extent, options->is_hasty);
    gboolean has_hope[] = {TRUE, !options->is_hasty || plan.methods[1] != CP_BEST_NEARBY};
    for (guint i = 0; (has_hope[0] || has_hope[1]) && goes_on(standing, control); i = !i) {
        const CpControl turn = cp_control_within(control, plan.seconds[i]);
        const gboolean is_alone = !has_hope[!i] || plan.seconds[i] == 0;
        has_hope[i] = has_hope[i] &&
                      take_turn(standing, plan.methods[i], &extent, is_alone ? control : &turn) && !is_alone;
        plan.seconds[i] *= TURN_GROWTH;
    }
}

/* A strategy that is proved to pass settles a tie. One that fails says nothing of the others. */
static void break_tie(CpStanding *standing, const CpControl *control)
{
    const CpVerifyOptions options = {.digits = standing->digits, .z3_helper = standing->z3_helper};
    g_autoptr(CpVerification) verification =
        cp_verify(standing->model, standing->question, standing->strategy, &options, control);
    if (verification->verdict == CP_VERDICT_YES) {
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
    solve(standing, options, control);
    if (standing->verdict == CP_VERDICT_UNKNOWN && standing->strategy != NULL && !cp_control_stopped(control))
        break_tie(standing, control);
    return standing;
}
