#include "core/synth/lane.h"

#define NOISE_BITS 46

void cp_lane_clear(CpLane *lane)
{
    g_clear_pointer(&lane->best, cp_record_unref);
    cp_steering_clear(&lane->steering);
}

gboolean cp_lane_is_done(const CpLane *lane)
{
    return cp_record_is_witness(lane->best) || cp_control_stopped(lane->problem->control);
}

gboolean cp_lane_is_spent(const CpLane *lane)
{
    return lane->work + lane->steering.work >= lane->budget || cp_lane_is_done(lane);
}

void cp_score_nudge(arf_t nudged, const CpProblem *problem, const arf_t score, int sign)
{
    cp_auto_arf(noise);
    arf_mul_2exp_si(noise, score, -NOISE_BITS);
    if ((sign > 0) != problem->maximise)
        arf_neg(noise, noise);
    arf_add(nudged, noise, score, 64, ARF_RND_NEAR);
}

gboolean cp_score_beats(const CpProblem *problem, const arf_t score, const arf_t other)
{
    cp_auto_arf(modest);
    cp_score_nudge(modest, problem, score, -1);
    return cp_problem_prefers(problem, modest, other);
}

gboolean cp_lane_excludes(const CpLane *lane, const arf_t limit)
{
    if (!lane->problem->optimise)
        return cp_problem_misses_threshold(lane->problem, limit);
    /* The other half of the gap is left for simplifying the strategy. */
    return lane->best != NULL && cp_problem_within_gap(lane->problem, lane->best->sure, limit, 2);
}

void cp_lane_take(CpLane *lane, const CpRecord *record)
{
    if (cp_record_keep_better(&lane->best, record))
        lane->on_record(record, lane->on_record_data);
}

CpRecord *cp_lane_certify(CpLane *lane, const CpCandidate *candidate, const char *z3_helper)
{
    CpRecord *record = cp_record_new(candidate, z3_helper, lane->problem->control);
    lane->work += cp_engine_work(lane->problem, record->strategy->partition->n_intervals);
    cp_lane_take(lane, record);
    return record;
}

static gboolean is_promising(const CpLane *lane, const arf_t score)
{
    cp_auto_arf(hope);
    cp_score_nudge(hope, lane->problem, score, 1);
    return lane->best == NULL || cp_score_beats(lane->problem, score, lane->best->sure) ||
           !cp_lane_excludes(lane, hope);
}

/* An optimum often lies at small fractions, and a tie with the threshold is met only there. */
static CpCandidate *round_for_free(CpLane *lane, const CpCandidate *candidate, const arf_t score)
{
    static const double tolerances[] = {1e-2, 1e-4, 1e-6, 1e-8};
    cp_auto_arf(rounded_score);
    for (gsize i = 0; i < G_N_ELEMENTS(tolerances); i++) {
        g_autoptr(CpCandidate) rounded = cp_candidate_copy(candidate);
        if (!cp_candidate_round(rounded, tolerances[i]) ||
            (cp_steering_score(rounded_score, &lane->steering, rounded) &&
             !cp_score_beats(lane->problem, score, rounded_score)))
            return g_steal_pointer(&rounded);
    }
    return cp_candidate_copy(candidate);
}

void cp_lane_offer(CpLane *lane, const CpCandidate *candidate, const arf_struct *score)
{
    if (cp_lane_is_done(lane) || (lane->best != NULL && cp_candidate_equal(candidate, lane->best->candidate)))
        return;
    cp_auto_arf(own_score);
    if (score == NULL && !cp_steering_score(own_score, &lane->steering, candidate))
        return;
    score = score != NULL ? score : own_score;
    if (!is_promising(lane, score))
        return;
    g_autoptr(CpCandidate) rounded = round_for_free(lane, candidate, score);
    if (lane->best == NULL || !cp_candidate_equal(rounded, lane->best->candidate))
        cp_record_unref(cp_lane_certify(lane, rounded, NULL));
}
