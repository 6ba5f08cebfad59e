#include "core/synth/search/report.h"

struct CpReport {
    const CpProblem *problem;
    const CpSynthOptions *options;
    GMutex lock;
    CpRecord *best;
    arf_t limit;
};

CpReport *cp_report_new(const CpProblem *problem, const CpSynthOptions *options)
{
    CpReport *report = g_new0(CpReport, 1);
    report->problem = problem;
    report->options = options;
    g_mutex_init(&report->lock);
    arf_init(report->limit);
    cp_problem_extreme(report->limit, problem, TRUE);
    return report;
}

void cp_report_free(CpReport *report)
{
    g_mutex_clear(&report->lock);
    g_clear_pointer(&report->best, cp_record_unref);
    arf_clear(report->limit);
    g_free(report);
}

static void tell(const CpReport *report)
{
    if (report->options->progress == NULL)
        return;
    g_autoptr(CpSynthesis) so_far = cp_synthesis_new(report->problem, report->best, report->limit);
    report->options->progress(so_far, report->options->progress_data);
}

void cp_report_record(const CpRecord *record, gpointer report)
{
    CpReport *self = report;
    g_mutex_lock(&self->lock);
    if (cp_record_keep_better(&self->best, record))
        tell(self);
    g_mutex_unlock(&self->lock);
}

void cp_report_limit(CpReport *report, const arf_t limit)
{
    g_mutex_lock(&report->lock);
    if (cp_problem_prefers(report->problem, report->limit, limit)) {
        arf_set(report->limit, limit);
        tell(report);
    }
    g_mutex_unlock(&report->lock);
}

CpSynthesis *cp_synthesis_new(const CpProblem *problem, const CpRecord *best, const arf_t limit)
{
    CpSynthesis *synthesis = cp_synthesis_blank();
    synthesis->method = CP_METHOD_SEARCH;
    synthesis->verdict = problem->optimise            ? CP_VERDICT_NONE
                         : cp_record_is_witness(best) ? CP_VERDICT_YES
                                                      : CP_VERDICT_UNKNOWN;
    cp_value_forget(&synthesis->value, cp_question_range(problem->question));
    cp_value_forget(&synthesis->limit, cp_question_range(problem->question));
    cp_auto_arb(point);
    arb_set_arf(point, limit);
    if (arf_is_finite(limit))
        cp_value_set_ball(&synthesis->limit, point);
    else
        cp_value_set_infinite(&synthesis->limit, arf_sgn(limit));
    if (best == NULL)
        return synthesis;
    synthesis->strategy = cp_strategy_copy(best->strategy);
    cp_value_set(&synthesis->value, &best->value);
    synthesis->optimal = cp_problem_within_gap(problem, best->sure, limit, 1);
    return synthesis;
}
