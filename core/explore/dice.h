/* Seeded draws from distributions of fractions, with exactly their probabilities. */
#pragma once

#include "core/base/numbers.h"

typedef struct CpDice CpDice;

CpDice *cp_dice_new(guint32 seed);
void cp_dice_free(CpDice *dice);

/* The probabilities lie `stride` bytes apart, as in an array of picks or of outcomes. They sum to 1 and
 * outlive the dice, which know them again by their address. */
guint cp_dice_roll(CpDice *dice, const fmpq *first, gsize stride, guint n_faces);

/* An exponential time of mean 1. It leaves the rolls as they would have been. */
double cp_dice_wait(CpDice *dice);
