/* The endless top of an unbounded counter, above a base from which it repeats: how a play comes back down. */
#pragma once

#include "core/chain/blocks/blocks.h"
#include "core/chain/tail/drift.h"

/* How a class's own average grows with the counter: its highest power, and which way that points. */
typedef struct {
    guint degree;
    CpTrend trend;
} CpGrowth;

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
    gboolean *climbs;  /* by phase: whether a descent from it can reach any height */
    CpGrowth *growths; /* by class, where an average is tallied */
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

/* With no tallies, and with them, placed by the base. The second needs a tail from cp_tail_new(). */
CpMatrix *cp_tail_descent(CpTail *tail, CpBlocks *blocks);
CpMatrix *cp_tail_tallied_descent(CpTail *tail, CpBlocks *blocks);
/* With no tallies: the rows that are short fractions, or NULL. */
CpMatrix *cp_tail_known_descent(CpTail *tail, CpArith *rationals);

/* What becomes of a play that jumps up from the base, where it stands on the counter. */
CpMatrix *cp_tail_ceiling(CpTail *tail, CpBlocks *blocks);

/* The rest is what the files of the tail share. */

/* The descent in rationals: the rows that can be guessed from the enclosure and then proved. The rest are
 * unknown. `step` is that of a period. */
CpMatrix *cp_tail_guess(const CpTail *tail, const CpMatrix *step);
/* The descent in terms. */
CpMatrix *cp_tail_postulate(CpTail *tail, const CpMatrix *step);
/* D + U G G. */
CpMatrix *cp_tail_image(const CpWalk *walk, const CpMatrix *step, const CpMatrix *descent);

/* Gives the descent the tallies that follow from the step's. */
CpMatrix *cp_tail_tally(const CpTail *tail, const CpMatrix *step, const CpMatrix *descent);
/* Takes the Boolean step. */
void cp_tail_find_growths(CpTail *tail, const CpMatrix *step);
/* Sets the tallies of the phases that climb, in a class that is level or rises. */
void cp_tail_fill_average(CpMatrix *own, const CpTail *tail, guint class_index, const CpMatrix *step,
                          const CpMatrix *descent);
