/* Asks Z3 whether any randomised strategy of the class does better than is still needed. It settles what
 * dividing simplices cannot: ties with the threshold, and suprema that are not attained. */
#pragma once

#include "core/synth/lane.h"

typedef struct CpOracle CpOracle;

/* NULL where there is no Z3, or the class is too large for it to have a chance. */
CpOracle *cp_oracle_new(const CpProblem *problem);
void cp_oracle_free(CpOracle *oracle);

typedef enum {
    CP_ORACLE_UNDECIDED, /* the lane may have a better strategy, or a witness */
    CP_ORACLE_NONE_BETTER,
    CP_ORACLE_IRRATIONAL, /* a strategy meets the threshold, but the one found has irrational probabilities */
} CpOracleAnswer;

/* Each call takes twice as long as the last, and goes on where that stopped. With CP_ORACLE_NONE_BETTER,
 * `limit` is proved for the class. */
CpOracleAnswer cp_oracle_ask(arf_t limit, CpOracle *oracle, CpLane *lane);
