#include "core/chain/process/kernel.h"

#include <stdlib.h>

CpMove *cp_moves_add(GArray *moves, guint target, int update)
{
    CpMove move = {.target = target, .update = update};
    fmpq_init(move.probability);
    fmpq_one(move.probability);
    g_array_append_val(moves, move);
    return &g_array_index(moves, CpMove, moves->len - 1);
}

static int compare_moves(const void *first, const void *second)
{
    const CpMove *a = first, *b = second;
    return a->target != b->target ? (a->target < b->target ? -1 : 1) : a->update - b->update;
}

static void merge_moves(GArray *moves, guint first)
{
    CpMove *all = &g_array_index(moves, CpMove, 0);
    qsort(all + first, moves->len - first, sizeof *all, compare_moves);
    guint kept = first;
    for (guint m = first + 1; m < moves->len; m++) {
        if (compare_moves(&all[kept], &all[m]) != 0) {
            all[++kept] = all[m];
            continue;
        }
        fmpq_add(all[kept].probability, all[kept].probability, all[m].probability);
        fmpq_clear(all[m].probability);
    }
    g_array_set_size(moves, kept + 1);
}

CpKernel *cp_kernel_new(guint n_states, CpMovesFunc list_moves, gconstpointer user_data)
{
    CpKernel *kernel = g_new(CpKernel, 1);
    kernel->n_states = n_states;
    kernel->first_move = g_new0(guint, n_states + 1);
    GArray *moves = g_array_sized_new(FALSE, FALSE, sizeof(CpMove), 2 * n_states + 1);
    for (guint s = 0; s < n_states; s++) {
        list_moves(moves, s, user_data);
        merge_moves(moves, kernel->first_move[s]);
        kernel->first_move[s + 1] = moves->len;
    }
    kernel->moves = (CpMove *)g_array_free(moves, FALSE);
    return kernel;
}

void cp_kernel_free(CpKernel *kernel)
{
    for (guint m = 0; m < cp_kernel_n_moves(kernel); m++)
        fmpq_clear(kernel->moves[m].probability);
    g_free(kernel->moves);
    g_free(kernel->first_move);
    g_free(kernel);
}

gboolean cp_kernel_same_moves(const CpKernel *a, guint state_of_a, const CpKernel *b, guint state_of_b)
{
    const CpMove *first = a->moves + a->first_move[state_of_a],
                 *second = b->moves + b->first_move[state_of_b];
    const guint count = a->first_move[state_of_a + 1] - a->first_move[state_of_a];
    if (count != b->first_move[state_of_b + 1] - b->first_move[state_of_b])
        return FALSE;
    for (guint m = 0; m < count; m++)
        if (compare_moves(first + m, second + m) != 0 ||
            !fmpq_equal(first[m].probability, second[m].probability))
            return FALSE;
    return TRUE;
}

guint cp_kernel_hash(gconstpointer kernel)
{
    const CpMove *moves = ((const CpKernel *)kernel)->moves;
    guint hash = 0;
    for (const CpMove *move = moves; move < moves + cp_kernel_n_moves(kernel); move++)
        hash = (hash * 31 + move->target) * 37 + (guint)move->update +
               (guint)fmpz_fdiv_ui(fmpq_numref(move->probability), 65521) * 41;
    return hash;
}

gboolean cp_kernel_equal(gconstpointer a, gconstpointer b)
{
    for (guint s = 0; s < ((const CpKernel *)a)->n_states; s++)
        if (!cp_kernel_same_moves(a, s, b, s))
            return FALSE;
    return TRUE;
}
