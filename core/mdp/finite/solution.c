#include "core/mdp/finite/solution.h"

/* Room for the rounding errors of up to 2^48 steps. */
enum {
    GUARD_BITS = 48
};

/* A ball of zero bytes is 0, so the pages of nodes that are never written cost nothing. */
static arb_ptr new_balls(gsize count)
{
    return g_new0(arb_struct, count + 1);
}

static void free_balls(arb_ptr balls, gsize count)
{
    for (gsize i = 0; balls != NULL && i < count; i++)
        if (ARF_HAS_PTR(arb_midref(&balls[i])) || !ARB_IS_LAGOM(&balls[i]))
            arb_clear(&balls[i]);
    g_free(balls);
}

static gboolean has_floor(const CpFinite *finite)
{
    for (guint move = 0; move < finite->n_moves; move++)
        if (fmpq_sgn(&finite->numbers[finite->moves[move].earning]) < 0)
            return FALSE;
    for (guint i = 0; i < finite->payoffs->len; i++) {
        const guint number = g_array_index(finite->payoffs, CpFinitePayoff, i).number;
        if (number != CP_NO_INDEX && fmpq_sgn(&finite->numbers[number]) < 0)
            return FALSE;
    }
    return TRUE;
}

CpFiniteSolution *cp_solution_new(const CpFinite *finite, const CpFiniteGoal *goal, const CpControl *control)
{
    CpFiniteSolution *solution = g_new(CpFiniteSolution, 1);
    *solution = (CpFiniteSolution){
        .finite = finite,
        .goal = *goal,
        .control = control,
        .precision = MAX(2, (goal->bits + GUARD_BITS + FLINT_BITS - 1) / FLINT_BITS) * FLINT_BITS,
        .has_floor = has_floor(finite),
        .numbers = new_balls(finite->n_numbers),
        .values = new_balls(finite->n_nodes),
        .chosen = g_new(guint, finite->n_nodes + 1),
        .is_doubtful = g_new0(guint8, finite->n_choices + 1),
        .merits = g_new0(guint8, finite->n_choices + 1),
    };
    for (guint i = 0; i < finite->n_numbers; i++)
        arb_set_fmpq(&solution->numbers[i], &finite->numbers[i], solution->precision);
    if (goal->measure == CP_FINITE_AVERAGE) {
        solution->bias = new_balls(finite->n_nodes);
        solution->home_of = g_new0(guint, finite->n_nodes + 1);
    }
    if (goal->exact_work > 0) {
        solution->exact = _fmpq_vec_init(finite->n_nodes + 1);
        solution->is_exact = g_new0(guint8, finite->n_nodes + 1);
    }
    for (guint node = 0; node < finite->n_nodes; node++) {
        solution->chosen[node] = CP_NO_INDEX;
        if (solution->exact != NULL)
            solution->is_exact[node] = finite->first_choice[node] == finite->first_choice[node + 1];
    }
    for (guint i = 0; i < finite->payoffs->len; i++) {
        const CpFinitePayoff *payoff = &g_array_index(finite->payoffs, CpFinitePayoff, i);
        cp_solution_set_number(solution, payoff->node, payoff->number);
    }
    return solution;
}

void cp_finite_solution_free(CpFiniteSolution *solution)
{
    if (solution == NULL)
        return;
    const CpFinite *finite = solution->finite;
    free_balls(solution->numbers, finite->n_numbers);
    free_balls(solution->values, finite->n_nodes);
    free_balls(solution->bias, finite->n_nodes);
    if (solution->exact != NULL)
        _fmpq_vec_clear(solution->exact, finite->n_nodes + 1);
    g_free(solution->is_exact);
    g_free(solution->chosen);
    g_free(solution->home_of);
    g_free(solution->merits);
    g_free(solution->is_doubtful);
    g_free(solution);
}

void cp_solution_set_number(CpFiniteSolution *solution, guint node, guint number)
{
    if (number == CP_NO_INDEX)
        arb_pos_inf(&solution->values[node]);
    else
        arb_set(&solution->values[node], &solution->numbers[number]);
    if (solution->exact == NULL)
        return;
    solution->is_exact[node] = number != CP_NO_INDEX;
    if (number != CP_NO_INDEX)
        fmpq_set(&solution->exact[node], &solution->finite->numbers[number]);
}

void cp_solution_set_exact(CpFiniteSolution *solution, guint node, const fmpq_t exact)
{
    arb_set_fmpq(&solution->values[node], exact, solution->precision);
    fmpq_set(&solution->exact[node], exact);
    solution->is_exact[node] = TRUE;
}

guint cp_solution_staying(const CpFiniteSolution *solution, gboolean earns)
{
    if (earns || solution->goal.measure == CP_FINITE_UNTIL)
        return CP_NO_INDEX;
    return solution->goal.measure == CP_FINITE_AVOID ? CP_FINITE_ONE : CP_FINITE_ZERO;
}

gsize cp_fraction_work(const fmpq_t fraction)
{
    const gsize limbs = fmpz_size(fmpq_numref(fraction)) + fmpz_size(fmpq_denref(fraction));
    return limbs <= 2 ? 1 : 2 * limbs + limbs * limbs / 64;
}

gboolean cp_budget_spend(gsize *budget, gsize work)
{
    if (*budget != G_MAXSIZE)
        *budget -= MIN(*budget, work);
    return *budget > 0;
}

static CpRange range_of(const CpFiniteSolution *solution)
{
    return cp_solution_is_probability(solution) ? CP_RANGE_PROBABILITY
           : solution->has_floor                ? CP_RANGE_NON_NEGATIVE
                                                : CP_RANGE_ANY;
}

void cp_finite_value(CpValue *value, const CpFiniteSolution *solution, guint node)
{
    cp_value_forget(value, range_of(solution));
    if (cp_solution_is_infinite(solution, node))
        cp_value_set_infinite(value, 1);
    else if (cp_solution_exact(solution, node) != NULL)
        cp_value_set_exact(value, &solution->exact[node], solution->precision);
    else
        cp_value_set_ball(value, &solution->values[node]);
}

void cp_finite_choice_value(CpValue *value, const CpFiniteSolution *solution, guint choice)
{
    const CpFinite *finite = solution->finite;
    const CpFiniteMove *move = cp_finite_move(finite, choice);
    const guint *targets = cp_finite_targets(finite, choice);
    cp_auto_arb(sum);
    cp_auto_fmpq(exact);
    arb_set(sum, &solution->numbers[cp_solution_earning(solution, move)]);
    fmpq_set(exact, &finite->numbers[cp_solution_earning(solution, move)]);
    gboolean is_exact = TRUE;
    cp_value_forget(value, range_of(solution));
    for (guint i = 0; i < move->n_edges; i++) {
        if (cp_solution_is_infinite(solution, targets[i])) {
            cp_value_set_infinite(value, 1);
            return;
        }
        const guint weight = move->first_weight + i;
        arb_addmul(sum, &solution->numbers[weight], &solution->values[targets[i]], solution->precision);
        is_exact = is_exact && cp_solution_exact(solution, targets[i]) != NULL;
        if (is_exact)
            fmpq_addmul(exact, &finite->numbers[weight], &solution->exact[targets[i]]);
    }
    if (is_exact)
        cp_value_set_exact(value, exact, solution->precision);
    else
        cp_value_set_ball(value, sum);
}

gboolean cp_finite_is_settled(const CpFiniteSolution *solution, guint node)
{
    return cp_solution_exact(solution, node) != NULL || cp_solution_is_infinite(solution, node);
}

gboolean cp_finite_is_matched(const CpFiniteSolution *solution, const CpFiniteSolution *other, slong bits)
{
    cp_auto_arb(widened);
    cp_auto_arf(tolerance);
    for (guint node = 0; node < solution->finite->n_nodes; node++) {
        const arb_srcptr value = &solution->values[node];
        if (cp_solution_is_infinite(solution, node) != cp_solution_is_infinite(other, node))
            return FALSE;
        if (arf_equal(arb_midref(value), arb_midref(&other->values[node])))
            continue;
        arf_mul_2exp_si(tolerance, arb_midref(value), -bits);
        arb_set(widened, value);
        arb_add_error_arf(widened, tolerance);
        if (!arb_overlaps(widened, &other->values[node]))
            return FALSE;
    }
    return TRUE;
}

gboolean cp_finite_choice_bias(arb_t bias, const CpFiniteSolution *solution, guint node, guint choice)
{
    if (solution->home_of == NULL || solution->home_of[node] == 0)
        return FALSE;
    const CpFiniteMove *move = cp_finite_move(solution->finite, choice);
    const guint *targets = cp_finite_targets(solution->finite, choice);
    const slong precision = solution->precision;
    arb_sub(bias, &solution->numbers[move->earning], &solution->bias[node], precision);
    arb_submul(bias, &solution->numbers[move->duration], &solution->values[node], precision);
    for (guint i = 0; i < move->n_edges; i++) {
        if (solution->home_of[targets[i]] != solution->home_of[node])
            return FALSE;
        arb_addmul(bias, &solution->numbers[move->first_weight + i], &solution->bias[targets[i]], precision);
    }
    return TRUE;
}

guint cp_finite_choice(const CpFiniteSolution *solution, guint node)
{
    return solution->chosen[node];
}

gboolean cp_finite_is_tied(const CpFiniteSolution *solution, guint choice)
{
    return solution->merits[choice] != CP_MERIT_WORSE;
}

gboolean cp_finite_covers(const CpFiniteSolution *solution, const guint *policy)
{
    gboolean deviates = FALSE, is_doubtful = FALSE;
    for (guint node = 0; node < solution->finite->n_nodes; node++) {
        deviates = deviates || policy[node] != solution->chosen[node];
        is_doubtful = is_doubtful || (policy[node] != CP_NO_INDEX && solution->is_doubtful[policy[node]]);
    }
    return !deviates || !is_doubtful;
}
