/* Exact answers by unrolling the counter and solving with FLINT, sharing no code with the engine. */
#pragma once

#include "core/base/value.h"
#include "core/model/model.h"

typedef struct {
    int infinity; /* 1 or -1 where it is infinite, else 0 */
    fmpq_t value; /* if it is not */
} OracleAnswer;

typedef struct {
    guint count;
    OracleAnswer *all;         /* from each configuration up to the bound: [counter * n_states + state] */
    const OracleAnswer *start; /* from the question's */
} OracleAnswers;

/* Any question, on any model with a bound that is small enough to list. */
OracleAnswers *oracle_answer(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy);
void oracle_answers_free(OracleAnswers *answers);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OracleAnswers, oracle_answers_free)

/* Negative, zero or positive. */
int oracle_compare(const OracleAnswer *a, const OracleAnswer *b);
/* Whether the value encloses the answer, and is that very number if it claims to be exact or infinite. */
gboolean oracle_agrees(const OracleAnswer *answer, const CpValue *value);
char *oracle_text(const OracleAnswer *answer);

/* What a play that climbs to `horizon` counts as, in a model with no bound. */
typedef enum {
    ORACLE_HORIZON_LOSES,
    ORACLE_HORIZON_WINS,
} OracleHorizon;

/* The finite value of the question asked, from each configuration up to the bound: [counter * n_states +
 * state]. Free it with _fmpq_vec_clear(). With no bound it is a probability, and the counter is cut off at
 * `horizon`. */
fmpq *oracle_values(const CpModel *model, const CpStrategy *strategy, guint horizon, OracleHorizon beyond);

/* From the start of a model with a bound. */
void oracle_value(fmpq_t value, const CpModel *model, const CpStrategy *strategy);
