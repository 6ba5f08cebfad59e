/* One step of a play, and questions in words. */
#include "core/model/objective.h"
#include "core/model/step.h"
#include "core/model/wording.h"
#include "tests/support/fixtures.h"

#define TWO_STATES "ocmdp 2\nstate s\nstate t\nstart s at 2\n"

static void assert_equals(const fmpq_t number, const char *expression)
{
    cp_auto_fmpq(expected);
    fixture_number(expected, expression);
    g_assert_true(fmpq_equal(number, expected));
}

static void test_landing(void)
{
    g_autoptr(CpModel) model =
        fixture_model(TWO_STATES "bound 9 stay\naction s a -> s [+20]\naction s b -> s [-20]\n"
                                 "action s c -> s [=7]\naction s d -> s [+1]\nquestion q: max total time\n");
    static const int landings[] = {9, 0, 7, 3};
    cp_auto_fmpz(landing);
    for (guint a = 0; a < G_N_ELEMENTS(landings); a++) {
        cp_step_land(landing, model, model->asked->start_counter,
                     model->states[0].actions[a].rules->outcomes);
        g_assert_cmpint(fmpz_get_si(landing), ==, landings[a]);
        g_assert_cmpint(cp_step_has_ended(model, landing), ==, landings[a] == 0);
    }
}

static void test_worth(void)
{
    static const struct {
        const char *time, *measure;
        guint action;
        const char *earning, *duration, *survival;
    } cases[] = {
        {"action s a -> s\n", "total r discount 9/10", 0, "4 + 5", "1", "9/10"},
        {"action s a when 9 -> s\n", "average r", CP_NO_INDEX, "4", "1", "1"},
        {"time continuous\naction s a -> 1: s, 2: t\n", "average r", 0, "4/3 + 5", "1/3", "1"},
        {"time continuous\naction s a -> 1: s, 2: t\n", "total r discount 2", 0, "4/5 + 5", "1/3", "3/5"},
        {"time continuous\naction s a when 9 -> 3: s\n", "total r discount 2", CP_NO_INDEX, "4/3", "1",
         "1/3"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strdup_printf(TWO_STATES "%sreward r = counter^2\nreward r by a once = 5\nreward r in t = 100\n"
                                       "reward r when 3.. = 100\nquestion q: max %s\n",
                            cases[i].time, cases[i].measure);
        g_autoptr(CpModel) model = fixture_model(text);
        g_auto(CpStepWorth) worth;
        cp_step_worth_init(&worth);
        cp_step_worth(&worth, model, model->asked, 0, cases[i].action, model->asked->start_counter);
        cp_auto_fmpq(earning);
        fmpq_poly_evaluate_fmpz(earning, worth.earning, model->asked->start_counter);
        assert_equals(earning, cases[i].earning);
        assert_equals(worth.duration, cases[i].duration);
        assert_equals(worth.survival, cases[i].survival);
    }
}

static void test_cuts(void)
{
    g_autoptr(CpModel) model =
        fixture_model(TWO_STATES "floor stay\nbound 20\naction s a when 4..6 -> s\nreward r when 7..19 = 1\n"
                                 "question q: max total r until t when 0 or * when 12..11\n");
    g_autoptr(GArray) cuts = cp_step_cuts(model, model->asked);
    static const fmpz expected[] = {1, 4, 7};
    g_assert_cmpmem(cuts->data, cuts->len * sizeof(fmpz), expected, sizeof expected);
}

static void test_words(void)
{
    static const struct {
        const char *lines, *words, *heading;
        gboolean is_objective;
    } cases[] = {
        {"objective max terminate *", "the probability of ending at 0 in any state", "probability", TRUE},
        {"bound 10^9\nquestion q: max reach t when 10^9..", "the probability of ending at 10^9 in t",
         "probability", TRUE},
        {"floor stay\nquestion q: max reach * when 0", "the probability of reaching counter = 0",
         "probability", FALSE},
        {"counter jobs\nquestion q: max reach t when 5.. or * when 2..3 before * when 0..1",
         "the probability of reaching t with jobs ≥ 5, or 2 ≤ jobs ≤ 3 before jobs ≤ 1", "probability",
         FALSE},
        {"question q: min avoid t", "the probability of never reaching t", "probability", FALSE},
        {"question q: min total time", "the expected number of steps until the play ends", "expected steps",
         FALSE},
        {"time continuous\nquestion q: min total time until t", "the expected time until reaching t",
         "expected time", FALSE},
        {"reward cost = 1\nquestion q: min total cost discount 0.9",
         "the expected total of cost, discounted by 9/10 at each step", "discounted cost", FALSE},
        {"reward cost = 1\nquestion q: min average cost", "the long-run average of cost", "average cost",
         FALSE},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat(TWO_STATES, cases[i].lines, "\n", NULL);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autofree char *words = cp_question_words(model, model->asked);
        g_autofree char *expected = g_strconcat(cases[i].words, ", from s at 2", NULL);
        g_autofree char *heading = cp_value_heading(model, model->asked);
        g_assert_cmpstr(words, ==, expected);
        g_assert_cmpstr(heading, ==, cases[i].heading);
        g_assert_cmpint(cp_is_objective(model, model->asked), ==, cases[i].is_objective);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/step/landing", test_landing);
    g_test_add_func("/step/worth", test_worth);
    g_test_add_func("/step/cuts", test_cuts);
    g_test_add_func("/step/words", test_words);
    return g_test_run();
}
