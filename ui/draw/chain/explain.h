/* What the parts of a chain mean, in sentences. Each function returns plain text for g_free(). */
#pragma once

#include "ui/draw/chain/diagram.h"

/* A heading and some lines of explanation. */
char *cp_chain_explain_configuration(const CpChainDiagram *diagram, CpChainScope scope,
                                     CpConfiguration configuration);
char *cp_chain_explain_jump(const CpChain *chain, const CpJump *jump);
/* For a jump that stands for all those into one lane of some columns. */
char *cp_chain_explain_jumps_into(const CpChain *chain, const CpJump *sum, guint first, guint last);
char *cp_chain_explain_band(const CpChainDiagram *diagram, guint band);
char *cp_chain_explain_piece(const CpChain *chain, guint piece);

/* How much the picture holds and how much it stands for; and what an arrow is. */
char *cp_chain_summary(const CpChainDiagram *diagram, CpChainScope scope);
char *cp_chain_lesson(const CpChainDiagram *diagram, CpChainScope scope, gboolean has_overview);
