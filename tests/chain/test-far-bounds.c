/* Every measure on random models with no bound, as the limit of models with one, which test-oracle.c checks
 * exactly. With -m thorough it runs 50 times as many, from the seed that --seed gives. */
#include "core/chain/solve/evaluate.h"
#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"

enum {
    DIGITS = 15,
    PRECISION = 200,
    CLOSE_BITS = 36, /* what is left at the bounds below is under 10^-15, times a constant of the model */
    HUGE_BITS = 24,
};

static void evaluate(CpValue *value, const CpModel *model, const CpQuestion *question)
{
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GError) error = NULL;
    cp_evaluate(value, model, question, strategy, DIGITS, NULL, &error);
    g_assert_no_error(error);
}

static gboolean is_close(const arb_t a, const arb_t b)
{
    cp_auto_arb(slack);
    cp_auto_arb(wide);
    arb_abs(slack, a);
    arb_add_ui(slack, slack, 1, PRECISION);
    arb_mul_2exp_si(slack, slack, -CLOSE_BITS);
    arb_set(wide, a);
    arb_add_error(wide, slack);
    return arb_is_finite(wide) && arb_contains(wide, b);
}

/* The average is the limit of the discounted total over that of the time. A far bound alone would not do: a
 * play that rises for ever would end there, or come back from it. */
static void approach_average(CpValue *value, const CpModel *model, CpQuestion *question, guint exponent)
{
    cp_auto_fmpq(rate);
    fmpq_set_si(rate, 1, 10);
    fmpq_pow_si(rate, rate, exponent - 4);
    question->measure = CP_MEASURE_TOTAL;
    question->is_discounted = TRUE;
    fmpq_set(question->discount, rate);
    if (!model->is_continuous) {
        fmpq_one(question->discount);
        fmpq_sub(question->discount, question->discount, rate);
    }
    evaluate(value, model, question);
    value->is_exact = FALSE;
    arb_div_fmpz(value->ball, value->ball, fmpq_denref(rate), PRECISION);
}

/* The bound cuts the sum short, and is no failure to reach the goal unless plays keep meeting it. */
static void approach_until(CpValue *value, const CpModel *model, CpQuestion *question)
{
    g_autoptr(CpQuestion) miss = cp_question_copy(question);
    miss->measure = CP_MEASURE_AVOID;
    g_clear_pointer(&miss->reward, cp_reward_unref);
    evaluate(value, model, miss);
    if (arf_cmpabs_2exp_si(arb_midref(value->ball), -80) > 0) {
        cp_value_forget(value, CP_RANGE_NON_NEGATIVE);
        cp_value_set_infinite(value, 1);
        return;
    }
    cp_event_add(question->goal, NULL, model->bound, NULL);
    evaluate(value, model, question);
}

static void approach(CpValue *value, const char *text, RandomMeasure measure, guint exponent)
{
    g_autofree char *bounded = g_strdup_printf("%sbound 10^%u\n", text, exponent);
    g_autoptr(CpModel) model = fixture_model(bounded);
    g_autoptr(CpQuestion) question = cp_question_copy(model->asked);
    if (measure == RANDOM_AVERAGE)
        approach_average(value, model, question, exponent);
    else if (measure == RANDOM_TOTAL_UNTIL)
        approach_until(value, model, question);
    else
        evaluate(value, model, question);
}

/* A finite value is close to both. An infinite one is infinite in both, or grows by a huge factor. */
static gboolean is_limit(const CpValue *value, const CpValue *far, const CpValue *farther)
{
    const int sign = cp_value_infinity(value);
    if (sign == 0)
        return is_close(value->ball, far->ball) && is_close(value->ball, farther->ball);
    if (cp_value_infinity(farther) != 0)
        return cp_value_infinity(farther) == sign;
    cp_auto_arb(ratio);
    arb_div(ratio, farther->ball, far->ball, PRECISION);
    return arf_sgn(arb_midref(farther->ball)) == sign && arb_is_positive(ratio) &&
           arf_cmp_2exp_si(arb_midref(ratio), HUGE_BITS) > 0;
}

static void test_measure(gconstpointer data)
{
    const RandomMeasure measure = GPOINTER_TO_UINT(data);
    g_autoptr(GRand) rand = g_rand_new_with_seed(g_test_thorough() ? (guint32)g_test_rand_int() : measure);
    guint n_infinite = 0;
    for (guint round = 0; round < (g_test_thorough() ? 2500 : 50); round++) {
        const RandomShape shape = {.max_states = round % 4 == 0 ? 3 : 2,
                                   .max_update = round % 5 == 0 ? 2 : 1,
                                   .guards = round % 3 == 0,
                                   .mixes = round % 7 < 2,
                                   .repeats = round % 2 == 1};
        g_autofree char *text = random_question_text(rand, &shape, measure);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autoptr(GError) error = NULL;
        cp_auto_value(value);
        cp_auto_value(far);
        cp_auto_value(farther);
        const gboolean is_done = cp_evaluate(&value, model, model->asked, strategy, DIGITS, NULL, &error);
        approach(&far, text, measure, 40);
        approach(&farther, text, measure, 60);
        n_infinite += cp_value_infinity(&value) != 0;
        /* Gains and payments may cancel exactly where no fraction shows it, and 0 has no digits to find. */
        const gboolean may_lack_digits = measure == RANDOM_AVERAGE && arb_contains_zero(value.ball);
        if (((is_done && cp_value_has_digits(&value, DIGITS)) || may_lack_digits) &&
            is_limit(&value, &far, &farther))
            continue;
        g_autofree char *found = cp_value_text(&value, DIGITS);
        g_autofree char *first = cp_value_text(&far, DIGITS);
        g_autofree char *second = cp_value_text(&farther, DIGITS);
        g_test_message("%s (%s) is not the limit of %s and %s in\n%s", found,
                       is_done ? "done" : error->message, first, second, text);
        g_test_fail();
    }
    g_test_message("%u values were infinite", n_infinite);
    g_assert_cmpint(n_infinite > 0, ==,
                    measure == RANDOM_TOTAL || measure == RANDOM_TOTAL_UNTIL || measure == RANDOM_AVERAGE);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    static const char *const paths[N_RANDOM_MEASURES] = {"/far-bounds/reach",    "/far-bounds/avoid",
                                                         "/far-bounds/total",    "/far-bounds/until",
                                                         "/far-bounds/discount", "/far-bounds/average"};
    for (guint measure = 0; measure < N_RANDOM_MEASURES; measure++)
        g_test_add_data_func(paths[measure], GUINT_TO_POINTER(measure), test_measure);
    return g_test_run();
}
