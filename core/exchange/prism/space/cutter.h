/* Working out one piece of one state: what pieces.c, choices.c and updates.c share. */
#pragma once

#include "core/exchange/prism/language/evaluate.h"
#include "core/exchange/prism/space/space.h"

typedef struct {
    CpPrismSpace *space;
    CpPrismContext *context;
    CpPrismState *state;
    CpPrismPiece *piece;
    CpPrismScope scope;
} CpPrismCutter;

/* An outcome while the commands of a choice are applied one after another. */
typedef struct {
    slong *values; /* with the counter's step in the counter's place */
    const fmpz *reset;
    guint8 *is_assigned;
    /* Its weight is a number times a product that names constants. */
    fmpq_t factor;
    const char *symbols;            /* NULL for none */
    const CpPrismExpr *lone_symbol; /* if that product has one term */
} CpPrismPartial;

void cp_prism_apply_branch(CpPrismCutter *cutter, CpPrismPartial *partial, const CpPrismBranch *branch);

/* Those of the piece. */
void cp_prism_find_choices(CpPrismCutter *cutter);

/* Appends what a reward of the space gives for a move of the group, or with NULL for the state. FALSE for
 * nothing. */
gboolean cp_prism_spell_earning(GString *out, CpPrismCutter *cutter, guint reward, const CpPrismGroup *group);
/* How far a window runs down in a step by the group, which is NULL in a deadlock. */
slong cp_prism_tick(CpPrismCutter *cutter, const CpPrismGroup *group);
