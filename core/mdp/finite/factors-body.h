/* The state of a policy iteration, and the elimination of its policy. Each pivot is the sum of what leaves
 * its row, so nothing is subtracted. A source file defines Num and its operations, and then includes this. */
#pragma once

#include <string.h>

#include "core/mdp/finite/iteration.h"
#include "core/mdp/finite/pattern.h"
#include "core/mdp/finite/solution.h"

#define FACTOR_BYTES ((gsize)1 << 30)
#define WORK_BETWEEN_CHECKS 200000

typedef struct {
    const CpBellman *bellman;
    slong bits;
    const CpControl *control;
    gsize *budget, unchecked; /* the first may be NULL */
    CpIterationEnd end;

    Num *weights;                                  /* of each entry */
    Num *leaks, *outflows, *durations, *constants; /* of each option */
    /* Of each row. A size is what the value would be if no terms cancelled: the scale of its errors. */
    Num *values, *sizes, *spare;

    /* The policy that was last eliminated. */
    CpPattern *pattern;
    guint *policy, anchor;
    gsize n_shares, n_remains;
    Num *shares, *remains; /* beside the pattern's `earlier` and `later` */
    Num *pivots, *losses;  /* of each step */
} Iterator;

static inline Iterator *iterator_new(const CpBellman *bellman, slong bits, const CpControl *control)
{
    Iterator *self = g_new(Iterator, 1);
    *self = (Iterator){
        .bellman = bellman,
        .bits = bits,
        .control = control,
        .weights = nums_new(bellman->n_entries),
        .leaks = nums_new(bellman->n_options),
        .outflows = nums_new(bellman->n_options),
        .durations = nums_new(bellman->n_options),
        .constants = nums_new(bellman->n_options),
        .values = nums_new(bellman->n_rows),
        .sizes = nums_new(bellman->n_rows),
        .spare = nums_new(bellman->n_rows),
        .policy = g_new(guint, bellman->n_rows),
        .shares = nums_new(0),
        .remains = nums_new(0),
        .pivots = nums_new(bellman->n_rows),
        .losses = nums_new(bellman->n_rows),
    };
    for (guint option = 0; option < bellman->n_options; option++) {
        num_set_fmpq(&self->leaks[option], &bellman->leaks[option], bits);
        num_set_fmpq(&self->durations[option], &bellman->numbers[bellman->durations[option]], bits);
        num_set(&self->outflows[option], &self->leaks[option]);
        cp_for_owned (entry, bellman->first_entry, option) {
            num_set_fmpq(&self->weights[entry], &bellman->numbers[bellman->weights[entry]], bits);
            num_add(&self->outflows[option], &self->outflows[option], &self->weights[entry], bits);
        }
    }
    return self;
}

static inline void iterator_free(Iterator *self)
{
    const CpBellman *bellman = self->bellman;
    nums_free(self->weights, bellman->n_entries);
    Num *of_options[] = {self->leaks, self->outflows, self->durations, self->constants};
    for (guint i = 0; i < G_N_ELEMENTS(of_options); i++)
        nums_free(of_options[i], bellman->n_options);
    Num *of_rows[] = {self->values, self->sizes, self->spare, self->pivots, self->losses};
    for (guint i = 0; i < G_N_ELEMENTS(of_rows); i++)
        nums_free(of_rows[i], bellman->n_rows);
    nums_free(self->shares, self->n_shares);
    nums_free(self->remains, self->n_remains);
    cp_pattern_free(self->pattern);
    g_free(self->policy);
    g_free(self);
}

static inline gboolean fail(Iterator *self, CpIterationEnd end)
{
    self->end = end;
    return FALSE;
}

/* Counts some operations on numbers like this one. FALSE if the work must end. */
static inline gboolean spend(Iterator *self, gsize count, const Num *like)
{
    self->unchecked += (count + 1) * num_work(like, self->bits);
    if (self->unchecked < WORK_BETWEEN_CHECKS && self->budget == NULL)
        return TRUE;
    const gsize work = self->unchecked;
    self->unchecked = 0;
    return ((self->budget == NULL || cp_budget_spend(self->budget, work)) &&
            !cp_control_stopped(self->control)) ||
           fail(self, CP_ITERATION_STOPPED);
}

/* `spare` holds the row, and is all zeros before and after. */
static inline gboolean eliminate_row(Iterator *self, const CpPattern *pattern, guint step)
{
    const CpBellman *bellman = self->bellman;
    const slong bits = self->bits;
    const guint row = pattern->rows[step], option = self->policy[row];
    Num *work = self->spare, *loss = &self->losses[step], *pivot = &self->pivots[step];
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
        num_addmul(loss, share, &self->losses[earlier], bits);
        cp_for_owned (j, pattern->first_later, earlier)
            num_addmul(&work[pattern->later[j]], share, &self->remains[j], bits);
        num_swap(share, &self->shares[i]);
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
        num_div(&self->remains[j], &work[pattern->later[j]], pivot, bits);
        num_set_si(&work[pattern->later[j]], 0);
    }
    return spend(self, count, pivot);
}

static inline gboolean factor(Iterator *self, const guint *policy, guint anchor)
{
    const guint n = self->bellman->n_rows;
    if (self->pattern != NULL && anchor == self->anchor &&
        memcmp(policy, self->policy, sizeof(guint) * n) == 0)
        return TRUE;
    g_clear_pointer(&self->pattern, cp_pattern_free);
    memcpy(self->policy, policy, sizeof(guint) * n);
    self->anchor = anchor;
    const gsize max_entries = FACTOR_BYTES / (num_bytes(self->bits) + 8 * sizeof(guint));
    g_autoptr(CpPattern) pattern = cp_pattern_new(self->bellman, policy, anchor, max_entries, self->control);
    if (pattern == NULL)
        return fail(self, cp_control_stopped(self->control) ? CP_ITERATION_STOPPED : CP_ITERATION_TOO_LARGE);
    nums_free(self->shares, self->n_shares);
    nums_free(self->remains, self->n_remains);
    self->shares = nums_new(self->n_shares = pattern->first_earlier[n]);
    self->remains = nums_new(self->n_remains = pattern->first_later[n]);
    for (guint row = 0; row < n; row++)
        num_set_si(&self->spare[row], 0);
    for (guint step = 0; step < n; step++)
        if (!eliminate_row(self, pattern, step))
            return FALSE;
    self->pattern = g_steal_pointer(&pattern);
    return TRUE;
}

/* Turns what a step from each row earns into what a play from there earns in all. */
static inline gboolean substitute(Iterator *self, Num *x)
{
    const CpPattern *pattern = self->pattern;
    for (guint step = 0; step < pattern->n_steps; step++) {
        Num *sum = &x[pattern->rows[step]];
        cp_for_owned (i, pattern->first_earlier, step)
            num_addmul(sum, &self->shares[i], &x[pattern->rows[pattern->earlier[i]]], self->bits);
        num_div(sum, sum, &self->pivots[step], self->bits);
        if (!spend(self, pattern->first_earlier[step + 1] - pattern->first_earlier[step], sum))
            return FALSE;
    }
    for (guint step = pattern->n_steps; step-- > 0;) {
        Num *sum = &x[pattern->rows[step]];
        cp_for_owned (j, pattern->first_later, step)
            num_addmul(sum, &self->remains[j], &x[pattern->later[j]], self->bits);
        if (!num_is_finite(sum))
            return fail(self, CP_ITERATION_IMPRECISE);
        if (!spend(self, pattern->first_later[step + 1] - pattern->first_later[step], sum))
            return FALSE;
    }
    return TRUE;
}

/* How often a play from the anchor visits each row before it is back, up to a common factor. */
static inline void count_visits(Iterator *self, Num *x)
{
    const CpPattern *pattern = self->pattern;
    for (guint row = 0; row < pattern->n_steps; row++)
        num_set_si(&x[row], row == self->anchor);
    for (guint step = 0; step < pattern->n_steps; step++)
        cp_for_owned (j, pattern->first_later, step)
            num_addmul(&x[pattern->later[j]], &self->remains[j], &x[pattern->rows[step]], self->bits);
    for (guint step = pattern->n_steps; step-- > 0;) {
        Num *visits = &x[pattern->rows[step]];
        num_div(visits, visits, &self->pivots[step], self->bits);
        cp_for_owned (i, pattern->first_earlier, step)
            num_addmul(&x[pattern->rows[pattern->earlier[i]]], &self->shares[i], visits, self->bits);
    }
}
