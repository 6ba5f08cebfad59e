/* A number that is known with certainty: always an enclosure, and a fraction where one is proved. */
#pragma once

#include "core/base/numbers.h"

/* Where a value lies before anything is computed. Infinite ends belong to the range. */
typedef enum {
    CP_RANGE_PROBABILITY,  /* [0, 1] */
    CP_RANGE_NON_NEGATIVE, /* [0, inf] */
    CP_RANGE_ANY,          /* [-inf, inf] */
} CpRange;

typedef struct {
    arb_t ball;        /* contains the number; it may reach past the range, which the accessors cut off */
    gboolean is_exact; /* never where it is infinite */
    fmpq_t exact;      /* the number, if is_exact */
    CpRange range;
} CpValue;

/* A new value is a probability of which nothing is known. */
void cp_value_init(CpValue *value);
void cp_value_clear(CpValue *value);
CpValue *cp_value_array_new(gsize count);
void cp_value_array_free(CpValue *values, gsize count);

#define cp_auto_value(name)                                                                                  \
    __attribute__((cleanup(cp_value_clear))) CpValue name; /* NOLINT(bugprone-macro-parentheses) */          \
    cp_value_init(&(name))

/* Makes it the whole of a range. */
void cp_value_forget(CpValue *value, CpRange range);
void cp_value_set(CpValue *value, const CpValue *other);
/* These keep the range. A ball of radius zero that is a short fraction makes the value exact, and one that is
 * not finite says nothing. */
void cp_value_set_ball(CpValue *value, const arb_t ball);
void cp_value_set_exact(CpValue *value, const fmpq_t exact, slong precision);
/* For a value that is proved to be inf (a positive sign) or -inf. */
void cp_value_set_infinite(CpValue *value, int sign);

/* Of finite values. The sum of two fractions is one. */
void cp_value_add(CpValue *sum, const CpValue *more, slong precision);

/* 1 or -1 where it is proved infinite, else 0. */
int cp_value_infinity(const CpValue *value);
/* Whether it is a known fraction, or proved infinite. */
gboolean cp_value_is_settled(const CpValue *value);

/* Either may be infinite. */
void cp_value_lower(arf_t lower, const CpValue *value);
void cp_value_upper(arf_t upper, const CpValue *value);
gboolean cp_value_is_zero(const CpValue *value);
/* Whether that is proved. */
gboolean cp_value_is_below(const CpValue *a, const CpValue *b);

/* The binary precision that carries so many decimal digits, with room for rounding outwards. */
slong cp_digits_precision(guint digits);

/* Whether the texts below, at these digits, satisfy upper - lower <= 10^-digits * the magnitude. */
gboolean cp_value_has_digits(const CpValue *value, guint digits);

/* Decimals rounded outwards, such as "-0.78125", "5.4e-421673603296110282" or "inf". */
char *cp_value_lower_text(const CpValue *value, guint digits);
char *cp_value_upper_text(const CpValue *value, guint digits);

/* The fraction where it is proved and short, "inf" or "-inf" where that is proved, else NULL. */
char *cp_value_exact_text(const CpValue *value);

/* For people: the correctly rounded decimal, with fewer than `digits` significant digits where no more are
 * certain, and "[lower, upper]" where none is. */
char *cp_value_text(const CpValue *value, guint digits);
/* Likewise, and lowers `digits` to those of the decimal, which the zeros of a large one do not tell. */
char *cp_value_counted_text(const CpValue *value, guint *digits);

/* For a label: the fraction if it has at most `digits` + 3 characters, else cp_value_text(). */
char *cp_value_label(const CpValue *value, guint digits);

/* For drawing only. The logarithm is that of the magnitude: -INFINITY at 0, and finite where the double
 * underflows or overflows. */
double cp_value_double(const CpValue *value);
double cp_value_log10(const CpValue *value);
