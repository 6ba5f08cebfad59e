/* What the parts of a chain are called. Each function returns plain text for g_free().
 * Counter values are shifted by the counter's offset. */
#pragma once

#include "ui/draw/chain/diagram.h"

char *cp_chain_column_label(const CpChain *chain, guint column);
/* For under that: "start", "bound", the last digits of a rounded label, and so on. NULL for nothing. */
char *cp_chain_column_note(const CpChain *chain, guint column);
/* A state's name, "all", or the steps that a wide update has to go. */
char *cp_chain_lane_label(const CpChain *chain, guint phase);
char *cp_chain_short_range(const CpChain *chain, const fmpz_t from, const fmpz *to);
char *cp_chain_band_label(const CpChain *chain, guint band);
/* What the strategy plays there; NULL where it has no choice. */
char *cp_chain_band_choices(const CpChainDiagram *diagram, guint band);
char *cp_chain_piece_label(const CpChain *chain, guint piece);
/* "+4", "−2⁵⁷". */
char *cp_chain_distance_label(const CpChain *chain, guint from, guint to);
char *cp_chain_jump_label(const CpChain *chain, const CpJump *jump, gboolean names_target);
typedef enum {
    CP_RUN_IN_FULL, /* "59 doubling jumps cover 2⁵⁹−1 ≈ 5.76×10¹⁷ values" */
    CP_RUN_EXACTLY, /* without the rounded number */
    CP_RUN_BRIEFLY, /* just the jumps */
} CpRunWording;

char *cp_chain_run_label(const CpChain *chain, const CpChainRun *run, CpRunWording wording);

/* Of the counter: "101" or "infinitely many". */
char *cp_chain_count_of_values(const CpChain *chain);
/* "the updates are wide": it follows "as". Not for g_free(). */
const char *cp_chain_plain_cause(const CpChain *chain);
/* What compression saves, in a few words. */
char *cp_chain_saving(const CpChain *chain, const CpChainExtent *extent);

/* Never rounded. `to` is NULL for no end. */
char *cp_chain_exact_range(const CpChain *chain, const fmpz_t from, const fmpz *to);
char *cp_chain_exact_counter(const CpChain *chain, guint column);
