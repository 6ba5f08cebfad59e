/* Means of values that are kept as offsets from different hubs. */
#include "core/synth/long/values.h"

CpReal cp_long_values_above(const CpLongValues *values, const CpLongValue *value, guint hub)
{
    CpReal sum;
    cp_real_add(&sum, &value->offset, &values->gaps[value->hub * values->n_hubs + hub]);
    return sum;
}

static void mix_from(CpLongValue *mean, guint hub, const CpLongValues *values, const CpReal *earning,
                     const CpLongTerm *terms, guint n_terms)
{
    *mean = (CpLongValue){.offset = *earning, .size = *earning, .hub = hub};
    mean->size.sign = earning->sign != 0;
    for (const CpLongTerm *term = terms; term < terms + n_terms; term++) {
        cp_real_add_size(&mean->size, term->weight, &term->value->size);
        if (term->value->hub == hub) {
            cp_real_addmul(&mean->offset, term->weight, &term->value->offset);
            continue;
        }
        CpReal above = cp_long_values_above(values, term->value, hub);
        cp_real_addmul(&mean->offset, term->weight, &above);
        cp_real_add_size(&mean->size, term->weight,
                         &values->gap_sizes[term->value->hub * values->n_hubs + hub]);
    }
}

void cp_long_values_mix(CpLongValue *mean, const CpLongValues *values, const CpReal *earning,
                        const CpLongTerm *terms, guint n_terms)
{
    const CpLongTerm *heaviest = terms;
    for (const CpLongTerm *term = terms; term < terms + n_terms; term++)
        if (cp_real_compare_sizes(term->weight, heaviest->weight) > 0)
            heaviest = term;
    mix_from(mean, n_terms > 0 ? heaviest->value->hub : CP_LONG_ZERO, values, earning, terms, n_terms);
    /* Another hub may be much nearer. */
    const CpReal *gaps = values->gaps + mean->hub * values->n_hubs;
    for (guint hub = 0; hub < values->n_hubs; hub++) {
        if (gaps[hub].sign * mean->offset.sign >= 0 || gaps[hub].exponent > mean->offset.exponent + 1)
            continue;
        CpReal above = cp_long_values_above(values, mean, hub);
        if (!cp_real_exceeds(&mean->offset, &above, 1))
            continue;
        CpLongValue other;
        mix_from(&other, hub, values, earning, terms, n_terms);
        if (!cp_real_exceeds(&other.size, &mean->size, 4))
            *mean = other;
        return;
    }
}
