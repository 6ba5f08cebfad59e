/* A ceiling is a function of the state and the level, in pieces, that no move improves. Checking one is the
 * whole of the proof of a limit: it trusts the game's fractions and Arb, and nothing of how the function was
 * found. docs/best.md has the argument. */
#pragma once

#include "core/synth/long/game.h"
#include "core/synth/long/signs.h"

/* anchors[anchor] + wave(level - the piece's first); or infinity, if the anchor is CP_NO_INDEX. */
typedef struct {
    guint anchor;
    CpLongWave wave;
} CpLongFormula;

typedef struct {
    CpWide from, end;        /* the last piece of a game with a tail has no end */
    CpLongFormula *formulae; /* by state */
} CpLongPiece;

typedef struct {
    const CpLongGame *game;
    guint n_anchors;
    arb_ptr anchors;
    gboolean is_charged;
    arb_t charge;
    GArray *pieces; /* rising */
} CpLongCeiling;

/* `charge` is NULL except for an average. */
CpLongCeiling *cp_long_ceiling_new(const CpLongGame *game, const CpReal *anchors, guint n_anchors,
                                   const CpReal *charge);
void cp_long_ceiling_free(CpLongCeiling *ceiling);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpLongCeiling, cp_long_ceiling_free)

/* Formulae start as the first anchor. A piece takes those that it is given. */
CpLongFormula *cp_long_formulae_new(const CpLongGame *game);
void cp_long_formulae_free(CpLongFormula *formulae, const CpLongGame *game);
void cp_long_ceiling_add(CpLongCeiling *ceiling, CpWide end, CpLongFormula *formulae);

/* If it is a ceiling, and finite at the start, no strategy gets more from the game than `limit`, nor more
 * from an average than the charge times its chance of never ending. If not, `doubt` is a level at which the
 * check failed. */
gboolean cp_long_ceiling_check(arf_t limit, const CpLongCeiling *ceiling, CpWide *doubt,
                               const CpControl *control);
