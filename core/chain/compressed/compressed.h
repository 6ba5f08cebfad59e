/* The paper's compressed Markov chain, kept as compactly as it is built: a column for each retained counter
 * value, and one table of jumps shared by all the columns that jump equally far under the same choices.
 *
 * For a `reach` objective it is the chain of the paper's Q', in which targets count down to 0. */
#pragma once

#include "core/base/control.h"
#include "core/base/value.h"
#include "core/chain/process/phases.h"
#include "core/model/model.h"

/* A stretch of counter values on which neither the strategy nor a guard changes. */
typedef struct {
    fmpz_t from, to;
    gboolean is_open; /* it has no `to` */
    /* The strategy's interval. CP_NO_INDEX for a long run of whole periods below a bound or a guard, which
     * is compressed once more: its jumps are powers of two times the period. */
    guint interval;
} CpChainBand;

/* What Isolate and Refine cut a band into: 2^k - 1 values (or periods), or the open end. */
typedef struct {
    fmpz_t from, to;
    gboolean is_open;
    guint band;
} CpChainPiece;

typedef enum {
    CP_COLUMN_END,         /* counter 0 or the bound: absorbing */
    CP_COLUMN_INNER,       /* jumps equally far down and up */
    CP_COLUMN_OPEN,        /* the foot of the open piece: jumps one down, however high it climbs first */
    CP_COLUMN_NEXT_PERIOD, /* where the +1 edges of an endless period land; it lists no jumps of its own */
} CpColumnKind;

typedef struct {
    fmpz_t counter;
    CpColumnKind kind;
    guint piece;        /* CP_NO_INDEX for END and NEXT_PERIOD */
    guint successor[2]; /* columns, by CpJumpDirection; CP_NO_INDEX where there is none */
    guint table;        /* which jumps it shares; for the accessors below */
} CpChainColumn;

typedef struct CpJumpTable CpJumpTable;

typedef struct {
    CpModel *model;
    CpQuestion *question;
    guint n_phases;
    CpPhase *phases; /* the model's states come first, under their own indices */
    guint n_bands, n_pieces, n_columns;
    CpChainBand *bands; /* all three rise with the counter */
    CpChainPiece *pieces;
    CpChainColumn *columns;

    /* A repeating strategy with no bound: the columns end with the first period that no guard cuts. */
    gboolean is_periodic;
    fmpz_t period_from, period_length;

    guint start_column;   /* in a periodic chain, the start's place within the period */
    fmpz_t start_periods; /* and how many periods above that it really lies */

    gboolean *reachable; /* from the start: [column * n_phases + phase] */
    CpValue *values;     /* likewise, the probability of the objective; NULL unless asked for */
    gboolean has_digits; /* whether every probability has the digits asked for */

    guint n_tables;
    CpJumpTable *tables;
} CpChain;

typedef struct {
    guint digits;
    gboolean with_values;
} CpChainOptions;

/* NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. The chain never changes, so any thread may read it. */
CpChain *cp_chain_build(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                        const CpChainOptions *options, const CpControl *control, GError **error);
void cp_chain_free(CpChain *chain);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpChain, cp_chain_free)

/* The probability of going from (from, column) to (to, its successor in that direction); NULL if it is 0. */
const CpValue *cp_chain_jump(const CpChain *chain, guint column, guint from, CpJumpDirection direction,
                             guint to);

/* The probability of going from (from, column) to the sink, by never reaching a successor; NULL if it is 0.
 */
const CpValue *cp_chain_loss(const CpChain *chain, guint column, guint from);
