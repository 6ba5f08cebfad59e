/* Two ways to make a process smaller that leave its probabilities and tallies as they are. */
#pragma once

#include "core/chain/process/process.h"

/* Leads every move to the first of the states that behave alike, so that the others drop out of the walk. */
void cp_process_lump(CpProcess *process);

/* Where all updates share a factor, counts only the values that a play from `start` can meet, and sets
 * `start` to its place among them. */
void cp_process_scale(CpProcess *process, fmpz_t start);
