#include "core/exchange/prism/space/counter.h"

#include "core/exchange/prism/language/evaluate.h"

enum {
    FEW_VALUES = 8, /* a variable with no more is taken for a phase beside one that has many more */
    MANY_TIMES = 3,
    CANDIDATES_TRIED = 2,
    MANY_VALUES = 1000, /* too many to analyse as states */
};

/* How the updates of a program treat one variable. */
typedef struct {
    const CpPrismVariable *variable;
    gboolean rises, falls, is_set, is_asked_about;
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
        cp_prism_take_failure(context);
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

static gboolean is_asked_about(const Usage *usage, const Usage *widest)
{
    return usage->is_asked_about;
}

static gboolean moves_both_ways(const Usage *usage, const Usage *widest)
{
    return usage->rises && usage->falls;
}

static gboolean is_never_set(const Usage *usage, const Usage *widest)
{
    return !usage->is_set;
}

static gboolean is_widest(const Usage *usage, const Usage *widest)
{
    return fmpz_equal(usage->n_values, widest->n_values);
}

/* Keeps the candidates that pass, unless none does. Returns whether that left any out. */
static gboolean prefer(GPtrArray *candidates, Test test)
{
    const Usage *widest = candidates->pdata[0];
    for (guint i = 1; i < candidates->len; i++)
        if (fmpz_cmp(((const Usage *)candidates->pdata[i])->n_values, widest->n_values) > 0)
            widest = candidates->pdata[i];
    guint kept = 0;
    for (guint i = 0; i < candidates->len; i++)
        if (test(candidates->pdata[i], widest))
            candidates->pdata[kept++] = candidates->pdata[i];
    const gboolean decides = kept > 0 && kept < candidates->len;
    if (decides)
        g_ptr_array_set_size(candidates, kept);
    return decides;
}

static const char *list_names(CpPrismContext *context, const GPtrArray *usages)
{
    GString *names = g_string_new(NULL);
    for (guint i = 0; i < usages->len; i++)
        g_string_append_printf(names, "%s%s", i == 0 ? "" : ", ",
                               ((const Usage *)usages->pdata[i])->variable->name);
    return cp_prism_keep(context, g_string_free(names, FALSE));
}

static CpPrismCounter *counter_of(CpPrismContext *context, const Usage *usage, const char *reason)
{
    CpPrismCounter *counter = cp_prism_new(context, CpPrismCounter);
    *counter = (CpPrismCounter){usage->variable->expr->variable, usage->variable, usage->widest_step, reason};
    return counter;
}

/* Takes the best out of `counting`. */
static CpPrismCounter *take_best(CpPrismContext *context, GPtrArray *counting, const char *all_names)
{
    static const struct {
        Test test;
        const char *reason;
    } tests[] = {{is_large, "has too many values to make states"},    {is_no_phase, "has many more values"},
                 {is_asked_about, "is what the question asks about"}, {moves_both_ways, "moves both ways"},
                 {is_never_set, "is never set to a constant"},        {is_widest, "has the most values"}};
    g_autoptr(GPtrArray) candidates = g_ptr_array_copy(counting, NULL, NULL);
    const char *reason = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(tests); i++)
        reason = prefer(candidates, tests[i].test) ? tests[i].reason : reason;
    if (candidates->len > 1)
        reason = "is as good as any, and comes first";
    g_ptr_array_remove(counting, candidates->pdata[0]);
    return counter_of(
        context, candidates->pdata[0],
        reason != NULL ? cp_prism_format(context, "of %s, which all count, it %s", all_names, reason) : NULL);
}

static void guess(GPtrArray *ranked, CpPrismContext *context, const GPtrArray *integers)
{
    GPtrArray *counting = cp_prism_list(context);
    for (guint i = 0; i < integers->len; i++) {
        const Usage *usage = integers->pdata[i];
        if (!usage->variable->is_held && (usage->rises || usage->falls || integers->len == 1))
            g_ptr_array_add(counting, (gpointer)usage);
    }
    while (counting->len > 0 && ranked->len < CANDIDATES_TRIED)
        g_ptr_array_add(ranked, take_best(context, counting, list_names(context, counting)));
}

static const Usage *find_named(const GPtrArray *integers, const char *name)
{
    for (guint i = 0; i < integers->len && name != NULL; i++)
        if (g_str_equal(((const Usage *)integers->pdata[i])->variable->name, name))
            return integers->pdata[i];
    return NULL;
}

GPtrArray *cp_prism_rank_counters(CpPrismContext *context, const CpPrismProgram *program,
                                  const CpPrismExpr *goal, const char *name)
{
    g_autofree Usage *usages = g_new0(Usage, program->n_variables + 1);
    GPtrArray *integers = cp_prism_list(context);
    for (guint i = 0; i < program->n_variables; i++) {
        const CpPrismVariable *variable = &program->variables[i];
        fmpz *n_values = cp_prism_integer(context);
        fmpz_sub(n_values, variable->high, variable->low);
        fmpz_add_ui(n_values, n_values, 1);
        usages[i] = (Usage){.variable = variable,
                            .widest_step = 1,
                            .n_values = n_values,
                            .is_asked_about = goal != NULL && mentions(goal, i)};
        if (!variable->expr->is_truth)
            g_ptr_array_add(integers, &usages[i]);
    }
    for (guint i = 0; i < program->commands->len; i++)
        study_command(usages, program->commands->pdata[i], context);

    const Usage *chosen = find_named(integers, name != NULL ? name : program->file->counter);
    GPtrArray *ranked = cp_prism_list(context);
    if (chosen != NULL && !chosen->variable->is_held)
        g_ptr_array_add(ranked, counter_of(context, chosen, NULL));
    else if (name == NULL)
        guess(ranked, context, integers);
    else
        cp_prism_fail(context, (CpPrismPlace){0},
                      "the counter must be an integer variable: one of %s, not %s",
                      integers->len > 0 ? list_names(context, integers) : "none",
                      cp_prism_keep(context, g_utf8_make_valid(name, -1)));
    return ranked;
}

CpPrismCounter *cp_prism_idle_counter(CpPrismContext *context, const CpPrismProgram *program,
                                      const char *name)
{
    while (cp_prism_names_has(program->names, name))
        name = cp_prism_format(context, "%s'", name);
    const fmpz *zero = cp_prism_integer(context);
    CpPrismVariable *variable = cp_prism_new(context, CpPrismVariable);
    *variable = (CpPrismVariable){.name = name,
                                  .place = ((const CpPrismModule *)program->file->modules->pdata[0])->place,
                                  .has_range = TRUE,
                                  .low = zero,
                                  .high = zero,
                                  .initial = zero};
    CpPrismCounter *counter = cp_prism_new(context, CpPrismCounter);
    *counter = (CpPrismCounter){program->n_variables, variable, 1, NULL};
    return counter;
}
