/* The state of a policy iteration. A source file defines Num and its operations, and then includes this. */
#pragma once

#include <string.h>

#include "core/mdp/finite/iteration.h"
#include "core/mdp/finite/solution.h"

#define WORK_BETWEEN_CHECKS 200000

/* What solves the equations of one policy. The including file defines it, and these functions. */
typedef struct Factors Factors;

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

    /* The policy that was last factored. */
    Factors *factors;
    guint *policy, anchor;
    gboolean is_frugal;
} Iterator;

/* Of the iterator's policy, in which entries in the anchor's column count as leaks. NULL after fail(). */
static Factors *factors_new(Iterator *self);
static void factors_free(Factors *factors);
/* Turns what a step from each row earns into what a play from there earns in all. */
static gboolean substitute(Iterator *self, Num *x);
/* How often a play from the anchor visits each row before it is back, up to a common factor. */
static void count_visits(Iterator *self, Num *x);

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
    Num *of_rows[] = {self->values, self->sizes, self->spare};
    for (guint i = 0; i < G_N_ELEMENTS(of_rows); i++)
        nums_free(of_rows[i], bellman->n_rows);
    g_clear_pointer(&self->factors, factors_free);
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

static inline gboolean factor(Iterator *self, const guint *policy, guint anchor)
{
    const gsize size = sizeof(guint) * self->bellman->n_rows;
    if (self->factors != NULL && anchor == self->anchor && memcmp(policy, self->policy, size) == 0)
        return TRUE;
    g_clear_pointer(&self->factors, factors_free);
    memcpy(self->policy, policy, size);
    self->anchor = anchor;
    self->factors = factors_new(self);
    return self->factors != NULL;
}
