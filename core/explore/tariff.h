/* What a simulated step earns, in floating point. Each amount is worked out exactly and only then rounded, so
 * that a reward such as counter - 10^18 keeps its digits. Long doubles hold the fourth power of any counter.
 */
#pragma once

#include "core/base/decimal.h"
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

long double cp_rough_of_fraction(const fmpq_t number);
/* To a double's digits, at any exponent. */
void cp_rough_to_float(arf_t result, long double number);
/* Six digits, "inf" or "-inf"; NULL for what is not a number. */
char *cp_rough_text(long double number, CpRounding rounding);
char *cp_rough_near(long double number);
