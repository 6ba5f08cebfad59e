/* The endless top of an unbounded counter, above a base from which it repeats: how a play comes back down. */
#pragma once

#include "core/chain/solve/blocks.h"
#include "core/chain/solve/drift.h"

/* A descent is a passage from one period above the base down to the base, for every phase of a level. */
typedef struct {
    const CpWalk *walk;
    fmpz_t base, period;
    fmpz_t top; /* their sum */
    CpDrift *drift;
    /* Where the descent is positive, exactly. If `is_doubtful`, some "lost" in it may yet be zero. */
    CpArith booleans;
    CpMatrix *support;
    gboolean is_doubtful;
    /* The latest enclosure of the descent, from which fractions are guessed; or NULL. */
    CpArith balls;
    CpMatrix *enclosure;
} CpTail;

/* The base is `lowest`, or higher if the walk does not repeat from there. NULL if `arith` fails, which serves
 * only for its control and for that. */
CpTail *cp_tail_new(const CpWalk *walk, const fmpz_t lowest, CpArith *arith);
/* With this very base, and a period that may be a multiple of the shortest. */
CpTail *cp_tail_new_with_period(const CpWalk *walk, const fmpz_t base, const fmpz_t period, CpArith *arith);
void cp_tail_free(CpTail *tail);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpTail, cp_tail_free)

CpMatrix *cp_tail_descent(CpTail *tail, CpBlocks *blocks);

/* What becomes of a play that jumps up from the base. */
CpMatrix *cp_tail_ceiling(CpTail *tail, CpBlocks *blocks);

/* The descent in rationals: the rows that can be guessed from the enclosure and then proved. The rest are
 * unknown. `step` is that of a period. */
CpMatrix *cp_tail_guess(const CpTail *tail, const CpMatrix *step);
