/* What the parts of a chain are called, and what they mean. Each function returns plain text for g_free().
 * Counter values are shifted by the counter's offset. */
#pragma once

#include "ui/draw/chain/diagram.h"

char *cp_chain_column_label(const CpChain *chain, guint column);
/* For under that: "start", "bound", the last digits of a rounded label, and so on. NULL for nothing. */
char *cp_chain_column_note(const CpChain *chain, guint column);
/* A state's name, or the steps that a wide update has to go. */
char *cp_chain_lane_label(const CpChain *chain, guint phase);
char *cp_chain_band_label(const CpChain *chain, guint band);
/* What the strategy plays there; NULL where it has no choice. */
char *cp_chain_band_choices(const CpChainDiagram *diagram, guint band);
char *cp_chain_piece_label(const CpChain *chain, guint piece);
/* "+4", "−2⁵⁷". */
char *cp_chain_distance_label(const CpChain *chain, guint from, guint to);
char *cp_chain_jump_label(const CpChain *chain, const CpJump *jump, gboolean names_target);

/* A heading and some lines of explanation. */
char *cp_chain_explain_configuration(const CpChainDiagram *diagram, CpChainScope scope,
                                     CpConfiguration configuration);
char *cp_chain_explain_jump(const CpChain *chain, const CpJump *jump);
char *cp_chain_explain_band(const CpChainDiagram *diagram, guint band);
char *cp_chain_explain_piece(const CpChain *chain, guint piece);

/* How much the picture holds and how much it stands for; and how to read it. */
char *cp_chain_summary(const CpChainDiagram *diagram, CpChainScope scope);
char *cp_chain_legend(const CpChainDiagram *diagram, CpChainScope scope);
