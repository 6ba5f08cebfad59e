#include "core/synth/find/record.h"

#include "core/chain/solve/evaluate.h"

/* One tie must not use up the time of the whole search. */
#define SECONDS_PER_VERDICT 10

static void decide(CpRecord *record, const char *z3_helper, const CpControl *control)
{
    const CpProblem *problem = record->candidate->problem;
    record->verdict = CP_VERDICT_NO;
    if (cp_problem_value_misses(problem, &record->value))
        return;
    const CpVerifyOptions options = {.digits = problem->digits, .z3_helper = z3_helper};
    const CpControl limited = cp_control_within(control, SECONDS_PER_VERDICT);
    g_autoptr(CpVerification) verification =
        cp_verify(problem->model, problem->question, record->strategy, &options, &limited);
    record->verdict = verification->verdict;
    if (cp_value_has_digits(&verification->value, problem->digits))
        cp_value_set(&record->value, &verification->value);
}

CpRecord *cp_record_new(const CpCandidate *candidate, const char *z3_helper, const CpControl *control)
{
    return cp_record_of_strategy(candidate, cp_candidate_strategy(candidate, NULL), z3_helper, control);
}

CpRecord *cp_record_of_strategy(const CpCandidate *candidate, CpStrategy *strategy, const char *z3_helper,
                                const CpControl *control)
{
    const CpProblem *problem = candidate->problem;
    CpRecord *record = g_atomic_rc_box_new0(CpRecord);
    record->candidate = cp_candidate_copy(candidate);
    record->strategy = strategy;
    cp_value_init(&record->value);
    cp_value_forget(&record->value, cp_question_range(problem->question));
    arf_init(record->sure);
    cp_evaluate(&record->value, problem->model, problem->question, record->strategy, problem->digits, control,
                NULL);
    if (!problem->optimise)
        decide(record, z3_helper, control);
    cp_problem_sure_end(record->sure, problem, &record->value);
    return record;
}

CpRecord *cp_record_ref(const CpRecord *record)
{
    return g_atomic_rc_box_acquire((CpRecord *)record);
}

static void record_clear(gpointer data)
{
    CpRecord *record = data;
    cp_candidate_free(record->candidate);
    cp_strategy_free(record->strategy);
    cp_value_clear(&record->value);
    arf_clear(record->sure);
}

void cp_record_unref(CpRecord *record)
{
    g_atomic_rc_box_release_full(record, record_clear);
}

gboolean cp_record_keep_better(CpRecord **best, const CpRecord *challenger)
{
    if (challenger == NULL || cp_record_is_witness(*best))
        return FALSE;
    if (*best != NULL && !cp_record_is_witness(challenger) &&
        !cp_problem_prefers(challenger->candidate->problem, challenger->sure, (*best)->sure))
        return FALSE;
    g_clear_pointer(best, cp_record_unref);
    *best = cp_record_ref(challenger);
    return TRUE;
}
