#include <string.h>

#include "core/model/choices.h"
#include "tests/support/fixtures.h"

/* Six lines. */
#define COIN                                                                                                 \
    "ocmdp 1\nstate q\naction q a [-1] -> q\naction q b [+1] -> q\nstart q at 1\nobjective max terminate "   \
    "*\n"

static void assert_outcome(const CpOutcome *outcome, guint target, int update, const char *probability)
{
    g_autofree char *text = cp_fmpq_text(outcome->probability);
    g_assert_cmpuint(outcome->target, ==, target);
    g_assert_cmpint(outcome->update, ==, update);
    g_assert_cmpstr(text, ==, probability);
}

static void test_outcomes(void)
{
    g_autoptr(CpModel) model =
        fixture_model(COIN "action r c -> 0: q [5], 1/4: r [2], q, r [1 + 1], r [-10^4]\nstate r\n");
    const CpRule *rule = model->states[1].actions[0].rules;
    g_assert_cmpuint(rule->n_outcomes, ==, 3);
    assert_outcome(&rule->outcomes[0], 1, 2, "1/2");
    assert_outcome(&rule->outcomes[1], 0, 0, "1/4");
    assert_outcome(&rule->outcomes[2], 1, -10000, "1/4");
}

static void test_guard_cuts(void)
{
    g_autoptr(CpModel) model =
        fixture_model(COIN "bound 20\naction q c when 7..19 -> q\naction q c when 0..3 -> q\n"
                           "action q c when 5..4 -> q\naction q d when 4 -> q\n");
    static const slong cuts[] = {4, 5, 7};
    g_assert_cmpuint(model->n_guard_cuts, ==, G_N_ELEMENTS(cuts));
    for (guint i = 0; i < G_N_ELEMENTS(cuts); i++)
        g_assert_cmpint(fmpz_get_si(model->guard_cuts + i), ==, cuts[i]);
    g_assert_cmpuint(cp_faults_count(model->faults), ==, 0);
}

static void test_partitions(void)
{
    static const char *const rows[][3] = {
        {"inf", "1..0, 1..7, 8..7, 8..", "1..7, 8.."},
        {"inf", "1, 2..3 repeat from 2", "1, 2..3 repeat from 2"},
        {"inf", "1..10^18-1, 10^18..10^100-1, 10^100..", "1..10^18-1, 10^18..10^100-1, 10^100.."},
        {"5", "1..2, 3..4", "1..2, 3.."},
        {"5", "1..7, 8..3, 4..", "1.."},
        {"5", "1..2, 3..9 repeat from 3", "1..2, 3.."},
        {"5", "1..2, 3..4 repeat from 1", "1..2, 3..4 repeat from 1"},
        {"1", "1..", "1.."},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *text = g_strdup_printf(COIN "bound %s\npartition %s\n", rows[i][0], rows[i][1]);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autofree char *found = cp_partition_text(model->partition);
        g_assert_cmpstr(found, ==, rows[i][2]);
    }
}

static void test_faults(void)
{
    static const struct {
        const char *text;
        CpSeverity severity;
        guint line, column;
        const char *cause;
    } rows[] = {
        {"const a = b\nconst b = 1", CP_FAULT_ERROR, 7, 11, "'b' has no value"},
        {"const a = 1\nconst a = 1", CP_FAULT_ERROR, 8, 7, "twice"},
        {"state q", CP_FAULT_ERROR, 7, 7, "twice"},
        {"start q at 2", CP_FAULT_ERROR, 7, 1, "line 5"},
        {"action q c -> 0.06: q, 0.95: q", CP_FAULT_ERROR, 7, 10, "101/100"},
        {"action q c -> 2: q, q", CP_FAULT_ERROR, 7, 10, "sum to 2"},
        {"action q c [1] -> q [1]", CP_FAULT_ERROR, 7, 22, "not both"},
        {"action q c [1/2] -> q", CP_FAULT_ERROR, 7, 13, "integer"},
        {"action q c [10001] -> q", CP_FAULT_ERROR, 7, 13, "limit"},
        {"action q a when 5 -> q", CP_FAULT_ERROR, 7, 10, "at counter 5"},
        {"action Q c -> q", CP_FAULT_ERROR, 7, 8, "'Q'"},
        {"bound 10^100 + 1", CP_FAULT_ERROR, 7, 7, "limit"},
        {"bound 0", CP_FAULT_ERROR, 7, 7, "at least 1"},
        {"partition 1..3, 3..", CP_FAULT_ERROR, 7, 17, "overlaps"},
        {"partition 1..3", CP_FAULT_ERROR, 7, 1, "from 4 on"},
        {"1..: q -> a", CP_FAULT_ERROR, 7, 1, "no strategy"},
        {"strategy s\n0..: q -> a", CP_FAULT_STRATEGY, 8, 1, "start it at 1"},
        {"strategy s\n1..inf: q -> a", CP_FAULT_STRATEGY, 8, 4, "nothing after its dots"},
        {"strategy s\n1..:", CP_FAULT_STRATEGY, 8, 1, "'q' has a choice"},
        {"strategy s\n1..: q -> z", CP_FAULT_STRATEGY, 8, 11, "'z'"},
        {"strategy s\n1..: q -> a; q -> a", CP_FAULT_STRATEGY, 8, 14, "twice"},
        {"strategy s\n1..: q -> 1/3: a, 1/3: b", CP_FAULT_STRATEGY, 8, 6, "2/3"},
        {"strategy s\n1..: q -> a\n5..: q -> a", CP_FAULT_STRATEGY, 9, 1, "no end"},
        {"strategy s\n1..2: q -> a\nrepeat from 2", CP_FAULT_STRATEGY, 9, 13, "no interval starts at 2"},
        {"strategy s\n1..: q -> a\nstrategy s\n1..: q -> a", CP_FAULT_STRATEGY, 9, 10, "two strategies"},
        {"action q c when 1..9 -> q\nstrategy s\n1: q -> c\nrepeat from 1", CP_FAULT_STRATEGY, 9, 9,
         "not offered"},
        {"use s", CP_FAULT_STRATEGY, 7, 5, "no strategy 's'"},
        {"bound 1", CP_FAULT_WARNING, 5, 12, "ended already"},
        {"threshold 50", CP_FAULT_WARNING, 7, 11, "between 0 and 1"},
        {"state r\naction r c when 1..4 -> q", CP_FAULT_WARNING, 7, 7, "at counter 5"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *text = g_strconcat(COIN, rows[i].text, NULL);
        g_autoptr(CpModel) model = fixture_compile(text);
        g_assert_cmpuint(cp_faults_count(model->faults), ==, 1);
        const CpFault *fault = cp_faults_get(model->faults, 0);
        g_test_message("%u:%u: %s", fault->line, fault->column, fault->message);
        g_assert_nonnull(strstr(fault->message, rows[i].cause));
        g_assert_cmpint(fault->severity, ==, rows[i].severity);
        g_assert_cmpuint(fault->line, ==, rows[i].line);
        g_assert_cmpuint(fault->column, ==, rows[i].column);
        g_assert_cmpuint(fault->line_id, ==, cp_document_line(model->document, fault->line - 1)->id);
    }
}

static void test_drawing_in_progress(void)
{
    g_autoptr(CpModel) model = fixture_compile("ocmdp 1\nstate q\naction q a -> 1/3: q\n");
    g_assert_false(cp_model_is_sound(model));
    g_assert_cmpuint(model->asked->start_state, ==, CP_NO_INDEX);
    assert_outcome(model->states[0].actions[0].rules[0].outcomes, 0, 0, "1/3");
}

static void test_choosing_a_strategy(void)
{
    g_autoptr(CpModel) model = fixture_model(COIN "strategy broken\n2..: q -> a\nuse fine\nstrategy fine\n"
                                                  "1..: q -> 1/4: b, 0: a, 1/4: b, a\n");
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    const CpMix *mix = cp_strategy_mix(strategy, 0, 0);
    g_assert_cmpuint(mix->n_picks, ==, 2);
    g_assert_cmpuint(mix->picks[0].action, ==, 0);
    g_assert_true(fmpq_equal(mix->picks[0].probability, mix->picks[1].probability));

    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpModel) bare = fixture_model(COIN);
    g_assert_null(cp_model_choose_strategy(model, "broken", faults));
    g_assert_null(cp_model_choose_strategy(model, "absent", faults));
    g_assert_null(cp_model_choose_strategy(bare, NULL, faults));
    g_assert_cmpuint(cp_faults_count(faults), ==, 3);
    g_assert_cmpuint(cp_faults_first_error(faults)->line, ==, 8);
}

enum {
    N_ACTIONS = 3,
    HORIZON = 80, /* several periods past the last guard */
};

/* Fills offered[action][counter] to match the document. */
static char *random_guards(GRand *rand, int bound, gboolean offered[N_ACTIONS][HORIZON])
{
    GString *text = g_string_new("ocmdp 1\nstate q\nstart q at 1\nobjective max reach q\n");
    for (int action = 0; action < N_ACTIONS; action++) {
        g_string_append_printf(text, "action q a%d when 3..2 -> q\n", action);
        for (int from = g_rand_int_range(rand, 1, 5); from < HORIZON;) {
            const int to = from > 15 ? HORIZON - 1 : from + g_rand_int_range(rand, 0, 8);
            if (g_rand_int_range(rand, 0, 3) > 0) {
                g_string_append_printf(text, "action q a%d when %d..%.0d -> q\n", action, from,
                                       from > 15 ? 0 : to);
                for (int counter = from; counter <= to; counter++)
                    offered[action][counter] = TRUE;
            }
            from = to + 1;
        }
    }
    if (bound < HORIZON)
        g_string_append_printf(text, "bound %d\n", bound);
    const int first = g_rand_int_range(rand, 1, 5), second = first + g_rand_int_range(rand, 1, 5);
    g_string_append_printf(text, "partition 1..%d, %d..%d", first, first + 1, second);
    if (g_rand_boolean(rand))
        g_string_append_printf(text, ", %d..\n", second + 1);
    else
        g_string_append_printf(text, ", %d repeat from %d\n", second + 1,
                               g_rand_boolean(rand) ? 1 : first + 1);
    return g_string_free(text, FALSE);
}

static void check_cell(const CpModel *model, guint interval, int bound, gboolean offered[N_ACTIONS][HORIZON])
{
    gboolean has_choice = FALSE, expected[N_ACTIONS] = {TRUE, TRUE, TRUE};
    cp_auto_fmpz(counter);
    for (int k = 1; k < bound; k++) {
        fmpz_set_si(counter, k);
        const guint count = offered[0][k] + offered[1][k] + offered[2][k];
        g_assert_cmpuint(cp_state_n_offered(model->states, counter), ==, count);
        g_assert_cmpint(cp_state_has_choice_at(model->states, counter), ==, count >= 2);
        if (count < 2 || cp_partition_locate(model->partition, counter) != interval)
            continue;
        has_choice = TRUE;
        for (int action = 0; action < N_ACTIONS; action++)
            expected[action] &= offered[action][k];
    }
    gboolean allowed[N_ACTIONS];
    const CpCellKind kind = cp_model_cell(allowed, model, model->partition, interval, 0);
    g_assert_cmpint(kind != CP_CELL_NO_CHOICE, ==, has_choice);
    if (has_choice) {
        g_assert_cmpmem(allowed, sizeof allowed, expected, sizeof expected);
        g_assert_cmpint(kind == CP_CELL_OPEN, ==, expected[0] || expected[1] || expected[2]);
    }
}

static void test_cells_match_counting(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(4);
    for (int i = 0; i < 1000; i++) {
        gboolean offered[N_ACTIONS][HORIZON] = {0};
        const int bound = i % 2 == 0 ? HORIZON : g_rand_int_range(rand, 2, 30);
        g_autofree char *text = random_guards(rand, bound, offered);
        g_autoptr(CpModel) model = fixture_model(text);
        for (guint interval = 0; interval < model->partition->n_intervals; interval++)
            check_cell(model, interval, bound, offered);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/model/outcomes", test_outcomes);
    g_test_add_func("/model/guard-cuts", test_guard_cuts);
    g_test_add_func("/model/partitions", test_partitions);
    g_test_add_func("/model/faults", test_faults);
    g_test_add_func("/model/drawing-in-progress", test_drawing_in_progress);
    g_test_add_func("/model/choosing-a-strategy", test_choosing_a_strategy);
    g_test_add_func("/model/cells-match-counting", test_cells_match_counting);
    return g_test_run();
}
