/* A probability that is known with certainty: always an enclosure, and a fraction where one is proved. */
#pragma once

#include "core/base/numbers.h"

typedef struct {
    arb_t ball; /* contains the probability; it may reach past 0 and 1, which the accessors cut off */
    gboolean is_exact;
    fmpq_t exact; /* the probability, if is_exact */
} CpValue;

/* A new value knows nothing: it is the whole of [0, 1]. */
void cp_value_init(CpValue *value);
void cp_value_clear(CpValue *value);
CpValue *cp_value_array_new(gsize count);
void cp_value_array_free(CpValue *values, gsize count);

#define cp_auto_value(name)                                                                                  \
    __attribute__((cleanup(cp_value_clear))) CpValue name; /* NOLINT(bugprone-macro-parentheses) */          \
    cp_value_init(&(name))

void cp_value_set(CpValue *value, const CpValue *other);
/* A ball of radius zero that is a short fraction makes the value exact. */
void cp_value_set_ball(CpValue *value, const arb_t ball);
void cp_value_set_exact(CpValue *value, const fmpq_t exact, slong precision);

void cp_value_lower(arf_t lower, const CpValue *value);
void cp_value_upper(arf_t upper, const CpValue *value);
gboolean cp_value_is_zero(const CpValue *value);

/* The binary precision that carries so many decimal digits, with room for rounding outwards. */
slong cp_digits_precision(guint digits);

/* Whether the texts below, at these digits, satisfy upper - lower <= 10^-digits * upper. */
gboolean cp_value_has_digits(const CpValue *value, guint digits);

/* Decimals rounded outwards, such as "0.78125" or "5.4e-421673603296110282". */
char *cp_value_lower_text(const CpValue *value, guint digits);
char *cp_value_upper_text(const CpValue *value, guint digits);

/* The fraction where it is proved and short, else NULL. */
char *cp_value_exact_text(const CpValue *value);

/* For people: the correctly rounded decimal, with fewer than `digits` significant digits where no more are
 * certain, and "[lower, upper]" where none is. */
char *cp_value_text(const CpValue *value, guint digits);

/* For a label: the fraction if it has at most `digits` + 3 characters, else cp_value_text(). */
char *cp_value_label(const CpValue *value, guint digits);

/* For drawing only. The logarithm is -INFINITY at 0, and finite where the double underflows. */
double cp_value_double(const CpValue *value);
double cp_value_log10(const CpValue *value);
