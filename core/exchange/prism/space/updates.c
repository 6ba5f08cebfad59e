/* What the assignments of a command do to the variables and to the counter. */
#include "core/exchange/prism/space/cutter.h"

static void cut_at(CpPrismCutter *cutter, const fmpz_t last)
{
    if (cp_prism_traced(cutter->context, fmpz_cmp(last, cutter->scope.to) < 0))
        fmpz_set(cutter->scope.to, last);
}

static void fail_range(CpPrismCutter *cutter, const CpPrismAssignment *assignment, const fmpz_t value)
{
    CpPrismContext *context = cutter->context;
    const CpPrismVariable *variable = &cutter->space->program->variables[assignment->target->variable];
    cp_prism_fail(
        context, assignment->target->place,
        "this can take %s to %.60s, outside its range %.60s..%.60s; guard the command, or use min or max",
        variable->name, cp_prism_keep(context, cp_fmpz_text(value)),
        cp_prism_keep(context, cp_fmpz_text(variable->low)),
        cp_prism_keep(context, cp_fmpz_text(variable->high)));
}

/* Cuts the piece so that the step stays within the counter's range everywhere in it, or nowhere. */
static void check_step_range(CpPrismCutter *cutter, const CpPrismAssignment *assignment, slong step)
{
    const CpPrismVariable *counter = cutter->space->counter.variable;
    if (!counter->has_range)
        return;
    cp_auto_fmpz(landing);
    cp_auto_fmpz(last);
    fmpz_add_si(landing, cutter->scope.from, step);
    if (cp_prism_traced(cutter->context, fmpz_cmp(landing, counter->low) < 0)) {
        fmpz_sub_si(last, counter->low, step + 1);
        cut_at(cutter, last);
        fmpz_add_si(landing, cutter->scope.to, step);
        fail_range(cutter, assignment, landing);
    } else if (cp_prism_traced(cutter->context, fmpz_cmp(landing, counter->high) > 0)) {
        fail_range(cutter, assignment, landing);
    } else {
        fmpz_sub_si(last, counter->high, step);
        cut_at(cutter, last);
    }
}

/* Setting the counter is written as a step where the guard leaves it one value, and where it cuts a wide step
 * short near an end, as max(x-3, 0) does. Then each counter value gets a piece of its own. */
static gboolean is_short_step(const CpPrismCutter *cutter, const CpPrismLinear *value)
{
    const ulong widest = value->is_clamped ? CP_MAX_UPDATE : cutter->space->counter.widest_step;
    const fmpz *ends[] = {cutter->scope.from, cutter->scope.to};
    cp_auto_fmpq(distance);
    for (gsize i = 0; i < G_N_ELEMENTS(ends); i++) {
        fmpq_sub_fmpz(distance, value->offset, ends[i]);
        fmpq_abs(distance, distance);
        if (fmpq_cmp_ui(distance, widest) > 0)
            return FALSE;
    }
    return TRUE;
}

static void reset_counter(CpPrismCutter *cutter, CpPrismPartial *partial, const CpPrismAssignment *assignment,
                          const fmpq_t value)
{
    const CpPrismVariable *counter = cutter->space->counter.variable;
    const fmpz *number = fmpq_numref(value);
    if (!fmpz_is_one(fmpq_denref(value)))
        cp_prism_fail(cutter->context, assignment->target->place,
                      "this gives %s a value that is not an integer", counter->name);
    else if (fmpz_cmp(number, counter->low) < 0 || fmpz_cmp(number, counter->high) > 0)
        fail_range(cutter, assignment, number);
    partial->reset = cp_prism_space_integer(cutter->space, number);
}

static slong counter_step(CpPrismCutter *cutter, CpPrismPartial *partial, const CpPrismAssignment *assignment,
                          CpPrismLinear *value)
{
    const CpPrismPlace place = assignment->target->place;
    const char *name = cutter->scope.counter_name;
    if (fmpq_is_zero(value->slope) && !cp_prism_traced(cutter->context, is_short_step(cutter, value))) {
        reset_counter(cutter, partial, assignment, value->offset);
        return 0;
    }
    if (fmpq_is_zero(value->slope))
        cut_at(cutter, cutter->scope.from);
    fmpq_sub_si(value->slope, value->slope, 1);
    const gboolean is_fixed = cp_prism_settle(value, &cutter->scope);
    const fmpz *step = fmpq_numref(value->offset);
    const gboolean is_wide = fmpz_cmp_si(step, CP_MAX_UPDATE) > 0 || fmpz_cmp_si(step, -CP_MAX_UPDATE) < 0;
    if (!is_fixed) {
        cp_prism_fail(cutter->context, place,
                      "this changes the counter %s by an amount that depends on it, and it takes too many "
                      "values to try them one by one",
                      name);
    } else if (!fmpz_is_one(fmpq_denref(value->offset))) {
        cp_prism_fail(cutter->context, place, "this gives %s a value that is not an integer", name);
    } else if (is_wide && fmpz_equal(cutter->scope.from, cutter->scope.to)) {
        fmpq_add_fmpz(value->offset, value->offset, cutter->scope.from);
        reset_counter(cutter, partial, assignment, value->offset);
    } else if (is_wide) {
        cp_prism_fail(cutter->context, place, "this moves the counter %s by more than %d, the widest update",
                      name, CP_MAX_UPDATE);
    } else {
        check_step_range(cutter, assignment, fmpz_get_si(step));
        return fmpz_get_si(step);
    }
    return 0;
}

static slong variable_value(CpPrismCutter *cutter, const CpPrismAssignment *assignment, CpPrismLinear *value)
{
    const CpPrismVariable *variable = &cutter->space->program->variables[assignment->target->variable];
    const CpPrismPlace place = assignment->target->place;
    const fmpz *number = fmpq_numref(value->offset);
    if (!cp_prism_settle(value, &cutter->scope))
        cp_prism_fail(cutter->context, place,
                      "this copies the counter %s into %s, which makes a second counter",
                      cutter->scope.counter_name, variable->name);
    else if (!fmpz_is_one(fmpq_denref(value->offset)))
        cp_prism_fail(cutter->context, place, "this gives %s a value that is not an integer", variable->name);
    else if (!fmpz_fits_si(number))
        cp_prism_fail(cutter->context, place, "%s grows too large for a variable that is not the counter",
                      variable->name);
    else if (fmpz_cmp(number, variable->low) < 0 || fmpz_cmp(number, variable->high) > 0)
        fail_range(cutter, assignment, number);
    else
        return fmpz_get_si(number);
    return 0;
}

void cp_prism_apply_branch(CpPrismCutter *cutter, CpPrismPartial *partial, const CpPrismBranch *branch)
{
    cp_auto_linear(value);
    for (guint i = 0; i < branch->assignments->len && cp_prism_ok(cutter->context); i++) {
        const CpPrismAssignment *assignment = branch->assignments->pdata[i];
        const guint variable = assignment->target->variable;
        if (cutter->space->program->variables[variable].is_held)
            continue;
        if (partial->is_assigned[variable])
            cp_prism_fail(cutter->context, assignment->target->place, "%s is given two values in one step",
                          cutter->space->program->variables[variable].name);
        partial->is_assigned[variable] = TRUE;
        cp_prism_evaluate(&value, assignment->value, &cutter->scope);
        if (cp_prism_ok(cutter->context))
            partial->values[variable] = variable == cutter->scope.counter
                                            ? counter_step(cutter, partial, assignment, &value)
                                            : variable_value(cutter, assignment, &value);
    }
}
