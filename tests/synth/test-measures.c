/* The classes of interval strategies for every measure and every kind of model, against trying each member.
 */
#include "core/model/step.h"
#include "core/synth/prove/guided.h"
#include "core/synth/search/report.h"
#include "tests/support/random-model.h"
#include "tests/synth/requests.h"

typedef struct {
    const char *name;
    guint max_bound;
    Request request; /* its partition lacks the first start, which depends on the model */
    const char *bound, *start;
} Variant;

typedef struct {
    CpModel *model;
    char *partition;
    Request request;
    CpValue optimum; /* of the pure members */
} Sample;

static void sample_clear(Sample *sample)
{
    cp_model_unref(sample->model);
    g_free(sample->partition);
    cp_value_clear(&sample->optimum);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sample, sample_clear)

/* FALSE where the class is empty, or where the longer counter lets a total's reward become negative. */
static gboolean sample_init(Sample *sample, const Variant *variant, guint seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed + g_str_hash(variant->name));
    const RandomShape shape = {.max_states = variant->request.intervals > 2 ? 2 : 3,
                               .max_bound = variant->max_bound,
                               .max_update = g_rand_int_range(rand, 1, 3),
                               .guards = g_rand_int_range(rand, 0, 3) == 0};
    g_autofree char *text = random_question_text(rand, &shape, seed % N_RANDOM_MEASURES);
    g_autofree char *stretched = random_question_stretch(text, variant->bound, variant->start);
    g_test_message("seed %u:\n%s", seed, stretched);
    *sample = (Sample){.model = fixture_compile(stretched), .request = variant->request};
    cp_value_init(&sample->optimum);
    if (variant->request.partition != NULL)
        sample->request.partition = sample->partition =
            g_strdup_printf("%u%s", (guint)cp_model_lowest(sample->model), variant->request.partition);
    return cp_model_is_sound(sample->model) &&
           enumerate_best(&sample->optimum, sample->model, sample->request, 1);
}

static guint count_samples(guint for_each_measure)
{
    return N_RANDOM_MEASURES * for_each_measure * (g_test_thorough() ? 30 : 1);
}

/* 0 unless the enclosure tells. */
static int side_of(const CpValue *value, const fmpq_t threshold)
{
    cp_auto_arb(ball);
    arb_set_fmpq(ball, threshold, 512);
    return cp_value_infinity(value) != 0 ? cp_value_infinity(value)
                                         : arb_gt(value->ball, ball) - arb_lt(value->ball, ball);
}

/* Some member passes if the best does; and where the comparison points the other way, all pass if it does. */
static void check_threshold(const Sample *sample, const fmpq_t threshold, int side_of_optimum)
{
    for (CpComparison comparison = CP_AT_LEAST; comparison <= CP_BELOW; comparison++) {
        g_autoptr(CpQuestion) question = cp_question_copy(sample->model->asked);
        question->has_threshold = TRUE;
        question->comparison = comparison;
        fmpq_set(question->threshold, threshold);
        Request request = sample->request;
        request.question = question;
        g_autoptr(CpSynthesis) synthesis = request_synthesis(sample->model, request);
        const gboolean passes = cp_question_passes(question, side_of_optimum);
        g_assert_cmpint(synthesis->verdict, ==, passes ? CP_VERDICT_YES : CP_VERDICT_NO);
        if (passes == cp_question_passes(question, question->direction == CP_MAXIMISE ? 1 : -1))
            g_assert_cmpint(cp_question_passes(question, side_of(&synthesis->value, threshold)), ==, passes);
    }
}

static void check_thresholds(const Sample *sample, guint seed)
{
    const CpValue *optimum = &sample->optimum;
    const int side = seed / N_RANDOM_MEASURES % 2 == 0 ? 1 : -1;
    cp_auto_fmpq(threshold);
    cp_auto_arf(end);
    if (optimum->is_exact)
        check_threshold(sample, optimum->exact, 0);
    if (cp_value_infinity(optimum) != 0) {
        fmpq_set_si(threshold, 1000, 1);
        check_threshold(sample, threshold, cp_value_infinity(optimum));
    } else if (ABS(cp_value_log10(optimum)) < 100) {
        (side > 0 ? cp_value_lower : cp_value_upper)(end, optimum);
        arf_get_fmpq(threshold, end);
        cp_auto_fmpq(nudge);
        fmpq_abs(nudge, threshold);
        fmpq_div_2exp(nudge, nudge, 40);
        (side > 0 ? fmpq_sub : fmpq_add)(threshold, threshold, nudge);
        check_threshold(sample, threshold, side);
    }
}

static void test_pure(gconstpointer data)
{
    const Variant *variant = data;
    const guint n_samples = count_samples(variant->bound != NULL ? 1 : variant->max_bound > 0 ? 8 : 3);
    guint n_solved = 0;
    for (guint seed = 0; seed < n_samples; seed++) {
        g_auto(Sample) sample;
        if (!sample_init(&sample, variant, seed))
            continue;
        g_autoptr(CpSynthesis) synthesis = request_synthesis(sample.model, sample.request);
        g_assert_true(synthesis->optimal);
        assert_within_limit(sample.model, &sample.optimum, synthesis);
        assert_as_good_as(sample.model, &sample.optimum, synthesis);
        if (variant->bound == NULL && variant->max_bound > 0)
            check_thresholds(&sample, seed);
        n_solved++;
    }
    g_assert_cmpuint(2 * n_solved, >, n_samples);
}

static void test_randomised(void)
{
    const Variant variant = {"randomised", 6, {.partition = ".."}, NULL, NULL};
    guint n_proved = 0, n_solved = 0;
    for (guint seed = 0; seed < count_samples(6); seed++) {
        g_auto(Sample) sample;
        cp_auto_value(grid);
        if (!sample_init(&sample, &variant, seed))
            continue;
        enumerate_best(&grid, sample.model, sample.request, 4);
        const CpControl control = cp_control_within(NULL, 2);
        sample.request.randomised = TRUE;
        sample.request.control = &control;
        g_autoptr(CpSynthesis) synthesis = request_synthesis(sample.model, sample.request);
        assert_within_limit(sample.model, &grid, synthesis);
        if (synthesis->optimal)
            assert_as_good_as(sample.model, &grid, synthesis);
        n_solved++;
        n_proved += synthesis->optimal;
    }
    g_assert_cmpuint(2 * n_proved, >, n_solved);
}

static void ignore_record(const CpRecord *record, gpointer user_data)
{
}

/* A whole search would close these by its relaxation before it asked for a guide. */
static void test_guided(gconstpointer data)
{
    guint n_solved = 0;
    for (guint seed = 0; seed < count_samples(12); seed++) {
        g_auto(Sample) sample;
        if (!sample_init(&sample, data, seed))
            continue;
        g_autoptr(CpStrategyClass) class = requested_class(sample.model, sample.request, NULL);
        g_autoptr(CpProblem) problem =
            cp_problem_new(sample.model, sample.model->asked, class, NULL, NULL, NULL);
        gssize bytes = 0;
        g_autoptr(GPtrArray) openings = g_ptr_array_new();
        g_ptr_array_add(openings,
                        cp_opening_new(cp_branch_root(problem->n_intervals, FALSE, &bytes), problem));
        CpWorker worker = {.problem = problem, .budget = G_MAXUINT64, .on_record = ignore_record};
        CpClosed closed;
        cp_closed_init(&closed, problem);
        cp_prove_guided(openings, &closed, &worker, NULL, 60);
        g_assert_cmpuint(openings->len, ==, 0);
        g_autoptr(CpSynthesis) synthesis = cp_synthesis_new(problem, worker.best, closed.limit);
        g_assert_true(synthesis->optimal);
        assert_within_limit(sample.model, &sample.optimum, synthesis);
        assert_as_good_as(sample.model, &sample.optimum, synthesis);
        arf_clear(closed.limit);
        cp_worker_clear(&worker);
        n_solved++;
    }
    g_assert_cmpuint(2 * n_solved, >, count_samples(12));
}

/* The counter never rises, and the best of all has two intervals, so any size that reaches the cut is as
 * good. */
static void test_wider_is_no_worse(void)
{
    g_autoptr(CpModel) model = fixture_case("train-or-work", NULL);
    static const Request wider[] = {{.intervals = 2, .size = "10^100"},
                                    {.intervals = 2, .size = "10^100", .cyclic = TRUE},
                                    {.intervals = 3, .size = "10^100", .randomised = TRUE}};
    cp_auto_fmpq(number);
    cp_auto_value(optimum);
    fixture_number(number, "0.99691074466796733436");
    cp_value_set_exact(&optimum, number, 128);
    for (gsize i = 0; i < G_N_ELEMENTS(wider); i++) {
        g_autoptr(CpSynthesis) synthesis = request_synthesis(model, wider[i]);
        g_assert_true(synthesis->optimal);
        assert_within_limit(model, &optimum, synthesis);
        assert_as_good_as(model, &optimum, synthesis);
    }
}

int main(int argc, char **argv)
{
    static const Variant variants[] = {
        {"bounded/sizes", 7, {.intervals = 2, .size = "4"}, NULL, NULL},
        {"bounded/three-intervals", 6, {.intervals = 3, .size = "3"}, NULL, NULL},
        {"bounded/partition", 9, {.partition = "..2, 3.."}, NULL, NULL},
        {"bounded/cyclic", 9, {.intervals = 2, .size = "2", .cyclic = TRUE}, NULL, NULL},
        {"unbounded/sizes", 0, {.intervals = 2, .size = "2"}, NULL, NULL},
        {"far/bound", 9, {.partition = "..3, 4.."}, "10^9", NULL},
        {"far/middle", 9, {.partition = "..20000, 20001.."}, "10^5", "50000"},
    };
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(variants); i++) {
        g_autofree char *pure = g_strconcat("/measures/pure/", variants[i].name, NULL);
        g_autofree char *guided = g_strconcat("/measures/guided/", variants[i].name, NULL);
        g_test_add_data_func(pure, &variants[i], test_pure);
        if (i < 3)
            g_test_add_data_func(guided, &variants[i], test_guided);
    }
    g_test_add_func("/measures/randomised", test_randomised);
    g_test_add_func("/measures/wider-is-no-worse", test_wider_is_no_worse);
    return g_test_run();
}
