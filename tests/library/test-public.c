/* The shared library, through its public header alone. */
#include <counterpoint.h>
#include <dlfcn.h>
#include <gio/gio.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

static const char GAME[] = "ocmdp 1\nconst p = 2/5\nstate play\n"
                           "action play timid -> p: play [+1], 1-p: play [-1]\n"
                           "action play bold -> p: play [+2], 1-p: play [-2]\n"
                           "bound 4\nstart play at 1\nobjective max top *\n"
                           "strategy timid\n1..: play -> timid\nstrategy bold\n1..: play -> bold\n";

G_DEFINE_AUTOPTR_CLEANUP_FUNC(CounterpointModel, counterpoint_model_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CounterpointOptions, counterpoint_options_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CounterpointResult, counterpoint_result_free)

static void test_verify(void)
{
    g_autoptr(CounterpointModel) model = counterpoint_model_parse(GAME, NULL);
    g_autoptr(CounterpointResult) timid = counterpoint_verify(model, NULL, NULL);
    g_assert_cmpstr(counterpoint_result_exact(timid), ==, "8/65");
    g_assert_cmpint(counterpoint_result_verdict(timid), ==, COUNTERPOINT_VERDICT_NONE);
    g_assert_null(counterpoint_result_limit(timid));

    g_autoptr(CounterpointOptions) options = counterpoint_options_new();
    counterpoint_options_set_strategy(options, "bold");
    counterpoint_options_set_digits(options, 40);
    g_assert_true(counterpoint_model_set_constant(model, "p", "1/2", NULL));
    g_assert_true(counterpoint_model_set_threshold(model, "1/3 + 10^-60", NULL));
    g_autoptr(CounterpointResult) bold = counterpoint_verify(model, options, NULL);
    g_assert_true(
        g_str_has_prefix(counterpoint_result_lower(bold), "0.3333333333333333333333333333333333333333"));
    g_assert_true(g_str_has_suffix(counterpoint_result_upper(bold), "34"));
    g_assert_cmpint(counterpoint_result_verdict(bold), ==, COUNTERPOINT_VERDICT_NO);
    g_assert_null(counterpoint_result_reason(bold));
}

static void test_synthesise(void)
{
    g_autoptr(CounterpointModel) model = counterpoint_model_parse(GAME, NULL);
    g_autoptr(CounterpointOptions) options = counterpoint_options_new();
    counterpoint_options_set_intervals(options, 3, "1", false);
    g_autoptr(CounterpointResult) best = counterpoint_synthesise(model, options, NULL);
    g_assert_true(counterpoint_result_is_optimal(best));
    g_assert_cmpstr(counterpoint_result_exact(best), ==, "20/77");
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(counterpoint_result_limit(best), NULL), 20.0 / 77, 1e-9);

    g_autoptr(CounterpointModel) stored = counterpoint_model_parse(counterpoint_result_document(best), NULL);
    g_autoptr(CounterpointResult) again = counterpoint_verify(stored, NULL, NULL);
    g_assert_cmpstr(counterpoint_result_exact(again), ==, counterpoint_result_exact(best));

    counterpoint_options_set_partition(options, "1..");
    g_autoptr(CounterpointResult) oblivious = counterpoint_synthesise(model, options, NULL);
    g_assert_cmpstr(counterpoint_result_exact(oblivious), ==, "4/19");
    g_assert_cmpstr(counterpoint_result_name(oblivious), ==, "pure strategies on 1..");
    g_assert_cmpstr(counterpoint_result_exact(counterpoint_result_best_of_all(oblivious)), ==, "20/77");

    counterpoint_options_set_any(options);
    g_autoptr(CounterpointResult) any = counterpoint_synthesise(model, options, NULL);
    g_assert_cmpstr(counterpoint_result_name(any), ==, "all strategies");
    g_assert_cmpstr(counterpoint_result_exact(any), ==, "20/77");
    g_assert_true(counterpoint_result_is_optimal(any));
    g_assert_null(counterpoint_result_best_of_all(any));
}

static void test_explain(void)
{
    g_autoptr(CounterpointModel) model = counterpoint_model_parse(
        "ocmdp 2\nstate s\naction s small -> s [+1], s [-1]\naction s large when 2 -> s [+2], s [-2]\n"
        "action s rash -> 1/3: s [+1], s [-1]\nbound 4\nstart s at 1\nquestion q: max reach * when 4\n",
        NULL);
    g_autoptr(CounterpointResult) here = counterpoint_explain(model, NULL, "s", "1 + 1", NULL);
    g_assert_true(counterpoint_result_is_optimal(here));
    g_assert_cmpstr(counterpoint_result_exact(here), ==, "1/2");
    const char *names[] = {"small", "large", "rash"}, *values[] = {"1/2", "1/2", "5/12"};
    for (unsigned i = 0; i < G_N_ELEMENTS(names); i++) {
        const CounterpointResult *action = counterpoint_result_action(here, i);
        g_assert_cmpstr(counterpoint_result_name(action), ==, names[i]);
        g_assert_cmpstr(counterpoint_result_exact(action), ==, values[i]);
        g_assert_cmpint(counterpoint_result_is_optimal(action), ==, i < 2);
    }
    g_assert_null(counterpoint_result_action(here, G_N_ELEMENTS(names)));
    g_assert_null(counterpoint_explain(model, NULL, "t", "2", NULL));
    g_assert_null(counterpoint_explain(model, NULL, "s", "5", NULL));
}

static void test_stop(void)
{
    g_autoptr(CounterpointModel) model = counterpoint_model_parse(GAME, NULL);
    g_autoptr(CounterpointOptions) options = counterpoint_options_new();
    counterpoint_options_stop(options);
    g_autoptr(CounterpointResult) result = counterpoint_verify(model, options, NULL);
    g_assert_cmpstr(counterpoint_result_reason(result), ==, "stopped on request");
    g_assert_cmpstr(counterpoint_result_lower(result), ==, "0");
}

static void assert_failed(gboolean succeeded, char **error, const char *message)
{
    g_assert_false(succeeded);
    g_assert_true(g_str_has_prefix(*error, message));
    g_clear_pointer(error, free);
}

static const char QUEUE[] =
    "ocmdp 2\ntime continuous\nconst mu = 2\nfloor stay\nstate s\nstart s at 0\n"
    "action s run -> 1: s [+1], mu: s [-1]\nreward loss = -3*counter\n"
    "question loss: max average loss\nquestion period: min total time until * when 0 from s at 1\n";

static void test_questions(void)
{
    g_autoptr(CounterpointModel) model = counterpoint_model_parse(QUEUE, NULL);
    g_autoptr(CounterpointResult) loss = counterpoint_verify(model, NULL, NULL);
    g_assert_cmpstr(counterpoint_result_measure(loss), ==, "average");
    g_assert_cmpstr(counterpoint_result_exact(loss), ==, "-3");

    char *error = NULL;
    assert_failed(counterpoint_model_set_question(model, "wait", &error), &error,
                  "there is no question 'wait'");
    g_assert_true(counterpoint_model_set_question(model, "period", NULL));
    g_assert_true(counterpoint_model_set_threshold(model, "< 1", NULL));
    g_autoptr(CounterpointResult) period = counterpoint_verify(model, NULL, NULL);
    g_assert_cmpstr(counterpoint_result_measure(period), ==, "total");
    g_assert_cmpint(counterpoint_result_verdict(period), ==, COUNTERPOINT_VERDICT_NO);

    g_assert_true(counterpoint_model_set_question(model, NULL, NULL));
    g_assert_true(counterpoint_model_set_constant(model, "mu", "1", NULL));
    g_autoptr(CounterpointResult) endless = counterpoint_verify(model, NULL, NULL);
    g_assert_cmpstr(counterpoint_result_upper(endless), ==, "-inf");
    g_assert_cmpint(counterpoint_result_verdict(endless), ==, COUNTERPOINT_VERDICT_NONE);

    g_autoptr(CounterpointOptions) options = counterpoint_options_new();
    counterpoint_options_stop(options);
    g_autoptr(CounterpointResult) stopped = counterpoint_verify(model, options, NULL);
    g_assert_cmpstr(counterpoint_result_lower(stopped), ==, "-inf");
}

static void test_distribution(void)
{
    g_autoptr(CounterpointModel) model = counterpoint_model_parse(QUEUE, NULL);
    g_autoptr(CounterpointResult) point = counterpoint_distribution(model, NULL, "mu", "mu", NULL);
    g_assert_cmpstr(counterpoint_result_exact(point), ==, "1/8");
    g_autoptr(CounterpointResult) tail = counterpoint_distribution(model, NULL, "10^18", NULL, NULL);
    g_assert_cmpstr(counterpoint_result_measure(tail), ==, "probability");
    g_assert_true(g_str_has_prefix(counterpoint_result_lower(tail), "6.1130944414557"));
    char *error = NULL;
    assert_failed(counterpoint_distribution(model, NULL, "1/2", NULL, &error) != NULL, &error,
                  "a counter value");
}

static void test_failures(void)
{
    char *error = NULL;
    assert_failed(counterpoint_model_parse("ocmdp 1\nbound (", &error) != NULL, &error, "2:8: ");
    assert_failed(counterpoint_model_load("no-such.ocmdp", &error) != NULL, &error, "no-such.ocmdp:");
    g_autoptr(CounterpointModel) model = counterpoint_model_parse(GAME, NULL);
    assert_failed(counterpoint_model_set_constant(model, "q", "1", &error), &error,
                  "the document has no constant");
    g_autoptr(CounterpointOptions) options = counterpoint_options_new();
    counterpoint_options_set_intervals(options, 2, "1/2", false);
    assert_failed(counterpoint_synthesise(model, options, &error) != NULL, &error, "the count of intervals");
    g_assert_true(counterpoint_model_set_constant(model, "p", "2", NULL));
    assert_failed(counterpoint_verify(model, NULL, &error) != NULL, &error, "4:");
}

/* Numbers of several words fill the caches of FLINT. */
static gpointer use_library(gpointer unused)
{
    g_autoptr(CounterpointModel) model = counterpoint_model_parse(GAME, NULL);
    g_assert_true(counterpoint_model_set_constant(model, "p", "2/5 + 10^-40", NULL));
    g_autoptr(CounterpointOptions) options = counterpoint_options_new();
    counterpoint_options_set_intervals(options, 3, "1", false);
    g_autoptr(CounterpointResult) best = counterpoint_synthesise(model, options, NULL);
    g_assert_true(counterpoint_result_is_optimal(best));
    return NULL;
}

static gssize bytes_after_threads(guint count)
{
    for (guint i = 0; i < count; i++)
        g_thread_join(g_thread_new("user", use_library, NULL));
    const struct mallinfo2 heap = mallinfo2();
    return (gssize)(heap.uordblks + heap.hblkhd);
}

/* A sanitizer's allocator counts nothing here, and finds the leak itself. */
static void test_threads_leave_nothing(void)
{
    const gssize before = bytes_after_threads(4);
    g_assert_cmpint((bytes_after_threads(20) - before) / 20, <, 4096);
}

static void test_core_is_hidden(void)
{
    void *program = dlopen(NULL, RTLD_NOW);
    g_assert_nonnull(dlsym(program, "counterpoint_version"));
    g_assert_null(dlsym(program, "cp_verify"));
    g_assert_null(dlsym(program, "cp_library_fail"));
    dlclose(program);
}

static void test_program_of_the_manual(void)
{
    g_autofree char *program = g_build_filename(g_getenv("CP_BUILD_DIR"), "tests", "library", "best", NULL);
    g_autofree char *example =
        g_build_filename(g_getenv("CP_SOURCE_DIR"), "data", "examples", "ruin.ocmdp", NULL);
    g_autoptr(GSubprocess) run =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, program, example, "goal", "6*10^17", NULL);
    g_autofree char *printed = NULL;
    g_assert_true(g_subprocess_communicate_utf8(run, NULL, NULL, &printed, NULL, NULL));
    g_assert_true(g_subprocess_get_successful(run));
    g_assert_cmpstr(printed, ==, "0.5 <= P <= 0.5\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/library/verify", test_verify);
    g_test_add_func("/library/synthesise", test_synthesise);
    g_test_add_func("/library/explain", test_explain);
    g_test_add_func("/library/questions", test_questions);
    g_test_add_func("/library/distribution", test_distribution);
    g_test_add_func("/library/stop", test_stop);
    g_test_add_func("/library/failures", test_failures);
    g_test_add_func("/library/threads-leave-nothing", test_threads_leave_nothing);
    g_test_add_func("/library/core-is-hidden", test_core_is_hidden);
    g_test_add_func("/library/program-of-the-manual", test_program_of_the_manual);
    return g_test_run();
}
