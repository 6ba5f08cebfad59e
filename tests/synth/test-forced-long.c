/* The methods for long counters, forced on bounds that are small enough to list. */
#include "core/chain/solve/evaluate.h"
#include "core/synth/best/best.h"
#include "core/synth/listed/horizon.h"
#include "tests/support/fixtures.h"
#include "tests/support/optimum.h"
#include "tests/support/random-model.h"

enum {
    PROVED_PERCENT = 90,
    MODELS_FOR_A_LOSS = 500,
};

typedef struct {
    guint n_proved;
    guint n_losing; /* of those, the models in which the strategy loses from some other start */
} Tally;

static void get_far_end(arf_t end, const CpValue *value, gboolean upper)
{
    (upper ? cp_value_upper : cp_value_lower)(end, value);
}

/* The limit must not exclude the optimum, nor the strategy pass it. Returns whether it was proved. */
static gboolean check_standing(const CpStanding *standing, const CpValue *optimum, const char *text)
{
    const int sign = standing->maximise ? 1 : -1;
    cp_auto_arf(least);
    cp_auto_arf(most);
    cp_auto_arf(limit);
    cp_auto_arf(sure);
    get_far_end(least, optimum, !standing->maximise);
    get_far_end(most, optimum, standing->maximise);
    get_far_end(limit, &standing->limit, standing->maximise);
    get_far_end(sure, &standing->value, !standing->maximise);
    if (sign * arf_cmp(limit, least) < 0 || sign * arf_cmp(sure, most) > 0)
        g_error("the value is %s and the limit %s, but the optimum is %s, in\n%s",
                cp_value_text(&standing->value, 20), cp_value_text(&standing->limit, 20),
                cp_value_text(optimum, 20), text);
    if (!cp_standing_is_optimal(standing))
        g_test_message("not proved:\n%s", text);
    return cp_standing_is_optimal(standing);
}

/* The proof is from the start alone, but the strategy is meant to be within the gap from any other. */
static gboolean loses_somewhere(const CpStanding *standing, const CpStrategy *best, const char *text)
{
    const CpModel *model = standing->model;
    g_autoptr(GArray) counters = cp_counters_new();
    cp_auto_fmpz(counter);
    for (; fmpz_cmp(counter, model->bound) <= 0; fmpz_add_ui(counter, counter, 1 + fmpz_get_ui(counter) / 12))
        cp_counters_add(counters, counter);
    const gsize n = (gsize)counters->len * model->n_states;
    CpValue *values = cp_value_array_new(2 * n);
    /* Values that cancel to 0 have no digits to compare, and count as a loss. */
    gboolean loses = FALSE;
    for (gsize i = 0; !loses && i < 2; i++)
        loses = !cp_evaluate_at(values + i * n, model, model->asked, i == 0 ? standing->strategy : best,
                                (const fmpz *)counters->data, counters->len, 20, NULL, NULL);
    /* A view of the standing, which owns nothing. */
    CpStanding there = *standing;
    for (gsize i = 0; !loses && i < n; i++) {
        there.value = values[i];
        there.limit = values[n + i];
        loses = !cp_standing_is_optimal(&there);
    }
    if (loses)
        g_test_message("loses from another start:\n%s", text);
    cp_value_array_free(values, 2 * n);
    return loses;
}

static void check_against_fractions(Tally *tally, const CpModel *model, const char *text)
{
    g_autoptr(OracleAnswers) best = oracle_optimum(model, model->asked);
    cp_auto_value(optimum);
    cp_value_forget(&optimum, CP_RANGE_ANY);
    if (best->start->infinity != 0)
        cp_value_set_infinite(&optimum, best->start->infinity);
    else
        cp_value_set_exact(&optimum, best->start->value, 1024);
    g_autoptr(CpStanding) standing =
        cp_best(model, model->asked, &(CpBestOptions){.method = CP_BEST_LONG}, NULL);
    if (standing->strategy != NULL) {
        g_autoptr(OracleAnswers) played = oracle_answer(model, model->asked, standing->strategy);
        g_assert_true(cp_strategy_is_pure(standing->strategy));
        g_assert_true(oracle_agrees(played->start, &standing->value));
    }
    if (!check_standing(standing, &optimum, text))
        return;
    g_autoptr(CpStrategy) strategy = oracle_best_strategy(model, model->asked);
    tally->n_proved++;
    tally->n_losing += loses_somewhere(standing, strategy, text);
}

/* Only these bounds leave stretches long enough for a formula. */
static void check_against_listing(Tally *tally, const CpModel *model, const char *text)
{
    g_autoptr(CpStanding) listed =
        cp_best(model, model->asked, &(CpBestOptions){.method = CP_BEST_LISTED}, NULL);
    g_assert_true(cp_standing_is_optimal(listed));
    g_autoptr(CpStanding) standing =
        cp_best(model, model->asked, &(CpBestOptions){.method = CP_BEST_LONG}, NULL);
    if (!check_standing(standing, &listed->limit, text))
        return;
    tally->n_proved++;
    tally->n_losing += loses_somewhere(standing, listed->strategy, text);
}

/* The windows are narrower than these bounds, so plays do leave them. */
static void test_nearby(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(16);
    for (guint i = 0; i < (g_test_thorough() ? 1500 : 50); i++) {
        const RandomShape shape = {3, 600, .max_update = 1 + i % 7 / 6, .guards = i % 3 == 0};
        const RandomMeasure measure = i % RANDOM_AVERAGE;
        g_autofree char *text = random_question_text(rand, &shape, measure);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStanding) listed =
            cp_best(model, model->asked, &(CpBestOptions){.method = CP_BEST_LISTED}, NULL);
        g_autoptr(CpStanding) nearby =
            cp_best(model, model->asked, &(CpBestOptions){.method = CP_BEST_NEARBY}, NULL);
        const gboolean is_proved = check_standing(nearby, &listed->limit, text);
        g_assert_true(is_proved || measure != RANDOM_DISCOUNTED);
        cp_auto_value(value);
        if (nearby->strategy != NULL &&
            cp_evaluate(&value, model, model->asked, nearby->strategy, 20, NULL, NULL))
            g_assert_true(cp_value_infinity(&value) != 0
                              ? cp_value_infinity(&nearby->value) == cp_value_infinity(&value)
                              : arb_overlaps(value.ball, nearby->value.ball));
    }
}

static char *horizon_text(GRand *rand, const char *measure)
{
    GString *text = g_string_new("ocmdp 2\nbound 2000\nreward r in s0 = 1\nreward r by b when 5.. = 2\n");
    g_string_append_printf(text, "start s0 at %d\n", g_rand_int_range(rand, 1500, 2000));
    g_string_append_printf(text, "question q: %s %s\n", g_rand_boolean(rand) ? "max" : "min", measure);
    for (int i = 0; i < 2 * 4; i++) {
        if (i % 2 == 0)
            g_string_append_printf(text, "state s%d\n", i / 2);
        g_string_append_printf(text, "action s%d %c ->", i / 2, 'a' + i % 2);
        for (int j = 0, n = g_rand_int_range(rand, 1, 4); j < n; j++) {
            const int target = g_rand_int_range(rand, 0, 4);
            g_string_append_printf(text, "%s s%d [%d]", j > 0 ? "," : "", target,
                                   -(g_rand_int_range(rand, 4, 13) / 5));
        }
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

static void test_horizon(void)
{
    static const char *const measures[] = {"total r", "reach s1 when 0", "total r until s3 or * when 0",
                                           "avoid s2 when 0..3", "total r discount 99/100"};
    g_autoptr(GRand) rand = g_rand_new_with_seed(17);
    const guint count = g_test_thorough() ? 500 : 25;
    guint n_proved = 0;
    for (guint i = 0; i < count; i++) {
        g_autofree char *text = horizon_text(rand, measures[i % G_N_ELEMENTS(measures)]);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStanding) listed =
            cp_best(model, model->asked, &(CpBestOptions){.method = CP_BEST_LISTED}, NULL);
        g_autoptr(CpStanding) standing = cp_standing_new(model, model->asked, &(CpBestOptions){0});
        cp_horizon_solve(standing, 2, NULL);
        n_proved += check_standing(standing, &listed->limit, text);
    }
    g_test_message("%u of %u proved", n_proved, count);
    g_assert_cmpuint(2 * n_proved, >, count);
}

static void check_random(void (*check)(Tally *, const CpModel *, const char *), guint max_bound, guint count)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(max_bound);
    Tally tally = {0};
    for (guint i = 0; i < count; i++) {
        const RandomShape shape = {3, max_bound, .max_update = 1 + i % 5 / 4, .guards = i % 7 < 2};
        g_autofree char *text = random_question_text(rand, &shape, i % N_RANDOM_MEASURES);
        g_autoptr(CpModel) model = fixture_model(text);
        check(&tally, model, text);
    }
    g_test_message("%u of %u proved, and %u lose from another start", tally.n_proved, count, tally.n_losing);
    g_assert_cmpuint(100 * tally.n_proved, >=, PROVED_PERCENT * count);
    g_assert_cmpuint(MODELS_FOR_A_LOSS * tally.n_losing, <=, count);
}

static void test_fractions(void)
{
    check_random(check_against_fractions, 10, g_test_thorough() ? 3000 : 180);
}

static void test_listing(void)
{
    check_random(check_against_listing, 400, g_test_thorough() ? 1200 : 60);
}

/* In each, the best from some start that was not asked is to stand still, or not to. */
static void test_standing_still(void)
{
    static const char *const MODELS[] = {
        "ocmdp 2\ncounter k\nbound 8\nstate s\nstate t\naction s a -> s [-1], t [+1]\naction t a -> t\n"
        "action t b -> t [+1], s [-1], s [-1]\nreward r by a = (k-3)^2\nstart s at 1\nquestion q: max total "
        "r\n",
        "ocmdp 2\ncounter k\nfloor stay\nbound 3\nstate s\naction s a -> s [+1]\naction s b -> s, s\n"
        "reward r by a = 1\nreward r by b = k^2/3\nstart s at 2\nquestion q: min total r\n",
        "ocmdp 2\ncounter k\nbound 5 stay\nstate s\nstate t\naction s a -> t [-1]\naction s b -> s\n"
        "reward r in t = 2 - k\nstart s at 2\nquestion q: max average r\n",
    };
    Tally tally = {0};
    for (guint i = 0; i < G_N_ELEMENTS(MODELS); i++) {
        g_autoptr(CpModel) model = fixture_model(MODELS[i]);
        check_against_fractions(&tally, model, MODELS[i]);
    }
    g_assert_cmpuint(tally.n_proved, ==, G_N_ELEMENTS(MODELS));
    g_assert_cmpuint(tally.n_losing, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/forced-long/fractions", test_fractions);
    g_test_add_func("/forced-long/listing", test_listing);
    g_test_add_func("/forced-long/standing-still", test_standing_still);
    g_test_add_func("/forced-long/nearby", test_nearby);
    g_test_add_func("/forced-long/horizon", test_horizon);
    return g_test_run();
}
