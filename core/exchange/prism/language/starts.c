/* The variables get their values one after another. Each is tried stretch by stretch, as a counter is, so a
 * wide range that the condition rules out costs nothing. */
#include "core/exchange/prism/language/starts.h"

#include "core/exchange/prism/language/evaluate.h"

typedef enum {
    FAILS,
    OPEN,
    HOLDS,
} Truth;

typedef struct {
    CpPrismContext *context;
    const CpPrismProgram *program;
    const CpPrismExpr *condition;
    slong *values;
    GArray *found; /* of slong */
    guint count, singles_left;
} Search;

static gboolean reads_past(const CpPrismExpr *expr, guint variable)
{
    for (guint i = 0; i < expr->n_operands && !expr->is_constant; i++)
        if (reads_past(expr->operands[i], variable))
            return TRUE;
    return expr->op == CP_OP_VARIABLE && expr->variable > variable;
}

/* With the variables past `last` unknown. */
static Truth judge(const CpPrismExpr *expr, guint last, CpPrismScope *scope)
{
    if (expr->op == CP_OP_NOT)
        return HOLDS - judge(expr->operands[0], last, scope);
    if (expr->op != CP_OP_AND && expr->op != CP_OP_OR)
        return reads_past(expr, last) ? OPEN : cp_prism_holds(expr, scope) ? HOLDS : FAILS;
    const Truth deciding = expr->op == CP_OP_AND ? FAILS : HOLDS;
    Truth truth = HOLDS - deciding;
    for (guint i = 0; i < expr->n_operands && truth != deciding; i++) {
        const Truth own = judge(expr->operands[i], last, scope);
        truth = own == deciding || own == OPEN ? own : truth;
    }
    return truth;
}

static void fail_too_many(const Search *search)
{
    cp_prism_fail_limit(search->context, search->condition->place, "starts, and this admits more",
                        CP_PRISM_MAX_STARTS);
}

static void search_from(Search *search, guint v)
{
    const CpPrismProgram *program = search->program;
    if (v == program->n_variables) {
        g_array_append_vals(search->found, search->values, program->n_variables);
        search->context->allowance += CP_PRISM_WORK_PER_STATE / 10;
        if (++search->count > CP_PRISM_MAX_STARTS)
            fail_too_many(search);
        return;
    }
    const CpPrismVariable *variable = &program->variables[v];
    const gboolean is_truth = variable->expr->is_truth;
    cp_auto_fmpz(from);
    cp_auto_fmpz(to);
    CpPrismScope scope = {search->context,      search->values, is_truth ? program->n_variables : v,
                          variable->name,       from,           to,
                          &search->singles_left};
    fmpz_set(from, variable->low);
    while (fmpz_cmp(from, variable->high) <= 0 &&
           cp_prism_charge(search->context, search->condition->place, search->condition->n_terms)) {
        fmpz_set(to, is_truth ? from : variable->high);
        search->values[v] = is_truth && fmpz_is_one(from);
        if (judge(search->condition, v, &scope) == FAILS)
            fmpz_add_ui(from, to, 1);
        else if (!fmpz_fits_si(from) || !fmpz_fits_si(to))
            fail_too_many(search);
        for (; fmpz_cmp(from, to) <= 0 && cp_prism_ok(search->context); fmpz_add_ui(from, from, 1)) {
            search->values[v] = fmpz_get_si(from);
            search_from(search, v + 1);
        }
    }
}

void cp_prism_list_starts(CpPrismContext *context, CpPrismProgram *program, const CpPrismExpr *condition)
{
    cp_prism_pin(condition);
    g_autofree slong *values = g_new0(slong, program->n_variables + 1);
    GArray *found =
        cp_prism_own(context, g_array_new(FALSE, FALSE, sizeof(slong)), (GDestroyNotify)g_array_unref);
    Search search = {context, program, condition, values, found, 0, CP_PRISM_MAX_STARTS};
    search_from(&search, 0);
    if (search.count == 0)
        cp_prism_fail(context, condition->place, "no state satisfies this, so the model has no start");
    if (!cp_prism_ok(context))
        return;
    program->n_starts = search.count;
    program->starts = (const slong *)found->data;
    for (guint v = 0; v < program->n_variables; v++) {
        CpPrismVariable *variable = &program->variables[v];
        fmpz *initial = cp_prism_integer(context);
        fmpz_set_si(initial, program->starts[v]);
        variable->initial = initial;
        for (guint k = 1; k < search.count && !variable->has_several_starts; k++)
            variable->has_several_starts =
                program->starts[(gsize)k * program->n_variables + v] != program->starts[v];
    }
}
