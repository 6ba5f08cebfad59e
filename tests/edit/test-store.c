#include "core/edit/strategy/store.h"
#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"

#define COIN                                                                                                 \
    "ocmdp 1\nconst note = 8\nstate q\naction q a [-1] -> q\naction q \"b 2\" [+1] -> q\nstart q at 1\n"     \
    "objective max terminate *\npartition 1, 2..note - 1, note + 0..\n"

static char *store(const char *text)
{
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(CpStrategy) strategy = cp_strategy_new(model->partition, 1);
    for (guint interval = 0; interval < 3; interval++)
        cp_strategy_set_pure(strategy, interval, 0, interval % 2);
    g_autoptr(CpDocument) stored = cp_edit_store_strategy(model, "best", strategy, NULL);
    return cp_document_text(stored);
}

#define ROWS "  1: q -> a\n  2..note - 1: q -> \"b 2\"\n  (note + 0)..: q -> a\n"

static void test_keeps_spelling(void)
{
    g_autofree char *text = store(COIN "view x\n");
    g_assert_cmpstr(text, ==, COIN "use best\n\nstrategy best\n" ROWS "view x\n");
    g_autofree char *again = store(text);
    g_assert_cmpstr(again, ==, text);
}

static void test_replaces(void)
{
    g_autofree char *text = store(COIN "use other\nstrategy best # mine\n1: q -> a\nrepeat from 1\n# next\n"
                                       "strategy other\n1..: q -> a\n");
    g_assert_cmpstr(text, ==,
                    COIN "use best\nstrategy best # mine\n" ROWS "# next\nstrategy other\n1..: q -> a\n");
}

static void test_round_trip(void)
{
    const RandomShape shape = {
        .max_states = 4, .max_bound = 20, .max_update = 2, .guards = TRUE, .mixes = TRUE, .repeats = TRUE};
    g_autoptr(GRand) rand = g_rand_new_with_seed(5);
    for (int i = 0; i < 300; i++) {
        g_autofree char *text = random_model_text(rand, &shape);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autoptr(CpDocument) stored = cp_edit_store_strategy(model, "a copy", strategy, NULL);
        g_autofree char *saved = cp_document_text(stored);
        g_autoptr(CpModel) reopened = fixture_model(saved);
        g_assert_cmpuint(reopened->selected, ==, 1);
        g_autoptr(CpStrategy) copy = fixture_strategy(reopened, NULL);
        g_autofree char *expected = cp_partition_text(strategy->partition);
        g_autofree char *found = cp_partition_text(copy->partition);
        g_assert_cmpstr(found, ==, expected);
        for (guint cell = 0; cell < copy->partition->n_intervals * copy->n_states; cell++)
            g_assert_true(cp_mix_equal(&copy->mixes[cell], &strategy->mixes[cell]));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/store/keeps-spelling", test_keeps_spelling);
    g_test_add_func("/store/replaces", test_replaces);
    g_test_add_func("/store/round-trip", test_round_trip);
    return g_test_run();
}
