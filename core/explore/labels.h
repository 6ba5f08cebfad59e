/* A model's counter values, intervals and mixes as short labels for axes and read-outs. */
#pragma once

#include "core/model/model.h"
#include "core/text/numbers.h"

/* Both add the counter's offset. The second is never rounded. */
char *cp_counter_label(const CpModel *model, const fmpz_t counter);
char *cp_counter_text(const CpModel *model, const fmpz_t counter);

/* "1…7", "8" or "9…∞", on the interval's first pass. */
char *cp_interval_label(const CpModel *model, const CpPartition *partition, guint interval);
/* "a", or "a 1/3, b 2/3". */
char *cp_mix_label(const CpState *state, const CpMix *mix);

/* The number in [low, high] that ends in the most zeros, a five counting for half. */
void cp_roundest_between(fmpz_t roundest, const fmpz_t low, const fmpz_t high);
