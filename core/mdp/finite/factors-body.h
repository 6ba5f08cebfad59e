/* Solves for a policy by elimination. Each pivot is the sum of what leaves its row, so nothing is subtracted.
 */
#pragma once

#include "core/mdp/finite/iterator-body.h"
#include "core/mdp/finite/pattern.h"

#define FACTOR_BYTES ((gsize)1 << 30)
/* A frugal iterator gives up past so many entries, and so many for each of the policy's own. */
#define FRUGAL_ENTRIES 100000
#define FRUGAL_FILL 6
/* The least that an entry takes of a budget. */
#define WORK_FOR_AN_ENTRY 8

struct Factors {
    CpPattern *pattern;
    Num *shares, *remains; /* beside the pattern's `earlier` and `later` */
    Num *pivots, *losses;  /* of each step */
};

static inline void factors_free(Factors *factors)
{
    const guint n = factors->pattern->n_steps;
    nums_free(factors->shares, factors->pattern->first_earlier[n]);
    nums_free(factors->remains, factors->pattern->first_later[n]);
    nums_free(factors->pivots, n);
    nums_free(factors->losses, n);
    cp_pattern_free(factors->pattern);
    g_free(factors);
}

/* `spare` holds the row, and is all zeros before and after. */
static inline gboolean eliminate_row(Iterator *self, const Factors *factors, guint step)
{
    const CpPattern *pattern = factors->pattern;
    const CpBellman *bellman = self->bellman;
    const slong bits = self->bits;
    const guint row = pattern->rows[step], option = self->policy[row];
    Num *work = self->spare, *loss = &factors->losses[step], *pivot = &factors->pivots[step];
    /* Nothing leads to the anchor and only its ratios are read, so any leak will do. */
    num_set_si(loss, row == self->anchor);
    num_add(loss, loss, &self->leaks[option], bits);
    cp_for_owned (entry, bellman->first_entry, option) {
        Num *sum = bellman->columns[entry] == self->anchor ? loss : &work[bellman->columns[entry]];
        num_add(sum, sum, &self->weights[entry], bits);
    }
    gsize count = 0;
    cp_for_owned (i, pattern->first_earlier, step) {
        const guint earlier = pattern->earlier[i];
        num_auto(share);
        num_swap(share, &work[pattern->rows[earlier]]);
        num_addmul(loss, share, &factors->losses[earlier], bits);
        cp_for_owned (j, pattern->first_later, earlier)
            num_addmul(&work[pattern->later[j]], share, &factors->remains[j], bits);
        num_swap(share, &factors->shares[i]);
        count += pattern->first_later[earlier + 1] - pattern->first_later[earlier] + 2;
    }
    num_set_si(&work[row], 0);
    num_set(pivot, loss);
    cp_for_owned (j, pattern->first_later, step)
        num_add(pivot, pivot, &work[pattern->later[j]], bits);
    if (num_sign(pivot) <= 0)
        return fail(self, CP_ITERATION_IMPRECISE);
    num_div(loss, loss, pivot, bits);
    cp_for_owned (j, pattern->first_later, step) {
        num_div(&factors->remains[j], &work[pattern->later[j]], pivot, bits);
        num_set_si(&work[pattern->later[j]], 0);
    }
    return spend(self, count, pivot);
}

static inline Factors *factors_new(Iterator *self)
{
    const CpBellman *bellman = self->bellman;
    const guint n = bellman->n_rows;
    gsize max_entries = FACTOR_BYTES / (num_bytes(self->bits) + 8 * sizeof(guint));
    if (self->is_frugal)
        max_entries = MIN(max_entries,
                          FRUGAL_ENTRIES + FRUGAL_FILL * (gsize)n * bellman->n_entries / bellman->n_options);
    if (self->budget != NULL)
        max_entries = MIN(max_entries, *self->budget / WORK_FOR_AN_ENTRY);
    CpPattern *pattern = cp_pattern_new(bellman, self->policy, self->anchor, max_entries, self->control);
    if (pattern == NULL) {
        fail(self, cp_control_stopped(self->control) ? CP_ITERATION_STOPPED : CP_ITERATION_TOO_LARGE);
        return NULL;
    }
    Factors *factors = g_new(Factors, 1);
    *factors = (Factors){pattern, nums_new(pattern->first_earlier[n]), nums_new(pattern->first_later[n]),
                         nums_new(n), nums_new(n)};
    for (guint row = 0; row < n; row++)
        num_set_si(&self->spare[row], 0);
    for (guint step = 0; step < n && factors != NULL; step++)
        if (!eliminate_row(self, factors, step))
            g_clear_pointer(&factors, factors_free);
    return factors;
}

static inline gboolean substitute(Iterator *self, Num *x)
{
    const Factors *factors = self->factors;
    const CpPattern *pattern = factors->pattern;
    for (guint step = 0; step < pattern->n_steps; step++) {
        Num *sum = &x[pattern->rows[step]];
        cp_for_owned (i, pattern->first_earlier, step)
            num_addmul(sum, &factors->shares[i], &x[pattern->rows[pattern->earlier[i]]], self->bits);
        num_div(sum, sum, &factors->pivots[step], self->bits);
        if (!spend(self, pattern->first_earlier[step + 1] - pattern->first_earlier[step], sum))
            return FALSE;
    }
    for (guint step = pattern->n_steps; step-- > 0;) {
        Num *sum = &x[pattern->rows[step]];
        cp_for_owned (j, pattern->first_later, step)
            num_addmul(sum, &factors->remains[j], &x[pattern->later[j]], self->bits);
        if (!num_is_finite(sum))
            return fail(self, CP_ITERATION_IMPRECISE);
        if (!spend(self, pattern->first_later[step + 1] - pattern->first_later[step], sum))
            return FALSE;
    }
    return TRUE;
}

static inline void count_visits(Iterator *self, Num *x)
{
    const Factors *factors = self->factors;
    const CpPattern *pattern = factors->pattern;
    for (guint row = 0; row < pattern->n_steps; row++)
        num_set_si(&x[row], row == self->anchor);
    for (guint step = 0; step < pattern->n_steps; step++)
        cp_for_owned (j, pattern->first_later, step)
            num_addmul(&x[pattern->later[j]], &factors->remains[j], &x[pattern->rows[step]], self->bits);
    for (guint step = pattern->n_steps; step-- > 0;) {
        Num *visits = &x[pattern->rows[step]];
        num_div(visits, visits, &factors->pivots[step], self->bits);
        cp_for_owned (i, pattern->first_earlier, step)
            num_addmul(&x[pattern->rows[pattern->earlier[i]]], &factors->shares[i], visits, self->bits);
    }
}
