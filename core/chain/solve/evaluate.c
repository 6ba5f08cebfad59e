#include "core/chain/solve/evaluate.h"

#include "core/chain/solve/solver.h"

/* The first `n_columns` sinks of every row, as values[row * n_columns + column]. */
typedef struct {
    CpValue *values;
    guint n_rows, n_columns;
    guint digits;
} Table;

/* Returns whether every value now has its digits. */
static gboolean narrow(const Table *table, CpSolver *solver, CpArith *arith)
{
    g_autoptr(CpMatrix) fates = cp_solver_run(solver, arith);
    gboolean has_digits = fates != NULL;
    for (guint i = 0; fates != NULL && i < table->n_rows * table->n_columns; i++) {
        cp_matrix_narrow_value(&table->values[i], fates, i / table->n_columns, i % table->n_columns,
                               cp_digits_precision(table->digits) + 8);
        has_digits = has_digits && cp_value_has_digits(&table->values[i], table->digits);
    }
    return has_digits;
}

static gboolean fill(const Table *table, const CpModel *model, const CpQuestion *question,
                     const CpStrategy *strategy, const CpQuery *query, const CpControl *control,
                     GError **error)
{
    cp_auto_value(unknown);
    for (guint i = 0; i < table->n_rows * table->n_columns; i++)
        cp_value_set(&table->values[i], &unknown);
    g_autoptr(CpSolver) solver = cp_solver_new(model, question, strategy, query, control, error);
    if (solver == NULL)
        return FALSE;
    CpPrecision precision = cp_solver_precision(solver, table->digits);
    for (;;) {
        CpArith arith = cp_precision_arith(&precision, control);
        if (narrow(table, solver, &arith))
            break;
        if (!cp_precision_raise(&precision, &arith, error))
            return FALSE;
    }
    if (query->goal == CP_GOAL_ENDINGS) {
        CpArith rationals = cp_arith_cheap_rational(control);
        narrow(table, solver, &rationals);
    }
    return TRUE;
}

gboolean cp_evaluate(CpValue *value, const CpModel *model, const CpQuestion *question,
                     const CpStrategy *strategy, guint digits, const CpControl *control, GError **error)
{
    const Table table = {value, 1, 1, digits};
    return fill(&table, model, question, strategy, &(CpQuery){.goal = CP_GOAL_OBJECTIVE}, control, error);
}

gboolean cp_evaluate_at(CpValue *values, const CpModel *model, const CpQuestion *question,
                        const CpStrategy *strategy, const fmpz *counters, guint n_counters, guint digits,
                        const CpControl *control, GError **error)
{
    const Table table = {values, n_counters * model->n_states, 1, digits};
    const CpQuery query = {.goal = CP_GOAL_OBJECTIVE, .counters = counters, .n_counters = n_counters};
    return n_counters == 0 || fill(&table, model, question, strategy, &query, control, error);
}

gboolean cp_evaluate_endings(CpValue *endings, const CpModel *model, const CpQuestion *question,
                             const CpStrategy *strategy, guint digits, const CpControl *control,
                             GError **error)
{
    const Table table = {endings, 1, 2 * model->n_states + 1, digits};
    return fill(&table, model, question, strategy, &(CpQuery){.goal = CP_GOAL_ENDINGS}, control, error);
}

gboolean cp_evaluate_reached(gboolean *reached, const CpModel *model, const CpQuestion *question,
                             const CpStrategy *strategy, const CpControl *control, GError **error)
{
    const guint n_cells = strategy->partition->n_intervals * model->n_states;
    for (guint cell = 0; cell < n_cells; cell++)
        reached[cell] = TRUE;
    g_autoptr(CpSolver) solver =
        cp_solver_new(model, question, strategy, &(CpQuery){.goal = CP_GOAL_CELLS}, control, error);
    if (solver == NULL)
        return FALSE;
    CpArith booleans = cp_arith_boolean(control);
    g_autoptr(CpMatrix) marks = cp_solver_run(solver, &booleans);
    if (marks == NULL)
        return cp_arith_check(&booleans, error);
    for (guint cell = 0; cell < n_cells; cell++)
        reached[cell] = !cp_matrix_is_zero(marks, 0, cell);
    return TRUE;
}
