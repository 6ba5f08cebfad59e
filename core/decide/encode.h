/* The paper's equations for the compressed chain of a strategy: a variable for each jump and each value. What
 * is zero, and what the start's value does not rest on, is left out. */
#pragma once

#include "core/base/control.h"
#include "core/decide/formula.h"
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

/* NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. Asserts nothing. */
CpEncoding *cp_encode(CpFormula *formula, const CpModel *model, const CpQuestion *question,
                      const CpStrategy *strategy, const CpEncodeOptions *options, const CpControl *control,
                      GError **error);
void cp_encoding_free(CpEncoding *encoding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpEncoding, cp_encoding_free)

/* Under max, this is satisfiable exactly when the strategy misses the threshold; under min, exactly when it
 * meets it. With no threshold it is the equations alone. Its comments say so. */
CpFormula *cp_encode_verification(const CpModel *model, const CpQuestion *question,
                                  const CpStrategy *strategy, gboolean substitutes, const CpControl *control,
                                  GError **error);
