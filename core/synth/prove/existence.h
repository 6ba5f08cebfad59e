/* The statement that some strategy on one partition meets a threshold, in the theory of the reals. */
#pragma once

#include "core/decide/formula.h"
#include "core/synth/class/candidate.h"

typedef enum {
    /* Existential: some solution of the equations meets it. That is exact under min. Under max the value is
     * the least solution, so this is only necessary. */
    CP_FORM_SOME_SOLUTION,
    /* Existential, and exact with a bound: the weights in the support are positive and the others 0. */
    CP_FORM_SUPPORT,
    /* Exists-forall, and exact under max: every solution meets it. */
    CP_FORM_EVERY_SOLUTION,
} CpForm;

typedef struct {
    const CpTerm *statement;
    const CpTerm **variables; /* [interval * n_slots + slot]; NULL for 0 and for each cell's last action */
} CpExistence;

/* The strategies are those that give no weight where `support` has none. NULL with CP_ERROR_LIMIT or
 * CP_ERROR_STOPPED. */
CpExistence *cp_existence_new(CpFormula *formula, const CpCandidate *support, CpForm form,
                              const fmpq_t threshold, const CpControl *control, GError **error);
void cp_existence_free(CpExistence *existence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpExistence, cp_existence_free)

/* For each partition of the class, a candidate with a weight of 1 on every action that may be picked. NULL if
 * there are more than `most`. */
GPtrArray *cp_list_partitions(const CpProblem *problem, guint most);

/* The same with each way of keeping some actions in each cell. NULL if there are more than `most`. */
GPtrArray *cp_list_supports(const CpCandidate *all, guint most);
