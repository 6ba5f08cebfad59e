/* The states that `init ... endinit` admits, where it does not simply give each variable a value. */
#pragma once

#include "core/exchange/prism/language/program.h"

/* Gives the program its starts, and the variables their first values; or the context fails. */
void cp_prism_list_starts(CpPrismContext *context, CpPrismProgram *program, const CpPrismExpr *condition);
