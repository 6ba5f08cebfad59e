#include "core/synth/prove/realisability.h"

#include "core/base/error.h"
#include "core/model/objective.h"
#include "core/synth/prove/existence.h"

#define MAX_PARTITIONS 256
#define MAX_SUPPORTS 81

/* Adds a case to `*claim`, which may be NULL. */
static gboolean add_case(const CpTerm **claim, CpFormula *formula, const CpCandidate *support, CpForm form,
                         GError **error)
{
    const CpProblem *problem = support->problem;
    g_autoptr(CpExistence) existence =
        cp_existence_new(formula, support, form, problem->question->threshold, problem->control, error);
    if (existence != NULL)
        *claim = *claim == NULL ? existence->statement
                                : cp_term_relate(formula, *claim, CP_TERM_OR, existence->statement);
    return existence != NULL;
}

static gboolean add_partition(const CpTerm **claim, CpFormula *formula, const CpCandidate *all,
                              guint most_supports, GError **error)
{
    const CpProblem *problem = all->problem;
    if (!problem->maximise)
        return add_case(claim, formula, all, CP_FORM_SOME_SOLUTION, error);
    g_autoptr(GPtrArray) supports = problem->model->is_bounded ? cp_list_supports(all, most_supports) : NULL;
    if (supports == NULL)
        return add_case(claim, formula, all, CP_FORM_EVERY_SOLUTION, error);
    for (guint i = 0; i < supports->len; i++)
        if ((problem->randomised || cp_candidate_is_pure(supports->pdata[i])) &&
            !add_case(claim, formula, supports->pdata[i], CP_FORM_SUPPORT, error))
            return FALSE;
    return TRUE;
}

char *cp_realisability_smtlib(const CpModel *model, const CpQuestion *question,
                              const CpStrategyClass *strategy_class, const CpControl *control, GError **error)
{
    if (!question->has_threshold) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID,
                            "realisability is a question about a threshold: give one");
        return NULL;
    }
    if (!cp_is_objective(model, question)) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID,
                            "the formula for realisability covers only what an `objective` line can ask, in "
                            "a model with no reset and no end at which the counter stays");
        return NULL;
    }
    g_autoptr(CpQuestion) opposite = cp_opposite_question(question);
    question = opposite != NULL ? opposite : question;
    g_autoptr(CpProblem) problem = cp_problem_new(model, question, strategy_class, NULL, control, error);
    if (problem == NULL)
        return NULL;
    g_autoptr(GPtrArray) partitions = cp_list_partitions(problem, MAX_PARTITIONS);
    if (partitions == NULL) {
        g_set_error(error, CP_ERROR, CP_ERROR_LIMIT,
                    "the formula has a case for each partition, and the class has more than %d: give one "
                    "partition, or fewer or smaller intervals",
                    MAX_PARTITIONS);
        return NULL;
    }
    g_autoptr(CpFormula) formula = cp_formula_new();
    g_autofree char *threshold = cp_fmpq_text(question->threshold);
    cp_formula_comment(
        formula, "Some %s strategy of the class has a probability %s %s exactly when the answer is sat.",
        problem->randomised ? "randomised" : "pure",
        cp_question_passes(question, 0) ? problem->maximise ? "of at least" : "of at most"
        : problem->maximise             ? "above"
                                        : "below",
        threshold);
    const CpTerm *claim = NULL;
    for (guint i = 0; i < partitions->len; i++) {
        const CpCandidate *all = partitions->pdata[i];
        g_autofree char *intervals = cp_partition_text(all->partition);
        cp_formula_comment(formula, "Partition: %s", intervals);
        if (!add_partition(&claim, formula, all, MAX(4 * MAX_SUPPORTS / (partitions->len + 3), 1), error))
            return NULL;
    }
    if (claim == NULL) {
        cp_formula_comment(formula, "The class is empty.");
        claim = cp_term_relate(formula, NULL, CP_TERM_LESS, NULL);
    }
    cp_formula_assert(formula, claim);
    return cp_formula_smtlib(formula);
}
