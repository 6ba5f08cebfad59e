#include "core/synth/prove/z3-query.h"

#include "core/decide/z3-client.h"
#include "core/model/objective.h"
#include "core/synth/prove/existence.h"

#define MAX_PARTITIONS 32
#define MAX_VARIABLES 12
#define MAX_SUPPORTS 81
#define FIRST_SECONDS 0.5
#define SMALLEST_TARGET_EXPONENT (-4000)

typedef struct {
    CpCandidate *support;
    CpForm form;
} Question;

struct CpZ3Query {
    const CpProblem *problem;
    GQueue questions; /* still open */
    double seconds;
    arf_t limit; /* of those that are not */
};

static void question_free(gpointer data)
{
    Question *question = data;
    cp_candidate_free(question->support);
    g_free(question);
}

static void add_question(CpZ3Query *query, const CpCandidate *support, CpForm form)
{
    const Question question = {cp_candidate_copy(support), form};
    g_queue_push_tail(&query->questions, g_memdup2(&question, sizeof question));
}

static guint count_variables(const CpCandidate *all)
{
    const CpProblem *problem = all->problem;
    guint count = 0;
    for (guint interval = 0; interval < all->partition->n_intervals; interval++)
        for (guint state = 0; state < problem->n_states; state++)
            for (guint action = 0; action < cp_problem_n_actions(problem, state); action++)
                count += cp_candidate_cell(all, interval, state)[action] > 0 &&
                         action != cp_candidate_favourite(all, interval, state);
    return count;
}

CpZ3Query *cp_z3_query_new(const CpProblem *problem)
{
    if (!problem->randomised || problem->z3_helper == NULL || problem->n_intervals > MAX_VARIABLES ||
        !cp_is_objective(problem->model, problem->question))
        return NULL;
    g_autoptr(GPtrArray) partitions = cp_list_partitions(problem, MAX_PARTITIONS);
    for (guint i = 0; partitions != NULL && i < partitions->len; i++)
        if (count_variables(partitions->pdata[i]) > MAX_VARIABLES)
            return NULL;
    if (partitions == NULL || partitions->len == 0)
        return NULL;
    CpZ3Query *query = g_new(CpZ3Query, 1);
    *query = (CpZ3Query){.problem = problem, .questions = G_QUEUE_INIT, .seconds = FIRST_SECONDS};
    arf_init_set_ui(query->limit, problem->maximise ? 0 : 1);
    for (guint i = 0; i < partitions->len; i++)
        add_question(query, partitions->pdata[i], CP_FORM_SOME_SOLUTION);
    return query;
}

void cp_z3_query_free(CpZ3Query *query)
{
    g_queue_clear_full(&query->questions, question_free);
    arf_clear(query->limit);
    g_free(query);
}

/* The threshold, or a short fraction that beats the best value by a quarter to a half of the gap. */
static gboolean find_target(fmpq_t target, const CpWorker *worker)
{
    const CpProblem *problem = worker->problem;
    if (!problem->optimise) {
        fmpq_set(target, problem->question->threshold);
        return TRUE;
    }
    if (worker->best == NULL || arf_cmpabs_2exp_si(worker->best->sure, SMALLEST_TARGET_EXPONENT) < 0)
        return FALSE;
    cp_auto_fmpq(near);
    cp_auto_fmpq(far);
    cp_auto_fmpq(step);
    arf_get_fmpq(near, worker->best->sure);
    fmpq_mul(step, near, problem->gap);
    fmpq_div_2exp(step, step, 2);
    if (!problem->maximise)
        fmpq_neg(step, step);
    fmpq_add(near, near, step);
    fmpq_add(far, near, step);
    fmpq_simplest_between(target, problem->maximise ? near : far, problem->maximise ? far : near);
    return TRUE;
}

/* Rounds down, so that the last action has enough left. Returns whether every weight is exact. */
static gboolean read_cell(fmpq *weights, const double *kept, const CpTerm *const *variables, guint n_actions,
                          const CpZ3Answer *answer)
{
    gboolean is_exact = TRUE;
    cp_auto_fmpq(rest);
    cp_auto_fmpq(upper);
    fmpq_one(rest);
    for (guint action = 0; action < n_actions; action++) {
        fmpq_zero(&weights[action]);
        if (variables[action] != NULL && cp_z3_answer_get(&weights[action], upper, answer, variables[action]))
            is_exact &= fmpq_equal(&weights[action], upper);
        else if (variables[action] == NULL && kept[action] > 0)
            fmpq_set(&weights[action], rest);
        if (fmpq_sgn(&weights[action]) < 0)
            fmpq_zero(&weights[action]);
        fmpq_sub(rest, rest, &weights[action]);
    }
    return is_exact;
}

/* Certifies Z3's strategy. Returns whether its probabilities were rational. */
static gboolean try_solution(CpWorker *worker, const CpCandidate *support, const CpExistence *existence,
                             const CpZ3Answer *answer)
{
    const CpProblem *problem = worker->problem;
    const guint n_intervals = support->partition->n_intervals;
    const gsize n_weights = (gsize)n_intervals * problem->n_slots;
    fmpq *exact = _fmpq_vec_init(n_weights + 1);
    g_autoptr(CpCandidate) candidate = cp_candidate_copy(support);
    gboolean is_exact = TRUE;
    for (guint interval = 0; interval < n_intervals; interval++) {
        for (guint state = 0; state < problem->n_states; state++) {
            const gsize first = cp_problem_first_slot(problem, interval, state);
            const guint n_actions = cp_problem_n_actions(problem, state);
            is_exact &= read_cell(exact + first, support->weights + first, existence->variables + first,
                                  n_actions, answer);
            double sum = 0;
            for (gsize slot = first; slot < first + n_actions; slot++)
                sum += candidate->weights[slot] = fmpq_get_d(&exact[slot]);
            if (sum == 0)
                cp_candidate_set_pure(candidate, interval, state, 0);
        }
    }
    cp_worker_offer(worker, candidate, NULL);
    if (!problem->optimise && !cp_worker_is_done(worker)) {
        /* A tie may need more digits than a double has. */
        g_autofree guint *row_of = g_new(guint, n_intervals);
        CpStrategy *strategy = cp_candidate_strategy(candidate, row_of);
        for (gsize cell = 0; cell < (gsize)n_intervals * problem->n_states; cell++) {
            const guint interval = cell / problem->n_states, state = cell % problem->n_states;
            if (cp_candidate_cell(support, interval,
                                  state)[cp_candidate_favourite(support, interval, state)] > 0)
                cp_strategy_set_mix(strategy, row_of[interval], state,
                                    exact + cp_problem_first_slot(problem, interval, state),
                                    cp_problem_n_actions(problem, state));
        }
        g_autoptr(CpRecord) record =
            cp_record_of_strategy(candidate, strategy, problem->z3_helper, problem->control);
        cp_worker_take(worker, record);
    }
    _fmpq_vec_clear(exact, n_weights + 1);
    return is_exact;
}

/* A solution above the least one misled the quick form, so an exact one takes its place. */
static void ask_exactly(CpZ3Query *query, const CpCandidate *all)
{
    g_autoptr(GPtrArray) supports =
        query->problem->model->is_bounded ? cp_list_supports(all, MAX_SUPPORTS) : NULL;
    for (guint i = 0; supports != NULL && i < supports->len; i++)
        add_question(query, supports->pdata[i], CP_FORM_SUPPORT);
    if (supports == NULL)
        add_question(query, all, CP_FORM_EVERY_SOLUTION);
}

typedef enum {
    REPLY_NO,
    REPLY_REPHRASED,
    REPLY_IRRATIONAL,
    REPLY_OPEN,
} Reply;

static Reply ask(CpZ3Query *query, const Question *question, const fmpq_t target, CpWorker *worker,
                 const CpControl *turn)
{
    const CpProblem *problem = query->problem;
    g_autoptr(CpFormula) formula = cp_formula_new();
    g_autoptr(CpExistence) existence =
        cp_existence_new(formula, question->support, question->form, target, turn, NULL);
    if (existence == NULL)
        return REPLY_OPEN;
    cp_formula_assert(formula, existence->statement);
    g_autoptr(CpZ3Answer) answer = cp_z3_solve(formula, problem->z3_helper, turn);
    if (answer->status != CP_Z3_SATISFIABLE)
        return answer->status == CP_Z3_UNSATISFIABLE ? REPLY_NO : REPLY_OPEN;
    g_autoptr(CpRecord) before = worker->best != NULL ? cp_record_ref(worker->best) : NULL;
    const gboolean is_rational = try_solution(worker, question->support, existence, answer);
    if (cp_worker_is_done(worker) || (problem->optimise && worker->best != before))
        return REPLY_OPEN;
    if (problem->maximise && question->form == CP_FORM_SOME_SOLUTION) {
        ask_exactly(query, question->support);
        return REPLY_REPHRASED;
    }
    return problem->optimise || is_rational ? REPLY_OPEN : REPLY_IRRATIONAL;
}

CpZ3QueryAnswer cp_z3_query_ask(arf_t limit, CpZ3Query *query, CpWorker *worker)
{
    const CpProblem *problem = query->problem;
    const CpControl turn = cp_control_within(problem->control, query->seconds);
    query->seconds *= 2;
    cp_auto_fmpq(target);
    while (find_target(target, worker) && !cp_worker_is_done(worker) && !cp_control_stopped(&turn)) {
        Question *question = g_queue_pop_head(&query->questions);
        const Reply reply = ask(query, question, target, worker, &turn);
        if (reply == REPLY_OPEN || reply == REPLY_IRRATIONAL) {
            g_queue_push_tail(&query->questions, question);
            return reply == REPLY_OPEN ? CP_Z3_QUERY_UNDECIDED : CP_Z3_QUERY_IRRATIONAL;
        }
        question_free(question);
        arf_set_fmpq(limit, target, problem->resolution + 64, problem->maximise ? ARF_RND_UP : ARF_RND_DOWN);
        if (cp_problem_prefers(problem, limit, query->limit))
            arf_set(query->limit, limit);
        if (g_queue_is_empty(&query->questions)) {
            arf_set(limit, query->limit);
            return CP_Z3_QUERY_NONE_BETTER;
        }
    }
    return CP_Z3_QUERY_UNDECIDED;
}
