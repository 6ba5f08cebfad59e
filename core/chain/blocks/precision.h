/* Which arithmetic to try next, and what to tell the user when none will do. */
#pragma once

#include "core/arith/number/arith.h"

typedef struct {
    slong bits;        /* of the next attempt, in floats */
    slong max_bits;    /* past which more precision is taken to be hopeless */
    slong ball_loss;   /* what balls need on top */
    gboolean is_unfit; /* floats have failed */
} CpPrecision;

/* For so many digits, where the counter ranges over about 2^counter_bits values of so many phases. */
CpPrecision cp_precision_start(guint digits, slong counter_bits, guint n_phases);

CpArith cp_precision_arith(const CpPrecision *precision, const CpControl *control);

/* After an attempt that was not good enough. FALSE, with the reason, where another is of no use. */
gboolean cp_precision_raise(CpPrecision *precision, const CpArith *attempt, GError **error);

/* FALSE, with the reason, if the arithmetic was stopped or ran out of memory. */
gboolean cp_arith_check(const CpArith *arith, GError **error);

/* Rationals with the budget of "whenever a short fraction is to be had cheaply". */
CpArith cp_arith_cheap_rational(const CpControl *control);
