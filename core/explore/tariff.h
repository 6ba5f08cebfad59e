/* What a simulated step earns, in floating point. Each amount is worked out exactly and only then rounded, so
 * that a reward such as counter - 10^18 keeps its digits. Long doubles hold the fourth power of any counter.
 */
#pragma once

#include "core/model/model.h"

typedef struct {
    long double per_time, once;
    long double rate; /* of the action's rule */
} CpPrice;

typedef struct CpTariff CpTariff;

/* It borrows both. With a NULL reward nothing is earned. */
CpTariff *cp_tariff_new(const CpModel *model, const CpReward *reward);
void cp_tariff_free(CpTariff *tariff);

/* `action` is on offer there, or is CP_NO_INDEX for staying for want of one. */
CpPrice cp_tariff_price(CpTariff *tariff, guint state, guint action, const fmpz_t counter);
