/* What the choices of a relaxed MDP earn, last and leak, for a question about a reward. */
#pragma once

#include "core/model/step.h"
#include "core/synth/class/problem.h"

/* One action between two of the question's cuts. */
typedef struct {
    CpStepWorth worth;
    guint n_outcomes;
    fmpq *exact;  /* of each outcome, its probability times the survival; and then the leak */
    double *odds; /* those, rounded */
} CpTariff;

typedef struct {
    fmpq_t earning, duration;
} CpPrice;

typedef struct {
    const CpProblem *problem;
    GArray *of_choice; /* CpPrice; choices past its end are free and instant */
    GHashTable *tariffs;
    gboolean is_unbounded; /* some far stretch pays the player without limit, and its price is only a guess */
    gboolean fits_doubles;
    double longest_step,
        highest_rate; /* of any action: its duration, and the size of earning over duration */
} CpPrices;

CpPrices *cp_prices_new(const CpProblem *problem);
void cp_prices_free(CpPrices *prices);

/* Adds a share of an action, or with CP_NO_INDEX of staying for want of one, to a choice. It is priced as
 * suits the player best among the counter values from `from` to `to` (NULL for no end), which no cut divides.
 */
const CpTariff *cp_prices_add(CpPrices *prices, guint choice, double share, guint state, guint action,
                              const fmpz_t from, const fmpz *to);

/* NULL for a choice that is free and instant. */
const CpPrice *cp_price_of(const CpPrices *prices, guint choice);

void cp_fmpq_set_double(fmpq_t fraction, double number);
