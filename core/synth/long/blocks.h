/* Runs of levels under one row of choices, seen from outside: where a play leaves, and what it earns. */
#pragma once

#include "core/synth/long/game.h"

/* What a state does. `move` counts within the menu, or is CP_NO_INDEX where the proof gives the state up as
 * worth infinity. In a game with a bonus, the value is taken to lie on the `side` (1 or -1) of an `anchor`.
 */
typedef struct {
    guint move;
    guint16 anchor;
    gint16 side;
} CpLongCell;

typedef struct CpLongBlock CpLongBlock;

/* Rows are interned: equal ones are the same. */
typedef struct {
    const CpLongMenu *menu;
    int bonus_bits;
    guint n_states;
    CpLongCell *cells;
    CpReal *states; /* a line for each state: where a play leaves the level. NULL until a block needs it */
    GHashTable *blocks;
} CpLongRow;

/* A line of weights has a column for each phase in which a play may leave, for each reset, and for each fixed
 * value; then the earnings, as a polynomial in the block's first level. */
struct CpLongBlock {
    CpWide length;
    const CpLongBlock *lower, *upper; /* NULL in a single level */
    CpReal *entries;                  /* a line for each phase in which a play may enter */
    CpReal *peeks;                    /* and for each rising phase just above the first level */
    CpReal *seam;                     /* and for each phase between the two parts */
};

/* What is added to the game. With none of it, every step ends the play with a chance too small to matter
 * except to plays that never end. An average is then that chance times the value. */
typedef struct {
    int bits, tail_bits; /* each step earns 2^-bits times the distance of the value from its anchor */
    guint n_anchors;
    const CpReal *anchors;
    gboolean flattens; /* see cp_long_flat_depth() */
    gboolean is_charged;
    gboolean counts_ends; /* the charge is to cover plays that have ended too */
    CpReal charge;        /* for each unit of time: the average to be proved */
} CpLongBonus;

enum {
    CP_LONG_MORTALITY_BITS = 120,      /* that chance is 2^-(2^120) for each unit of time */
    CP_LONG_INFINITY = CP_LONG_N_ENDS, /* the fixed value of a state that is given up */
    CP_LONG_FIRST_ANCHOR,
};

typedef struct {
    const CpLongGame *game;
    gboolean has_bonus;
    CpLongBonus bonus;
    guint n_fixed;
    CpReal *fixed; /* the ends' payoffs, infinity, and the anchors */
    guint n_weights, width;
    GHashTable *rows;
    gsize bytes;
} CpLongBlocks;

/* `bonus` is NULL for the game itself. */
CpLongBlocks *cp_long_blocks_new(const CpLongGame *game, const CpLongBonus *bonus);
void cp_long_blocks_free(CpLongBlocks *blocks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpLongBlocks, cp_long_blocks_free)

/* Where plays linger just under an anchor, the best place to linger is costly to find and of no use. So the
 * values under it are raised by this much, but not past it, which no move improves either. It is 0 where a
 * flat stretch would not do. */
CpReal cp_long_flat_depth(const CpLongBlocks *blocks, guint anchor);

CpLongRow *cp_long_row(CpLongBlocks *blocks, const CpLongZone *zone, const CpLongCell *cells);
gboolean cp_long_same_moves(const CpLongRow *a, const CpLongRow *b);

/* NULL if the bonus grows without end in it, if memory runs short, or if stopped. */
const CpLongBlock *cp_long_block(CpLongBlocks *blocks, CpLongRow *row, CpWide length,
                                 const CpControl *control);

gboolean cp_long_blocks_are_many(const CpLongBlocks *blocks);
/* No values may be in use. */
void cp_long_blocks_drop(CpLongBlocks *blocks);

/* The chance of leaving an unknown, from the weights that leave it and that of its loop. It is their sum, so
 * that nothing is subtracted, unless a bonus has made them large and of both signs. */
typedef struct {
    CpReal sum;
    gboolean is_large;
} CpLongPivot;

static inline void cp_long_pivot_add(CpLongPivot *pivot, const CpReal *weight)
{
    if (weight->sign != 0) {
        cp_real_add(&pivot->sum, &pivot->sum, weight);
        pivot->is_large |= weight->exponent > 8;
    }
}

CpReal cp_long_pivot(const CpLongPivot *pivot, const CpReal *loop);

/* The earnings of a line of weights, or of a move, at a level. */
CpReal cp_long_earning(const CpLongBlocks *blocks, const CpReal *terms, CpWide level);
