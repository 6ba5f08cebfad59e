/* Formulae of the theory of the reals, as data. A formula owns its terms, which never change.
 *
 * Among numbers NULL is 0, so that a sum can start from nothing and a zero makes no term at all. */
#pragma once

#include "core/base/numbers.h"

typedef struct CpFormula CpFormula;
typedef struct CpTerm CpTerm;

CpFormula *cp_formula_new(void);
void cp_formula_free(CpFormula *formula);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpFormula, cp_formula_free)

gsize cp_formula_n_terms(const CpFormula *formula);

/* Its name is the letter and a number. `meaning` is any text, for a comment, or NULL. */
const CpTerm *cp_term_variable(CpFormula *formula, char letter, const char *meaning);
const CpTerm *cp_term_number(CpFormula *formula, const fmpq_t number);
const CpTerm *cp_term_integer(CpFormula *formula, slong number);

/* These fold numbers. */
const CpTerm *cp_term_add(CpFormula *formula, const CpTerm *a, const CpTerm *b);
const CpTerm *cp_term_multiply(CpFormula *formula, const CpTerm *a, const CpTerm *b);

typedef enum {
    CP_TERM_EQUAL,
    CP_TERM_AT_MOST,
    CP_TERM_LESS,
    CP_TERM_AND,
    CP_TERM_OR,
    CP_TERM_IMPLIES,
} CpRelation;

/* The first three compare numbers, and the others join statements. */
const CpTerm *cp_term_relate(CpFormula *formula, const CpTerm *a, CpRelation relation, const CpTerm *b);
/* Both arrays hold terms, and may be empty. */
const CpTerm *cp_term_all(CpFormula *formula, const GPtrArray *statements);
const CpTerm *cp_term_for_all(CpFormula *formula, const GPtrArray *variables, const CpTerm *statement);

/* The value of a term that is a number other than 0, else NULL. */
const fmpq *cp_term_value(const CpTerm *term);
const char *cp_term_name(const CpTerm *variable);

/* Adds to `found` the variables of a term that are not in `seen`, a set of terms which it extends. */
void cp_term_collect_variables(const CpTerm *term, GHashTable *seen, GPtrArray *found);

void cp_formula_assert(CpFormula *formula, const CpTerm *statement);
/* Any text, for the head of the script. */
void cp_formula_comment(CpFormula *formula, const char *format, ...) G_GNUC_PRINTF(2, 3);

gboolean cp_formula_has_quantifiers(const CpFormula *formula);

/* A whole SMT-LIB 2 script, which ends in (check-sat). Free variables are existential. */
char *cp_formula_smtlib(const CpFormula *formula);
