/* Synthesis against trying every strategy of the class, on random small models. */
#include "tests/support/random-model.h"
#include "tests/synth/requests.h"

typedef struct {
    const char *name;
    guint max_bound;
    Request request;
    const char *far; /* NULL, or lines that replace the bound and the start */
} Variant;

static char *variant_text(GRand *rand, const Variant *variant, guint max_states)
{
    const RandomShape shape = {
        .max_states = max_states,
        .max_bound = variant->max_bound,
        .max_update = g_rand_int_range(rand, 0, 4) == 0 ? 3 : 1,
        .guards = g_rand_boolean(rand),
    };
    g_autofree char *text = random_model_text(rand, &shape);
    return random_model_move(text, variant->far);
}

static CpVerdict verdict_at(const char *text, Request request, const fmpq_t threshold)
{
    g_autoptr(CpModel) model = model_with_threshold(text, threshold);
    g_autoptr(CpSynthesis) synthesis = request_synthesis(model, request);
    return synthesis->verdict;
}

/* Thresholds just inside and just outside the optimum, and on it where it is a known fraction. */
static void check_thresholds(const char *text, const CpModel *model, Request request, const CpValue *optimum)
{
    cp_auto_fmpq(threshold);
    cp_auto_fmpq(factor);
    cp_auto_arf(end);
    if (optimum->is_exact)
        g_assert_cmpint(verdict_at(text, request, optimum->exact), ==, CP_VERDICT_YES);
    if (cp_value_log10(optimum) < -300)
        return;
    for (int side = -1; side <= 1; side += 2) {
        (side < 0 ? cp_value_lower : cp_value_upper)(end, optimum);
        arf_get_fmpq(threshold, end);
        fmpq_set_si(factor, ((slong)1 << 60) + side, (ulong)1 << 60);
        fmpq_mul(threshold, threshold, factor);
        const gboolean is_met = (side < 0) == (model->asked->direction == CP_MAXIMISE);
        if (fmpq_cmp_ui(threshold, 1) <= 0)
            g_assert_cmpint(verdict_at(text, request, threshold), ==,
                            is_met ? CP_VERDICT_YES : CP_VERDICT_NO);
    }
}

static guint count_models(guint usual)
{
    return g_test_thorough() ? 40 * usual : usual;
}

static void test_pure(gconstpointer data)
{
    const Variant *variant = data;
    for (guint seed = 0; seed < count_models(variant->far != NULL ? 8 : 16); seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed + g_str_hash(variant->name));
        g_autofree char *text = variant_text(rand, variant, variant->request.intervals > 2 ? 2 : 3);
        g_test_message("%s", text);
        g_autoptr(CpModel) model = fixture_model(text);
        cp_auto_value(optimum);
        const gboolean has_member = enumerate_best(&optimum, model, variant->request, 1);
        g_autoptr(CpSynthesis) synthesis = request_synthesis(model, variant->request);
        g_assert_cmpint(synthesis->optimal, ==, has_member);
        if (!has_member) {
            g_assert_nonnull(strstr(synthesis->reason, "the class is empty"));
            continue;
        }
        assert_within_limit(model, &optimum, synthesis);
        assert_as_good_as(model, &optimum, synthesis);
        check_thresholds(text, model, variant->request, &optimum);
    }
}

/* Some suprema are not attained, so the search is stopped once it has reported this often. */
static void stop_in_time(const CpSynthesis *so_far, gpointer cancellable)
{
    const guint count = GPOINTER_TO_UINT(g_object_get_data(cancellable, "reports")) + 1;
    g_object_set_data(cancellable, "reports", GUINT_TO_POINTER(count));
    if (count > 60)
        g_cancellable_cancel(cancellable);
}

static void test_randomised(gconstpointer data)
{
    const Variant *variant = data;
    guint n_proved = 0, n_solved = 0;
    for (guint seed = 0; seed < count_models(8); seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed + 1000 + g_str_hash(variant->name));
        g_autofree char *text = variant_text(rand, variant, 2);
        g_test_message("%s", text);
        g_autoptr(CpModel) model = fixture_model(text);
        cp_auto_value(pure);
        cp_auto_value(grid);
        if (!enumerate_best(&pure, model, variant->request, 1))
            continue;
        enumerate_best(&grid, model, variant->request,
                       variant->request.partition != NULL && variant->max_bound > 0 ? 3 : 2);
        g_autoptr(GCancellable) cancellable = g_cancellable_new();
        const CpControl control = cp_control_within(&(CpControl){.cancellable = cancellable}, 5);
        Request request = variant->request;
        request.randomised = TRUE;
        request.control = &control;
        request.options = (CpSynthOptions){.progress = stop_in_time, .progress_data = cancellable};
        g_autoptr(CpSynthesis) synthesis = request_synthesis(model, request);
        assert_within_limit(model, &grid, synthesis);
        if (synthesis->optimal || g_cancellable_is_cancelled(cancellable))
            assert_as_good_as(model, &pure, synthesis);
        n_solved++;
        n_proved += synthesis->optimal;
        if (!synthesis->optimal)
            g_test_message("not proved: %s", synthesis->reason);
    }
    g_assert_cmpuint(2 * n_proved, >, n_solved);
}

int main(int argc, char **argv)
{
    static const Variant variants[] = {
        {"bounded/partition", 12, {.partition = "1..2, 3.."}, NULL},
        {"bounded/sizes", 9, {.intervals = 2, .size = "4"}, NULL},
        {"unbounded/partition", 0, {.partition = "1..3, 4.."}, NULL},
        {"unbounded/sizes", 0, {.intervals = 2, .size = "3"}, NULL},
        {"cyclic/partition", 0, {.partition = "1, 2..3 repeat from 1"}, NULL},
        {"cyclic/sizes", 0, {.intervals = 2, .size = "2", .cyclic = TRUE}, NULL},
    };
    static const Variant more_variants[] = {
        {"bounded/three-intervals", 9, {.intervals = 3, .size = "3"}, NULL},
        {"bounded/cyclic", 14, {.intervals = 3, .size = "2", .cyclic = TRUE}, NULL},
        {"ultimately-periodic", 0, {.partition = "1..2, 3..5 repeat from 3"}, NULL},
        {"far/bound", 9, {.partition = "1..3, 4.."}, "bound 10^12\nstart s0 at 5\n"},
        {"far/top", 9, {.partition = "1..10^6-4, 10^6-3.."}, "bound 10^6\nstart s0 at 10^6-3\n"},
        {"far/middle", 9, {.partition = "1..20000, 20001.."}, "bound 10^5\nstart s0 at 50000\n"},
        {"far/start", 0, {.partition = "1..2, 3.."}, "start s0 at 10^6\n"},
        {"far/cyclic", 9, {.partition = "1, 2..3 repeat from 1"}, "bound 10^6\nstart s0 at 10^4\n"},
    };
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(variants); i++) {
        g_autofree char *pure = g_strconcat("/exhaustive/pure/", variants[i].name, NULL);
        g_autofree char *randomised = g_strconcat("/exhaustive/randomised/", variants[i].name, NULL);
        g_test_add_data_func(pure, &variants[i], test_pure);
        g_test_add_data_func(randomised, &variants[i], test_randomised);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(more_variants); i++) {
        g_autofree char *path = g_strconcat("/exhaustive/pure/", more_variants[i].name, NULL);
        g_test_add_data_func(path, &more_variants[i], test_pure);
    }
    return g_test_run();
}
