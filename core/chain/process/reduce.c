#include "core/chain/process/reduce.h"

#include <stdlib.h>

#include <flint/ulong_extras.h>

#include "core/chain/process/stretches.h"

enum {
    MAX_LUMPING_WORK = 20000000
};
static const ulong PRIME = 4294967291U;

/* Classes are proposed by fingerprints, which are linear in the probabilities, and then checked exactly. */
static ulong residue(const fmpq_t probability)
{
    const ulong denominator = fmpz_fdiv_ui(fmpq_denref(probability), PRIME);
    return denominator == 0
               ? 0
               : fmpz_fdiv_ui(fmpq_numref(probability), PRIME) * n_invmod(denominator, PRIME) % PRIME;
}

static ulong scramble(guint kernel, guint target, int update)
{
    guint64 bits = ((guint64)target << 32 | (guint32)update) + 0x9e3779b97f4a7c15U * (kernel + 1);
    for (guint round = 0; round < 2; round++)
        bits = (bits ^ (bits >> 31)) * 0xd6e8feb86659fd93U;
    return bits >> 32;
}

/* Splits the classes by the keys; returns how many there are. `twin` gives each state the first of its class.
 */
static guint split(guint *twin, const ulong *keys, guint n_states)
{
    g_autoptr(GHashTable) firsts = g_hash_table_new(NULL, NULL);
    for (guint s = 0; s < n_states; s++) {
        gpointer key = GSIZE_TO_POINTER((gsize)twin[s] << 32 | keys[s]), first = GUINT_TO_POINTER(s);
        if (!g_hash_table_lookup_extended(firsts, key, NULL, &first))
            g_hash_table_insert(firsts, key, first);
        twin[s] = GPOINTER_TO_UINT(first);
    }
    return g_hash_table_size(firsts);
}

static gboolean propose_twins(guint *twin, const CpProcess *process)
{
    const guint n = process->n_states;
    g_autofree ulong *keys = g_new(ulong, n);
    g_autoptr(GArray) residues = g_array_new(FALSE, FALSE, sizeof(ulong));
    for (guint s = 0; s < n; s++)
        keys[s] = (ulong)process->at_floor[s] * process->n_sinks + process->at_ceiling[s];
    guint n_classes = split(twin, keys, n), before = 0;
    for (gsize work = 0; n_classes > before && n_classes < n && work < MAX_LUMPING_WORK;
         work += residues->len + 8 * n) {
        guint index = 0;
        for (guint s = 0; s < n; s++) {
            keys[s] = 0;
            for (guint k = 0; k < process->n_kernels; k++)
                cp_for_moves (move, process->kernels[k], s) {
                    if (index == residues->len)
                        g_array_append_vals(residues, &(ulong){residue(move->probability)}, 1);
                    const ulong mark =
                        scramble(k, move->target < n ? twin[move->target] : move->target, move->update);
                    keys[s] = (keys[s] + mark * g_array_index(residues, ulong, index++)) % PRIME;
                }
        }
        before = n_classes;
        n_classes = split(twin, keys, n);
    }
    return n_classes == before;
}

typedef struct {
    const CpKernel *kernel;
    const guint *twin;
} Lumping;

static void list_lumped_moves(GArray *moves, guint state, gconstpointer user_data)
{
    const Lumping *lumping = user_data;
    const CpKernel *kernel = lumping->kernel;
    cp_for_moves (move, kernel, state) {
        const guint target = move->target < kernel->n_states ? lumping->twin[move->target] : move->target;
        fmpq_set(cp_moves_add(moves, target, move->update)->probability, move->probability);
    }
}

void cp_process_lump(CpProcess *process)
{
    g_autofree guint *twin = g_new0(guint, process->n_states);
    if (!propose_twins(twin, process))
        return;
    g_autoptr(GPtrArray) lumped = g_ptr_array_new_with_free_func((GDestroyNotify)cp_kernel_free);
    for (guint k = 0; k < process->n_kernels; k++) {
        CpKernel *kernel =
            cp_kernel_new(process->n_states, list_lumped_moves, &(Lumping){process->kernels[k], twin});
        g_ptr_array_add(lumped, kernel);
        for (guint s = 0; s < process->n_states; s++)
            if (!cp_kernel_same_moves(kernel, s, kernel, twin[s]))
                return;
    }
    for (guint k = 0; k < process->n_kernels; k++) {
        CpKernel *old = process->kernels[k];
        process->kernels[k] = lumped->pdata[k];
        lumped->pdata[k] = old;
    }
}

/* 1 where scaling does not apply: a period would have to be spelled out anew, a held end or a reset leaves
 * the multiples, and a polynomial would change. */
static ulong common_factor(const CpProcess *process)
{
    if (process->floor_stays || process->bound_stays || process->n_hubs > 0 ||
        cp_tallies_degree(&process->tallies) > 0)
        return 1;
    for (guint i = 0; i < process->n_stretches; i++)
        if (process->stretches[i].is_periodic)
            return 1;
    ulong factor = 0;
    for (guint k = 0; k < process->n_kernels; k++)
        for (guint m = 0; m < cp_kernel_n_moves(process->kernels[k]) && factor != 1; m++)
            factor = n_gcd(factor, abs(process->kernels[k]->moves[m].update));
    return MAX(factor, 1);
}

/* The place, from 1, of the first value at or above `counter` among lowest, lowest + factor, ... */
static void scale_up(fmpz_t counter, ulong lowest, ulong factor)
{
    fmpz_sub_ui(counter, counter, lowest);
    fmpz_cdiv_q_ui(counter, counter, factor);
    fmpz_add_ui(counter, counter, 1);
}

void cp_process_scale(CpProcess *process, fmpz_t start)
{
    const ulong factor = common_factor(process);
    if (factor == 1)
        return;
    const ulong lowest = (fmpz_fdiv_ui(start, factor) + factor - 1) % factor + 1;
    scale_up(start, lowest, factor);
    scale_up(process->bound, lowest, factor);
    for (guint k = 0; k < process->n_kernels; k++)
        for (guint m = 0; m < cp_kernel_n_moves(process->kernels[k]); m++)
            process->kernels[k]->moves[m].update /= (int)factor;
    guint n_kept = 0;
    for (guint i = 0; i < process->n_stretches; i++) {
        CpStretch *stretch = &process->stretches[i];
        scale_up(stretch->from, lowest, factor);
        fmpz_add_ui(stretch->to, stretch->to, 1);
        scale_up(stretch->to, lowest, factor);
        fmpz_sub_ui(stretch->to, stretch->to, 1);
        if (stretch->is_open || fmpz_cmp(stretch->from, stretch->to) <= 0)
            process->stretches[n_kept++] = *stretch;
        else
            cp_stretch_clear(stretch);
    }
    process->n_stretches = n_kept;
}
