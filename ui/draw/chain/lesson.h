/* How a compressed chain comes about, in stages: what each does to this chain, and the sentence that says so.
 */
#pragma once

#include "core/chain/compressed/compressed.h"

typedef enum {
    CP_STAGE_PARTITION,
    CP_STAGE_ISOLATE,
    CP_STAGE_REFINE,
    CP_STAGE_JUMPS,
    CP_STAGE_CHAIN, /* the result */
} CpChainStage;

typedef struct {
    guint start_band;   /* CP_NO_INDEX where the play starts at an end */
    guint cut_piece;    /* the first after the cut that Isolate makes; CP_NO_INDEX where it makes none */
    guint *first_piece; /* of each band, and one past the last */
    guint piece;        /* the one that keeps the most columns; CP_NO_INDEX where all are open */
    guint first_column, n_columns; /* of that piece */
} CpChainLesson;

CpChainLesson *cp_chain_lesson_new(const CpChain *chain);
void cp_chain_lesson_free(CpChainLesson *lesson);

/* "Partition"; and in lower case, for a `view` line or an option. FALSE for a word that names none. */
const char *cp_chain_stage_title(CpChainStage stage);
gboolean cp_chain_stage_from_name(CpChainStage *stage, const char *name);

/* For g_free(). It takes a stage before the last. */
char *cp_chain_stage_sentence(const CpChainLesson *lesson, const CpChain *chain, CpChainStage stage);
