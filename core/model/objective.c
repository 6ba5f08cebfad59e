#include "core/model/objective.h"

CpEvent *cp_objective_event(const CpModel *model, CpObjective kind, const gboolean *targets)
{
    CpEvent *event = cp_event_new(model->n_states);
    cp_auto_fmpz(zero);
    if (kind != CP_OBJECTIVE_TOP)
        cp_event_add(event, targets, zero, kind == CP_OBJECTIVE_TERMINATE ? zero : NULL);
    else if (model->is_bounded)
        cp_event_add(event, targets, model->bound, model->bound);
    return event;
}

CpObjective cp_objective_kind(const CpQuestion *question)
{
    const CpEvent *goal = question->goal;
    if (goal == NULL || goal->n_parts == 0 || fmpz_sgn(goal->parts->span.from) > 0)
        return CP_OBJECTIVE_TOP;
    const CpCounterSpan *span = &goal->parts->span;
    return span->has_end && fmpz_is_zero(span->to) ? CP_OBJECTIVE_TERMINATE : CP_OBJECTIVE_REACH;
}

static gboolean has_kind(const CpCounterSpan *span, const CpModel *model, CpObjective kind)
{
    const gboolean takes_top = model->is_bounded ? cp_span_holds(span, model->bound) : !span->has_end;
    if (kind == CP_OBJECTIVE_TOP)
        return model->is_bounded && takes_top && fmpz_equal(span->from, model->bound);
    return fmpz_sgn(span->from) <= 0 &&
           (kind == CP_OBJECTIVE_REACH ? takes_top : span->has_end && fmpz_is_zero(span->to));
}

gboolean cp_is_objective(const CpModel *model, const CpQuestion *question)
{
    gboolean is_plain = !model->floor_stays && !model->bound_stays && model->n_reset_values == 0 &&
                        question->measure == CP_MEASURE_REACH && question->goal != NULL &&
                        question->barrier == NULL;
    for (guint i = 0; is_plain && i < question->goal->n_parts; i++)
        is_plain = has_kind(&question->goal->parts[i].span, model, cp_objective_kind(question));
    return is_plain;
}
