#include "core/synth/prove/prover.h"

#include <math.h>

#include "core/synth/prove/split.h"
#include "core/synth/relax/curvature.h"
#include "core/synth/relax/safety.h"

#define MAX_MARGIN 65536
/* A relaxed policy with so little regret is as good as a member. */
#define SMALL_REGRET 1e-9
#define USUAL_ALLOWANCE 16000
#define UNROLLING_ALLOWANCE 250000
#define USEFUL_PROGRESS 0.25
/* What an edge of a wide window costs the solver in fractions, against the one in doubles. */
#define EDGE_IN_FRACTIONS 16
#define ORDER_BITS 20

typedef struct {
    CpWorker *worker;
    CpClosed *closed;
    CpHints hints;
    CpCandidate *last_offer;
    guint64 allowance;
    gboolean is_first;
} Prover;

/* One family while it is worked on. */
typedef struct {
    CpOpening *opening;
    CpFamily *family;
    CpRelaxation *relaxation;
    CpCandidate *member; /* may be NULL */
    double regret;
    gboolean is_imperfect;    /* no member reaches 1 or, under min, 0 */
    gboolean is_too_wide;     /* the last windows that were tried could not be solved */
    guint64 enumeration_work; /* of certifying every member, in edges of a relaxation */
} Inquiry;

static void inquiry_clear(Inquiry *inquiry)
{
    g_clear_pointer(&inquiry->member, cp_candidate_free);
    g_clear_pointer(&inquiry->relaxation, cp_relaxation_free);
    g_clear_pointer(&inquiry->family, cp_family_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Inquiry, inquiry_clear)

static gboolean is_excluded(const Prover *prover, const Inquiry *inquiry)
{
    const CpRelaxation *relaxation = inquiry->relaxation;
    const gboolean is_imperfect =
        inquiry->is_imperfect ||
        (relaxation->is_perfect != NULL && !relaxation->is_perfect[relaxation->relaxed->mdp.start]);
    return relaxation->misses_threshold || cp_worker_excludes(prover->worker, inquiry->opening->limit) ||
           (cp_problem_wants_certainty(prover->worker->problem) && is_imperfect);
}

/* Takes in the relaxation's limit, and tries the member nearest to its policy. */
static void digest(Prover *prover, Inquiry *inquiry)
{
    CpRelaxation *relaxation = inquiry->relaxation;
    CpWorker *worker = prover->worker;
    worker->work += relaxation->work;
    relaxation->work = 0;
    cp_opening_tighten(inquiry->opening, worker->problem, relaxation->limit);
    if (cp_worker_is_done(worker) || (worker->best != NULL && is_excluded(prover, inquiry)))
        return;

    const gboolean randomised = cp_branch_is_randomised(inquiry->opening->branch);
    g_autofree double *uses = randomised ? cp_relaxation_uses(relaxation) : NULL;
    g_clear_pointer(&inquiry->member, cp_candidate_free);
    inquiry->member =
        cp_fit(inquiry->family, relaxation->relaxed,
               relaxation->optimum != NULL ? relaxation->optimum->regrets : NULL, uses, &inquiry->regret);
    const gboolean is_worth_a_try = prover->is_first || worker->best == NULL ||
                                    inquiry->regret < SMALL_REGRET ||
                                    cp_branch_depth(inquiry->opening->branch) % 8 == 0;
    if (inquiry->member == NULL || !is_worth_a_try ||
        (prover->last_offer != NULL && cp_candidate_equal(prover->last_offer, inquiry->member)))
        return;
    cp_worker_offer(worker, inquiry->member, NULL);
    g_clear_pointer(&prover->last_offer, cp_candidate_free);
    prover->last_offer = cp_candidate_copy(inquiry->member);
}

static gboolean is_settled(const Prover *prover, const Inquiry *inquiry)
{
    return is_excluded(prover, inquiry) || cp_worker_is_done(prover->worker);
}

/* Whether a new limit covers a good share of the way from the old one to the goal, or is of another order. */
static gboolean is_progress(const CpWorker *worker, const arf_t from, const arf_t to)
{
    cp_auto_arf(goal);
    cp_auto_arf(step);
    if (!arf_is_finite(from))
        return cp_problem_prefers(worker->problem, from, to);
    arf_mul_2exp_si(step, from, worker->problem->maximise == (arf_sgn(from) > 0) ? -ORDER_BITS : ORDER_BITS);
    if (cp_problem_prefers(worker->problem, step, to))
        return TRUE;
    if (!worker->problem->optimise)
        arf_set_fmpq(goal, worker->problem->question->threshold, 128, ARF_RND_NEAR);
    else if (worker->best != NULL)
        arf_set(goal, worker->best->sure);
    arf_sub(step, to, from, 64, ARF_RND_NEAR);
    arf_sub(goal, goal, from, 64, ARF_RND_NEAR);
    arf_div(step, step, goal, 64, ARF_RND_NEAR);
    return arf_is_finite(step) && arf_get_d(step, ARF_RND_NEAR) > USEFUL_PROGRESS;
}

/* Returns whether the wider windows brought the limit much nearer, and then keeps them. */
static gboolean try_margin(Prover *prover, Inquiry *inquiry, guint margin, guint64 allowance)
{
    g_autoptr(CpRelaxation) wider =
        cp_relaxation_new(inquiry->family, margin, NULL, MIN(allowance, inquiry->enumeration_work));
    if (!is_progress(prover->worker, inquiry->relaxation->limit, wider->limit)) {
        prover->worker->work += wider->work;
        inquiry->is_too_wide = wider->finite != NULL && wider->optimum == NULL;
        return FALSE;
    }
    cp_relaxation_free(inquiry->relaxation);
    inquiry->relaxation = g_steal_pointer(&wider);
    inquiry->opening->margin = margin;
    inquiry->opening->widening_depth = 0;
    digest(prover, inquiry);
    return TRUE;
}

static gboolean may_widen(const Prover *prover, const Inquiry *inquiry)
{
    const CpRelaxedMdp *relaxed = inquiry->relaxation->relaxed;
    return relaxed != NULL && relaxed->has_far_nodes && !inquiry->is_too_wide &&
           !is_settled(prover, inquiry) && cp_relaxation_rests_on_far(inquiry->relaxation);
}

/* Windows that cover everything up to the bound, or with no bound up to the start. A value that is tiny
 * because the way is long shows only then. */
static void unroll(Prover *prover, Inquiry *inquiry)
{
    const CpModel *model = prover->worker->problem->model;
    const CpQuestion *question = prover->worker->problem->question;
    const double extent = fmpz_get_d(model->is_bounded ? model->bound : question->start_counter);
    const CpRelaxedMdp *relaxed = inquiry->relaxation->relaxed;
    const double n_edges = extent * relaxed->mdp.n_edges / relaxed->windows->n_places;
    if (extent / 4 > relaxed->windows->margin && extent / 4 <= MAX_MARGIN &&
        n_edges <= (double)MIN(UNROLLING_ALLOWANCE + prover->allowance, inquiry->enumeration_work))
        try_margin(prover, inquiry, (guint)(extent / 4), G_MAXUINT64);
}

/* Wider windows, while they help. Each try in vain doubles the depth until the next; but with an allowance,
 * the first family tries at once, and also past a width that does not help. */
static void widen(Prover *prover, Inquiry *inquiry)
{
    CpOpening *opening = inquiry->opening;
    const gboolean is_thorough = prover->is_first && prover->allowance > 0;
    const guint depth = cp_branch_depth(opening->branch);
    if ((!is_thorough && depth < opening->widening_depth) || !may_widen(prover, inquiry))
        return;
    const guint64 allowance =
        MIN(USUAL_ALLOWANCE + (is_thorough ? prover->allowance : 0), inquiry->enumeration_work);
    guint64 size = 4 * (guint64)inquiry->relaxation->relaxed->mdp.n_edges;
    opening->widening_depth = 2 * depth + 3;
    for (guint margin = 4 * inquiry->relaxation->relaxed->windows->margin;
         margin <= MAX_MARGIN && size <= allowance && may_widen(prover, inquiry); margin *= 4) {
        if (!try_margin(prover, inquiry, margin, 4 * allowance) && !is_thorough)
            return;
        size *= 4;
    }
    if (is_thorough && may_widen(prover, inquiry))
        unroll(prover, inquiry);
}

static void seek_perfection(Prover *prover, Inquiry *inquiry)
{
    const CpProblem *problem = prover->worker->problem;
    const CpRelaxedMdp *relaxed = inquiry->relaxation->relaxed;
    if (inquiry->relaxation->is_perfect == NULL || is_settled(prover, inquiry))
        return;
    const gboolean is_all_or_nothing =
        !cp_branch_is_randomised(inquiry->opening->branch) && cp_relaxed_is_deterministic(relaxed);
    if (!is_all_or_nothing && !cp_problem_wants_certainty(problem))
        return;
    g_autofree double *regrets = g_new(double, relaxed->mdp.n_choices + 1);
    const CpSafety safety = cp_safety_search(regrets, inquiry->family, inquiry->relaxation);
    inquiry->is_imperfect = safety == CP_SAFETY_NONE;
    if (inquiry->is_imperfect && is_all_or_nothing)
        arf_set_ui(inquiry->opening->limit, problem->maximise ? 0 : 1);
    double regret = 0;
    g_autoptr(CpCandidate) member =
        safety == CP_SAFETY_FOUND ? cp_fit(inquiry->family, relaxed, regrets, NULL, &regret) : NULL;
    if (member != NULL)
        cp_worker_offer(prover->worker, member, NULL);
}

static guint64 enumeration_work(const Inquiry *inquiry)
{
    const CpFamily *family = inquiry->family;
    const double plenty = 1e15;
    double work = cp_branch_is_randomised(inquiry->opening->branch)
                      ? plenty
                      : (double)cp_engine_work(family->problem, family->n_intervals);
    if (family->problem->question->measure != CP_MEASURE_REACH)
        work /= EDGE_IN_FRACTIONS;
    cp_auto_fmpz(width);
    for (guint i = 0; i < family->n_starts && work < plenty; i++) {
        fmpz_sub(width, &family->high[i], &family->low[i]);
        work *= fmpz_get_d(width) + 1;
        for (guint state = 0; i < family->n_intervals && state < family->problem->n_states; state++)
            work *= MAX(cp_family_n_corners(family, i, state), 1);
    }
    return (guint64)MIN(work, plenty);
}

static void bend(Prover *prover, Inquiry *inquiry)
{
    cp_auto_arf(limit);
    if (cp_branch_is_randomised(inquiry->opening->branch) && !is_settled(prover, inquiry) &&
        cp_curvature_limit(limit, inquiry->family, inquiry->relaxation))
        cp_opening_tighten(inquiry->opening, prover->worker->problem, limit);
    prover->worker->work += inquiry->relaxation->work;
    inquiry->relaxation->work = 0;
}

static void sharpen(Prover *prover, Inquiry *inquiry)
{
    cp_auto_arf(prospect);
    while (!is_settled(prover, inquiry) && cp_relaxation_prospect(prospect, inquiry->relaxation) &&
           cp_worker_excludes(prover->worker, prospect) && cp_relaxation_sharpen(inquiry->relaxation))
        digest(prover, inquiry);
}

/* FALSE if the opening is not finished with. */
static gboolean work_on(GPtrArray *children, Prover *prover, CpOpening *opening, const CpFamily *whole)
{
    CpWorker *worker = prover->worker;
    const CpProblem *problem = worker->problem;
    g_auto(Inquiry) inquiry = {.opening = opening,
                               .family = cp_branch_family(opening->branch, problem, whole)};
    if (inquiry.family == NULL)
        return TRUE;
    inquiry.enumeration_work = enumeration_work(&inquiry);
    inquiry.relaxation =
        cp_relaxation_new(inquiry.family, opening->margin, &prover->hints, inquiry.enumeration_work);
    digest(prover, &inquiry);
    seek_perfection(prover, &inquiry);
    widen(prover, &inquiry);
    bend(prover, &inquiry);
    sharpen(prover, &inquiry);
    if (cp_worker_is_done(worker))
        return FALSE;
    if (is_excluded(prover, &inquiry)) {
        cp_closed_add(prover->closed, problem, opening->limit, FALSE);
        return TRUE;
    }
    const CpSplitResult result =
        cp_split(children, opening->branch, inquiry.family, inquiry.relaxation, inquiry.regret);
    if (result == CP_SPLIT_SINGLE)
        return cp_close_single(prover->closed, worker, opening, inquiry.member);
    if (result == CP_SPLIT_TOO_FINE)
        cp_closed_add(prover->closed, problem, opening->limit, TRUE);
    return TRUE;
}

void cp_prove(GPtrArray *openings, CpClosed *closed, CpWorker *worker, const CpFamily *whole,
              guint64 allowance)
{
    Prover prover = {.worker = worker, .closed = closed, .allowance = allowance, .is_first = TRUE};
    g_autoptr(GPtrArray) children = g_ptr_array_new();
    while (openings->len > 0 && !cp_worker_is_spent(worker)) {
        CpOpening *opening = openings->pdata[openings->len - 1];
        if (worker->best != NULL && cp_worker_excludes(worker, opening->limit))
            cp_closed_add(closed, worker->problem, opening->limit, FALSE);
        else if (!work_on(children, &prover, opening, whole))
            break;
        cp_openings_replace_last(openings, children, worker);
        prover.is_first = FALSE;
    }
    g_free(prover.hints.values);
    g_clear_pointer(&prover.last_offer, cp_candidate_free);
}
