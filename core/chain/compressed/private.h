/* What the compressed and the plain chain share. Nothing outside this folder includes this. */
#pragma once

#include "core/chain/compressed/compressed.h"

struct CpChainClass {
    /* Appends the jumps of a configuration that has some. */
    void (*add_jumps)(GArray *jumps, const CpChain *chain, CpConfiguration from);
    /* All but what cp_chain_init() and cp_chain_make_room() made, and the chain's own memory. */
    void (*clear)(CpChain *chain);
};

/* Of a chain that is all zeros. */
void cp_chain_init(CpChain *chain, const CpChainClass *class, const CpModel *model,
                   const CpQuestion *question);
/* Once its columns and phases are counted. Values and amounts start as their whole range. */
void cp_chain_make_room(CpChain *chain, gboolean with_values);
/* Makes an amount of a configuration known, and returns it to be set. */
CpValue *cp_chain_claim_amount(CpChain *chain, CpConfiguration from, CpAmount amount);
/* Once its jumps are there: from the start, and from whatever is marked as reachable already. */
void cp_chain_find_reachable(CpChain *chain);

/* The column of a counter value that the chain keeps. */
guint cp_chain_find_column(const CpChain *chain, const fmpz_t counter);

/* How many configurations the plain chain has; G_MAXSIZE where that is too many to list. */
gsize cp_plain_chain_size(const CpModel *model);
CpChain *cp_plain_chain_build(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                              const CpChainOptions *options, const CpControl *control, GError **error);

/* The order of a row's jumps: by place, with resets after the others and sinks last. */
int cp_chain_compare_landings(const CpChain *chain, CpConfiguration a, gboolean a_resets, CpConfiguration b,
                              gboolean b_resets);
