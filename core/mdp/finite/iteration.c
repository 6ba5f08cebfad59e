#include "core/mdp/finite/iteration.h"

#define MAX_BYTES ((gsize)1 << 31)
enum {
    KRYLOV_BITS = 36,
    DOUBLE_BITS = 53,
    FIRST_LONG_BITS = 128,
    USEFUL_MULTIPLE = 16,
};

CpTier cp_tier_first(void)
{
    return (CpTier){&cp_iterator_fast, DOUBLE_BITS, .is_frugal = TRUE};
}

/* No play is expected to last longer than the product of the denominators, so past some multiple of its
 * length more bits cannot be what is lacking. */
static slong most_useful_bits(const CpBellman *bellman, slong precision)
{
    slong bits = precision;
    for (guint option = 0; option < bellman->n_options; option++) {
        bits += (slong)(fmpq_height_bits(&bellman->leaks[option]) +
                        fmpq_height_bits(&bellman->numbers[bellman->durations[option]]));
        cp_for_owned (entry, bellman->first_entry, option)
            bits += (slong)fmpq_height_bits(&bellman->numbers[bellman->weights[entry]]);
    }
    return USEFUL_MULTIPLE * bits;
}

gboolean cp_tier_advance(CpTier *tier, CpIterationEnd end, const CpBellman *bellman, slong precision)
{
    if (end == CP_ITERATION_TOO_LARGE && tier->is_frugal) {
        *tier = (CpTier){&cp_iterator_krylov, .bits = KRYLOV_BITS};
        return TRUE;
    }
    if (end != CP_ITERATION_IMPRECISE || tier->bits > most_useful_bits(bellman, precision))
        return FALSE;
    const slong bits = MAX(FIRST_LONG_BITS, 2 * tier->bits);
    const gsize n_numbers = 2 * (gsize)bellman->n_entries + 8 * (gsize)bellman->n_options + 64;
    *tier = tier->kind == &cp_iterator_krylov ? (CpTier){&cp_iterator_fast, .bits = DOUBLE_BITS}
                                              : (CpTier){&cp_iterator_precise, bits, .extra_bits = bits};
    return n_numbers * (gsize)tier->extra_bits / 8 <= MAX_BYTES;
}
