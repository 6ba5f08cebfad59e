/* Under a discount, policy iteration needs no analysis of the graph and cannot be trapped. Under one that is
 * slight enough, the best policy is also best for every measure with none (Blackwell). A total until an event
 * also pays a slight toll for all time before the event, which makes missing it worth more than any finite
 * total. */
#include "tests/support/optimum.h"

#include "tests/support/unrolled.h"

typedef struct {
    const CpQuestion *question;
    Unrolled *chains; /* of taking the first action on offer everywhere, the second, and so on */
    guint n_chains;
    fmpq_t toll, rate;
} Problem;

/* Rank 0 is the first action on offer. Past the last, it is the last. */
static void choose(CpStrategy *strategy, const CpModel *model, slong counter, guint state, guint rank)
{
    guint n_offered = 0, chosen = 0;
    for (guint action = 0; action < model->states[state].n_actions; action++) {
        const CpAction *offer = &model->states[state].actions[action];
        for (const CpRule *rule = offer->rules; rule < offer->rules + offer->n_rules; rule++)
            if (fmpz_cmp_si(rule->from, counter) <= 0 &&
                (!rule->has_end || fmpz_cmp_si(rule->to, counter) >= 0))
                chosen = n_offered++ <= rank ? action : chosen;
    }
    if (n_offered > 1)
        cp_strategy_set_pure(strategy, counter - !model->floor_stays, state, chosen);
}

/* `ranks` has one for each node, or is NULL for `rank` everywhere. */
static CpStrategy *strategy_of(const CpModel *model, const guint *ranks, guint rank)
{
    const slong lowest = !model->floor_stays, highest = fmpz_get_si(model->bound) - !model->bound_stays;
    g_autoptr(CpPartition) partition = cp_partition_new(highest - lowest + 1);
    for (slong counter = lowest; counter <= highest; counter++)
        fmpz_set_si(partition->starts + counter - lowest, counter);
    CpStrategy *strategy = cp_strategy_new(partition, model->n_states);
    for (slong counter = lowest; counter <= highest; counter++)
        for (guint state = 0; state < model->n_states; state++)
            choose(strategy, model, counter, state,
                   ranks != NULL ? ranks[counter * model->n_states + state] : rank);
    return strategy;
}

/* A node's equation is scale * value = earning + its steps' values. */
static void get_equation(fmpq_t scale, fmpq_t earning, const Problem *problem, const Unrolled *chain,
                         slong node)
{
    const fmpq *duration = chain->durations + node;
    fmpq_one(scale);
    fmpq_addmul(scale, problem->rate, duration);
    fmpq_set(earning, chain->earnings + node);
    fmpq_addmul(earning, problem->toll, duration);
    if (!fmpq_is_zero(duration))
        return;
    if (problem->question->reward == NULL)
        fmpq_set_si(earning, chain->is_goal[node], 1);
    else if (!chain->is_goal[node] && !fmpq_is_zero(problem->toll))
        fmpq_div(earning, problem->toll, problem->rate);
}

static void evaluate(fmpq_mat_t values, const Problem *problem, const guint *ranks)
{
    const slong size = problem->chains->size;
    fmpq_mat_t matrix, earnings;
    fmpq_mat_init(matrix, size, size);
    fmpq_mat_init(earnings, size, 1);
    for (slong node = 0; node < size; node++) {
        const Unrolled *chain = &problem->chains[ranks[node]];
        get_equation(fmpq_mat_entry(matrix, node, node), fmpq_mat_entry(earnings, node, 0), problem, chain,
                     node);
        for (slong target = 0; target < size; target++)
            fmpq_sub(fmpq_mat_entry(matrix, node, target), fmpq_mat_entry(matrix, node, target),
                     fmpq_mat_entry(chain->steps, node, target));
    }
    g_assert_true(fmpq_mat_solve_fraction_free(values, matrix, earnings));
    fmpq_mat_clear(matrix);
    fmpq_mat_clear(earnings);
}

static gboolean improve(guint *ranks, const Problem *problem, const fmpq_mat_t values)
{
    const CpQuestion *question = problem->question;
    const int sign = (question->direction == CP_MAXIMISE) != (question->measure == CP_MEASURE_AVOID) ? 1 : -1;
    cp_auto_fmpq(best);
    cp_auto_fmpq(scale);
    cp_auto_fmpq(worth);
    gboolean has_improved = FALSE;
    for (slong node = 0; node < problem->chains->size; node++) {
        fmpq_set(best, fmpq_mat_entry(values, node, 0));
        for (guint rank = 0; rank < problem->n_chains; rank++) {
            if (rank == ranks[node])
                continue;
            const Unrolled *chain = &problem->chains[rank];
            get_equation(scale, worth, problem, chain, node);
            for (slong target = 0; target < chain->size; target++)
                if (!fmpq_is_zero(fmpq_mat_entry(chain->steps, node, target)))
                    fmpq_addmul(worth, fmpq_mat_entry(chain->steps, node, target),
                                fmpq_mat_entry(values, target, 0));
            fmpq_div(worth, worth, scale);
            if (sign * fmpq_cmp(worth, best) > 0) {
                fmpq_swap(best, worth);
                ranks[node] = rank;
                has_improved = TRUE;
            }
        }
    }
    return has_improved;
}

CpStrategy *oracle_best_strategy(const CpModel *model, const CpQuestion *question)
{
    const slong bound = fmpz_get_si(model->bound), slightness = 24 + 4 * bound;
    Problem problem = {question, .n_chains = 1};
    for (guint state = 0; state < model->n_states; state++)
        problem.n_chains = MAX(problem.n_chains, model->states[state].n_actions);
    g_autofree Unrolled *chains = problem.chains = g_new(Unrolled, problem.n_chains);
    for (guint rank = 0; rank < problem.n_chains; rank++) {
        g_autoptr(CpStrategy) uniform = strategy_of(model, NULL, rank);
        unrolled_init(&chains[rank], model, question, uniform, bound);
    }
    const gboolean has_toll = question->measure == CP_MEASURE_TOTAL && question->goal != NULL;
    fmpq_init(problem.toll);
    fmpq_init(problem.rate);
    fmpq_set_si(problem.toll, has_toll && !question->is_discounted, 1);
    fmpq_set_si(problem.rate, !question->is_discounted, 1);
    fmpq_div_2exp(problem.toll, problem.toll, slightness);
    fmpq_div_2exp(problem.rate, problem.rate, (has_toll ? 3 : 2) * slightness);

    g_autofree guint *ranks = g_new0(guint, chains->size);
    fmpq_mat_t values;
    fmpq_mat_init(values, chains->size, 1);
    do
        evaluate(values, &problem, ranks);
    while (improve(ranks, &problem, values));
    fmpq_mat_clear(values);
    fmpq_clear(problem.toll);
    fmpq_clear(problem.rate);
    for (guint rank = 0; rank < problem.n_chains; rank++)
        unrolled_clear(&chains[rank]);
    return strategy_of(model, ranks, 0);
}

OracleAnswers *oracle_optimum(const CpModel *model, const CpQuestion *question)
{
    g_autoptr(CpStrategy) best = oracle_best_strategy(model, question);
    return oracle_answer(model, question, best);
}
