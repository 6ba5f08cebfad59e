/* What the lines of version 2 compile to. */
#include <string.h>

#include "core/model/step.h"
#include "tests/support/fixtures.h"

/* Five lines each. */
#define WALK "ocmdp 2\ncounter k\nstate s\naction s a -> s [+1], s [-1]\nstart s at 1\n"
#define QUEUE "ocmdp 2\ntime continuous\nstate s\nstart s at 1\nquestion q: min average time\n"
#define TOTAL "\nquestion q: min total r"
#define REACH "\nquestion q: max reach *"

static void assert_number(const fmpq_t number, const char *expected)
{
    g_autofree char *text = cp_fmpq_text(number);
    g_assert_cmpstr(text, ==, expected);
}

/* As "1/2 +1, 1/2 =7". */
static void assert_outcomes(const CpModel *model, const char *action, const char *expected)
{
    const CpRule *rule = model->states[0].actions[cp_state_find_action(model->states, action)].rules;
    g_autoptr(GString) text = g_string_new(NULL);
    for (const CpOutcome *outcome = rule->outcomes; outcome < rule->outcomes + rule->n_outcomes; outcome++) {
        g_autofree char *probability = cp_fmpq_text(outcome->probability);
        g_string_append_printf(text, "%s%s ", text->len > 0 ? ", " : "", probability);
        if (outcome->reset == CP_NO_INDEX)
            g_string_append_printf(text, "%+d", outcome->update);
        else
            g_string_append_printf(text, "=%ld", (long)fmpz_get_si(model->reset_values + outcome->reset));
    }
    g_assert_cmpstr(text->str, ==, expected);
}

static void test_resets(void)
{
    g_autoptr(CpModel) model =
        fixture_model(WALK "bound 9\naction s b -> s [=20], s [=-1], s [=9], s [0], 0: s [=5]\n"
                           "action s c [=3] -> s" REACH);
    assert_outcomes(model, "b", "1/2 =9, 1/4 =0, 1/4 +0");
    assert_outcomes(model, "c", "1 =3");
    g_assert_cmpuint(model->n_reset_values, ==, 3);
    g_assert_true(fmpz_equal_si(model->reset_values + 1, 3));
}

static void test_rates(void)
{
    g_autoptr(CpModel) model =
        fixture_model(QUEUE "action s a -> 1: s [+1], 3/2: s [-d] for d in 1..2, 0: s");
    assert_outcomes(model, "a", "1/4 +1, 3/8 -1, 3/8 -2");
    assert_number(model->states[0].actions[0].rules->rate, "4");

    g_autoptr(CpModel) idle = fixture_model(QUEUE "action s a -> 0: s [+1]");
    assert_outcomes(idle, "a", "1 +0");
    assert_number(idle->states[0].actions[0].rules->rate, "1");
}

static void test_families(void)
{
    g_autoptr(CpModel) model = fixture_model(
        WALK "const n = 100\nconst top = 12\n"
             "action s b for n in -1..top when n..top-n -> 1/2: s [n], s [-d] for d in 0..n+1\n"
             "strategy x\n1..2: s -> b(top/12)\n3: s -> \"b(3)\", \"b(top-10)\"\n4..: s -> a" REACH);
    g_assert_cmpuint(model->states[0].n_actions, ==, 15);
    assert_outcomes(model, "b(-1)", "1/2 -1, 1/2 +0");
    assert_outcomes(model, "b(0)", "3/4 +0, 1/4 -1");
    assert_outcomes(model, "b(2)", "1/2 +2, 1/8 +0, 1/8 -1, 1/8 -2, 1/8 -3");
    g_assert_cmpuint(cp_faults_count(model->faults), ==, 0);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_assert_cmpstr(model->states[0].actions[cp_strategy_mix(strategy, 0, 0)->picks->action].name, ==,
                    "b(1)");
    g_assert_cmpuint(cp_strategy_mix(strategy, 1, 0)->n_picks, ==, 2);
}

static void test_held_ends(void)
{
    static const char *const rows[][3] = {
        {"floor stay", "0..2, 3..", "0..2, 3.."},
        {"floor stay", "0, 1..2 repeat from 0", "0, 1..2 repeat from 0"},
        {"floor stay", "1..", NULL},
        {"floor end", "0..", NULL},
        {"bound 5 stay", "1..4", NULL},
        {"bound 5 stay", "1..4, 5", "1..4, 5.."},
        {"bound 5 end", "1..4, 5", "1.."},
        {"bound 5 stay", "1..4, 5 repeat from 1", "1..4, 5 repeat from 1"},
        {"bound 1\nfloor stay", "0", "0.."},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *text = g_strconcat(WALK, rows[i][0], REACH, NULL);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpPartition) partition = cp_model_parse_partition(model, rows[i][1], NULL);
        g_autofree char *spelled = partition != NULL ? cp_partition_text(partition) : NULL;
        g_assert_cmpstr(spelled, ==, rows[i][2]);
    }

    g_autoptr(CpModel) model = fixture_model(
        WALK "floor stay\nbound 5 stay\naction s b when 0 -> s\naction s b when 5.. -> s" REACH);
    g_assert_cmpuint(model->n_guard_cuts, ==, 2);
    cp_auto_fmpz(counter);
    for (guint value = 0; value <= 6; value++, fmpz_add_ui(counter, counter, 1))
        g_assert_cmpint(cp_state_has_choice_at(model->states, counter), ==, value == 0 || value == 5);
}

static void assert_reward(const CpModel *model, guint state, const char *action, ulong at,
                          const char *expected)
{
    cp_auto_fmpq_poly(per_time);
    cp_auto_fmpq_poly(once);
    cp_auto_fmpz(counter);
    fmpz_set_ui(counter, at);
    cp_reward_at(per_time, once, model->asked->reward, state,
                 cp_state_find_action(&model->states[state], action), counter);
    cp_auto_fmpq(value);
    fmpq_poly_evaluate_fmpz(value, per_time, counter);
    g_autofree char *first = cp_fmpq_text(value);
    fmpq_poly_evaluate_fmpz(value, once, counter);
    g_autofree char *second = cp_fmpq_text(value);
    g_autofree char *both = g_strconcat(first, " and ", second, NULL);
    g_assert_cmpstr(both, ==, expected);
}

static void test_rewards(void)
{
    g_autoptr(CpModel) model = fixture_model(WALK "state t\naction s b for i in 1..3 -> t\n"
                                                  "reward r = (k - 1)^2/4*time\n"
                                                  "reward r in t t when 5.. = binomial(counter, 4)\n"
                                                  "reward r by b, b(2) when i.. once = 100*i\n"
                                                  "reward r by * = 1000" TOTAL);
    assert_reward(model, 0, "a", 2, "4001/4 and 0");
    assert_reward(model, 0, "b(2)", 3, "1001 and 200");
    assert_reward(model, 0, "b(3)", 1, "1000 and 0");
    assert_reward(model, 1, "none", 3, "1 and 0");
    assert_reward(model, 1, "none", 7, "44 and 0");
}

static void assert_asked(const char *lines, const char *expected)
{
    g_autofree char *text =
        g_strconcat(WALK "question a: max reach *\nquestion b: max reach *\n", lines, NULL);
    g_autoptr(CpModel) model = fixture_model(text);
    g_assert_cmpstr(model->asked->name, ==, expected);
    g_assert_cmpint(cp_document_find(model->document, model->asked_line)->kind, ==,
                    expected != NULL ? CP_LINE_QUESTION : CP_LINE_OBJECTIVE);
}

static void test_choosing_a_question(void)
{
    assert_asked("", "a");
    assert_asked("objective max reach *", NULL);
    assert_asked("objective max reach nowhere\nask b", "b");

    g_autoptr(CpModel) model = fixture_model(
        "ocmdp 2\nstate s\nreward r = -1\nquestion a: min avoid * when 3 before s from s at 2 threshold 1/2\n"
        "question b: min average r from s at 4 threshold > -2\nquestion c: min total r from s at 1\n"
        "question d: max reach *");
    g_assert_cmpint(model->asked->comparison, ==, CP_AT_MOST);
    const CpQuestion *other = model->questions[cp_model_find_question(model, "b")].question;
    g_assert_cmpint(other->comparison, ==, CP_ABOVE);
    g_assert_true(fmpz_equal_si(other->start_counter, 4));
    assert_contains(model->questions[2].fault->message, "negative");
    assert_contains(model->questions[3].fault->message, "no start");
}

static void test_sums_that_are_not_negative(void)
{
    static const char *const documents[] = {
        WALK "reward r = k - 1" TOTAL,
        WALK "reward r = (2*k - 7)^2 - 1" TOTAL,
        WALK "bound 10^100\nreward r = 10^100 - 1 - k" TOTAL,
        WALK "reward r = -5\nreward r by a once = 5" TOTAL,
        WALK "action s b when 1..4 -> s\nreward r by b = 4 - k" TOTAL,
        WALK "reward r = 9 - k" TOTAL " until * when 10..",
        WALK "reward r = -k" TOTAL " discount 1/2",
    };
    for (guint i = 0; i < G_N_ELEMENTS(documents); i++)
        cp_model_unref(fixture_model(documents[i]));
}

static void test_faults(void)
{
    static const struct {
        const char *text;
        CpSeverity severity;
        guint line, column;
        const char *cause;
    } rows[] = {
        {QUEUE "action s a -> 1: s, -2: s", CP_FAULT_ERROR, 6, 21,
         "a rate cannot be negative, but this is -2"},
        {QUEUE "action s a -> 1: s, s", CP_FAULT_ERROR, 6, 21, "needs a rate"},
        {QUEUE "action s a -> 2-d: s for d in 1..9", CP_FAULT_ERROR, 6, 15, "(where d is 3)"},
        {QUEUE "action s a -> 0: s", CP_FAULT_WARNING, 6, 10, "for ever"},
        {QUEUE "action s a -> 0: s\naction s b when 7 -> 1: s", CP_FAULT_ERROR, 6, 10, "positive rate"},
        {QUEUE "action s a -> 1: s\ntime discrete", CP_FAULT_ERROR, 7, 1, "already"},
        {WALK "action s b for i in 1..9 -> 1/i: s" REACH, CP_FAULT_ERROR, 6, 10, "(where i is 2)"},
        {WALK "action s b for i in 1.. -> s" REACH, CP_FAULT_ERROR, 6, 21, "last index"},
        {WALK "action s b for i in 1..1/2 -> s" REACH, CP_FAULT_ERROR, 6, 24, "integer"},
        {WALK "action s b for i in 1..10^18 -> s" REACH, CP_FAULT_ERROR, 6, 21, "10^6 outcomes"},
        {WALK "action s b -> s for i in 0..10^6" REACH, CP_FAULT_ERROR, 6, 26, "10^6 outcomes"},
        {WALK "action s b for i in 1..10^6 -> s, s" REACH, CP_FAULT_ERROR, 6, 21, "10^6 outcomes"},
        {WALK "action s b for i in 1..2000 -> s for j in 1..i" REACH, CP_FAULT_ERROR, 6, 21, "10^6 outcomes"},
        {WALK "action s b for i in 1..3 -> s\naction s b for i in 3..4 -> s" REACH, CP_FAULT_ERROR, 7, 10,
         "'b(3)'"},
        {WALK "action s b for i in 1..3 -> s\nstrategy x\n1..: s -> b" REACH, CP_FAULT_STRATEGY, 8, 11,
         "family"},
        {WALK "bound inf stay" REACH, CP_FAULT_ERROR, 6, 7, "no bound"},
        {WALK "reward r = k^5" TOTAL, CP_FAULT_ERROR, 6, 13, "degree above 4"},
        {WALK "reward r = k^2*k^3" TOTAL, CP_FAULT_ERROR, 6, 15, "degree above 4"},
        {WALK "reward r = 1/k" TOTAL, CP_FAULT_ERROR, 6, 13, "no polynomial"},
        {WALK "reward r = 2^k" TOTAL, CP_FAULT_ERROR, 6, 13, "no polynomial"},
        {WALK "reward r = min(k, 3)" TOTAL, CP_FAULT_ERROR, 6, 12, "no polynomial"},
        {WALK "reward r = k^5" REACH, CP_FAULT_QUESTION, 6, 13, "degree above 4"},
        {WALK "reward r = k\nconst k = 1" TOTAL, CP_FAULT_ERROR, 6, 12, "both the counter"},
        {WALK "reward r once = 1" TOTAL, CP_FAULT_ERROR, 6, 10, "'by'"},
        {WALK "reward r by z = 1" TOTAL, CP_FAULT_ERROR, 6, 13, "'z'"},
        {WALK "reward time = 2" REACH, CP_FAULT_QUESTION, 6, 8, "built in"},
        {WALK "reward r = 1\nreward r = 10^90 - k" TOTAL, CP_FAULT_ERROR, 7, 12, "at counter 10^90+2"},
        {WALK "reward r = (k - 10^200)^2 - 1" TOTAL, CP_FAULT_ERROR, 6, 12, "past 10^100"},
        {WALK "reward r = k - 1\nfloor stay" TOTAL, CP_FAULT_ERROR, 6, 12, "at counter 0"},
        {WALK "reward r = 8 - k\nbound 9 stay" TOTAL, CP_FAULT_ERROR, 6, 12, "at counter 9"},
        {WALK "reward r = -1\nreward r when 1..4 = 1\nreward r when 6.. = 1" TOTAL, CP_FAULT_ERROR, 6, 12,
         "at counter 5"},
        {WALK "reward r = -1" REACH "\nquestion t: min total r", CP_FAULT_QUESTION, 6, 12, "question 't'"},
        {WALK "question q: min total r", CP_FAULT_ERROR, 6, 23, "no reward 'r'"},
        {WALK "question q: min total time discount 1", CP_FAULT_ERROR, 6, 37, "between 0 and 1"},
        {QUEUE "action s a -> 1: s\nquestion d: min total time discount 0", CP_FAULT_QUESTION, 7, 37,
         "above 0"},
        {WALK "question q: max reach t", CP_FAULT_ERROR, 6, 23, "no state 't'"},
        {WALK "question q: max reach * from s at 0", CP_FAULT_WARNING, 6, 35, "ended already"},
        {WALK "question q: max reach *" REACH, CP_FAULT_ERROR, 7, 10, "two questions"},
        {WALK "ask z" REACH, CP_FAULT_ERROR, 6, 5, "has 'q'"},
        {WALK "threshold 1/2" REACH, CP_FAULT_WARNING, 6, 1, "'objective'"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_test_message("%s", rows[i].cause);
        g_autoptr(CpModel) model = fixture_compile(rows[i].text);
        g_assert_cmpuint(cp_faults_count(model->faults), ==, 1);
        const CpFault *fault = cp_faults_get(model->faults, 0);
        assert_contains(fault->message, rows[i].cause);
        g_assert_cmpint(fault->severity, ==, rows[i].severity);
        g_assert_cmpuint(fault->line, ==, rows[i].line);
        g_assert_cmpuint(fault->column, ==, rows[i].column);
    }
}

static void assert_first_error(const char *text, const char *cause)
{
    g_autoptr(CpModel) model = fixture_compile(text);
    assert_contains(cp_faults_first_error(model->faults)->message, cause);
}

static void test_plays_that_stay(void)
{
    assert_first_error(WALK "state t\nreward r in t = -1" TOTAL, "negative in 't' at counter 1");
    assert_first_error(QUEUE "action s a -> 0: s\nreward r by a once = 1\nquestion t: min total r\nask t",
                       "'once' cannot pay");
}

static void test_stopped(void)
{
    g_autoptr(CpDocument) document =
        fixture_document(WALK "action s b for i in 1..10^5 -> s\nreward r = 1" TOTAL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_autoptr(CpModel) model = cp_model_compile(document, &(CpControl){.cancellable = cancellable});
    assert_contains(cp_faults_first_error(model->faults)->message, "stopped");
    g_assert_nonnull(model->asked);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/model-2/resets", test_resets);
    g_test_add_func("/model-2/rates", test_rates);
    g_test_add_func("/model-2/families", test_families);
    g_test_add_func("/model-2/held-ends", test_held_ends);
    g_test_add_func("/model-2/rewards", test_rewards);
    g_test_add_func("/model-2/choosing-a-question", test_choosing_a_question);
    g_test_add_func("/model-2/sums-that-are-not-negative", test_sums_that_are_not_negative);
    g_test_add_func("/model-2/faults", test_faults);
    g_test_add_func("/model-2/plays-that-stay", test_plays_that_stay);
    g_test_add_func("/model-2/stopped", test_stopped);
    return g_test_run();
}
