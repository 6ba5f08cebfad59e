#include "core/mdp/finite/finite.h"

static guint grown(guint room, guint needed)
{
    return MAX(needed, room + room / 2 + 16);
}

static guint append_number(CpFinite *finite, const fmpq_t number)
{
    if (finite->n_numbers == finite->number_room) {
        finite->number_room = grown(finite->number_room, 1);
        finite->numbers = g_renew(fmpq, finite->numbers, finite->number_room);
    }
    fmpq_init(&finite->numbers[finite->n_numbers]);
    fmpq_set(&finite->numbers[finite->n_numbers], number);
    return finite->n_numbers++;
}

static guint add_number(CpFinite *finite, const fmpq_t number)
{
    return fmpq_is_zero(number)  ? CP_FINITE_ZERO
           : fmpq_is_one(number) ? CP_FINITE_ONE
                                 : append_number(finite, number);
}

static guint append_move(CpFinite *finite, CpFiniteMove move)
{
    if (finite->n_moves == finite->move_room) {
        finite->move_room = grown(finite->move_room, 1);
        finite->moves = g_renew(CpFiniteMove, finite->moves, finite->move_room);
    }
    finite->moves[finite->n_moves] = move;
    return finite->n_moves++;
}

CpFinite *cp_finite_new(void)
{
    CpFinite *finite = g_new0(CpFinite, 1);
    finite->first_choice = g_new0(guint, 1);
    finite->first_target = g_new0(guint, 1);
    finite->payoffs = g_array_new(FALSE, FALSE, sizeof(CpFinitePayoff));
    cp_auto_fmpq(number);
    append_number(finite, number);
    fmpq_one(number);
    append_number(finite, number);
    return finite;
}

CpFinite *cp_finite_new_under(const CpFinite *finite, const guint *policy)
{
    CpFinite *chain = cp_finite_new();
    for (guint i = chain->n_numbers; i < finite->n_numbers; i++)
        append_number(chain, &finite->numbers[i]);
    for (guint move = 0; move < finite->n_moves; move++)
        append_move(chain, finite->moves[move]);
    g_array_append_vals(chain->payoffs, finite->payoffs->data, finite->payoffs->len);
    for (guint node = 0; node < finite->n_nodes; node++) {
        cp_finite_add_node(chain);
        if (policy[node] != CP_NO_INDEX)
            cp_finite_add_choice(chain, finite->move_of[policy[node]],
                                 cp_finite_targets(finite, policy[node]));
    }
    return chain;
}

void cp_finite_free(CpFinite *finite)
{
    if (finite == NULL)
        return;
    for (guint i = 0; i < finite->n_numbers; i++)
        fmpq_clear(&finite->numbers[i]);
    g_free(finite->numbers);
    g_free(finite->first_choice);
    g_free(finite->first_target);
    g_free(finite->move_of);
    g_free(finite->targets);
    g_free(finite->moves);
    g_array_unref(finite->payoffs);
    g_free(finite);
}

guint cp_finite_add_move(CpFinite *finite, const fmpq *weights, guint n_edges, const fmpq *earning,
                         const fmpq *duration, guint label)
{
    CpFiniteMove move = {.first_weight = finite->n_numbers, .n_edges = n_edges, .label = label};
    cp_auto_fmpq(leak);
    fmpq_one(leak);
    for (guint i = 0; i < n_edges; i++) {
        append_number(finite, &weights[i]);
        fmpq_sub(leak, leak, &weights[i]);
    }
    g_assert(fmpq_sgn(leak) >= 0);
    move.leak = add_number(finite, leak);
    move.earning = earning != NULL ? add_number(finite, earning) : CP_FINITE_ZERO;
    move.duration = duration != NULL ? add_number(finite, duration) : CP_FINITE_ONE;
    return append_move(finite, move);
}

guint cp_finite_vary_move(CpFinite *finite, guint move, const fmpq_t earning)
{
    CpFiniteMove varied = finite->moves[move];
    varied.earning = add_number(finite, earning);
    return append_move(finite, varied);
}

guint cp_finite_add_node(CpFinite *finite)
{
    if (finite->n_nodes == finite->node_room) {
        finite->node_room = grown(finite->node_room, 1);
        finite->first_choice = g_renew(guint, finite->first_choice, finite->node_room + 1);
    }
    finite->first_choice[finite->n_nodes + 1] = finite->n_choices;
    return finite->n_nodes++;
}

void cp_finite_add_choice(CpFinite *finite, guint move, const guint *targets)
{
    const guint n_edges = finite->moves[move].n_edges;
    if (finite->n_choices == finite->choice_room) {
        finite->choice_room = grown(finite->choice_room, 1);
        finite->first_target = g_renew(guint, finite->first_target, finite->choice_room + 1);
        finite->move_of = g_renew(guint, finite->move_of, finite->choice_room);
    }
    if (finite->n_edges + n_edges > finite->edge_room) {
        finite->edge_room = grown(finite->edge_room, finite->n_edges + n_edges);
        finite->targets = g_renew(guint, finite->targets, finite->edge_room);
    }
    for (guint i = 0; i < n_edges; i++)
        finite->targets[finite->n_edges++] = targets[i];
    finite->move_of[finite->n_choices++] = move;
    finite->first_target[finite->n_choices] = finite->n_edges;
    finite->first_choice[finite->n_nodes] = finite->n_choices;
}

void cp_finite_set_payoff(CpFinite *finite, guint end, const fmpq_t payoff)
{
    g_array_append_vals(finite->payoffs, &(CpFinitePayoff){end, add_number(finite, payoff)}, 1);
}

void cp_finite_set_infinite(CpFinite *finite, guint end)
{
    g_array_append_vals(finite->payoffs, &(CpFinitePayoff){end, CP_NO_INDEX}, 1);
}
