/* The best of all strategies of models that can be listed, against exact policy iteration. */
#include "core/chain/solve/evaluate.h"
#include "core/model/step.h"
#include "core/synth/best/bans.h"
#include "core/synth/listed/listed.h"
#include "core/synth/listed/rows.h"
#include "core/synth/search/synth.h"
#include "tests/support/fixtures.h"
#include "tests/support/optimum.h"
#include "tests/support/random-model.h"

static const CpBestOptions LISTED = {.method = CP_BEST_LISTED};

static void check_value(const OracleAnswer *answer, const CpValue *value, const char *text)
{
    if (!oracle_agrees(answer, value))
        g_error("%s is not %s in\n%s", cp_value_text(value, 30), oracle_text(answer), text);
}

static void check_best_everywhere(const CpModel *model, const CpStrategy *strategy,
                                  const OracleAnswers *optimum, const char *text)
{
    g_assert_true(cp_strategy_is_pure(strategy));
    for (guint row = 0; row < strategy->partition->n_intervals; row++) {
        for (guint state = 0; state < model->n_states; state++) {
            const CpMix *mix = cp_strategy_mix(strategy, row, state);
            g_assert_cmpint(mix->n_picks, ==,
                            cp_model_cell_has_choice(model, strategy->partition, row, state));
            g_assert_true(mix->n_picks == 0 ||
                          cp_model_cell_allows(model, strategy->partition, row, state, mix->picks->action));
        }
    }
    g_autoptr(OracleAnswers) played = oracle_answer(model, model->asked, strategy);
    for (guint node = 0; node < optimum->count; node++)
        if (oracle_compare(&played->all[node], &optimum->all[node]) != 0)
            g_error("node %u gets %s, not %s, in\n%s", node, oracle_text(&played->all[node]),
                    oracle_text(&optimum->all[node]), text);
}

/* With no fractions, every value and choice rests on the balls. */
static void check_balls(const CpModel *model, const OracleAnswers *optimum, const char *text)
{
    g_auto(CpExtent) extent;
    cp_extent_find(&extent, model, model->asked, NULL, NULL);
    g_autoptr(CpListing) listing = cp_extent_list(&extent, model, model->asked, NULL, NULL);
    listing->goal.bits = 70;
    g_autoptr(CpFiniteSolution) solution = cp_finite_solve(listing->finite, &listing->goal, NULL, NULL);
    cp_auto_value(value);
    for (guint node = 0; node < optimum->count; node++) {
        cp_finite_value(&value, solution, node);
        check_value(&optimum->all[node], &value, text);
        if (!cp_value_has_digits(&value, 15) && !fmpq_is_zero(optimum->all[node].value))
            g_error("node %u lacks digits in\n%s", node, text);
    }
    g_autoptr(CpStrategy) strict = cp_listing_strict_strategy(listing, solution, NULL);
    g_autoptr(CpStrategy) merged = cp_listing_strategy(listing, solution, NULL);
    check_best_everywhere(model, strict, optimum, text);
    check_best_everywhere(model, merged, optimum, text);
}

static void check_reasons(const CpModel *model, const CpStrategy *best, const OracleAnswers *optimum,
                          const char *text)
{
    const guint n_counters = optimum->count / model->n_states;
    fmpz *counters = _fmpz_vec_init(n_counters);
    for (guint i = 0; i < n_counters; i++)
        fmpz_set_ui(counters + i, i);
    g_autoptr(CpReasons) listed =
        cp_best_reasons(model, model->asked, best, TRUE, counters, n_counters, 15, NULL, NULL);
    g_autoptr(CpReasons) ahead =
        cp_reasons_of_strategy(model, model->asked, best, counters, n_counters, 15, NULL, NULL);
    _fmpz_vec_clear(counters, n_counters);
    for (guint node = 0; node < optimum->count; node++) {
        const CpReason *reason = &listed->at[node];
        check_value(&optimum->all[node], &reason->value, text);
        g_assert_true(reason->is_optimal && reason->ties_are_exact);
        guint n_tied = 0;
        for (guint i = 0; i < reason->n_actions; i++) {
            const CpActionReason *offered = &reason->actions[i];
            n_tied += offered->is_tied;
            if (offered->is_tied)
                check_value(&optimum->all[node], &offered->value, text);
            if (ahead == NULL)
                continue;
            const CpActionReason *other = &ahead->at[node].actions[i];
            g_assert_cmpint(cp_value_infinity(&offered->value), ==, cp_value_infinity(&other->value));
            g_assert_true(cp_value_infinity(&other->value) != 0 ||
                          arb_overlaps(offered->value.ball, other->value.ball));
            g_assert_true(!offered->is_tied || other->is_tied);
        }
        g_assert_true(reason->n_actions == 0 || n_tied > 0);
    }
}

/* At the optimum itself, only the comparison decides. */
static void check_ties(const CpModel *model, const OracleAnswer *optimum)
{
    for (CpComparison comparison = CP_AT_LEAST; comparison <= CP_BELOW && optimum->infinity == 0;
         comparison++) {
        g_autoptr(CpQuestion) question = cp_question_copy(model->asked);
        question->has_threshold = TRUE;
        question->comparison = comparison;
        fmpq_set(question->threshold, optimum->value);
        g_autoptr(CpSynthesis) found =
            cp_synthesise(model, question, &(CpStrategyClass){.kind = CP_CLASS_ALL},
                          &(CpSynthOptions){.digits = 15}, NULL, NULL);
        const gboolean is_strict = comparison == CP_ABOVE || comparison == CP_BELOW;
        const gboolean points_up = comparison == CP_AT_LEAST || comparison == CP_ABOVE;
        g_assert_cmpint(found->verdict, ==, is_strict ? CP_VERDICT_NO : CP_VERDICT_YES);
        g_assert_cmpint(found->is_universal, ==, points_up != (question->direction == CP_MAXIMISE));
        g_assert_true(oracle_agrees(optimum, &found->value));
    }
}

static void check_model(const char *text)
{
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(OracleAnswers) optimum = oracle_optimum(model, model->asked);
    g_autoptr(CpStanding) standing = cp_best(model, model->asked, &LISTED, NULL);
    check_value(optimum->start, &standing->value, text);
    check_value(optimum->start, &standing->limit, text);
    g_assert_true(cp_value_is_settled(&standing->value));
    g_assert_true(cp_standing_is_optimal(standing) && standing->is_best_everywhere);
    check_best_everywhere(model, standing->strategy, optimum, text);
    check_balls(model, optimum, text);
    check_reasons(model, standing->strategy, optimum, text);
    check_ties(model, optimum->start);
}

static void test_random(gconstpointer measure)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1500 + GPOINTER_TO_UINT(measure));
    for (guint i = 0; i < (g_test_thorough() ? 2000 : 100); i++) {
        const RandomShape shape = {
            .max_states = 3, .max_bound = 7, .max_update = 1 + i % 2, .guards = i % 3 == 0};
        g_autofree char *text = random_question_text(rand, &shape, GPOINTER_TO_UINT(measure));
        check_model(text);
    }
}

/* Free moves among the states make end components and exact ties, which are rare in other random models. */
static char *tie_model_text(GRand *rand, const char *measure)
{
    GString *text = g_string_new("ocmdp 2\nbound 4\nstart s0 at 2\n");
    g_string_append_printf(text, "question q: %s %s\n", g_rand_boolean(rand) ? "max" : "min", measure);
    g_string_append(text, g_rand_boolean(rand) ? "floor stay\n" : "");
    g_string_append_printf(text, "reward r in s%d by c when %d.. = 1\n", g_rand_int_range(rand, 0, 4),
                           g_rand_int_range(rand, 0, 4));
    g_string_append_printf(text, "reward r in s%d by b when 2 = 3\n", g_rand_int_range(rand, 0, 4));
    for (int state = 0; state < 4; state++) {
        g_string_append_printf(text, "state s%d\n", state);
        for (int action = 0; action < 3; action++) {
            g_string_append_printf(text, "action s%d %c ->", state, 'a' + action);
            for (int i = 0, n = g_rand_int_range(rand, 1, action > 0 ? 3 : 2); i < n; i++) {
                const int target = g_rand_int_range(rand, 0, 4);
                g_string_append_printf(text, "%s s%d [%d]", i > 0 ? "," : "", target,
                                       action > 0 ? g_rand_int_range(rand, -1, 2) : 0);
            }
            g_string_append_c(text, '\n');
        }
    }
    return g_string_free(text, FALSE);
}

static void test_random_ties(void)
{
    static const char *const measures[] = {"reach s1 s2 when 4 before s3 when 1",
                                           "avoid s0 when 0 or s1 when 4", "total r",
                                           "total r until * when 4 or s3 when 0", "average r"};
    g_autoptr(GRand) rand = g_rand_new_with_seed(15);
    for (guint i = 0; i < (g_test_thorough() ? 4000 : 150); i++) {
        g_autofree char *text = tie_model_text(rand, measures[i % G_N_ELEMENTS(measures)]);
        check_model(text);
    }
}

/* The engine shares no code with the solver, and reaches sizes that the oracle does not. */
static CpStanding *solve_and_confirm(const CpModel *model)
{
    CpStanding *standing = cp_best(model, model->asked, &LISTED, NULL);
    g_assert_true(cp_standing_is_optimal(standing));
    g_assert_true(cp_value_has_digits(&standing->value, 15));
    cp_auto_value(value);
    g_assert_true(cp_evaluate(&value, model, model->asked, standing->strategy, 20, NULL, NULL));
    g_assert_true(arb_overlaps(value.ball, standing->value.ball));
    return standing;
}

static void check_text(const char *text, const char *value, guint n_rows)
{
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(CpStanding) standing = solve_and_confirm(model);
    if (value != NULL)
        assert_encloses_text(&standing->value, value);
    g_assert_cmpuint(standing->strategy->partition->n_intervals, ==, n_rows);
}

static void test_underflow(void)
{
    check_text("ocmdp 2\nstate s\naction s a -> 1/3: s [+1], s [-1]\naction s b -> 1/4: s [+1], s [-1]\n"
               "bound 3000\nstart s at 1\nquestion q: max reach * when 3000\n",
               "1 / (2^3000 - 1)", 1);
}

/* Plays last 2^300 steps, so no residual in doubles says anything. */
static void test_long_plays(void)
{
    const char *walk =
        "ocmdp 2\nstate s\nbound 600\nstart s at 300\n"
        "action s a when 1..299 -> 2/3: s [+1], s [-1]\naction s a when 300 -> s [+1], s [-1]\n"
        "action s a when 301.. -> 1/3: s [+1], s [-1]\n"
        "action s b when 300 -> 3/4: s [+1], s [-1]\n";
    g_autofree char *top = g_strconcat(walk, "question q: max reach * when 600\n", NULL);
    g_autofree char *time = g_strconcat(walk, "reward r when 301.. = 1\nquestion q: min total r\n", NULL);
    check_text(top, "3/4", 1);
    check_text(time, NULL, 1);
}

static void test_rare_average(void)
{
    check_text("ocmdp 2\nstate s\nfloor stay\nbound 1500 stay\nstart s at 0\nreward full when 1500 = 1\n"
               "action s a -> 1/3: s [+1], s [-1]\naction s b -> 2/5: s [+1], s [-1]\n"
               "question q: min average full\n",
               "1 / (2^1501 - 1)", 1);
}

static void test_cancelling(void)
{
    check_text("ocmdp 2\nstate s\nfloor stay\nbound 400 stay\nstart s at 7\nreward r = counter - 200\n"
               "action s a -> s [+1], s [-1]\naction s b -> s [+1], s [-1]\nreward r by b = -1/3\n"
               "question q: max average r\n",
               "0", 1);
}

/* Waiting is tied everywhere and would take one row. */
static void test_waiting_is_no_answer(void)
{
    check_text("ocmdp 2\nstate s\nstate t\naction s wait -> t\naction t back -> s\nbound 10\nstart s at 5\n"
               "action s low when 1..4 -> s [+1], s [-1]\naction s high when 5.. -> s [+1], s [-1]\n"
               "question q: max reach * when 10\n",
               "1/2", 2);
}

static void test_period(void)
{
    g_autoptr(CpModel) model = fixture_model(
        "ocmdp 2\nstate s\nstate even\nstate odd\naction s a -> even [-1]\naction s b -> odd [-1]\n"
        "action even on -> odd [-1]\naction odd on -> even [-1]\nstart s at 5000\nquestion q: max reach even "
        "when 0\n");
    g_autoptr(CpStanding) standing = solve_and_confirm(model);
    assert_encloses_text(&standing->value, "1");
    g_assert_true(standing->strategy->partition->repeats);
    g_assert_cmpuint(standing->strategy->partition->n_intervals, ==, 2);
    g_assert_false(standing->is_best_everywhere);
}

/* The counter could rise, but no play from the start does so twice. */
static void test_only_what_is_reached(void)
{
    check_text("ocmdp 2\nstate s\nstate t\nstate u\naction s a -> t [+3]\naction s b -> t [+1]\n"
               "action t on -> 1/2: t [-1], u\naction u up -> u [+1]\nstart s at 2\n"
               "question q: min reach t when 0 before u\n",
               "1/32", 1);
}

/* So many states fill an elimination in, so these take the Krylov method. */
static void test_crowded(void)
{
    static const char *const measures[] = {"max reach s1 when 12", "min total r", "max average r"};
    for (guint m = 0; m < G_N_ELEMENTS(measures); m++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(m);
        g_autoptr(GString) text = g_string_new("ocmdp 2\nstart s0 at 5\nreward r in s1 s2 s3 = counter\n");
        g_string_append_printf(text, "%s\nquestion q: %s\n",
                               m == 2 ? "floor stay\nbound 12 stay" : "bound 12", measures[m]);
        for (int i = 0; i < 2 * 160; i++) {
            if (i % 2 == 0)
                g_string_append_printf(text, "state s%d\n", i / 2);
            g_string_append_printf(text, "action s%d %c ->", i / 2, 'a' + i % 2);
            for (int j = 0; j < 4; j++)
                g_string_append_printf(text, " s%d [%d]%s", g_rand_int_range(rand, 0, 160), j % 2 * 2 - 1,
                                       j < 3 ? "," : "\n");
        }
        g_autoptr(CpModel) model = fixture_model(text->str);
        cp_standing_free(solve_and_confirm(model));
    }
}

static CpVerdict decide(const char *question)
{
    g_autofree char *text = g_strconcat("ocmdp 2\nstate s\nstate t\naction s a -> t [-1], s [-1]\n"
                                        "action s b -> 1/3: t [-1], s [-1]\naction t on -> t [-1]\n"
                                        "start s at 40000\nquestion q: ",
                                        question, "\n", NULL);
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(CpSynthesis) found =
        cp_synthesise(model, model->asked, &(CpStrategyClass){.kind = CP_CLASS_ALL},
                      &(CpSynthOptions){.best_method = CP_BEST_LISTED}, NULL, NULL);
    g_assert_cmpint(found->method, ==, CP_METHOD_GRAPH);
    return found->verdict;
}

static void test_nearly_certain(void)
{
    g_assert_cmpint(decide("max reach t threshold 1"), ==, CP_VERDICT_NO);
    g_assert_cmpint(decide("max reach t threshold < 1"), ==, CP_VERDICT_YES);
    g_assert_cmpint(decide("min reach t threshold < 1"), ==, CP_VERDICT_YES);
    g_assert_cmpint(decide("min reach t threshold >= 1"), ==, CP_VERDICT_NO);
}

static void test_bans(void)
{
    const char *common = "ocmdp 2\nstate s\nbound 9\nstart s at 4\nquestion q: max reach * when 9\n"
                         "action s poor -> 1/3: s [+1], s [-1]\n";
    g_autofree char *free_text = g_strconcat(common, "action s good -> 2/3: s [+1], s [-1]\n", NULL);
    g_autofree char *guarded_text = g_strconcat(common,
                                                "action s good when 1..2 -> 2/3: s [+1], s [-1]\n"
                                                "action s good when 6.. -> 2/3: s [+1], s [-1]\n",
                                                NULL);
    g_autoptr(CpModel) model = fixture_model(free_text);
    g_autoptr(CpModel) guarded = fixture_model(guarded_text);
    /* The last two leave no action at 7, and so are ignored. */
    const CpBan bans[] = {{0, 1, {{3}, TRUE, {5}}}, {0, 0, {{7}, TRUE, {7}}}, {0, 1, {{7}, TRUE, {7}}}};
    g_autoptr(CpStanding) standing =
        cp_best_without(model, model->asked, bans, G_N_ELEMENTS(bans), &LISTED, NULL);
    g_autoptr(OracleAnswers) optimum = oracle_optimum(guarded, guarded->asked);
    check_value(optimum->start, &standing->limit, guarded_text);
    check_best_everywhere(model, standing->strategy, optimum, free_text);
    g_assert_cmpuint(standing->strategy->partition->n_intervals, ==, 3);
}

static void stop_halfway(const char *stage, double fraction, gpointer cancellable)
{
    if (g_str_equal(stage, "Solving") && fraction > 0.5)
        g_cancellable_cancel(cancellable);
}

/* The rows that were found low down run on to the start. */
static void test_stopped(void)
{
    g_autoptr(CpModel) model = fixture_case("repair", "H=10^5");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    const CpControl control = {cancellable, .progress = stop_halfway, .progress_data = cancellable};
    g_autoptr(CpSynthesis) found =
        cp_synthesise(model, model->asked, &(CpStrategyClass){.kind = CP_CLASS_ALL},
                      &(CpSynthOptions){.best_method = CP_BEST_LISTED}, &control, NULL);
    g_assert_true(found->stopped && !found->optimal);
    g_assert_cmpstr(found->reason, ==, "stopped on request");
    assert_encloses_text(&found->limit, "1");
    g_autoptr(CpStanding) finished = solve_and_confirm(model);
    g_assert_cmpuint(found->strategy->partition->n_intervals, >, 1);
    g_assert_true(cp_partition_equal(found->strategy->partition, finished->strategy->partition));
    g_assert_true(arb_overlaps(found->value.ball, finished->value.ball));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    static const char *const names[] = {"reach", "avoid", "total", "until", "discounted", "average"};
    for (guint measure = 0; measure < N_RANDOM_MEASURES; measure++) {
        g_autofree char *path = g_strconcat("/listed/random/", names[measure], NULL);
        g_test_add_data_func(path, GUINT_TO_POINTER(measure), test_random);
    }
    g_test_add_func("/listed/random/ties", test_random_ties);
    g_test_add_func("/listed/underflow", test_underflow);
    g_test_add_func("/listed/long-plays", test_long_plays);
    g_test_add_func("/listed/rare-average", test_rare_average);
    g_test_add_func("/listed/cancelling", test_cancelling);
    g_test_add_func("/listed/waiting-is-no-answer", test_waiting_is_no_answer);
    g_test_add_func("/listed/period", test_period);
    g_test_add_func("/listed/only-what-is-reached", test_only_what_is_reached);
    g_test_add_func("/listed/crowded", test_crowded);
    g_test_add_func("/listed/nearly-certain", test_nearly_certain);
    g_test_add_func("/listed/bans", test_bans);
    g_test_add_func("/listed/stopped", test_stopped);
    return g_test_run();
}
