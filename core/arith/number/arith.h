/* The kinds of non-negative number in which the engine computes. It never subtracts, so in every kind a zero
 * is an exact zero, and a tiny probability keeps its digits.
 *
 * An arithmetic serves one computation. Once it has failed, operations return at once with meaningless
 * results, so a caller checks only in its long loops and at the end. */
#pragma once

#include "core/arith/number/multiplier.h"
#include "core/base/control.h"
#include "core/base/memory.h"
#include "core/base/numbers.h"

typedef enum {
    CP_ARITH_BOOLEAN,  /* only whether a number is positive */
    CP_ARITH_FLOAT,    /* multi-word floats; the matrices count their roundings */
    CP_ARITH_BALL,     /* Arb */
    CP_ARITH_RATIONAL, /* exact, but a number past the size budget is known only to be positive */
    CP_ARITH_SYMBOLIC, /* terms of a formula; see core/decide/terms.h */
} CpArithKind;

typedef enum {
    CP_FAILURE_NONE,
    CP_FAILURE_STOPPED,
    CP_FAILURE_UNFIT,  /* a float cannot hold some number; a ball can */
    CP_FAILURE_WORK,   /* past the budget of work */
    CP_FAILURE_MEMORY, /* past the budget of memory */
} CpFailure;

typedef struct CpNumber CpNumber;
typedef struct CpArith CpArith;

/* A rectangle of numbers within a matrix. */
typedef struct {
    CpNumber *first;
    guint n_rows, n_columns;
    gsize stride; /* numbers from one row to the next */
} CpWindow;

typedef struct {
    /* NULL where zero bytes are the number 0 and own no memory. */
    void (*init)(CpNumber *numbers, gsize count);
    void (*clear)(CpNumber *numbers, gsize count);
    gboolean (*is_zero)(const CpNumber *number);
    void (*set_fraction)(CpArith *arith, CpNumber *number, const fmpq_t fraction);
    /* The number as stored: for a float, without the error that it has gathered. */
    void (*get_ball)(const CpArith *arith, arb_t ball, const CpNumber *number);
    void (*add)(CpArith *arith, CpNumber *sum, const CpNumber *term);
    /* sum += left * right, on windows that do not overlap `sum`. */
    void (*add_product)(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right);
    /* Divides `count` numbers by the sum of the first `n_summed`, which is not zero. */
    void (*normalise)(CpArith *arith, CpNumber *row, guint n_summed, guint count);
    /* Divides `count` numbers by 1 - loop, which is positive. The only subtraction, and so NULL for floats.
     */
    void (*repeat)(CpArith *arith, CpNumber *row, guint count, const CpNumber *loop);
    /* For terms only: a positive unknown, and an equation that holds wherever that unknown is used. */
    void (*set_unknown)(CpArith *arith, CpNumber *number);
    void (*equate)(CpArith *arith, const CpNumber *unknown, const CpNumber *left, const CpNumber *right);
} CpArithOps;

struct CpArith {
    CpArithKind kind;
    CpMultiplier multiplier; /* floats only: the best that may be used */
    const CpArithOps *ops;
    gsize size; /* of a number, in bytes */
    /* In bits. Each float operation is within a factor exp(2^-precision) of the truth. For rationals it is
     * the size budget. */
    slong precision;
    slong spare_bits; /* balls only: so many of them are there to be lost in doubling blocks */
    double work_left; /* rationals only; in nanoseconds, roughly, but the same on every machine */
    const CpControl *control;
    CpArith *payer;      /* NULL, or the arithmetic whose budget of memory this one shares */
    double bytes_needed; /* after CP_FAILURE_MEMORY, at least */
    const char *refusal; /* or, where a limit other than the budget was met, its borrowed words */
    gssize bytes_in_use; /* these three are atomic */
    gint work_since_check;
    gint failure;
};

CpArith cp_arith_boolean(const CpControl *control);
CpArith cp_arith_ball(slong precision, const CpControl *control);
CpArith cp_arith_rational(slong max_bits, double work, const CpControl *control);

/* Floats of at least this precision, which is at most CP_FLOAT_MAX_PRECISION. */
enum {
    CP_FLOAT_MAX_PRECISION = 1400
};
CpArith cp_arith_float(slong precision, const CpControl *control);

/* Keeps the first failure. */
void cp_arith_fail(CpArith *arith, CpFailure failure);
void cp_arith_inherit_failure(CpArith *arith, const CpArith *other);
CpFailure cp_arith_failure(const CpArith *arith);

/* Notes work of about so many nanoseconds, and now and then looks at the control. FALSE after a failure. */
gboolean cp_arith_spend(CpArith *arith, double nanoseconds);

/* Whether so many more numbers fit in the budget of memory; if not, the arithmetic fails. FALSE after a
 * failure. */
gboolean cp_arith_has_room(CpArith *arith, double n_numbers);

/* Counts memory, or with a negative count gives it back. */
void cp_arith_reserve(CpArith *arith, gssize n_numbers);

CpNumber *cp_numbers_new(CpArith *arith, gsize count);
void cp_numbers_free(CpArith *arith, CpNumber *numbers, gsize count);

static inline CpNumber *cp_number_at(const CpArith *arith, const CpNumber *numbers, gsize index)
{
    return (CpNumber *)((const guchar *)numbers + index * arith->size);
}

void cp_number_set_one(CpArith *arith, CpNumber *number);
void cp_numbers_set_zero(CpArith *arith, CpNumber *numbers, gsize count);

/* For rationals. The value is NULL where the number is known only to be positive. */
const fmpq *cp_rational_value(const CpNumber *number);
void cp_rational_set_unknown(CpNumber *number);

/* For floats: rounds down a positive number. */
void cp_float_set(CpArith *arith, CpNumber *number, const arf_t value);
