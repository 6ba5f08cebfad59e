/* For each direction, the free nodes are those that a component able to move that way can reach. For the
 * others we look for a base b < 1 and weights w >= 1 such that w(node) * b^(distance to the way out) shrinks
 * in expectation under every choice, w being 0 on the free nodes. Only this last check needs to be right. */
#include "core/synth/relax/drift.h"

#include <float.h>
#include <math.h>

#include "core/mdp/markov.h"

#define MAX_SWEEPS 600
#define MAX_WEIGHT 1e8
#define N_BASES 10
#define SMALLEST_BONUS 1e-170

typedef struct {
    CpRelaxedMdp *relaxed;
    const CpMdp *mdp;
    const CpControl *control;
    guint n_far;
    guint *far;      /* the far states and the landings */
    guint *group_of; /* their end components */
    guint8 *is_inner;
} Stretches;

typedef struct {
    int sign; /* of the way out */
    guint8 *is_free;
    double *weights;
    double base;
} Direction;

/* Of a landing, only the choice that stays in the stretch. */
static guint past_choices(const Stretches *stretches, guint node)
{
    const guint *first = stretches->mdp->first_choice;
    return stretches->relaxed->spots[node].kind == CP_SPOT_LANDING ? first[node] + 1 : first[node + 1];
}

static guint stay_target(const CpMdp *mdp, guint node)
{
    return mdp->edges[mdp->choices[mdp->first_choice[node]].first_edge].target;
}

/* Relative value iteration: the largest gain of a sweep bounds a component's best mean step from above. */
static void mark_able_components(Direction *direction, const Stretches *stretches)
{
    const CpMdp *mdp = stretches->mdp;
    g_autofree double *bias = g_new0(double, mdp->n_nodes);
    g_autofree double *gain = g_new0(double, mdp->n_nodes);
    g_autofree double *least = g_new(double, mdp->n_nodes);
    g_autofree double *most = g_new(double, mdp->n_nodes);
    gboolean is_settled = FALSE;
    for (guint sweep = 0; sweep < MAX_SWEEPS && !is_settled && !cp_control_stopped(stretches->control);
         sweep++) {
        for (guint i = 0; i < stretches->n_far; i++) {
            least[stretches->far[i]] = INFINITY;
            most[stretches->far[i]] = -INFINITY;
        }
        for (guint i = 0; i < stretches->n_far; i++) {
            const guint node = stretches->far[i], group = stretches->group_of[node];
            double best = -INFINITY;
            cp_for_choices (choice, mdp, node)
                if (stretches->is_inner[choice])
                    best = fmax(best, cp_choice_mean(mdp, choice, bias));
            gain[node] = best + direction->sign * stretches->relaxed->spots[node].update - bias[node];
            least[group] = MIN(least[group], gain[node]);
            most[group] = MAX(most[group], gain[node]);
        }
        is_settled = TRUE;
        for (guint i = 0; i < stretches->n_far; i++) {
            const guint node = stretches->far[i], group = stretches->group_of[node];
            direction->is_free[node] = most[group] > -1e-6;
            is_settled &= !direction->is_free[node] || least[group] > -1e-6;
            if (isfinite(gain[node]))
                bias[node] += gain[node] / 2;
        }
    }
}

static void spread_freedom(Direction *direction, const Stretches *stretches)
{
    const CpMdp *mdp = stretches->mdp;
    g_autofree guint8 *stays = g_new0(guint8, mdp->n_choices + 1);
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++)
        memset(stays + mdp->first_choice[node], TRUE,
               past_choices(stretches, node) - mdp->first_choice[node]);
    cp_mdp_reach(direction->is_free, mdp, stays);
}

/* The most that a node's successors weigh after one step, rounded up generously. */
static double weight_ahead(const Direction *direction, const Stretches *stretches, const double *factors,
                           guint node)
{
    const CpMdp *mdp = stretches->mdp;
    double most = 0;
    for (guint choice = mdp->first_choice[node]; choice < past_choices(stretches, node); choice++) {
        const guint n_edges = mdp->choices[choice + 1].first_edge - mdp->choices[choice].first_edge;
        const double sum =
            cp_choice_mean(mdp, choice, direction->weights) * (1 + (n_edges + 64) * DBL_EPSILON);
        most = MAX(most, sum);
    }
    return most * factors[node];
}

/* Solves w = 1 + (weight ahead) roughly, and checks that w >= 1/4 + (weight ahead), which no underflow
 * can upset. */
static gboolean find_weights(Direction *direction, const Stretches *stretches)
{
    g_autofree double *factors = g_new(double, stretches->mdp->n_nodes);
    for (guint i = 0; i < stretches->n_far; i++) {
        const guint node = stretches->far[i];
        direction->weights[node] = 0;
        factors[node] = pow(direction->base, -direction->sign * stretches->relaxed->spots[node].update);
        if (!direction->is_free[node] && !(factors[node] < 1e100))
            return FALSE;
    }
    for (guint sweep = 0; sweep < MAX_SWEEPS && !cp_control_stopped(stretches->control); sweep++) {
        gboolean is_proved = sweep > 0;
        for (guint i = 0; is_proved && i < stretches->n_far; i++) {
            const guint node = stretches->far[i];
            is_proved = direction->is_free[node] ||
                        direction->weights[node] >= 0.25 + weight_ahead(direction, stretches, factors, node);
        }
        if (is_proved)
            return TRUE;
        for (guint i = stretches->n_far; i-- > 0;) {
            const guint node = stretches->far[i];
            if (!direction->is_free[node])
                direction->weights[node] = 1 + weight_ahead(direction, stretches, factors, node);
            if (direction->weights[node] > MAX_WEIGHT)
                return FALSE;
        }
    }
    return FALSE;
}

static gboolean prove_drift(Direction *direction, const Stretches *stretches)
{
    mark_able_components(direction, stretches);
    spread_freedom(direction, stretches);
    gboolean is_any_bound = FALSE;
    for (guint i = 0; i < stretches->n_far; i++)
        is_any_bound |= !direction->is_free[stretches->far[i]];
    for (int attempt = 0; is_any_bound && attempt < N_BASES; attempt++) {
        direction->base = exp(-ldexp(2, -attempt));
        if (find_weights(direction, stretches))
            return TRUE;
    }
    return FALSE;
}

static const CpRegion *region_of(const CpRelaxedMdp *relaxed, guint node)
{
    return &relaxed->windows->regions[cp_relaxed_place(relaxed, node)->region];
}

/* At least how far an entry is from the way out. */
static double distance_out(const CpRelaxedMdp *relaxed, guint entry, int sign)
{
    const CpRegion *region = region_of(relaxed, entry);
    if (relaxed->spots[entry].update != sign)
        return relaxed->windows->margin;
    cp_auto_fmpz(span);
    fmpz_sub(span, &region->far_to, &region->far_from);
    fmpz_sub_ui(span, span, 2 * relaxed->windows->margin);
    return fmpz_cmp_ui(span, G_MAXINT) > 0 ? G_MAXINT : (double)fmpz_get_si(span);
}

static gboolean restrict_direction(const Stretches *stretches, int sign, gboolean maximise)
{
    CpRelaxedMdp *relaxed = stretches->relaxed;
    CpMdp *mdp = &relaxed->mdp;
    g_autofree guint8 *is_free = g_new0(guint8, mdp->n_nodes);
    g_autofree double *weights = g_new0(double, mdp->n_nodes);
    g_autofree guint8 *has_ban = g_new0(guint8, relaxed->windows->n_regions);
    Direction direction = {sign, is_free, weights, 0};
    if (!prove_drift(&direction, stretches))
        return FALSE;

    gboolean restricts = FALSE;
    for (guint i = 0; i < stretches->n_far; i++) {
        const guint node = stretches->far[i];
        if (!maximise && !is_free[node] && (sign > 0 || !region_of(relaxed, node)->is_open))
            restricts = mdp->transient[node] = TRUE;
        if (relaxed->spots[node].update * sign <= 0 || is_free[stay_target(mdp, node)])
            continue;
        for (guint choice = past_choices(stretches, node); choice < mdp->first_choice[node + 1]; choice++)
            restricts = has_ban[cp_relaxed_place(relaxed, node)->region] = mdp->choices[choice].is_banned =
                TRUE;
    }
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++) {
        if (relaxed->spots[node].kind != CP_SPOT_ENTRY || !has_ban[cp_relaxed_place(relaxed, node)->region] ||
            is_free[stay_target(mdp, node)])
            continue;
        const double chance =
            weights[stay_target(mdp, node)] * pow(direction.base, distance_out(relaxed, node, sign));
        mdp->choices[mdp->first_choice[node]].bonus += MAX(chance * 1.001, SMALLEST_BONUS);
    }
    return restricts;
}

gboolean cp_drift_restrict(CpRelaxedMdp *relaxed, gboolean maximise, const CpControl *control)
{
    CpMdp *mdp = &relaxed->mdp;
    g_autofree guint *far = g_new(guint, mdp->n_nodes);
    g_autofree guint *group_of = g_new(guint, mdp->n_nodes);
    g_autofree guint8 *is_inner = g_new0(guint8, mdp->n_choices + 1);
    Stretches stretches = {relaxed, mdp, control, 0, far, group_of, is_inner};
    gboolean has_ceiling = FALSE;
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++) {
        if (cp_relaxed_place(relaxed, node)->is_far && relaxed->spots[node].kind != CP_SPOT_ENTRY) {
            far[stretches.n_far++] = node;
            cp_for_choices (choice, mdp, node)
                is_inner[choice] = TRUE;
            has_ceiling |= !region_of(relaxed, node)->is_open;
        }
    }
    g_auto(CpMdpGraph) graph;
    cp_mdp_graph_init(&graph, mdp);
    cp_end_components(group_of, is_inner, &graph.choices, control);
    if (!maximise)
        mdp->transient = g_new0(guint8, mdp->n_nodes);

    gboolean restricts = restrict_direction(&stretches, -1, maximise);
    if (has_ceiling || !maximise)
        restricts |= restrict_direction(&stretches, 1, maximise);
    if (!restricts)
        cp_drift_lift(relaxed);
    return restricts;
}

void cp_drift_lift(CpRelaxedMdp *relaxed)
{
    g_clear_pointer(&relaxed->mdp.transient, g_free);
    for (guint choice = 0; choice < relaxed->mdp.n_choices; choice++) {
        relaxed->mdp.choices[choice].is_banned = FALSE;
        relaxed->mdp.choices[choice].bonus = 0;
    }
}
