/* Asks Z3 whether any randomised strategy of the class does better than is still needed. It settles what
 * dividing simplices cannot: ties with the threshold, and suprema that are not attained. */
#pragma once

#include "core/synth/find/worker.h"

typedef struct CpZ3Query CpZ3Query;

/* NULL where there is no Z3, or the class is too large for it to have a chance. */
CpZ3Query *cp_z3_query_new(const CpProblem *problem);
void cp_z3_query_free(CpZ3Query *query);

typedef enum {
    CP_Z3_QUERY_UNDECIDED, /* the worker may have a better strategy, or a witness */
    CP_Z3_QUERY_NONE_BETTER,
    CP_Z3_QUERY_IRRATIONAL, /* a strategy meets the threshold, but the one found has irrational probabilities
                             */
} CpZ3QueryAnswer;

/* Each call takes twice as long as the last, and goes on where that stopped. With CP_Z3_QUERY_NONE_BETTER,
 * `limit` is proved for the class. */
CpZ3QueryAnswer cp_z3_query_ask(arf_t limit, CpZ3Query *query, CpWorker *worker);
