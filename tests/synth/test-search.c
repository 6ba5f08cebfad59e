/* Known optima, and what a caller may rely on: messages, readable results, progress, Stop and the seed. */
#include "core/base/error.h"
#include "tests/synth/requests.h"

static void test_known_optima(void)
{
    static const struct {
        const char *name, *constants;
        Request request;
        const char *optimum;
    } cases[] = {
        {"paper-randomised", NULL, {0}, "3/4"},
        {"paper-randomised", NULL, {.randomised = TRUE}, "25/32"},
        {"paper-randomised", NULL, {.intervals = 2, .size = "1"}, "7/8"},
        {"paper-randomised", NULL, {.intervals = 2, .size = "1", .gap = "1e-60"}, "7/8"},
        {"paper-randomised-min", NULL, {.intervals = 1, .size = "2", .randomised = TRUE}, "7/32"},
        {"parrondo", NULL, {.partition = "1..", .randomised = TRUE}, "29189/244211"},
        {"parity", NULL, {.intervals = 5, .size = "3", .cyclic = TRUE}, "1"},
        {"quit-late", NULL, {.intervals = 2, .size = "9"}, "767/1023"},
        {"quit-late", NULL, {.intervals = 2, .size = "10^9"}, "3/4"},
        {"quit-late", NULL, {.partition = "1..", .randomised = TRUE}, "3/4"},
        {"idle-trap", NULL, {0}, "1/2"},
        {"queue", NULL, {0}, "1/(2^100-1)"},
        {"gambler", NULL, {.intervals = 99, .size = "1"}, "16/25"},
        {"gambler", "p=3/5", {.intervals = 1000, .size = "1"}, "(1-(2/3)^75)/(1-(2/3)^100)"},
        {"hamilton-22", NULL, {.options.optimise = TRUE}, "0"},
        {"holes-40-1",
         NULL,
         {0},
         "1925841734930265809294649507450223802/3425991721818859624370459888148841875"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("case %" G_GSIZE_FORMAT ": %s", i, cases[i].name);
        g_autoptr(CpModel) model = fixture_case(cases[i].name, cases[i].constants);
        g_autoptr(CpSynthesis) synthesis = request_synthesis(model, cases[i].request);
        g_assert_cmpint(synthesis->verdict, ==, CP_VERDICT_NONE);
        assert_optimum(model, synthesis, cases[i].optimum);
    }
}

static void test_hamiltonian_cycles(void)
{
    for (int randomised = FALSE; randomised <= TRUE; randomised++) {
        g_autoptr(CpModel) with = fixture_case("hamilton-20", NULL);
        g_autoptr(CpModel) without = fixture_case("hamilton-22", NULL);
        g_autoptr(CpSynthesis) yes = request_synthesis(with, (Request){.randomised = randomised});
        g_autoptr(CpSynthesis) no = request_synthesis(without, (Request){.randomised = randomised});
        g_assert_cmpint(yes->verdict, ==, CP_VERDICT_YES);
        assert_encloses_text(&yes->value, "1");
        g_assert_cmpint(no->verdict, ==, CP_VERDICT_NO);
    }
}

static char *queue_text(const char *bound, const char *fast)
{
    return g_strdup_printf(
        "ocmdp 1\nstate s\naction s slow -> 2/5: s [+1], 3/5: s [-1]\n"
        "action s fast -> %s: s [+1], s [-1]\nbound %s\nstart s at 1\nobjective min top *\n",
        fast, bound);
}

static void test_values_below_doubles(void)
{
    g_autofree char *long_way = queue_text("5000", "1/3");
    g_autofree char *rare_step = queue_text("6", "1e-400");
    g_autoptr(CpModel) long_model = fixture_model(long_way);
    g_autoptr(CpModel) rare_model = fixture_model(rare_step);
    g_autoptr(CpSynthesis) first = request_synthesis(long_model, (Request){.intervals = 3, .size = "5000"});
    g_autoptr(CpSynthesis) second = request_synthesis(rare_model, (Request){.randomised = TRUE});
    assert_optimum(long_model, first, "1/(2^5000-1)");
    assert_optimum(rare_model, second, "(1e400-2)/((1e400-1)^6-1)");
}

/* Staying in the middle for some 2^300 steps is as good as leaving, and must not spoil the limit. */
static void test_plateau(void)
{
    g_autoptr(CpModel) model = fixture_model("ocmdp 1\nstate s\nstate win\nstate lose\n"
                                             "action s up -> 2/3: s [+1], 1/3: s [-1]\n"
                                             "action s down -> 1/3: s [+1], 2/3: s [-1]\n"
                                             "action s quit -> 1/3: win, 2/3: lose\n"
                                             "action win stay -> win\naction lose stay -> lose\n"
                                             "bound 600\nstart s at 300\nobjective max reach win\n");
    g_autoptr(CpSynthesis) synthesis = request_synthesis(model, (Request){.intervals = 599, .size = "1"});
    assert_optimum(model, synthesis, "1/3");
}

/* A long row of states that only pass the play on, before the one that decides. */
static void test_many_states(void)
{
    for (int is_max = FALSE; is_max <= TRUE; is_max++) {
        g_autoptr(GString) text = g_string_new("ocmdp 1\n");
        const guint n_states = 300;
        for (guint i = 0; i < n_states; i++)
            g_string_append_printf(text,
                                   "state s%u\naction s%u on -> s%u\naction s%u skip -> 1/2: s%u, 1/2: s%u\n",
                                   i, i, i + 1, i, i + 1, MIN(i + 7, n_states));
        g_string_append_printf(
            text,
            "state s%u\naction s%u fair -> s0 [+1], s0 [-1]\naction s%u good -> 2/3: s0 [+1], s0 [-1]\n"
            "bound 40\nstart s0 at 1\nobjective %s top *\n",
            n_states, n_states, n_states, is_max ? "max" : "min");
        g_autoptr(CpModel) model = fixture_model(text->str);
        g_autoptr(CpSynthesis) synthesis =
            request_synthesis(model, (Request){.intervals = 1000, .size = "1"});
        assert_optimum(model, synthesis, is_max ? "2^39/(2^40-1)" : "1/40");
        g_assert_cmpuint(synthesis->strategy->partition->n_intervals, ==, 1);
    }
}

static const char *const guarded_text =
    "ocmdp 1\nstate s\naction s a when 1..5 -> s [-1]\naction s b when 1..5 -> s [+1]\n"
    "action s c when 6.. -> s [-1]\naction s d when 6.. -> s [+1]\n"
    "bound 10\nstart s at 3\nobjective max top *\nthreshold 1/2\n";

static void test_malformed_requests(void)
{
    static const struct {
        Request request;
        const char *mention;
    } cases[] = {
        {{.partition = "1..2, 3.."}, "in the interval 3.. the guards leave state 's' no action"},
        {{.partition = "1..2, 3.."}, "start a new interval at 6"},
        {{.partition = "1, 2 repeat from 1"}, "start the repeat above the last guard"},
        {{.intervals = 0, .size = "3"}, "integers from 1 to 10^100, not 0"},
        {{.intervals = 2, .size = "0"}, "integers from 1 to 10^100, not 0"},
        {{.intervals = 2, .size = "3/2"}, "integers from 1 to 10^100, not 1.5"},
        {{.partition = "1..5, 6..", .gap = "0"}, "above 0 and below 1"},
        {{.partition = "1..5, 6..", .gap = "1e-5000"}, "too small"},
    };
    g_autoptr(CpModel) model = fixture_model(guarded_text);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(try_request(model, cases[i].request, &error));
        g_assert_error(error, CP_ERROR, CP_ERROR_INVALID);
        g_assert_nonnull(strstr(error->message, cases[i].mention));
    }
    g_autoptr(CpModel) unbounded = fixture_case("quit-late", NULL);
    g_autoptr(GError) error = NULL;
    g_assert_null(try_request(unbounded, (Request){.intervals = G_MAXINT, .size = "1"}, &error));
    g_assert_nonnull(strstr(error->message, "ask for at most"));
}

static void test_empty_classes(void)
{
    g_autoptr(CpModel) model = fixture_model(guarded_text);
    g_autoptr(CpSynthesis) short_of = request_synthesis(model, (Request){.intervals = 2, .size = "4"});
    g_autoptr(CpSynthesis) guarded = request_synthesis(model, (Request){.intervals = 1, .size = "9"});
    g_autoptr(CpSynthesis) enough = request_synthesis(model, (Request){.intervals = 2, .size = "9"});
    g_assert_cmpint(short_of->verdict, ==, CP_VERDICT_NO);
    g_assert_null(short_of->strategy);
    g_assert_nonnull(strstr(short_of->reason, "at most 8 of the 9 counter values"));
    g_assert_cmpint(guarded->verdict, ==, CP_VERDICT_NO);
    g_assert_nonnull(strstr(guarded->reason, "the guards"));
    g_assert_cmpint(enough->verdict, ==, CP_VERDICT_YES);
    g_assert_null(enough->reason);
}

static void test_plays_that_have_ended(void)
{
    static const char *const ends[] = {"bound 5\nstart s at 0", "bound 5\nstart s at 5",
                                       "bound 1\nstart s at 0"};
    for (gsize i = 0; i < G_N_ELEMENTS(ends); i++) {
        g_autofree char *text = g_strdup_printf("ocmdp 1\nstate s\nstate idle\naction s a -> s [-1]\naction "
                                                "s b -> idle [+1]\n%s\nobjective max terminate s\n",
                                                ends[i]);
        g_autoptr(CpModel) model = fixture_model(text);
        for (int cyclic = FALSE; cyclic <= TRUE; cyclic++) {
            g_autoptr(CpSynthesis) synthesis = request_synthesis(
                model, (Request){.intervals = 3, .size = "2", .cyclic = cyclic, .randomised = TRUE});
            assert_optimum(model, synthesis, fmpz_is_zero(model->asked->start_counter) ? "1" : "0");
        }
    }
}

static void test_readable_results(void)
{
    g_autoptr(CpModel) paper = fixture_case("paper-randomised", NULL);
    g_autoptr(CpSynthesis) mixed = request_synthesis(paper, (Request){.randomised = TRUE});
    g_autofree char *half = cp_fmpq_text(cp_strategy_mix(mixed->strategy, 0, 0)->picks[0].probability);
    g_assert_cmpstr(half, ==, "1/2");

    /* The play starts at 2 and only falls, so the intervals above merge away. */
    g_autoptr(CpModel) falling = fixture_case("commented", NULL);
    g_autoptr(CpSynthesis) merged = request_synthesis(falling, (Request){.intervals = 30, .size = "1"});
    g_autofree char *rows = cp_partition_text(merged->strategy->partition);
    g_assert_cmpstr(rows, ==, "1, 2..");
    g_assert_true(merged->reached[cp_model_find_state(falling, "q")]);
    g_assert_false(merged->reached[falling->n_states + cp_model_find_state(falling, "lose")]);

    g_autoptr(CpModel) gambler = fixture_case("gambler", NULL);
    g_autoptr(CpSynthesis) bold = request_synthesis(gambler, (Request){.intervals = 99, .size = "1"});
    g_assert_cmpuint(bold->strategy->partition->n_intervals, <=, 4);

    g_autoptr(CpModel) parity = fixture_case("parity", NULL);
    g_autoptr(CpSynthesis) cyclic =
        request_synthesis(parity, (Request){.intervals = 8, .size = "1", .cyclic = TRUE});
    g_assert_cmpuint(cyclic->strategy->partition->n_intervals, ==, 2);
}

typedef struct {
    GCancellable *cancellable;
    double enough;
    CpSynthesis *last;
} Watcher;

static void watch(const CpSynthesis *so_far, gpointer user_data)
{
    Watcher *watcher = user_data;
    if (watcher->last != NULL) {
        g_assert_cmpfloat(cp_value_double(&so_far->limit), <=, cp_value_double(&watcher->last->limit));
        g_assert_true(watcher->last->strategy == NULL ||
                      cp_value_double(&so_far->value) >= cp_value_double(&watcher->last->value) - 1e-15);
    }
    cp_synthesis_free(watcher->last);
    watcher->last = cp_synthesis_copy(so_far);
    if (so_far->strategy != NULL && cp_value_double(&so_far->value) >= watcher->enough)
        g_cancellable_cancel(watcher->cancellable);
}

/* The best cut of all lies past the class's range, and mixes have no tighter limit, so only Stop ends this.
 */
static void test_stop_keeps_best(void)
{
    g_autoptr(CpModel) model = fixture_case("train-or-work", NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Watcher watcher = {cancellable, 0.996836, NULL};
    const Request request = {.intervals = 2,
                             .size = "1e10",
                             .randomised = TRUE,
                             .options = {.progress = watch, .progress_data = &watcher},
                             .control = &(CpControl){.cancellable = cancellable}};
    g_autoptr(CpSynthesis) synthesis = request_synthesis(model, request);
    g_assert_true(synthesis->stopped);
    g_assert_false(synthesis->optimal);
    g_assert_cmpstr(synthesis->reason, ==, "stopped on request");
    g_assert_cmpfloat(cp_value_double(&synthesis->value), >=, watcher.enough);
    g_assert_true(cp_value_has_digits(&synthesis->value, 15));
    cp_synthesis_free(watcher.last);
}

static void test_stopped_before_the_start(void)
{
    g_autoptr(CpModel) model = fixture_case("hamilton-22", NULL);
    g_autoptr(CpSynthesis) synthesis =
        request_synthesis(model, (Request){.control = &(CpControl){.deadline = 1}});
    g_assert_cmpint(synthesis->verdict, ==, CP_VERDICT_UNKNOWN);
    g_assert_true(synthesis->stopped);
    g_assert_null(synthesis->strategy);
    g_assert_cmpstr(synthesis->reason, ==, "the time limit was reached");
    assert_encloses_text(&synthesis->limit, "1");
}

static void test_same_result_on_any_threads(void)
{
    g_autoptr(CpModel) model = fixture_case("holes-40-1", NULL);
    for (guint32 seed = 0; seed < 2; seed++) {
        Request request = {.intervals = 2, .size = "20", .options.seed = seed};
        g_autoptr(CpSynthesis) two = request_synthesis(model, request);
        request.options.one_thread = TRUE;
        g_autoptr(CpSynthesis) one = request_synthesis(model, request);
        g_autofree char *rows = cp_partition_text(one->strategy->partition);
        g_autofree char *other_rows = cp_partition_text(two->strategy->partition);
        g_assert_cmpstr(rows, ==, other_rows);
        g_assert_true(arb_equal(one->limit.ball, two->limit.ball));
        for (guint cell = 0; cell < one->strategy->partition->n_intervals * model->n_states; cell++)
            g_assert_true(cp_mix_equal(&one->strategy->mixes[cell], &two->strategy->mixes[cell]));
    }
}

/* The method for long counters refuses a start past 2^100, and near the start it is best never to train. */
static void test_all_includes_simple(void)
{
    g_autoptr(CpModel) model = fixture_case("train-or-work", "a=1e-30");
    g_autoptr(CpSynthesis) simple = request_synthesis(model, (Request){.partition = "1.."});
    g_assert_true(simple->optimal);
    g_autoptr(CpSynthesis) all = cp_synthesise(model, model->asked, &(CpStrategyClass){.kind = CP_CLASS_ALL},
                                               &(CpSynthOptions){0}, NULL, NULL);
    assert_as_good_as(model, &simple->value, all);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/search/known-optima", test_known_optima);
    g_test_add_func("/search/hamiltonian-cycles", test_hamiltonian_cycles);
    g_test_add_func("/search/values-below-doubles", test_values_below_doubles);
    g_test_add_func("/search/all-includes-simple", test_all_includes_simple);
    g_test_add_func("/search/plateau", test_plateau);
    g_test_add_func("/search/many-states", test_many_states);
    g_test_add_func("/search/malformed-requests", test_malformed_requests);
    g_test_add_func("/search/empty-classes", test_empty_classes);
    g_test_add_func("/search/plays-that-have-ended", test_plays_that_have_ended);
    g_test_add_func("/search/readable-results", test_readable_results);
    g_test_add_func("/search/stop-keeps-best", test_stop_keeps_best);
    g_test_add_func("/search/stopped-before-the-start", test_stopped_before_the_start);
    g_test_add_func("/search/same-result-on-any-threads", test_same_result_on_any_threads);
    return g_test_run();
}
