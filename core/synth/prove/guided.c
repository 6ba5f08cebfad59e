/* The guide is turned into a member step by step: first each state keeps to one action in the core of each
 * interval, and then each cut is placed. The family is divided at the step that loses most. */
#include "core/synth/prove/guided.h"

#include <math.h>

#include "core/synth/find/cut-down.h"
#include "core/synth/prove/split.h"

/* A guide costs about this many calls of the engine. */
#define CALLS_PER_GUIDE 20
#define MAX_TRIED_ACTIONS 4
#define MAX_ROWS 200
#define UNMEASURED_LOSS 1e-30
/* A cell has few branches and a cut many, so a cell goes first even if it loses somewhat less. */
#define CELL_PREFERENCE 4

typedef struct {
    double loss;
    guint index;         /* of a cut, or of an interval */
    guint state, action; /* CP_NO_INDEX for a cut */
} Step;

typedef struct {
    CpWorker *worker;
    const CpFamily *family;
    const CpStrategy *strategy;
    CpCandidate *current;
    gboolean can_patch;
    arf_t score;
    Step worst;
} Descent;

/* As a logarithm, since values may differ by any number of orders of magnitude. */
static double loss_between(const CpProblem *problem, const arf_t before, const arf_t after)
{
    if (!cp_score_beats(problem, before, after))
        return 0;
    if (arf_is_special(before) || arf_is_special(after) || arf_sgn(before) != arf_sgn(after))
        return G_MAXFLOAT;
    cp_auto_arb(ratio);
    arf_div(arb_midref(ratio), after, before, 64, ARF_RND_NEAR);
    arb_log(ratio, ratio, 64);
    return fabs(arf_get_d(arb_midref(ratio), ARF_RND_NEAR));
}

/* NULL where guards forbid it. */
static CpCandidate *try_patch(arf_t score, Descent *descent, const CpCandidate *patch, guint state,
                              const fmpz_t from, const fmpz *to)
{
    CpCandidate *patched = descent->can_patch && !cp_worker_is_done(descent->worker)
                               ? cp_candidate_patch(descent->current, patch, state, from, to)
                               : NULL;
    if (patched != NULL)
        cp_engine_score(score, &descent->worker->work, patched);
    return patched;
}

static void note(Descent *descent, Step step)
{
    if (step.loss > descent->worst.loss)
        descent->worst = step;
}

static void unify_cell(Descent *descent, guint interval, guint state, const fmpz_t from, const fmpz *to)
{
    const CpProblem *problem = descent->family->problem;
    guint used[MAX_TRIED_ACTIONS], n_used = 0;
    for (guint action = 0; action < cp_problem_n_actions(problem, state) && n_used < MAX_TRIED_ACTIONS;
         action++)
        if (cp_family_present(descent->family, interval, state)[action] &&
            cp_strategy_picks_within(descent->strategy, state, action, from, to))
            used[n_used++] = action;
    if (n_used < 2)
        return;
    g_autoptr(CpCandidate) uniform = cp_candidate_new(problem, cp_partition_new(1));
    g_autoptr(CpCandidate) best = NULL;
    fmpz_set(&uniform->partition->starts[0], from);
    Step step = {UNMEASURED_LOSS, interval, state, used[0]};
    cp_auto_arf(score);
    cp_auto_arf(best_score);
    for (guint i = 0; i < n_used; i++) {
        cp_candidate_set_pure(uniform, 0, state, used[i]);
        g_autoptr(CpCandidate) patched = try_patch(score, descent, uniform, state, from, to);
        if (patched != NULL && (best == NULL || cp_problem_prefers(problem, score, best_score))) {
            g_clear_pointer(&best, cp_candidate_free);
            best = g_steal_pointer(&patched);
            arf_set(best_score, score);
            step.action = used[i];
        }
    }
    if (best != NULL) {
        step.loss = CELL_PREFERENCE * loss_between(problem, descent->score, best_score);
        cp_candidate_free(descent->current);
        descent->current = g_steal_pointer(&best);
        arf_set(descent->score, best_score);
    }
    note(descent, step);
}

static void unify_cores(Descent *descent)
{
    const CpFamily *family = descent->family;
    cp_auto_fmpz(end);
    for (guint interval = 0; interval < family->n_intervals; interval++) {
        const gboolean has_end = interval + 1 < family->n_intervals;
        if (has_end)
            fmpz_sub_ui(end, &family->low[interval + 1], 1);
        for (guint state = 0; cp_family_has_core(family, interval) && state < family->problem->n_states;
             state++)
            unify_cell(descent, interval, state, &family->high[interval], has_end ? end : NULL);
    }
}

static double patch_loss(Descent *descent, const CpCandidate *member, guint state, const fmpz_t from,
                         const fmpz_t to)
{
    cp_auto_arf(score);
    g_autoptr(CpCandidate) patched = try_patch(score, descent, member, state, from, to);
    return patched != NULL ? loss_between(descent->family->problem, descent->score, score) : 0;
}

/* Where a cut may fall, the guide may use an action that the member has on neither side. No narrower range
 * would forbid that, but a decided cell does. */
static void weigh_strangers(Descent *descent, const CpCandidate *member, guint cut, const fmpz_t to)
{
    const CpFamily *family = descent->family;
    for (guint state = 0; state < family->problem->n_states; state++) {
        Step step = {.index = CP_NO_INDEX, .state = state};
        for (guint action = 0; action < cp_problem_n_actions(family->problem, state); action++) {
            if (cp_candidate_cell(member, cut - 1, state)[action] > 0 ||
                cp_candidate_cell(member, cut, state)[action] > 0 ||
                !cp_strategy_picks_within(descent->strategy, state, action, &family->low[cut], to))
                continue;
            for (guint side = cut - 1; side <= cut; side++)
                if (cp_family_has_core(family, side) && cp_family_present(family, side, state)[action] &&
                    cp_family_n_corners(family, side, state) > 1)
                    step = (Step){0, side, state, action};
        }
        if (step.index == CP_NO_INDEX)
            continue;
        step.loss = CELL_PREFERENCE * patch_loss(descent, member, state, &family->low[cut], to);
        note(descent, step);
    }
}

static void weigh_cuts(Descent *descent, const CpCandidate *member)
{
    const CpFamily *family = descent->family;
    cp_auto_fmpz(to);
    for (guint cut = 1; cut < family->n_starts; cut++) {
        if (fmpz_equal(&family->low[cut], &family->high[cut]))
            continue;
        fmpz_sub_ui(to, &family->high[cut], 1);
        note(descent, (Step){patch_loss(descent, member, CP_NO_INDEX, &family->low[cut], to), cut,
                             CP_NO_INDEX, CP_NO_INDEX});
        weigh_strangers(descent, member, cut, to);
    }
}

/* Offers the member. The loss is 0 where nothing is learnt. */
static Step descend(CpWorker *worker, const CpFamily *family, const CpGuide *guide)
{
    const CpStrategy *strategy = guide->standing->strategy;
    if (strategy == NULL)
        return (Step){0};
    Descent descent = {worker, family, strategy, cp_candidate_of_strategy(family->problem, strategy),
                       .can_patch =
                           !strategy->partition->repeats && strategy->partition->n_intervals <= MAX_ROWS};
    arf_init(descent.score);
    cp_problem_sure_end(descent.score, family->problem, &guide->standing->value);
    unify_cores(&descent);
    const guint64 budget = worker->budget;
    worker->budget = G_MAXUINT64;
    cp_auto_arf(score);
    g_autoptr(CpCandidate) member = cp_cut_down(score, worker, family, descent.current, TRUE);
    worker->budget = budget;
    if (member != NULL) {
        cp_worker_offer(worker, member, score);
        weigh_cuts(&descent, member);
    }
    cp_candidate_free(descent.current);
    arf_clear(descent.score);
    return descent.worst;
}

/* Any cell that is open, or else the widest cut. The loss is 0 if the family has one member. */
static Step any_step(const CpFamily *family)
{
    for (guint interval = 0; interval < family->n_intervals; interval++)
        for (guint state = 0; state < family->problem->n_states; state++)
            for (guint action = 0; cp_family_n_corners(family, interval, state) > 1; action++)
                if (cp_family_present(family, interval, state)[action])
                    return (Step){UNMEASURED_LOSS, interval, state, action};
    Step widest = {0};
    cp_auto_fmpz(width);
    for (guint cut = 1; cut < family->n_starts; cut++) {
        fmpz_sub(width, &family->high[cut], &family->low[cut]);
        if (fmpz_get_d(width) > widest.loss)
            widest = (Step){fmpz_get_d(width), cut, CP_NO_INDEX, CP_NO_INDEX};
    }
    return widest;
}

static gboolean is_excluded(const CpWorker *worker, const CpOpening *opening)
{
    const CpProblem *problem = worker->problem;
    return cp_worker_excludes(worker, opening->limit) ||
           (!problem->optimise && opening->guide != NULL &&
            cp_problem_value_misses(problem, &opening->guide->standing->limit));
}

/* Windows are far cheaper than a guide, and are enough for most families that are far from the best. */
static void consult_windows(CpOpening *opening, CpWorker *worker, const CpFamily *family)
{
    g_autoptr(CpRelaxation) relaxation = cp_relaxation_new(family, CP_FIRST_MARGIN, NULL, 0);
    cp_opening_tighten(opening, worker->problem, relaxation->limit);
    worker->work += relaxation->work;
}

static void consult_guide(CpOpening *opening, CpWorker *worker, const CpFamily *family, double seconds)
{
    const CpProblem *problem = worker->problem;
    if (opening->guide == NULL || !cp_guide_serves(opening->guide, family)) {
        if (opening->guide != NULL)
            consult_windows(opening, worker, family);
        if (is_excluded(worker, opening))
            return;
        g_clear_pointer(&opening->guide, cp_guide_unref);
        opening->guide = cp_guide_new(problem, family, seconds);
        worker->work += opening->guide->was_stopped
                            ? (guint64)(seconds * CP_WORK_PER_SECOND / 2)
                            : CALLS_PER_GUIDE * cp_engine_work(problem, family->n_intervals);
    }
    cp_auto_arf(limit);
    cp_problem_hopeful_end(limit, problem, &opening->guide->standing->limit);
    cp_opening_tighten(opening, problem, limit);
}

/* FALSE if the opening is not finished with. */
static gboolean work_on(GPtrArray *children, CpOpening *opening, CpClosed *closed, CpWorker *worker,
                        const CpFamily *family, double seconds)
{
    if (!is_excluded(worker, opening))
        consult_guide(opening, worker, family, seconds);
    Step step = is_excluded(worker, opening) ? (Step){0} : descend(worker, family, opening->guide);
    if (cp_worker_is_done(worker))
        return FALSE;
    if (is_excluded(worker, opening)) {
        cp_closed_add(closed, worker->problem, opening->limit, FALSE);
        return TRUE;
    }
    step = step.loss > 0 ? step : any_step(family);
    if (step.loss == 0) {
        double regret = 0;
        g_autoptr(CpCandidate) member = cp_fit(family, NULL, NULL, NULL, &regret);
        return cp_close_single(closed, worker, opening, member);
    }
    const CpStrategy *strategy = opening->guide->standing->strategy;
    if (step.state == CP_NO_INDEX)
        cp_split_cut(children, opening->branch, family, step.index,
                     strategy != NULL ? strategy->partition : NULL);
    else
        cp_split_action(children, opening->branch, step.index, step.state, step.action);
    return TRUE;
}

void cp_prove_guided(GPtrArray *openings, CpClosed *closed, CpWorker *worker, const CpFamily *whole,
                     double seconds)
{
    g_autoptr(GPtrArray) children = g_ptr_array_new();
    while (openings->len > 0 && !cp_worker_is_spent(worker)) {
        CpOpening *opening = openings->pdata[openings->len - 1];
        g_autoptr(CpFamily) family = cp_branch_family(opening->branch, worker->problem, whole);
        if (family != NULL && !work_on(children, opening, closed, worker, family, seconds))
            break;
        cp_openings_replace_last(openings, children, worker);
    }
}
