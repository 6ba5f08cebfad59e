#include "core/chain/solve/evaluate.h"

#include "core/base/error.h"
#include "core/chain/solve/reading.h"
#include "core/chain/solve/solver.h"

/* The value of a question for every start; or with no question, every sink of the one start. */
typedef struct {
    CpValue *values;
    guint count;
    const CpQuestion *question;
    guint digits;
} Table;

typedef struct {
    const Table *table;
    CpSolver *solver;
    gboolean *is_beyond_reach; /* of each value: no arithmetic will tell it */
    const char *obstacle;      /* and why, for one of them */
} Filler;

static gboolean read_supports(Filler *self, const CpControl *control, GError **error)
{
    const Table *table = self->table;
    if (table->question == NULL || cp_question_is_probability(table->question))
        return TRUE;
    CpArith booleans = cp_arith_boolean(control);
    g_autoptr(CpMatrix) fates = cp_solver_run(self->solver, &booleans);
    for (guint i = 0; fates != NULL && i < table->count; i++) {
        const char *obstacle = cp_read_support(&table->values[i], table->question, fates, i,
                                               cp_solver_is_doubtful(self->solver));
        self->is_beyond_reach[i] = obstacle != NULL;
        self->obstacle = obstacle != NULL ? obstacle : self->obstacle;
    }
    return cp_arith_check(&booleans, error);
}

static void narrow(const Filler *self, CpArith *arith)
{
    const Table *table = self->table;
    const slong precision = cp_digits_precision(table->digits) + 8;
    g_autoptr(CpMatrix) fates = cp_solver_run(self->solver, arith);
    for (guint i = 0; fates != NULL && i < table->count; i++)
        if (table->question == NULL)
            cp_matrix_narrow_value(&table->values[i], fates, 0, i, precision);
        else if (!self->is_beyond_reach[i])
            cp_read_fate(&table->values[i], table->question, fates, i, precision);
}

static gboolean has_digits(const Filler *self)
{
    for (guint i = 0; i < self->table->count; i++)
        if (!self->is_beyond_reach[i] && !cp_value_has_digits(&self->table->values[i], self->table->digits))
            return FALSE;
    return TRUE;
}

static gboolean fill(const Table *table, const CpModel *model, const CpQuestion *question,
                     const CpStrategy *strategy, const CpQuery *query, const CpControl *control,
                     GError **error)
{
    const CpRange range = table->question != NULL ? cp_question_range(question) : CP_RANGE_PROBABILITY;
    for (guint i = 0; i < table->count; i++)
        cp_value_forget(&table->values[i], range);
    g_autoptr(CpSolver) solver = cp_solver_new(model, question, strategy, query, control, error);
    g_autofree gboolean *is_beyond_reach = g_new0(gboolean, table->count + 1);
    Filler self = {table, solver, is_beyond_reach, NULL};
    if (solver == NULL || !read_supports(&self, control, error))
        return FALSE;
    CpPrecision precision = cp_solver_precision(solver, table->digits);
    for (guint round = 0; !has_digits(&self); round++) {
        CpArith arith = cp_precision_arith(&precision, control);
        narrow(&self, &arith);
        /* Only fractions show that gains and payments cancel exactly. */
        const gboolean may_cancel = range == CP_RANGE_ANY && round % 2 == 1 && !has_digits(&self);
        if (may_cancel || (table->question == NULL && has_digits(&self))) {
            CpArith rationals = cp_arith_cheap_rational(control);
            narrow(&self, &rationals);
        }
        if (!has_digits(&self) && !cp_precision_raise(&precision, &arith, error))
            return FALSE;
    }
    if (self.obstacle != NULL)
        g_set_error_literal(error, CP_ERROR, CP_ERROR_LIMIT, self.obstacle);
    return self.obstacle == NULL;
}

gboolean cp_evaluate(CpValue *value, const CpModel *model, const CpQuestion *question,
                     const CpStrategy *strategy, guint digits, const CpControl *control, GError **error)
{
    const Table table = {value, 1, question, digits};
    return fill(&table, model, question, strategy, &(CpQuery){.goal = CP_GOAL_OBJECTIVE}, control, error);
}

gboolean cp_evaluate_at(CpValue *values, const CpModel *model, const CpQuestion *question,
                        const CpStrategy *strategy, const fmpz *counters, guint n_counters, guint digits,
                        const CpControl *control, GError **error)
{
    const Table table = {values, n_counters * model->n_states, question, digits};
    const CpQuery query = {.goal = CP_GOAL_OBJECTIVE, .counters = counters, .n_counters = n_counters};
    return n_counters == 0 || fill(&table, model, question, strategy, &query, control, error);
}

gboolean cp_evaluate_endings(CpValue *endings, const CpModel *model, const CpQuestion *question,
                             const CpStrategy *strategy, guint digits, const CpControl *control,
                             GError **error)
{
    const Table table = {endings, 2 * model->n_states + 1, NULL, digits};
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
