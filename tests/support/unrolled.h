/* The oracle's Markov chain: every configuration listed, with dense fractions. It reads the compiled model's
 * fields by the letter of the format, and calls nothing of core/model or core/question. */
#pragma once

#include "core/model/model.h"

#include <flint/fmpq_mat.h>

/* Node counter * n_states + state. A node where the play has ended, or the question is settled, has no steps.
 */
typedef struct {
    slong size;
    fmpq_mat_t steps;           /* discounted, if the question is */
    fmpq *earnings, *durations; /* of one step, expected */
    gboolean *is_goal;
} Unrolled;

/* With no bound, plays end at `top`. */
void unrolled_init(Unrolled *chain, const CpModel *model, const CpQuestion *question,
                   const CpStrategy *strategy, slong top);
void unrolled_clear(Unrolled *chain);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Unrolled, unrolled_clear)
