/* The states of a PRISM program: the values of all variables but the counter. Each state's range of counter
 * values is cut into pieces, on each of which it behaves alike. The context owns all of it. */
#pragma once

#include "core/exchange/prism/counter.h"

typedef struct CpPrismState CpPrismState;
typedef struct CpPrismPiece CpPrismPiece;

typedef struct {
    CpPrismState *target;
    slong step;
    fmpq *probability; /* positive */
} CpPrismOutcome;

typedef struct {
    const char *name;    /* of its group */
    const char *numbers; /* of its commands, as "_3" or "_1_4" */
    GPtrArray *outcomes;
} CpPrismChoice;

typedef enum {
    CP_PIECE_MOVES,
    CP_PIECE_TARGET,
    CP_PIECE_STAYS,  /* for ever: a deadlock, nothing but loops, or outside the left side of U */
    CP_PIECE_FAULTY, /* the import fails if a run can get here */
} CpPrismPieceKind;

typedef enum {
    CP_SIDE_LOW,
    CP_SIDE_HIGH,
} CpPrismSide;

/* The lowest or the highest counter value that a run may have in a piece, and the step that led there. */
typedef struct {
    fmpz *value;
    const CpPrismPiece *cause;
    slong step;
    guint n_moves;
} CpPrismExtreme;

struct CpPrismPiece {
    fmpz *ends[2]; /* by side, inclusive */
    CpPrismPieceKind kind;
    GPtrArray *choices;     /* if it moves */
    CpPrismFailure failure; /* if it is faulty */

    /* Runs have at most every `stride`-th counter value between the extremes here. */
    gboolean is_reached, is_queued;
    CpPrismExtreme extremes[2];
    fmpz *stride;
};

struct CpPrismState {
    const slong *values;
    GPtrArray *pieces; /* rising; NULL in a state that is not reached */
    guint index;       /* among the reached states */
};

typedef struct {
    CpPrismContext *context;
    const CpPrismProgram *program;
    CpPrismCounter counter;
    GHashTable *known; /* from the bytes of its values to a state */
    GPtrArray *states; /* those reached; the start is the first */
    guint n_outcomes;
} CpPrismSpace;

CpPrismState *cp_prism_space_state(CpPrismSpace *space, const slong *values);

/* Fills in the pieces of a state. */
void cp_prism_space_cut(CpPrismSpace *space, CpPrismState *state);

/* Finds the pieces that a run may reach, erring on the side of too many. NULL if the context fails. */
CpPrismSpace *cp_prism_explore(CpPrismContext *context, const CpPrismProgram *program,
                               const CpPrismCounter *counter);
