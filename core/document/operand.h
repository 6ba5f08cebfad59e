/* Exact arithmetic on what an expression stands for: a number or, in a reward, a polynomial in the counter.
 * Whatever gives a text gives NULL on success, and else what is wrong. */
#pragma once

#include "core/base/numbers.h"
#include "core/document/scanner.h"

/* Numbers are kept apart, since polynomials are several times slower. */
typedef struct {
    fmpq_t number; /* unless `varies` */
    gboolean varies;
    fmpq_poly_t polynomial; /* if it varies; of degree 1 or more */
} CpOperand;

void cp_operand_init(CpOperand *operand);
void cp_operand_clear(CpOperand *operand);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpOperand, cp_operand_clear)

/* These two take an operand that is still 0. */
void cp_operand_set_counter(CpOperand *operand);
const char *cp_operand_set_decimal(CpOperand *operand, const char *text, const char *end);
void cp_operand_get(fmpq_poly_t polynomial, const CpOperand *operand);
/* Of its longest numerator or denominator. */
flint_bitcnt_t cp_operand_bits(const CpOperand *operand);

void cp_operand_negate(CpOperand *operand);
/* `operation` is one of + - * / ^. */
const char *cp_operand_combine(CpOperand *value, CpTokenKind operation, const CpOperand *other);

/* A function of several arguments is applied to the value so far and each further one. */
typedef struct {
    const char *name, *example;
    guint least_arguments, most_arguments;
    const char *(*apply)(CpOperand *value, const CpOperand *other); /* `other` is NULL if it takes one */
} CpFunction;

/* The function that the word at hand names, or NULL. */
const CpFunction *cp_function_at(const CpScanner *scanner);

extern const char cp_number_too_long[];
