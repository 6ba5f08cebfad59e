#include "core/exchange/prism/counter.h"

#include "core/exchange/prism/evaluate.h"

enum {
    FEW_VALUES = 8, /* a variable with no more is taken for a phase beside one that has many more */
    MANY_TIMES = 3,
    MANY_VALUES = 1000, /* too many to analyse as states */
};

/* How the updates of a program treat one variable. */
typedef struct {
    const CpPrismVariable *variable;
    gboolean rises, falls, is_set;
    slong widest_step;
    const fmpz *n_values;
} Usage;

static gboolean is_variable(const CpPrismExpr *expr, guint variable)
{
    return expr->op == CP_OP_VARIABLE && expr->variable == variable;
}

static gboolean mentions(const CpPrismExpr *expr, guint variable)
{
    for (guint i = 0; i < expr->n_operands && !expr->is_constant; i++)
        if (mentions(expr->operands[i], variable))
            return TRUE;
    return is_variable(expr, variable);
}

static void note_step(Usage *usage, const CpPrismExpr *step, CpPrismContext *context)
{
    if (!step->is_constant) {
        usage->rises = usage->falls = TRUE;
        return;
    }
    cp_auto_linear(value);
    cp_prism_evaluate(&value, step, &(CpPrismScope){.context = context});
    usage->rises |= fmpq_sgn(value.offset) > 0;
    usage->falls |= fmpq_sgn(value.offset) < 0;
    if (fmpq_height_bits(value.offset) < 30)
        usage->widest_step = MAX(usage->widest_step, ABS(fmpz_get_si(fmpq_numref(value.offset))));
    /* A step without a value matters only if its command is ever taken, which the exploration finds out. */
    if (!context->failure.is_final)
        context->failure = (CpPrismFailure){0};
}

static void find_steps(Usage *usage, const CpPrismExpr *expr, guint variable, CpPrismContext *context)
{
    if (expr->op == CP_OP_SUM && mentions(expr, variable)) {
        for (guint i = 0; i < expr->n_operands; i++)
            if (!mentions(expr->operands[i], variable))
                note_step(usage, expr->operands[i], context);
    }
    if (expr->op == CP_OP_MOD || !cp_prism_charge(context, expr->place, expr->n_terms))
        return;
    for (guint i = 0; i < expr->n_operands; i++)
        if (!expr->operands[i]->is_truth)
            find_steps(usage, expr->operands[i], variable, context);
}

static void study_command(Usage *usages, const CpPrismCommand *command, CpPrismContext *context)
{
    for (guint b = 0; b < command->branches->len; b++) {
        const GPtrArray *assignments = ((const CpPrismBranch *)command->branches->pdata[b])->assignments;
        for (guint i = 0; i < assignments->len; i++) {
            const CpPrismAssignment *assignment = assignments->pdata[i];
            const guint variable = assignment->target->variable;
            const CpPrismExpr *value = assignment->value;
            if (value->is_truth ||
                !cp_prism_charge(context, command->place, command->guard->n_terms + value->n_terms))
                continue;
            if (mentions(value, variable))
                find_steps(&usages[variable], value, variable, context);
            else if (!mentions(command->guard, variable))
                usages[variable].is_set = TRUE;
        }
    }
}

typedef gboolean (*Test)(const Usage *usage, const Usage *widest);

static gboolean is_large(const Usage *usage, const Usage *widest)
{
    return fmpz_cmp_ui(usage->n_values, MANY_VALUES) > 0;
}

static gboolean is_no_phase(const Usage *usage, const Usage *widest)
{
    return fmpz_cmp_ui(usage->n_values, FEW_VALUES) > 0 ||
           fmpz_cmp_ui(widest->n_values, MANY_TIMES * fmpz_get_ui(usage->n_values)) < 0;
}

static gboolean moves_both_ways(const Usage *usage, const Usage *widest)
{
    return usage->rises && usage->falls;
}

static gboolean is_never_set(const Usage *usage, const Usage *widest)
{
    return !usage->is_set;
}

/* Keeps the candidates that pass, unless none does. */
static void prefer(GPtrArray *candidates, Test test)
{
    const Usage *widest = candidates->pdata[0];
    for (guint i = 1; i < candidates->len; i++)
        if (fmpz_cmp(((const Usage *)candidates->pdata[i])->n_values, widest->n_values) > 0)
            widest = candidates->pdata[i];
    guint kept = 0;
    for (guint i = 0; i < candidates->len; i++)
        if (test(candidates->pdata[i], widest))
            candidates->pdata[kept++] = candidates->pdata[i];
    if (kept > 0)
        g_ptr_array_set_size(candidates, kept);
}

static const char *list_names(CpPrismContext *context, const GPtrArray *usages)
{
    GString *names = g_string_new(NULL);
    for (guint i = 0; i < usages->len; i++)
        g_string_append_printf(names, "%s%s", i == 0 ? "" : ", ",
                               ((const Usage *)usages->pdata[i])->variable->name);
    return cp_prism_keep(context, g_string_free(names, FALSE));
}

static const Usage *guess(CpPrismContext *context, const GPtrArray *integers)
{
    GPtrArray *candidates = cp_prism_list(context);
    for (guint i = 0; i < integers->len; i++) {
        const Usage *usage = integers->pdata[i];
        if (usage->rises || usage->falls || integers->len == 1)
            g_ptr_array_add(candidates, (gpointer)usage);
    }
    if (candidates->len == 0) {
        cp_prism_fail(context, ((const Usage *)integers->pdata[0])->variable->place,
                      "no variable counts up or down; name the counter, out of %s (--counter)",
                      list_names(context, integers));
        return NULL;
    }
    static const Test tests[] = {is_large, is_no_phase, moves_both_ways, is_never_set};
    for (gsize i = 0; i < G_N_ELEMENTS(tests); i++)
        prefer(candidates, tests[i]);
    if (candidates->len > 1)
        cp_prism_fail(context, ((const Usage *)candidates->pdata[1])->variable->place,
                      "each of %s could be the counter; name one, and the others become states (--counter)",
                      list_names(context, candidates));
    return candidates->pdata[0];
}

static const Usage *find_named(const GPtrArray *integers, const char *name)
{
    for (guint i = 0; i < integers->len && name != NULL; i++)
        if (g_str_equal(((const Usage *)integers->pdata[i])->variable->name, name))
            return integers->pdata[i];
    return NULL;
}

gboolean cp_prism_choose_counter(CpPrismCounter *counter, CpPrismContext *context,
                                 const CpPrismProgram *program, const char *name)
{
    g_autofree Usage *usages = g_new0(Usage, program->n_variables + 1);
    GPtrArray *integers = cp_prism_list(context);
    for (guint i = 0; i < program->n_variables; i++) {
        const CpPrismVariable *variable = &program->variables[i];
        fmpz *n_values = cp_prism_integer(context);
        fmpz_sub(n_values, variable->high, variable->low);
        fmpz_add_ui(n_values, n_values, 1);
        usages[i] = (Usage){.variable = variable, .widest_step = 1, .n_values = n_values};
        if (!variable->expr->is_truth)
            g_ptr_array_add(integers, &usages[i]);
    }
    if (integers->len == 0) {
        cp_prism_fail(context, ((const CpPrismModule *)program->file->modules->pdata[0])->place,
                      "the model has no integer variable that could be the counter");
        return FALSE;
    }
    for (guint i = 0; i < program->commands->len; i++)
        study_command(usages, program->commands->pdata[i], context);

    const Usage *chosen = find_named(integers, name != NULL ? name : program->file->counter);
    if (chosen == NULL && name != NULL)
        cp_prism_fail(context, (CpPrismPlace){0},
                      "the counter must be an integer variable: one of %s, not %s",
                      list_names(context, integers), cp_prism_keep(context, g_utf8_make_valid(name, -1)));
    else if (chosen == NULL)
        chosen = guess(context, integers);
    if (chosen == NULL || !cp_prism_ok(context))
        return FALSE;
    *counter = (CpPrismCounter){chosen - usages, chosen->variable, chosen->widest_step};
    return TRUE;
}
