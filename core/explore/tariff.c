#include "core/explore/tariff.h"

#include "core/explore/rough.h"
#include "core/model/choices.h"

enum {
    N_SLOTS = 1 << 12,
};

/* A play keeps returning to the same configurations, and exact polynomials cost more than a step. */
typedef struct {
    gboolean is_filled;
    guint state, action;
    fmpz_t counter;
    CpPrice price;
} Slot;

struct CpTariff {
    const CpModel *model;
    const CpReward *reward;
    Slot slots[N_SLOTS];
};

CpTariff *cp_tariff_new(const CpModel *model, const CpReward *reward)
{
    CpTariff *tariff = g_new0(CpTariff, 1);
    tariff->model = model;
    tariff->reward = reward;
    return tariff;
}

void cp_tariff_free(CpTariff *tariff)
{
    for (guint i = 0; i < N_SLOTS; i++)
        fmpz_clear(tariff->slots[i].counter);
    g_free(tariff);
}

static long double amount_at(const fmpq_poly_t amount, const fmpz_t counter)
{
    cp_auto_fmpq(value);
    fmpq_poly_evaluate_fmpz(value, amount, counter);
    return cp_rough_of_fraction(value);
}

static CpPrice work_out(const CpTariff *tariff, guint state, guint action, const fmpz_t counter)
{
    cp_auto_fmpq_poly(per_time);
    cp_auto_fmpq_poly(once);
    if (tariff->reward)
        cp_reward_at(per_time, once, tariff->reward, state, action, counter);
    const CpRule *rule = action != CP_NO_INDEX
                             ? cp_action_rule_at(&tariff->model->states[state].actions[action], counter)
                             : NULL;
    return (CpPrice){amount_at(per_time, counter), amount_at(once, counter),
                     rule ? cp_rough_of_fraction(rule->rate) : 1};
}

CpPrice cp_tariff_price(CpTariff *tariff, guint state, guint action, const fmpz_t counter)
{
    Slot *slot = &tariff->slots[(fmpz_fdiv_ui(counter, N_SLOTS) + state * 1021UL + action * 317UL) % N_SLOTS];
    if (!slot->is_filled || slot->state != state || slot->action != action ||
        !fmpz_equal(slot->counter, counter)) {
        slot->is_filled = TRUE;
        slot->state = state;
        slot->action = action;
        fmpz_set(slot->counter, counter);
        slot->price = work_out(tariff, state, action, counter);
    }
    return slot->price;
}
