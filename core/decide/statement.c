#include "core/decide/statement.h"

#include "core/base/error.h"
#include "core/chain/solve/reading.h"
#include "core/chain/solve/solver.h"
#include "core/decide/terms.h"
#include "core/model/objective.h"
#include "core/model/wording.h"

static gboolean check_finite(CpSolver *solver, const CpQuestion *question, const CpControl *control,
                             GError **error)
{
    CpArith booleans = cp_arith_boolean(control);
    g_autoptr(CpMatrix) fate = cp_solver_run(solver, &booleans);
    if (fate == NULL)
        return cp_arith_check(&booleans, error);
    cp_auto_value(value);
    cp_value_forget(&value, cp_question_range(question));
    const char *obstacle = cp_read_support(&value, question, fate, 0, cp_solver_is_doubtful(solver));
    if (cp_value_infinity(&value) != 0)
        obstacle = "the value is infinite, and a formula speaks only of real numbers";
    if (obstacle != NULL)
        g_set_error_literal(error, CP_ERROR, CP_ERROR_LIMIT, obstacle);
    return obstacle == NULL;
}

static const CpTerm *read_term(CpFormula *formula, const CpQuestion *question, const CpMatrix *fate)
{
    if (cp_question_is_probability(question))
        return cp_number_term(cp_matrix_at(fate, 0, cp_probability_column(question, fate, FALSE)));
    const CpTerm *parts[2] = {NULL, NULL};
    for (guint part = 0; part < 2; part++) {
        const CpTallySeries series = cp_gained_series(question) + part;
        if (cp_series_length(&fate->tallies, series) > 0)
            parts[part] = cp_number_term(cp_matrix_at(fate, 0, cp_matrix_tally(fate, series, 0)));
    }
    return cp_term_add(formula, parts[0], cp_term_multiply(formula, cp_term_integer(formula, -1), parts[1]));
}

/* Its equations have one solution. */
static CpEncoding *trace(CpFormula *formula, const CpModel *model, const CpQuestion *question,
                         const CpStrategy *strategy, const CpControl *control, GError **error)
{
    g_autoptr(CpSolver) solver =
        cp_solver_new(model, question, strategy, &(CpQuery){.goal = CP_GOAL_OBJECTIVE}, control, error);
    if (solver == NULL || !check_finite(solver, question, control, error))
        return NULL;
    g_autoptr(CpEquations) equations = cp_equations_new(formula, TRUE, control);
    CpTermArith terms = cp_arith_terms(formula, equations, control);
    g_autoptr(CpMatrix) fate = cp_solver_run(solver, &terms.arith);
    if (!cp_equations_check(equations, error) || !cp_arith_check(&terms.arith, error))
        return NULL;
    if (fate == NULL) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_LIMIT,
                            "no formula is known for what this model does at a drift of 0");
        return NULL;
    }
    return cp_encoding_new(formula, equations, read_term(formula, question, fate));
}

CpFormula *cp_encode_verification(const CpModel *model, const CpQuestion *question,
                                  const CpStrategy *strategy, gboolean substitutes, const CpControl *control,
                                  GError **error)
{
    g_autoptr(CpFormula) formula = cp_formula_new();
    const gboolean is_papers = cp_is_objective(model, question);
    g_autoptr(CpEncoding) encoding =
        is_papers ? cp_encode(formula, model, question, strategy,
                              &(CpEncodeOptions){.substitutes = substitutes}, control, error)
                  : trace(formula, model, question, strategy, control, error);
    if (encoding == NULL)
        return NULL;
    const CpTerm *value = cp_term_variable(
        formula, 'p', is_papers ? "the probability of the objective" : "the value of the question");
    cp_formula_comment(formula, is_papers
                                    ? "The least solution gives the probabilities of the compressed chain."
                                    : "The equations have one solution.");
    cp_formula_assert(formula, cp_term_relate(formula, value, CP_TERM_EQUAL, encoding->value));
    cp_formula_assert(formula, encoding->equations);
    if (question->has_threshold) {
        const gboolean passes_below = cp_question_passes(question, -1);
        const CpRelation below =
            cp_question_passes(question, 0) == passes_below ? CP_TERM_AT_MOST : CP_TERM_LESS;
        g_autofree char *threshold = cp_fmpq_text(question->threshold);
        cp_formula_comment(formula, "The %s is %s %s exactly when the answer is %s.",
                           cp_measure_name(question), cp_comparison_words(question->comparison), threshold,
                           passes_below ? "sat" : "unsat");
        cp_formula_assert(
            formula, cp_term_relate(formula, value, below, cp_term_number(formula, question->threshold)));
    }
    return g_steal_pointer(&formula);
}
