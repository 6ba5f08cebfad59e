/* The paper's compressed Markov chain, kept as compactly as it is built: a column for each retained counter
 * value, and one table of jumps shared by all the columns that jump equally far under the same choices.
 *
 * For a version 1 `reach` objective it is the chain of the paper's Q', in which targets count down to 0. For
 * any other question, a configuration that settles it is absorbing. */
#pragma once

#include "core/base/control.h"
#include "core/base/value.h"
#include "core/chain/process/phases.h"
#include "core/model/model.h"

/* A stretch of counter values on which nothing changes: no choice, guard, event or reward's range. A value
 * that a reset sets begins one, and an end that stays is one. */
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
    CP_COLUMN_HELD,        /* an end that stays: jumps one value inwards, however long it is held first */
} CpColumnKind;

typedef struct {
    fmpz_t counter;
    CpColumnKind kind;
    guint piece;        /* CP_NO_INDEX for END and NEXT_PERIOD */
    guint successor[2]; /* columns, by CpJumpDirection; CP_NO_INDEX where there is none */
    guint table;        /* which jumps it shares */
} CpChainColumn;

/* Their columns come after the last counter value's, and their phase is 0. */
typedef enum {
    CP_CHAIN_LOST, /* no further jump, or the barrier on the way, or the share that a discount takes */
    CP_CHAIN_WON,  /* the goal, entered on the way */
    CP_CHAIN_N_SINKS,
} CpChainSink;

typedef struct {
    guint column, phase;
} CpConfiguration;

typedef struct {
    CpConfiguration from, to;
    const CpValue *probability;
    gboolean is_reset;
    gboolean overshoots; /* see cp_chain_merge_wide_updates() */
} CpJump;

/* What the jump from a configuration stands for, in expectation over all the places where it may land. */
typedef enum {
    CP_AMOUNT_TIME,    /* for an average */
    CP_AMOUNT_REWARD,  /* for a total, discounted as the question says; for an average, if the time is finite
                        */
    CP_AMOUNT_AVERAGE, /* if it is not: that of the plays that make it infinite, where they have a single kind
                        */
    CP_N_AMOUNTS,
} CpAmount;

/* Why compression would save nothing. */
typedef enum {
    CP_PLAIN_WIDE_UPDATES, /* they need more configurations than the jumps save */
    CP_PLAIN_GUARDS,       /* those of actions that are not played cut the intervals too */
    CP_PLAIN_SHORT_INTERVALS,
} CpPlainCause;

typedef struct CpChainClass CpChainClass;

/* The arrays over configurations are indexed by cp_chain_node(). */
typedef struct {
    const CpChainClass *class;
    CpModel *model;
    CpQuestion *question;
    gboolean is_plain; /* it has every counter value and no wide update under way, and a jump is one step */
    CpPlainCause plain_cause;
    gboolean counts_down; /* it is the paper's Q' */
    guint n_phases;
    CpPhase *phases; /* the model's states come first, under their own indices */
    guint n_bands, n_pieces, n_columns;
    CpChainBand *bands; /* all three rise with the counter */
    CpChainPiece *pieces;
    CpChainColumn *columns;

    /* A repeating strategy with no bound: the columns end with the first period that nothing cuts. */
    gboolean is_periodic;
    fmpz_t period_from, period_length;

    guint start_column;   /* in a periodic chain, the start's place within the period */
    fmpz_t start_periods; /* and how many periods above that it really lies */

    gboolean *reachable;            /* from the start */
    CpValue *values;                /* of the question; NULL unless asked for */
    CpValue *amounts[CP_N_AMOUNTS]; /* NULL where the measure has none; read them by cp_chain_amount() */
    guint8 *known_amounts;          /* a bit for each */
    guint8 *overshoots;  /* whether a jump that the start reaches does so here; NULL unless merged */
    gboolean has_digits; /* whether every number has the digits asked for */
} CpChain;

typedef struct {
    guint digits;
    gboolean with_values;
    gboolean may_be_plain; /* where compression would save nothing */
} CpChainOptions;

/* NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. The chain never changes, so any thread may read it. */
CpChain *cp_chain_build(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                        const CpChainOptions *options, const CpControl *control, GError **error);
void cp_chain_free(CpChain *chain);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpChain, cp_chain_free)

/* For pictures: the same columns with the model's states alone. A jump leads to where its wide update ends.
 * If that value is not kept, the jump `overshoots` and leads to the last kept value on the way, so the result
 * sums the chain up and no longer solves to its values. Takes the chain over, and gives it back as it is if
 * it has no wide update, is too large, or the control stops. */
CpChain *cp_chain_merge_wide_updates(CpChain *exact, const CpControl *control);

static inline gsize cp_chain_node(const CpChain *chain, CpConfiguration configuration)
{
    return (gsize)configuration.column * chain->n_phases + configuration.phase;
}

static inline CpConfiguration cp_chain_sink(const CpChain *chain, CpChainSink sink)
{
    return (CpConfiguration){chain->n_columns + sink, 0};
}

static inline gboolean cp_chain_is_sink(const CpChain *chain, guint column)
{
    return column >= chain->n_columns;
}

static inline gboolean cp_configuration_equal(CpConfiguration a, CpConfiguration b)
{
    return a.column == b.column && a.phase == b.phase;
}

CpConfiguration cp_chain_start(const CpChain *chain);

/* Whether the question is settled by being there. These take no sink. */
CpFate cp_chain_fate(const CpChain *chain, CpConfiguration configuration);
/* FALSE where it is settled, where the play has ended, and in the next period. */
gboolean cp_chain_has_jumps(const CpChain *chain, CpConfiguration configuration);

/* Makes an array of CpJump hold those of positive probability: moves, then resets, then the sinks. */
void cp_chain_list_jumps(GArray *jumps, const CpChain *chain, CpConfiguration from);

/* NULL where there is none. In a periodic chain it is that of the period that the columns show. */
const CpValue *cp_chain_amount(const CpChain *chain, CpConfiguration from, CpAmount amount);
/* "time", the reward's name, or "average". */
const char *cp_chain_amount_name(const CpChain *chain, CpAmount amount);

/* "⊥" or "⊤". */
const char *cp_chain_sink_name(const CpChain *chain, guint column);
