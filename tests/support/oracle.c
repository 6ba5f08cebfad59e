#include "tests/support/oracle.h"

#include "tests/support/unrolled.h"

/* paths[from * size + to]: whether no or more steps lead there. */
static guint8 *find_paths(const Unrolled *chain)
{
    const slong size = chain->size;
    guint8 *paths = g_new(guint8, size * size);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j < size; j++)
            paths[i * size + j] = i == j || !fmpq_is_zero(fmpq_mat_entry(chain->steps, i, j));
    for (slong k = 0; k < size; k++)
        for (slong i = 0; i < size; i++)
            for (slong j = paths[i * size + k] ? 0 : size; j < size; j++)
                paths[i * size + j] |= paths[k * size + j];
    return paths;
}

/* The nodes that a play never leaves for good. One with no steps is among them. */
static gboolean *find_recurrent(const guint8 *paths, slong size)
{
    gboolean *is_recurrent = g_new(gboolean, size);
    for (slong i = 0; i < size; i++) {
        is_recurrent[i] = TRUE;
        for (slong j = 0; j < size; j++)
            is_recurrent[i] &= !paths[i * size + j] || paths[j * size + i];
    }
    return is_recurrent;
}

/* Replaces b by the x with x = b at the nodes that are fixed, and x = b + steps x at the others. */
static void solve(fmpq *b, const Unrolled *chain, const gboolean *is_fixed)
{
    const slong size = chain->size;
    fmpq_mat_t system, right, solution;
    fmpq_mat_init(system, size, size);
    fmpq_mat_init(right, size, 1);
    fmpq_mat_init(solution, size, 1);
    for (slong i = 0; i < size; i++) {
        for (slong j = 0; j < size && !is_fixed[i]; j++)
            fmpq_neg(fmpq_mat_entry(system, i, j), fmpq_mat_entry(chain->steps, i, j));
        fmpq_add_si(fmpq_mat_entry(system, i, i), fmpq_mat_entry(system, i, i), 1);
        fmpq_set(fmpq_mat_entry(right, i, 0), b + i);
    }
    g_assert_true(fmpq_mat_solve(solution, system, right));
    for (slong i = 0; i < size; i++)
        fmpq_set(b + i, fmpq_mat_entry(solution, i, 0));
    fmpq_mat_clear(system);
    fmpq_mat_clear(right);
    fmpq_mat_clear(solution);
}

/* What is expected to be earned, or to pass, from a node until the play is back at it. */
static void sum_one_return(fmpq_t sum, const Unrolled *chain, const fmpq *amounts, slong node,
                           const guint8 *is_in_class)
{
    g_autofree gboolean *is_fixed = g_new(gboolean, chain->size);
    fmpq *sums = _fmpq_vec_init(chain->size);
    for (slong i = 0; i < chain->size; i++) {
        is_fixed[i] = i == node || !is_in_class[i];
        if (!is_fixed[i])
            fmpq_set(sums + i, amounts + i);
    }
    solve(sums, chain, is_fixed);
    fmpq_set(sum, amounts + node);
    for (slong i = 0; i < chain->size; i++)
        fmpq_addmul(sum, fmpq_mat_entry(chain->steps, node, i), sums + i);
    _fmpq_vec_clear(sums, chain->size);
}

/* Sets the recurrent nodes to the averages of their classes. A play that has ended earns nothing. */
static void set_class_averages(fmpq *values, const Unrolled *chain, const guint8 *paths,
                               const gboolean *is_recurrent)
{
    cp_auto_fmpq(time);
    for (slong node = 0; node < chain->size; node++) {
        if (!is_recurrent[node] || fmpq_is_zero(chain->durations + node))
            continue;
        const guint8 *is_in_class = paths + node * chain->size;
        slong first = 0, n_members = 0;
        for (slong i = chain->size; i-- > 0; n_members += is_in_class[i])
            first = is_in_class[i] ? i : first;
        if (first < node) {
            fmpq_set(values + node, values + first);
        } else if (n_members == 1) {
            fmpq_div(values + node, chain->earnings + node, chain->durations + node);
        } else {
            sum_one_return(values + node, chain, chain->earnings, node, is_in_class);
            sum_one_return(time, chain, chain->durations, node, is_in_class);
            fmpq_div(values + node, values + node, time);
        }
    }
}

/* A total is infinite where a play may go on earning for ever, or may miss its `until`. */
static void mark_infinite(OracleAnswer *answers, const Unrolled *chain, const guint8 *paths,
                          const gboolean *is_recurrent, gboolean has_until)
{
    for (slong trap = 0; trap < chain->size; trap++) {
        const gboolean is_trap =
            is_recurrent[trap] && (has_until ? !chain->is_goal[trap] : !fmpq_is_zero(chain->earnings + trap));
        for (slong i = 0; is_trap && i < chain->size; i++)
            answers[i].infinity |= paths[i * chain->size + trap];
    }
}

static OracleAnswers *answer_on(const Unrolled *chain, const CpQuestion *question)
{
    const slong size = chain->size;
    OracleAnswers *answers = g_new(OracleAnswers, 1);
    *answers = (OracleAnswers){size, g_new0(OracleAnswer, size), NULL};
    g_autofree guint8 *paths = find_paths(chain);
    g_autofree gboolean *is_fixed =
        question->is_discounted ? g_new0(gboolean, size) : find_recurrent(paths, size);
    fmpq *values = _fmpq_vec_init(size);
    for (slong i = 0; i < size; i++) {
        if (question->measure == CP_MEASURE_TOTAL && !is_fixed[i])
            fmpq_set(values + i, chain->earnings + i);
        if (question->reward == NULL && is_fixed[i])
            fmpq_set_si(values + i, !chain->is_goal[i] == (question->measure == CP_MEASURE_AVOID), 1);
    }
    if (question->measure == CP_MEASURE_AVERAGE)
        set_class_averages(values, chain, paths, is_fixed);
    if (question->measure == CP_MEASURE_TOTAL && !question->is_discounted)
        mark_infinite(answers->all, chain, paths, is_fixed, question->goal != NULL);
    solve(values, chain, is_fixed);
    for (slong i = 0; i < size; i++) {
        fmpq_init(answers->all[i].value);
        if (answers->all[i].infinity == 0)
            fmpq_set(answers->all[i].value, values + i);
    }
    _fmpq_vec_clear(values, size);
    return answers;
}

OracleAnswers *oracle_answer(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy)
{
    g_assert_true(model->is_bounded);
    g_auto(Unrolled) chain;
    unrolled_init(&chain, model, question, strategy, fmpz_get_si(model->bound));
    OracleAnswers *answers = answer_on(&chain, question);
    answers->start =
        answers->all + fmpz_get_ui(question->start_counter) * model->n_states + question->start_state;
    return answers;
}

void oracle_answers_free(OracleAnswers *answers)
{
    for (guint i = 0; i < answers->count; i++)
        fmpq_clear(answers->all[i].value);
    g_free(answers->all);
    g_free(answers);
}

int oracle_compare(const OracleAnswer *a, const OracleAnswer *b)
{
    return a->infinity != 0 || b->infinity != 0 ? a->infinity - b->infinity : fmpq_cmp(a->value, b->value);
}

gboolean oracle_agrees(const OracleAnswer *answer, const CpValue *value)
{
    if (cp_value_infinity(value) != 0)
        return cp_value_infinity(value) == answer->infinity;
    if (answer->infinity != 0)
        return !value->is_exact && !arb_is_finite(value->ball);
    return arb_contains_fmpq(value->ball, answer->value) &&
           (!value->is_exact || fmpq_equal(value->exact, answer->value));
}

char *oracle_text(const OracleAnswer *answer)
{
    return answer->infinity != 0 ? g_strdup(answer->infinity > 0 ? "inf" : "-inf")
                                 : cp_fmpq_text(answer->value);
}

fmpq *oracle_values(const CpModel *model, const CpStrategy *strategy, guint horizon, OracleHorizon beyond)
{
    g_auto(Unrolled) chain;
    unrolled_init(&chain, model, model->asked, strategy,
                  model->is_bounded ? fmpz_get_si(model->bound) : (slong)horizon);
    for (guint state = 0; !model->is_bounded && beyond == ORACLE_HORIZON_WINS && state < model->n_states;
         state++)
        chain.is_goal[chain.size - 1 - state] = TRUE;
    g_autoptr(OracleAnswers) answers = answer_on(&chain, model->asked);
    fmpq *values = _fmpq_vec_init(chain.size);
    for (slong node = 0; node < chain.size; node++) {
        g_assert_cmpint(answers->all[node].infinity, ==, 0);
        fmpq_set(values + node, answers->all[node].value);
    }
    return values;
}

void oracle_value(fmpq_t value, const CpModel *model, const CpStrategy *strategy)
{
    g_autoptr(OracleAnswers) answers = oracle_answer(model, model->asked, strategy);
    g_assert_cmpint(answers->start->infinity, ==, 0);
    fmpq_set(value, answers->start->value);
}
