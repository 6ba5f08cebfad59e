/* The states of a PRISM program: the values of all variables but the counter. Each state's range of counter
 * values is cut into pieces, on each of which it behaves alike. The context owns all of it. */
#pragma once

#include "core/base/arena.h"
#include "core/exchange/prism/language/query.h"
#include "core/exchange/prism/space/counter.h"

typedef struct CpPrismState CpPrismState;
typedef struct CpPrismPiece CpPrismPiece;

typedef struct {
    CpPrismState *target;
    slong step;         /* 0 with a reset. Where a window is the counter, that runs down by this */
    const fmpz *reset;  /* the variable's new value, or NULL */
    const char *weight; /* its positive probability or rate, as the document spells it */
} CpPrismOutcome;

typedef struct {
    const char *name;    /* of its group */
    const char *numbers; /* of its commands, as "_3" or "_1_4" */
    guint n_outcomes;
    CpPrismOutcome *outcomes;
    const char **earnings; /* by reward, as spelled; NULL for none */
} CpPrismChoice;

typedef enum {
    CP_PIECE_MOVES,
    CP_PIECE_TARGET, /* every question is settled, and the first by its goal */
    CP_PIECE_STAYS,  /* for ever: a deadlock, nothing but loops, or settled otherwise */
    CP_PIECE_FAULTY, /* the import fails if a run can get here */
} CpPrismPieceKind;

typedef enum {
    CP_SIDE_LOW,
    CP_SIDE_HIGH,
} CpPrismSide;

/* The lowest or the highest counter value that a run may have in a piece, and the step that led there. */
typedef struct {
    fmpz_t value;
    const CpPrismPiece *cause;
    int step;
    guint n_moves;
} CpPrismExtreme;

struct CpPrismPiece {
    fmpz_t ends[2]; /* by side, inclusive */
    guint index;    /* in its state */
    CpPrismPieceKind kind;
    guint n_choices;
    CpPrismChoice *choices;        /* if it moves */
    const CpPrismFailure *failure; /* if it is faulty */
    guint8 *events;        /* by query, a bit for each CpPrismEvent that holds; NULL if it is faulty */
    const char **earnings; /* of the state, as in a choice; may be NULL */
    const CpPrismCommand *rounded; /* one whose probabilities were divided by their sum, or NULL */

    /* Runs have at most every `stride`-th counter value between the extremes here. */
    gboolean is_reached, is_queued;
    CpPrismExtreme extremes[2];
    fmpz_t stride;
};

struct CpPrismState {
    const guint8 *packed; /* its values; NULL in the one that stands for all where it is too late */
    guint n_packed;
    guint index;   /* among the reached states */
    int timely[2]; /* with a horizon, the counter values at which it matters, by side */
    guint n_pieces;
    CpPrismPiece *pieces; /* rising; NULL in a state that is not reached */
};

/* A state, and a value of the counter's variable. */
typedef struct {
    CpPrismState *state;
    const fmpz *value;
} CpPrismConfiguration;

typedef struct {
    CpPrismContext *context;
    const CpPrismProgram *program;
    CpPrismCounter counter;
    const GPtrArray *queries;
    GPtrArray *rewards;  /* those of the queries, each once */
    gboolean is_timed;   /* the queries' windows are the counter */
    gboolean is_endless; /* a play that stays somewhere still matters there */
    slong horizon; /* the highest value of a window's counter, if the states are trimmed to it; else 0 */
    guint singles_left;
    CpArena *arena;           /* of the states and all that they hold */
    GHashTable *known;        /* a set of states */
    GPtrArray *states;        /* those reached; a start is the first */
    GArray *starts;           /* of CpPrismConfiguration */
    GPtrArray *long_integers; /* those in the arena that need clearing */
    guint n_outcomes, n_standing;
} CpPrismSpace;

CpPrismSpace *cp_prism_space_new(CpPrismContext *context, const CpPrismProgram *program,
                                 const GPtrArray *queries, const CpPrismCounter *counter);

/* Values are by variable, with 0 for the counter. */
CpPrismState *cp_prism_space_state(CpPrismSpace *space, const slong *values);
void cp_prism_state_values(slong *values, const CpPrismState *state);
/* The first of its pieces that reaches up to this value. */
guint cp_prism_state_piece_from(const CpPrismState *state, const fmpz_t value);
/* A copy that lives as long as the space. */
const fmpz *cp_prism_space_integer(CpPrismSpace *space, const fmpz_t value);

static inline gboolean cp_prism_event_holds(const CpPrismPiece *piece, guint query, CpPrismEvent event)
{
    return piece->events != NULL && (piece->events[query] >> event & 1) != 0;
}

/* Fills in the pieces of a state. */
void cp_prism_space_cut(CpPrismSpace *space, CpPrismState *state);

/* Finds the pieces that a run may reach, erring on the side of too many. Where something is not linear in
 * the counter, up to `most_singles` values get a piece each. NULL if the context fails, and
 * once a constant that is spelled has been pinned. */
CpPrismSpace *cp_prism_explore(CpPrismContext *context, const CpPrismProgram *program,
                               const GPtrArray *queries, const CpPrismCounter *counter, guint most_singles);
