/* The numbers of a compressed chain, and how they are computed. Nothing outside this folder includes this. */
#pragma once

#include "core/chain/compressed/private.h"
#include "core/chain/compressed/retained.h"
#include "core/chain/tail/tail.h"

/* A table holds the outcomes of a rung's passage, for every phase of the walk. */
typedef struct {
    CpChain chain;
    CpProcess *process;
    CpWalk *walk;
    CpRetained *retained;
    CpTail *tail;
    guint *walk_phase;     /* of each phase of the chain */
    guint *chain_phase;    /* and the other way */
    CpConfiguration *hubs; /* where the process's are */
    guint n_tables, row_length;
    CpValue *entries;
    /* By node, what no arithmetic will tell: a bit for each amount, and then one for the value. */
    guint8 *beyond_reach;
    slong precision; /* of the digits asked for */
} CpCompressed;

static inline gsize cp_compressed_n_entries(const CpCompressed *self)
{
    return (gsize)self->n_tables * self->chain.n_phases * self->row_length;
}

static inline CpValue *cp_compressed_row(const CpCompressed *self, guint table, guint walk_phase)
{
    return self->entries + ((gsize)table * self->chain.n_phases + walk_phase) * self->row_length;
}

/* Fills in the tables, the amounts and any values. */
gboolean cp_compressed_compute(CpCompressed *self, guint digits, const CpControl *control, GError **error);

/* Narrows the amounts of a column by its rung's passage. Booleans come first: they say which there are. */
void cp_compressed_read_amounts(CpCompressed *self, guint column, const CpMatrix *rung);
