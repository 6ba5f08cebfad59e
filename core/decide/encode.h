/* The paper's equations for the compressed chain of a strategy: a variable for each jump and each value. What
 * is zero, and what the start's value does not rest on, is left out. */
#pragma once

#include "core/decide/equations.h"
#include "core/model/model.h"

/* The probability of an action in a cell, in place of the strategy's own; it must not be negative. */
typedef const CpTerm *(*CpWeightFunc)(guint interval, guint state, guint action, gpointer user_data);

typedef struct {
    /* Whether probabilities that are short fractions are written as such, and not as variables. */
    gboolean substitutes;
    /* NULL for the strategy as it is. Otherwise the strategy says only which actions may have weight. */
    CpWeightFunc weight;
    gpointer weight_data;
} CpEncodeOptions;

/* The equations have a solution in which `value` is the probability of the objective, and in no solution is
 * it less. With a bound, and weights that are all positive, that solution is the only one. */
typedef struct {
    const CpTerm *value;
    const CpTerm *equations;
    GPtrArray *variables; /* all that they use but the weights' */
} CpEncoding;

/* Takes the equations on which the value rests. */
CpEncoding *cp_encoding_new(CpFormula *formula, const CpEquations *equations, const CpTerm *value);

/* NULL with CP_ERROR_STOPPED, or with CP_ERROR_LIMIT, as for a question that is not one of the paper's.
 * Asserts nothing. */
CpEncoding *cp_encode(CpFormula *formula, const CpModel *model, const CpQuestion *question,
                      const CpStrategy *strategy, const CpEncodeOptions *options, const CpControl *control,
                      GError **error);
void cp_encoding_free(CpEncoding *encoding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpEncoding, cp_encoding_free)
