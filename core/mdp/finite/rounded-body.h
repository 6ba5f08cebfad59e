/* A CpIteratorKind for an arithmetic that rounds. Its constants are scaled to about 1, for doubles' sake. */
#pragma once

#include "core/mdp/finite/iteration-body.h"

static inline CpIterator *create(const CpBellman *bellman, const CpTier *tier, const CpControl *control)
{
    Iterator *self = iterator_new(bellman, tier->bits, control);
    self->is_frugal = tier->is_frugal;
    return (CpIterator *)self;
}

static inline void destroy(CpIterator *iterator)
{
    iterator_free((Iterator *)iterator);
}

/* Returns the exponent of the scale. Options that lose much do not set it. */
static inline slong load(Iterator *self, const guint *policy, arb_srcptr constants)
{
    const CpBellman *bellman = self->bellman;
    slong scale = -ARF_PREC_EXACT;
    for (guint row = 0; row < bellman->n_rows; row++)
        cp_for_owned (option, bellman->first_option, row)
            if (option == policy[row] || arf_sgn(arb_midref(&constants[option])) > 0)
                scale = MAX(scale, arf_abs_bound_lt_2exp_si(arb_midref(&constants[option])));
    scale = scale == -ARF_PREC_EXACT ? 0 : scale;
    cp_auto_arf(scaled);
    for (guint option = 0; option < bellman->n_options; option++) {
        arf_mul_2exp_si(scaled, arb_midref(&constants[option]), -scale);
        num_set_arf(&self->constants[option], scaled, self->bits);
    }
    return scale;
}

static inline CpIterationEnd store(arb_ptr x, const Num *numbers, guint count, slong scale)
{
    for (guint i = 0; i < count; i++) {
        num_get_arf(arb_midref(&x[i]), &numbers[i]);
        arf_mul_2exp_si(arb_midref(&x[i]), arb_midref(&x[i]), scale);
    }
    return CP_ITERATION_DONE;
}

static inline CpIterationEnd measure(arb_ptr x, CpIterator *iterator, const guint *policy,
                                     arb_srcptr constants)
{
    Iterator *self = (Iterator *)iterator;
    const slong scale = load(self, policy, constants);
    if (!factor(self, policy, CP_NO_INDEX) || !evaluate_sizes(self, policy))
        return self->end;
    return store(x, self->sizes, self->bellman->n_rows, scale);
}

static inline CpIterationEnd optimise(arb_ptr x, guint *policy, CpIterator *iterator, arb_srcptr constants)
{
    Iterator *self = (Iterator *)iterator;
    const slong scale = load(self, policy, constants);
    return optimise_totals(self, policy) ? store(x, self->values, self->bellman->n_rows, scale) : self->end;
}

static inline CpIterationEnd overshoot(arb_ptr x, guint *policy, CpIterator *iterator, arb_srcptr constants,
                                       int side, slong margin)
{
    Iterator *self = (Iterator *)iterator;
    const CpBellman *bellman = self->bellman;
    const slong scale = load(self, policy, constants);
    if (!factor(self, policy, CP_NO_INDEX) || !evaluate_sizes(self, policy))
        return self->end;
    num_auto(size);
    cp_auto_arf(given);
    for (guint row = 0; row < bellman->n_rows; row++) {
        arf_mul_2exp_si(given, arb_midref(&x[row]), -scale);
        num_set_arf(size, given, self->bits);
        num_abs(size, size);
        num_add(&self->sizes[row], &self->sizes[row], size, self->bits);
    }
    for (guint row = 0; row < bellman->n_rows; row++) {
        cp_for_owned (option, bellman->first_option, row) {
            get_size(size, self, row, option, NULL);
            num_mul_2exp(size, size, margin - self->bits);
            (side > 0 ? num_add : num_sub)(&self->constants[option], &self->constants[option], size,
                                           self->bits);
        }
    }
    if (!(side > 0 ? optimise_totals(self, policy) : evaluate(self, policy, CP_NO_INDEX)))
        return self->end;
    return store(x, self->values, bellman->n_rows, scale);
}

static inline CpIterationEnd average(arb_t gain, arb_ptr x, guint *policy, guint *anchor,
                                     CpIterator *iterator, arb_srcptr constants)
{
    Iterator *self = (Iterator *)iterator;
    const slong scale = load(self, policy, constants);
    num_auto(scaled_gain);
    if (!optimise_average(scaled_gain, self, policy, anchor))
        return self->end;
    if (!num_is_finite(scaled_gain))
        return CP_ITERATION_IMPRECISE;
    store(gain, scaled_gain, 1, scale);
    return store(x, self->values, self->bellman->n_rows, scale);
}
