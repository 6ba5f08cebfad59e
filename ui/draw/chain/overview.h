/* A chain with all the states of a column taken as one, for when their arrows are too many to read. It is no
 * Markov chain: each of its numbers is the least and the most over those states. */
#pragma once

#include "core/chain/compressed/compressed.h"

/* The phase of a configuration that stands for its whole column. */
#define CP_ALL_STATES (CP_NO_INDEX - 1)

static inline gboolean cp_is_all_states(CpConfiguration configuration)
{
    return configuration.phase == CP_ALL_STATES;
}

typedef struct {
    CpValue least, most;
    guint count; /* of the numbers taken in */
} CpSpread;

void cp_spread_init(CpSpread *spread);
void cp_spread_clear(CpSpread *spread);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpSpread, cp_spread_clear)
void cp_spread_take(CpSpread *spread, const CpValue *value);

typedef struct CpChainOverview CpChainOverview;

/* `has_configuration`, by node, tells which configurations count. NULL with CP_ERROR_STOPPED. */
CpChainOverview *cp_chain_overview_new(const CpChain *chain, const guint8 *has_configuration,
                                       const CpControl *control, GError **error);
void cp_chain_overview_free(CpChainOverview *overview);

/* Appends a CpJump for each column or sink that this column's jumps land in. Where wide updates are whole,
 * one jump each way stands for them all: it leads to the nearest landing, and overshoots. */
void cp_chain_overview_add_jumps(GArray *jumps, const CpChainOverview *overview, guint column);
gboolean cp_chain_overview_is_overshot(const CpChainOverview *overview, guint column);
/* Whether some chance is proved to depend on the state. */
gboolean cp_chain_overview_has_ranges(const CpChainOverview *overview);
/* Whether some column has jumps from only a part of its states. */
gboolean cp_chain_overview_has_gaps(const CpChainOverview *overview);
guint cp_chain_overview_most_jumps(const CpChainOverview *overview);

/* The chance of such a jump, whichever state it lands in, over the states that have jumps. The jump's own
 * `probability` is the most. NULL for a jump of the chain itself. */
const CpSpread *cp_jump_spread(const CpJump *jump);
