#include "core/synth/find/worker.h"

#define NOISE_BITS 46

void cp_worker_clear(CpWorker *worker)
{
    g_clear_pointer(&worker->best, cp_record_unref);
    cp_steering_clear(&worker->steering);
}

gboolean cp_worker_is_done(const CpWorker *worker)
{
    return cp_record_is_witness(worker->best) || cp_control_stopped(worker->problem->control) ||
           (worker->is_dismissed != NULL && g_atomic_int_get(worker->is_dismissed));
}

gboolean cp_worker_is_spent(const CpWorker *worker)
{
    return worker->work + worker->steering.work >= worker->budget || cp_worker_is_done(worker);
}

void cp_score_nudge(arf_t nudged, const CpProblem *problem, const arf_t score, int sign)
{
    cp_auto_arf(noise);
    if (arf_is_finite(score))
        arf_mul_2exp_si(noise, score, -NOISE_BITS);
    if (((sign > 0) == problem->maximise) != (arf_sgn(score) > 0))
        arf_neg(noise, noise);
    arf_add(nudged, noise, score, 64, ARF_RND_NEAR);
}

gboolean cp_score_beats(const CpProblem *problem, const arf_t score, const arf_t other)
{
    cp_auto_arf(modest);
    cp_score_nudge(modest, problem, score, -1);
    return cp_problem_prefers(problem, modest, other);
}

gboolean cp_worker_excludes(const CpWorker *worker, const arf_t limit)
{
    if (!worker->problem->optimise)
        return cp_problem_misses_threshold(worker->problem, limit);
    /* The other half of the gap is left for simplifying the strategy. */
    return worker->best != NULL && cp_problem_within_gap(worker->problem, worker->best->sure, limit, 2);
}

void cp_worker_take(CpWorker *worker, const CpRecord *record)
{
    if (cp_record_keep_better(&worker->best, record))
        worker->on_record(record, worker->on_record_data);
}

CpRecord *cp_worker_certify(CpWorker *worker, const CpCandidate *candidate, const char *z3_helper)
{
    CpRecord *record = cp_record_new(candidate, z3_helper, worker->problem->control);
    worker->work += cp_engine_work(worker->problem, record->strategy->partition->n_intervals);
    cp_worker_take(worker, record);
    return record;
}

static gboolean is_promising(const CpWorker *worker, const arf_t score)
{
    cp_auto_arf(hope);
    cp_score_nudge(hope, worker->problem, score, 1);
    return worker->best == NULL || cp_score_beats(worker->problem, score, worker->best->sure) ||
           !cp_worker_excludes(worker, hope);
}

/* An optimum often lies at small fractions, and a tie with the threshold is met only there. */
static CpCandidate *round_for_free(CpWorker *worker, const CpCandidate *candidate, const arf_t score)
{
    static const double tolerances[] = {1e-2, 1e-4, 1e-6, 1e-8};
    cp_auto_arf(rounded_score);
    for (gsize i = 0; i < G_N_ELEMENTS(tolerances); i++) {
        g_autoptr(CpCandidate) rounded = cp_candidate_copy(candidate);
        if (!cp_candidate_round(rounded, tolerances[i]) ||
            (cp_steering_score(rounded_score, &worker->steering, rounded) &&
             !cp_score_beats(worker->problem, score, rounded_score)))
            return g_steal_pointer(&rounded);
    }
    return cp_candidate_copy(candidate);
}

void cp_worker_offer(CpWorker *worker, const CpCandidate *candidate, const arf_struct *score)
{
    if (cp_worker_is_done(worker) ||
        (worker->best != NULL && cp_candidate_equal(candidate, worker->best->candidate)))
        return;
    cp_auto_arf(own_score);
    if (score == NULL && !cp_steering_score(own_score, &worker->steering, candidate))
        return;
    score = score != NULL ? score : own_score;
    if (!is_promising(worker, score))
        return;
    g_autoptr(CpCandidate) rounded = round_for_free(worker, candidate, score);
    if (worker->best == NULL || !cp_candidate_equal(rounded, worker->best->candidate))
        cp_record_unref(cp_worker_certify(worker, rounded, NULL));
}
