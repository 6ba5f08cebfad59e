#include "core/mdp/finite/single.h"

enum {
    ROUNDING_BITS = 8
};

void cp_single_clear(CpSingle *room)
{
    if (room->worths != NULL)
        _arb_vec_clear(room->worths, room->n_worths);
    g_free(room->terms);
}

/* Of a choice that only ever comes back. FALSE if it is infinite. */
static gboolean exact_staying(fmpq_t worth, const CpFiniteSolution *solution, const CpFiniteMove *move)
{
    const fmpq *numbers = solution->finite->numbers;
    if (solution->goal.measure == CP_FINITE_AVERAGE) {
        fmpq_div(worth, &numbers[move->earning], &numbers[move->duration]);
        return TRUE;
    }
    const guint number = cp_solution_staying(solution, move->earning != CP_FINITE_ZERO);
    if (number != CP_NO_INDEX)
        fmpq_set(worth, &numbers[number]);
    return number != CP_NO_INDEX;
}

static void enclose_staying(arb_t worth, const CpFiniteSolution *solution, const CpFiniteMove *move)
{
    if (solution->goal.measure == CP_FINITE_AVERAGE) {
        arb_div(worth, &solution->numbers[move->earning], &solution->numbers[move->duration],
                solution->precision);
        return;
    }
    const guint number = cp_solution_staying(solution, move->earning != CP_FINITE_ZERO);
    if (number == CP_NO_INDEX)
        arb_pos_inf(worth);
    else
        arb_set(worth, &solution->numbers[number]);
}

/* Divides by the chance of not coming back, which is summed so as not to subtract. */
static void allow_for_loops(arb_t worth, const CpFiniteSolution *solution, guint node, guint choice)
{
    const CpFiniteMove *move = cp_finite_move(solution->finite, choice);
    const guint *targets = cp_finite_targets(solution->finite, choice);
    cp_auto_arb(leaving);
    arb_set(leaving, &solution->numbers[move->leak]);
    for (guint i = 0; i < move->n_edges; i++)
        if (targets[i] != node)
            arb_add(leaving, leaving, &solution->numbers[move->first_weight + i], solution->precision);
    arb_div(worth, worth, leaving, solution->precision);
}

/* The value of keeping to a choice until the node is left. The node's own value is still 0. */
static void enclose_choice(arb_t worth, CpSingle *room, const CpFiniteSolution *solution, guint node,
                           guint choice)
{
    const CpFiniteMove *move = cp_finite_move(solution->finite, choice);
    const guint *targets = cp_finite_targets(solution->finite, choice);
    const guint earning = cp_solution_earning(solution, move);
    if (move->n_edges > room->n_terms) {
        room->n_terms = 2 * move->n_edges;
        room->terms = g_renew(arb_struct, room->terms, room->n_terms);
    }
    guint n_loops = 0;
    arb_srcptr common = NULL;
    gboolean is_common = move->leak == CP_FINITE_ZERO;
    for (guint i = 0; i < move->n_edges; i++) {
        const arb_srcptr value = &solution->values[targets[i]];
        room->terms[i] = *value;
        if (targets[i] == node) {
            n_loops++;
        } else if (arf_is_pos_inf(arb_midref(value))) {
            arb_pos_inf(worth);
            return;
        } else if (common == NULL) {
            common = value;
        } else {
            is_common = is_common && mag_is_zero(arb_radref(value)) && arb_equal(value, common);
        }
    }
    /* A mean of equal numbers needs no rounding, which keeps the zeros and ones exact. */
    if (is_common && common == NULL) {
        enclose_staying(worth, solution, move);
    } else if (is_common && earning == CP_FINITE_ZERO) {
        arb_set(worth, common);
    } else {
        arb_dot(worth, earning != CP_FINITE_ZERO ? &solution->numbers[earning] : NULL, FALSE,
                &solution->numbers[move->first_weight], 1, room->terms, 1, move->n_edges,
                solution->precision);
        if (n_loops > 0)
            allow_for_loops(worth, solution, node, choice);
    }
}

/* The same as a fraction, where it is finite. FALSE if a target has none. */
static gboolean exact_choice(fmpq_t worth, CpFiniteSolution *solution, guint node, guint choice)
{
    const CpFinite *finite = solution->finite;
    const CpFiniteMove *move = cp_finite_move(finite, choice);
    const guint *targets = cp_finite_targets(finite, choice);
    cp_auto_fmpq(leaving);
    fmpq_one(leaving);
    fmpq_set(worth, &finite->numbers[cp_solution_earning(solution, move)]);
    for (guint i = 0; i < move->n_edges; i++) {
        const fmpq *weight = &finite->numbers[move->first_weight + i];
        if (targets[i] == node)
            fmpq_sub(leaving, leaving, weight);
        else if (solution->is_exact[targets[i]])
            fmpq_addmul(worth, weight, &solution->exact[targets[i]]);
        else
            return FALSE;
    }
    cp_budget_spend(&solution->goal.exact_work, move->n_edges * cp_fraction_work(worth));
    if (fmpq_is_zero(leaving))
        return exact_staying(worth, solution, move);
    if (!fmpq_is_one(leaving))
        fmpq_div(worth, worth, leaving);
    return TRUE;
}

/* Among the choices that the balls leave tied. */
static void settle_exactly(CpFiniteSolution *solution, guint node)
{
    const guint *first_choice = solution->finite->first_choice;
    const int sign = solution->goal.maximise ? 1 : -1;
    cp_auto_fmpq(worth);
    cp_auto_fmpq(best);
    guint leader = CP_NO_INDEX;
    cp_for_owned (choice, first_choice, node) {
        if (solution->merits[choice] == CP_MERIT_WORSE)
            continue;
        if (!exact_choice(worth, solution, node, choice))
            return;
        const int gain = leader == CP_NO_INDEX ? 1 : sign * fmpq_cmp(worth, best);
        if (gain < 0)
            solution->merits[choice] = CP_MERIT_WORSE;
        if (gain <= 0)
            continue;
        for (guint beaten = leader; beaten < choice; beaten++)
            solution->merits[beaten] = CP_MERIT_WORSE;
        solution->chosen[node] = leader = choice;
        fmpq_swap(best, worth);
    }
    cp_for_owned (choice, first_choice, node)
        solution->is_doubtful[choice] = FALSE;
    cp_solution_set_exact(solution, node, best);
}

/* Most rivals differ in their first few digits, which is far quicker to see. */
static gboolean are_apart(const arb_t a, const arb_t b)
{
    mag_t larger, smaller;
    if (!ARB_IS_LAGOM(a) || !ARB_IS_LAGOM(b))
        return !arb_overlaps(a, b);
    const gboolean is_a_larger = arf_cmpabs(arb_midref(a), arb_midref(b)) > 0;
    mag_init(larger);
    mag_init(smaller);
    arf_get_mag_lower(larger, arb_midref(is_a_larger ? a : b));
    arf_get_mag(smaller, arb_midref(is_a_larger ? b : a));
    mag_add(smaller, smaller, arb_radref(a));
    mag_add(smaller, smaller, arb_radref(b));
    return mag_cmp(smaller, larger) < 0 || !arb_overlaps(a, b);
}

static int compare(const arb_t a, const arb_t b, gboolean one_is_special)
{
    if (one_is_special && (arb_is_one(a) || arb_is_one(b)))
        return arb_is_one(a) - arb_is_one(b);
    return arf_cmp(arb_midref(a), arb_midref(b));
}

/* Widens a value to hold a rival that differs from it by rounding alone. Holding any other could double its
 * width at every step. */
static gboolean cover(arb_t value, const arb_t rival, slong precision)
{
    cp_auto_arf(difference);
    arf_sub(difference, arb_midref(value), arb_midref(rival), MAG_BITS, ARF_RND_UP);
    arf_mul_2exp_si(difference, difference, precision - ROUNDING_BITS);
    if (arf_cmpabs(difference, arb_midref(value)) > 0)
        return FALSE;
    arf_mul_2exp_si(difference, difference, ROUNDING_BITS - precision);
    arb_add_error_arf(value, difference);
    return TRUE;
}

void cp_single_solve(CpSingle *room, CpFiniteSolution *solution, guint node)
{
    const guint first = solution->finite->first_choice[node];
    const guint count = solution->finite->first_choice[node + 1] - first;
    if (count > room->n_worths) {
        if (room->worths != NULL)
            _arb_vec_clear(room->worths, room->n_worths);
        room->n_worths = 2 * count;
        room->worths = _arb_vec_init(room->n_worths);
    }
    const int sign = solution->goal.maximise ? 1 : -1;
    arb_ptr worths = room->worths;
    /* A probability is 1 only where its ball is exactly that, however close a rival's comes. */
    const gboolean one_is_special = cp_solution_is_probability(solution);
    guint best = 0;
    for (guint i = 0; i < count; i++) {
        enclose_choice(&worths[i], room, solution, node, first + i);
        if (i > 0 && sign * compare(&worths[i], &worths[best], one_is_special) > 0)
            best = i;
    }
    /* No rival has a better midpoint, so the widest radius covers them all. */
    arb_ptr value = &solution->values[node];
    arb_set(value, &worths[best]);
    for (guint i = 0; i < count; i++) {
        if (i != best && !arb_equal(&worths[i], &worths[best])) {
            if (one_is_special && (arb_is_one(&worths[i]) || arb_is_one(&worths[best])))
                continue;
            if (!arb_is_finite(value) || !arb_is_finite(&worths[i]) || are_apart(&worths[i], &worths[best]))
                continue;
            mag_max(arb_radref(value), arb_radref(value), arb_radref(&worths[i]));
            solution->is_doubtful[first + i] = !cover(value, &worths[i], solution->precision);
        }
        solution->merits[first + i] = CP_MERIT_SAFE;
    }
    solution->chosen[node] = first + best;
    if (solution->goal.exact_work > 0 && !cp_solution_is_infinite(solution, node))
        settle_exactly(solution, node);
}
