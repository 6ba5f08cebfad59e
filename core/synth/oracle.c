#include "core/synth/oracle.h"

#include "core/decide/z3-client.h"
#include "core/synth/existence.h"

#define MAX_PARTITIONS 32
#define MAX_VARIABLES 12
#define MAX_SUPPORTS 81
#define FIRST_SECONDS 0.5
#define SMALLEST_TARGET_EXPONENT (-4000)

typedef struct {
    CpCandidate *support;
    CpForm form;
} Question;

struct CpOracle {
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

static void add_question(CpOracle *oracle, const CpCandidate *support, CpForm form)
{
    const Question question = {cp_candidate_copy(support), form};
    g_queue_push_tail(&oracle->questions, g_memdup2(&question, sizeof question));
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

CpOracle *cp_oracle_new(const CpProblem *problem)
{
    if (!problem->randomised || problem->z3_helper == NULL || problem->n_intervals > MAX_VARIABLES)
        return NULL;
    g_autoptr(GPtrArray) partitions = cp_list_partitions(problem, MAX_PARTITIONS);
    for (guint i = 0; partitions != NULL && i < partitions->len; i++)
        if (count_variables(partitions->pdata[i]) > MAX_VARIABLES)
            return NULL;
    if (partitions == NULL || partitions->len == 0)
        return NULL;
    CpOracle *oracle = g_new(CpOracle, 1);
    *oracle = (CpOracle){.problem = problem, .questions = G_QUEUE_INIT, .seconds = FIRST_SECONDS};
    arf_init_set_ui(oracle->limit, problem->maximise ? 0 : 1);
    for (guint i = 0; i < partitions->len; i++)
        add_question(oracle, partitions->pdata[i], CP_FORM_SOME_SOLUTION);
    return oracle;
}

void cp_oracle_free(CpOracle *oracle)
{
    g_queue_clear_full(&oracle->questions, question_free);
    arf_clear(oracle->limit);
    g_free(oracle);
}

/* The threshold, or a short fraction that beats the best value by a quarter to a half of the gap. */
static gboolean find_target(fmpq_t target, const CpLane *lane)
{
    const CpProblem *problem = lane->problem;
    if (!problem->optimise) {
        fmpq_set(target, problem->model->threshold);
        return TRUE;
    }
    if (lane->best == NULL || arf_cmpabs_2exp_si(lane->best->sure, SMALLEST_TARGET_EXPONENT) < 0)
        return FALSE;
    cp_auto_fmpq(near);
    cp_auto_fmpq(far);
    cp_auto_fmpq(step);
    arf_get_fmpq(near, lane->best->sure);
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
static gboolean try_solution(CpLane *lane, const CpCandidate *support, const CpExistence *existence,
                             const CpZ3Answer *answer)
{
    const CpProblem *problem = lane->problem;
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
    cp_lane_offer(lane, candidate, NULL);
    if (!problem->optimise && !cp_lane_is_done(lane)) {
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
        cp_lane_take(lane, record);
    }
    _fmpq_vec_clear(exact, n_weights + 1);
    return is_exact;
}

/* A solution above the least one misled the quick form, so an exact one takes its place. */
static void ask_exactly(CpOracle *oracle, const CpCandidate *all)
{
    g_autoptr(GPtrArray) supports =
        oracle->problem->model->is_bounded ? cp_list_supports(all, MAX_SUPPORTS) : NULL;
    for (guint i = 0; supports != NULL && i < supports->len; i++)
        add_question(oracle, supports->pdata[i], CP_FORM_SUPPORT);
    if (supports == NULL)
        add_question(oracle, all, CP_FORM_EVERY_SOLUTION);
}

typedef enum {
    REPLY_NO,
    REPLY_REPHRASED,
    REPLY_IRRATIONAL,
    REPLY_OPEN,
} Reply;

static Reply ask(CpOracle *oracle, const Question *question, const fmpq_t target, CpLane *lane,
                 const CpControl *turn)
{
    const CpProblem *problem = oracle->problem;
    g_autoptr(CpFormula) formula = cp_formula_new();
    g_autoptr(CpExistence) existence =
        cp_existence_new(formula, question->support, question->form, target, turn, NULL);
    if (existence == NULL)
        return REPLY_OPEN;
    cp_formula_assert(formula, existence->statement);
    g_autoptr(CpZ3Answer) answer = cp_z3_solve(formula, problem->z3_helper, turn);
    if (answer->status != CP_Z3_SATISFIABLE)
        return answer->status == CP_Z3_UNSATISFIABLE ? REPLY_NO : REPLY_OPEN;
    g_autoptr(CpRecord) before = lane->best != NULL ? cp_record_ref(lane->best) : NULL;
    const gboolean is_rational = try_solution(lane, question->support, existence, answer);
    if (cp_lane_is_done(lane) || (problem->optimise && lane->best != before))
        return REPLY_OPEN;
    if (problem->maximise && question->form == CP_FORM_SOME_SOLUTION) {
        ask_exactly(oracle, question->support);
        return REPLY_REPHRASED;
    }
    return problem->optimise || is_rational ? REPLY_OPEN : REPLY_IRRATIONAL;
}

CpOracleAnswer cp_oracle_ask(arf_t limit, CpOracle *oracle, CpLane *lane)
{
    const CpProblem *problem = oracle->problem;
    const CpControl turn = cp_control_within(problem->control, oracle->seconds);
    oracle->seconds *= 2;
    cp_auto_fmpq(target);
    while (find_target(target, lane) && !cp_lane_is_done(lane) && !cp_control_stopped(&turn)) {
        Question *question = g_queue_pop_head(&oracle->questions);
        const Reply reply = ask(oracle, question, target, lane, &turn);
        if (reply == REPLY_OPEN || reply == REPLY_IRRATIONAL) {
            g_queue_push_tail(&oracle->questions, question);
            return reply == REPLY_OPEN ? CP_ORACLE_UNDECIDED : CP_ORACLE_IRRATIONAL;
        }
        question_free(question);
        arf_set_fmpq(limit, target, problem->resolution + 64, problem->maximise ? ARF_RND_UP : ARF_RND_DOWN);
        if (cp_problem_prefers(problem, limit, oracle->limit))
            arf_set(oracle->limit, limit);
        if (g_queue_is_empty(&oracle->questions)) {
            arf_set(limit, oracle->limit);
            return CP_ORACLE_NONE_BETTER;
        }
    }
    return CP_ORACLE_UNDECIDED;
}
