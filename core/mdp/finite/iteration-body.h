/* Policy iteration for totals and for averages, in the arithmetic of the file that includes this. */
#pragma once

#include "core/mdp/finite/iterator-body.h"
#include "core/mdp/finite/unichain.h"

/* A change must gain 2^7 rounding errors. Rounded iterations end anyhow after so many, and the proof judges.
 */
#define DOUBT_BITS 7
#define MAX_ROUNDED_POLICIES 400
#define SWEEPS_FOR_A_POLICY 16
/* An anchor that is visited 2^10 times less than another row gives way to it. */
#define RARITY_BITS 10
#define MAX_ANCHOR_MOVES 8

static inline void add_entries(Num *sum, const Iterator *self, guint option, const Num *x)
{
    cp_for_owned (entry, self->bellman->first_entry, option)
        num_addmul(sum, &self->weights[entry], &x[self->bellman->columns[entry]], self->bits);
}

/* `gain` is NULL for totals. */
static inline void get_advantage(Num *advantage, const Iterator *self, guint row, guint option,
                                 const Num *gain)
{
    num_set(advantage, &self->constants[option]);
    add_entries(advantage, self, option, self->values);
    num_submul(advantage, &self->outflows[option], &self->values[row], self->bits);
    if (gain != NULL)
        num_submul(advantage, gain, &self->durations[option], self->bits);
}

/* The size of the terms of that advantage. */
static inline void get_size(Num *size, const Iterator *self, guint row, guint option, const Num *gain_size)
{
    num_abs(size, &self->constants[option]);
    add_entries(size, self, option, self->sizes);
    num_addmul(size, &self->outflows[option], &self->sizes[row], self->bits);
    if (gain_size != NULL)
        num_addmul(size, gain_size, &self->durations[option], self->bits);
}

static inline gboolean is_beyond_doubt(const Num *advantage, const Iterator *self, guint row, guint option,
                                       const Num *gain_size)
{
    if (NUM_IS_EXACT)
        return TRUE;
    num_auto(doubt);
    get_size(doubt, self, row, option, gain_size);
    num_mul_2exp(doubt, doubt, DOUBT_BITS - self->bits);
    return num_less(doubt, advantage);
}

static inline gboolean evaluate_sizes(Iterator *self, const guint *policy)
{
    for (guint row = 0; row < self->bellman->n_rows; row++)
        num_abs(&self->sizes[row], &self->constants[policy[row]]);
    return substitute(self, self->sizes);
}

static inline gboolean evaluate(Iterator *self, const guint *policy, guint anchor)
{
    if (!factor(self, policy, anchor))
        return FALSE;
    gboolean rises = FALSE, falls = FALSE;
    for (guint row = 0; row < self->bellman->n_rows; row++) {
        num_set(&self->values[row], &self->constants[policy[row]]);
        rises = rises || num_sign(&self->values[row]) > 0;
        falls = falls || num_sign(&self->values[row]) < 0;
    }
    if (!substitute(self, self->values))
        return FALSE;
    for (guint row = 0; !NUM_IS_EXACT && row < self->bellman->n_rows; row++)
        num_abs(&self->sizes[row], &self->values[row]);
    return NUM_IS_EXACT || !(rises && falls) || evaluate_sizes(self, policy);
}

/* Returns whether the row's option changed. With `in_place` its value rises too, so that the next rows see
 * the gain at once; values then stay below those of the new policy, which is therefore still an improvement.
 */
static inline gboolean improve_row(Iterator *self, guint *policy, guint row, gboolean in_place)
{
    num_auto(advantage);
    num_auto(rise);
    num_auto(best_rise);
    const guint old = policy[row];
    if (in_place) {
        get_advantage(advantage, self, row, old, NULL);
        num_div(rise, advantage, &self->outflows[old], self->bits);
        num_add(&self->values[row], &self->values[row], rise, self->bits);
    }
    cp_for_owned (option, self->bellman->first_option, row) {
        if (option == old)
            continue;
        get_advantage(advantage, self, row, option, NULL);
        if (num_sign(advantage) <= 0)
            continue;
        num_div(rise, advantage, &self->outflows[option], self->bits);
        if (num_less(best_rise, rise) && is_beyond_doubt(advantage, self, row, option, NULL)) {
            num_swap(best_rise, rise);
            policy[row] = option;
        }
    }
    if (in_place) {
        num_add(&self->values[row], &self->values[row], best_rise, self->bits);
        num_abs(rise, &self->values[row]);
        if (num_less(&self->sizes[row], rise))
            num_swap(&self->sizes[row], rise);
    }
    return policy[row] != old;
}

/* Sets how many rows changed. */
static inline gboolean sweep(guint *n_changed, Iterator *self, guint *policy, gboolean in_place,
                             gboolean backwards)
{
    const CpBellman *bellman = self->bellman;
    const guint n = bellman->n_rows;
    *n_changed = 0;
    for (guint i = 0; i < n; i++) {
        const guint row = backwards ? n - 1 - i : i;
        *n_changed += improve_row(self, policy, row, in_place);
        if (!spend(self, bellman->n_entries / n, &self->values[row]))
            return FALSE;
    }
    return TRUE;
}

static inline gboolean optimise_totals(Iterator *self, guint *policy)
{
    for (guint round = 0; evaluate(self, policy, CP_NO_INDEX); round++) {
        guint n_changed = 0;
        if (!NUM_IS_EXACT && round == MAX_ROUNDED_POLICIES)
            return TRUE;
        if (!sweep(&n_changed, self, policy, FALSE, FALSE))
            return FALSE;
        if (n_changed == 0)
            return TRUE;
        /* Sweeps are far cheaper than an elimination, and carry a gain along a whole chain. */
        for (guint i = 0, n_idle = 0; !NUM_IS_EXACT && i < SWEEPS_FOR_A_POLICY && n_idle < 2; i++) {
            if (!sweep(&n_changed, self, policy, TRUE, i % 2))
                return FALSE;
            n_idle = n_changed == 0 ? n_idle + 1 : 0;
        }
    }
    return FALSE;
}

/* The bias is a difference of sums up to the return to the anchor, so that should come soon. */
static inline gboolean move_anchor(Iterator *self, const guint *policy, guint *anchor)
{
    num_auto(most);
    for (guint moves = 0; !NUM_IS_EXACT && moves < MAX_ANCHOR_MOVES; moves++) {
        if (!factor(self, policy, *anchor))
            return FALSE;
        count_visits(self, self->spare);
        num_mul_2exp(most, &self->spare[*anchor], RARITY_BITS);
        for (guint row = 0; row < self->bellman->n_rows; row++) {
            if (num_less(most, &self->spare[row])) {
                num_set(most, &self->spare[row]);
                *anchor = row;
            }
        }
        if (*anchor == self->anchor)
            break;
    }
    return TRUE;
}

/* Leaves the bias in the values. */
static inline gboolean evaluate_average(Num *gain, Num *gain_size, Iterator *self, const guint *policy,
                                        guint *anchor)
{
    if (!move_anchor(self, policy, anchor) || !evaluate(self, policy, *anchor))
        return FALSE;
    Num *times = self->spare;
    for (guint row = 0; row < self->bellman->n_rows; row++)
        num_set(&times[row], &self->durations[policy[row]]);
    if (!substitute(self, times))
        return FALSE;
    if (num_sign(&times[*anchor]) <= 0)
        return fail(self, CP_ITERATION_IMPRECISE);
    num_div(gain, &self->values[*anchor], &times[*anchor], self->bits);
    num_div(gain_size, &self->sizes[*anchor], &times[*anchor], self->bits);
    for (guint row = 0; row < self->bellman->n_rows; row++) {
        num_submul(&self->values[row], gain, &times[row], self->bits);
        num_addmul(&self->sizes[row], gain_size, &times[row], self->bits);
        if (!num_is_finite(&self->sizes[row]))
            return fail(self, CP_ITERATION_IMPRECISE);
    }
    num_set_si(&self->values[*anchor], 0);
    return TRUE;
}

static inline gboolean improve_average_row(const Iterator *self, guint *policy, guint row, const Num *gain,
                                           const Num *gain_size)
{
    num_auto(advantage);
    num_auto(best);
    const guint old = policy[row];
    cp_for_owned (option, self->bellman->first_option, row) {
        if (option == old)
            continue;
        get_advantage(advantage, self, row, option, gain);
        if (num_less(best, advantage) && is_beyond_doubt(advantage, self, row, option, gain_size)) {
            num_swap(best, advantage);
            policy[row] = option;
        }
    }
    return policy[row] != old;
}

static inline gboolean optimise_average(Num *gain, Iterator *self, guint *policy, guint *anchor)
{
    const CpBellman *bellman = self->bellman;
    g_autofree guint8 *is_changed = g_new0(guint8, bellman->n_rows);
    num_auto(gain_size);
    for (guint round = 0;; round++) {
        *anchor = cp_unichain_enforce(policy, bellman, is_changed, *anchor);
        if (!evaluate_average(gain, gain_size, self, policy, anchor))
            return FALSE;
        if (!NUM_IS_EXACT && round == MAX_ROUNDED_POLICIES)
            return TRUE;
        gboolean has_changed = FALSE;
        for (guint row = 0; row < bellman->n_rows; row++) {
            has_changed |= is_changed[row] = improve_average_row(self, policy, row, gain, gain_size);
            if (!spend(self, bellman->n_entries / bellman->n_rows, &self->values[row]))
                return FALSE;
        }
        if (!has_changed)
            return TRUE;
    }
}
