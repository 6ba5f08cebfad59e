#include "core/synth/relax/prices.h"

#include <math.h>

#include "core/question/polynomial.h"

/* Earnings and durations beyond these could overflow or underflow in products of doubles. */
#define SMALLEST_SIZE 1e-60
#define LARGEST_SIZE 1e60

static void tariff_free(gpointer data)
{
    CpTariff *tariff = data;
    cp_step_worth_clear(&tariff->worth);
    _fmpq_vec_clear(tariff->exact, tariff->n_outcomes + 1);
    g_free(tariff->odds);
    g_free(tariff);
}

static void price_clear(gpointer data)
{
    CpPrice *price = data;
    fmpq_clear(price->earning);
    fmpq_clear(price->duration);
}

CpPrices *cp_prices_new(const CpProblem *problem)
{
    CpPrices *prices = g_new(CpPrices, 1);
    *prices = (CpPrices){
        .problem = problem,
        .of_choice = g_array_new(FALSE, FALSE, sizeof(CpPrice)),
        .tariffs = g_hash_table_new_full(NULL, NULL, NULL, tariff_free),
        .fits_doubles = TRUE,
    };
    g_array_set_clear_func(prices->of_choice, price_clear);
    return prices;
}

void cp_prices_free(CpPrices *prices)
{
    g_array_unref(prices->of_choice);
    g_hash_table_unref(prices->tariffs);
    g_free(prices);
}

void cp_fmpq_set_double(fmpq_t fraction, double number)
{
    cp_auto_arf(exact);
    arf_set_d(exact, number);
    arf_get_fmpq(fraction, exact);
}

static double rounded(CpPrices *prices, const fmpq_t fraction)
{
    const double number = cp_nearest_double(fraction);
    prices->fits_doubles &=
        fmpq_is_zero(fraction) || (fabs(number) >= SMALLEST_SIZE && fabs(number) <= LARGEST_SIZE);
    return number;
}

static CpTariff *tariff_new(CpPrices *prices, guint state, guint action, const fmpz_t counter)
{
    const CpModel *model = prices->problem->model;
    const CpRule *rule =
        action != CP_NO_INDEX ? cp_action_rule_at(&model->states[state].actions[action], counter) : NULL;
    CpTariff *tariff = g_new(CpTariff, 1);
    cp_step_worth_init(&tariff->worth);
    cp_step_worth(&tariff->worth, model, prices->problem->question, state, action, counter);
    const guint n = tariff->n_outcomes = rule != NULL ? rule->n_outcomes : 1;
    tariff->exact = _fmpq_vec_init(n + 1);
    tariff->odds = g_new(double, n + 1);
    for (guint i = 0; i <= n; i++) {
        fmpq_set(&tariff->exact[i], tariff->worth.survival);
        if (i == n) {
            fmpq_sub_ui(&tariff->exact[i], &tariff->exact[i], 1);
            fmpq_neg(&tariff->exact[i], &tariff->exact[i]);
        } else if (rule != NULL) {
            fmpq_mul(&tariff->exact[i], &tariff->exact[i], rule->outcomes[i].probability);
        }
        tariff->odds[i] = rounded(prices, &tariff->exact[i]);
    }
    return tariff;
}

static const CpTariff *tariff_at(CpPrices *prices, guint state, guint action, const fmpz_t counter)
{
    const CpProblem *problem = prices->problem;
    const gsize slot = action != CP_NO_INDEX ? problem->first_slot[state] + action : problem->n_slots + state;
    const gsize stretch =
        cp_count_up_to((const fmpz *)problem->cuts->data, sizeof(fmpz), problem->cuts->len, counter);
    gpointer key = GSIZE_TO_POINTER(stretch * (problem->n_slots + problem->n_states) + slot);
    CpTariff *tariff = g_hash_table_lookup(prices->tariffs, key);
    if (tariff == NULL)
        g_hash_table_insert(prices->tariffs, key, tariff = tariff_new(prices, state, action, counter));
    return tariff;
}

/* A polynomial is best at an end of the range, or where its steps change their sign. */
static void best_earning(fmpq_t best, CpPrices *prices, const fmpq_poly_t earning, const fmpz_t from,
                         const fmpz *to)
{
    const int sense = prices->problem->maximise ? 1 : -1;
    const slong degree = fmpq_poly_degree(earning);
    fmpq_poly_evaluate_fmpz(best, earning, from);
    if (degree <= 0 || (to != NULL && fmpz_equal(from, to)))
        return;
    prices->is_unbounded |= to == NULL && fmpz_sgn(fmpq_poly_numref(earning) + degree) == sense;
    cp_auto_fmpq_poly(next);
    cp_auto_fmpq_poly(steps);
    fmpq_poly_set_coeff_ui(next, 0, 1);
    fmpq_poly_set_coeff_ui(next, 1, 1);
    fmpq_poly_compose(steps, earning, next);
    fmpq_poly_sub(steps, steps, earning);
    g_autoptr(GArray) turns = cp_counters_new();
    cp_polynomial_sign_cuts(turns, steps);
    if (to != NULL)
        cp_counters_add(turns, to);
    cp_auto_fmpq(amount);
    for (guint i = 0; i < turns->len; i++) {
        const fmpz *turn = &g_array_index(turns, fmpz, i);
        fmpq_poly_evaluate_fmpz(amount, earning, turn);
        if (fmpz_cmp(turn, from) > 0 && (to == NULL || fmpz_cmp(turn, to) <= 0) &&
            sense * fmpq_cmp(amount, best) > 0)
            fmpq_swap(best, amount);
    }
}

const CpTariff *cp_prices_add(CpPrices *prices, guint choice, double share, guint state, guint action,
                              const fmpz_t from, const fmpz *to)
{
    while (prices->of_choice->len <= choice) {
        CpPrice nothing;
        fmpq_init(nothing.earning);
        fmpq_init(nothing.duration);
        g_array_append_val(prices->of_choice, nothing);
    }
    const CpTariff *tariff = tariff_at(prices, state, action, from);
    CpPrice *price = &g_array_index(prices->of_choice, CpPrice, choice);
    cp_auto_fmpq(earning);
    cp_auto_fmpq(weight);
    best_earning(earning, prices, tariff->worth.earning, from, to);
    cp_fmpq_set_double(weight, share);
    fmpq_addmul(price->earning, earning, weight);
    fmpq_addmul(price->duration, tariff->worth.duration, weight);
    const double duration = rounded(prices, tariff->worth.duration);
    prices->longest_step = MAX(prices->longest_step, duration);
    prices->highest_rate = fmax(prices->highest_rate, fabs(rounded(prices, earning)) / duration);
    return tariff;
}

const CpPrice *cp_price_of(const CpPrices *prices, guint choice)
{
    const CpPrice *price = prices != NULL && choice < prices->of_choice->len
                               ? &g_array_index(prices->of_choice, CpPrice, choice)
                               : NULL;
    return price != NULL && !fmpq_is_zero(price->duration) ? price : NULL;
}
