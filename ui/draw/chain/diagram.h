/* A compressed chain with all that its picture needs and that no zoom or fold changes. It is built on a
 * worker and never changes afterwards. */
#pragma once

#include "core/chain/compressed/compressed.h"
#include "ui/draw/chain/lesson.h"
#include "ui/draw/chain/overview.h"
#include "ui/draw/chain/run.h"
#include "ui/draw/common/theme.h"

#define CP_NO_CONFIGURATION ((CpConfiguration){CP_NO_INDEX, 0})

typedef enum {
    CP_CHAIN_REACHABLE,
    CP_CHAIN_ALL,
} CpChainScope;

typedef enum {
    CP_UPDATES_WHOLE,    /* a wide update is one arrow between the user's states */
    CP_UPDATES_STEPWISE, /* it passes through lanes of its own, as in the chain that is solved */
} CpChainUpdates;

typedef enum {
    CP_STATES_AUTOMATIC, /* together where their arrows would be too many to read */
    CP_STATES_TOGETHER,  /* under an overview, if the chain has one */
    CP_STATES_APART,
} CpChainStates;

enum {
    CP_CHAIN_MAX_NAMED_ACTIONS = 6,
};

/* What lies within one scope. */
typedef struct {
    guint8 *has_configuration;      /* [column * n_phases + phase] */
    guint8 *has_column, *has_phase; /* the sinks count as columns */
    guint8 *has_direction;          /* [column * 2 + direction] */
    gboolean has_resets, has_absorbing, has_overshoots, has_mixes, has_amount[CP_N_AMOUNTS];
    guint64 n_configurations, n_jumps, most_jumps; /* the last from one column */
    gboolean is_dense;  /* there are too many jumps between two columns to draw them all */
    GPtrArray *actions; /* the names of those that are played alone; it stops at one more than can be named */
    guint resetting_actions; /* a bit for each of those that has a reset among its own outcomes */
    guint moving_actions;    /* a bit for each of those that does anything but reset */
    GArray *landmarks;       /* of guint: the columns that most deserve room, the first the most */
    CpChainRun run;
    guint n_phases;
    CpChainOverview *overview; /* NULL where the states are few, or wide updates have lanes */
} CpChainExtent;

/* How one jump was drawn when there was time to think. */
typedef struct {
    CpConfiguration from, to;
    gboolean is_reset, has_label;
    double bend;                        /* in heights of its lane */
    double label_position, label_shift; /* along the arrow, and to its left */
} CpChainAdvice;

typedef struct {
    CpChain *chain;
    gboolean has_wide_updates; /* so that CpChainUpdates makes a difference */
    CpChainLesson *lesson;     /* NULL for a plain chain */
    CpStrategy *strategy;
    CpPalette *palette;
    CpChainExtent extents[2]; /* by CpChainScope */
    guint *state_ranks;       /* where each state's lane comes, from the top */
    double *piece_weights; /* in (0, 1]: the room that each column of a piece gets when there is too little */
    float *levels;         /* how full each node is, from 0 to 1 */
    const CpValue *empty, *full; /* the values at those two levels; NULL for 0 and 1, or for 0 and 0 */
    gboolean has_infinite_values;
    gboolean is_level;    /* all values round alike */
    GArray *advice;       /* of CpChainAdvice */
    guint advised_places; /* it holds for a layout with this many columns and folds */
} CpChainDiagram;

/* NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
CpChainDiagram *cp_chain_diagram_new(const CpModel *model, const CpQuestion *question,
                                     const CpStrategy *strategy, CpChainUpdates updates,
                                     const CpControl *control, GError **error);
void cp_chain_diagram_free(CpChainDiagram *diagram);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpChainDiagram, cp_chain_diagram_free)

gboolean cp_chain_shows_overview(const CpChainExtent *extent, CpChainStates states);
/* Whether only the likeliest jumps get an arrow. */
gboolean cp_chain_is_thinned(const CpChainExtent *extent, gboolean has_overview);

/* This and the next two also take the configurations of an overview. */
gboolean cp_chain_diagram_has(const CpChainDiagram *diagram, CpChainScope scope,
                              CpConfiguration configuration);

/* Of CpJump: all that leave a configuration within the scope, as cp_chain_list_jumps() gives them. */
GArray *cp_chain_diagram_jumps(const CpChainDiagram *diagram, CpChainScope scope, CpConfiguration from);

/* Takes in the value of each state of the scope that a configuration stands for, or else an amount of theirs.
 */
void cp_chain_gather(CpSpread *spread, const CpChainDiagram *diagram, CpChainScope scope,
                     CpConfiguration configuration, const CpAmount *amount);

/* The one action that a state plays throughout a band; NULL for a mix, or where it varies or has none. */
const char *cp_chain_diagram_action(const CpChainDiagram *diagram, guint band, guint state);

/* The band of a column; CP_NO_INDEX for the ends, the next period and the sinks. */
guint cp_chain_band_of(const CpChain *chain, guint column);
const CpValue *cp_chain_value(const CpChain *chain, CpConfiguration configuration);

/* Whether it has two rings. */
gboolean cp_chain_is_absorbing(const CpChain *chain, CpConfiguration configuration);

/* Whether a column lies within the period of an endless repeat. */
gboolean cp_chain_in_period(const CpChain *chain, guint column);
/* By how many periods a jump moves: -1, 0 or +1. */
int cp_chain_period_step(const CpChain *chain, const CpJump *jump);

/* How a document asks for its chain to be shown, in its `view chain` lines. */
CpChainScope cp_chain_scope(const CpDocument *document);
CpDocument *cp_edit_set_chain_scope(const CpDocument *document, CpChainScope scope, GError **error);
CpChainUpdates cp_chain_updates(const CpDocument *document);
CpDocument *cp_edit_set_chain_updates(const CpDocument *document, CpChainUpdates updates, GError **error);
CpChainStates cp_chain_states(const CpDocument *document);
CpDocument *cp_edit_set_chain_states(const CpDocument *document, CpChainStates states, GError **error);
CpChainStage cp_chain_stage(const CpDocument *document);
CpDocument *cp_edit_set_chain_stage(const CpDocument *document, CpChainStage stage, GError **error);
/* For g_free(): whether each band is folded. */
gboolean *cp_chain_folds(const CpDocument *document, const CpChain *chain);
CpDocument *cp_edit_toggle_chain_fold(const CpDocument *document, const CpChain *chain, guint band,
                                      GError **error);
