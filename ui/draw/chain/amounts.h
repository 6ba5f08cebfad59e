/* A chain's probabilities, times and values in a few characters. Labels are plain text for g_free(). */
#pragma once

#include "ui/draw/chain/overview.h"

/* A short fraction, a rounded decimal, or "?" where no digit is known. */
char *cp_chain_amount_label(const CpValue *value, guint digits);
/* "≤0.36". */
char *cp_chain_bound_label(const CpValue *value);
/* Whether both ends do; "0.5" and "0.5000" are alike. */
gboolean cp_chain_round_alike(const CpSpread *spread, guint digits);
/* One label where all its numbers round alike, and else "0.41–0.59". */
char *cp_chain_spread_label(const CpSpread *spread, guint digits);
/* Likewise, but never a fraction. */
char *cp_chain_decimal_label(const CpSpread *spread, guint digits);
char *cp_chain_chance_label(const CpJump *jump);
